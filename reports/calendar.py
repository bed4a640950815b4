"""All that falls due on a ship by the calendar, as a list and for a calendar program."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta

from icalendar import Calendar, Event
from msgspec import Struct

from .. import __version__
from ..config.ship import Ship
from ..config.systems import TABLES
from ..logbook.files import DATABASE
from ..logbook.query import Query
from ..logbook.reader import Reader


class Entry(Struct, frozen=True):
    name: str
    label: str
    what: str
    opens: date
    by: date
    state: str


def entries_of(ship: Ship, today: date) -> list[Entry]:
    done = dict(_surveys(ship, today))
    entries = [
        Entry(name, monitor.label, due.what, due.opens, due.by, _state(due.opens, due.by, today))
        for table, monitors in ship.tables.items()
        for name, monitor in monitors.items()
        for due in TABLES[table].dates(monitor, done.get(name))
    ]
    return sorted(entries, key=lambda entry: (entry.by, entry.name))


def _state(opens: date, by: date, today: date) -> str:
    return "overdue" if today > by else "due" if today >= opens else "later"


def _surveys(ship: Ship, today: date) -> Iterator[tuple[str, date]]:
    """Those entered with `surveyed`, the last one last."""
    if not (ship.logbook_directory / DATABASE).exists():
        return
    with Reader(ship.logbook_directory) as reader:
        for record in reader.records(Query(kinds=("command",), subject="surveyed")):
            with suppress(ValueError):
                if (
                    record["data"].get("accepted")
                    and (day := date.fromisoformat(record["time"][:10])) <= today
                ):
                    yield str(record["data"].get("certificate")), day


def as_ics(ship: Ship, entries: list[Entry]) -> bytes:
    """A window is two one-day events, as one of six months would lie across every week of the calendar."""
    calendar = Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", f"-//keelwatch//{__version__}//EN")
    for entry in entries:
        days = (
            {"opens": entry.opens, "last day": entry.by} if entry.opens < entry.by else {"last day": entry.by}
        )
        for edge, day in days.items():
            event = Event()
            event.add("uid", f"{ship.imo}-{entry.name}-{entry.by}-{edge.split()[0]}@keelwatch")
            event.add("dtstamp", datetime.now(UTC))
            event.add("dtstart", day)
            event.add("dtend", min(day, date.max - timedelta(1)) + timedelta(1))
            event.add("summary", " ".join(f"{ship.name}: {entry.label}: {entry.what}, {edge}".split()))
            event.add("description", f"From {entry.opens} to {entry.by}.")
            event.add("transp", "TRANSPARENT")
            calendar.add_component(event)
    return bytes(calendar.to_ical())
