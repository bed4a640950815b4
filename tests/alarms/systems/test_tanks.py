from math import cos, pi, sin

import pytest
from msgspec.structs import replace

from keelwatch.config.systems.tanks import Tank
from keelwatch.tests.alarms.ships import Trip, refit, with_signal

HOUR_S = 3600


def with_tank(settle_s=300, ows=None, kind="bilge", **keys):
    """10 m3 to the metre, and 20 m3 at the start."""
    tank = Tank(
        name="bilge",
        label="Bilge tank",
        kind=kind,
        level="bilge_level",
        levels_m=(0, 4),
        volumes_m3=(0, 40),
        **keys,
    )
    ship = with_signal("bilge_level", "input_register")
    ship = replace(ship, tables=ship.tables | {"tanks": {"bilge": tank}})
    trip = Trip(refit(ship, ows={"tank": "bilge", **(ows or {})}))
    trip.run_for(settle_s)
    return trip


def raised(trip):
    return trip.state("bilge.unaccounted") == "active"


@pytest.mark.parametrize(("level_m", "is_raised"), [(1.9, False), (1.89, True), (3.5, False)])
def test_a_fall_beyond_the_tolerance_is_unaccounted(level_m, is_raised):
    trip = with_tank()
    trip.hold(300, bilge_level=level_m)
    assert raised(trip) == is_raised


def test_it_stays_through_a_refill_and_a_restart_until_transfers_account_for_it():
    trip = with_tank()
    trip.hold(300, bilge_level=1.5)
    trip.hold(300, bilge_level=2.5)
    trip.restart(kill=True)
    trip.do("transfer bilge 2 to the barge")
    trip.run_for(300)
    assert raised(trip)
    trip.do("transfer bilge 3 to the barge, second load")
    assert not raised(trip)
    trip.run_for(HOUR_S)
    assert len(trip.history("bilge.unaccounted")) == 2


@pytest.mark.parametrize("entered_after_s", [None, 0, 30])
def test_a_transfer_may_be_entered_before_its_fall_or_just_after(entered_after_s):
    trip = with_tank()
    if entered_after_s is None:
        trip.do("transfer bilge 8 landed")
        trip.run_for(HOUR_S)
    trip.set(bilge_level=1.2)
    if entered_after_s is not None:
        trip.run_for(entered_after_s)
        trip.do("transfer bilge 8 landed")
    trip.run_for(600)
    assert not raised(trip)
    trip.hold(300, bilge_level=1.0)
    assert raised(trip)


@pytest.mark.parametrize(("level_m", "is_raised"), [(1.5, False), (1.3, True)])
def test_a_metered_discharge_explains_its_own_volume_though_the_gauge_lags(level_m, is_raised):
    trip = with_tank()
    trip.hold(10, ows_running=True)
    trip.hold(HOUR_S, ows_overboard=True, ows_flow=5)
    trip.hold(300, ows_overboard=False, ows_flow=0, bilge_level=level_m)
    assert raised(trip) == is_raised
    assert trip.state("ows_permit") == "on"


@pytest.mark.parametrize(("fall_m", "is_raised"), [(0.1, False), (0.4, True)])
def test_what_was_metered_and_never_left_covers_only_for_the_gauges_lag(fall_m, is_raised):
    """The valve's switch is stuck open for an hour, while 6 m3/h goes back to the tank."""
    trip = with_tank()
    trip.set(ows_running=True, ows_overboard=True, ows_flow=6)
    for minute in range(60):
        trip.hold(60, bilge_level=2 + minute % 2 / 1000)
        if minute % 8 == 0:
            trip.restart()
    trip.hold(180, bilge_level=2 - fall_m)
    assert raised(trip) == is_raised


def test_a_gauge_that_follows_a_long_discharge_nine_minutes_late_raises_nothing():
    trip = with_tank()
    for step in range(300):
        is_on, gone_m3 = step < 180, min(max(step - 54, 0), 180) / 10
        trip.hold(
            10, ows_running=True, ows_overboard=is_on, ows_flow=36 * is_on, bilge_level=2 - gone_m3 / 10
        )
    assert not raised(trip)


def test_the_volume_is_recorded_hourly_and_around_a_discharge_with_no_lag():
    trip = with_tank()
    trip.hold(10, ows_running=True)
    for second in range(600):
        trip.hold(1, ows_overboard=True, ows_flow=36, bilge_level=2 - second / 1000)
    trip.hold(HOUR_S, ows_overboard=False, ows_flow=0)
    volumes = [(each["reason"], round(each["volume_m3"], 1)) for each in trip.data("tank")]
    assert volumes == [("hourly", 20), ("discharge start", 20), ("discharge end", 14), ("hourly", 14)]


