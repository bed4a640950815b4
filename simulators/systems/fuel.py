"""A fuel service system: the sulphur that really reaches the engine, and MARPOL VI/14."""

from collections.abc import Iterator
from math import exp

from ...alarms.position import Position
from ...config.ship import Ship
from ...config.systems.fuel import Fuel
from ...config.systems.scrubbers import Scrubber
from ..physics.model import Model, Shown, Surroundings
from ..survey.monitor import MonitorTests, Plan
from ..survey.steps import Procedure, Step, becomes, cleared, ordered, raised, settled, stays, trial, within
from ..survey.stimuli import units_of
from ..values import AMOUNT, word
from ..voyages.deck import Deck, Story
from ..voyages.truth import Scene, Truth
from .emission_waters import (
    JUMP_S,
    OFF_NEW_YORK,
    back_at_sea,
    crossing_the_north_sea,
    has_failed,
    is_in_sulphur_area,
    misplaced,
)
from .outlets.truth import RECEIVER
from .system import Quiet, System

CLAUSE = "MARPOL VI/14"
WORLD_PERCENT, AREA_PERCENT = 0.50, 0.10
WEST_OF_THE_CHANNEL = Position(49.3, -5.03)
"""1.2 nm from the North Sea area, which begins at 5°W."""
LOOKOUT_S = 15.0
# The estimate is blind while a signal is lost, so the truth allows it this much, for this long.
SLACK_PERCENT, TELLING_S = 0.03, 300.0
FUEL_SENSOR = "fuel valve or meter"


class FuelModel(Model):
    def __init__(self, fuel: Fuel, around: Surroundings) -> None:
        super().__init__(around, {"burn_m3_per_h": (fuel.flow,), "valve": (fuel.low_sulphur,)})
        self._fuel = fuel
        self.burn_m3_per_h = self._burning_m3_per_h = 0.0
        self.valve = "high"
        self.sulphur_percent = self._feed_percent = fuel.high_percent
        self._has_run = False

    def adopt(self, signal: str, value: float | bool) -> None:
        if signal == self._fuel.flow:
            self.burn_m3_per_h = max(value, 0.0)
            return
        self.valve = "low" if value else "high"
        if not self._has_run:
            self.sulphur_percent = self._fuel.low_percent if value else self._fuel.high_percent

    def advance(self, elapsed_s: float) -> None:
        left = exp(-self._burning_m3_per_h * elapsed_s / 3600 / self._fuel.system_m3)
        self.sulphur_percent = self.sulphur_percent * left + self._feed_percent * (1 - left)
        self._feed_percent = self._fuel.low_percent if self.valve == "low" else self._fuel.high_percent
        self._burning_m3_per_h, self._has_run = self.burn_m3_per_h, True

    def shown(self) -> Shown:
        return {self._fuel.flow: self.burn_m3_per_h, self._fuel.low_sulphur: self.valve == "low"}


def _needs_scrubber(fuel: Fuel) -> bool:
    return round(fuel.high_percent, 2) > WORLD_PERCENT


def _usual_m3_per_h(fuel: Fuel) -> float:
    return min(fuel.system_m3, 1.5)


def _lawful(ship: Ship, fuel: Fuel, so_far: Quiet) -> Quiet:
    """A quiet ship's scrubber is stopped."""
    return {fuel.low_sulphur: _needs_scrubber(fuel)}


