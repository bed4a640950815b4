"""The real daemon, with a logbook's folder that fails it, and with a clock that is wrong."""

from keelwatch.alarms.readings import Fix
from keelwatch.alarms.records import Now
from keelwatch.daemon.clock import ClockWitness
from keelwatch.daemon.last_permits import last_permits
from keelwatch.tests.logbook.books import verify
from keelwatch.tests.support import keelwatch, wait_for


def test_it_watches_without_its_folder_and_takes_up_the_kept_state_when_that_is_back(rig):
    assert rig.command("cargo slop 90000").accepted
    wait_for(lambda: any(each["subject"] == "gnss" for each in rig.records("system")))
    rig.stop_daemon()
    assert list(last_permits(rig.ship.path).outputs) == rig.ship.permits
    folder = rig.ship.logbook_directory
    away = folder.rename(folder.with_name("away"))
    folder.write_text("in the way")

    rig.set(hold1_level=2.5, ows_running=True, ows_oil=3)
    rig.start_daemon()
    rig.expect("emergency_horn", "on")
    rig.expect("logbook.fault", "active")
    assert rig.command("ack hold1.main_alarm").accepted
    assert "logbook" in " ".join(rig.status()["separators"]["ows"]["permit_off_because"])
    assert not rig.coil("ows_permit")
    assert "already running" in keelwatch("run", rig.ship.path).stderr

    folder.unlink()
    away.rename(folder)
    rig.expect("ows_permit", "on")
    assert rig.status()["odme"]["slop"]["cargo_m3"] == 90000
    assert rig.state("hold1.main_alarm") == "acknowledged"
    assert rig.stop_daemon() == 0
    assert "hold1.main_alarm" in {each["subject"] for each in rig.records("alert")}
    assert (verify(rig.ship).ok, verify(rig.ship).notes) == (True, ())


def test_the_clock_is_told_at_first_and_when_set_but_a_stopped_receiver_only_now_and_then():
    told = []
    witness = ClockWitness(told.append)
    for time_s in range(100):
        clock_s = time_s - (10800 if time_s < 50 else 0)
        witness.hear({"gps.fix": Fix(utc_s=time_s), "other.fix": Fix(utc_s=0)}, Now(time_s, clock_s))
    assert told == [-10800, 0]
    for time_s in range(100, 1300):
        witness.hear({"gps.fix": Fix(utc_s=100)}, Now(time_s, time_s))
    assert len(told) == 4
