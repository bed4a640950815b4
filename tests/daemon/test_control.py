"""`ctl` and `status`, and the socket behind them."""

import getpass
import json
import socket
import stat

import pytest

from keelwatch.daemon.control import SOCKET_NAME, socket_path
from keelwatch.simulators.rig import Rig
from keelwatch.tests.support import PATIENCE_S, SHIP_FILE, keelwatch


def test_a_command_is_stored_with_its_user_by_the_time_that_ctl_returns(rig):
    result = keelwatch("ctl", rig.ship.path, "note", "--filter", "changed")
    rig.stop_daemon(kill=True)
    assert result.returncode == 0
    [record] = rig.records("command")
    assert record["data"] == {"text": "note --filter changed", "by": getpass.getuser(), "accepted": True}


def test_a_refusal_gives_its_reason_and_exit_status_one(rig):
    for words, why in (
        (["cargo", "slop", "-5"], "not a number"),
        (["note", "x" * 100_000], "characters at most"),
    ):
        result = keelwatch("ctl", rig.ship.path, *words)
        assert (result.returncode, why in result.stderr) == (1, True)
    assert [record["data"]["accepted"] for record in rig.records("command")] == [False, False]


def test_status_for_people_and_for_programs(rig):
    rig.set(hold1_level=0.7, ows_oil="fault", workshop_closed=False)
    rig.expect("hold1.pre_alarm", "active")
    rig.wait_for(lambda: rig.status()["position"])
    status = json.loads(keelwatch("status", rig.ship.path, "--json").stdout)
    assert (status["signals"]["hold1_level"], status["signals"]["ows_oil"]) == (0.7, None)
    assert (status["voyage"], status["doors_not_shut"]) == ("sea", ["workshop"])
    assert status["links"]["hull_bus"]["units"]["1"]["requests"] > 0
    text = keelwatch("status", rig.ship.path).stdout
    for words in (
        "45°00.00'N 040°00.00'W",
        "No. 1 hold: water ingress",
        "workshop: open",
        "unit 1: requests",
    ):
        assert words in text


@pytest.mark.parametrize("words", [["status"], ["ctl", "silence"]])
def test_with_no_daemon_before_its_first_start_or_after_a_kill(idle_rig, words):
    for _ in range(2):
        result = keelwatch(words[0], idle_rig.ship.path, *words[1:])
        assert (result.returncode, "not running" in result.stderr) == (1, True)
        idle_rig.start_daemon()
        idle_rig.stop_daemon(kill=True)


def test_only_the_daemons_user_and_group_may_open_the_socket_however_deep_it_lies(tmp_path):
    with Rig(SHIP_FILE, tmp_path / ("deep" * 40)) as rig:
        rig.start_daemon()
        assert stat.S_IMODE((rig.ship.logbook_directory / SOCKET_NAME).stat().st_mode) == 0o660
        assert rig.command("silence").accepted


def test_nonsense_on_the_socket_is_dropped(rig):
    for nonsense in (b"\xff\xfe\n", b'{"command": 5}\n', b'{"a":' + b"[" * 50_000 + b"\n", b"x" * 70_000):
        with socket_path(rig.ship) as path, socket.socket(socket.AF_UNIX) as connection:
            connection.settimeout(PATIENCE_S)
            connection.connect(path)
            connection.sendall(nonsense)
            try:
                assert connection.recv(1) == b""
            except ConnectionResetError:
                continue
    assert rig.daemon_answers()
    assert "Traceback" not in rig.daemon.log()


def test_a_note_cannot_forge_a_log_line_or_steer_a_terminal(rig):
    assert rig.command("note one\n<2>two \x1b[2J").accepted
    rig.stop_daemon()
    for text in (rig.daemon.log(), keelwatch("log", rig.ship.path).stdout):
        assert r"one\n<2>two \x1b[2J" in text
