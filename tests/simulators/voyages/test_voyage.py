import ast
import json

import pytest

from keelwatch.config.load import load_ship
from keelwatch.simulators.replay import Replay
from keelwatch.simulators.scenario import load_scenario, save_scenario
from keelwatch.simulators.voyages.failures import failures_of
from keelwatch.simulators.voyages.voyage import sail
from keelwatch.tests.simulators.ships import ROOT, SHIPS, TRADER, keelwatch
from keelwatch.tests.simulators.voyages.scripts import sailed


@pytest.mark.parametrize("name", SHIPS)
def test_a_sound_ship_is_quiet_and_a_troubled_one_hides_nothing(name):
    ship = load_ship(SHIPS[name])
    sound, troubled = sail(ship, 0, 1200), sail(ship, 2, 1800)
    assert (sound.breach, troubled.breach) == (None, None)
    assert troubled.failure
    assert troubled.seen.keys() >= {"permit", "main_alarm", "high_oil"}


def test_a_sound_ship_works_each_of_her_outlets(trader):
    replay = Replay(trader)
    replay.play(sail(trader, 0, 2400).rows)
    assert {record["subject"] for record in replay.records if record["kind"] == "discharge"} == {
        "ows",
        "slop",
    }


WAIT = "waterline.Waterline._needed_s"
BILGES = {"ows.pump_m3_per_h": 3, "ows.effluent_ppm": 5}
SLOPS = {"slop.pump_m3_per_h": 1200, "slop.effluent_ppm": 200}
SPOILT = {
    "where none may, and nothing sounded": (
        "separator.bilge_bans",
        lambda *_: [],
        BILGES | {"nav.position": "-62 20"},
    ),
    "2.70 m of water for a minute": (
        WAIT,
        lambda *_: 10.0,
        {"hold1.water_m": 2.7, "hold1.slosh_m": 1, "nav.sea": "regular"},
    ),
    "pre_alarm sounded on a sound ship": (WAIT, lambda *_: 0.0, {"hold1.water_m": 0.3, "hold1.slosh_m": 0.3}),
    "its total is 0.00 L": ("odme.total.OilTotal._counted_l_per_s", 0.0, SLOPS),
    "60 L/nm, and nothing sounded": ("odme.rate.RATE_LIMIT_L_PER_NM", 99, SLOPS | {"slop.effluent_ppm": 600}),
    "its record does not say so": (
        "outlets.discharge.Discharge.exceed",
        lambda *_: None,
        BILGES | {"ows.effluent_ppm": 25, "ows.valve": "open"},
    ),
    "stands open at sea": ("doors.DoorWatch.evaluate", lambda self: None, {"side.move": "open"}),
    "beyond its limit": ("limits.LimitWatch.evaluate", lambda self: None, {"main_supply": False}),
}


@pytest.mark.parametrize("words", SPOILT)
def test_the_checker_catches_a_spoilt_engine_and_passes_the_sound_one(trader, monkeypatch, words):
    name, spoilt, values = SPOILT[words]
    is_sound = "sound ship" in words or "total" in words
    assert sailed(trader, None, values, 300, is_sound).breach is None
    monkeypatch.setattr(f"keelwatch.alarms.systems.{name}", spoilt)
    assert words in sailed(trader, None, values, 300, is_sound).breach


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
    run = keelwatch("voyages", TRADER, "--seed", 2, "--count", 1, "--fault-free", "--json")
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
