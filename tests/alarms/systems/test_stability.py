"""Stability on board, in virtual time and with the real calculation."""

import random
import re
import shutil
from functools import cache
from itertools import pairwise
from math import pi, sin

import msgspec
import pytest
import tomli_w

from keelwatch.alarms.readings import Bad, answer_to
from keelwatch.alarms.systems.stability.report import in_words
from keelwatch.alarms.wording import describe
from keelwatch.config.load import load_ship
from keelwatch.simulators import replay
from keelwatch.simulators.replay import Replay
from keelwatch.simulators.scenario import load_scenario
from keelwatch.stability import judge_intact, load_condition, load_model
from keelwatch.tests.alarms.ships import Trip
from keelwatch.tests.support import ROOT, keelwatch

BARGE = ROOT / "tests/scenarios/barge"
UNMEASURED = dict.fromkeys(("heel", "draught_aft", "draught_fore"))


@cache
def barge():
    return load_ship(BARGE / "ship.toml")


class Barge(Trip):
    def __init__(self, ship=None, **stability):
        super().__init__(ship or barge(), stability=stability)
        self.run_for(15)

    @property
    def shown(self):
        return self.engine.status_of("stability")

    @property
    def forecasts(self):
        return self.data("stability", "forecast")

    def follow(self, signal, level_m, duration_s):
        for second in range(duration_s):
            self.hold(1, {signal: round(max(level_m(second), 0), 3)})


@pytest.fixture
def trip():
    return Barge(**UNMEASURED)


@pytest.fixture
def copy(tmp_path):
    shutil.copytree(BARGE, tmp_path, dirs_exist_ok=True)
    return tmp_path


def test_a_sound_ship_sounds_nothing_and_is_worked_out_only_once():
    trip = Barge()
    revision, noise = trip.shown.revision, random.Random(1)
    for second in range(700):
        trip.hold(1, hold1_level=abs(noise.gauss(0, 0.003)), pump_running=second % 300 < 10)
    assert (trip.engine.alerts(), trip.shown.criteria, trip.shown.revision) == ({}, "passed", revision)
    assert trip.shown.draught_aft_m == pytest.approx(trip.shown.measured_draught_aft_m, abs=0.005)


def test_the_bridge_is_told_which_door_to_shut(trip):
    trip.set(door_closed=False)
    trip.follow("hold2_level", lambda second: second * 0.005, 150)
    said = trip.text("stability.danger")
    assert "No. 2 hold takes" in said
    assert "With the bulkhead door open she is lost in about" in said
    assert "1.1 m by the head, and survives" in said
    assert describe("stability", trip.forecasts[-1], "forecast") in said
    times_s = trip.times_s("stability", "forecast")
    assert times_s[0] - trip.history("hold2.pre_alarm")[0][0] <= 30
    assert max(later - earlier for earlier, later in pairwise(times_s)) <= 60
    trip.hold(2, door_closed=True)
    assert (trip.shown.verdict, trip.state("stability.danger")) == ("survives", "rectified")


@pytest.mark.parametrize("roll_s", [9, 14, 22])
def test_the_forecast_is_steady_on_a_rolling_ship_with_a_noisy_gauge(trip, roll_s):
    noise = random.Random(roll_s)

    def level_m(second):
        mean_m = second * 0.002
        return mean_m + min(mean_m, 0.3) * sin(2 * pi * second / roll_s) + noise.gauss(0, 0.02)

    trip.follow("hold2_level", level_m, 420)
    inflows = [each["inflow_m3_per_h"] for each in trip.forecasts]
    assert {each["verdict"] for each in trip.forecasts} == {"survives"}
    assert inflows == pytest.approx([3350] * len(inflows), rel=0.2)
    assert len(inflows) < 16


@pytest.mark.parametrize("then", ["fault", 3.0, "frozen"])
def test_a_gauge_that_drowns_tops_out_or_freezes_is_not_a_level_that_is_held(trip, then):
    trip.set(door_closed=False)
    trip.follow("hold2_level", lambda second: 2.3 + second * 0.005 + 0.02 * sin(second), 130)
    before = trip.forecasts[-1]["lost_in_s"]
    trip.hold(200, {} if then == "frozen" else {"hold2_level": then})
    assert {each["verdict"] for each in trip.forecasts} == {"lost"}
    assert trip.forecasts[-1]["lost_in_s"] == pytest.approx(before - 200, rel=0.2)
    assert (trip.state("stability.fault") == "active") == (then == "fault")


@pytest.mark.parametrize("then", ["fault", 3.0])
def test_a_flood_that_outruns_its_gauge_before_the_first_forecast_is_sized_by_the_climb(trip, then):
    trip.follow("hold2_level", lambda second: second * 0.19, 16)
    trip.hold(40, hold2_level=then)
    plan_m2 = 24 * 20 * 0.95
    assert trip.forecasts[0]["inflow_m3_per_h"] == pytest.approx(0.19 * 3600 * plan_m2, rel=0.1)
    assert trip.forecasts[0]["settles_in_s"] < 60


