"""What every outlet does about readings that look well and are not, and what its record says."""

import pytest

from keelwatch.tests.alarms.ships import Trip, with_signal

MEDITERRANEAN = {"nav.position": "35.5 18"}
SLOPS = {"odme_oil": 300, "odme_flow": 1200}
"""0.1 L/s, and 30 L/nm."""


def permitted(ship=None, mode="dirty", cargo_m3=3000, **changes):
    """Both outlets have their permits at 10 s. The ODME may discharge 100 L."""
    trip = Trip(ship, **changes)
    trip.do(f"cargo slop {cargo_m3}", f"mode slop {mode}")
    trip.hold(10, ows_running=True)
    return trip


def ending(trip, *keys):
    end = [each for each in trip.data("discharge") if each["event"] == "end"][-1]
    return [end[key] for key in keys]


def slop(trip):
    return trip.engine.status_of("slop")


@pytest.mark.parametrize("overboard", ["odme_overboard", None])
@pytest.mark.parametrize("flow", [0, 0.8])
def test_an_open_valve_with_no_flow_stops_an_odme_until_it_is_acknowledged(flow, overboard):
    trip = permitted(slop={"overboard": overboard})
    trip.hold(125, odme_overboard=True, odme_oil=900, odme_flow=flow)
    trip.hold(60, odme_overboard=False)
    trip.do("ack slop.no_flow")
    trip.run_for(11)
    assert trip.history("odme_permit") == [(10, True), (130, False), (205, True)]
    assert ending(trip, "estimated", "no_flow") == [True, True]


def test_a_flow_meter_at_zero_may_be_estimated_until_it_shows_a_flow():
    trip = permitted()
    trip.hold(125, odme_overboard=True, odme_oil=100)
    trip.set(odme_overboard=False)
    trip.restart()
    trip.do("ack slop.no_flow", "mode slop manual 1 1800")
    trip.run_for(10)
    trip.hold(200, odme_overboard=True)
    assert (slop(trip).total_l, slop(trip).permit) == (10, True)
    trip.set(odme_flow=1700)
    assert slop(trip).mode == "standby"


def test_no_flow_only_marks_a_separator_whose_permit_does_not_rest_on_it():
    trip = permitted()
    trip.hold(130, ows_overboard=True)
    assert [trip.state(each) for each in ("ows.no_flow", "ows_permit", "horn")] == ["active", "on", "off"]
    trip.set(ows_overboard=False)
    assert ending(trip, "estimated") == [True]


def test_a_switch_stuck_at_shut_hides_nothing_from_the_total():
    trip = permitted()
    trip.hold(1000, SLOPS)
    assert trip.history("slop.valve")[0] == (70, "active")
    assert trip.history("odme_permit") == [(10, True), (950, False)]
    assert ending(trip, "inferred", "unseen", "started", "oil_l") == [
        True,
        True,
        "2026-01-01T00:00:10.000Z",
        94,
    ]


def test_the_total_looks_ahead_to_a_flow_that_is_still_only_suspected():
    trip = permitted(cargo_m3=270)
    trip.hold(100, SLOPS)
    assert trip.history("odme_permit") == [(10, True), (40, False)]


def test_a_switch_that_falls_to_shut_in_a_discharge_loses_no_water():
    trip = permitted()
    trip.hold(100, ows_overboard=True, ows_flow=3.6)
    trip.hold(100, ows_overboard=False)
    trip.hold(100, ows_overboard=True)
    trip.set(ows_overboard=False, ows_flow=0)
    assert [each["volume_m3"] for each in trip.data("discharge") if each["event"] == "end"] == [0.1, 0.2]
    assert "never seen open" in trip.refusal("disown ows it was shut")


def test_a_slow_valve_is_no_discharge():
    trip = permitted()
    trip.hold(59, SLOPS)
    trip.hold(10, odme_overboard=True)
    assert (trip.history("slop.valve"), slop(trip).total_l) == ([], 1)


@pytest.mark.parametrize(("recirculates", "state"), [(None, "normal"), (True, "normal"), (False, "active")])
def test_a_flow_with_no_permit_is_a_discharge_if_the_meter_sees_no_recirculation(recirculates, state):
    trip = Trip(slop={"recirculates": recirculates})
    trip.hold(100, SLOPS)
    assert trip.state("slop.valve") == trip.state("slop.stop_failed") == state
    assert slop(trip).total_l == (10 if state == "active" else 0)


