import ast

from keelwatch.simulators.voyages.failures import failures_of
from keelwatch.simulators.voyages.voyage import sail
from keelwatch.tests.simulators.ships import ROOT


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
