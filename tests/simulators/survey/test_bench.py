import json

import pytest

from keelwatch.config.errors import Refused
from keelwatch.logbook.query import Query
from keelwatch.logbook.reader import Reader
from keelwatch.simulators.child import Child
from keelwatch.simulators.local import write_local_copy
from keelwatch.simulators.simulator import Simulator
from keelwatch.simulators.survey import bench
from keelwatch.simulators.survey.panel import PanelClient
from keelwatch.tests.simulators.ships import keelwatch
from keelwatch.web.operators import Operators

# The long timeout widens what the survey allows for each result, as the machine may be busy.
SMALL_SHIP = """
ship = { name = "Tender", imo = 1234567 }
logbook.directory = "data"
panel = {}
links.io = { protocol = "modbus-tcp", address = "127.0.0.1:5020", poll_s = 0.1, timeout_s = 2, stale_s = 5 }
signals.wet = { link = "io", unit = 1, discrete_input = 0 }
outputs.horn = { link = "io", unit = 1, coil = 0 }
annunciator.horn = "horn"
spaces.peak = { kind = "ballast-tank", ten_percent_level_m = 1, main_switch = "wet", delay_s = 1 }
"""


@pytest.fixture
def ship_file(tmp_path):
    path = tmp_path / "small.toml"
    path.write_text(SMALL_SHIP)
    return path


@pytest.fixture
def ship(ship_file, tmp_path):
    """Her daemon runs, and waits for its devices."""
    ship = write_local_copy(ship_file, tmp_path / "bench")
    Operators(ship.logbook_directory).add("tester", "a long password")
    daemon = Child("run", ship.path, log_file=tmp_path / "daemon.log")
    try:
        Simulator(ship).wait_for(lambda: has_panel(ship))
        yield ship
    finally:
        daemon.stop()


def has_panel(ship):
    try:
        return PanelClient(f"http://{ship.panel.listen}").get("/api/status")
    except Refused:
        return False


def on_bench(ship, password):
    url = f"http://{ship.panel.listen}"
    return keelwatch(
        "survey", ship.path, "--bench", "--panel", url, "--operator", "tester", "--json", typed=password
    )


def commands_of(ship):
    with Reader(ship.logbook_directory) as reader:
        return [record["data"] for record in reader.records(Query(kinds=("command",)))]


def test_a_daemon_in_another_process_passes(ship):
    run = on_bench(ship, "a long password\n")
    assert run.returncode == 0, run.stdout + run.stderr
    assert run.stderr.startswith("Warning: this is for a bench")
    assert "100%  passed" in run.stderr
    tests = {json.loads(line)["test"] for line in run.stdout.splitlines()}
    assert tests >= {"peak.main_alarm.at", "peak.override.ends", "peak.failed.wet", "horns.test", "io.lost"}
    assert {command["by"] for command in commands_of(ship)} == {"tester"}


def test_a_wrong_password_is_refused(ship):
    run = on_bench(ship, "a guess\n")
    assert (run.returncode, run.stdout) == (1, "")
    assert "password is wrong" in run.stderr


def test_a_daemon_that_reads_other_devices_gets_no_command(simulated_ship, ship_file, tmp_path, monkeypatch):
    in_service = simulated_ship(ship_file)
    in_service.wait_for(lambda: has_panel(in_service.ship))
    Operators(in_service.ship.logbook_directory).add("tester", "a long password")
    ours = write_local_copy(ship_file, tmp_path / "ours")
    monkeypatch.setattr(bench, "CONNECTING_S", 2)
    stand = bench.bench(ours, PanelClient(in_service.panel_url), ("tester", "a long password"))
    with pytest.raises(Refused, match="does not read wet from this computer"), stand:
        pass
    assert commands_of(in_service.ship) == []