@pytest.mark.parametrize("is_over", [False, True])
def test_a_disowned_discharge_gives_its_oil_back_once_and_on_the_record(is_over):
    trip = permitted()
    trip.hold(100, SLOPS)
    if is_over:
        trip.set(odme_flow=0)
        trip.restart()
    assert "named operator" in trip.refusal("disown slop the hand valve was shut", by="")
    trip.do("disown slop The hand valve was shut")
    command = trip.data("command")[-1]
    trip.run_for(100)
    assert (slop(trip).total_l, slop(trip).discharging, ending(trip, "disowned")) == (0, False, [not is_over])
    assert [command["started"], command["remark"]] == [*ending(trip, "started"), "The hand valve was shut"]
    assert trip.refusal("disown slop again")


@pytest.mark.parametrize(
    ("values", "open_s", "why"),
    [
        ({"nav.speed_kn": 0}, 21, "not en route"),
        (MEDITERRANEAN, 21, "Mediterranean"),
        (MEDITERRANEAN, 19, None),
        ({"nav.position": "fault"}, 60, None),
    ],
)
def test_outlasting_the_stop_time_where_it_is_known_to_be_forbidden_is_an_exceedance(values, open_s, why):
    trip = Trip()
    trip.hold(15, values)
    trip.hold(open_s, odme_overboard=True, odme_oil=100, odme_flow=1000)
    trip.set(odme_overboard=False)
    exceedance, reasons, in_time = ending(trip, "exceedance", "exceeded_because", "stopped_in_time")
    assert (exceedance, in_time) == (why is not None, False)
    assert [why in reason for reason in reasons] == [True] * exceedance


def test_with_no_permit_output_a_forbidden_discharge_sounds_by_itself():
    trip = Trip(ows={"permit": None, "own_stop": True})
    trip.hold(30, ows_running=True, ows_overboard=True, ows_flow=3)
    trip.set(ows_overboard=False)
    assert ending(trip, "stopped_in_time") == [True]
    trip.hold(30, {"nav.speed_kn": 0}, ows_overboard=True)
    assert trip.history("ows.forbidden") == [(40, "active")]
    assert "by hand" in trip.refusal("stop ows")


@pytest.mark.parametrize(("shut_s", "in_time"), [(3, True), (10, True), (10.5, False)])
def test_the_end_says_why_it_stopped_where_and_whether_in_time(shut_s, in_time):
    trip = permitted()
    trip.hold(30, ows_overboard=True, ows_flow=3)
    trip.hold(shut_s, {"nav.speed_kn": 11}, ows_oil=17)
    trip.set(ows_overboard=False)
    assert ending(trip, "stopped_in_time", "exceeded", "start_speed_kn", "speed_kn") == [
        in_time,
        ["oil"],
        12,
        11,
    ]
    why, areas, land_nm = ending(trip, "stopped_because", "start_areas", "nearest_land_nm")
    assert (why, areas, land_nm > 400) == ("oil at 17.0 ppm; it must be below 15 ppm", [], True)


def test_two_stops_in_time_do_not_add_up_to_a_late_one():
    trip = permitted(ows={"resume_s": 3.0})
    trip.set(ows_overboard=True, ows_flow=3)
    for _ in range(3):
        trip.hold(3, ows_oil=15)
        trip.hold(20, ows_oil=3)
    trip.set(ows_overboard=False)
    assert ending(trip, "stopped_in_time", "unpermitted_s", "stopped_because") == [
        True,
        18,
        "the valve was shut",
    ]


def test_half_an_hour_of_discharge_with_one_oil_reading_is_frozen_across_pauses_and_restarts():
    trip = permitted()
    trip.hold(1000, ows_overboard=True, ows_flow=3, ows_oil=0)
    trip.hold(10, ows_overboard=False, ows_flow=0)
    trip.restart()
    trip.run_for(10)
    trip.hold(810, ows_overboard=True, ows_flow=3)
    trip.hold(5, ows_oil=0.1)
    trip.set(ows_overboard=False)
    assert trip.history("ows.frozen") == [(1830, "active"), (1840, "normal")]
    assert (ending(trip, "frozen"), trip.state("ows_permit")) == ([True], "on")


@pytest.mark.parametrize(("resume_s", "back_s"), [(10.0, 40), (50.0, 50)])
def test_after_a_flush_an_odme_waits_for_its_sample_and_nothing_sounds(resume_s, back_s):
    trip = permitted(with_signal("sampling"), slop={"healthy": ("sampling",), "resume_s": resume_s})
    trip.hold(90, sampling=False)
    trip.hold(60, sampling=True)
    assert trip.history("odme_permit")[-1] == (100 + back_s, True)
    assert (trip.history("slop.not_ready"), trip.history("horn")) == ([(10, "active"), (100, "normal")], [])


