import json

import pytest
from msgspec.structs import replace

from keelwatch.alarms.engine.commands import Command
from keelwatch.alarms.fitting import engine_for
from keelwatch.alarms.readings import Bad
from keelwatch.alarms.records import Now
from keelwatch.tests.alarms.ships import Trip, refit, usual_ship
from keelwatch.tests.support import ROOT


def busy_trip():
    trip = Trip()
    trip.do("cargo slop 90000", "mode slop dirty", "override hold3 on")
    trip.hold(10, ows_running=True, hold1_level=0.6, hold2_high=True, tunnel_closed=False, door_pressure=80)
    trip.hold(100, odme_overboard=True, odme_oil=100, odme_flow=1800, main_supply=False)
    trip.do("ack hold1.pre_alarm")
    return trip


def states(engine):
    return {name: alert.state for name, alert in engine.alerts().items()}


def test_no_alert_changes_while_the_first_readings_are_awaited_or_when_they_come():
    trip = busy_trip()
    before = states(trip.engine)
    engine = engine_for(trip.ship, trip._stored)
    engine.start(Now(0, 0))
    engine.step(Now(2.9, 2.9))
    assert states(engine) == before
    alerts_so_far = len(trip.data("alert"))
    trip.restart(kill=True, down_s=60)
    trip.run_for(5)
    assert len(trip.data("alert")) == alerts_so_far


def test_a_kill_ends_the_discharge_at_its_last_stored_moment_and_a_new_one_begins():
    trip = busy_trip()
    trip.restart(kill=True, down_s=60)
    assert trip.times_s("discharge") == [10, 110, 170]
    end = trip.data("discharge")[1]
    assert (end["interrupted"], end["oil_l"], end["total_l"]) == (True, 5, 5)
    assert trip.history("odme_permit") == [(10, True), (170, False)]
    assert trip.engine.status().monitors["odme"]["slop"].mode == "standby"


def test_the_total_cannot_be_zeroed_before_a_valve_that_was_open_has_been_seen_again():
    trip = busy_trip()
    engine = engine_for(trip.ship, trip._stored)
    engine.start(Now(0, 0))
    [verdict] = engine.step(Now(0, 0), {}, [Command("cargo slop 5000", "mate")]).verdicts
    assert (verdict.accepted, engine.status_of("slop").total_l) == (False, 5)


def test_a_start_says_how_the_last_run_ended_and_what_the_limits_are():
    trip = busy_trip()
    trip.restart()
    trip.restart(kill=True)
    starts = trip.data("system", "start")
    assert [start["last_stop_clean"] for start in starts] == [None, True, False]
    assert starts[0]["limits"]["spaces"]["hold3"]["main_alarm_m"] == 1.5
    assert trip.history("ows_permit")[:2] == [(10, True), (110, False)]
    assert trip.data("system", "config") == []


def test_silence_and_escalation_go_on_from_where_they_were():
    trip = Trip()
    trip.hold(280, door_pressure="fault")
    trip.do("silence")
    trip.run_for(10)
    trip.restart(down_s=1000)
    trip.run_for(30)
    assert trip.history("hydraulics.fault")[2:] == [(1300, "silenced"), (1310, "active")]


def test_an_edited_ship_file_keeps_raised_alerts_and_records_the_change():
    trip = busy_trip()
    ship = refit(hold1={"label": "第1貨物倉"}, supply={"priority": "caution"})
    trip.do("ack supply.limit")
    trip.ship = replace(ship, tables=ship.tables | {"alarms": {"supply": ship.tables["alarms"]["supply"]}})
    trip.restart()
    assert trip.text("hold1.pre_alarm").startswith("第1貨物倉: ")
    assert trip.state("supply.limit") == "active"
    assert "no longer in the ship file" in trip.data("alert", "hydraulics.limit")[-1]["text"]
    assert len(trip.data("system", "config")) == 1


def test_a_memory_that_makes_no_sense_is_recorded_and_stops_nothing():
    step = engine_for(usual_ship(), {"odme.slop": {"total_l": "lots"}}).start(Now(0, 0))
    assert [r.data for r in step.records if r.subject == "memory"] == [{"unreadable": ["odme.slop"]}]


def test_a_ship_on_which_nothing_changes_has_nothing_new_to_store():
    trip = Trip()
    trip.hold(400, tunnel_closed=False, tunnel_open=True, main_supply=False)
    trip.do("ack tunnel.open_at_sea")
    trip.run_for(100)
    assert trip.engine.remember() == {}


