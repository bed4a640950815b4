import pytest

from keelwatch.tests.alarms.ships import Trip, with_signal

BAD = "fault"


@pytest.mark.parametrize(
    ("closed", "is_open", "locked", "state", "shut"),
    [
        (True, False, True, "closed", True),
        (True, False, False, "closed", False),
        (False, True, False, "open", False),
        (False, False, True, "between", False),
        (True, True, True, "unknown", None),
        (True, True, False, "unknown", False),
        (True, BAD, True, "unknown", None),
        (True, False, BAD, "unknown", None),
        (False, BAD, BAD, "unknown", False),
        (BAD, True, BAD, "unknown", False),
        (BAD, False, True, "unknown", None),
        (BAD, BAD, False, "unknown", False),
    ],
)
def test_what_the_switches_show(closed, is_open, locked, state, shut):
    trip = Trip(with_signal("tunnel_locked"), tunnel={"locked": "tunnel_locked"})
    trip.set(tunnel_closed=closed, tunnel_open=is_open, tunnel_locked=locked)
    doors = trip.engine.status().monitors["doors"]
    assert (doors["tunnel"].state, doors["tunnel"].shut) == (state, shut)
    assert trip.data("door", "tunnel")[-1]["state"] == state
    assert doors["side"].shut


def test_the_open_time_runs_on_through_unknown():
    trip = Trip()
    trip.hold(60, tunnel_closed=False, tunnel_open=True)
    trip.hold(100, tunnel_closed=BAD, tunnel_open=BAD)
    assert trip.history("tunnel.open_at_sea") == [(120, "active")]
    assert trip.history("tunnel.fault") == [(62, "active")]


def test_the_open_time_counts_from_the_departure_and_leaves_out_downtime():
    trip = Trip()
    trip.set({"nav.speed_kn": 0})
    trip.do("voyage port")
    trip.hold(500, tunnel_closed=False, tunnel_open=True)
    trip.do("voyage sea")
    trip.run_for(50)
    trip.restart(down_s=1000)
    trip.run_for(100)
    assert trip.history("tunnel.open_at_sea") == [(1620, "active")]


def test_a_door_that_was_never_seen_open_is_a_fault_and_not_open_at_sea():
    trip = Trip()
    trip.hold(200, side_closed=BAD)
    assert (trip.state("side.fault"), trip.state("side.open_at_sea")) == ("active", "normal")


@pytest.mark.parametrize(("closed", "history"), [(True, []), (False, [(90, "active")])])
def test_a_door_whose_open_switch_fails_on_the_way_is_stuck_only_if_it_does_not_arrive(closed, history):
    trip = Trip()
    trip.hold(10, tunnel_closed=False)
    trip.hold(100, tunnel_closed=closed, tunnel_open=BAD)
    assert trip.history("tunnel.stuck") == history


def test_the_time_from_order_to_shut_is_recorded():
    trip = Trip()
    trip.hold(5, workshop_closed=False)
    trip.hold(23.5, close_all=True)
    trip.hold(100, workshop_closed=True)
    assert trip.data("door", "workshop")[-1]["closing_s"] == 23.5
    assert trip.history("workshop.close_failed") == []


def test_a_blind_door_fails_to_close_and_counts_as_open_in_flooding():
    trip = Trip()
    trip.hold(70, workshop_closed=BAD, close_all=True, hold1_level=0.6)
    assert trip.history("workshop.close_failed") == [(60, "active")]
    assert trip.history("workshop.open_in_flooding") == [(10, "active")]


def test_in_port_only_a_main_alarm_is_flooding():
    trip = Trip()
    trip.set({"nav.speed_kn": 0})
    trip.do("voyage port")
    trip.hold(30, workshop_closed=False, hold1_level=0.6)
    trip.hold(30, hold1_level=2)
    assert trip.history("workshop.open_in_flooding") == [(40, "active")]


def test_a_bad_order_is_a_fault_that_changes_no_state():
    trip = Trip()
    trip.hold(2, close_all=BAD)
    assert (trip.state("tunnel.fault"), trip.engine.status().summary["doors_not_shut"]) == ("active", [])
