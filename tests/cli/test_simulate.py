import re
import socket
import subprocess
from contextlib import ExitStack

import pytest

from keelwatch.config.load import load_ship
from keelwatch.simulators.child import Child
from keelwatch.simulators.local import write_local_copy
from keelwatch.tests.support import PATIENCE_S, SHIP_FILE, keelwatch, wait_for


@pytest.fixture
def start(tmp_path):
    with ExitStack() as children:

        def start(*words):
            child = Child(*words, log_file=tmp_path / f"{words[0]}.log")
            children.callback(child.kill)
            return child

        yield start


@pytest.fixture
def scenario(tmp_path):
    def write(*rows):
        (tmp_path / "trial.csv").write_text("\n".join(["time_s,name,value", *rows]))
        return tmp_path / "trial.csv"

    return write


def mbpoll(*words):
    """libmodbus, which shares no code with keelwatch."""
    call = ["mbpoll", "-0", "-1", "-o", "10", *map(str, words)]
    return re.findall(r"^\[\d+\]:\s+(\S+)", subprocess.check_output(call, text=True), re.M)


def test_mbpoll_reads_the_scenarios_values_over_tcp_and_rtu(start, scenario, tmp_path):
    rows = scenario("0,ows_oil,7.5", "0,ows_running,on", "0,odme_flow,1200.5", "0,hold3_level,1.25")
    simulator = start("simulate", SHIP_FILE, rows, "--local", tmp_path / "local")
    wait_for(lambda: "Ready" in simulator.log())
    links = load_ship(tmp_path / "local/ship.toml").links
    tcp = "-p", links["engine_io"].endpoint.port, "127.0.0.1"
    rtu = "-m", "rtu", "-P", "none", links["hull_bus"].endpoint.device
    assert mbpoll("-a", 1, "-t", 3, "-r", 0, *tcp) == ["8000"]
    assert mbpoll("-a", 1, "-t", 1, "-r", 0, "-c", 4, *tcp) == ["1", "0", "0", "1"]
    assert mbpoll("-a", 2, "-t", "4:float", "-B", "-r", 2, *tcp) == ["1200.5"]
    assert mbpoll("-a", 1, "-t", 3, "-r", 10, *rtu) == ["1250"]
    assert simulator.stop() == 0
    assert not links["hull_bus"].endpoint.device.is_symlink()


def test_plays_to_a_daemon_at_the_files_own_addresses_and_ends_at_the_last_row(start, scenario, tmp_path):
    ship = write_local_copy(SHIP_FILE, tmp_path)
    rows = scenario("0,command,note hello", "0,expect command,accepted", "0.1,expect hold1.pre_alarm,normal")
    simulator = start("simulate", ship.path, rows, "--wait")
    start("run", ship.path)
    assert simulator.process.wait(PATIENCE_S) == 0, simulator.log()
    assert "note hello" in keelwatch("log", ship.path).stdout


def test_says_what_it_cannot_do_without_a_daemon_and_exits_1_on_a_failed_expect(scenario, tmp_path):
    rows = scenario("0,logbook.full,on", "0.1,command,test", "0.1,restart,", "0.2,expect nav.fault,normal")
    result = keelwatch("simulate", SHIP_FILE, rows, "--local", tmp_path / "local")
    assert result.returncode == 1
    assert "command test: left out" in result.stdout
    assert "logbook.full: left out" in result.stdout
    assert "line 5: at 0.2 s, nav.fault should be normal, but is unknown" in result.stderr


def test_a_port_in_use_is_named(tmp_path):
    ship = write_local_copy(SHIP_FILE, tmp_path)
    with socket.create_server(ship.links["gps"].endpoint):
        result = keelwatch("simulate", ship.path)
    assert result.returncode == 1
    assert str(ship.links["gps"].endpoint) in result.stderr
    assert "--local" in result.stderr
    assert not ship.links["hull_bus"].endpoint.device.is_symlink()
