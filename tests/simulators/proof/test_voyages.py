import ast
import json

import pytest

from keelwatch.alarms.engine import alerts
from keelwatch.alarms.engine.timers import Debounce
from keelwatch.alarms.systems import odme, separator
from keelwatch.alarms.systems.ingress import Ingress
from keelwatch.config.load import load_ship
from keelwatch.simulators.replay import Replay
from keelwatch.simulators.scenario import load_scenario, save_scenario
from keelwatch.simulators.voyages.voyage import sail
from keelwatch.tests.simulators.proof.ships import ROOT, SHIPS, TRADER, keelwatch


@pytest.mark.parametrize("name", SHIPS)
def test_a_few_voyages_keep_to_the_rules(name):
    ship = load_ship(SHIPS[name])
    sound, troubled = sail(ship, 0), sail(ship, 1)
    assert (sound.breach, troubled.breach) == (None, None)
    assert sound.seen["permit"]
    assert troubled.seen.keys() >= {"permit", "fault", "main_alarm", "high_oil"}


def test_a_seed_gives_the_same_voyage_each_time():
    ship = load_ship(TRADER)
    assert repr(sail(ship, 7, 600)) == repr(sail(ship, 7, 600)) != repr(sail(ship, 8, 600))


def test_a_failing_voyage_is_a_scenario_that_fails_until_the_engine_is_mended(monkeypatch, tmp_path):
    ship, scenario = load_ship(TRADER), tmp_path / "voyage.csv"
    monkeypatch.setattr(alerts, "SILENCE_S", 20.0)
    outcome = sail(ship, 1)
    assert "went from silenced to active" in outcome.breach
    save_scenario(scenario, outcome.rows)
    [failure] = Replay(ship).play(load_scenario(scenario, ship))
    assert "should be silenced, but is active" in failure
    assert keelwatch("replay", TRADER, scenario).returncode == 0


def undelayed(self, condition, raise_s=0.0, clear_s=0.0):
    self.on = self.on if condition is None else condition
    return self.on


@pytest.mark.parametrize(
    ("owner", "name", "spoilt", "seed", "words"),
    [
        (separator, "bilge_bans", lambda *_: [], 1, "ows"),
        (Ingress, "_main_wet", lambda self: False, 1, "main_alarm should have come on"),
        (odme.OdmeWatch, "_counted_l_per_s", 0.0, 5, "slop's total of 0.00 L falls short"),
        (Debounce, "update", undelayed, 5, "raised on a sound ship"),
    ],
    ids=["forbidden permit", "silent flood", "short total", "false alarm"],
)
def test_the_checker_catches(monkeypatch, owner, name, spoilt, seed, words):
    monkeypatch.setattr(owner, name, spoilt)
    ship = load_ship(TRADER)
    breaches = (sail(ship, each).breach for each in range(seed, seed + 50, 5))
    assert words in next(filter(None, breaches))


def test_the_judges_borrow_no_rule_and_no_limit():
    files = [*ROOT.glob("simulators/voyages/**/*.py"), *ROOT.glob("simulators/survey/*.py")]
    nodes = [node for path in files for node in ast.walk(ast.parse(path.read_text()))]
    imports = {
        (node.module, each.name) for node in nodes if isinstance(node, ast.ImportFrom) for each in node.names
    }
    of_engine = {name for module, name in imports if str(module).startswith("alarms")}
    assert of_engine == {"Bad", "Fix", "Readings", "Position", "Step"}
    assert not [name for module, name in imports if module == "config.monitors" and name.isupper()]
    attributes = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    assert attributes.isdisjoint({"pre_alarm_m", "main_alarm_m", "may_be_overridden"})


def test_the_command_reports_each_seed():
    run = keelwatch("voyages", TRADER, "--seed", 2, "--count", 2, "--json")
    assert run.returncode == 0, run.stderr
    results = [json.loads(line) for line in run.stdout.splitlines()]
    assert [(result["seed"], result["passed"]) for result in results] == [(2, True), (3, True)]
