from pytest import approx

from keelwatch.tests.simulators.aboard import shown_at, vessel_of


def test_the_meter_lags_and_stops_at_the_top_of_its_scale(trader):
    vessel = vessel_of(trader, {"ows_oil": 3.0, "ows.effluent_ppm": 80.0, "ows.meter_lag_s": 7.0})
    assert shown_at(vessel, "ows_oil", 6.99, 7) == [3, 30]


def test_the_valve_follows_the_coil_after_its_travel_and_the_oil_is_counted(trader):
    vessel = vessel_of(trader, {"ows.pump_m3_per_h": 3.6, "ows.effluent_ppm": 10, "ows.valve_travel_s": 4})
    vessel.coils["ows_permit"] = True
    assert shown_at(vessel, "ows_overboard", 0, 3.99, 4, 100) == [False, False, True, True]
    vessel.coils["ows_permit"] = False
    assert shown_at(vessel, "ows_overboard", 100, 103.99, 500) == [True, True, False]
    outlet = vessel.models["ows"]
    assert (outlet.overboard_m3, outlet.overboard_oil_l) == approx((0.1, 0.001))


def test_a_valve_that_is_held_open_ignores_the_coil(trader):
    vessel = vessel_of(trader, {"ows.valve": "open"})
    assert shown_at(vessel, "ows_overboard", 60) == [True]
