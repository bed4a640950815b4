"""What a caller asks of a table, and which headings answer to it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from .figures import readings
from .sheet import Row
from .units import Units, factor_in, is_foreign, plain, sizes_in, unit_of

_FIGURE = re.compile(r"(?<![\d.,^])(?<!\bm)(?<!\bft)(?:[+-] ?)?(?:\d+(?:[.,]\d+)*|[.,]\d+)")
_STATEMENT = re.compile(r"^(?!.*(?:trim|heel))[^:(]*: ?\d")  # a title, such as "Depth: 2 m"
_ZERO = re.compile(r"even ?keel|^ek$|upright|no trim|gleichlastig|イーブン|等喫水|平吃水|ровный киль")


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    """For messages, as in "draught"."""
    names: str | tuple[str, ...]
    """A pattern that is searched for in each heading, as `units.plain` gives it. Of several, the first
    that any heading matches is used."""
    units: Units | None = None
    """None for text."""
    needs_unit: bool = False
    """Otherwise a figure with no unit is in `units.own`."""
    unless: str = ""
    """A pattern for headings that only look like it."""
    known_by_unit: bool = False
    """If no heading has one of its names, as in another language, the unit will do."""
    across: "Column | None" = None
    """What its headings count, if it may stand many times: the heel for levers, the trim for volumes."""

    @cached_property
    def patterns(self) -> list[re.Pattern[str]]:
        return [re.compile(each) for each in ([self.names] if isinstance(self.names, str) else self.names)]

    @property
    def example(self) -> str:
        name = self.name[:1].upper() + self.name[1:]
        return f'"{name} ({self.units.own})"' if self.units and self.units.own else f'"{name}"'


@dataclass(eq=False)
class Heading:
    """All that a header of one or more rows says of one column."""

    index: int
    cells: list[str] = field(default_factory=list)
    """From the top down, with those of merged cells that begin further left."""
    own: list[str] = field(default_factory=list)
    """Those that stand in this very column."""

    def __str__(self) -> str:
        return " ".join(" ".join(self.cells).split())[:60]

    @cached_property
    def parts(self) -> list[str]:
        return list(map(plain, self.cells))

    @cached_property
    def text(self) -> str:
        return " ".join(self.parts)

    @cached_property
    def figure(self) -> tuple[str, str] | None:
        """The figure that heads it and the text after that, as in "30°", "KN 30" or "Trim -1 m"."""
        for cell in reversed(self.own):
            if readings(cell) != (None, None):
                return cell, ""
            text = plain(cell)
            if _ZERO.search(text):
                return "0", ""
            if len(found := list(_FIGURE.finditer(text))) == 1 and not unit_of(text):
                return found[0][0].replace(" ", ""), text[found[0].end() :].strip()
        return None

    def sizes(self, column: Column) -> set[float]:
        """The sizes that it may give to the column's unit."""
        assert column.units
        # A unit of its own, as under a merged cell, outranks that of its neighbour.
        own = ["", *map(plain, self.own)]
        for parts in (own, ["", *self.parts]):
            if column.across and column.across.units is column.units:
                parts = [part for part in parts if not _FIGURE.search(part)]
            if sizes := sizes_in(parts, column.units):
                return sizes
        return set()

    def factors(self) -> set[float]:
        return factor_in(self.parts)


def headings_of(rows: Sequence[Row]) -> list[Heading]:
    """A merged cell has its text on the left, and reaches as far as there is something under it."""
    headings = [Heading(index) for index in range(max(len(row.cells) for row in rows))]
    starts: set[int] = set()
    for depth, row in enumerate(rows):
        merged = ""
        for heading in headings:
            if cell := row.cell(heading.index):
                merged = cell
                starts.add(heading.index)
                heading.own.append(cell)
            elif heading.index in starts or not any(low.cell(heading.index) for low in rows[depth + 1 :]):
                merged = ""
            if merged:
                heading.cells.append(merged)
    return headings


def match(
    headings: Sequence[Heading], columns: Sequence[Column], by_unit: bool
) -> dict[Column, list[Heading]]:
    """The headings that may be each column. No heading is given to two."""
    claims: dict[Column, list[tuple[int, Heading]]] = {}
    free = []
    for heading in headings:
        bids = [(bid, column) for column in columns if heading.cells and (bid := _bid(heading, column))]
        if bids:
            (_, _, minus_rank, _), column = max(bids, key=lambda each: each[0])
            claims.setdefault(column, []).append((-minus_rank, heading))
        else:
            free.append(heading)
    found = {
        column: [heading for rank, heading in ranked if rank == min(each for each, _ in ranked)]
        for column, ranked in claims.items()
    }
    for column in columns:
        if column not in found and (unnamed := _unnamed(free, column, by_unit)):
            found[column] = unnamed
            free = [heading for heading in free if heading not in unnamed]
    return found


def _bid(heading: Heading, column: Column) -> tuple[bool, bool, int, int] | None:
    """How well a heading fits. "Volume at level (m3)" names two columns, and its unit tells which it is."""
    for rank, pattern in enumerate(column.patterns):
        found = pattern.search(heading.text) or next(filter(None, map(pattern.search, heading.parts)), None)
        if found and not _is_ruled_out(heading, column):
            if rank and column.needs_unit and not heading.sizes(column):
                continue
            is_own = any(pattern.search(plain(cell)) for cell in heading.own)
            return bool(column.units and heading.sizes(column)), is_own, -rank, len(found[0])
    return None


def _is_ruled_out(heading: Heading, column: Column) -> bool:
    if _STATEMENT.search(heading.text) or (column.unless and re.search(column.unless, heading.text)):
        return True
    if not (column.units and column.units.sizes) or (column.across and heading.figure):
        return False
    # Under a merged "Capacity (m3)" there may stand a column of "%".
    own = ["", *map(plain, heading.own)] if heading.own != heading.cells else []
    return is_foreign(heading.parts, column.units) or is_foreign(own, column.units)


def _unnamed(free: list[Heading], column: Column, by_unit: bool) -> list[Heading]:
    free = [heading for heading in free if heading.own and not _is_ruled_out(heading, column)]
    if column.across and len(series := [each for each in free if _is_step(each, column.across)]) > 1:
        return series
    if by_unit and column.known_by_unit:
        return [heading for heading in free if heading.sizes(column)]
    return []


def _is_step(heading: Heading, across: Column) -> bool:
    """Whether it is one of a row of figures, with at most a unit or the name of what they count."""
    if not heading.figure:
        return False
    is_named = any(pattern.search(heading.text) for pattern in across.patterns)
    return is_named or any(_FIGURE.match(text) or _ZERO.match(text) for text in map(plain, heading.own))
