import pytest
from msgspec.structs import replace

from keelwatch.config.systems.tanks import Tank
from keelwatch.tests.alarms.ships import Trip, with_signal


def decanting(**keys):
    """The tank holds 100 m3 to the metre."""
    tank = Tank(name="tank", label="Tank", kind="slop", level="gauge", levels_m=(0, 9), volumes_m3=(0, 900))
    ship = with_signal("detector", "input_register", with_signal("gauge", "input_register"))
    trip = Trip(replace(ship, tables=ship.tables | {"tanks": {"tank": tank}}), slop={"tank": "tank", **keys})
    trip.do("cargo slop 90000", "mode slop dirty")
    trip.hold(15, detector=3)
    return trip


def permitted(trip):
    return trip.vessel.coils["odme_permit"]


@pytest.mark.parametrize(("reading", "alert"), [(0.79, "slop.interface"), ("fault", "slop.fault")])
def test_the_permit_ends_with_the_oil_near_or_the_detector_failed(reading, alert):
    trip = decanting(interface="detector", min_interface_m=0.8)
    trip.hold(1, detector=0.8)
    assert permitted(trip)
    trip.hold(1, detector=reading)
    assert (permitted(trip), trip.state(alert)) == (False, "active")
    trip.do("interface slop 2")
    trip.run_for(11)
    assert permitted(trip) == (reading == "fault")


def test_an_entered_interface_sinks_with_what_is_pumped_even_over_a_restart():
    trip = decanting(min_interface_m=0.5)
    assert not permitted(trip)
    trip.do("interface slop 0.7")
    trip.run_for(15)
    trip.hold(40, odme_overboard=True, odme_flow=900)
    trip.restart(kill=True)
    trip.do("mode slop dirty")
    trip.run_for(45)
    assert trip.history("slop.interface") == [(pytest.approx(30 + 80, abs=2), "active")]
    assert not permitted(trip)


def test_a_height_outside_the_tank_is_refused():
    trip = decanting()
    assert permitted(trip)
    assert all("outside the tank" in trip.refusal(f"interface slop {height}") for height in (-1, 9.1))
