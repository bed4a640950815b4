import pytest
from msgspec.structs import replace

from keelwatch.alarms.geo.chart import Area, Place
from keelwatch.alarms.systems.sewage.watch import sewage_bans
from keelwatch.tests.alarms.ships import refit
from keelwatch.tests.alarms.systems.chemical_tanker import aboard, chemical_tanker, is_on

ALLOWED_M3_PER_H = 0.00926 * 12 * 6 * 23
BALTIC, ARCTIC = Area("baltic", "the Baltic Sea"), Area("arctic", "Arctic waters", is_polar=True)
OIL_ZONE, SEWAGE_ZONE = (Area("z", "the zone z", is_zone=True, bans=(kind,)) for kind in ("oil", "sewage"))


@pytest.mark.parametrize(
    ("place", "passengers", "allowed"),
    [
        (Place((), 13.01), 0, 4),
        (Place((), 13.0), 0, 3),
        (Place((), 4.0), 0, 2),
        (Place((), 400, is_inland=True), 0, 2),
        (Place((ARCTIC,), 200), 0, 2),
        (Place((BALTIC,), 30), 12, 4),
        (Place((BALTIC,), 30), 13, 1),
        (Place((OIL_ZONE,), 30), 0, 4),
        (Place((SEWAGE_ZONE,), 30), 0, 0),
    ],
)
def test_the_better_the_treatment_the_more_places_allow_it(place, passengers, allowed):
    best_first = ["plant-nutrients", "plant", "disinfected", "none"]
    ship = replace(chemical_tanker(), passengers=passengers)
    ships = {treatment: refit(ship, sewage={"treatment": treatment}) for treatment in best_first}
    found = [each for each, ship in ships.items() if not sewage_bans(place, ship, ship.monitors["sewage"])]
    assert found == best_first[:allowed]


def pumping(share, **keys):
    """The valve opens at 20 s."""
    trip = aboard("sewage", "sewage", **keys)
    trip.hold(20, sewage_running=True)
    trip.set(sewage_overboard=True, sewage_flow=share * ALLOWED_M3_PER_H)
    return trip


def tripped_s(trip):
    return trip.history("sewage.rate")[0][0] - 20


@pytest.mark.parametrize("restarts", [False, True])
def test_a_discharge_counts_as_ten_minutes_at_least_even_over_a_restart(restarts):
    trip = pumping(3)
    trip.run_for(100)
    if restarts:
        trip.restart(kill=True)
    trip.run_for(110)
    assert tripped_s(trip) == pytest.approx(200, abs=3)
    assert not is_on(trip, "sewage_permit")
    trip.hold(20, sewage_overboard=False, sewage_flow=0)
    assert not is_on(trip, "sewage_permit")
    assert trip.data("discharge")[-1]["exceeded"] == ["rate"]
    trip.do("ack sewage.rate")
    trip.run_for(11)
    assert is_on(trip, "sewage_permit")


def test_it_goes_by_the_mean_speed():
    trip = pumping(0.9)
    trip.run_for(800)
    trip.hold(300, {"nav.speed_kn": 6})
    assert tripped_s(trip) == pytest.approx(1000, abs=3)


def test_stopping_and_starting_gains_no_more_than_a_fifth_in_an_hour():
    trip = pumping(3)
    for _ in range(8):
        trip.hold(190, sewage_overboard=True, sewage_flow=3 * ALLOWED_M3_PER_H)
        trip.hold(10, sewage_overboard=False, sewage_flow=0)
    assert tripped_s(trip) == pytest.approx(1.2 * 3600 / 3 + 7 * 10, abs=3)


@pytest.mark.parametrize(
    ("treatment", "failure", "keeps_it"),
    [
        ("none", {"sewage_flow": "fault"}, False),
        ("disinfected", {"sewage_flow": "fault"}, True),
        ("disinfected", {"main_supply": False}, False),
        ("disinfected", {"nav.speed_kn": 3.9}, False),
        ("disinfected", {"nav.position": "fault"}, False),
        ("plant", {"main_supply": False, "sewage_running": "fault", "nav.position": "fault"}, True),
        ("plant", {"nav.speed_kn": 0}, True),
        ("plant", {"sewage_running": False}, False),
        ("plant", {"logbook.full": True}, False),
    ],
)
def test_what_takes_the_permit_away(treatment, failure, keeps_it):
    trip = pumping(0.5, treatment=treatment, healthy=("main_supply",))
    assert is_on(trip, "sewage_permit")
    trip.hold(7, failure)
    assert is_on(trip, "sewage_permit") == keeps_it


def test_a_plants_fault_alarms_and_is_on_record():
    trip = pumping(0, treatment="plant", healthy=("main_supply",))
    trip.hold(200, main_supply=False)
    assert list(trip.engine.alerts()) == ["sewage.fault"]
    trip.hold(1, sewage_overboard=False)
    assert trip.data("discharge")[-1]["unhealthy"]


def test_a_passenger_ships_plant_needs_to_know_that_she_is_not_in_the_baltic():
    trip = pumping(0.5, treatment="plant", particulars={"passengers": 200})
    trip.hold(7, {"nav.position": "fault"})
    assert not is_on(trip, "sewage_permit")