def test_a_fall_while_keelwatch_was_stopped_is_seen():
    trip = with_tank()
    trip.set(bilge_level=1.0)
    trip.restart(down_s=HOUR_S)
    trip.run_for(300)
    assert raised(trip)


def test_a_fall_that_takes_longer_than_a_day_is_let_be():
    trip = with_tank()
    trip.hold(25 * HOUR_S, bilge_level=1.92)
    trip.hold(600, bilge_level=1.84)
    assert not raised(trip)


@pytest.mark.parametrize("period_s", [7, 12, 20, 30])
def test_rolling_raises_nothing_even_across_a_restart_on_a_crest(period_s):
    trip = with_tank()
    for second in range(900):
        trip.hold(1, bilge_level=2 + min(second / 60, 1) * sin(2 * pi * second / period_s))
        if second == 10 * period_s + period_s // 4:
            trip.restart()
    assert not raised(trip)
    assert trip.engine.status().monitors["tanks"]["bilge"].volume_m3 == pytest.approx(20, abs=0.1)


@pytest.mark.parametrize("level_m", ["fault", 4.1, -0.1])
def test_a_bad_level_or_one_outside_the_table_is_a_fault_and_no_volume(level_m):
    trip = with_tank()
    trip.hold(300, bilge_level=level_m)
    assert (trip.state("bilge.fault"), trip.engine.status().monitors["tanks"]["bilge"].volume_m3) == (
        "active",
        None,
    )
    assert not raised(trip)


def test_a_trickle_through_the_meter_does_not_hide_a_filling_and_a_bypass():
    trip = with_tank()
    trip.hold(60, ows_running=True, ows_overboard=True, ows_flow=0.1)
    trip.hold(300, bilge_level=3.0)
    assert not raised(trip)
    trip.hold(300, bilge_level=2.5)
    assert raised(trip)


@pytest.mark.parametrize("is_over", [False, True])
def test_a_restart_does_not_make_a_lagging_gauge_into_a_loss(is_over):
    trip = with_tank()
    trip.hold(500, ows_running=True, ows_overboard=True, ows_flow=36)
    trip.hold(10, ows_overboard=not is_over, ows_flow=0 if is_over else 36)
    trip.restart()
    trip.run_for(200)
    trip.hold(1200, ows_overboard=False, ows_flow=0, bilge_level=1.5)
    assert not raised(trip)


def test_a_fall_just_after_the_very_first_start_is_seen():
    trip = with_tank(settle_s=10)
    trip.hold(300, bilge_level=1.5)
    assert raised(trip)


@pytest.mark.parametrize("period_s", [7, 12, 20, 30])
def test_a_very_first_start_on_a_crest_raises_nothing(period_s):
    trip = with_tank(settle_s=0)
    for second in range(300):
        trip.hold(1, bilge_level=2 + cos(2 * pi * second / period_s))
    assert not raised(trip)


def test_a_tank_whose_table_is_unread_is_in_fault_and_gives_no_volume():
    trip = with_tank(unread="line 3 is ambiguous")
    trip.hold(300, bilge_level=0.5)
    assert (trip.state("bilge.fault"), raised(trip)) == ("active", False)
    assert {record["volume_m3"] for record in trip.data("tank")} == {None}


@pytest.mark.parametrize(("level_m", "volume_m3"), [(-0.002, 0), (4.07, 40), (-0.09, None), (4.09, None)])
def test_the_table_has_a_margin_at_both_ends(level_m, volume_m3):
    trip = with_tank(settle_s=0)
    trip.hold(130, bilge_level=level_m)
    assert trip.engine.status_of("bilge").volume_m3 == volume_m3
    assert trip.state("bilge.fault") == ("active" if volume_m3 is None else "normal")


def test_a_gauge_that_a_discharge_does_not_move_is_frozen():
    trip = with_tank(settle_s=0)
    trip.hold(750, ows_running=True, ows_overboard=True, ows_flow=36)
    assert trip.state("bilge.frozen") == "active"
    trip.set(bilge_level=1.99)
    assert trip.state("bilge.frozen") == "normal"


@pytest.mark.parametrize(("bypass_m3_per_h", "state"), [(0, "normal"), (36, "active")])
def test_a_meter_that_sees_recirculation_needs_the_tank_to_fall(bypass_m3_per_h, state):
    trip = with_tank(ows={"recirculates": True})
    trip.hold(300, {"bilge.slosh_m": 0.3}, ows_running=True, ows_flow=36)
    trip.hold(240, {"bilge.bypass_m3_per_h": bypass_m3_per_h})
    assert (trip.state("ows.valve"), raised(trip)) == (state, False)
    assert [each["unseen"] for each in trip.data("discharge")] == [True] * (state == "active")
