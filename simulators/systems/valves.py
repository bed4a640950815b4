"""Valves in watertight boundaries."""

from collections.abc import Iterator
from math import inf

from ...config.systems.pumps import Pump
from ...config.systems.valves import Valve
from ..survey.monitor import MonitorTests, Plan
from ..survey.steps import ALONE, Procedure, Step, becomes, cleared, raised, settled, stays, trial
from ..survey.stimuli import units_of
from ..voyages.deck import Deck, Story
from ..voyages.truth import Scene, Truth
from .closures import SETTINGS, ClosureModel, OpenAtSea
from .ingress.survey import SpaceTests
from .system import System

CLAUSE = "SOLAS II-1/12, XII/13"
SHUT_SWITCH = "valve switch"


class ValveTests(MonitorTests):
    fault_delay_s = 2.0

    def __init__(self, plan: Plan, valve: Valve) -> None:
        super().__init__(plan, valve, valve.closed, valve.open)
        self._valve, self._state = valve, f"valves/{valve.name}/state"
        self._opened = {switch: switch == valve.open for switch in self.vital}
        alerts = [f"{valve.name}.{word}" for word in ("open_at_sea", "open_in_flooding", "stuck", "fault")]
        self._shut = settled({switch: switch == valve.closed for switch in self.vital}, alerts)

    def procedures(self) -> Iterator[Procedure]:
        name, valve, shut, units = self.name, self._valve, self._shut, units_of(self.ship, self.vital)
        alert = f"{name}.open_at_sea"
        at_sea = raised(alert, "alarm") if valve.at_sea == "closed" else stays(alert, "normal", 10)
        opened = becomes(self._state, "open"), at_sea
        steps = [*shut, trial(f"{name}.open", CLAUSE, "Opened at sea", self._opened, *opened), *shut]
        if valve.open:
            stuck, halfway = (
                raised(f"{name}.stuck", "warning", valve.stuck_s),
                dict.fromkeys(self.vital, False),
            )
            steps += [trial(f"{name}.stuck", CLAUSE, "Stopped between its switches", halfway, stuck), *shut]
        yield Procedure(valve.label, steps, self.vital, units)
        failure = becomes(self._state, "unknown"), raised(f"{name}.fault", "alarm", self.fault_delay_s)
        step = trial(f"{name}.failed", CLAUSE, f"{valve.closed} fails", {valve.closed: "fault"}, *failure)
        yield Procedure(valve.label, [*shut, step, *shut], self.vital | units)

    def in_flooding(self) -> Iterator[Step]:
        if self._valve.at_sea != "closed":
            return
        alert = f"{self.name}.open_in_flooding"
        yield trial(alert, CLAUSE, "Opened in a flood", self._opened, raised(alert, "alarm"))
        for pump in self.ship.of(Pump).values():
            if self.name in pump.valves:
                stimulus = f"{pump.label} draws through it"
                yield trial(f"{alert}.{pump.name}", CLAUSE, stimulus, {pump.running: True}, cleared(alert))
                yield Step({pump.running: False}, until=[raised(alert, "alarm")])
        yield from self._shut


def _joint_tests(plan: Plan) -> Iterator[Procedure]:
    steps = [step for each in plan.of_kind(ValveTests) for step in each.in_flooding()]
    for space in plan.of_kind(SpaceTests)[:1] if steps else ():
        main_alarm = raised(f"{space.name}.main_alarm", "emergency")
        flood = Step(space.water(space.levels_m["main_alarm"]), until=[main_alarm])
        yield Procedure("Valves and flooding", [flood, *steps, *space.dried(), plan.hushed], ALONE)


def _working(deck: Deck, valve: Valve) -> Story:
    while valve.at_sea == "any" and valve.stuck_s >= 1:
        deck.set({f"{valve.name}.travel_s": valve.stuck_s / 4})
        yield deck.some(100, 2000)
        yield from deck.spell(f"{valve.name}.move", "open", "close", deck.some(5, 900))


def _meddling(deck: Deck, valve: Valve) -> Story:
    move = f"{valve.name}.move"
    while True:
        yield deck.some(60, 600) if deck.scene.lies(valve.closed) else deck.some(200, 5000)
        yield from deck.spell(move, "open", "jam" if deck.chance(0.4) else "close", deck.some(2, 600))
        yield deck.some(20, 200)
        deck.set({move: "close"})


def _truth(scene: Scene, valve: Valve) -> Truth:
    return OpenAtSea(scene, valve.name, 0.0 if valve.at_sea == "closed" else inf, SHUT_SWITCH)


SYSTEM = System[Valve](
    quiet=lambda ship, valve, so_far: {valve.closed: True},
    model=ClosureModel,
    settings=SETTINGS,
    tests=ValveTests,
    joint_tests=_joint_tests,
    routine=[_working],
    mishaps=[_meddling],
    truth=_truth,
    blind_spots=[SHUT_SWITCH],
)
