"""Reads scenario files, with their includes, and writes them."""

import csv
import re
from collections.abc import Iterable
from contextlib import suppress
from operator import attrgetter
from pathlib import Path
from typing import Any, Literal

from msgspec import Struct, structs

from ..config.errors import BadInput
from ..config.ship import Ship
from ..config.tables import sheet
from ..config.tables.commas import cut_by_comma
from ..daemon.workers.direct import with_its_file
from . import values
from .names import Names
from .quiet import quiet_values

HEADER = "time_s", "name", "value"
MAX_TIME_S = 366 * 86400
MAX_ROWS = 1_000_000
MAX_INCLUDE_DEPTH = 16
MAX_PROBLEMS = 20

_read_time = values.number(0, MAX_TIME_S)


class Row(Struct, frozen=True, gc=False):
    time_s: float
    kind: Literal["value", "command", "restart", "expect"]
    name: str = ""
    """What is set or expected."""
    value: Any = ""
    file: Path | None = None
    line: int = 0

    def failure(self, found: str) -> str:
        place = f"{self.file}: line {self.line}: " if self.file else ""
        return f"{place}at {self.time_s:.10g} s, {self.name} should be {self.value}, but is {found}."


def load_scenario(path: Path, ship: Ship) -> list[Row]:
    """The rows in time order, with those of the includes among them. Raises BadInput."""
    return _Loader(ship).load(path)


