"""A made-up system, added from outside: a hydraulic accumulator that leaks."""

import re

import pytest
from msgspec import structs

from keelwatch.config.systems import TABLES
from keelwatch.config.systems.limits import Limit
from keelwatch.simulators.physics.model import Model
from keelwatch.simulators.quiet import quiet_values
from keelwatch.simulators.replay import Replay
from keelwatch.simulators.survey.monitor import MonitorTests
from keelwatch.simulators.survey.runner import run_survey
from keelwatch.simulators.survey.stand import VirtualStand
from keelwatch.simulators.survey.steps import Procedure, raised, settled, trial
from keelwatch.simulators.systems import SYSTEMS
from keelwatch.simulators.systems.system import System
from keelwatch.simulators.values import AMOUNT
from keelwatch.simulators.voyages.truth import Truth
from keelwatch.simulators.voyages.voyage import sail
from keelwatch.tests.simulators.ships import ROOT


class Accumulator(Model):
    def __init__(self, limit, around):
        super().__init__(around, {"leak_per_s": [limit.signal]})
        self.signal, self.pressure, self.leak_per_s = limit.signal, 150.0, 0.0

    def advance(self, elapsed_s):
        self.pressure = max(self.pressure - self.leak_per_s * elapsed_s, 0)

    def shown(self):
        return {self.signal: self.pressure}


class AccumulatorTests(MonitorTests):
    fault_priority = "warning"

    def __init__(self, plan, limit):
        super().__init__(plan, limit, limit.signal)

    def procedures(self):
        alert = f"{self.name}.limit"
        flat = trial("flat", "None", "No pressure", {"door_pressure": 0}, raised(alert, "alarm", 3))
        yield Procedure("Accumulator", [flat, *settled({"door_pressure": 150}, [alert])], self.vital)


def leaking(deck, limit):
    yield 10
    deck.set({f"{limit.name}.leak_per_s": 1})


class Leaks(Truth):
    def look(self):
        is_low = self.scene.model(self.name, Accumulator).pressure < 120
        if self.is_overdue("low", is_low and not self.scene.sounds_for(self.name), 10):
            raise self.breach("the accumulator has lost a fifth of its pressure, untold")


ACCUMULATORS = System(
    quiet=lambda ship, limit, so_far: {limit.signal: 150.0},
    model=Accumulator,
    settings={"leak_per_s": AMOUNT},
    tests=AccumulatorTests,
    routine=[leaking],
    truth=lambda scene, limit: Leaks(scene, limit.name),
)


@pytest.fixture
def ship(trader, monkeypatch):
    """The engine watches it as a limit alarm, so that only the simulators' side is new."""
    monkeypatch.setitem(SYSTEMS.homes, "alarms", f"{__name__}:ACCUMULATORS")
    return structs.replace(trader, tables={"alarms": {"hydraulics": trader.of(Limit)["hydraulics"]}})


def test_it_has_its_quiet_values_and_its_scenario_names(ship):
    assert quiet_values(ship)["door_pressure"] == 150
    replay = Replay(ship)
    replay.set({"hydraulics.leak_per_s": 1})
    replay.run_for(70)
    assert replay.state("hydraulics.limit") == "active"


def test_it_is_surveyed_alone_and_with_its_link(ship):
    results = {result.test: result for result in run_survey(VirtualStand(ship))}
    assert results["flat"].passed
    assert "hydraulics.fault active (warning) within 3 s" in results["hull_bus.lost"].expected


def test_a_voyage_tells_its_story_and_is_judged_by_its_truth(ship):
    assert "lost a fifth of its pressure" in sail(ship, 0, 120).breach


def test_every_table_of_the_ship_file_can_be_simulated():
    assert set(SYSTEMS) == set(TABLES)


@pytest.mark.parametrize(
    ("word", "pattern"), [("odme", "odme"), ("separator", "separators?\\b"), ("door", "door")]
)
def test_a_system_is_named_only_in_its_own_files_the_list_and_the_demo(word, pattern):
    folder = ROOT / "simulators"
    files = {str(path.relative_to(folder)): path.read_text() for path in folder.rglob("*.py")}
    del files["scenario.py"]  # whose separators are commas
    naming = {name for name, text in files.items() if word not in name and re.search(pattern, text, re.I)}
    if word == "door":  # through which a flood runs
        naming = {name for name in naming if not name.startswith("systems/stability/")}
    assert naming <= {"systems/__init__.py", "demo/stories.py"}