def test_a_door_with_no_signal_is_not_said_to_be_open(trip):
    trip.set(door_closed="fault")
    trip.follow("hold2_level", lambda second: 1 + second * 0.005, 40)
    assert "With the bulkhead door taken as open she is lost" in trip.text("stability.danger")


def test_a_level_that_stops_rising_is_held_and_the_forecast_ends_with_the_water(trip):
    trip.set(door_closed=False)
    trip.follow("hold2_level", lambda second: second * 0.005, 100)
    trip.run_for(120)
    assert (trip.shown.verdict, trip.state("stability.danger")) == ("held", "rectified")
    trip.hold(60, hold2_level=0)
    assert (trip.shown.verdict, len(trip.data("stability", "forecast_end"))) == (None, 1)


@pytest.mark.parametrize(("hold1_m_per_s", "verdicts"), [(0, {"survives"}), (0.002, {"survives", "lost"})])
def test_once_the_door_is_shut_the_water_behind_it_is_a_hole_only_if_it_rises(trip, hold1_m_per_s, verdicts):
    trip.set(door_closed=False)
    trip.set({"hold2.hole_m2": 1.0})
    while trip.engine.value_of("hold1_level") < 0.4:
        trip.run_for(10)
    count = len(trip.forecasts)
    trip.set(door_closed=True)
    start_m = trip.engine.value_of("hold1_level")
    trip.follow("hold1_level", lambda second: start_m + second * hold1_m_per_s, 40)
    assert {each["verdict"] for each in trip.forecasts[count:]} == verdicts
    assert (trip.shown.verdict == "lost") == bool(hold1_m_per_s)


def test_a_sudden_flood_is_watched_for_a_minute_before_she_is_called_safe(trip):
    trip.follow("hold2_level", lambda second: 0.5 + second * 0.01, 55)
    assert {each["verdict"] for each in trip.forecasts} == {"unknown"}
    assert "If there is no second hole she survives" in trip.text("stability.danger")
    trip.follow("hold2_level", lambda second: 1.05 + second * 0.01, 15)
    assert (trip.shown.verdict, trip.state("stability.danger")) == ("survives", "rectified")


def test_a_running_pump_is_counted(trip):
    trip.hold(70, hold2_level=0.5, pump_running=True, door_closed=False)
    found = trip.forecasts[-1]
    assert (found["verdict"], found["inflow_m3_per_h"]) == ("held", pytest.approx(500, rel=0.01))


def test_one_float_gives_the_end_and_two_give_the_time(trip):
    trip.hold(200, hold3_low=True)
    alone = trip.forecasts[-1]
    assert (alone["inflow_m3_per_h"], alone["settles_in_s"], alone["flooding"]) == (None, None, ["hold3"])
    trip.hold(30, hold3_high=True)
    both = trip.forecasts[-1]
    assert both["final"] == pytest.approx(alone["final"], abs=0.01)
    assert both["inflow_m3_per_h"] == pytest.approx(1.2 / 200 * 3600 * 24 * 20 * 0.95, rel=0.1)


def test_ballast_and_hold_washing_start_no_forecast(trip):
    trip.hold(15, {"nav.speed_kn": 0})
    trip.do("voyage port")
    trip.hold(60, hold1_level=0.4)
    trip.do("override hold2 on")
    trip.hold(60, hold2_level=2.0)
    assert trip.forecasts == []
    assert trip.shown.displacement_t == pytest.approx(12000 + 2 * 24 * 20 * 1.025, rel=0.005)


def test_a_gauged_tank_is_part_of_her_weight_and_keeps_its_last_reading(trip):
    trip.hold(30, aft_peak_level=5.0)
    displacement_t = trip.shown.displacement_t
    assert displacement_t == pytest.approx(12000 + 5 * 8 * 20 * 1.025, abs=20)
    trip.hold(30, aft_peak_level="fault")
    trip.restart()
    trip.run_for(30)
    assert ("aft_peak" in trip.text("stability.fault"), trip.shown.displacement_t) == (True, displacement_t)


def test_a_tank_is_worked_in_at_once_if_its_weight_matters_and_else_within_ten_minutes(copy):
    model = copy / "model.toml"
    model.write_text(model.read_text().replace("x_m = [0, 8]", "x_m = [7.5, 8]"))
    trip, t_per_m = Barge(load_ship(copy / "ship.toml"), **UNMEASURED), 0.5 * 20 * 1.025
    trip.hold(30, aft_peak_level=1.0)
    first_t = trip.shown.displacement_t
    assert first_t == pytest.approx(12000 + t_per_m, abs=0.2)
    trip.hold(500, aft_peak_level=1.1)
    assert trip.shown.displacement_t == first_t
    trip.run_for(110)
    assert trip.shown.displacement_t == pytest.approx(first_t + 0.1 * t_per_m, abs=0.2)


