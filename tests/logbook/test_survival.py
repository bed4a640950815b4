"""The real daemon, on simulated devices, through kills, a disk that takes no more, and damage."""

import random
import resource
import threading
import time
from contextlib import suppress
from itertools import count

from keelwatch.config.errors import Refused
from keelwatch.daemon.control import give_command
from keelwatch.logbook.backup import back_up
from keelwatch.tests.logbook.books import database_of, read, verify
from keelwatch.tests.mosquitto import Mosquitto
from keelwatch.tests.support import SHIP_FILE, keelwatch

KILLS = 50
QUICK_PERMIT = {"separators": {"ows": {"resume_s": 1}}}


def texts_of(records):
    return {each["data"].get("text") for each in records}


def write_notes(ship, numbers, confirmed):
    """Until the daemon dies."""
    with suppress(Refused):
        for number in numbers:
            if not give_command(ship, f"note {number}").reason:
                confirmed.add(f"note {number}")


def test_kills_at_random_moments_lose_nothing_that_was_confirmed_shown_or_sent(simulated_ship, tmp_path):
    chance, numbers, confirmed = random.Random(1), count(), set()
    with Mosquitto(tmp_path / "broker") as broker:
        shore = broker.client("#")
        rig = simulated_ship(SHIP_FILE, changes={"uplink": {"url": broker.url}}, start=False)
        for _ in range(KILLS):
            rig.start_daemon()
            writer = threading.Thread(target=write_notes, args=(rig.ship, numbers, confirmed))
            writer.start()
            time.sleep(chance.uniform(0, 0.3))
            shown = read(rig.ship)
            time.sleep(chance.uniform(0, 0.01))
            rig.stop_daemon(kill=True)
            writer.join()
            sent, kept = shore.records(), read(rig.ship)
            assert verify(rig.ship).ok
            assert kept[: len(shown)] == shown
            assert all(kept[each["seq"] - 1] == each for each in sent)
            assert confirmed <= texts_of(kept)
    assert confirmed
    assert sent
    assert {each["subject"] for each in kept if each["kind"] == "system"} <= {"start", "clock", "gnss"}


def test_a_disk_that_takes_no_more_stops_discharges_but_no_alarm_and_loses_nothing(simulated_ship):
    rig = simulated_ship(SHIP_FILE, changes={**QUICK_PERMIT, "spaces": {"hold1": {"delay_s": 1}}}, start=True)
    rig.set(ows_running=True)
    rig.expect("ows_permit", "on")

    pid = rig.daemon.process.pid
    _, most = resource.prlimit(pid, resource.RLIMIT_FSIZE)
    resource.prlimit(pid, resource.RLIMIT_FSIZE, (1024, most))
    assert "not stored" in rig.command("note while full").reason
    rig.expect("logbook.fault", "active")
    rig.expect("ows_permit", "off")
    rig.set(hold1_level=3)
    rig.expect("emergency_horn", "on")
    assert "note while full" not in texts_of(rig.records())
    assert verify(rig.ship).ok

    resource.prlimit(pid, resource.RLIMIT_FSIZE, (most, most))
    rig.expect("ows_permit", "on")
    assert "note while full" in texts_of(rig.records())
    assert "hold1.main_alarm" in {each["subject"] for each in rig.records("alert")}
    assert verify(rig.ship).ok


def test_a_damaged_file_raises_the_alarm_and_the_watch_goes_on(simulated_ship):
    rig = simulated_ship(SHIP_FILE, changes=QUICK_PERMIT, start=True)
    rig.stop_daemon()
    database_of(rig.ship).write_bytes(b"garbage!" * 9999)
    rig.start_daemon()
    rig.expect("logbook.fault", "active")
    assert "logbook-damaged-" in rig.status()["alerts"]["logbook.fault"]["text"]
    rig.set(ows_running=True)
    rig.expect("ows_permit", "on")
    assert [each["subject"] for each in rig.records()[:2]] == ["damage", "start"]


def test_a_backup_of_a_running_daemon_carries_its_state_to_another_computer(simulated_ship, tmp_path):
    old, new = (simulated_ship(SHIP_FILE, start=start) for start in (True, False))
    assert old.command("cargo slop 60000").accepted
    assert back_up(old.ship.logbook_directory, tmp_path / "copy.db").ok
    assert "already running" in keelwatch("restore", old.ship.path, tmp_path / "copy.db").stderr
    assert keelwatch("restore", new.ship.path, tmp_path / "copy.db").returncode == 0
    new.start_daemon()
    assert new.command("mode slop dirty").accepted
    assert new.status()["logbook"]["log_id"] != old.status()["logbook"]["log_id"]
    assert verify(new.ship).ok
