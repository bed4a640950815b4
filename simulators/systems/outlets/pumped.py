"""An outlet that is judged by place, speed and flow alone."""

from collections.abc import Iterator, Mapping
from typing import Any

from ....config.systems.outlets import PumpedOutlet
from ...physics.model import Surroundings
from ...survey.monitor import Plan
from ...survey.steps import Procedure, Step, becomes, raised, settled, stays, trial
from ...survey.stimuli import fitted
from ...survey.waters import ATLANTIC, Waters, Whereabouts
from ...voyages.deck import Deck, Story
from ...voyages.truth import Scene
from . import truth
from .physics import OutletModel
from .survey import OutletTests
from .truth import FLOW_METER, Overboard

BLIND_SPOTS = *truth.BLIND_SPOTS, FLOW_METER
PLAINLY = 1.05
"""By how much a limit must be passed before sound sensors, with their noise, cannot miss it."""
NOTICING_S = 10.0


def pumped_model(outlet: PumpedOutlet, around: Surroundings) -> OutletModel:
    return OutletModel(outlet, around, outlet.running, outlet.stop_s)


class PumpedTests(OutletTests):
    """Its system adds the tests of its own limits, in `limits`."""

    commands: tuple[str, ...] = ()
    """What an operator must enter before it can have a permit."""
    setting: Mapping[str, Any] = {}

    def __init__(self, plan: Plan, outlet: PumpedOutlet, table: str, has_rate: bool) -> None:
        super().__init__(plan, outlet, table)
        self._pumped = outlet
        self.vital = self.signals - (frozenset() if has_rate else fitted(outlet.flow))
        self._alerts = [f"{self.name}.{word}" for word in ("fault", "stop_failed", *["rate"] * has_rate)]

    def limits(self) -> Iterator[Procedure]:
        raise NotImplementedError

    def procedures(self) -> Iterator[Procedure]:
        yield self.procedure(self._permit())
        yield self.procedure(self.failures(fitted(*self.outlet.healthy) - {self._pumped.running}), fails=True)
        if self.sea:
            yield self.procedure(self.doubts())
            yield self.procedure(self.whereabouts(), sails=True)
            yield from self.limits()

    def idle(self) -> list[Step]:
        return settled({**self.at_rest(), self._pumped.running: False}, self._alerts)

    def working(self) -> list[Step]:
        values = {**self.at_rest(), **self.setting, self._pumped.running: True}
        permitted = Step(until=[becomes(self.permit, "on")] if self.sea else [])
        return [*settled(values, self._alerts, self.commands), permitted]

    def _permit(self) -> Iterator[Step]:
        outlet, name, clause = self._pumped, self.name, self.clause
        yield Step(self.setting, commands=self.commands)
        yield trial(f"{name}.idle", clause, "Not running", {}, stays(self.permit, "off", 2))
        if self.sea:
            permitted = becomes(self.permit, "on", outlet.resume_s)
            yield trial(f"{name}.start", clause, "Running, with all well", {outlet.running: True}, permitted)
            yield trial(f"{name}.stop", clause, "No longer running", {outlet.running: False}, self.stopped())
        if outlet.permit and self.switch:
            failed = raised(f"{name}.stop_failed", "alarm", outlet.stop_s)
            stimulus = "The overboard valve open with no permit"
            yield trial(f"{name}.stop_failed", clause, stimulus, {self.switch: True}, failed)


def pump(deck: Deck, name: str, m3_per_h: float, for_s: float) -> Story:
    yield from deck.spell(f"{name}.pump_m3_per_h", round(m3_per_h, 3), 0, for_s)


def visit(deck: Deck, *places: Waters) -> Story:
    while True:
        yield deck.some(600, 4000)
        there = deck.random.choice(places).position
        yield from deck.spell("nav.position", there, ATLANTIC.position, deck.some(30, 400))


class PumpedOverboard(Overboard):
    def __init__(self, scene: Scene, outlet: PumpedOutlet) -> None:
        super().__init__(scene, outlet.name, outlet.stop_s + NOTICING_S)

    def forbidden(self, place: Whereabouts, speed_kn: float) -> str | None:
        raise NotImplementedError

    @property
    def is_too_fast(self) -> bool:
        raise NotImplementedError

    def offence(self, place: Whereabouts, speed_kn: float) -> str | None:
        return self.forbidden(place, speed_kn) or ("too fast" if self.is_too_fast else None)

    def blind_spot(self, place: Whereabouts, speed_kn: float) -> str | None:
        is_unmetered = self.scene.lies(self._outlet.flow) and not self.forbidden(place, speed_kn)
        return FLOW_METER if is_unmetered else super().blind_spot(place, speed_kn)