def test_her_first_condition_has_the_gauges_that_answer_between_two_samples():
    trip = Replay(barge())
    trip.run_for(0.3)
    trip.quiet()
    trip.set(aft_peak_level=5.0)
    trip.run_for(5)
    [first] = (each["data"] for each in trip.records if each["subject"] == "condition")
    assert first["result"]["displacement_t"] == pytest.approx(12000 + 5 * 8 * 20 * 1.025, abs=20)


def test_in_port_only_gm_is_a_warning_and_a_failure_shows_at_departure(trip):
    trip.hold(15, {"nav.speed_kn": 0})
    trip.do("voyage port", "load cargo 9000 55 0 9.5")
    trip.run_for(61)
    assert (trip.state("stability.not_ready"), trip.state("stability.criteria")) == ("active", "normal")
    trip.do("voyage sea")
    assert trip.data("voyage")[-1]["criteria_failed"] == ["limiting_kg"]
    trip.run_for(59)
    assert trip.state("stability.criteria") == "normal"
    trip.run_for(2)
    assert (trip.state("stability.not_ready"), trip.state("stability.criteria")) == ("normal", "active")
    reasons = [each["reason"] for each in trip.data("stability", "condition")]
    assert reasons == ["start", "arrival", "load", "departure"]


def test_the_load_line_follows_the_season_and_the_dock_water(trip):
    steps = [
        ("load cargo 10500", False),
        ("dock_water 1000", False),
        ("season winter", True),
        ("season tropical", False),
        ("season 5.5", True),
        ("season summer", False),
        ("load cargo 10700", True),
    ]
    for command, is_overloaded in steps:
        trip.do(command)
        assert (trip.state("stability.overloaded") == "active") == is_overloaded, command


def test_draughts_that_the_weights_do_not_give_say_how_many_tonnes_and_where():
    trip = Barge()
    trip.hold(590, draught_aft=5.322, draught_fore=5.922)
    assert trip.state("stability.disagree") == "normal"
    trip.run_for(40)
    assert "680 t more at about 73 m" in trip.text("stability.disagree")


def test_a_condition_file_is_entered_kept_and_recorded_whole(trip, copy):
    (copy / "new one.toml").write_text(
        "[weights]\n'deck cargo' = { mass_t = 5000, centre_m = [50, 0.1, 7], free_surface_tm = 900 }\n"
        "[fills]\nfore_peak = { percent = 40, density = 1.0 }\n"
    )
    (copy / "rows.csv").write_text("time_s,name,value\n0,command,condition new one.toml\n")
    trip.play(load_scenario(copy / "rows.csv", trip.ship))
    trip.do("load deck_cargo 4000", "season winter")
    trip.restart(kill=True)
    trip.run_for(5)
    recorded = trip.data("stability", "condition")[-1]
    (copy / "ashore.toml").write_text(tomli_w.dumps(recorded["loading"]))
    model = load_model(copy / "model.toml")
    ashore = judge_intact(model, load_condition(copy / "ashore.toml", model))
    assert (trip.shown.condition, trip.shown.load_line_m) == ("new one", 5.875)
    assert (ashore.displacement_t, ashore.gm_m) == pytest.approx((7960, trip.shown.gm_m), abs=0.001)


@pytest.mark.parametrize(
    ("command", "why"),
    [
        ("load carg 10", "Did you mean cargo"),
        ("load cargo -1", "negative"),
        ("load crane 10 900 0 5", "not on board"),
        ("breach attic on", "no compartment"),
        ("dock_water 1.5", "density"),
        ("condition loaded.toml", "keelwatch ctl"),
        ('condition {"name": "x", "weights": {"a": {"mass_t": 1}}}', "centre_m"),
        ('condition {"name": "x", "fills": {"attic": {"percent": 1}}}', "attic"),
        ("condition {" + " " * 30_000 + "}", "at most"),
    ],
    ids=lambda each: each[:20],
)
def test_a_bad_entry_is_refused_and_changes_nothing(trip, command, why):
    assert why in trip.refusal(command)
    assert (trip.shown.displacement_t, len(trip.data("stability", "condition"))) == (12000, 1)


