"""Turns a file into rows of cells: each sheet of a workbook, or CSV in each way that it may be meant."""

import csv
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property, partial
from pathlib import Path
from typing import NamedTuple

from ..errors import BadInput
from ..text import MAX_FILE_BYTES, WORKBOOK_MARKS, decodings, read_bytes
from .figures import SPREADSHEET_ERROR, Exact, decimal_marks, readings

SEPARATORS = "\t;|,"  # the comma last, as it may stand within a cell of the others
MAX_TITLE_ROWS = 50
MAX_COLUMNS = 1000

COMMENT = re.compile(rf"\s*(?!{SPREADSHEET_ERROR})#")
COMMENT_AMONG_NAMES = re.compile(rf"{COMMENT.pattern}(?! ?\d|[\t;|,]|$)")
"""Where rows have names, "#1 hold" is one, and "#" heads a column."""


class NoHeader(BadInput):
    """No row near the top names the columns that are needed."""


class Unsure(BadInput):
    """The table looks sound at a glance, but its figures may be meant in another way."""


class Row(NamedTuple):
    line: int
    cells: list[str]
    """Each without the spaces around it. Empty cells at the end are left out."""

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class Sheet:
    """The rows of a table, but for those that are empty or are comments."""

    def __init__(
        self,
        path: Path,
        rows: Callable[[], Iterator[Row]],
        separator: str = "",
        name: str = "",
        text: str = "",
        code_page: str = "",
    ) -> None:
        self.path = path
        self.separator = separator
        """Empty for a workbook."""
        self.name = name
        self.text = text
        self.code_page = code_page
        self._rows = rows

    def __iter__(self) -> Iterator[Row]:
        return self._rows()

    def where(self, *lines: int) -> str:
        kind = "line" if self.separator else f"sheet {self.name!r}, row"
        return f"{self.path}: {kind}{'s' * (len(lines) > 1)} {' and '.join(map(str, lines))}"

    def why_garbled(self, cell: str) -> str:
        """Empty unless the cell's letters depend on a code page that was guessed."""
        if cell.isascii() or not self.code_page:
            return ""
        return f"is not UTF-8: {cell[:40]!r} is a guess, by the code page {self.code_page}. Save it as UTF-8."

    def top(self) -> list[Row]:
        """As far down as a header may stand."""
        rows: list[Row] = []
        with suppress(BadInput):  # quotes that make no sense with this separator may do so with the next
            for row in self:
                rows.append(Row(row.line, row.cells[: MAX_COLUMNS + 1]))
                if len(rows) > MAX_TITLE_ROWS + 5:
                    break
        return rows

    def number(self, cell: str, is_whole: bool = False) -> float:
        """A finite number, however it is spelt. The ValueError for anything else says why.

        `is_whole` says that thousandths make no sense, as of a litre.
        """
        by_point, by_comma = readings(cell)
        if by_point is None or by_comma is None or by_point == by_comma:
            number = by_comma if by_point is None else by_point
            if number is None:
                raise ValueError(_why_no_number(cell))
            return number
        # Only the like of 1.234 and 1,234 is left. Other cells may show which mark is the decimal one.
        if is_whole and not self.decimal_marks:
            return max(by_point, by_comma, key=abs)
        mark = "," if "," in cell else "."
        marks = self.decimal_marks or ({mark} if (mark == ",") == (self.separator == ";") else set())
        if len(marks) != 1:
            raise ValueError(why_ambiguous(cell))
        return by_point if marks == {"."} else by_comma

    @cached_property
    def decimal_marks(self) -> set[str]:
        cells = {cell for row in self for cell in row.cells if not isinstance(cell, Exact)}
        return decimal_marks(cells)


def why_ambiguous(cell: str) -> str:
    small, large = sorted((reading or 0 for reading in readings(cell)), key=abs)
    return (
        f"{cell!r} is ambiguous: it may be {small:g} or {large:g}. "
        "Save the numbers with no thousands separator, and with two or four decimals."
    )


def _why_no_number(cell: str) -> str:
    if cell == "#UNCALCULATED!":
        return "has a formula with no stored result. Open the workbook in a spreadsheet, and save it."
    return f"{cell[:40]!r} is not a number. Write it in digits."


