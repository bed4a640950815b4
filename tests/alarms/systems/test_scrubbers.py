from itertools import pairwise

import pytest

from keelwatch.alarms.systems.scrubbers.window import Window
from keelwatch.alarms.wording import describe
from keelwatch.config.ship import Zone
from keelwatch.tests.alarms.air import ATLANTIC, NORTH_SEA, trip_at

WASHING = {"scrubber_running": True, "wash_overboard": True, "wash_flow": 450, "on_low_sulphur": True}
CLEAN_SEA = {"pah_inlet": 0, "turbidity_inlet": 0}


def washing(position=ATLANTIC, **changes):
    trip = trip_at(position, values=WASHING | CLEAN_SEA, **changes)
    trip.hold(20)
    assert trip.state("wash_permit") == "on"
    return trip


def raised_s(trip, suffix):
    return [time_s for time_s, state in trip.history(f"scrubber.{suffix}") if state == "active"]


@pytest.mark.parametrize(
    ("position", "so2_ppm", "times_s"),
    [(ATLANTIC, 108.5, []), (ATLANTIC, 109, [80]), (NORTH_SEA, 21.5, []), (NORTH_SEA, 22, [80])],
)
def test_the_ratio_has_the_limit_of_the_area_and_leaves_the_permit_alone(position, so2_ppm, times_s):
    trip = washing(position)
    trip.hold(70, so2=so2_ppm)
    assert (raised_s(trip, "ratio"), trip.state("wash_permit")) == (times_s, "on")
    assert raised_s(trip, "near_limit") == ([] if times_s else [80])


@pytest.mark.parametrize(
    ("ph", "speed_kn", "keys", "is_low"),
    [
        (6.1, 12, {}, False),
        (6.05, 12, {}, True),
        (6.4, 0, {}, True),
        (6.5, 0, {}, False),
        (6.4, 12, {"ph_inlet": None}, True),
        (6.4, 12, {"ph_limit": 6.5}, True),
        (3.2, 0, {"ph_limit": 3.0}, False),
    ],
)
def test_the_ph_goes_by_the_manual_or_else_by_the_inlet_while_under_way(ph, speed_kn, keys, is_low):
    trip = washing(scrubber=keys)
    trip.hold(70, {"nav.speed_kn": speed_kn}, ph=ph)
    assert (raised_s(trip, "ph"), trip.state("wash_permit")) == (([80], "off") if is_low else ([], "on"))


@pytest.mark.parametrize(("flow", "ceiling"), [(450, 100), (900, 50), (50, 900), (5, 4500)])
def test_pah_above_twice_its_limit_ends_the_permit_at_once_and_marks_the_discharge(flow, ceiling):
    trip = washing()
    trip.hold(10, wash_flow=flow, pah=ceiling + 7, pah_inlet=7)
    trip.hold(30, pah=ceiling + 8)
    trip.hold(75, pah=10)
    trip.hold(1, scrubber_running=False, wash_overboard=False)
    assert trip.history("wash_permit")[1:3] == [(30, False), (130, True)]
    assert trip.data("discharge")[-1]["exceeded"] == ["pah"]
    assert "scrubber.stop_failed" not in trip.engine.alert_ids


@pytest.mark.parametrize("kill", [False, True])
def test_the_fifteen_minutes_add_up_over_spells_and_restarts(kill):
    trip = washing()
    trip.hold(600, pah=80)
    trip.hold(100, pah=10)
    trip.restart(kill, down_s=50)
    trip.hold(30)
    trip.hold(320, pah=80)
    assert raised_s(trip, "pah") == [pytest.approx(800 + 300, abs=1)]
    trip.hold(100, pah=10)
    trip.hold(1, pah=51)
    assert len(raised_s(trip, "pah")) == 2


def test_an_allowance_comes_back_after_twelve_hours():
    window = Window(12 * 3600, 300)
    window.add(1.0, 200)
    window.add(None, 12 * 3600 - 1)
    assert window.total == 200
    window.add(None, 300)
    assert window == Window(12 * 3600, 300)


def test_turbidity_is_judged_by_its_mean_which_outlasts_a_restart():
    trip = washing()
    trip.hold(900, turbidity=10)
    trip.restart(kill=True)
    trip.hold(60, turbidity=100)
    trip.hold(920, turbidity=10)
    assert trip.engine.alerts() == {}
    start_s = trip.time_s
    trip.hold(500, turbidity=50)
    assert raised_s(trip, "turbidity") == [pytest.approx(start_s + 450, abs=15)]


