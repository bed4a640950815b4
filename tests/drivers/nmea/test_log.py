import json
import tracemalloc

import pytest

from keelwatch.drivers.nmea.log import Log
from keelwatch.drivers.nmea.track import Track
from keelwatch.tests.drivers.nmea.speech import gga, gll, rmc, vtg, zda
from keelwatch.tests.support import keelwatch


@pytest.fixture
def log_of(tmp_path):
    def write(*sentences):
        (tmp_path / "gps.log").write_bytes(b"".join(sentences))
        return Log(tmp_path / "gps.log")

    return write


@pytest.mark.parametrize(
    ("sentences", "elapsed_s"),
    [
        ([rmc(0), vtg(), rmc(0.5), rmc(3600)], [0, 0, 0.5, 3600]),
        ([gga("235959"), gga("000001")], [0, 2]),
        ([rmc("235959"), rmc("000000"), rmc("000001", date="160326")], [0, 1, 2]),
        ([rmc(0), rmc(1, date="170326")], [0, 2 * 86400 + 1]),
        ([rmc(0), rmc(1, date="300706"), rmc(2)], [0, 1, 2]),
        ([gga(10), gll(9), gga(11), gll(10), gga(12)], [0, 0, 1, 1, 2]),
        ([rmc(100), rmc(10), rmc(11)], [0, 0, 1]),
        ([rmc(3600), rmc(0), rmc(3602)], [0, 0, 2]),
        ([rmc(0, status="V"), rmc(10, status="V"), rmc(11)], [11]),
        ([rmc("000000", status="V", date="060180"), rmc(0), rmc(1)], [0, 1]),
        ([gll("", lat="4530.001"), gll("", lat="4530.002")], [0, 1]),
    ],
    ids=[
        *("plain", "midnight", "late date", "days apart", "rollover", "one kind lags", "step back"),
        *("stray time", "void at first", "cold start", "no time"),
    ],
)
def test_time_is_told_from_the_sentences(log_of, sentences, elapsed_s):
    assert [elapsed for elapsed, _ in log_of(*sentences).fixes()] == elapsed_s


def test_a_round_of_sentences_makes_one_fix(log_of):
    rounds = [gga(second) + gll(second) + rmc(second) + vtg() + zda(second) for second in range(3)]
    assert [fix.utc_s % 60 for fix in Track(log_of(*rounds))] == [0, 1, 2]


@pytest.mark.parametrize("say", [gga, gll])
@pytest.mark.parametrize("order", [1, -1], ids=["VTG last", "VTG first"])
def test_without_rmc_the_speed_comes_from_vtg(log_of, say, order):
    rounds = [b"".join([say(second), vtg(f"1{second}")][::order]) for second in range(3)]
    assert [fix.speed_kn for fix in Track(log_of(*rounds))] == [10, 11, 12]


def test_a_speed_lasts_five_seconds_or_until_its_field_is_empty(log_of):
    assert [fix.speed_kn for fix in Track(log_of(rmc(0), gga(4), gga(5)))] == [12, 12, None]
    assert [fix.speed_kn for fix in Track(log_of(rmc(0), vtg(knots=""), rmc(1, speed="")))] == [12, None]


def test_a_time_that_is_repeated_over_five_times_is_frozen(log_of):
    log = log_of(*[rmc(0) + gga(0)] * 20, rmc(20))
    assert [fix.utc_s % 60 for fix in Track(log)] == [0] * 6 + [20]


def test_noon_positions_day_after_day_are_not_frozen(log_of):
    assert len(list(Track(log_of(*(rmc(date=f"{day}0326") for day in range(10, 20)))))) == 10


def test_a_jump_is_distrusted_for_ten_seconds(log_of):
    log = log_of(*(rmc(second, lat="4530.0" if second < 3 else "4535.0") for second in range(15)))
    assert [fix.utc_s % 60 for fix in Track(log)] == [0, 1, 2, 13, 14]


def test_miles_sailed_in_a_gap_are_no_jump(log_of):
    assert len(list(Track(log_of(gga(0), gga(3600, lat="4542.0"))))) == 2


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_a_log_reads_the_same_as_an_editor_or_logger_saved_it(log_of, encoding):
    clean = list(Track(log_of(rmc(0), rmc(1))))
    text = "Brücke\n" + "".join(f"15.03.2026 12:00:0{second};{rmc(second).decode()}" for second in range(2))
    assert list(Track(log_of(text.encode(encoding)))) == clean
    assert len(clean) == 2


def test_memory_stays_flat_on_a_long_log_and_an_endless_line(log_of):
    log = log_of(*map(rmc, range(10_000)), b"$GPRMC," + b"1" * 20_000_000, rmc(10_000))
    tracemalloc.start()
    try:
        assert sum(1 for _ in Track(log)) == 10_001
        assert tracemalloc.get_traced_memory()[1] < 2_000_000
    finally:
        tracemalloc.stop()


def test_decode_prints_json_with_null_for_the_unknown(log_of):
    result = keelwatch("decode", log_of(gga(0), rmc(1)).path, "--json")
    assert [json.loads(line) for line in result.stdout.splitlines()] == [
        {"time": None, "lat": 45.5, "lon": -40.25, "speed_kn": None},
        {"time": "2026-03-15T12:00:01.000Z", "lat": 45.5, "lon": -40.25, "speed_kn": 12},
    ]


def test_decode_tells_people_what_it_left_out_or_mended(log_of):
    result = keelwatch("decode", log_of(rmc(0, date="010100"), rmc(1, status="V"), rmc(2)[:40]).path)
    assert result.stdout.endswith("45°30.00'N 040°15.00'W  12.0 kn\n")
    assert "1 damaged or without checksum, 1 void" in result.stderr
    assert "moved forward" in result.stderr


def test_decode_names_a_file_that_is_no_log(log_of, tmp_path):
    result = keelwatch("decode", log_of(bytes(range(256))).path)
    assert (result.returncode, "holds no NMEA sentence" in result.stderr) == (2, True)
    missing = keelwatch("decode", tmp_path / "none.log")
    assert missing.returncode == 2
    assert "none.log: cannot be read" in missing.stderr