def split_sheet_name(path: Path) -> tuple[Path, str]:
    """`tanks.xlsx#Bilge tank` is one sheet of a workbook."""
    found = re.fullmatch(r"(.+?\.xls[xm])#(.+)", path.name, re.IGNORECASE)
    return (path.with_name(found[1]), found[2]) if found else (path, "")


def sheets_of(path: Path, max_bytes: int = MAX_FILE_BYTES, comment: re.Pattern[str] = COMMENT) -> list[Sheet]:
    """All that may be the table, the likeliest first. A header will tell which it is."""
    path, wanted = split_sheet_name(path)
    content = read_bytes(path, max_bytes)
    if content.startswith(WORKBOOK_MARKS):
        return _worksheets(path, content, wanted, comment)
    return [
        Sheet(
            path,
            partial(_csv_rows, path, text, separator, comment),
            separator,
            text=text,
            code_page=code_page,
        )
        for text, code_page in decodings(content, path)
        for separator in SEPARATORS
        if separator in text or separator == ","
    ]


def find_sheet(path: Path, is_header: Callable[[list[str]], bool]) -> tuple[Sheet, Row] | None:
    """For a table whose one row of header is known word for word. That row also shows the separator."""
    found = []
    for sheet in sheets_of(path):
        header = None
        for row in sheet.top():
            if header and any(cell[:1].isdigit() for cell in row.cells[:2]):
                break
            header = row if is_header(row.cells) else header
        if header:
            found.append((sheet, header))
    only_sheet([sheet for sheet, _ in found])
    return max(found, key=lambda each: each[1].line, default=None)


def only_sheet(sheets: list[Sheet]) -> None:
    """Refuses to choose among several sheets of a workbook that hold such a table."""
    if len(names := [sheet.name for sheet in sheets if sheet.name]) > 1:
        path = sheets[0].path
        raise BadInput(
            f"{path}: is ambiguous, as the sheets {', '.join(map(repr, names[:10]))} each hold such a table. "
            f'Name one after the file, as in "{path.name}#{names[0]}".'
        )


def _worksheets(path: Path, content: bytes, wanted: str, comment: re.Pattern[str]) -> list[Sheet]:
    from .workbook import read_workbook

    try:
        book = read_workbook(content)
    except ValueError as error:
        raise BadInput(f"{path}: {error}") from None
    names = [name for name in book if not wanted or name.strip().casefold() == wanted.strip().casefold()]
    if wanted and not names:
        raise BadInput(f"{path}: has no sheet {wanted!r}. Name one of {', '.join(map(repr, book))[:300]}.")

    def rows(name: str) -> Iterator[Row]:
        for line, values in book[name]:
            cells = [_trimmed(each) if isinstance(each, str) else Exact(f"{each:.15g}") for each in values]
            if _has_content(cells, comment):
                yield Row(line, cells)

    return [Sheet(path, partial(rows, name), name=name) for name in names]


def _csv_rows(path: Path, text: str, separator: str, comment: re.Pattern[str]) -> Iterator[Row]:
    row_starts_at = 0  # the line's number, or 0 between rows

    def lines() -> Iterator[str]:
        nonlocal row_starts_at
        for number, found in enumerate(re.finditer(r".*\n|.+", text), 1):
            # A comment is left out here, where a quote in it cannot yet swallow the rows below.
            if row_starts_at or not comment.match(found[0]):
                row_starts_at = row_starts_at or number
                yield found[0]
        if row_starts_at:
            raise BadInput(f"{path}: line {row_starts_at}: a quote is never closed. Close or remove it.")

    try:
        for raw_cells in csv.reader(lines(), delimiter=separator, skipinitialspace=True):
            cells = list(map(_trimmed, raw_cells))
            if _has_content(cells, comment):
                yield Row(row_starts_at, cells)
            row_starts_at = 0
    except csv.Error as error:
        raise BadInput(f"{path}: line {row_starts_at}: is not CSV ({error}). Save the file as CSV.") from None


def _trimmed(cell: str) -> str:
    return cell.strip().strip("\ufeff\u200b\x1a")


def _has_content(cells: list[str], comment: re.Pattern[str]) -> bool:
    """Also drops the empty cells at the end."""
    while cells and not cells[-1]:
        cells.pop()
    return bool(cells) and not comment.match(next(filter(None, cells)))
