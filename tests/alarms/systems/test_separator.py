from datetime import date

import pytest

from keelwatch.alarms.records import parse_time
from keelwatch.tests.alarms.ships import Trip


def discharging(**changes):
    trip = Trip(**changes)
    trip.hold(10, ows_running=True, ows_oil=5, ows_flow=3.6)
    trip.set(ows_overboard=True)
    return trip


def ending(trip):
    return [each for each in trip.data("discharge", "ows") if each["event"] == "end"][-1]


@pytest.mark.parametrize(
    ("values", "why"),
    [
        ({"ows_oil": 15}, "oil at 15.0 ppm"),
        ({"ows_oil": 31}, "30 or more"),
        ({"ows_oil": "fault"}, "no oil reading"),
        ({"ows_running": False}, "not running"),
        ({"ows_running": "fault"}, 'its "running" switch'),
        ({"ows_overboard": "fault"}, 'its "overboard" switch'),
        ({"ows_not_flushing": False}, "reports a flush"),
        ({"ows_not_flushing": "fault"}, 'its "healthy" switch'),
        ({"nav.speed_kn": 2.9}, "not en route"),
        ({"logbook.full": True}, "logbook"),
    ],
)
def test_the_permit_goes_at_once_and_says_why(values, why):
    trip = discharging()
    trip.set(values)
    assert trip.history("ows_permit") == [(10, True), (10, False)]
    assert why in trip.engine.status().monitors["separators"]["ows"].permit_off_because[0]


def test_a_bad_flow_stops_nothing_but_makes_the_volume_an_estimate():
    trip = discharging()
    trip.hold(100, ows_flow="fault")
    trip.set(ows_overboard=False)
    assert (trip.state("ows_permit"), trip.state("ows.fault")) == ("on", "normal")
    assert (ending(trip)["volume_m3"], ending(trip)["estimated"]) == (0.1, True)


def test_a_meter_past_its_range_is_shown_and_recorded_as_its_top_or_more():
    trip = discharging()
    trip.hold(1, ows_oil=31.5)
    trip.set(ows_overboard=False)
    status, sample = trip.engine.status_of("ows"), trip.data("sample")[-1]
    assert (status.oil_ppm, status.oil_off_scale) == (sample["oil_ppm"], sample["off_scale"]) == (30, True)
    assert (ending(trip)["max_ppm"], ending(trip)["off_scale"]) == (30, True)


def test_a_meter_whose_scale_ends_below_the_limit_trips_at_its_top():
    trip = discharging(ows_oil={"range": (0, 10)})
    trip.set(ows_oil=10)
    assert trip.state("ows_permit") == "off"


@pytest.mark.parametrize(("oil_ppm", "exceedance"), [(15, False), (20, True)])
def test_the_record_of_a_discharge_that_tripped(oil_ppm, exceedance):
    trip = discharging()
    trip.run_for(200)
    trip.hold(4, ows_oil=oil_ppm)
    trip.set(ows_overboard=False)
    expected = {
        "volume_m3": 0.204,
        "oil_l": pytest.approx(0.001 + 0.004 * oil_ppm / 1000),
        "max_ppm": oil_ppm,
        "stop_s": 4,
        "unpermitted_s": 4,
        "exceedance": exceedance,
        "inferred": False,
        "start_position": {"lat": 45, "lon": -40},
    }
    assert {key: ending(trip)[key] for key in expected} == expected
    assert trip.times_s("sample", "ows") == [10, 70, 130, 190, 210, 214]


def test_with_no_valve_or_flow_signal_the_discharge_is_inferred_from_the_permit():
    trip = Trip(ows={"overboard": None, "flow": None})
    trip.hold(30, ows_running=True)
    trip.hold(30, ows_oil=18)
    assert trip.times_s("discharge") == [10, 30]
    assert [ending(trip)[key] for key in ("inferred", "volume_m3", "oil_l", "max_ppm")] == [
        True,
        None,
        None,
        18,
    ]
    assert trip.state("ows.stop_failed") == "normal"


