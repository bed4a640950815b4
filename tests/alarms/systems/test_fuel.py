from math import log

import pytest

from keelwatch.alarms.position import Position
from keelwatch.tests.alarms.air import AEGEAN, ATLANTIC, BISCAY, JUMP_S, NORTH_SEA, OFF_NORWAY, trip_at
from keelwatch.tests.alarms.ships import Trip, usual_ship

FLUSH_S = 0.1 / 1.2 * log((0.5 - 0.08) / (0.105 - 0.08)) * 3600  # 846
ON_LOW = {"on_low_sulphur": True}


def west_of_the_channel(off_nm):
    return Position(49.3, -5 - off_nm / 39.15)


def test_the_changeover_is_complete_when_full_mixing_says_and_gives_each_tank():
    trip = trip_at(NORTH_SEA)
    trip.hold(10)
    assert "0.50 % sulphur at the engine; the limit is 0.10 % in the North Sea ECA" in trip.text(
        "fuel.sulphur"
    )
    trip.hold(FLUSH_S + 60, ON_LOW)
    assert trip.times_s("changeover") == [pytest.approx(10 + FLUSH_S, abs=1)]
    assert trip.history("fuel.sulphur")[-1] == (trip.times_s("changeover")[0], "rectified")
    trip.hold(60, on_low_sulphur=False)
    complete, begin = trip.data("changeover")
    assert (complete["event"], begin["event"], begin["tanks_m3"]) == ("complete", "begin", {"gas_oil": 50})
    assert trip.state("fuel.sulphur") == "active"


@pytest.mark.parametrize("kill", [False, True])
def test_a_restart_keeps_the_flush_and_gives_no_credit_for_the_time_down(kill):
    trip = trip_at(NORTH_SEA)
    trip.hold(10)
    trip.hold(400, ON_LOW)
    trip.restart(kill, down_s=100)
    trip.hold(FLUSH_S)
    assert trip.times_s("changeover") == [pytest.approx(110 + FLUSH_S, abs=12)]
    trip.restart(kill)
    trip.hold(30)
    assert len(trip.data("changeover")) == 1


def test_the_sulphur_goes_on_rising_while_keelwatch_is_down():
    trip = trip_at(ATLANTIC, values=ON_LOW)
    trip.hold(10)
    trip.hold(5, on_low_sulphur=False)
    trip.restart(kill=True, down_s=3000)
    trip.hold(2)
    assert trip.engine.status_of("fuel").sulphur_percent == 0.5


def test_a_fuel_of_exactly_the_limit_gets_there_and_a_worse_note_outlasts_a_restart():
    trip = trip_at(NORTH_SEA, fuel={"low_percent": 0.1})
    trip.hold(5)
    trip.hold(1400, ON_LOW)
    assert trip.state("fuel.sulphur") == "rectified"
    trip.do("bunker fuel low 0.14")
    trip.restart()
    trip.hold(300)
    assert trip.state("fuel.sulphur") == "active"
    assert "from 0 to 5" in trip.refusal("bunker fuel low 48") + trip.refusal("bunker fuel high -1")


@pytest.mark.parametrize(("percent", "state"), [(0.504, "normal"), (0.505, "active")])
def test_the_world_limit_is_compared_after_rounding(percent, state):
    trip = trip_at(ATLANTIC, fuel={"high_percent": percent})
    trip.hold(10)
    assert trip.state("fuel.sulphur") == state


def test_a_lost_meter_never_completes_a_changeover_and_a_lost_valve_soon_counts_as_high():
    trip = trip_at(NORTH_SEA)
    trip.hold(5)
    trip.hold(2 * FLUSH_S, ON_LOW, fuel_flow="fault")
    assert (trip.state("fuel.fault"), trip.data("changeover")) == ("active", [])
    trip = trip_at(NORTH_SEA, values=ON_LOW)
    trip.hold(5)
    trip.hold(55, on_low_sulphur="fault")
    assert trip.state("fuel.sulphur") == "normal"
    trip.hold(60)
    assert (trip.state("fuel.sulphur"), trip.data("changeover")) == ("active", [])


def test_the_warning_comes_a_changeover_and_a_margin_before_the_boundary():
    needed_nm = 12 * (FLUSH_S / 3600 + 1)
    trip = trip_at(west_of_the_channel(needed_nm + 1), values={"nav.course_deg": 90})
    trip.hold(340)
    assert trip.history("fuel.change_now") == [(pytest.approx(300, abs=20), "active")]
    assert "the North Sea ECA is 1.2 h ahead" in trip.text("fuel.change_now")
    trip.hold(1, ON_LOW)
    assert trip.state("fuel.change_now") == "rectified"