def save_scenario(path: Path, rows: Iterable[Row]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(HEADER)
        for row in rows:
            name = {"value": row.name, "expect": f"expect {row.name}"}.get(row.kind, row.kind)
            writer.writerow((repr(row.time_s), name, values.as_text(row.value)))


class _Loader:
    def __init__(self, ship: Ship) -> None:
        self._ship = ship
        self._names = Names(ship)
        self._open: list[Path] = []
        self._loaded: dict[Path, list[Row]] = {}
        self._problems: list[str] = []
        self._row_count = 0

    def load(self, path: Path) -> list[Row]:
        rows = self._rows_of(path)
        if self._problems:
            raise BadInput(*self._problems)
        return rows

    def _rows_of(self, path: Path) -> list[Row]:
        table = _Table(path)
        self._open.append(path.resolve())
        first: list[Row] = []
        own: list[Row] = []
        last_s = 0.0
        for row in table.rows:
            try:
                time_s, name, text = table.read(row)
                if time_s < last_s:
                    raise ValueError(f"{time_s:.10g} s comes after {last_s:.10g} s. Sort the rows by time.")
                last_s = time_s
                if name == "include":
                    first += self._shifted(self._included(path, text), time_s)
                elif name == "quiet ship":
                    quiet = [Row(0.0, "value", *item) for item in quiet_values(self._ship).items()]
                    first += self._shifted(quiet, time_s)
                else:
                    own.append(Row(time_s, *self._meaning(name, text), path, row.line))
            except ValueError as error:
                self._problems.append(f"{table.sheet.where(row.line)}: {error}")
                if len(self._problems) >= MAX_PROBLEMS:
                    raise BadInput(*self._problems, "Mend these first; there may be more.") from None
        self._open.pop()
        return sorted(first + own, key=attrgetter("time_s"))

    def _included(self, parent: Path, text: str) -> list[Row]:
        path = parent.parent / text
        if not (text and _is_file(path)):
            raise ValueError(f"there is no file {text[:80]!r} to include. Put it beside this one.")
        real = path.resolve()
        if real in self._open:
            raise ValueError(f"{text!r} would include itself, in a loop. Remove this include.")
        if len(self._open) > MAX_INCLUDE_DEPTH:
            raise ValueError(f"includes are nested over {MAX_INCLUDE_DEPTH} deep. Nest fewer.")
        if real not in self._loaded:
            self._loaded[real] = self._rows_of(path)
        return self._loaded[real]

    def _shifted(self, rows: list[Row], by_s: float) -> list[Row]:
        self._row_count += len(rows)
        if self._row_count > MAX_ROWS:
            raise BadInput(f"{self._open[0]}: its includes come to over {MAX_ROWS:,} rows. Include fewer.")
        if rows and rows[-1].time_s + by_s > MAX_TIME_S:
            raise ValueError(f"the included rows would go on past {MAX_TIME_S:,} s. Start them sooner.")
        # Rounded, so that 0.1 s after 0.2 s is the same moment as 0.3 s.
        return [structs.replace(row, time_s=round(row.time_s + by_s, 9)) for row in rows] if by_s else rows

    def _meaning(self, name: str, text: str) -> tuple[Any, str, Any]:
        if name == "command":
            return "command", "", with_its_file(self._ship, text, self._open[-1].parent)
        if name == "restart":
            values.read_as(name, text, values.restart)
            return "restart", "", text.lower()
        if name.startswith("expect "):
            name = name.removeprefix("expect ")
            return "expect", name, self._names.read_state(name, text)
        return "value", name, self._names.read(name, text)


def _is_file(path: Path) -> bool:
    with suppress(OSError):
        return sheet.split_sheet_name(path)[0].is_file()
    return False


class _Table:
    """One file's cells, as a person or a spreadsheet wrote them."""

    def __init__(self, path: Path) -> None:
        found = sheet.find_sheet(path, lambda cells: set(HEADER) <= set(map(str.lower, cells)))
        if found is None:
            raise BadInput(f"{path}: line 1: the header is missing. Start the file with {','.join(HEADER)}")
        self.sheet, header = found
        self.rows = (row for row in self.sheet if row.line > header.line)
        self._lines = self.sheet.text.split("\n")
        titles = [cell.lower() for cell in header.cells]
        self._columns = [titles.index(title) for title in HEADER]
        self._width = len(titles)

    def read(self, row: sheet.Row) -> tuple[float, str, str]:
        """The time, the name in lower case, and the value's text."""
        time, name, text = (row.cell(column) for column in self._columns)
        name = " ".join(name.lower().split())
        if len(row.cells) > self._width:
            if name != "command" or self._columns[-1] != self._width - 1 or not self.sheet.separator:
                raise ValueError(
                    "has more cells than the header. Write decimals with a point, or put the value in quotes."
                )
            text = self._rest_of_line(row)
        elif self.sheet.separator == "," and self._may_be_cut(row):
            raise ValueError(cut_by_comma(row, self._columns[-1] + 1, self._width))
        if why := self.sheet.why_garbled(text):
            raise ValueError(why)
        time_s = values.read_as("time_s", self._plain(time), _read_time)
        is_text = name in ("command", "include", "nav.position", "nav.track")
        return time_s, name, text if is_text else self._plain(text)

    def _may_be_cut(self, row: sheet.Row) -> bool:
        """Whether the value ends in a whole number, and the remark after it starts as its decimals would."""
        after = self._columns[-1] + 1
        if after in self._columns or not re.fullmatch(r"\d+( [-+]?\d.*)?", row.cell(after)):
            return False
        is_quoted = f'"{row.cell(after)}"' in self._lines[row.line - 1]
        return not is_quoted and bool(re.search(r"(^|\s)[-+]?\d+$", row.cell(after - 1)))

    def _rest_of_line(self, row: sheet.Row) -> str:
        """A command's text whose separators are in no quotes."""
        separator, column = self.sheet.separator, self._columns[-1]
        line = self._lines[row.line - 1]
        if '"' in line:
            return separator.join(row.cells[column:])
        return line.split(separator, column)[-1].strip(f"{separator} ")

    def _plain(self, cell: str) -> str:
        """A number with no thousands separator. Anything else is left for its reader to judge."""
        if cell.isdigit() or not any(character.isdigit() for character in cell[:3]):
            return cell
        try:
            return repr(self.sheet.number(cell))
        except ValueError as error:
            if "ambiguous" in str(error):
                raise
            return cell
