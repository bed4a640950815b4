"""Receivers that bend the standard or lie about their speed, and echo sounders."""

import os
from pathlib import Path
from random import Random

import pytest
from pynmeagps import NMEAReader

from keelwatch.alarms.position import JumpGuard, Position
from keelwatch.alarms.readings import Bad, Fix
from keelwatch.config.wiring import Address, SerialPort
from keelwatch.drivers.nmea.codec import Decoder
from keelwatch.drivers.nmea.log import Log
from keelwatch.simulators import sentences, talker
from keelwatch.simulators.replay import START_UTC_S
from keelwatch.tests.drivers.nmea.speech import framed, rmc, vtg
from keelwatch.tests.drivers.nmea.test_link import HERE, listening, plug_in, serving
from keelwatch.tests.support import eventually, free_port

NO_CHECKSUM = Path(__file__).with_name("no-checksum.log")


@pytest.fixture
def fixes_in(tmp_path):
    def read(*said):
        (tmp_path / "log").write_bytes(b"".join(said))
        return [fix for _, fix in Log(tmp_path / "log").fixes()]

    return read


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr("keelwatch.drivers.nmea.link._LEAST_PATIENCE_S", 0.1)
    return {"stale_s": 0.1}


def northwards(seconds, made_kn, said_kn, jitter_m=0.0):
    random, minutes = Random(0), 4510.0
    for second in range(seconds):
        minutes += made_kn(second) / 3600
        lat = minutes + random.uniform(-jitter_m, jitter_m) / 1852
        yield rmc(second, lat=f"{lat:.4f}", speed=f"{said_kn(second):.1f}")


def test_a_talker_of_digits_is_read():
    fixes = [fix for _, fix in Log(NO_CHECKSUM.with_name("numeric-talker.log")).fixes()]
    assert [(fix.position, fix.speed_kn) for fix in fixes] == [(HERE, 12)] * 3


def test_sentences_without_checksums_are_taken_only_if_that_is_allowed():
    assert list(Log(NO_CHECKSUM).fixes()) == []
    assert [fix.position for _, fix in Log(NO_CHECKSUM, require_checksum=False).fixes()] == [HERE] * 5


@pytest.mark.parametrize("size", [1, 7, 1000])
def test_even_then_a_wrong_checksum_or_a_cut_sentence_is_dropped(size):
    line = NO_CHECKSUM.read_bytes().splitlines()[0] + b"\r\n"
    said, decoder = rmc().replace(b"45", b"46") + line[:40] + line + line[:40] + b"\xff\n", Decoder(False)
    heard = [each for at in range(0, len(said), size) for each in decoder.feed(said[at : at + size])]
    assert (len(heard), decoder.dropped) == (1, 3)


async def test_the_links_fault_names_missing_checksums(impatient):
    address = Address("127.0.0.1", free_port())
    async with serving(address.port) as writers, listening("nmea-tcp", address, **impatient) as gps:
        await eventually(writers.copy)

        def names_it():
            writers[-1].write(NO_CHECKSUM.read_bytes())
            return "require_checksum = false" in (gps.link.counters()["fault"] or "")

        await eventually(names_it)
    assert True not in gps.health


async def test_a_silent_port_stays_open(tmp_path, impatient):
    master = plug_in(tmp_path / "gps")
    async with listening("nmea-serial", SerialPort(device=tmp_path / "gps", baud=4800), **impatient) as gps:
        await eventually(lambda: sum(isinstance(each, Bad) for each in gps.health) >= 3)
        await gps.hears_from(lambda data: os.write(master, data))
        assert gps.link.counters()["reconnects"] == 0
    os.close(master)


@pytest.mark.parametrize("made_kn, said_kn, jitter_m", [(0, 12, 0), (0, 4, 10), (6, 12, 0), (12, 0, 0)])
def test_a_speed_that_ten_minutes_of_track_deny_is_withheld(fixes_in, made_kn, said_kn, jitter_m):
    fixes = fixes_in(*northwards(700, lambda _: made_kn, lambda _: said_kn, jitter_m))
    assert {fix.speed_kn for fix in fixes[:600]} == {said_kn}
    assert {(fix.speed_kn, fix.course_deg) for fix in fixes[600:]} == {(None, None)}
    assert all(fix.position for fix in fixes)


