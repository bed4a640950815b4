"""Engines and their NOx tiers. They have no physics: the value that a signal is given is the truth."""

from collections.abc import Iterator
from datetime import date

from ...config.ship import Ship
from ...config.systems.engines import Diesel
from ..survey.monitor import MonitorTests, Plan
from ..survey.steps import Procedure, Step, cleared, raised, settled, stays, trial
from ..survey.stimuli import units_of
from ..voyages.deck import Deck, Story
from ..voyages.truth import NOTICE_S, Data, Scene, Truth
from .emission_waters import (
    JUMP_S,
    OFF_NEW_YORK,
    back_at_sea,
    crossing_the_north_sea,
    has_failed,
    is_in_north_sea,
    misplaced,
)
from .outlets.truth import RECEIVER
from .system import System

CLAUSE = "MARPOL VI/13.5"
TIER_DELAY_S = 60.0
NORTH_AMERICA_FROM, NORTH_SEA_FROM = date(2016, 1, 1), date(2021, 1, 1)
ENGINE_SWITCH = "engine switch"


def _is_new(ship: Ship, engine: Diesel, since: date) -> bool:
    return any(day and day >= since for day in (ship.keel_laid, engine.installed))


class TierTests(MonitorTests):
    fault_priority, fault_delay_s = "warning", 5.0

    def __init__(self, plan: Plan, engine: Diesel) -> None:
        super().__init__(plan, engine, engine.running, engine.tier3 if engine.certified == "II/III" else None)
        self._engine = engine

    def procedures(self) -> Iterator[Procedure]:
        engine, alert = self._engine, f"{self.name}.tier"
        if engine.certified != "II/III" or not engine.tier3 or not self.plan.sea:
            return
        at_rest = settled({signal: self.plan.quiet[signal] for signal in self.vital}, [alert])
        calm = stays(alert, "normal", TIER_DELAY_S + 2)
        steps = [*at_rest, Step({"nav.position": OFF_NEW_YORK}, until=[stays(alert, "normal", JUMP_S)])]
        tier2, where = {engine.running: True, engine.tier3: False}, f"off New York, at {OFF_NEW_YORK}"
        if _is_new(self.ship, engine, NORTH_AMERICA_FROM):
            steps += [
                trial(alert, CLAUSE, f"In Tier II {where}", tier2, raised(alert, "alarm", TIER_DELAY_S)),
                trial(f"{alert}.iii", CLAUSE, "It goes to Tier III", {engine.tier3: True}, cleared(alert)),
            ]
        else:
            steps.append(trial(f"{alert}.older", CLAUSE, f"An older ship in Tier II {where}", tier2, calm))
        steps += [*at_rest, back_at_sea(self.plan, alert)]
        yield Procedure(engine.label, steps, self.vital | {"nav"}, units_of(self.ship, self.vital))


def _working(deck: Deck, engine: Diesel) -> Story:
    while True:
        tier = {engine.tier3: deck.chance(0.5)} if engine.tier3 else {}
        deck.set({engine.running: deck.chance(0.8), **tier})
        yield deck.some(10, 1200)


class Tiers(Truth):
    def __init__(self, scene: Scene, engine: Diesel) -> None:
        super().__init__(scene, engine.name)
        self._engine = engine
        self._is_bound = engine.certified != "III" and _is_new(scene.ship, engine, NORTH_SEA_FROM)
        self._logged_areas: set[str] = set()

    def hear(self, kind: str, subject: str, data: Data) -> None:
        if (kind, subject) == ("tier", self.name):
            (self._logged_areas.discard if data["event"] == "exit" else self._logged_areas.add)(data["area"])

    def look(self) -> None:
        scene, engine, held = self.scene, self._engine, self.scene.around.held
        is_inside = self._is_bound and is_in_north_sea(scene)
        is_unlogged = is_inside and scene.can_record and "north-sea" not in self._logged_areas
        if self.is_overdue("entry", is_unlogged, NOTICE_S, misplaced(scene) if is_unlogged else None):
            raise self.breach(f"{self.name} is in the North Sea, and its tier is not logged")
        is_wrong = is_inside and engine.tier3 and held.get(engine.running) and not held.get(engine.tier3)
        is_untold = is_wrong and not scene.stands(f"{self.name}.tier", f"{self.name}.fault")
        blind_spot = ENGINE_SWITCH if has_failed(scene, engine.running, engine.tier3) else misplaced(scene)
        if self.is_overdue("tier", is_untold, TIER_DELAY_S + NOTICE_S, blind_spot):
            raise self.breach(f"{self.name} runs in Tier II, untold", (f"{self.name}.tier", "active"))


SYSTEM = System[Diesel](
    tests=TierTests,
    routine=[_working],
    mishaps=[_working, crossing_the_north_sea],
    truth=Tiers,
    blind_spots=[ENGINE_SWITCH, RECEIVER],
)
