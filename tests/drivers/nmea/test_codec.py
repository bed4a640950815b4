import re
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pynmeagps import GET, NMEAMessage, NMEAReader

from keelwatch.alarms.position import Position
from keelwatch.drivers.nmea.codec import MAX_BODY_BYTES, Decoder, encode, escape, tag_block
from keelwatch.drivers.nmea.elapsed import LogClock
from keelwatch.drivers.nmea.fields import position_fields, time_field
from keelwatch.drivers.nmea.receiver import Receiver
from keelwatch.drivers.nmea.reports import report_of
from keelwatch.tests.drivers.nmea.speech import framed, gga, gll, gns, rmc, vtg, zda

AIS = b"!AIVDM,1,1,,A,13u?etPv2;0n:dDPwUM1U1Cb069D,0*24\r\n"
SOUND = st.builds(
    lambda say, second: say(second), st.sampled_from([rmc, gga, gll, gns, zda]), st.integers(0, 9)
)
NOISE = st.binary(max_size=30) | st.sampled_from([b"$", b"*", b"*4", b"$GPRMC,1", b"$GPGGA," + b"9" * 1100])
POSITIONS = st.builds(Position, st.floats(-90, 90), st.floats(-180, 180)).filter(
    lambda position: abs(position.lat) + abs(position.lon) > 0.001
)


def heard(*chunks):
    decoder, clock, receiver = Decoder(), LogClock(), Receiver()
    sentences = [sentence for chunk in chunks for sentence in decoder.feed(chunk)]
    reports = filter(None, map(report_of, sentences))
    return sentences, [receiver.hear(each, clock.tick(each), 1.8e9) for each in reports], decoder.dropped


@given(st.lists(SOUND | NOISE), st.lists(st.integers(0, 2000)))
def test_the_split_of_the_bytes_changes_nothing(parts, cuts):
    data = b"".join(parts)
    pieces = [data[start:end] for start, end in pairwise([0, *sorted(cuts), None])]
    assert heard(*pieces) == heard(data) == heard(*(bytes([byte]) for byte in data))


@given(st.lists(st.tuples(NOISE, SOUND)))
def test_noise_costs_no_sentence(pairs):
    assert heard(b"".join(noise + sound for noise, sound in pairs))[1] == heard(*(s for _, s in pairs))[1]


@given(
    st.lists(
        st.tuples(
            st.sampled_from([rmc(), gga(), gll(), gns(), vtg(), zda()]),
            st.integers(1, 12),
            st.text("0123456789.-+_ eAVNSW,", max_size=8) | st.sampled_from(["nan", "inf", "9" * 400]),
        )
    )
)
def test_nonsense_under_a_good_checksum_gives_no_error_and_no_wild_value(spoilt):
    data = b""
    for sentence, place, text in spoilt:
        fields = sentence[1:-5].decode().split(",")
        data += framed(",".join([*fields[:place], text, *fields[place + 1 :]]))
    for fix in filter(None, heard(data)[1]):
        assert fix.position is None or (abs(fix.position.lat) <= 90 and abs(fix.position.lon) <= 180)
        assert fix.speed_kn is None or 0 <= fix.speed_kn <= 60
        assert fix.utc_s is None or 3e8 < fix.utc_s < 8e9


@pytest.mark.parametrize(
    "dressed",
    [
        pytest.param(b"\\s:GP0001,n:7*11\\" + rmc(), id="TAG block"),
        pytest.param(b"UdPbC\0\\s:GP0001*5F\\" + rmc(), id="61162-450 header"),
        pytest.param(b"2026-03-15T12:00:00.123Z\t" + rmc(), id="timestamp before"),
        pytest.param(rmc().strip() + b",1773576000\n", id="timestamp after"),
        pytest.param(rmc().replace(b"\r", b""), id="LF alone"),
        pytest.param(rmc().strip(), id="no line end"),
        pytest.param(AIS + b"\xb5b\x01\x07$\xff\x00" + rmc() + AIS, id="AIS and binary"),
        pytest.param(rmc(lat="4530." + "0" * 60), id="over 82 characters"),
        pytest.param(rmc(talker="II")[:-4] + rmc(talker="II")[-4:].lower(), id="checksum in lower case"),
        *(pytest.param(rmc(talker=talker), id=talker) for talker in ("GN", "GL", "GB", "GA", "II", "IN")),
    ],
)
def test_a_sentence_reads_the_same_however_it_is_dressed(dressed):
    _, [fix], dropped = heard(dressed)
    assert ([fix], dropped) == heard(rmc())[1:]
    assert fix.position == Position(45.5, -40.25)


