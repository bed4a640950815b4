import pytest
from pytest import approx

from keelwatch.alarms.readings import Bad
from keelwatch.simulators.names import Names
from keelwatch.tests.simulators.aboard import change, shown_at, vessel_of


def test_a_stuck_sensor_hides_the_water_until_it_is_freed(trader):
    vessel = vessel_of(trader, {"hold1_level.stuck_at": 0.1, "hold1.inflow_m_per_min": 0.6})
    assert shown_at(vessel, "hold1_level", 100) == [0.1]
    change(vessel, {"hold1_level.stuck_at": "auto"})
    assert vessel.values["hold1_level"] == 1


def test_a_loop_drifts_below_its_zero_until_its_module_says_so(trader):
    vessel = vessel_of(trader, {"ows_oil.drift_per_h": -1.0})
    sinking, broken = shown_at(vessel, "ows_oil", 1800, 3600)
    assert sinking == approx(-0.5)
    assert isinstance(broken, Bad)


def test_an_unsigned_register_drifts_no_lower_than_zero(trader):
    assert shown_at(vessel_of(trader, {"hold1_level.drift_per_h": -1.0}), "hold1_level", 3600) == [0]


@pytest.mark.parametrize(("key", "changes"), [("noise", 4000), ("flicker", 200)])
def test_noise_is_about_the_truth_and_the_same_each_time(trader, key, changes):
    first, second = (
        shown_at(
            vessel_of(trader, {"hold1_level": 1.0, f"hold1_level.{key}": 0.2}), "hold1_level", *range(4000)
        )
        for _ in range(2)
    )
    assert first == second
    assert len(set(first)) == changes
    assert (min(first), sum(first) / 4000, max(first)) == approx((0.8, 1, 1.2), abs=0.03)


def test_a_noisy_switch_is_wrong_for_its_share_of_the_time(trader):
    shown = shown_at(vessel_of(trader, {"store_wet.noise": 0.3}), "store_wet", *range(1000))
    assert sum(shown) == approx(300, abs=50)


def test_a_crossed_wire_carries_the_current_and_not_the_figure(bulker):
    vessel = vessel_of(bulker, {"ows_flow": 5.0, "ows_oil.wired_to": "ows_flow"})
    assert vessel.values["ows_oil"] == approx(15)


def test_a_switch_cannot_be_wired_to_a_gauge(trader):
    with pytest.raises(ValueError, match="another signal of its kind"):
        Names(trader).read("store_wet.wired_to", "hold1_level")