class FuelTests(MonitorTests):
    """A flush takes hours, so nothing is burnt in these, and the sulphur stays as it began."""

    fault_priority, fault_delay_s = "warning", 5.0

    def __init__(self, plan: Plan, fuel: Fuel) -> None:
        super().__init__(plan, fuel, fuel.low_sulphur, fuel.flow)
        self._fuel = fuel

    def procedures(self) -> Iterator[Procedure]:
        fuel, name = self._fuel, self.name
        field = f"fuel/{name}/low_percent"
        notes = [
            ordered(
                f"{name}.bunker.{number}", CLAUSE, f"bunker {name} low {each:g}", within(field, each, each)
            )
            for number, each in enumerate((0.01, fuel.low_percent), 1)
        ]
        yield Procedure(fuel.label, notes, self.vital)
        if self.plan.sea and round(fuel.high_percent, 2) > AREA_PERCENT and not _needs_scrubber(fuel):
            scrubber = [self.ship.of(Scrubber)[fuel.scrubber].running] if fuel.scrubber else []
            moves = self.vital | {"nav", *scrubber}
            yield Procedure(fuel.label, list(self._passage()), moves, units_of(self.ship, self.vital))

    def _passage(self) -> Iterator[Step]:
        fuel, sulphur, change_now = self._fuel, f"{self.name}.sulphur", f"{self.name}.change_now"
        at_rest = settled({fuel.low_sulphur: False}, [sulphur, change_now])
        yield from at_rest
        yield Step({"nav.position": WEST_OF_THE_CHANNEL}, until=[stays(change_now, "normal", JUMP_S)])
        stimulus = f"On {fuel.high_percent:g} % fuel at {WEST_OF_THE_CHANNEL}, heading for the North Sea area"
        warned = raised(change_now, "warning", LOOKOUT_S + 2, LOOKOUT_S + 2)
        yield trial(change_now, CLAUSE, stimulus, {"nav.course_deg": 90}, warned)
        over = {fuel.low_sulphur: True, "nav.course_deg": "off"}
        yield trial(f"{change_now}.over", CLAUSE, "The valve goes over", over, cleared(change_now))
        stimulus = f"Off New York, at {OFF_NEW_YORK}, with the system not yet flushed"
        alarm = raised(sulphur, "alarm", JUMP_S, JUMP_S)
        yield trial(sulphur, CLAUSE, stimulus, {"nav.position": OFF_NEW_YORK}, alarm)
        assert self.plan.sea
        yield Step({"nav.position": self.plan.sea.position}, until=[cleared(sulphur)])
        yield Step(acks=[sulphur, change_now], until=[becomes(sulphur, "normal")])
        yield back_at_sea(self.plan, sulphur)
        yield from at_rest


def _changing_over(deck: Deck, fuel: Fuel) -> Story:
    """On a sound ship, heavy fuel is left alone, as nothing here ties it to the scrubber's running."""
    grades = ["low"] if _needs_scrubber(fuel) and deck.scene.is_sound else ["low", "high"]
    while True:
        deck.set({f"{fuel.name}.burn_m3_per_h": round(_usual_m3_per_h(fuel) * deck.some(0.2, 1), 3)})
        yield deck.some(5, 600)
        deck.set({f"{fuel.name}.valve": deck.random.choice(grades)})
        yield deck.some(60, 7200)


class Sulphur(Truth):
    def __init__(self, scene: Scene, fuel: Fuel) -> None:
        super().__init__(scene, fuel.name)
        self._fuel, self._model = fuel, scene.model(fuel.name, FuelModel)
        self._scrubbing = scene.ship.of(Scrubber)[fuel.scrubber].running if fuel.scrubber else None

    def look(self) -> None:
        scene, fuel, percent = self.scene, self._fuel, self._model.sulphur_percent
        limit_percent = AREA_PERCENT if is_in_sulphur_area(scene) else WORLD_PERCENT
        is_scrubbed = self._scrubbing and scene.around.held.get(self._scrubbing)
        is_wrong = percent > limit_percent + SLACK_PERCENT and not is_scrubbed
        is_untold = is_wrong and not scene.stands(f"{self.name}.sulphur", f"{self.name}.fault")
        blind_spot = misplaced(scene) if percent <= WORLD_PERCENT + SLACK_PERCENT else None
        if has_failed(scene, fuel.low_sulphur, fuel.flow, self._scrubbing):
            blind_spot = FUEL_SENSOR
        if self.is_overdue("sulphur", is_untold, TELLING_S, blind_spot):
            text = f"{self.name} burns {percent:.2f} % sulphur where the limit is {limit_percent:.2f}, untold"
            raise self.breach(text, (f"{self.name}.sulphur", "active"))


SYSTEM = System[Fuel](
    quiet=_lawful,
    model=FuelModel,
    settings={"burn_m3_per_h": AMOUNT, "valve": word("high", "low")},
    tests=FuelTests,
    routine=[_changing_over],
    mishaps=[_changing_over, crossing_the_north_sea],
    gauges=lambda fuel: {fuel.flow: _usual_m3_per_h(fuel)},
    truth=Sulphur,
    blind_spots=[FUEL_SENSOR, RECEIVER],
)
