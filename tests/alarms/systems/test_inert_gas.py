import pytest

from keelwatch.alarms.wording import describe
from keelwatch.tests.alarms.ships import Trip
from keelwatch.tests.alarms.systems.test_incinerators import ship
from keelwatch.tests.simulators.voyages.scripts import sailed, stuck

VAPOUR = {"oxygen": None, "running": None, "washing": None, "permit": None}


def inerting(**keys):
    trip = Trip(ship(), deck_main=keys)
    trip.hold(20, gas_running=True)
    return trip


def raised(trip):
    return {alert.removeprefix("deck_main.") for alert in trip.engine.alerts()}


@pytest.mark.parametrize(
    ("values", "permit", "alerts"),
    [
        ({"gas_oxygen": 5}, True, set()),
        ({"gas_oxygen": 8}, True, {"oxygen"}),
        ({"gas_oxygen": 8.1}, False, {"oxygen"}),
        ({"gas_oxygen": 20, "gas_running": False}, False, set()),
        ({"gas_pressure": 0.98}, True, set()),
        ({"gas_pressure": 0.6}, True, {"low_pressure"}),
        ({"gas_pressure": 0.5, "gas_running": False}, False, {"low_pressure"}),
        ({"gas_pressure": 0.5}, False, {"low_pressure"}),
        ({"gas_pressure": 12.5}, True, set()),
        ({"gas_pressure": 12.6}, True, {"high_pressure"}),
        ({"gas_oxygen": "fault"}, False, {"fault"}),
        ({"gas_oxygen": -3}, False, {"fault"}),
        ({"gas_oxygen": "fault", "gas_running": False}, False, set()),
        ({"gas_pressure": "fault", "gas_running": False}, False, {"fault"}),
    ],
)
def test_the_permit_ends_at_once_and_the_alarms_come_after_5_s(values, permit, alerts):
    trip = inerting()
    trip.hold(0.1, values)
    assert trip.engine.outputs["cow_permit"] == permit
    trip.run_for(4.8)
    assert raised(trip) <= {"fault"}
    trip.run_for(0.2)
    assert raised(trip) == alerts


@pytest.mark.parametrize(("switch", "alert"), [("gas_running", "oxygen"), ("cow_washing", "stop_failed")])
def test_a_flickering_switch_hides_no_bad_gas(switch, alert):
    trip = inerting()
    for _ in range(30):
        trip.hold(2, {switch: True, "gas_oxygen": 9})
        trip.hold(1, {switch: False})
    assert [state for _, state in trip.history(f"deck_main.{alert}")] == ["active"]


def test_gas_free_stands_over_a_kill_until_it_is_ended():
    trip = inerting()
    trip.do("gas-free deck_main on")
    assert not trip.engine.outputs["cow_permit"]
    trip.hold(30, gas_oxygen=21, gas_pressure=0)
    trip.restart(kill=True)
    trip.run_for(30)
    assert raised(trip) == {"gas_free"}
    trip.do("gas-free deck_main off")
    trip.run_for(5)
    assert raised(trip) == {"oxygen", "low_pressure"}


@pytest.mark.parametrize(("valve", "exceedance"), [("free", False), ("open", True)])
def test_a_washing_is_on_record_with_its_worst_gas(valve, exceedance):
    trip = inerting()
    trip.hold(100, {"deck_main.plant": True, "deck_main.wash": True, "deck_main.wash_valve": valve})
    trip.hold(60, {"deck_main.supply_percent": 10})
    trip.hold(61, {"deck_main.wash": False})
    _, end = trip.data("washing")
    assert end["exceedance"] == exceedance == ("stop_failed" in raised(trip))
    assert end["max_oxygen_percent"] == pytest.approx(10 if exceedance else 8, abs=0.3)
    assert ("the oxygen is above 8 %" in describe("washing", end)) == exceedance
    assert trip.times_s("sample", "deck_main")[:3] == [0, 30, 60]


@pytest.mark.parametrize(
    ("vacuum_kpa", "kpa", "alerts"),
    [
        (None, 0, {"low_pressure"}),
        (3.5, -3, set()),
        (3.5, -3.2, {"low_pressure"}),
        (3.5, 13, {"high_pressure"}),
    ],
)
def test_a_vapour_main_has_only_its_pressures(vacuum_kpa, kpa, alerts):
    trip = inerting(**VAPOUR, vacuum_kpa=vacuum_kpa)
    trip.hold(6, gas_pressure=kpa)
    assert raised(trip) == alerts


def test_a_stuck_analyser_is_a_blind_spot():
    values = {"deck_main.plant": True, "deck_main.supply_percent": 12}
    outcome = sailed(ship(), stuck("gas_oxygen", 3.0), values, 90)
    assert (outcome.breach, outcome.excused) == (None, {"gas sensor": 1})


def test_falling_oxygen_is_told_with_its_peak():
    trip = inerting()
    for percent in (7, 9.9, 5.04, 3):
        trip.hold(10, gas_oxygen=percent)
    assert "5.0 % oxygen, down from 9.9" in trip.text("deck_main.oxygen")
    trip.hold(10, gas_oxygen=6)
    assert "6.0 % oxygen; it must" in trip.text("deck_main.oxygen")
