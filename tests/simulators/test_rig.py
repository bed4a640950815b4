"""The library and its fixture, with the real daemon."""

import re
import subprocess
import sys

import pytest

from keelwatch.config.errors import Refused
from keelwatch.config.examples import KINDS, write_example
from keelwatch.simulators.scenario import load_scenario
from keelwatch.tests.support import ROOT, SHIP_FILE


def test_the_example_in_the_docs_passes_in_an_integrators_folder(tmp_path):
    [example] = re.findall(r"```python\n(def test_.*?)```", (ROOT / "docs/simulators.md").read_text(), re.S)
    assert len(example.splitlines()) <= 10
    write_example("bulk-carrier", tmp_path)
    (tmp_path / "test_example.py").write_text(example)
    call = [sys.executable, "-m", "pytest", "--basetemp", tmp_path / "temp"]
    result = subprocess.run(call, cwd=tmp_path, capture_output=True, text=True, timeout=300, check=False)
    assert "1 passed" in result.stdout, result.stdout


def test_the_virtual_example_in_the_docs_holds(tmp_path):
    [example] = re.findall(r"```python\n(from .*?)```", (ROOT / "docs/simulators.md").read_text(), re.S)
    write_example("bulk-carrier", tmp_path)
    assert subprocess.run([sys.executable, "-c", example], cwd=tmp_path, check=False).returncode == 0


def test_the_plugin_imports_nothing_more_of_keelwatch():
    script = "import sys, keelwatch.simulators.pytest_plugin; print(*sorted(sys.modules))"
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert len([module for module in modules if module.startswith("keelwatch")]) == 3


@pytest.mark.parametrize("kind", KINDS)
def test_the_daemon_finds_each_example_ship_sound(simulated_ship, tmp_path, kind):
    rig = simulated_ship(write_example(kind, tmp_path))

    def is_sound():
        status = rig.status()
        return status["position"] and None not in status["signals"].values() and not status["alerts"]

    rig.wait_for(is_sound)
    assert rig.status()["signals"] == pytest.approx(rig.vessel.values, abs=0.01)


def test_a_scenario_plays_with_its_commands_restarts_and_expects(simulated_ship, scenario):
    rig = simulated_ship(SHIP_FILE)
    rig.set(main_supply=False)
    rig.expect("horn", "on")
    rows = [
        "0,command,ack supply.limit",
        "0,expect command,accepted",
        "0.1,restart,kill",
        "0.2,expect supply.limit,acknowledged",
        "0.2,expect ows_permit,on",
    ]
    [failure] = rig.play(load_scenario(scenario(*rows), rig.ship))
    assert failure.endswith("ows_permit should be on, but is off.")
    starts = [record["data"] for record in rig.records("system") if record["subject"] == "start"]
    assert [start["last_stop_clean"] for start in starts] == [None, False]
    with pytest.raises(AssertionError, match="should be active, but is acknowledged"):
        rig.expect("supply.limit", "active", within_s=0.1)
    assert rig.stop_daemon() == 0


def test_a_daemon_that_cannot_start_says_why(simulated_ship):
    rig = simulated_ship(SHIP_FILE, start=False)
    rig.ship.path.write_text("[ship")
    with pytest.raises(Refused, match="not valid TOML"):
        rig.start_daemon()
