import json
from datetime import UTC, date, datetime

import pytest
from icalendar import Calendar

from keelwatch.config.load import load_ship
from keelwatch.config.systems.certificates import Certificate
from keelwatch.simulators.replay import Replay
from keelwatch.tests.logbook.books import record, write
from keelwatch.tests.support import SHIP_FILE, keelwatch

IOPP = '\n[certificates.iopp]\nlabel = "IOPP; form A, 证书"\nexpires = 2029-04-02\nlast_survey = 2025-04-10\n'


@pytest.fixture
def ship(tmp_path):
    text = SHIP_FILE.read_text().replace("[separators.ows]", "[separators.ows]\ncalibrated = 2022-08-31")
    (tmp_path / "ship.toml").write_text(text + IOPP)
    return load_ship(tmp_path / "ship.toml")


def just_before(ship, day):
    trip = Replay(ship, start_utc_s=datetime.fromisoformat(day).replace(tzinfo=UTC).timestamp() - 30)
    trip.quiet()
    return trip


def states(trip):
    return trip.state("iopp.due"), trip.state("iopp.overdue")


@pytest.mark.parametrize(
    ("expires", "last", "surveys", "opens", "by"),
    [
        ("2029-04-02", "2025-04-10", "annual", "2026-01-02", "2026-07-02"),
        ("2029-04-02", "2026-01-02", "annual", "2027-01-02", "2027-07-02"),
        ("2029-04-02", "2024-02-20", "annual", "2025-01-02", "2025-07-02"),
        ("2029-04-02", "2028-07-01", "annual", "2029-01-02", "2029-04-02"),
        ("2029-04-02", "2029-02-01", "annual", "2030-01-02", "2030-07-02"),
        ("2029-04-02", "2024-04-02", "renewal", "2029-01-02", "2029-04-02"),
        ("2028-11-30", "2024-12-01", "annual", "2025-08-30", "2026-02-28"),
    ],
)
def test_the_next_window(expires, last, surveys, opens, by):
    dates = {"expires": date.fromisoformat(expires), "last_survey": date.fromisoformat(last)}
    due = Certificate(name="c", label="c", surveys=surveys, **dates).windows()[0]
    assert (str(due.opens), str(due.by)) == (opens, by)


def test_it_is_due_from_the_first_day_until_surveyed_and_stays_so_over_a_restart(ship):
    trip = just_before(ship, "2026-01-02")
    assert (states(trip), trip.command("surveyed iopp").accepted) == (("normal", "normal"), False)
    trip.run_for(70)
    assert (states(trip), trip.state("horn")) == (("active", "normal"), "off")
    assert trip.command("surveyed iopp").accepted
    trip.restart()
    assert (states(trip), trip.engine.status_of("iopp").by) == (("normal", "normal"), "2027-07-02")


def test_it_is_overdue_after_the_last_day(ship):
    trip = just_before(ship, "2026-07-03")
    assert states(trip) == ("active", "normal")
    trip.run_for(70)
    assert (states(trip), trip.state("horn")) == (("normal", "active"), "on")


def test_the_calendar_lists_surveys_and_calibrations_less_what_was_entered(ship, tmp_path):
    def listed(*more):
        lines = keelwatch("calendar", ship.path, "--json", *more).stdout.splitlines()
        return [(each["name"], each["by"]) for each in map(json.loads, lines)]

    later = [("iopp", "2027-07-02"), ("ows", "2027-08-31"), ("iopp", "2028-07-02"), ("iopp", "2029-04-02")]
    assert listed() == [("iopp", "2026-07-02"), *later]
    write(ship, [record(5 * 86400, "command", "surveyed", certificate="iopp", accepted=True)])
    assert listed("-o", tmp_path / "ship.ics") == later
    events = Calendar.from_ical((tmp_path / "ship.ics").read_bytes()).walk("VEVENT")
    assert len({str(event["uid"]) for event in events}) == len(events) == 7
    assert (events[0].decoded("dtstart"), str(events[0]["summary"])) == (
        date(2027, 1, 2),
        "Example Trader: IOPP; form A, 证书: Annual or intermediate survey, opens",
    )
