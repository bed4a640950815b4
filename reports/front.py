"""The top of a PDF report: the ship, the period, the verification, and the times with no watch."""

from pathlib import Path

from .downtime import Downtime
from .pdf.document import Cell, Column, Document
from .pdf.pen import ALARMING
from .scope import Scope
from .words import duration, moment, seconds_between

_DOWNTIME = (Column("From", 2.1), Column("To", 2.1), Column("For", 1.4), Column("Why", 5))


def begin_document(path: Path, title: str, scope: Scope, landscape: bool = False) -> Document:
    summary = scope.verification.summary
    verdict: Cell = summary if scope.verification.ok else (summary, ALARMING)
    document = Document(path, title, scope.ship, footer=verdict, landscape=landscape)
    document.facts((name, verdict if text == summary else text) for name, text in scope.facts())
    document.heading("When keelwatch was not running")
    document.table(_DOWNTIME, map(_downtime_row, scope.downtimes), if_empty="At no time in the period.")
    return document


def _downtime_row(downtime: Downtime) -> list[str]:
    since, until = (moment(time) if time else "" for time in (downtime.since, downtime.until))
    return [since, until, duration(seconds_between(downtime.since, downtime.until)), downtime.cause]
