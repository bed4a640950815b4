import json
from random import Random

import pytest

from keelwatch.alarms.position import Position
from keelwatch.alarms.readings import Fix
from keelwatch.simulators.sentences import cycle
from keelwatch.tests.support import SHIP_FILE, keelwatch

IN_2011_S = 1.3e9


@pytest.fixture
def replay(tmp_path):
    def run(rows, *options):
        (tmp_path / "trial.csv").write_text("\n".join(["time_s,name,value", "0,quiet ship,", *rows]))
        return keelwatch("replay", SHIP_FILE, tmp_path / "trial.csv", *options)

    return run


def records_of(result):
    assert result.returncode == 0, result.stderr
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_prints_records_in_their_fixed_shape_from_the_start_given(replay):
    records = records_of(replay(["1.5,command,note a, b"], "--json", "--start", "2030-06-01T12:00:00+02:00"))
    assert records[-1] == {
        "seq": len(records),
        "time": "2030-06-01T10:00:01.500Z",
        "kind": "command",
        "subject": "note",
        "position": {"lat": 45.0, "lon": -40.0},
        "data": {"text": "note a, b", "by": "scenario", "accepted": True},
    }


def test_a_failed_expect_exits_1_after_all_the_records(replay):
    result = replay(["5,expect horn,on", "6,hold1_level,1", "20,expect horn,on"])
    assert result.returncode == 1
    assert result.stderr.endswith("trial.csv: line 3: at 5 s, horn should be on, but is off.\n")
    assert "hold1.pre_alarm" in result.stdout


@pytest.mark.parametrize(
    ("rows", "options", "words"),
    [
        (["1,hold9_level,1"], [], "trial.csv: line 3"),
        ([], ["--start", "9999-12-31"], "--start"),
        ([], ["--nmea", "missing.log"], "missing.log"),
    ],
)
def test_bad_input_exits_2_and_prints_no_record(replay, rows, options, words):
    result = replay(rows, *options)
    assert (result.returncode, result.stdout) == (2, "")
    assert words in result.stderr


def test_a_log_gives_position_and_speed_with_its_gaps(replay, tmp_path):
    seconds = [*range(30), *range(50, 60)]
    fixes = [Fix(Position(10.0, -30.0), 9.0, IN_2011_S + second) for second in seconds]
    (tmp_path / "gps.log").write_bytes(b"".join(cycle(fix, {}, Random(0)) for fix in fixes))
    records = records_of(replay(["0,ows_running,on"], "--json", "--nmea", tmp_path / "gps.log"))
    permits = [(r["time"][17:19], r["data"]["on"]) for r in records if r["subject"] == "ows_permit"]
    assert permits == [("10", True), ("34", False)]
    assert {r["position"]["lat"] for r in records if r["position"]} == {10}
    alerts = [(r["subject"], r["data"]["state"]) for r in records if r["kind"] == "alert"]
    assert ("nav.fault", "rectified") in alerts
    assert ("clock.fault", "active") not in alerts
