"""A space on a ship that rolls: its alarms, its mean level and its record."""

from math import pi, sin

import pytest

from keelwatch.tests.alarms.ships import Trip, refit, with_signal

PERIODS_S = [6, 9, 12, 17, 20, 25, 30]


def roll(trip, for_s, mean_m, swing_m=1.0, period_s=12, rise_m_per_min=0.0, floats=False):
    began_s = trip.time_s
    while trip.time_s < began_s + for_s:
        level_m = mean_m + rise_m_per_min * (trip.time_s - began_s) / 60
        level_m = max(level_m + swing_m * sin(2 * pi * (trip.time_s + 0.25) / period_s), 0)
        trip.hold(
            0.5,
            {"hold2_low": level_m >= 0.5, "hold2_high": level_m >= 2} if floats else {"hold1_level": level_m},
        )


def space(trip, name="hold1"):
    return trip.engine.status_of(name)


def with_float():
    return Trip(refit(with_signal("float"), hold1={"main_switch": "float"}))


@pytest.mark.parametrize("period_s", PERIODS_S)
@pytest.mark.parametrize(("name", "floats"), [("hold1", False), ("hold2", True)])
def test_a_steady_roll_neither_hides_a_level_nor_makes_it_chatter(name, floats, period_s):
    trip = Trip()
    roll(trip, 60, 1.1, period_s=period_s, floats=floats)
    assert trip.history(f"{name}.main_alarm") == []
    roll(trip, 150, 2.02, period_s=period_s, floats=floats)
    [(raised_s, state)] = trip.history(f"{name}.main_alarm")
    assert (state, trip.state(f"{name}.fault")) == ("active", "normal")
    assert raised_s <= 60 + 45


@pytest.mark.parametrize("delay_s", [0.0, 3.0])
def test_a_short_delay_does_not_chatter_in_a_slow_roll(delay_s):
    trip = Trip(hold1={"delay_s": delay_s})
    roll(trip, 60, 1.6, period_s=30)
    changes = len(trip.history("hold1.main_alarm"))
    roll(trip, 120, 1.6, period_s=30)
    assert (len(trip.history("hold1.main_alarm")), trip.state("hold1.main_alarm")) == (changes, "active")


@pytest.mark.parametrize("restart", [False, True])
def test_the_alert_comes_when_the_wet_spells_add_up_to_half_of_three_delays(restart):
    trip = Trip()
    for _ in range(2):
        trip.hold(6, store_wet=True)
        trip.hold(4, store_wet=False)
    if restart:
        trip.restart(kill=True)
    trip.hold(9, store_wet=True)
    assert trip.history("store.main_alarm") == [(23, "active")]


def test_after_a_plain_fall_the_cause_goes_in_one_delay_and_the_count_starts_afresh():
    trip = Trip()
    trip.hold(100, store_wet=True)
    trip.hold(11, store_wet=False)
    trip.hold(12, store_wet=True)
    assert trip.history("store.main_alarm") == [(10, "active"), (110, "rectified"), (121, "active")]


@pytest.mark.parametrize("restart", [False, True])
def test_after_a_swing_the_cause_goes_in_three_delays(restart):
    trip = Trip()
    trip.hold(20, store_wet=True)
    trip.hold(5, store_wet=False)
    trip.hold(5, store_wet=True)
    if restart:
        trip.restart()
    trip.hold(40, store_wet=False)
    assert trip.history("store.main_alarm") == [(10, "active"), (60, "rectified")]


def test_a_lower_switch_stuck_at_dry_shows_though_the_upper_one_swings():
    trip = Trip()
    for _ in range(4):
        trip.hold(7, hold2_high=True)
        trip.hold(5, hold2_high=False)
    assert [state for _, state in trip.history("hold2.fault")] == ["active"]


