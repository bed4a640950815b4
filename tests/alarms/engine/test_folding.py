import re

from keelwatch.alarms.wording import describe
from keelwatch.tests.alarms.ships import Trip

DOORS = ("tunnel", "side", "workshop")


def groups(trip):
    found = {}
    for name, alert in trip.engine.alerts().items():
        found.setdefault(alert.follows or name, set()).add(name)
    return found


def unanswered(trip):
    return {name for name, alert in trip.engine.alerts().items() if alert.state == "active"}


def flooded_with_a_lost_link():
    trip = Trip()
    trip.hold(20, hold1_level=2.5, store_wet=True, hold3_level="fault")
    trip.hold(10, {"hull_bus.down": True})
    return trip


def test_consequences_fold_under_their_cause_and_each_emergency_stands_alone():
    found = groups(flooded_with_a_lost_link())
    assert set(list(found)[:2]) == {"hold1.main_alarm", "store.main_alarm"}
    assert set(list(found)[2:]) == {"hull_bus.down", "hold3.fault"}
    in_the_flood = {"hold1.main_alarm", "hold1.pre_alarm", *(f"{door}.open_in_flooding" for door in DOORS)}
    assert found["hold1.main_alarm"] == in_the_flood
    assert {f"{door}.fault" for door in DOORS} < found["hull_bus.down"]


def test_a_group_is_acknowledged_whole_and_nothing_else_with_it():
    trip = flooded_with_a_lost_link()
    trip.do("ack hold1.main_alarm group", "ack hull_bus.down group")
    assert unanswered(trip) == {"store.main_alarm", "hold3.fault"}
    assert "already acknowledged" in trip.refusal("ack hold1.main_alarm group")


def test_a_door_that_opens_in_an_acknowledged_flood_sounds_until_the_group_is_acknowledged_again():
    trip = Trip()
    trip.hold(20, hold1_level=0.6)
    trip.do("ack hold1.pre_alarm group")
    trip.hold(1, side_closed=False)
    assert "side.open_in_flooding" in unanswered(trip) & groups(trip)["hold1.pre_alarm"]
    assert next(iter(trip.engine.alerts())) == "hold1.pre_alarm"
    trip.refusal("ack hold1.pre_alarm")
    trip.do("ack hold1.pre_alarm group")
    assert not unanswered(trip)


def test_a_fault_that_outlasts_its_link_s_outage_stands_alone():
    trip = Trip()
    trip.hold(10, {"hull_bus.down": True}, hold1_level="fault")
    trip.hold(10, {"hull_bus.down": False})
    assert "tunnel.fault" in groups(trip)["hull_bus.down"]
    trip.do("ack hull_bus.down group")
    assert groups(trip) == {"hold1.fault": {"hold1.fault"}}
    assert unanswered(trip) == {"hold1.fault"}


def test_the_watch_reads_no_signal_s_name_but_the_logbook_has_it():
    trip = Trip()
    trip.hold(10, ows_running=True, ows_not_flushing=False, main_supply=False)
    trip.hold(10, {"hull_bus.down": True, "engine_io.down": True})
    texts = [alert.text for alert in trip.engine.alerts().values()]
    texts += trip.engine.status_of("ows").permit_off_because
    assert len(texts) > 15
    assert not [text for text in texts if re.search(r"[_(]", text)]
    assert "hold1_level is bad (" in describe("alert", trip.data("alert", "hold1.fault")[0])
    assert "ows_not_flushing is off" in trip.data("alert", "ows.not_ready")[0]["diagnosis"]
