"""A table's rows as records, with each figure in the project's units."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, TypeVar

from ..errors import BadInput
from .columns import Column, Heading
from .commas import cut_by_comma, may_be_cut
from .figures import has_two_readings, is_bare_figure, is_figure, is_sound, split_figure
from .header import Block, Header, find_header
from .sheet import COMMENT, COMMENT_AMONG_NAMES, MAX_COLUMNS, Row, Unsure, sheets_of, why_ambiguous
from .units import names_a_unit, plain, sizes_in, unit_of

MAX_TABLE_BYTES = 2_000_000
MAX_PROBLEMS = 10
ROUNDING = 0.003
"""The share of its largest figure by which a column may differ from itself in another unit."""
FINE_UNIT = 0.001
"""Nobody gives thousandths of a litre, a millimetre or a kilogram."""

_REMARKS = re.compile(r"^$|remark|note|comment|bemerk|opmerk|observa|備考|备注|비고|примеч")
_DASH = re.compile(r"[-–—_=.]*")

T = TypeVar("T")


def read_table(path: Path, required: Sequence[Column], optional: Sequence[Column] = ()) -> "Table":
    """The first required column is the key, at which each side-by-side block begins. Raises BadInput."""
    has_names = any(not column.units for column in (*required, *optional))
    sheets = sheets_of(path, MAX_TABLE_BYTES, COMMENT_AMONG_NAMES if has_names else COMMENT)
    return Table(find_header(sheets, required, optional), required[0])


class Record(NamedTuple):
    """One row of one block. Its readers raise BadInput, with the place."""

    table: "Table"
    row: Row
    block: Block

    @property
    def line(self) -> int:
        return self.row.line

    @property
    def where(self) -> str:
        return self.table.sheet.where(self.row.line)

    def text(self, column: Column) -> str:
        """Empty too if the table has no such column."""
        return self.row.cell(self.block[column][0].index) if column in self.block else ""

    def number(self, column: Column) -> float:
        if (number := self.get(column)) is None:
            raise BadInput(f"{self.where}: has an empty cell. Give the {column.name}, or remove the row.")
        return number

    def get(self, column: Column) -> float | None:
        """None for an empty cell or a dash, or if the table has no such column."""
        figures = [each for each in self.series(column) if each is not None]
        return round(sum(figures), 9) if figures else None  # metres and centimetres may stand apart

    def series(self, column: Column) -> list[float | None]:
        """The figure under each of `table.headings(column)`."""
        return [self.table.figure(self.row, heading, column) for heading in self.block.get(column, ())]


class Table:
    def __init__(self, header: Header, key: Column) -> None:
        self.sheet = header.sheet
        self.path = header.sheet.path
        self.where = header.sheet.where(header.rows[0].line)
        self.titles = header.titles
        self.left_out: list[str] = []
        """A warning for each figure that was not read, and for letters that were guessed."""
        if len(header.headings) > MAX_COLUMNS:
            raise BadInput(f"{self.where}: has over the limit of {MAX_COLUMNS:,} columns. Remove some.")
        self._header = header
        self._units: dict[Heading, tuple[float | None, bool]] = {}
        repeated = [row.cells for row in (*header.titles, *header.rows) if not is_figure(row.cells[0])]
        below = (row for row in self.sheet if row.line > header.rows[-1].line)
        self._rows = [row for row in below if row.cells not in repeated]  # as on each printed page
        self._check_strays()
        self._blocks = [{each: self._chosen(each, block[each]) for each in block} for block in header.blocks]
        self.records = [record for block in self._blocks for record in self._records(block)]
        """From the top down. Side-by-side blocks are merged in the order of their key, if it is a figure."""
        if len(self._blocks) > 1 and key.units:
            self.records = [
                each
                for _, each in sorted(
                    zip(self.numbers(key), self.records, strict=True), key=lambda pair: pair[0]
                )
            ]
        names = (
            record.text(column) for record in self.records for column in record.block if not column.units
        )
        if why := next(filter(None, map(self.sheet.why_garbled, names)), ""):
            self.left_out.append(f"{self.path}: {why}")

    def __contains__(self, column: Column) -> bool:
        return column in self._blocks[0]

    def headings(self, column: Column) -> list[Heading]:
        return self._blocks[0].get(column, [])

    @property
    def empty_headings(self) -> list[Heading]:
        """Those that answer to a column, but were passed over for want of figures beneath them."""
        found = (each for block in self._header.blocks for some in block.values() for each in some)
        return [each for each in found if not any(is_figure(row.cell(each.index)) for row in self._rows)]

    def each(self, read: Callable[[Record], T]) -> list[T]:
        """Reads every record, and raises the first few problems together."""
        results: list[T] = []
        errors: dict[str, BadInput] = {}
        for record in self.records:
            try:
                results.append(read(record))
            except BadInput as error:
                errors[str(error)] = error
                if len(errors) == MAX_PROBLEMS:
                    break
        if errors:
            raise (Unsure if all(isinstance(each, Unsure) for each in errors.values()) else BadInput)(*errors)
        return results

    def numbers(self, column: Column) -> list[float]:
        return self.each(lambda record: record.number(column))

    def steps(self, column: Column) -> list[float]:
        """The figure that heads each column of a series, in the units of `column.across`."""
        across = column.across
        assert across and across.units
        steps = [[self._step(heading, across) for heading in block[column]] for block in self._blocks]
        if any(each != steps[0] for each in steps):
            raise BadInput(f"{self.where}: the blocks differ in their {across.name}. Make them one table.")
        return steps[0]

    def stated(self, column: Column) -> float | None:
        """A figure among the titles, as in "Reference height: 2.45 m", in one cell or several."""
        assert column.units
        for row in self.titles:
            text = plain(" ".join(row.cells))
            name = next(filter(None, (pattern.search(text) for pattern in column.patterns)), None)
            found = name and re.match(r"(\D{0,30}?)([+-]?\d(?:[\d.,]*\d)?) ?(\S*)", text[name.end() :])
            if found:
                unit = unit_of(found[3].rstrip(",;"))
                sizes = {unit[1]} if unit and unit[0] is column.units else sizes_in([found[1]], column.units)
                if len(sizes) == 1 or not (sizes or column.needs_unit):
                    size = sizes.pop() if sizes else 1.0
                    return round(self._number(row, found[2], size <= FINE_UNIT) * size, 9)
        return None

    def figure(self, row: Row, heading: Heading, column: Column) -> float | None:
        cell = row.cell(heading.index)
        if _DASH.fullmatch(cell):
            return None
        if heading not in self._units:
            self._units[heading] = self._unit(heading, column)
        size, is_whole = self._units[heading]
        digits, rest = split_figure(cell)
        if rest and (unit := unit_of(rest)) and unit[0] is column.units:
            cell, size, is_whole = digits, unit[1], unit[1] <= FINE_UNIT
        if size is None:
            assert column.units
            kind = Unsure if names_a_unit(heading.text, column.units) else BadInput
            raise kind(
                f"{self.where}: the unit of {str(heading)!r} is ambiguous. "
                f"Name it in the header: {column.units.advice}, as in {column.example}."
            )
        return round(self._number(row, cell, is_whole) * size, 9)

    def _number(self, row: Row, cell: str, is_whole: bool = False) -> float:
        try:
            return self.sheet.number(cell, is_whole)
        except ValueError as error:
            raise BadInput(f"{self.sheet.where(row.line)}: {error}") from None

    def _unit(self, heading: Heading, column: Column) -> tuple[float | None, bool]:
        """Its size if that is known, and whether its figures are whole."""
        assert column.units
        sizes = heading.sizes(column) or self._sizes_in_titles(column)
        bare = [each.text for each in self._header.headings] == [each.name for each in self._header.blocks[0]]
        if not sizes and (
            bare or not column.needs_unit
        ):  # bare names are written for keelwatch, in its units
            sizes = heading.factors()
        size = sizes.pop() if len(sizes) == 1 else None
        if size is None or size > FINE_UNIT or self.sheet.decimal_marks:
            return size, False
        grouped = [row for row in self._rows if has_two_readings(row.cell(heading.index))]
        if len(grouped) == 1:  # one cell shows no habit
            self._number(grouped[0], grouped[0].cell(heading.index))
            raise Unsure(
                f"{self.sheet.where(grouped[0].line)}: {why_ambiguous(grouped[0].cell(heading.index))}"
            )
        return size, True

    def _sizes_in_titles(self, column: Column) -> set[float]:
        """As in "Soundings in cm, volumes in m3"."""
        assert column.units
        cells = (cell for row in self.titles for cell in row.cells)
        phrases = (each for cell in cells for each in re.split(r"[,;] | and ", plain(cell)))
        return {
            size
            for phrase in phrases
            if not re.search(r"(?<![a-z^])\d", phrase)
            if re.search(r"\b(all|units?)\b", phrase) or any(each.search(phrase) for each in column.patterns)
            for size in sizes_in([phrase], column.units)
        }

    def _step(self, heading: Heading, across: Column) -> float:
        assert across.units
        if not heading.figure:
            raise Unsure(f"{self.where}: {str(heading)!r} does not say its {across.name}. Add that figure.")
        digits, rest = heading.figure
        named = [part for part in heading.parts if any(each.search(part) for each in across.patterns)]
        sizes = (
            sizes_in([rest], across.units) or sizes_in(named, across.units) or self._sizes_in_titles(across)
        )
        size = sizes.pop() if len(sizes) == 1 else 1.0
        return round(self._number(self._header.rows[-1], digits, size <= FINE_UNIT) * size, 9)

    def _chosen(self, column: Column, headings: list[Heading]) -> list[Heading]:
        """Of several headings that answer to one column, those that make it up."""
        if len(headings) > 1 and column.units:
            headings = [
                h for h in headings if any(is_figure(r.cell(h.index)) for r in self._rows)
            ] or headings[:1]
        if len(headings) == 1 or (column.across and any(heading.figure for heading in headings)):
            return headings
        if column.units and len(headings) == 2:
            with suppress(BadInput):
                rows = [row for row in self._rows if is_figure(row.cell(headings[0].index))]
                first, second = ([self.figure(row, each, column) or 0 for row in rows] for each in headings)
                large, small = (self._units[heading][0] or 0 for heading in headings)
                are_whole = large > small and all(round(each / large, 6).is_integer() for each in first)
                if all(abs(a - b) <= ROUNDING * max(first) for a, b in zip(first, second, strict=True)):
                    return headings[:1]
                if are_whole and all(0 <= each < large for each in second):
                    return headings
        is_named = [any(each.search(plain(" ".join(h.own))) for each in column.patterns) for h in headings]
        kind = BadInput if all(is_named) else Unsure
        raise kind(
            f"{self.where}: is ambiguous, as both {str(headings[0])!r} and {str(headings[1])!r} "
            f"may be the {column.name}. Keep one column."
        )

    def _records(self, block: Block) -> Iterator[Record]:
        """All rows but remarks, which have neither a name nor a figure."""
        names = [block[column][0].index for column in block if not column.units]
        places = [heading.index for column in block if column.units for heading in block[column]]

        def is_row(row: Row) -> bool:
            cells = list(map(row.cell, places))
            return any(map(is_bare_figure, cells)) or (bool(cells) and all(map(is_sound, cells)))

        last = next((row.line for row in reversed(self._rows) if is_row(row)), 0)
        for row in self._rows:
            cells = [cell for cell in map(row.cell, places) if not _DASH.fullmatch(cell)]
            is_named = any(not _DASH.fullmatch(row.cell(each)) for each in names)
            has_figure = any(map(is_figure, cells))
            if is_named or is_row(row) or (row.line < last and (has_figure or len(cells) > 1)):
                yield Record(self, row, block)
            elif has_figure or sum(any(map(str.isdigit, cell)) for cell in cells) > 1:
                why = "is taken for a remark. If it is a row, write bare figures"
                self._leave_out(row, " ".join(cells), why)

    def _check_strays(self) -> None:
        """A figure under no heading, or among the remarks, may be the rest of one that a comma has cut."""
        headings = self._header.headings
        used = {each.index for block in self._header.blocks for found in block.values() for each in found}
        numeric = {h.index for block in self._header.blocks for c in block if c.units for h in block[c]}
        loose = {each.index for each in headings if each.index not in numeric and _REMARKS.search(each.text)}
        for row in self._rows:
            for index, cell in enumerate(row.cells):
                if (
                    index <= min(used)
                    or not (index in loose or index >= len(headings))
                    or not is_figure(cell)
                ):
                    continue
                is_pushed = self.sheet.separator == "," and index > max(used) and row.cell(max(used))
                if is_pushed and may_be_cut(row, index, index >= len(headings)):
                    kind = BadInput if index == len(headings) else Unsure
                    raise kind(f"{self.sheet.where(row.line)}: {cut_by_comma(row, index, len(headings))}")
                if index >= len(headings) or not headings[index].cells:
                    self._leave_out(row, cell, "stands under no heading, and is not read. Head or remove it")

    def _leave_out(self, row: Row, cell: str, why: str) -> None:
        if len(self.left_out) < MAX_PROBLEMS:
            self.left_out.append(f"{self.sheet.where(row.line)}: {cell[:40]!r} {why}.")