@pytest.mark.parametrize("period_s", PERIODS_S)
@pytest.mark.parametrize("rise_m_per_min", [0.0, 0.3])
def test_the_mean_and_its_rise_are_free_of_the_roll_and_of_lag(period_s, rise_m_per_min):
    trip = Trip()
    roll(trip, 140, 3.0, period_s=period_s, rise_m_per_min=rise_m_per_min)
    assert space(trip).mean_level_m == pytest.approx(3 + rise_m_per_min * 140 / 60, abs=0.08)
    assert space(trip).rise_m_per_min == pytest.approx(rise_m_per_min, abs=0.05 if rise_m_per_min else 0)


def test_the_time_to_the_next_alarm_is_the_time_that_it_takes():
    trip = Trip()
    trip.hold(90, {"hold1.inflow_m_per_min": 0.6})
    status = space(trip)
    trip.run_for(200)
    assert (status.rise_m_per_min, status.depth_m) == (pytest.approx(0.6, abs=0.02), 18)
    assert 90 + status.next_alarm_in_s == pytest.approx(trip.history("hold1.main_alarm")[0][0], abs=3)
    assert space(trip).next_alarm_in_s is None


def test_a_flood_is_sampled_often_then_seldom_and_ends_with_its_peak():
    trip = Trip()
    trip.hold(40, hold1_level=5.04)
    trip.hold(1000, hold1_level=5.02)
    trip.restart()
    trip.hold(100, hold1_level=0)
    times_s, samples = trip.times_s("sample", "hold1"), trip.data("sample", "hold1")
    assert times_s[:12] == [*range(10, 311, 30), 910]
    assert (samples[0]["level_m"], times_s[-1]) == (5.04, 1050)
    assert (samples[-1]["level_m"], samples[-1]["peak_m"], samples[-1]["ended"]) == (0, 5.04, True)


def test_a_lost_gauge_leaves_its_last_level_and_its_age_even_across_a_restart():
    trip = Trip()
    trip.hold(20, hold1_level=1.2)
    assert space(trip).last_level_m is None
    trip.hold(50, hold1_level="fault")
    trip.restart(down_s=30)
    status = space(trip)
    assert (status.mean_level_m, status.last_level_m, status.last_level_age_s) == (None, 1.2, 80)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"float": True}, "is wet, but the gauge shows 0.00 m"),
        ({"hold1_level": 2.4}, "is dry, but the gauge"),
    ],
)
def test_a_gauge_and_a_float_each_raise_the_alarm_and_show_that_the_other_has_failed(values, words):
    trip = with_float()
    trip.hold(70, values)
    assert (trip.history("hold1.main_alarm"), trip.history("hold1.fault")) == (
        [(10, "active")],
        [(60, "active")],
    )
    assert words in trip.text("hold1.fault")


@pytest.mark.parametrize("water_m", [1.0, 1.9, 2.4, 3.5])
def test_a_sound_gauge_and_float_agree_in_heavy_weather(water_m):
    trip = with_float()
    trip.hold(200, {"nav.roll_period_s": 30, "hold1.water_m": water_m, "hold1.slosh_m": 1.0})
    assert trip.history("hold1.fault") == trip.history("hold1.frozen") == []


def test_a_gauge_that_stops_dead_in_swinging_water_is_frozen_until_it_moves():
    trip = Trip()
    roll(trip, 200, 1.2, swing_m=0.3)
    trip.run_for(60)
    trip.restart()
    trip.run_for(100)
    trip.set(hold1_level=1.3)
    assert trip.history("hold1.frozen") == [(319.5, "active"), (360, "normal")]


def test_still_water_and_a_space_pumped_dry_are_not_frozen():
    trip = Trip()
    trip.hold(300, hold1_level=1.2)
    roll(trip, 200, 1.2, swing_m=0.3)
    trip.hold(300, hold1_level=0)
    assert trip.history("hold1.frozen") == []


@pytest.mark.parametrize(("wet_s", "state"), [(2.9, "active"), (2.4, "normal")])
def test_a_float_that_a_quick_roll_wets_for_nearly_half_the_time_sounds_within_a_minute(wet_s, state):
    trip = Trip()
    for _ in range(10):
        trip.hold(wet_s, store_wet=True)
        trip.hold(6 - wet_s, store_wet=False)
    assert trip.state("store.main_alarm") == state
