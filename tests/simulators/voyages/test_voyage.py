import ast
import json

import pytest

from keelwatch.config.load import load_ship
from keelwatch.simulators.replay import Replay
from keelwatch.simulators.scenario import load_scenario, save_scenario
from keelwatch.simulators.voyages.failures import failures_of
from keelwatch.simulators.voyages.voyage import sail
from keelwatch.tests.simulators.ships import ROOT, SHIPS, TRADER, keelwatch


@pytest.mark.parametrize("name", SHIPS)
def test_a_sound_ship_is_quiet_and_a_troubled_one_hides_nothing(name):
    ship = load_ship(SHIPS[name])
    sound, troubled = sail(ship, 0, 1800), sail(ship, 2, 1800)
    assert (sound.breach, troubled.breach) == (None, None)
    assert sound.seen["permit"]
    assert troubled.failure
    assert troubled.seen.keys() >= {"permit", "main_alarm", "high_oil"}


@pytest.mark.parametrize(
    ("name", "spoilt", "seed", "words"),
    [
        ("systems.separator.bilge_bans", lambda *_: [], 1, "ows discharged"),
        (
            "systems.ingress.waterline.Waterline._needed_s",
            lambda self, rose_s: 10.0,
            1,
            "of water for a minute",
        ),
        ("systems.ingress.waterline.Waterline._needed_s", lambda self, rose_s: 0.0, 0, "on a sound ship"),
        ("systems.odme.total.OilTotal._counted_l_per_s", 0.0, 0, "its total is 0.00 L"),
    ],
    ids=["forbidden permit", "roll hides a flood", "false alarm", "short total"],
)
def test_the_checker_catches(trader, monkeypatch, name, spoilt, seed, words):
    monkeypatch.setattr(f"keelwatch.alarms.{name}", spoilt)
    breaches = (sail(trader, each).breach for each in range(seed, seed + 50, 10))
    assert words in next(filter(None, breaches))


def test_a_failing_voyage_is_a_scenario_that_fails_until_the_engine_is_mended(trader, monkeypatch, tmp_path):
    scenario = tmp_path / "voyage.csv"
    with monkeypatch.context() as spoilt:
        spoilt.setattr("keelwatch.alarms.systems.ingress.watch.Ingress._main_wet", lambda self: False)
        save_scenario(scenario, sail(trader, 2).rows)
        [failure] = Replay(trader).play(load_scenario(scenario, trader))
    assert "main_alarm should be active, but is normal" in failure
    mended = Replay(trader)
    mended.play(rows := load_scenario(scenario, trader))
    assert mended.state(rows[-1].name) in ("active", "silenced", "acknowledged")


def test_the_command_reports_each_seed():
    run = keelwatch("voyages", TRADER, "--seed", 2, "--count", 1, "--fault-free", "--hours", 2, "--json")
    assert run.returncode == 0, run.stderr
    result = json.loads(run.stdout)
    assert result.pop("seen")["permit"]
    assert result == {
        "seed": 2,
        "passed": True,
        "breach": None,
        "scenario": None,
        "failure": None,
        "excused": {},
    }


def test_a_seed_gives_the_same_voyage_each_time(trader):
    assert repr(sail(trader, 7, 600)) == repr(sail(trader, 7, 600)) != repr(sail(trader, 8, 600))


def test_every_sensor_valve_coil_and_receiver_fails_in_its_turn(trader):
    failures = failures_of(trader)
    parts = {part for failure in failures for part in failure.parts}
    assert parts == {*trader.signals, *trader.outputs, "gps", "ows.valve", "slop.valve"}
    ways = {failure.way for failure in failures if "hold1_level" in failure.parts}
    assert ways == {"stuck", "at zero", "frozen", "drifting", "noisy", "swapped"}


def test_the_judges_borrow_no_rule_and_no_limit():
    folders = [ROOT / "simulators" / name for name in ("voyages", "survey", "systems")]
    files = [path for folder in folders for path in folder.rglob("*.py") if path.name != "physics.py"]
    nodes = [node for path in files for node in ast.walk(ast.parse(path.read_text()))]
    imports = {
        (node.module, each.name) for node in nodes if isinstance(node, ast.ImportFrom) for each in node.names
    }
    assert {name for module, name in imports if str(module).startswith("alarms")} == {"Bad", "Position"}
    assert not [name for module, name in imports if str(module).startswith("config") and name.isupper()]
    attributes = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    assert attributes.isdisjoint({"pre_alarm_m", "main_alarm_m", "may_be_overridden"})
