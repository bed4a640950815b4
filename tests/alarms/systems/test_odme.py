import pytest

from keelwatch.tests.alarms.ships import Trip, with_signal


def discharging(ship=None, mode="dirty", cargo_m3=90000, oil_ppm=100, **changes):
    """100 ppm of 1,800 m3/h is 0.05 L/s, and 15 L/nm."""
    trip = Trip(ship, **changes)
    trip.do(f"cargo slop {cargo_m3}", f"mode slop {mode}")
    trip.run_for(10)
    trip.set(odme_overboard=True, odme_oil=oil_ppm, odme_flow=1800)
    return trip


def odme(trip):
    return trip.engine.status().monitors["odme"]["slop"]


def test_the_stop_comes_the_lookahead_before_the_limit():
    trip = discharging(cargo_m3=600)
    trip.run_for(400)
    assert trip.history("slop.total") == [(350, "active")]
    assert trip.history("odme_permit") == [(10, True), (350, False)]


@pytest.mark.parametrize(("oil_ppm", "is_off_scale"), [(997, False), (999.7, True)])
def test_a_meter_a_hair_under_its_top_may_be_at_any_rate(oil_ppm, is_off_scale):
    """As it reads, 300 m3/h is 25 L/nm."""
    trip = discharging(odme_oil={"range": (0, 1000)})
    trip.hold(5, odme_oil=oil_ppm, odme_flow=300)
    trip.set(odme_overboard=False)
    assert trip.state("odme_permit") == ("off" if is_off_scale else "on")
    assert trip.data("discharge")[-1]["exceedance"] == is_off_scale


def test_an_old_tanker_has_twice_the_allowance():
    assert odme(discharging(cargo_m3=600, slop={"total_ratio": 15000.0})).limit_l == 40


def test_the_total_grows_with_no_permit_and_passing_the_limit_is_an_exceedance():
    trip = discharging(cargo_m3=600)
    trip.do("mode slop standby")
    trip.run_for(500)
    trip.set(odme_overboard=False)
    end = trip.data("discharge")[-1]
    assert (end["total_l"], end["exceedance"], end["mode"], end["unpermitted_s"]) == (25, True, "dirty", 500)
    assert trip.history("slop.stop_failed")[0] == (30, "active")


def test_clean_ballast_counts_only_above_fifteen_ppm():
    trip = discharging(mode="clean", oil_ppm=15)
    trip.run_for(100)
    assert odme(trip).total_l == 0
    trip.hold(10, odme_oil=100)
    assert odme(trip).total_l == 0.5


def test_a_blind_meter_counts_at_its_last_good_value_even_after_a_kill():
    trip = discharging()
    trip.hold(100, odme_oil="fault")
    trip.restart(kill=True, down_s=30)
    trip.run_for(100)
    trip.set(odme_overboard=False)
    assert odme(trip).total_l == 10
    assert trip.data("discharge")[-1]["estimated"]


def test_a_cargo_is_refused_while_the_valve_is_open_and_records_the_total_that_it_zeroes():
    trip = discharging()
    trip.run_for(100)
    trip.do("mode slop standby")
    assert "valve shut" in trip.refusal("cargo slop 5000")
    trip.set(odme_overboard=False)
    trip.do("cargo slop 5000")
    assert (trip.data("command", "cargo")[-1]["previous_total_l"], odme(trip).total_l) == (5, 0)


def test_selecting_the_same_mode_starts_the_wait_over():
    trip = discharging()
    trip.do("mode slop dirty")
    trip.run_for(20)
    assert trip.history("odme_permit") == [(10, True), (10, False), (20, True)]


def test_a_flow_at_the_top_of_its_range_counts_as_above_the_rate_even_when_smoothed():
    trip = discharging(odme_flow={"range": (0, 2000)}, slop={"average_s": 20.0})
    trip.set(odme_oil=1, odme_flow=2000)
    assert (trip.state("slop.rate"), trip.state("odme_permit")) == ("active", "off")


