from pytest import approx

from keelwatch.tests.simulators.aboard import shown_at, vessel_of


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
