"""The report `records`: everything, as signed JSON lines or for reading."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import msgspec

from ..alarms.wording import describe
from ..logbook.chain import Signed
from ..logbook.extract import Header, header_line, record_line
from ..logbook.query import Period, Query
from .pdf.document import Column, Document
from .scope import Scope
from .words import lat_lon, moment, place

TITLE = "Logbook records"
IS_LANDSCAPE = True
HEADER = ("seq", "time", "kind", "subject", "lat", "lon", "data")

_COLUMNS = (
    *(Column("No.", 5.5), Column("Time, UTC", 10), Column("Kind", 6), Column("Subject", 12)),
    *(Column("Position", 12), Column("Record", 34)),
)


def rows(scope: Scope) -> Iterator[Sequence[object]]:
    for each in scope.records():
        data = msgspec.json.encode(each["data"]).decode()
        yield each["seq"], each["time"], each["kind"], each["subject"], *lat_lon(each["position"]), data


def draw(document: Document, scope: Scope) -> None:
    document.heading("Records")
    lines = (
        (
            *(str(each["seq"]), moment(each["time"]), each["kind"], each["subject"]),
            *(place(each["position"], unknown=""), describe(each["kind"], each["data"], each["subject"])),
        )
        for each in scope.records()
    )
    document.table(_COLUMNS, lines)


def write_signed(path: Path, scope: Scope) -> None:
    source, period = scope.source, scope.period
    head = source.head()
    first_seq, last_seq = source.span(Period()) or (1, 0)
    if head:
        first_seq, last_seq = 1, head.seq
    if not period.is_all:
        before_seq, after_seq = _neighbours(scope)
        first_seq, last_seq = (
            max(first_seq, min(before_seq, last_seq)),
            min(last_seq, max(after_seq, first_seq)),
        )
    about = {
        "ship": {"name": source.ship_name, "imo": source.imo},
        "verified": scope.verification.ok,
        "verification": scope.verification.summary,
        "not_running": scope.downtimes,
    }
    header = Header(
        since=period.since,
        until=period.until,
        first_seq=first_seq,
        last_seq=last_seq,
        head=head,
        about=about,
        earlier=_in_force_at(first_seq, scope),
    )
    with path.open("wb") as file:
        file.write(header_line(header))
        for record in source.records(Query(after_seq=first_seq - 1, before_seq=last_seq + 1)):
            scope.reach(record["seq"])
            file.write(record_line(record, period))


def _in_force_at(seq: int, scope: Scope) -> list[Signed]:
    """Every change of settings, and the last run's start and clock, without which reports would be blind."""
    changes: list[Signed] = []
    of_run: list[Signed] = []
    for record in scope.source.records(Query(kinds=("system",), before_seq=seq)):
        if record["subject"] == "config":
            changes.append(record)
        elif record["subject"] in ("start", "damage"):
            of_run = [record]
        elif record["subject"] in ("limits", "clock", "gnss"):
            of_run.append(record)
    voyage = scope.source.records(Query(kinds=("voyage",), before_seq=seq, newest_first=True, limit=1))
    return sorted([*changes, *of_run, *voyage], key=lambda record: record["seq"])


def _neighbours(scope: Scope) -> tuple[int, int]:
    """The records on either side of the period, which prove that it has been given whole."""
    if span := scope.source.span(scope.period):
        return span[0] - 1, span[1] + 1
    earlier = scope.source.span(Period(until=scope.period.since)) if scope.period.since else None
    before_seq = earlier[1] if earlier else 0
    return before_seq, before_seq + 1
