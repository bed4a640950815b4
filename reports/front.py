"""The top of a PDF report: the ship, the period, the verification, and all that casts doubt on the rest."""

from pathlib import Path

from .downtime import Downtime
from .pdf.document import Cell, Column, Document
from .pdf.pen import ALARMING
from .scope import Scope
from .words import duration, moment, seconds_between

_DOWNTIME = (
    Column("From", 2.3),
    Column("To", 2.3),
    Column("For", 1.5),
    Column("Why", 3.6),
    Column("By", 2.3),
)
_CLOCK = (Column("No.", 1), Column("Time by the clock", 2.4), Column("What", 8))
_CHANGES = (
    Column("No.", 1),
    Column("Time, UTC", 2.4),
    Column("Key", 3.4),
    Column("Old", 2.6),
    Column("New", 2.6),
)


def begin_document(path: Path, title: str, scope: Scope, landscape: bool = False) -> Document:
    summary = scope.verification.summary
    verdict: Cell = summary if scope.verification.ok else (summary, ALARMING)
    document = Document(path, title, scope.ship, footer=verdict, landscape=landscape)
    document.facts((name, verdict if text == summary else text) for name, text in scope.facts())
    document.heading("When keelwatch was not running")
    document.table(_DOWNTIME, map(_downtime_row, scope.downtimes), if_empty="At no time in the period.")
    if scope.clock_events:
        document.heading("The computer's clock")
        document.table(_CLOCK, ((str(seq), moment(time), what) for seq, time, what in scope.clock_events))
    document.heading("Changes of settings, also outside the period")
    changes = ((str(seq), moment(time), *change) for seq, time, *change in scope.changes)
    document.table(_CHANGES, changes, if_empty="None is recorded.")
    return document


def _downtime_row(downtime: Downtime) -> list[str]:
    since, until = (moment(time) if time else "" for time in (downtime.since, downtime.until))
    length = duration(seconds_between(downtime.since, downtime.until))
    return [since, until, length, downtime.cause, downtime.reckoned_by]
