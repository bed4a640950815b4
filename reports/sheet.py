"""A report as CSV that a spreadsheet opens as it is, and in which no text becomes a formula."""

import csv
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from .scope import Scope
from .words import yes_no

MAX_CELL_CHARACTERS = 32_000  # Excel spills what is over 32,767 into the next row

# Where lists are parted by semicolons, Excel starts a cell after each one, quoted or not.
_FORMULA = re.compile(r"""(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])""")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")


def write_sheet(
    path: Path, title: str, header: Sequence[str], rows: Iterable[Sequence[object]], scope: Scope
) -> None:
    """The header comes first, for filters and scripts. What is said of the report follows an empty row."""
    # Without a byte-order mark, Excel reads UTF-8 as the local code page.
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(header)
        writer.writerows(map(safe_cell, row) for row in rows)
        writer.writerow(())
        for fact in about(title, scope):
            writer.writerow([*map(safe_cell, fact), *[""] * (len(header) - len(fact))])


def about(title: str, scope: Scope) -> list[Sequence[object]]:
    gaps: list[Sequence[object]] = [
        ("Not running", each.since, each.until, each.cause, each.reckoned_by) for each in scope.downtimes
    ]
    return [
        ("Report", title),
        *scope.facts(),
        *(gaps or [("Not running", "at no time in the period")]),
        *(("Clock", *event) for event in scope.clock_events),
        *(("Setting changed", *change) for change in scope.changes),
    ]


def safe_cell(value: object) -> object:
    if value is None or type(value) in (int, float):
        return value
    text = yes_no(value) if isinstance(value, bool) else str(value)
    if len(text) > MAX_CELL_CHARACTERS:
        text = text[:MAX_CELL_CHARACTERS] + "…"
    if text.isprintable() and ";" not in text and not _FORMULA.match(text):
        return text  # as nearly all are, and searching takes several times as long
    return _FORMULA.sub(r"\1'", _CONTROL.sub("\ufffd", text))
