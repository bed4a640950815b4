import pytest

from keelwatch.alarms.geo.chart import Area, Place
from keelwatch.alarms.systems.nls.watch import nls_bans
from keelwatch.tests.alarms.systems.chemical_tanker import aboard, chemical_tanker, is_on


def washing(residue="Y"):
    trip = aboard("nls", "washings")
    trip.do(f"residue washings {residue}")
    trip.hold(15, washings_running=True)
    return trip


def permitted(trip):
    return is_on(trip, "washings_permit")


@pytest.mark.parametrize("residue", ["y", "Z", "Z viscous", "X prewashed", "Y prewashed viscous", "none"])
def test_a_residue_gives_the_permit_and_outlasts_a_restart(residue):
    trip = washing(residue)
    trip.restart(kill=True)
    trip.run_for(15)
    assert permitted(trip) == (residue != "none")


@pytest.mark.parametrize("residue", ["X", "X viscous", "Y viscous"])
def test_one_that_needs_a_prewash_is_refused(residue):
    assert "needs a prewash" in aboard("nls", "washings").refusal(f"residue washings {residue}")


@pytest.mark.parametrize(
    ("place", "is_allowed"),
    [
        (Place((Area("baltic", "the Baltic Sea"),), 13), True),
        (Place((), 12.99), False),
        (Place((Area("arctic", "Arctic waters", is_polar=True),), 99), False),
        (Place((Area("z", "the zone z", is_zone=True),), 99), True),
        (Place((Area("z", "the zone z", is_zone=True, bans=("nls",)),), 99), False),
    ],
)
def test_places(place, is_allowed):
    assert (nls_bans(place, chemical_tanker().monitors["washings"]) == []) == is_allowed


@pytest.mark.parametrize(
    ("name", "lawful", "unlawful"),
    [("nav.depth_m", 25, 24.9), ("nav.speed_kn", 7, 6.9), ("washings_flow", 200, 200.1)],
)
def test_a_discharge_that_goes_on_past_a_limit_is_an_exceedance(name, lawful, unlawful):
    trip = washing()
    trip.hold(5, {"washings_overboard": True, "washings_flow": 100, name: lawful})
    assert permitted(trip)
    trip.hold(15, {name: unlawful})
    assert not permitted(trip)
    assert trip.state("washings.stop_failed") == "active"
    trip.hold(1, washings_overboard=False)
    ended = trip.data("discharge")[-1]
    assert (ended["exceedance"], ended["residue"]) == (True, "Y")
    assert unlawful in (ended["min_depth_m"], ended["min_speed_kn"], ended["max_flow_m3_per_h"])


def by_the_chart():
    trip = washing()
    trip.hold(6, {"nav.depth_m": "fault"})
    assert not permitted(trip)
    assert "the depth is not known" in trip.text("washings.not_permitted")
    trip.do("depth 4000")
    trip.run_for(11)
    assert permitted(trip)
    return trip


def test_the_charted_depth_lapses_after_4_h_though_keelwatch_was_stopped():
    trip = by_the_chart()
    trip.restart(kill=True, down_s=4 * 3600 - 60)
    trip.run_for(40)
    assert permitted(trip)
    trip.run_for(15)
    assert not permitted(trip)


@pytest.mark.parametrize(("sounding_m", "still_counts"), [(24, False), (25, True)])
def test_a_shallow_sounding_cancels_the_charted_depth(sounding_m, still_counts):
    trip = by_the_chart()
    trip.hold(2, {"nav.depth_m": sounding_m})
    trip.hold(30, {"nav.depth_m": "fault"})
    assert permitted(trip) == still_counts


def test_another_residue_is_another_discharge():
    trip = washing()
    trip.hold(36, washings_overboard=True, washings_flow=100)
    trip.do("residue washings Z")
    trip.run_for(72)
    trip.hold(1, washings_overboard=False)
    ends = [(each["residue"], each["volume_m3"]) for each in trip.data("discharge") if each["event"] == "end"]
    assert ends == [("Y", pytest.approx(1, abs=0.05)), ("Z", pytest.approx(2, abs=0.05))]