@pytest.mark.parametrize(
    "speed_kn",
    [lambda _: 0, lambda _: 0.3, lambda s: 25 * (s > 700), lambda s: 25 * (s < 700), lambda s: s % 300 / 15],
)
def test_a_true_speed_is_believed_though_it_lags_and_the_fix_jitters(fixes_in, speed_kn):
    fixes = fixes_in(*northwards(1400, speed_kn, lambda second: speed_kn(max(second - 3, 0)), jitter_m=10))
    assert None not in {fix.speed_kn for fix in fixes}


def test_a_jump_does_not_vouch_for_a_speed_and_way_made_does(fixes_in):
    made_kn = lambda second: 36_000 if second == 300 else 12 * (second > 700)  # noqa: E731
    fixes = fixes_in(*northwards(1300, made_kn, lambda _: 12))
    assert (fixes[650].speed_kn, fixes[-1].speed_kn) == (None, 12)


@pytest.mark.parametrize("speed_kn", [lambda _: 2, lambda _: 12, lambda s: 60 * (650 < s < 1000)])
def test_the_simulated_talker_circles_a_plain_position_and_is_believed(fixes_in, speed_kn):
    circling, guard = talker.Circling(), JumpGuard()
    truth = [circling.of(Fix(HERE, speed_kn(s), START_UTC_S + s), s) for s in range(1200)]
    fixes = fixes_in(*(sentences.cycle(fix, {"no_rmc": True}, Random(0)) for fix in truth))
    assert [fix.speed_kn for fix in fixes[1::2]] == [speed_kn(second) for second in range(1200)]
    assert all(guard.trusts(fix.position, second) for second, fix in enumerate(truth))
    assert max(fix.position.distance_nm(HERE) for fix in truth) < 0.004 * max(map(speed_kn, range(1200)))


@pytest.mark.parametrize(
    "body, depth_m",
    [
        ("SDDPT,20.5,7.5,", 28),
        ("SDDPT,20.5,+7.5", 28),
        ("SDDPT,20.5,-1.5,100", 20.5),
        ("IIDPT,20.5,,", 20.5),
        ("SDDPT,20.5,999.9,", 20.5),
        ("SDDPT,,7.5,", None),
        ("SDDPT,0.0,7.5,", None),
        ("SDDPT,-3,7.5,", None),
        ("SDDPT,9999.9,0,", None),
        ("SDDPT,nan,0,", None),
        ("SDDBT,100.0,f,30.5,M,16.7,F", 30.5),
        ("SDDBT,100.0,f,,M,,F", 30.48),
        ("SDDBT,,f,,M,10,F", 18.288),
        ("SDDBT,,f,,M,,F", None),
        ("SDDBT", None),
    ],
)
def test_depth_is_that_of_the_water(fixes_in, body, depth_m):
    assert fixes_in(framed(body)) == ([Fix(depth_m=depth_m)] if depth_m else [])


def test_a_sounder_that_says_both_gives_one_depth(fixes_in):
    both = framed("SDDPT,20,8,") + framed("SDDBT,,f,20,M,,F")
    assert [fix.depth_m for fix in fixes_in(both, both)] == [28, 28]


def test_course_comes_from_rmc_and_vtg(fixes_in):
    odd = [framed(f"GPVTG,{course},T,,M,12.0,N,,K,A") for course in ("360.0", "", "511")]
    assert [fix.course_deg for fix in fixes_in(rmc(), vtg(), *odd)] == [90, 90, 0, None, None]


async def test_a_link_with_only_an_echo_sounder_gives_depths_and_is_well():
    said = sentences.cycle(Fix(Position(1, 1), depth_m=31.5), {"depth_only": True}, Random(0))
    dpt, dbt = map(NMEAReader.parse, said.splitlines(keepends=True))
    assert (dpt.depth, dbt.depthm) == (31.5, 31.5)
    address = Address("127.0.0.1", free_port())
    async with serving(address.port) as writers, listening("nmea-tcp", address) as sounder:
        await eventually(writers.copy)
        writers[-1].write(said)
        await eventually(lambda: True in sounder.health)
    assert sounder.fixes == [Fix(depth_m=31.5)]