def test_turbidity_under_its_ceiling_has_fifteen_minutes():
    trip = trip_at(ATLANTIC, values=WASHING | CLEAN_SEA | {"turbidity": 28})
    trip.hold(910)
    assert raised_s(trip, "turbidity") == [pytest.approx(900, abs=1)]


@pytest.mark.parametrize(("is_open", "times_s"), [(True, [3620]), (False, [])])
def test_an_hour_of_bad_water_overboard_asks_for_other_fuel_through_a_dip_and_a_restart(is_open, times_s):
    trip = washing()
    trip.hold(1000, ph=5, wash_overboard=is_open)
    trip.hold(30, ph=7)
    trip.hold(1000, ph=5)
    trip.restart(kill=True)
    trip.hold(1600)
    assert raised_s(trip, "change_fuel") == [pytest.approx(each, abs=1) for each in times_s]


@pytest.mark.parametrize("signal", ["so2", "ph", "ph_inlet", "pah", "turbidity_inlet", "wash_flow"])
def test_a_failed_sensor_grants_no_permit(signal):
    trip = washing()
    trip.hold(1, {signal: "fault"})
    assert (trip.state("scrubber.fault"), trip.state("wash_permit")) == ("active", "off")


def test_a_stopped_scrubber_and_one_that_breathes_air_sound_nothing():
    trip = trip_at(NORTH_SEA, values={"on_low_sulphur": True, "so2": 500, "ph": 3, "pah": 9000})
    trip.hold(100)
    trip.hold(100, WASHING, so2=1, co2=0.04, ph=8, pah=1)
    assert trip.engine.alerts() == {}


def test_the_recorder_runs_in_closed_loop_too():
    trip = trip_at(NORTH_SEA, values=WASHING | {"wash_overboard": False, "wash_flow": 0})
    trip.hold(400)
    assert max(later - earlier for earlier, later in pairwise([0, *trip.times_s("sample"), 400])) <= 90
    sample = trip.data("sample")[-1]
    assert (sample["ratio"], sample["ratio_limit"], sample["emission_areas"]) == (2, 4.3, ["north-sea"])


def test_a_spell_between_two_samples_is_recorded_from_end_to_end():
    trip = washing()
    trip.hold(20, pah=70)
    trip.hold(10, pah=10)
    assert trip.times_s("sample")[-2:] == [pytest.approx(25, abs=5), 40]
    assert [data["pah_ug_per_l"] for data in trip.data("sample")[-2:]] == [70, 10]


@pytest.mark.parametrize(("flow", "state"), [(-2, "normal"), (-3, "active")])
def test_a_large_flow_meters_zero_may_wander(flow, state):
    trip = washing()
    trip.hold(5, wash_flow=flow)
    assert trip.state("scrubber.fault") == state


def test_only_a_zone_that_bans_wash_water_makes_the_position_matter():
    ring = ((-41, 44), (-39, 44), (-39, 46), (-41, 46), (-41, 44))
    trip = washing(navigation={"zones": (Zone(name="bay", polygons=((ring,),)),)})
    trip.hold(30, {"nav.position": "fault"})
    assert trip.state("wash_permit") == "on"
    zone = Zone(name="bay", polygons=((ring,),), bans=("washwater",))
    trip = trip_at(ATLANTIC, values=WASHING, navigation={"zones": (zone,)})
    trip.hold(70)
    assert (trip.state("wash_permit"), trip.state("scrubber.banned")) == ("off", "active")


def test_an_alarm_that_waits_to_clear_gives_the_present_reading():
    trip = washing()
    trip.hold(10, pah=130)
    trip.hold(10, pah=12)
    assert trip.text("scrubber.pah").endswith("PAH 12 µg/L, after 130; it must keep to its limit for 60 s")
    trip.hold(60)
    assert trip.text("scrubber.pah").endswith("PAH 130 µg/L; the limit is 50")


def test_a_sample_is_worded_by_its_readings_also_when_they_are_whole():
    sample = washing().data("sample")[-1] | {"ratio": 2, "ph": 7, "pah_ug_per_l": 130, "turbidity_fnu": None}
    assert describe("sample", sample).startswith("SO2/CO2 2.0, pH 7.00, PAH 130 µg/L, turbidity not known")
    assert describe("sample", {"permit": True, "depth_m": 48}) == "depth m 48, permit on"