@pytest.mark.parametrize(
    "spoilt",
    [rmc().replace(b"4530", b"4531"), rmc()[:-5] + b"\r\n", rmc()[:-3] + b"\r\n", rmc()[:30]],
    ids=["wrong checksum", "no checksum", "half a checksum", "cut off"],
)
def test_a_damaged_sentence_is_dropped_and_counted(spoilt):
    sentences, _, dropped = heard(spoilt + gga())
    assert ([each.kind for each in sentences], dropped) == (["GGA"], 1)


def test_a_line_is_given_up_at_the_limit():
    assert heard(framed("GPTXT," + "x" * (MAX_BODY_BYTES - 6)))[2] == 0
    assert heard(b"$GPTXT,", b"x" * MAX_BODY_BYTES) == ([], [], 1)


def test_a_makers_own_sentence_is_not_taken_for_rmc():
    assert heard(rmc(talker="PG"))[1] == []


@given(st.sampled_from(["RMC", "GGA", "GLL", "GNS"]), POSITIONS, st.integers(0, 600), st.times(), st.dates())
def test_it_reads_what_pynmeagps_writes_as_pynmeagps_does(kind, position, tenths_kn, time, day):
    day = day.replace(year=2000 + day.year % 17 * 4)
    given = {"lat": position.lat, "lon": position.lon, "spd": tenths_kn / 10, "time": time, "date": day}
    data = NMEAMessage("GN", kind, GET, status="A", posMode="A", quality=1, **given).serialize()
    theirs, [sentence] = NMEAReader.parse(data), Decoder().feed(data)
    ours = report_of(sentence)
    if re.search(rb"60\.0+,[NSEW]", data):  # pynmeagps can round up to 60 minutes, which is no position
        assert ours.position is None
        return
    assert (ours.position.lat, ours.position.lon) == pytest.approx((theirs.lat, theirs.lon), abs=1e-8)
    time = theirs.time
    assert ours.time_of_day_s == pytest.approx(
        time.hour * 3600 + time.minute * 60 + time.second + time.microsecond / 1e6
    )
    assert (ours.speed_kn, ours.day) == ((theirs.spd, theirs.date) if kind == "RMC" else (None, None))


@given(POSITIONS, st.integers(0, 2 * 10**9))
def test_pynmeagps_reads_what_it_writes(position, utc_s):
    theirs = NMEAReader.parse(encode("GPGLL", [*position_fields(position), time_field(utc_s), "A", "A"]))
    assert (theirs.lat, theirs.lon) == pytest.approx((position.lat, position.lon), abs=1e-6)
    assert theirs.time.hour * 3600 + theirs.time.minute * 60 + theirs.time.second == utc_s % 86400


def test_a_tag_block_has_its_own_checksum():
    assert tag_block({"s": "WL0001", "n": 7}) == b"\\" + framed("s:WL0001,n:7")[1:-2] + b"\\"


@given(st.text(), st.integers(0, 40))
def test_any_text_stays_one_field(text, room):
    field = escape(text, room)
    [sentence] = Decoder().feed(encode("WLTXT", [field, "end"]))
    assert sentence.fields == (field, "end")
    assert len(field) <= room
    assert re.fullmatch(r"([^^\\~]|\^[0-9A-F]{2})*", field)


def test_delimiters_and_accents_are_written_as_codes():
    assert escape("Tür, 2*\r\n倉", 40) == "T^FCr^2C 2^2A  ?"