def test_a_blind_valve_counts_as_open_if_the_permit_was_on():
    trip = Trip()
    trip.hold(20, ows_running=True)
    trip.hold(20, ows_overboard="fault")
    trip.set(ows_overboard=False)
    assert trip.times_s("discharge") == [20, 40]
    assert trip.history("ows.stop_failed") == [(30, "active"), (40, "rectified")]


def test_a_blind_valve_on_an_idle_separator_is_a_fault_but_no_discharge():
    trip = Trip()
    trip.hold(30, ows_overboard="fault")
    assert (trip.state("ows.fault"), trip.data("discharge")) == ("active", [])


def test_the_valve_gets_what_the_sample_lag_leaves_of_twenty_seconds():
    trip = discharging(ows={"lag_s": 16.0})
    trip.hold(10, ows_oil=16)
    assert trip.history("ows.stop_failed") == [(14, "active")]


def test_a_valve_that_jams_at_the_edge_of_its_switch_cannot_restart_the_stop_time_for_ever():
    trip = discharging()
    trip.set(ows_oil=16)
    for _ in range(8):
        trip.hold(4, ows_overboard=True)
        trip.hold(1, ows_overboard=False)
    assert trip.history("ows.stop_failed") == [(25, "active")]
    assert "a signal flickers" in trip.text("ows.stop_failed")
    trip.run_for(10)
    assert trip.state("ows.stop_failed") == "rectified"


def test_a_flickering_switch_does_not_chop_up_a_permitted_discharge():
    trip = discharging()
    for _ in range(40):
        trip.hold(2, ows_overboard=True)
        trip.hold(1, ows_overboard=False)
    trip.run_for(10)
    ends = [each for each in trip.data("discharge") if each["event"] == "end"]
    assert (len(ends), ends[-1]["duration_s"]) == (4, 37 * 3 - 1 + 10)


def test_high_oil_goes_at_once_when_the_separator_is_no_longer_in_use():
    trip = Trip()
    trip.hold(5, ows_oil=20)
    trip.hold(5, ows_running=True)
    trip.set(ows_running=False)
    assert trip.history("ows.high_oil") == [(5, "active"), (10, "rectified")]


@pytest.mark.parametrize(("own_stop", "state"), [(False, "active"), (True, "normal")])
def test_a_special_area_needs_some_automatic_stop(own_stop, state):
    trip = Trip(ows={"permit": None, "own_stop": own_stop})
    trip.hold(60, {"nav.position": "36 18"}, ows_running=True, ows_overboard=True)
    assert (trip.state("ows.not_permitted"), trip.state("ows.stop_failed")) == (state, "normal")


def test_the_ships_own_distance_from_land_is_kept():
    trip = Trip(ows={"min_land_nm": 12.0})
    trip.hold(30, {"nav.position": "42.88 -9.545"}, ows_running=True)
    assert "nm from land" in trip.text("ows.not_permitted")


def test_over_capacity_is_above_a_tenth_more_for_a_minute():
    trip = Trip(ows={"rated_m3_per_h": 3.0})
    trip.hold(100, ows_flow=3.3)
    trip.hold(100, ows_flow=3.31)
    assert trip.history("ows.over_capacity") == [(160, "active")]


def test_calibration_falls_due_on_the_last_day_of_a_shorter_month():
    keys = {"calibrated": date(2025, 8, 31), "calibration_months": 6}
    trip = Trip(start_utc_s=parse_time("2026-02-27T23:58:30Z"), ows=keys)
    trip.run_for(89.9)
    assert trip.state("ows.calibration_due") == "normal"
    trip.run_for(0.2)
    assert trip.state("ows.calibration_due") == "active"


def test_egr_bleed_off_stays_on_board_in_port_and_is_no_bilge_water():
    trip = Trip(ows={"kind": "egr"}, navigation={"en_route_kn": 1})
    trip.hold(15, {"nav.speed_kn": 1.5, "ows_running": True})
    trip.hold(5, ows_overboard=True)
    assert trip.vessel.coils["ows_permit"]
    assert trip.data("discharge")[0]["effluent"] == "egr"
    trip.do("voyage port")
    assert not trip.vessel.coils["ows_permit"]
    assert trip.text("ows.not_permitted").endswith("in port")