def test_the_warning_outlasts_a_yaw_and_a_lost_position_but_not_a_turn_away():
    trip = trip_at(west_of_the_channel(5), values={"nav.course_deg": 90})
    trip.hold(20)
    trip.do("ack fuel.change_now")
    trip.hold(30, {"nav.course_deg": 270})
    trip.hold(30, {"nav.course_deg": 90})
    trip.hold(200, {"nav.position": "fault"})
    assert trip.state("fuel.change_now") == "acknowledged"
    trip.hold(100, {"nav.position": "auto", "nav.course_deg": 270})
    assert [state for _, state in trip.history("fuel.change_now")] == ["active", "acknowledged", "normal"]


def test_an_area_that_comes_into_effect_at_midnight_is_warned_of_and_then_counts():
    trip = trip_at(OFF_NORWAY, "2027-02-28")
    trip.hold(30)
    assert trip.engine.alerts() == {}
    trip.restart(down_s=86400 - 300)
    trip.hold(60)
    assert (trip.state("fuel.change_now"), trip.state("fuel.sulphur")) == ("active", "normal")
    trip.hold(300)
    assert trip.state("fuel.sulphur") == "active"


@pytest.mark.parametrize(
    ("position", "day", "values", "state"),
    [
        (BISCAY, "2028-08-31", {}, "normal"),
        (BISCAY, "2028-09-01", {}, "active"),
        (AEGEAN, "2025-04-30", {}, "normal"),
        (AEGEAN, "2026-06-01", {"clock.step_s": -1e9}, "active"),
        (BISCAY, "2026-06-01", {"clock.step_s": 1e8}, "normal"),
        (AEGEAN, "2026-06-01", {"gps.time_error_s": -1024 * 7 * 86400}, "active"),
        (BISCAY, "2026-06-01", {"gps.time_error_s": -1024 * 7 * 86400}, "normal"),
        (BISCAY, "2026-06-01", {"gps.time_error_s": -1024 * 7 * 86400, "clock.step_s": -1e9}, "active"),
    ],
)
def test_an_area_counts_from_its_date_by_the_best_clock(position, day, values, state):
    trip = trip_at(position, day, values)
    trip.hold(70)
    assert trip.state("fuel.sulphur") == state


def test_with_no_position_she_stays_in_her_area_also_over_a_restart():
    trip = trip_at(NORTH_SEA, values=ON_LOW)
    trip.hold(10)
    trip.hold(10, {"nav.position": "fault"})
    trip.restart()
    trip.hold(10)
    trip.hold(60, on_low_sulphur=False)
    assert trip.state("fuel.sulphur") == "active"
    trip.hold(JUMP_S, {"nav.position": ATLANTIC})
    assert [data["event"] for data in trip.data("emission_area")] == ["entered", "left"]


@pytest.mark.parametrize("failure", [{"scrubber_running": False}, {"so2": 30}, {"co2": "fault"}])
def test_heavy_fuel_is_lawful_only_while_its_scrubber_works(failure):
    trip = trip_at(
        NORTH_SEA, values={"scrubber_running": True}, fuel={"high_percent": 3, "scrubber": "scrubber"}
    )
    trip.hold(70)
    assert trip.state("fuel.sulphur") == "normal"
    trip.hold(62, failure)
    assert "the scrubber is not working" in trip.text("fuel.sulphur")


def test_a_ship_with_none_of_these_systems_has_no_emission_areas_on_her_chart():
    trip = Trip(usual_ship())
    trip.hold(JUMP_S, {"nav.position": NORTH_SEA})
    assert (trip.data("emission_area"), trip.engine.status().areas) == ([], ["north-west-europe"])


def test_the_status_names_her_area_and_has_the_warnings_own_hours():
    trip = trip_at(NORTH_SEA)
    trip.hold(10)
    assert trip.engine.status_of("fuel").inside == ["the North Sea ECA"]
    trip = trip_at(west_of_the_channel(11), values={"nav.course_deg": 90})
    trip.hold(30)
    status = trip.engine.status_of("fuel")
    assert (status.inside, status.boundary_in_h) == ([], 0.9)
    assert "change over now: the North Sea ECA is 0.9 h ahead" in trip.text("fuel.change_now")