def test_running_timers_are_not_stored_again_alert_by_alert():
    trip = Trip()
    trip.hold(10, door_pressure="fault", main_supply="fault")
    assert list(trip.engine.remember()) == ["engine"]


def test_the_memory_of_the_first_release_is_still_read():
    engine = engine_for(usual_ship(), json.loads((ROOT / "tests/alarms/engine/memory-1.json").read_text()))
    records = engine.start(Now(0, 0)).records
    status = engine.status()
    assert [record.subject for record in records if record.subject in ("slop", "memory")][:1] == ["slop"]
    assert (status.monitors["odme"]["slop"].total_l, status.monitors["odme"]["slop"].cargo_m3) == (5, 90000)
    assert status.monitors["spaces"]["hold3"].overridden
    assert (states(engine)["hold1.pre_alarm"], states(engine)["tunnel.stuck"]) == ("acknowledged", "active")


@pytest.mark.parametrize("meter", ["odme_oil", "odme_flow"])
def test_a_meter_that_failed_behind_a_shut_valve_keeps_its_last_good_value(meter):
    trip = Trip()
    trip.hold(5, odme_oil=300, odme_flow=1200)
    trip.hold(5, {meter: "fault"})
    trip.restart()
    trip.hold(100, odme_overboard=True)
    assert trip.engine.status_of("slop").total_l == 10


def test_the_time_that_a_door_took_to_obey_counts_from_before_a_restart():
    trip = Trip()
    trip.hold(50, workshop_closed=False, close_all=True)
    trip.restart(down_s=5)
    trip.run_for(30)
    trip.set(workshop_closed=True)
    assert trip.data("door", "workshop")[-1]["closing_s"] == 80


@pytest.mark.parametrize("kill", [False, True])
@pytest.mark.parametrize(
    ("alert", "values", "delay_s"),
    [
        ("hydraulics.limit", {"door_pressure": 80}, 300),
        ("hold1.pre_alarm", {"hold1_level": 0.8}, 10),
        ("tunnel.stuck", {"tunnel_closed": False}, 90),
        ("workshop.close_failed", {"workshop_closed": False, "close_all": True}, 60),
        ("ows.stop_failed", {"ows_overboard": True}, 10),
        ("ows.fault", {"ows_running": True, "ows_not_flushing": False}, 300),
        ("slop.no_flow", {"odme_overboard": True}, 120),
        ("uplink.down", {"uplink.down": True}, 900),
    ],
)
def test_no_restart_puts_an_alert_off(alert, values, delay_s, kill):
    trip = Trip(hydraulics={"delay_s": 300.0})
    trip.set(values)
    for _ in range(2):
        trip.run_for(delay_s * 0.4)
        trip.restart(kill=kill, down_s=50)
    trip.run_for(delay_s * 0.2 + 1)
    assert trip.history(alert) == [(delay_s + 100, "active")]


@pytest.mark.parametrize(("reading", "raised"), [(140.0, []), (Bad("no answer"), ["80.0 is below"])])
def test_a_delay_that_falls_due_before_the_first_reading_waits_for_it(reading, raised):
    trip = Trip()
    trip.hold(2.9, door_pressure=80)
    trip._store()
    engine = engine_for(trip.ship, trip._stored)
    engine.start(Now(0, 0))
    engine.step(Now(0.5, 0.5))
    assert "hydraulics.limit" not in engine.alerts()
    engine.step(Now(1, 1), {"door_pressure": reading})
    engine.step(Now(9, 9))
    texts = [alert.text for name, alert in engine.alerts().items() if name == "hydraulics.limit"]
    assert [words for words in raised for text in texts if words in text] == raised
    assert len(texts) == len(raised)


def test_a_delay_of_hours_is_not_stored_at_every_turn():
    trip = Trip()
    trip.do("override hold3 on")
    trip.run_for(30)
    assert trip.engine.remember() == {}
    trip.run_for(40)
    assert list(trip.engine.remember()) == ["engine"]


def test_a_dead_uplink_is_not_stored_at_every_turn():
    trip = Trip()
    trip.hold(10, {"uplink.down": True})
    stores = 0
    for _ in range(120):
        trip.run_for(0.5)
        stores += "engine" in trip.engine.remember()
    assert stores in (11, 12, 13)
