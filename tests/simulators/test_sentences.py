from random import Random

import pytest
from pynmeagps import NMEAReader

from keelwatch.alarms.position import Position
from keelwatch.alarms.readings import Fix
from keelwatch.drivers.nmea.log import Log
from keelwatch.simulators.faults import NMEA_FAULTS_WITHOUT_FIX
from keelwatch.simulators.replay import START_UTC_S
from keelwatch.simulators.sentences import cycle

HERE = Position(-5.125, 179.75)


def said(faults, seconds=1):
    random = Random(0)
    return b"".join(cycle(Fix(HERE, 11.5, START_UTC_S + n, 90.0), faults, random) for n in range(seconds))


def believed(tmp_path, fault):
    (tmp_path / "gps.log").write_bytes(said({fault: True}, seconds=10))
    return [fix for _, fix in Log(tmp_path / "gps.log").fixes()]


def test_another_parser_reads_the_sentences():
    rmc, gga, vtg = map(NMEAReader.parse, said({}).splitlines(keepends=True))
    assert (rmc.lat, rmc.lon, rmc.spd, str(rmc.date)) == (-5.125, 179.75, 11.5, "2026-01-01")
    assert (gga.lat, gga.lon, gga.quality, vtg.sogn, vtg.cogt) == (-5.125, 179.75, 1, 11.5, 90)


@pytest.mark.parametrize("habit", ["no_rmc", "tag_block", "noise", "week_rollover", "numeric_talker"])
def test_a_habit_changes_the_bytes_but_not_the_fix(tmp_path, habit):
    fixes = believed(tmp_path, habit)
    assert said({habit: True}) != said({})
    assert ({fix.position for fix in fixes}, {fix.speed_kn for fix in fixes}) == ({HERE, None}, {11.5, None})


@pytest.mark.parametrize("fault", sorted(NMEA_FAULTS_WITHOUT_FIX - {"down", "silent", "frozen"}))
def test_what_replay_takes_for_no_fix_gives_none(tmp_path, fault):
    assert not believed(tmp_path, fault)