def test_a_restart_does_not_cut_short_the_wait_after_a_flush():
    trip = permitted(ows={"lag_s": 16.0})
    trip.hold(10, ows_not_flushing=False)
    trip.set(ows_not_flushing=True)
    trip.restart()
    trip.run_for(20)
    assert trip.history("ows_permit")[-1] == (36, True)


def test_a_flush_with_the_valve_open_is_a_fault_until_it_is_over():
    trip = permitted()
    trip.hold(3, ows_overboard=True, ows_not_flushing=False)
    trip.hold(20, ows_overboard=False)
    trip.set(ows_not_flushing=True)
    assert trip.history("ows.fault") == [(10, "active"), (33, "rectified")]


def test_a_reading_above_the_estimate_counts():
    trip = permitted(with_signal("sampling"), slop={"healthy": ("sampling",)})
    trip.set(sampling=False, odme_oil=900, odme_flow=1200)
    trip.do("mode slop manual 0.001 1")
    assert slop(trip).rate_l_per_nm == 90


def test_a_cargo_is_bounded_and_a_second_one_with_no_port_call_is_marked():
    trip = Trip(slop={"capacity_m3": 100000.0})
    assert "100000 m3 at most" in trip.refusal("cargo slop 1000000")
    trip.do("cargo slop 9000", "cargo slop 8000 correct")
    trip.restart()
    trip.do("cargo slop 9500 correct", "cargo slop 9000")
    trip.hold(5, {"nav.speed_kn": 0})
    trip.do("voyage port", "voyage sea")
    trip.restart()
    trip.do("cargo slop 9000")
    marks = [each["no_port_call"] for each in trip.data("command", "cargo") if each["accepted"]]
    assert marks == [False, False, True, True, False]


@pytest.mark.parametrize("mode", ["standby", "dirty"])
def test_a_discharge_begun_in_clean_is_filed_as_clean(mode):
    trip = permitted(mode="clean")
    trip.hold(30, odme_overboard=True, odme_oil=10, odme_flow=1200)
    trip.do(f"mode slop {mode}")
    trip.run_for(3)
    trip.set(odme_overboard=False)
    assert ending(trip, "mode", "total_l", "stopped_because") == ["clean", 0, f"the mode was set to {mode}"]


def test_slops_that_follow_clean_ballast_through_an_open_valve_are_a_discharge_of_their_own():
    trip = permitted(mode="clean")
    trip.hold(30, odme_overboard=True, odme_oil=10, odme_flow=1200)
    trip.do("mode slop dirty")
    trip.run_for(10)
    trip.hold(100, SLOPS)
    trip.set(odme_overboard=False)
    ends = [each for each in trip.data("discharge") if each["event"] == "end"]
    assert [(end["mode"], end["total_l"], end["exceedance"]) for end in ends] == [
        ("clean", 0, False),
        ("dirty", 10, False),
    ]


@pytest.mark.parametrize(("name", "permit"), [("ows", "ows_permit"), ("slop", "odme_permit")])
def test_a_stop_outlasts_a_restart_and_only_a_named_operator_resumes(name, permit):
    trip = permitted()
    assert "not stopped" in trip.refusal(f"resume {name}")
    assert trip.command(f"stop {name}", "panel@10.0.0.5").accepted
    trip.restart(kill=True)
    trip.do("mode slop dirty")
    trip.run_for(30)
    assert (trip.engine.status_of(name).stopped_by, trip.state(f"{name}.stopped")) == (
        "panel@10.0.0.5",
        "active",
    )
    assert "named operator" in trip.refusal(f"resume {name}", by="")
    trip.do(f"resume {name}")
    trip.run_for(10)
    assert trip.history(permit) == [(10, True), (10, False), (50, True)]


def test_the_countdown_to_the_total():
    trip = permitted()
    assert slop(trip).stops_in_s is None
    trip.hold(40, SLOPS, odme_overboard=True)
    assert (slop(trip).stops_in_s, slop(trip).stops_because) == (900, "the oil total will be at its limit")


def test_the_countdown_to_a_boundary_comes_true():
    trip = permitted()
    trip.hold(30, {"nav.position": "-59.96 -30", "nav.course_deg": 180})
    status, asked_s = trip.engine.status_of("ows"), trip.time_s
    trip.run_for(800)
    assert status.stops_because == "by then, in Antarctic waters"
    assert 0 <= trip.history("ows_permit")[-1][0] - asked_s - status.stops_in_s <= 6
