"""The daemon as a process, on simulated devices."""

import os
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from keelwatch.config.examples import write_example
from keelwatch.tests.daemon.conftest import QUICK
from keelwatch.tests.mosquitto import Mosquitto
from keelwatch.tests.support import KEELWATCH, PATIENCE_S, SHIP_FILE, keelwatch, wait_for


def permit_on(rig):
    rig.set(ows_running=True)
    rig.expect("ows_permit", "on")


def test_a_flood_and_dirty_water_reach_the_coils_the_logbook_and_the_broker(simulated_ship, tmp_path):
    with Mosquitto(tmp_path) as broker:
        ashore = broker.client("#")
        rig = simulated_ship(SHIP_FILE, QUICK | {"uplink": {"url": broker.url}})
        permit_on(rig)
        rig.set(hold1_level=2.5, ows_oil=22)
        for output, state in (("emergency_horn", "on"), ("horn", "on"), ("ows_permit", "off")):
            rig.expect(output, state)
        wait_for(lambda: any("hold1.main_alarm" in status["alerts"] for status in ashore.heard("status")))
        assert rig.stop_daemon() == 0
        records = rig.records()
        wait_for(lambda: {record["seq"] for record in ashore.records()} == set(range(1, len(records) + 1)))
    assert {"hold1.main_alarm", "ows.high_oil", "ows_permit", "stop"} <= {
        record["subject"] for record in records
    }


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_clean_stop_turns_the_permit_off_and_records_it(rig, number):
    permit_on(rig)
    rig.daemon.process.send_signal(number)
    assert rig.daemon.process.wait(PATIENCE_S) == 0
    assert not rig.coil("ows_permit")
    assert [(r["subject"], r["data"]) for r in rig.records()[-2:]] == [
        ("ows_permit", {"on": False}),
        ("stop", {}),
    ]


def test_a_permit_that_a_kill_left_on_is_written_off_at_the_start(rig):
    permit_on(rig)
    rig.stop_daemon(kill=True)
    rig.set(ows_running=False)
    assert rig.coil("ows_permit")
    rig.start_daemon()
    rig.expect("ows_permit", "off")
    starts = wait_for(lambda: [r["data"] for r in rig.records("system") if r["subject"] == "start"][1:])
    assert starts[0]["last_stop_clean"] is False


def test_a_stop_that_cannot_reach_a_permit_says_so(rig):
    permit_on(rig)
    rig.set({"engine_io.silent": True})
    assert rig.stop_daemon() == 0
    assert "could not turn off ows_permit" in rig.daemon.log()
    assert "ows_permit" in rig.records()[-1]["data"]["permits"]


def test_a_dead_link_stalls_no_other(rig):
    rig.set({"hull_bus.silent": True})
    rig.expect("hull_bus.down", "active")
    permit_on(rig)
    rig.set({"hull_bus.silent": False})
    rig.expect("hull_bus.down", "rectified")


def test_a_raised_alert_outlasts_a_kill_and_an_edited_label(rig):
    rig.set(hold1_level=0.7)
    rig.expect("hold1.pre_alarm", "active")
    assert rig.command("ack hold1.pre_alarm").accepted
    rig.stop_daemon(kill=True)
    rig.ship.path.write_text(rig.ship.path.read_text().replace("No. 1 hold", "Κύτος 1"))
    rig.start_daemon()
    alert = rig.status()["alerts"]["hold1.pre_alarm"]
    assert (alert["state"], alert["place"]) == ("acknowledged", "Κύτος 1")


