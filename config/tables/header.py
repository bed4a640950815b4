"""Finds a table's header under its titles: one row or several, in one block or several side by side."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from .columns import Column, Heading, headings_of, match
from .figures import is_figure
from .sheet import MAX_TITLE_ROWS, NoHeader, Row, Sheet, only_sheet
from .units import unit_of

MAX_HEADER_ROWS = 5

Block = dict[Column, list[Heading]]


class Header(NamedTuple):
    sheet: Sheet
    titles: list[Row]
    rows: list[Row]
    headings: list[Heading]
    blocks: list[Block]


def find_header(sheets: list[Sheet], required: Sequence[Column], optional: Sequence[Column]) -> Header:
    tops = [(sheet, sheet.top()) for sheet in sheets]
    found = None
    for by_unit in (False, True)[: 1 + any(column.known_by_unit for column in required)]:
        search = _Search(required, optional, by_unit)
        headers = [header for sheet, top in tops if (header := search.header_in(sheet, top))]
        best = max(headers, key=_merit, default=None)
        if best and (not found or (best.sheet is found.sheet and best.rows[0].line > found.rows[-1].line)):
            only_sheet([header.sheet for header in headers])
            found = best
    if found:
        return found
    names = " and ".join(f"the {column.name}" for column in required)
    raise NoHeader(
        f"{sheets[0].path if sheets else 'The workbook'}: has no header that names {names}. "
        f"Put a row such as {', '.join(column.example for column in required)} above the figures."
    )


def _merit(header: Header) -> tuple[int, int, int]:
    """A title can look like a header, but the true one stands lower. The right code page shows most."""
    block = header.blocks[0]
    with_unit = sum(bool(column.units and block[column][0].sizes(column)) for column in block)
    return header.rows[0].line, len(block), with_unit


class _Search(NamedTuple):
    required: Sequence[Column]
    optional: Sequence[Column]
    by_unit: bool

    def header_in(self, sheet: Sheet, top: list[Row]) -> Header | None:
        for depth in (1, 2, 3):
            if found := self._lowest(top, depth):
                start, block = found
                end = start + depth
                for index in range(end, min(len(top), start + MAX_HEADER_ROWS)):
                    if self._goes_on(top[index], block):
                        end = index + 1
                    elif not self._is_remark(top[index], block):
                        break
                if start and self._is_group_row(top[start - 1], top[start:end]):
                    start -= 1
                headings = headings_of(top[start:end])
                if blocks := list(self._blocks(headings)):
                    return Header(sheet, top[:start], top[start:end], headings, blocks)
        return None

    def _match(self, headings: Sequence[Heading]) -> Block | None:
        block = match(headings, [*self.required, *self.optional], self.by_unit)
        key = self.required[0]
        if not key.patterns and (series := next((block[each] for each in block if each.across), None)):
            # The corner of a matrix may say anything, or nothing.
            corner = [each for each in headings if each.index == series[0].index - 1]
            is_unbroken = len(series) == headings[-1].index - series[0].index + 1
            block |= {key: corner} if corner and is_unbroken else {}
        return block if all(column in block for column in self.required) else None

    def _lowest(self, top: list[Row], depth: int) -> tuple[int, Block] | None:
        """The last rows above the figures that name all that is required."""
        found: tuple[int, Block] | None = None
        for start in range(min(len(top) - depth, MAX_TITLE_ROWS) + 1):
            rows = top[start : start + depth]
            if found and self._holds_figures(rows[-1], found[1]):
                break
            if start and all(unit_of(cell) for cell in rows[0].cells if cell) and top[start - 1].cells[1:]:
                continue  # a row of units belongs to the names above it
            if max(len(row.cells) for row in rows) < len(self.required):
                continue
            if (block := self._match(headings_of(rows))) and not self._holds_figures(rows[-1], block):
                found = start, block
        return found

    def _holds_figures(self, row: Row, block: Block) -> bool:
        return any(
            is_figure(row.cell(block[column][0].index))
            for column in block
            if column.units and not column.across
        )

    def _goes_on(self, row: Row, block: Block) -> bool:
        """Whether a row under the names still belongs to the header."""
        if any(row.cell(block[column][0].index).strip("-") for column in block if not column.units):
            return False
        figures = [cell for cell in row.cells if is_figure(cell)]
        if not figures:
            return len(row.cells) > 1 or bool(unit_of(row.cells[0]))
        if self._holds_figures(row, block):
            return False
        if all(" " in cell and unit_of(cell.split()[-1]) and cell.startswith("10") for cell in figures):
            return True  # "1000 l"
        series = [block[column] for column in block if column.across]
        has_steps = any(len(each) > 1 and all(heading.figure for heading in each) for each in series)
        return bool(series) and not has_steps and len(set(figures)) > 1 and not self._is_typo(row, block)

    def _is_remark(self, row: Row, block: Block) -> bool:
        """A lone text, under which the header may go on. In a list of names it would be a row."""
        return len(row.cells) == 1 and not is_figure(row.cells[0]) and all(each.units for each in block)

    def _is_typo(self, row: Row, block: Block) -> bool:
        """A first row of figures whose key is mistyped must not pass for a row of trims."""
        key = row.cell(block[self.required[0]][0].index)
        return any(map(str.isdigit, key)) or key.lower() == "o"

    def _is_group_row(self, row: Row, below: list[Row]) -> bool:
        """Whether the row above tells like headings apart, as "Trim by head" and "Trim by stern" do."""
        block = self._match(headings_of(below)) or {}
        series = [heading.index for column in block if column.across for heading in block[column]]
        is_clear = not row.cell(block[self.required[0]][0].index) if block else False
        return is_clear and len(series) > 1 and any(map(row.cell, series))

    def _blocks(self, headings: list[Heading]) -> Iterator[Block]:
        whole = self._match(headings)
        if not whole:
            return
        keys = whole[self.required[0]]
        repeats = [key.index for key in keys if key.own == keys[0].own]
        lead = repeats[0] - next(heading.index for heading in headings if heading.cells or heading is keys[0])
        edges = [0, *(index - lead for index in repeats[1:]), len(headings)]
        blocks = [self._match(headings[start:end]) for start, end in pairwise(edges)]
        yield from filter(None, blocks) if all(blocks) else [whole]
