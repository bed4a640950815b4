from datetime import date

import pytest

from keelwatch.tests.alarms.air import (
    AEGEAN,
    ATLANTIC,
    BISCAY,
    JUMP_S,
    NORTH_SEA,
    OFF_NEW_YORK,
    OFF_NORWAY,
    trip_at,
)

RUNNING = {"engine_running": True, "on_low_sulphur": True}


def built(contracted, keel_laid, delivered):
    days = {"contracted": contracted, "keel_laid": keel_laid, "delivered": delivered}
    return {key: day and date.fromisoformat(day) for key, day in days.items()}


def log_of(trip):
    return [(data["event"], data["running"], data["tier"]) for data in trip.data("tier")]


@pytest.mark.parametrize(
    ("position", "day", "dates", "is_bound"),
    [
        (OFF_NEW_YORK, "2026-01-01", (None, "2016-01-01", None), True),
        (OFF_NEW_YORK, "2026-01-01", (None, "2015-12-31", "2017-01-01"), False),
        (NORTH_SEA, "2026-01-01", ("2019-01-01", "2021-01-01", None), True),
        (NORTH_SEA, "2026-01-01", (None, "2020-12-31", None), False),
        (AEGEAN, "2031-06-01", ("2030-01-01", "2030-02-01", "2031-01-01"), False),
        (OFF_NORWAY, "2031-06-01", ("2026-03-01", "2026-04-01", "2027-01-01"), True),
        (OFF_NORWAY, "2031-06-01", ("2026-02-28", "2027-01-01", "2030-02-28"), False),
        (OFF_NORWAY, "2031-06-01", ("2026-02-28", "2027-01-01", "2030-03-01"), True),
        (OFF_NORWAY, "2031-06-01", (None, "2026-09-01", None), True),
        (BISCAY, "2027-08-31", ("2027-01-01", "2027-02-01", None), False),
        (BISCAY, "2027-09-01", ("2027-01-01", "2027-02-01", None), True),
    ],
)
def test_an_area_binds_a_ship_by_her_dates_and_its_own(position, day, dates, is_bound):
    trip = trip_at(position, day, RUNNING, ship=built(*dates))
    trip.hold(58)
    assert trip.state("generator.tier") == "normal"
    trip.hold(4)
    assert (trip.state("generator.tier") == "active", bool(trip.data("tier"))) == (is_bound, is_bound)


def test_an_engine_put_in_later_binds_an_older_ship():
    trip = trip_at(NORTH_SEA, values=RUNNING, generator={"installed": date(2023, 1, 1)})
    trip.hold(62)
    assert trip.state("generator.tier") == "active"


def test_entry_exit_and_each_change_inside_are_logged_once():
    trip = trip_at(ATLANTIC, values=RUNNING)
    trip.hold(5)
    trip.hold(5, engine_tier3=True)
    trip.hold(JUMP_S, {"nav.position": OFF_NEW_YORK})
    trip.restart(kill=True)
    trip.hold(5)
    trip.hold(10, engine_running="fault")
    trip.hold(5, engine_running=True)
    trip.hold(5, engine_tier3=False)
    trip.hold(70, engine_running=False)
    trip.hold(JUMP_S, {"nav.position": ATLANTIC})
    assert log_of(trip) == [
        ("entry", True, "III"),
        ("change", True, "II"),
        ("change", False, "II"),
        ("exit", False, "II"),
    ]
    assert trip.history("generator.tier") == []


@pytest.mark.parametrize(("certified", "log"), [("II", [("entry", True, "II")]), ("III", [])])
def test_an_engine_of_one_tier_never_alarms(certified, log):
    trip = trip_at(OFF_NEW_YORK, values=RUNNING, generator={"certified": certified, "tier3": None})
    trip.hold(70)
    assert (log_of(trip), trip.state("generator.tier")) == (log, "normal")


def test_a_lost_tier_signal_is_not_tier_iii_and_a_restart_puts_nothing_off():
    trip = trip_at(OFF_NEW_YORK, values=RUNNING | {"engine_tier3": True})
    trip.hold(5)
    trip.hold(40, engine_tier3="fault")
    trip.restart()
    trip.hold(22)
    assert "with its tier not known" in trip.text("generator.tier")
