from math import inf, nan

import pytest

from keelwatch.alarms.fitting import engine_for
from keelwatch.alarms.records import Now
from keelwatch.tests.alarms.ships import Trip, refit


def test_both_limits_are_exclusive_and_the_hysteresis_is_inclusive():
    trip = Trip(hydraulics={"above": 160.1, "hysteresis": 0.3, "delay_s": 0.0})
    for pressure in (90, 89.9, 90.29, 90.3, 160.1, 160.2, 159.81, 159.8):
        trip.hold(1, door_pressure=pressure)
    assert trip.history("hydraulics.limit") == [
        (1, "active"),
        (3, "rectified"),
        (5, "active"),
        (7, "rectified"),
    ]
    assert trip.data("alert", "hydraulics.limit")[2]["text"].endswith("160.2 is above the limit of 160.1")
    assert trip.text("hydraulics.limit").endswith("159.8, not yet clear of its limit")


def test_a_good_value_breaks_the_delay():
    trip = Trip()
    for pressure in (80, 92, 80, 80):
        trip.hold(2, door_pressure=pressure)
    assert trip.history("hydraulics.limit") == [(7, "active")]


def test_a_bad_reading_raises_its_own_warning_and_clears_nothing():
    trip = Trip()
    trip.hold(1, main_supply=False)
    trip.hold(1, main_supply="fault")
    assert trip.state("supply.limit") == trip.state("supply.fault") == "active"
    trip.set(main_supply=True)
    assert trip.state("supply.limit") == trip.state("supply.fault") == "rectified"


@pytest.mark.parametrize(
    ("value", "alert"), [(2e-41, "fault"), (inf, "fault"), (nan, "fault"), (-11.0, "limit")]
)
def test_a_reading_that_has_been_moving_calmly_is_still_checked(value, alert):
    engine = engine_for(refit(hydraulics={"below": -10.0, "delay_s": 0.0}), {})
    engine.start(Now(0, 0))
    for pressure in (100.0, 101.0, value):
        engine.step(Now(0, 0), {"door_pressure": pressure})
    assert list(engine.alerts()) == [f"hydraulics.{alert}"]


def test_a_limit_on_a_holds_level_hides_nothing_from_the_hold():
    trip = Trip(hydraulics={"signal": "hold1_level", "below": None, "above": 9.0})
    trip.hold(1, hold1_level=0.1)
    trip.hold(10, hold1_level=0.6)
    assert trip.history("hold1.pre_alarm") == [(11, "active")]