def test_smoothing_passes_a_short_slug_and_stops_a_lasting_one():
    trip = discharging(slop={"average_s": 20.0})
    trip.run_for(30)
    trip.hold(4, odme_oil=500)
    trip.hold(26, odme_oil=100)
    trip.hold(30, odme_oil=500)
    [(raised_s, _)] = trip.history("slop.rate")
    assert 75 < raised_s <= 75.25


def test_a_ship_that_stops_loses_the_permit_with_no_rate_alarm():
    trip = discharging()
    trip.set({"nav.speed_kn": 0})
    assert [trip.state(each) for each in ("odme_permit", "slop.rate", "slop.not_permitted")] == [
        "off",
        "normal",
        "active",
    ]


def test_a_latched_alarm_outlasts_its_cause_and_a_restart():
    trip = discharging()
    trip.set(odme_oil=500)
    trip.set(odme_oil=0, odme_overboard=False)
    trip.restart()
    trip.do("mode slop dirty")
    trip.run_for(30)
    assert (trip.state("slop.rate"), trip.state("odme_permit")) == ("active", "off")


def test_a_sample_is_recorded_when_the_rate_has_moved_by_ten():
    trip = discharging(oil_ppm=10)
    for oil_ppm in (70, 80, 100, 10):
        trip.hold(5, odme_oil=oil_ppm)
    assert [each["rate_l_per_nm"] for each in trip.data("sample", "slop")] == [1.5, 12, 1.5]


def test_manual_needs_a_name_and_uses_only_the_estimate_that_is_needed():
    trip = discharging()
    trip.set(odme_flow="fault")
    assert "named operator" in trip.refusal("mode slop manual 999 600", by="")
    trip.do("mode slop manual 999 600")
    trip.run_for(60)
    assert (odme(trip).rate_l_per_nm, odme(trip).total_l, odme(trip).permit) == (5, 1, True)
    record = trip.data("command", "mode")[-1]
    assert (record["last_good_flow_m3_per_h"], record["flow_m3_per_h"]) == (1800, 600)


def test_manual_takes_the_estimate_of_oil_while_the_meter_is_flushed():
    trip = discharging(with_signal("sampling"), slop={"healthy": ("sampling",)})
    trip.set(sampling=False, odme_oil=0)
    trip.do("mode slop manual 300 1")
    assert (odme(trip).rate_l_per_nm, trip.state("slop.rate")) == (45, "active")


@pytest.mark.parametrize(
    ("values", "mode"), [({"odme_overboard": "fault"}, "manual"), ({"odme_oil": 5}, "standby")]
)
def test_manual_loses_its_permit_with_the_valve_signal_or_with_its_reason(values, mode):
    trip = discharging()
    trip.set(odme_oil="fault")
    trip.do("mode slop manual 50 1800")
    trip.run_for(20)
    trip.set(values)
    assert (trip.history("odme_permit")[-2:], odme(trip).mode) == ([(20, True), (30, False)], mode)


def test_manual_ends_after_its_hours():
    trip = discharging(slop={"manual_h": 0.5})
    trip.set(odme_oil="fault")
    trip.do("mode slop manual 50 1800")
    trip.run_for(2000)
    assert trip.history("slop.manual") == [(10, "active"), (1810, "normal")]
    assert trip.times_s("mode") == [1810]


def test_in_standby_only_the_valve_signal_can_be_at_fault():
    trip = Trip()
    trip.hold(5, odme_oil="fault")
    trip.hold(5, odme_overboard="fault")
    assert trip.history("slop.fault") == [(5, "active")]


def test_too_near_land_is_said_in_miles():
    trip = discharging()
    trip.hold(20, {"nav.position": "42.875 -10.389"})
    assert "nm from land; more than 52 needed" in trip.text("slop.not_permitted")