def test_a_second_daemon_is_refused_before_it_touches_a_link(rig, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as device:
        address = str(rig.ship.links["engine_io"].endpoint)
        second = rig.ship.path.with_name("second.toml")
        second.write_text(rig.ship.path.read_text().replace(address, f"127.0.0.1:{device.getsockname()[1]}"))
        result = keelwatch("run", second)
        device.setblocking(False)
        with pytest.raises(BlockingIOError):
            device.accept()
    assert (result.returncode, "already running" in result.stderr) == (1, True)
    assert rig.daemon_answers()


def test_a_bad_certificate_costs_the_uplink_but_not_the_watch(simulated_ship, tmp_path):
    (tmp_path / "ca.crt").write_text("no certificate")
    uplink = {"url": "mqtts://127.0.0.1:1", "ca_file": str(tmp_path / "ca.crt")}
    rig = simulated_ship(SHIP_FILE, QUICK | {"uplink": uplink})
    permit_on(rig)
    assert "ca.crt" in rig.daemon.log()


@pytest.fixture
def systemd(tmp_path):
    """The receiving end of NOTIFY_SOCKET."""
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as receiver:
        name = f"keelwatch-test-{os.getpid()}-{tmp_path.name}"
        receiver.bind(f"\0{name}")
        receiver.settimeout(PATIENCE_S)
        yield receiver, {"NOTIFY_SOCKET": f"@{name}", "WATCHDOG_USEC": "1000000"}


def messages_until_stopping(receiver):
    return list(iter(lambda: receiver.recv(100), b"STOPPING=1"))


def test_systemd_hears_of_the_start_the_watchdog_and_the_stop(idle_rig, systemd):
    receiver, env = systemd
    idle_rig.start_daemon(env)
    assert [receiver.recv(100) for _ in range(3)] == [b"READY=1", b"WATCHDOG=1", b"WATCHDOG=1"]
    idle_rig.daemon.process.terminate()
    assert set(messages_until_stopping(receiver)) <= {b"WATCHDOG=1"}


BROKEN_ENGINE = """
from keelwatch.alarms.systems.limits import LimitWatch
from keelwatch.cli.main import main
evaluate = LimitWatch.evaluate
LimitWatch.evaluate = lambda self: 1 / 0 if self._input.value == 66 else evaluate(self)
main()
"""


def test_an_engine_that_fails_ends_the_daemon_with_its_permits_off(idle_rig):
    call = [sys.executable, "-c", BROKEN_ENGINE, "run", idle_rig.ship.path]
    with subprocess.Popen(call, stderr=subprocess.PIPE, text=True) as daemon:
        try:
            permit_on(idle_rig)
            idle_rig.set(door_pressure=66)
            _, log = daemon.communicate(timeout=PATIENCE_S)
        finally:
            daemon.kill()
    assert (daemon.returncode, idle_rig.coil("ows_permit")) == (1, False)
    assert "the engine has failed" in log


@pytest.mark.parametrize(
    ("handling", "goes_on"), [("--ignore-signal=HUP", True), ("--default-signal=HUP", False)]
)
def test_a_hang_up_is_a_clean_stop_unless_it_was_to_be_ignored(idle_rig, handling, goes_on):
    with subprocess.Popen(["env", handling, KEELWATCH, "run", idle_rig.ship.path]) as daemon:
        try:
            permit_on(idle_rig)
            daemon.send_signal(signal.SIGHUP)
            if goes_on:
                assert idle_rig.command("note still here").accepted
            else:
                assert daemon.wait(PATIENCE_S) == 0
            assert idle_rig.coil("ows_permit") == goes_on
        finally:
            daemon.kill()


def test_the_heartbeat_beats_only_while_the_engine_steps(rig):
    for state in ("on", "off", "on"):
        rig.expect("heartbeat", state)
    rig.daemon.process.send_signal(signal.SIGSTOP)
    rig.run_for(0.5)
    frozen = rig.state("heartbeat")
    with pytest.raises(TimeoutError):
        rig.wait_for(lambda: rig.state("heartbeat") != frozen, within_s=2.5)


def test_run_names_what_is_wrong_with_the_ship_file(tmp_path):
    (tmp_path / "ship.toml").write_text(SHIP_FILE.read_text().replace("depth_m = 10.0", "dept_m = 10.0"))
    result = keelwatch("run", tmp_path / "ship.toml")
    assert (result.returncode, "spaces.hold3.dept_m" in result.stderr) == (2, True)


def test_the_daemon_holds_no_library_that_only_loading_or_printing_needs(simulated_ship, tmp_path):
    rig = simulated_ship(write_example("tanker", tmp_path))
    assert rig.ship.navigation.zones
    mapped = Path(f"/proc/{rig.daemon.process.pid}/maps").read_text()
    assert "/msgspec/" in mapped
    assert [name for name in ("numpy", "shapely", "pydantic_core", "PIL") if f"/{name}/" in mapped] == []
