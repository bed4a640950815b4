import json
import subprocess

import pytest

from keelwatch.config.examples import write_example
from keelwatch.config.load import load_ship
from keelwatch.simulators.local import write_local_copy
from keelwatch.simulators.survey.runner import run_survey
from keelwatch.simulators.survey.stand import VirtualStand
from keelwatch.tests.simulators.ships import SHIPS, TRADER, keelwatch


def surveyed(ship):
    return {result.test: result for result in run_survey(VirtualStand(ship))}


def failures(results):
    return {name: result.measured for name, result in results.items() if not result.passed}


@pytest.mark.parametrize("name", SHIPS)
def test_a_sound_ship_passes_and_has_every_monitor_and_link_tested(name):
    ship = load_ship(SHIPS[name])
    results = surveyed(ship)
    assert failures(results) == {}
    tested = {test.partition(".")[0] for test in results}
    assert tested >= {*ship.monitors, *ship.links} - set(ship.tables.get("tanks", ()))


UNUSUAL = {
    "no receiver": {"navigation": None, "links": {"gps": None}},
    "no horns": {"annunciator": None},
    "no permits": {"separators": {"ows": {"permit": None}}, "odme": {"slop": {"permit": None}}},
    "no valves": {"separators": {"ows": {"overboard": None}}, "odme": {"slop": {"overboard": None}}},
    "shared signals": {
        "separators": {"ows": {"overboard": "ows_running", "healthy": ["main_supply"]}},
        "spaces": {"hold3": {"level": "hold1_level"}},
        "doors": {"workshop": {"closed": "side_closed"}},
        "alarms": {
            "oily": {"signal": "ows_oil", "above": 10},
            "ajar": {"signal": "tunnel_closed", "when": False},
        },
    },
    "long delays": {
        "doors": {"tunnel": {"max_open_s": 900}},
        "odme": {"slop": {"resume_s": 200, "lookahead_s": 0, "margin_nm": 700, "average_s": 20}},
        "links": {"hull_bus": {"poll_s": 30}},
    },
    "no lawful sea": {"separators": {"ows": {"min_land_nm": 1500}}},
}


@pytest.mark.parametrize("name", UNUSUAL)
def test_an_unusual_file_passes(name, tmp_path):
    assert failures(surveyed(write_local_copy(TRADER, tmp_path, UNUSUAL[name]))) == {}


def test_a_sensor_that_cannot_reach_its_alarm_level_fails(tmp_path):
    ship = write_local_copy(TRADER, tmp_path, {"signals": {"hold3_level": {"valid": [0, 1200]}}})
    assert set(failures(surveyed(ship))) == {"hold3.main_alarm.at", "hold3.dry"}


@pytest.mark.parametrize(
    ("constant", "wrong", "test"),
    [
        ("config.systems.ingress.MAIN_ALARM_MAX_M", 1.9, "hold1.main_alarm.below"),
        ("alarms.systems.odme.rate.RATE_LIMIT_L_PER_NM", 31, "slop.rate.above"),
        ("alarms.systems.doors.CLOSING_S", 59, "tunnel.close_failed"),
    ],
)
def test_a_wrong_figure_in_the_engine_fails(monkeypatch, constant, wrong, test):
    monkeypatch.setattr(f"keelwatch.{constant}", wrong)
    assert test in failures(surveyed(load_ship(TRADER)))


def test_the_command_writes_its_report_and_nothing_else(tmp_path):
    ship_file = write_example("tanker", tmp_path)
    before, report = set(tmp_path.rglob("*")), tmp_path / "survey.pdf"
    run = keelwatch("survey", ship_file, "--json", "--output", report)
    assert run.returncode == 0, run.stderr
    assert set(tmp_path.rglob("*")) == before | {report}
    results = {result["test"]: result for result in map(json.loads, run.stdout.splitlines())}
    assert results["ows.stop"]["measured"][0] == "ows_permit off after 0.00 s"
    text = " ".join(subprocess.check_output(["pdftotext", report, "-"], text=True).split())
    for words in (f"All {len(results)} tests passed", "not the sensors", "MARPOL I/34.1.4", "Surveyor"):
        assert words in text


def test_a_pass_is_told_in_three_lines_unless_all_are_asked_for():
    short, long = (keelwatch("survey", TRADER, *options).stdout.splitlines() for options in ([], ["--all"]))
    assert len(short) == 3
    count = sum(line.startswith("passed  ") for line in long)
    assert short[0] == f"{count} of {count} tests passed."


def test_a_failure_gives_exit_1(tmp_path):
    ship = write_local_copy(TRADER, tmp_path, {"signals": {"hold3_level": {"valid": [0, 1200]}}})
    run = keelwatch("survey", ship.path)
    assert run.returncode == 1
    assert "FAILED  hold3.main_alarm.at: Water at 1.2 m" in run.stdout


@pytest.mark.parametrize(
    "options",
    [
        ["--bench"],
        ["--panel", "http://127.0.0.1:1"],
        ["--bench", "--panel", "bench:8080"],
        ["--output", "survey.csv"],
        ["--output", "no/such/folder.pdf"],
    ],
)
def test_bad_options_are_named(options):
    run = keelwatch("survey", TRADER, *options)
    assert (run.returncode, run.stdout) == (2, "")
    assert run.stderr.startswith("--")
