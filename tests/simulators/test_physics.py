"""The models alone, with no engine."""

import pytest
from pytest import approx

from keelwatch.alarms.position import Position
from keelwatch.alarms.readings import Bad
from keelwatch.simulators.physics.vessel import Vessel
from keelwatch.simulators.quiet import quiet_values


def vessel_of(ship, values):
    vessel = Vessel(ship)
    change(vessel, {**quiet_values(ship), **values})
    return vessel


def change(vessel, values):
    for name, value in values.items():
        vessel.set(name, value)
    vessel.advance(vessel.time_s)


def shown_at(vessel, signal, *times_s):
    shown = []
    for time_s in times_s:
        vessel.advance(time_s)
        shown.append(vessel.values[signal])
    return shown


def test_plain_values_hold_exactly_whatever_the_coils_and_orders(trader):
    values = {"hold1_level": 0.123456789, "tunnel_closed": False, "close_all": True, "ows_running": True}
    vessel = vessel_of(trader, values)
    before = dict(vessel.values), vessel.track.position
    vessel.coils["ows_permit"] = True
    vessel.advance(1000)
    assert (vessel.values, vessel.track.position) == before
    assert values.items() <= vessel.values.items()


def test_a_hold_fills_from_its_plain_level_up_to_its_deck(trader):
    vessel = vessel_of(trader, {"hold3_level": 1.0, "hold3.inflow_m_per_min": 0.6})
    assert shown_at(vessel, "hold3_level", 50, 100, 5000) == [1.5, 2.0, 10.0]


def test_switches_get_wet_at_their_heights(trader):
    vessel = vessel_of(trader, {"hold2.inflow_m_per_min": 0.6})
    assert shown_at(vessel, "hold2_low", 49, 51) == [False, True]
    assert shown_at(vessel, "hold2_high", 199, 201) == [False, True]


def test_water_sloshes_about_its_level_and_a_dry_hold_does_not(trader):
    vessel = vessel_of(trader, {"hold1.water_m": 1.0, "hold1.slosh_m": 0.4, "hold3.slosh_m": 0.4})
    levels_m = shown_at(vessel, "hold1_level", *range(1, 1200))
    assert (min(levels_m), sum(levels_m) / len(levels_m), max(levels_m)) == approx((0.6, 1, 1.4), abs=0.02)
    assert set(shown_at(vessel, "hold3_level", *range(1200, 1230))) == {0}


def test_the_truth_goes_on_behind_a_failed_or_lying_sensor(trader):
    vessel = vessel_of(trader, {"hold1.inflow_m_per_min": 0.6})
    change(vessel, {"hold1_level": "fault", "hold1.slosh_m": 0.0})
    assert isinstance(*shown_at(vessel, "hold1_level", 50), Bad)
    change(vessel, {"hold1_level": 0.1})
    assert shown_at(vessel, "hold1_level", 100) == [0.1]
    change(vessel, {"hold1_level": "auto"})
    assert vessel.values["hold1_level"] == vessel.spaces["hold1"].water_m == 1


def test_the_meter_lags_and_stops_at_the_top_of_its_scale(trader):
    vessel = vessel_of(trader, {"ows_oil": 3.0, "ows.effluent_ppm": 80.0, "ows.meter_lag_s": 7.0})
    assert shown_at(vessel, "ows_oil", 6.99, 7) == [3, 30]


def test_the_valve_follows_the_coil_after_its_travel_and_the_oil_is_counted(trader):
    vessel = vessel_of(trader, {"ows.pump_m3_per_h": 3.6, "ows.effluent_ppm": 10, "ows.valve_travel_s": 4})
    vessel.coils["ows_permit"] = True
    assert shown_at(vessel, "ows_overboard", 0, 3.99, 4, 100) == [False, False, True, True]
    vessel.coils["ows_permit"] = False
    assert shown_at(vessel, "ows_overboard", 100, 103.99, 500) == [True, True, False]
    outlet = vessel.outlets["ows"]
    assert (outlet.overboard_m3, outlet.overboard_oil_l) == approx((0.1, 0.001))


def test_a_valve_that_is_held_open_ignores_the_coil(trader):
    vessel = vessel_of(trader, {"ows.valve": "open"})
    assert shown_at(vessel, "ows_overboard", 60) == [True]


def test_a_door_takes_its_time_to_close_on_an_order(trader):
    vessel = vessel_of(trader, {"tunnel.move": "open", "tunnel.travel_s": 30.0})
    assert shown_at(vessel, "tunnel_closed", 0.1) == [False]
    assert shown_at(vessel, "tunnel_open", 29.9, 30, 100) == [False, True, True]
    change(vessel, {"close_all": True})
    assert shown_at(vessel, "tunnel_open", 100.1) == [False]
    assert shown_at(vessel, "tunnel_closed", 129.9, 130) == [False, True]


def test_a_jammed_door_stays_between_in_spite_of_the_order(trader):
    vessel = vessel_of(trader, {"tunnel.move": "open"})
    vessel.advance(10)
    change(vessel, {"tunnel.move": "jam", "close_all": True})
    vessel.advance(500)
    assert (vessel.values["tunnel_closed"], vessel.values["tunnel_open"]) == (False, False)


@pytest.mark.parametrize(
    ("start", "course_deg", "end"), [((10, 20), 0, (11, 20)), ((0, 179.5), 90, (0, -179.5))]
)
def test_the_ship_keeps_her_course(trader, start, course_deg, end):
    vessel = vessel_of(trader, {"nav.position": Position(*start), "nav.course_deg": course_deg})
    vessel.advance(5 * 3600)
    assert vessel.track.position.distance_nm(Position(*end)) < 0.1


def test_the_ship_follows_her_track_and_stops_at_its_end(trader):
    corner, end = Position(45.2, -40.0), Position(45.2, -39.0)
    vessel = vessel_of(trader, {"nav.track": (corner, end)})
    vessel.advance(3600)
    assert vessel.track.position.distance_nm(corner) < 0.1
    vessel.advance(86400)
    assert (vessel.track.position, vessel.track.speed_kn) == (end, 0)


@pytest.mark.parametrize(
    "discharge", [{"ows.pump_m3_per_h": 2.0, "ows.valve": "open"}, {"ows_flow": 2.0, "ows_overboard": True}]
)
def test_a_tank_drains_with_a_discharge_and_a_bypass(bulker, discharge):
    vessel = vessel_of(bulker, {"bilge_tank.volume_m3": 10.0, "bilge_tank.bypass_m3_per_h": 1.0, **discharge})
    vessel.advance(3600)
    tank = vessel.tanks["bilge_tank"]
    assert (tank.volume_m3, tank.bypassed_m3) == approx((7, 1), abs=0.01)


def test_an_empty_tank_gives_no_flow(bulker):
    vessel = vessel_of(bulker, {"bilge_tank.volume_m3": 1.0, "ows.pump_m3_per_h": 2.0, "ows.valve": "open"})
    assert shown_at(vessel, "ows_flow", 1700, 1900) == [2, 0]
