import pytest
from pytest import approx

from keelwatch.tests.simulators.aboard import shown_at, vessel_of


@pytest.mark.parametrize(
    "discharge", [{"ows.pump_m3_per_h": 2.0, "ows.valve": "open"}, {"ows_flow": 2.0, "ows_overboard": True}]
)
def test_a_tank_drains_with_a_discharge_and_a_bypass(bulker, discharge):
    vessel = vessel_of(bulker, {"bilge_tank.volume_m3": 10.0, "bilge_tank.bypass_m3_per_h": 1.0, **discharge})
    vessel.advance(3600)
    tank = vessel.models["bilge_tank"]
    assert (tank.volume_m3, tank.bypassed_m3) == approx((7, 1), abs=0.01)


def test_an_empty_tank_gives_no_flow(bulker):
    vessel = vessel_of(bulker, {"bilge_tank.volume_m3": 1.0, "ows.pump_m3_per_h": 2.0, "ows.valve": "open"})
    assert shown_at(vessel, "ows_flow", 1700, 1900) == [2, 0]