def test_a_drill_is_marked_everywhere_and_a_real_flood_ends_it(trip):
    trip.do("drill on", "breach hold1 on", "ack stability.danger")
    trip.restart()
    trip.run_for(5)
    assert "DRILL" in trip.text("stability.danger")
    assert (trip.shown.drill, {each["drill"] for each in trip.forecasts}) == (True, {True})
    trip.set(door_closed=False)
    trip.follow("hold2_level", lambda second: second * 0.01, 60)
    assert (trip.shown.drill, trip.shown.breaches, trip.forecasts[-1]["flooding"]) == (False, [], ["hold2"])
    assert (trip.state("stability.danger"), "DRILL" in trip.text("stability.danger")) == ("active", False)
    assert "There is a flood" in trip.refusal("drill on")


def test_a_danger_that_was_acknowledged_sounds_again_once_she_is_lost(trip):
    trip.do("breach hold1 on", "ack stability.danger", "breach hold2 on")
    assert (trip.shown.verdict, trip.state("stability.danger")) == ("lost", "active")


def test_a_restart_in_a_flood_forgets_neither_the_hole_nor_the_danger(trip):
    trip.set(door_closed=False)
    trip.follow("hold2_level", lambda second: second * 0.005, 150)
    trip.hold(20, hold2_level="fault")
    before = trip.forecasts[-1]["lost_in_s"]
    trip.restart(kill=True, down_s=100)
    trip.run_for(10)
    assert [state for _, state in trip.history("stability.danger")] == ["active"]
    assert trip.forecasts[-1]["lost_in_s"] == pytest.approx(before - 110, abs=60)


def test_an_old_result_is_never_shown_and_a_flood_without_one_is_a_danger(trip, monkeypatch):
    with monkeypatch.context() as hung:
        hung.setattr(replay, "answers_to", lambda ship, jobs: {})
        trip.run_for(30)
        assert (trip.shown.gm_m, trip.state("stability.fault")) == (None, "active")
        assert trip.engine.status().summary["criteria_failed"] == ["not known"]
        trip.follow("hold2_level", lambda second: second * 0.01, 60)
        assert (trip.forecasts[-1]["verdict"], trip.state("stability.danger")) == ("unknown", "active")
    trip.run_for(20)
    assert (trip.shown.verdict, trip.state("stability.fault")) == ("survives", "rectified")
    trip.engine.step(trip.now, {answer_to("stability"): Bad("it stopped")})
    assert (trip.shown.verdict, trip.engine.working("stability").detail()) == ("unknown", None)


def test_a_what_if_records_nothing(trip):
    count, watch = len(trip.records), trip.engine.working("stability")
    [done] = replay.answers_to(trip.ship, {"stability": watch.question({"flood": ["hold2"]})}).values()
    assert msgspec.json.decode(done.answer)["forecast"]["verdict"] == "survives"
    assert (len(trip.records), trip.shown.verdict) == (count, None)


@pytest.mark.parametrize("file", ["model.toml", "barge.stl", "loaded.toml"])
def test_a_bad_file_is_a_fault_on_board_and_an_error_in_check(copy, file):
    (copy / file).write_text("not what it should be")
    trip = Barge(load_ship(copy / "ship.toml"), gauges={}, **UNMEASURED)
    trip.hold(15, hold3_low=True)
    assert (file in trip.text("stability.fault"), trip.state("hold3.pre_alarm")) == (True, "active")
    checked = keelwatch("check", copy / "ship.toml")
    assert (checked.returncode, file in checked.stderr) == (2, True)


def test_a_changed_hull_shows_in_the_config_record(copy):
    trip = Barge(load_ship(copy / "ship.toml"))
    (copy / "barge.stl").write_bytes((BARGE / "barge.stl").read_bytes() + b"\n")
    trip.ship = load_ship(copy / "ship.toml")
    trip.restart()
    [config] = trip.data("system", "config")
    assert [each["key"] for each in config["changes"]] == ["stability.stability.model_digest"]


def test_a_name_with_no_namesake_in_the_model_is_a_doubt(copy):
    path = copy / "ship.toml"
    text = (
        path.read_text().replace("spaces.hold1", "spaces.hold_1").replace("doors.bulkhead_door", "doors.door")
    )
    path.write_text(text.replace("{ aft_peak =", "{ peak ="))
    assert {doubt.id for doubt in load_ship(path).doubts} - {doubt.id for doubt in barge().doubts} == {
        "spaces.hold_1:unmodelled",
        "doors.door:unmodelled",
        "stability.model:unwatched-bulkhead_door",
        "stability.gauges:unknown-peak",
    }


def test_she_is_not_said_to_pass_while_a_criterion_is_not_assessed(copy):
    model = copy / "model.toml"
    model.write_text(re.sub(r"(?ms)^\[windage\].*?(?=^\[\w)", "", model.read_text()))
    trip = Barge(load_ship(copy / "ship.toml"), **UNMEASURED)
    assert (trip.shown.criteria, trip.shown.failed) == ("incomplete", [])
    assert in_words(trip.data("stability", "condition")[0]).endswith("; not assessed: wind_heel, weather")
