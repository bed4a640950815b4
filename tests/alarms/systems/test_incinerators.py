from functools import cache
from pathlib import Path

import pytest

from keelwatch.alarms.wording import describe
from keelwatch.config.errors import BadInput
from keelwatch.config.load import load_ship
from keelwatch.config.ship import Zone
from keelwatch.simulators.local import write_local_copy
from keelwatch.simulators.survey.runner import run_survey
from keelwatch.simulators.survey.stand import VirtualStand
from keelwatch.tests.alarms.ships import Trip, refit
from keelwatch.tests.simulators.voyages.scripts import sailed, stuck

FILE = Path(__file__).with_name("interlocked.toml")
BATCH = {"feed": "batch", "permit": None, "feeding": None}
HOT = {"burner_running": True, "fire_outlet": 950, "fire_chamber": 950, "flue_oxygen": 9}


@cache
def ship():
    return load_ship(FILE)


def hot(values=None, /, **changes):
    trip = Trip(ship(), **changes)
    trip.hold(45, HOT | (values or {}))
    return trip


def permits(trip):
    return trip.engine.outputs["feed_permit"], trip.engine.outputs["sludge_permit"]


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"fire_outlet": 850}, (True, True)),
        ({"fire_outlet": 849}, (False, True)),
        ({"fire_chamber": 651}, (True, True)),
        ({"fire_chamber": 650}, (True, False)),
        ({"fire_outlet": 1200, "fire_chamber": 1200}, (True, True)),
        ({"fire_outlet": 1201}, (False, False)),
        ({"fire_chamber": 1201}, (False, False)),
        ({"burner_running": False}, (False, False)),
        ({"logbook.full": True}, (False, False)),
        *(({signal: "fault"}, (False, False)) for signal in (*HOT, "waste_feeding")),
        ({"sludge_flow": "fault"}, (True, True)),
    ],
)
def test_each_permit_has_its_own_temperature_and_ends_at_once(values, expected):
    trip = hot()
    trip.hold(0.1, values)
    assert permits(trip) == expected


@pytest.mark.parametrize("in_port", [False, True])
def test_it_burns_in_port_only_if_the_file_says_so(in_port):
    trip = hot({"nav.speed_kn": 0}, incinerator={"in_port": in_port})
    trip.do("voyage port")
    assert permits(trip) == (in_port, in_port)
    assert trip.state("incinerator.not_permitted") == ("normal" if in_port else "active")


@pytest.mark.parametrize(
    ("position", "allowed", "allowed_once_lost"),
    [("54.25 12.0", False, False), ("56.5 19.5", True, False), ("51.05 1.5", True, True)],
)
def test_only_the_baltic_has_a_distance_from_land(position, allowed, allowed_once_lost):
    trip = hot({"nav.position": position})
    assert permits(trip) == (allowed, allowed)
    trip.set({"nav.position": "fault"})
    trip.restart(kill=True)
    trip.run_for(60)
    assert permits(trip) == (allowed_once_lost, allowed_once_lost)


@pytest.mark.parametrize(("bans", "allowed"), [("oil", True), ("incineration", False)])
def test_a_zone_bans_it_only_by_name(bans, allowed):
    ring = ((-41, 44), (-39, 44), (-39, 46), (-41, 46), (-41, 44))
    trip = hot(navigation={"zones": (Zone(name="park", polygons=((ring,),), bans=(bans,)),)})
    assert permits(trip) == (allowed, allowed)


def test_cold_waste_sounds_after_20_s_and_outlasts_a_restart():
    trip = hot({"waste_feeding": False})
    trip.hold(30, waste_feeding=True, fire_outlet=840)
    trip.restart(kill=True)
    trip.run_for(30)
    assert trip.history("incinerator.too_cold") == trip.history("incinerator.stop_failed") == [(65, "active")]


