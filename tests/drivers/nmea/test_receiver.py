import pytest

from keelwatch.alarms.position import Position
from keelwatch.alarms.readings import Fix
from keelwatch.alarms.records import format_time, parse_time
from keelwatch.drivers.nmea.codec import Decoder
from keelwatch.drivers.nmea.receiver import Receiver
from keelwatch.drivers.nmea.reports import report_of
from keelwatch.tests.drivers.nmea.speech import framed, gga, gll, gns, rmc, vtg, zda

HERE = Position(45.5, -40.25)
NOON_S = parse_time("2026-03-15T12:00:00Z")


def fixes(*rounds, every_s=1.0, clock_s=NOON_S):
    """What is made of the last sentence of each round."""
    receiver, results = Receiver(), []
    for count, data in enumerate(rounds):
        reports = map(report_of, Decoder().feed(data))
        results.append([receiver.hear(report, count * every_s, clock_s) for report in reports][-1])
    return results


def believed(*rounds, **timing):
    return "".join("+" if fix else "-" for fix in fixes(*rounds, **timing))


def times(*rounds, **timing):
    return [format_time(fix.utc_s)[:19] for fix in fixes(*rounds, **timing)]


@pytest.mark.parametrize(
    ("sentence", "fix"),
    [
        (rmc(), Fix(HERE, 12, NOON_S, 90)),
        (rmc(mode=""), Fix(HERE, 12, NOON_S, 90)),
        (rmc(mode=",D,V"), Fix(HERE, 12, NOON_S, 90)),
        *((rmc(speed=speed), Fix(HERE, None, NOON_S, 90)) for speed in ("", "-1", "999.9", "nan")),
        (rmc(date=""), Fix(HERE, 12, None, 90)),
        (rmc(date="310226"), Fix(HERE, 12, None, 90)),
        *((gga(quality=quality), Fix(HERE)) for quality in "123459"),
        (gll(mode=""), Fix(HERE)),
        (gns(modes="NNR"), Fix(HERE)),
        (vtg(), Fix(speed_kn=12, course_deg=90)),
        (vtg(knots="", km_per_h="18.52"), Fix(speed_kn=pytest.approx(10), course_deg=90)),
        (framed("GPVTG,090.0,092.0,012.0,022.2"), Fix(speed_kn=12, course_deg=90)),
        (zda(), Fix(utc_s=NOON_S)),
    ],
)
def test_what_a_sound_sentence_gives(sentence, fix):
    assert fixes(sentence) == [fix]


@pytest.mark.parametrize(
    "sentence",
    [
        rmc(status="V"),
        rmc(status=""),
        *(say(mode=f",{mode}") for say in (rmc, gll, vtg) for mode in "NEMS"),
        *(gga(quality=quality) for quality in ("0", "6", "7", "8", "")),
        *(gns(modes=modes) for modes in ("NNN", "EN", "SSS", "")),
        gll(status="V", mode=""),
        *(rmc(lat=lat) for lat in ("", "9100.0", "4560.0", "-4530.0")),
        framed("GPGGA,120000,0000.000,N,00000.000,E,1,00,,,M,,M,,"),
        framed("GPGGA,120000,4530.000,,04015.000,,1,09,,,M,,M,,"),
    ],
)
def test_a_void_or_unmeasured_fix_gives_nothing(sentence):
    assert fixes(sentence) == [None]


def test_a_sentence_with_no_mode_is_not_believed_beside_one_that_says_simulated():
    simulated = [gga(second, quality="8") + rmc(second, mode="") for second in range(3)]
    assert believed(*simulated, gga(3) + rmc(3, mode="")) == "---+"


def test_an_empty_quality_does_not_spoil_the_sentences_beside_it():
    rounds = [gga(second, quality="") + rmc(second, mode="") + vtg() for second in range(5)]
    assert believed(*rounds) == "+++++"


@pytest.mark.parametrize("say", [lambda _: vtg(mode=""), zda], ids=["VTG", "ZDA"])
def test_speed_and_time_are_not_believed_without_the_fix_behind_them(say):
    rounds = [gga(second, quality=quality) + say(second) for second, quality in enumerate("0100001")]
    assert believed(*rounds) == "-+++--+"


def test_a_frozen_fix_is_withheld_from_its_first_repeat_so_it_is_stale_in_five_seconds():
    assert believed(rmc(0), *[rmc(1)] * 7, rmc(9)) == "++------+"


def test_a_frozen_receiver_gives_no_speed_either():
    assert believed(*[gga(0) + vtg()] * 6) == "+++---"


def test_a_fast_receiver_may_give_whole_seconds():
    assert believed(*[rmc(count // 5) for count in range(10)], every_s=0.1) == "+" * 10


def test_one_step_back_is_no_fault_but_time_that_runs_backwards_is():
    assert believed(*map(rmc, (50, 51, 20, 21, 22))) == "+++++"
    assert believed(*map(rmc, (50, 49, 48, 47, 46))) == "++---"


def test_with_no_time_only_a_changing_position_shows_life():
    assert believed(*(gll("", lat=f"4530.00{digit}") for digit in "01222")) == "+++--"


@pytest.mark.parametrize("date", ["300706", "141286"], ids=["1024 weeks", "2048 weeks"])
def test_a_date_that_has_rolled_over_is_put_right(date):
    assert fixes(rmc(date=date)) == [Fix(HERE, 12, NOON_S, 90)]


@pytest.mark.parametrize("clock", ["1970-01-01T00:00:00Z", "2026-03-01T00:00:00Z", "2040-01-01T00:00:00Z"])
def test_a_wrong_computer_clock_does_not_bend_the_receivers_date(clock):
    assert times(rmc(), clock_s=parse_time(clock)) == ["2026-03-15T12:00:00"]


@pytest.mark.parametrize("late", [gga("235959"), rmc("235959", date="160326")], ids=["no date", "new date"])
def test_the_last_second_of_a_day_may_come_after_midnight(late):
    assert times(rmc("235958"), rmc("000000", date="160326"), late, gga("000001")) == [
        *("2026-03-15T23:59:58", "2026-03-16T00:00:00", "2026-03-15T23:59:59", "2026-03-16T00:00:01")
    ]


def test_midnight_may_come_before_the_new_date():
    assert times(rmc("235959"), rmc("000000"))[1] == "2026-03-16T00:00:00"


def test_a_leap_second_is_a_fix():
    assert believed(rmc("235959"), rmc("235960"), rmc("000001", date="160326")) == "+++"


def test_a_date_from_zda_is_carried_on_for_days():
    assert times(zda(), gga(5), every_s=3 * 86400)[1] == "2026-03-18T12:00:05"
