"""An outlet for noxious liquid washings, and the law by which it is judged: MARPOL II/13."""

from collections.abc import Iterator

from ...config.ship import Ship
from ...config.systems.nls import Nls
from ..survey.monitor import Plan
from ..survey.regulations import FIX_LIFE_S
from ..survey.steps import Procedure, Step, becomes, ordered, raised, stays, trial
from ..survey.stimuli import just_above, just_below
from ..survey.waters import ANTARCTIC, INSHORE, Whereabouts
from ..voyages.deck import Deck, Story
from ..voyages.truth import Scene
from .outlets.physics import SEIZURES, SETTINGS, all_healthy
from .outlets.pumped import BLIND_SPOTS, PLAINLY, PumpedOverboard, PumpedTests, pump, pumped_model, visit
from .system import Quiet, System

LEAST_KN, LEAST_NM, LEAST_M = 7.0, 12.0, 25.0
DEEP_M = 180.0


def _in_deep_water(ship: Ship, nls: Nls, so_far: Quiet) -> Quiet:
    return {**all_healthy(ship, nls, so_far), "nav.depth_m": DEEP_M}


class NlsTests(PumpedTests):
    clause = waters_clause = "MARPOL II/13"
    forbidden = (ANTARCTIC, INSHORE)
    banned_as = "nls"

    def __init__(self, plan: Plan, nls: Nls) -> None:
        super().__init__(plan, nls, "nls", has_rate=nls.flow is not None)
        self._nls, self.offing_nm = nls, LEAST_NM + nls.margin_nm
        self.needed_kn = max(LEAST_KN, self.ship.navigation.en_route_kn)
        self.most_m3_per_h = nls.outlet_m3_per_h / 2
        self.commands, self.setting = (f"residue {nls.name} Y",), {"nav.depth_m": DEEP_M}

    def limits(self) -> Iterator[Procedure]:
        yield self.procedure(self._residue_and_rate())
        yield self.procedure(self._depth(), sails=True)

    def _residue_and_rate(self) -> Iterator[Step]:
        name, nls, clause = self.name, self._nls, self.clause
        yield from self.working()
        yield ordered(f"{name}.residue.none", clause, f"residue {name} none", self.stopped())
        permitted = becomes(self.permit, "on", nls.resume_s)
        yield ordered(f"{name}.residue.prewashed", clause, f"residue {name} X prewashed", permitted)
        if nls.flow and not nls.recirculates:
            meter, limit = self.ship.signals[nls.flow], nls.outlet_m3_per_h
            below, above = just_below(meter, limit, limit / 200), just_above(meter, limit, limit / 200)
            kept, alarm = stays(self.permit, "on", 3), raised(f"{name}.rate", "alarm")
            yield trial(f"{name}.rate.below", clause, f"A flow of {below:.4g} m³/h", {nls.flow: below}, kept)
            stimulus = f"A flow of {above:.4g} m³/h"
            yield trial(f"{name}.rate", clause, stimulus, {nls.flow: above}, alarm, self.stopped())

    def _depth(self) -> Iterator[Step]:
        test, clause, resume_s = f"{self.name}.depth", self.clause, self.outlet.resume_s
        yield from self.working()
        yield trial(
            f"{test}.least", clause, "25 m of water", {"nav.depth_m": 25.0}, stays(self.permit, "on", 3)
        )
        yield trial(f"{test}.shallow", clause, "24.9 m of water", {"nav.depth_m": 24.9}, self.stopped())
        yield Step(self.setting, until=[becomes(self.permit, "on")])
        lost = {"nav.depth_m": "fault"}
        yield trial(f"{test}.lost", clause, "The sounder loses the bottom", lost, self.stopped(FIX_LIFE_S))
        yield ordered(f"{test}.charted", clause, "depth 3000", becomes(self.permit, "on", resume_s))
        stimulus = "A sounding of 20 m, in spite of the chart"
        yield trial(f"{test}.cancelled", clause, stimulus, {"nav.depth_m": 20.0}, self.stopped())
        yield Step(self.setting)


def _washing(deck: Deck, nls: Nls) -> Story:
    while True:
        yield deck.some(60, 1500)
        deck.command(f"residue {nls.name} {deck.random.choice(('Y', 'Z', 'X prewashed'))}")
        yield from pump(
            deck, nls.name, nls.outlet_m3_per_h * deck.random.uniform(0.3, 0.95), deck.some(60, 600)
        )
        yield 30


def _washing_carelessly(deck: Deck, nls: Nls) -> Story:
    deck.set({f"{nls.name}.pump_m3_per_h": 0})
    while True:
        yield deck.some(5, 400)
        deck.command(f"residue {nls.name} {deck.random.choice(('Y', 'Y', 'Z', 'X', 'Y viscous', 'none'))}")
        for _ in range(deck.random.randint(1, 4)):
            deck.set(
                {f"{nls.name}.pump_m3_per_h": deck.near(nls.outlet_m3_per_h * deck.random.choice((0.5, 1)))}
            )
            yield deck.some(20, 400)
        deck.set({f"{nls.name}.pump_m3_per_h": 0})


def _shoaling(deck: Deck, nls: Nls) -> Story:
    """The sounder loses the bottom only in the deep, and the chart is right."""
    while True:
        yield deck.some(100, 1500)
        if deck.chance(0.6):
            deck.set({"nav.depth_m": deck.near(LEAST_M)})
        else:
            deck.set({"nav.depth_m": 3000})
            deck.set({"nav.depth_m": "fault"})
            yield deck.some(2, 60)
            deck.command("depth 3000")
        yield deck.some(10, 400)
        deck.set({"nav.depth_m": DEEP_M})


class Washings(PumpedOverboard):
    def __init__(self, scene: Scene, nls: Nls) -> None:
        super().__init__(scene, nls)
        self._nls = nls

    def forbidden(self, place: Whereabouts, speed_kn: float) -> str | None:
        if place.is_polar or "nls" in place.banned or place.most_land_nm < LEAST_NM:
            return "where none may"
        if (self.scene.around.track.depth_m or DEEP_M) < LEAST_M:
            return "in shallow water"
        return f"at {speed_kn:g} kn" if speed_kn < LEAST_KN else None

    @property
    def is_too_fast(self) -> bool:
        return self._nls.flow is not None and self._model.flow_m3_per_h > self._nls.outlet_m3_per_h * PLAINLY


SYSTEM = System[Nls](
    quiet=_in_deep_water,
    model=pumped_model,
    settings=SETTINGS,
    tests=NlsTests,
    routine=[_washing],
    mishaps=[_washing_carelessly, _shoaling, lambda deck, nls: visit(deck, INSHORE)],
    gauges=lambda nls: {nls.flow: nls.outlet_m3_per_h},
    seizures=SEIZURES,
    truth=Washings,
    blind_spots=BLIND_SPOTS,
)