@pytest.mark.parametrize(("chamber_c", "history"), [(599, [(300, "active")]), (600, [])])
def test_a_batch_has_five_minutes_whatever_restarts(chamber_c, history):
    trip = hot({"fire_chamber": chamber_c}, incinerator=BATCH)
    trip.restart()
    trip.run_for(300)
    assert trip.history("incinerator.slow_start") == history


@pytest.mark.parametrize(
    ("percent", "feeding", "sounds"),
    [(5.9, True, True), (6, True, False), (12.1, True, True), (20, False, False)],
)
def test_oxygen_counts_while_it_is_fed(percent, feeding, sounds):
    trip = hot()
    trip.hold(70, flue_oxygen=percent, waste_feeding=feeding)
    assert trip.history("incinerator.oxygen") == [(105, "active")] * sounds


def test_one_burning_outlasts_a_pause_and_a_kill_and_explains_its_tank():
    trip = Trip(ship())
    trip.hold(300, {"incinerator.burner": True, "sludge_tank.volume_m3": 8})
    for _ in range(2):
        trip.hold(900, {"incinerator.pump_m3_per_h": 1})
        trip.restart(kill=True)
        trip.hold(200, {"incinerator.pump_m3_per_h": 0})
    trip.hold(1, {"incinerator.burner": False})
    start, end = trip.data("incineration")
    assert (start["tank"], start["tank_volume_m3"]) == ("sludge_tank", pytest.approx(8, abs=0.01))
    assert (end["duration_s"], end["volume_m3"]) == (
        pytest.approx(1800, abs=20),
        pytest.approx(0.5, abs=0.01),
    )
    assert end["tank_volume_m3"] == pytest.approx(7.5, abs=0.02)
    assert (end["interrupted"], end["exceedance"], trip.data("alert")) == (True, False, [])
    assert describe("incineration", end).startswith("burning of sludge ended after ")


def test_sludge_pumped_with_no_fire_sounds_and_explains_nothing():
    trip = Trip(ship())
    trip.hold(200, {"sludge_tank.volume_m3": 8, "incinerator.feeder": "on"})
    trip.hold(900, {"incinerator.pump_m3_per_h": 2})
    assert trip.state("incinerator.stop_failed") == trip.state("sludge_tank.unaccounted") == "active"
    assert trip.data("incineration") == []


def test_sludge_fed_to_a_cold_fire_is_an_exceedance_and_a_proper_stop_is_none():
    trip = hot()
    for lasting_s in (5, 25):
        trip.hold(20, sludge_flow=0.05)
        trip.hold(lasting_s, fire_chamber=600)
        trip.hold(301, sludge_flow=0, fire_chamber=950)
    assert [data["exceedance"] for data in trip.data("incineration")[1::2]] == [False, True]


def test_a_thermocouple_that_never_moves_is_doubted():
    trip = hot()
    for step in range(6):
        trip.hold(600, fire_chamber=900 + step, flue_oxygen=8 + step / 10)
    assert trip.text("incinerator.frozen").endswith(
        "its outlet temperature reading has not changed for an hour"
    )


def test_a_stuck_thermocouple_is_a_blind_spot():
    values = {"incinerator.burner": True, "incinerator.waste": True, "incinerator.fire_c": 700}
    outcome = sailed(ship(), stuck("fire_outlet", 900.0), values, 120)
    assert (outcome.breach, outcome.excused) == (None, {"incinerator sensor": 1})


def test_a_batch_passes_its_survey():
    results = list(run_survey(VirtualStand(refit(ship(), incinerator=BATCH))))
    assert "incinerator.slow_start" in {result.test for result in results}
    assert [result for result in results if not result.passed] == []


@pytest.mark.parametrize(
    ("keys", "problem"),
    [({"feed": "batch"}, "charged cold"), ({"chamber_temperature": None}, "chamber_temperature: is missing")],
)
def test_a_permit_that_cannot_be_judged_is_refused(tmp_path, keys, problem):
    with pytest.raises(BadInput, match=problem):
        write_local_copy(FILE, tmp_path, {"incinerators": {"incinerator": keys}})
