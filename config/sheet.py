"""Reads CSV as spreadsheets save it: any separator, decimal commas, a title, empty rows."""

import csv
import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import islice
from math import isfinite
from pathlib import Path
from typing import NamedTuple

from .errors import BadInput

SEPARATORS = "\t;|,"  # the comma last, as it may stand within a cell of the others
MAX_TITLE_ROWS = 50

# A spreadsheet's own errors start with # too.
_COMMENT = re.compile(r"\s*#(?![A-Z/0¡¿]+[!?]|N/[AVD]\b|NV\b)")
_PLAIN = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([, '’])[0-9]{3}(?:\1[0-9]{3})*(?:\.[0-9]*)?")
_SWAP_MARKS = str.maketrans(",.", ".,")


class Row(NamedTuple):
    line: int
    cells: list[str]
    """Each without the spaces around it. Empty cells at the end are left out."""

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class Sheet:
    """The rows under a header, but for those that are empty or start with `#`."""

    def __init__(self, path: Path, text: str, separator: str, header: Row) -> None:
        self.path = path
        self.separator = separator
        self.header = header
        self._text = text

    def __iter__(self) -> Iterator[Row]:
        return (row for row in _rows(self.path, self._text, self.separator) if row.line > self.header.line)

    def number(self, cell: str) -> float:
        """A finite number, however it is spelt. The ValueError for anything else says why."""
        by_point, by_comma = _readings(cell)
        if by_point is None or by_comma is None or by_point == by_comma:
            number = by_comma if by_point is None else by_point
            if number is None:
                raise ValueError(f"{cell[:40]!r} is not a number. Write digits, with no unit.")
            return number
        # Only the like of 1.234 and 1,234 is left. Other cells may show which mark is the decimal one.
        mark = "," if "," in cell else "."
        marks = self._decimal_marks or ({mark} if (mark == ",") == (self.separator == ";") else set())
        if len(marks) != 1:
            raise ValueError(
                f"{cell!r} is ambiguous: it may be {min(by_point, by_comma, key=abs):g} or "
                f"{max(by_point, by_comma, key=abs):g}. Save the numbers with no thousands separator, "
                "and with two or four decimals."
            )
        return by_point if marks == {"."} else by_comma

    @cached_property
    def _decimal_marks(self) -> set[str]:
        readings = map(_readings, {cell for row in self for cell in row.cells})
        return {
            "." if comma is None else "," for point, comma in readings if (point is None) != (comma is None)
        }


def find_sheet(path: Path, text: str, is_header: Callable[[list[str]], bool]) -> Sheet | None:
    """Looks near the top of a file's text for the header, which also shows the separator."""
    sheets = []
    for separator in SEPARATORS:
        header = None
        with suppress(BadInput):  # quotes that make no sense with this separator may do so with the next
            for row in islice(_rows(path, text, separator), MAX_TITLE_ROWS + 1):
                if header and any(cell[:1].isdigit() for cell in row.cells[:2]):
                    break
                header = row if is_header(row.cells) else header
        if header:
            sheets.append(Sheet(path, text, separator, header))
    # A title can look like a header, but the true one stands lower.
    return max(sheets, key=lambda sheet: sheet.header.line, default=None)


def _rows(path: Path, text: str, separator: str) -> Iterator[Row]:
    row_starts_at = 0  # the line's number, or 0 between rows

    def lines() -> Iterator[str]:
        nonlocal row_starts_at
        for number, found in enumerate(re.finditer(r".*\n|.+", text), 1):
            # A comment is left out here, where a quote in it cannot yet swallow the rows below.
            if row_starts_at or not _COMMENT.match(found[0]):
                row_starts_at = row_starts_at or number
                yield found[0]
        if row_starts_at:
            raise BadInput(f"{path}: line {row_starts_at}: a quote is never closed. Close or remove it.")

    try:
        for raw_cells in csv.reader(lines(), delimiter=separator, skipinitialspace=True):
            cells = [cell.strip().strip("\ufeff\u200b\x1a") for cell in raw_cells]
            while cells and not cells[-1]:
                cells.pop()
            if cells and not _COMMENT.match(next(filter(None, cells))):
                yield Row(row_starts_at, cells)
            row_starts_at = 0
    except csv.Error as error:
        raise BadInput(f"{path}: line {row_starts_at}: is not CSV ({error}). Save the file as CSV.") from None


def _readings(cell: str) -> tuple[float | None, float | None]:
    """What a cell is worth if the decimal mark is a point, and if it is a comma."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-")
    return _with_decimal_point(cell), _with_decimal_point(cell.translate(_SWAP_MARKS))


def _with_decimal_point(cell: str) -> float | None:
    if len(cell) > 100:
        return None
    if grouped := _GROUPED.fullmatch(cell):
        cell = cell.replace(grouped[1], "")
    return float(cell) if _PLAIN.fullmatch(cell) and isfinite(float(cell)) else None
