"""Reads a tank's sounding table from the yard's spreadsheet."""

import re
from bisect import bisect
from contextlib import suppress
from itertools import pairwise
from math import isclose
from operator import add
from pathlib import Path
from typing import NamedTuple

from .errors import BadInput
from .sounding_header import LEVEL, REFERENCE_HEIGHT, TRIM, ULLAGE, VOLUME
from .tables import NoHeader, Record, Table, Unsure, read_table
from .tables.table import MAX_PROBLEMS

MAX_LEVEL_M = 50.0

_BY_THE_HEAD = re.compile(r"\b(head|bow|fore|forward|fwd)\b|(?<=[\dm ])f\b|船首|艏")


class Soundings(NamedTuple):
    levels_m: tuple[float, ...]
    """Strictly rising."""
    volumes_m3: tuple[float, ...]
    """On an even keel."""
    trims_m: tuple[float, ...] = ()
    """Rising, if the table has several. As it signs them, or positive by the stern if it uses words."""
    trimmed_volumes_m3: tuple[tuple[float, ...], ...] = ()
    """For each trim, the volume at each level."""
    left_out: tuple[str, ...] = ()


class _Point(NamedTuple):
    level_m: float
    volumes_m3: list[float]
    """One for each trim."""
    line: int


def read_soundings(path: Path, reference_height_m: float | None = None) -> Soundings:
    """The reference height is that of the ullages' zero above the levels' zero. Raises BadInput."""
    table = _find_table(path)
    top_m = None if LEVEL in table else _reference_height_m(table, reference_height_m)
    try:
        return _soundings(table, top_m)
    except BadInput as error:
        if len(table.headings(VOLUME)) > 1 or len(table.headings(LEVEL)) > 1:
            raise Unsure(*error.problems) from None  # its first columns alone may look sound
        raise


def _soundings(table: Table, top_m: float | None) -> Soundings:
    trims_m = _trims_m(table)
    if trims_m is None:
        points = _by_last_digit(table, top_m)
    else:
        points = table.each(lambda row: _Point(_level_m(row, top_m), _volumes_m3(row, trims_m), row.line))
    if len(points) > 1 and points[0].level_m > points[-1].level_m:
        points.reverse()
    levels_m = tuple(point.level_m for point in points)
    columns = sorted(
        zip(trims_m or [0.0], zip(*(point.volumes_m3 for point in points), strict=True), strict=False)
    )
    _check_shape(table, points)
    if len(columns) == 1:
        return Soundings(levels_m, columns[0][1], left_out=tuple(table.left_out))
    trims, volumes = zip(*columns, strict=True)
    return Soundings(levels_m, _on_even_keel(table, trims, volumes), trims, volumes, tuple(table.left_out))


def _find_table(path: Path) -> Table:
    try:
        table = read_table(path, [LEVEL, VOLUME])
    except NoHeader:
        with suppress(NoHeader):
            return read_table(path, [ULLAGE, VOLUME])
        raise
    heading = table.headings(LEVEL)[0]
    if any(pattern.search(heading.text) for pattern in LEVEL.patterns):
        return table
    # It is known only by its unit. Beside ullages it may as well be the height of the liquid's centre.
    try:
        ullages = read_table(path, [ULLAGE, VOLUME])
        heights_m = list(map(add, table.numbers(LEVEL), ullages.numbers(ULLAGE)))
    except BadInput:
        return table
    if heights_m and max(heights_m) - min(heights_m) > 0.05 * max(heights_m):
        raise Unsure(f'{table.where}: {str(heading)!r} may not be the level. Head it "Level", or remove it.')
    return table


def _reference_height_m(table: Table, given_m: float | None) -> float:
    height_m = table.stated(REFERENCE_HEIGHT) if given_m is None else given_m
    if height_m is None:
        raise BadInput(
            f"{table.where}: gives ullages, from the top. Give the tank's reference_height_m, "
            "or add a column of levels from its bottom."
        )
    return height_m


def _level_m(record: Record, top_m: float | None) -> float:
    return record.number(LEVEL) if top_m is None else round(top_m - record.number(ULLAGE), 9)


def _volumes_m3(record: Record, trims_m: list[float]) -> list[float]:
    if not trims_m:
        return [record.number(VOLUME)]
    volumes_m3 = [each for each in record.series(VOLUME) if each is not None]
    if len(volumes_m3) < len(trims_m):
        raise Unsure(f"{record.where}: has an empty cell. Give the volume at each trim, or remove the row.")
    return volumes_m3


def _trims_m(table: Table) -> list[float] | None:
    """Empty for one column of volumes, and None if their headings are no trims."""
    headings = table.headings(VOLUME)
    if len(headings) == 1 or not any(heading.figure for heading in headings):
        return []
    words = " ".join(
        [*(each.text for each in headings), *(" ".join(row.cells).lower() for row in table.titles)]
    )
    if re.search(r"heel|\blist\b|°|\bdeg", " ".join(each.text for each in headings)):
        raise Unsure(f"{table.where}: has volumes for each heel. Keep only those for each trim, upright.")
    steps = table.steps(VOLUME)
    if len(steps) in (5, 10) and steps[0] == 0 and steps[-1] in (8, 9):
        return None
    if not TRIM.patterns[0].search(words) and not min(steps) < 0 <= max(steps):
        raise Unsure(f'{table.where}: has several columns of volumes. Keep one column, or head each "Trim".')
    trims_m = [
        -abs(step) if step and _BY_THE_HEAD.search(heading.text) and "stern" not in heading.text else step
        for step, heading in zip(steps, headings, strict=True)
    ]
    if len(set(trims_m)) < len(trims_m):
        raise Unsure(f"{table.where}: two columns have the same trim. Sign them, as in -1 and +1.")
    return trims_m


def _by_last_digit(table: Table, top_m: float | None) -> list[_Point]:
    """For a table with a row for each ten centimetres, and a column for each one."""
    key = LEVEL if top_m is None else ULLAGE
    starts_m = table.numbers(key)
    gaps_m = [round(upper - lower, 9) for lower, upper in pairwise(starts_m)]
    if not gaps_m or gaps_m[0] not in (0.01, 0.1, 1) or not all(isclose(each, gaps_m[0]) for each in gaps_m):
        raise Unsure(
            f"{table.where}: has a column for each last digit, but not a row for each ten. Add them."
        )
    step_m = gaps_m[0] / 10 * (1 if top_m is None else -1)
    digits = table.steps(VOLUME)
    return [
        _Point(round(_level_m(record, top_m) + digit * step_m, 9), [volume_m3], record.line)
        for record in table.records
        for digit, volume_m3 in zip(digits, record.series(VOLUME), strict=True)
        if volume_m3 is not None
    ]


def _on_even_keel(
    table: Table, trims_m: tuple[float, ...], volumes_m3: tuple[tuple[float, ...], ...]
) -> tuple[float, ...]:
    if 0 in trims_m:
        return volumes_m3[trims_m.index(0)]
    above = bisect(trims_m, 0)
    if above in (0, len(trims_m)):
        raise Unsure(f"{table.where}: has no column for an even keel. Add it, or keep only the usual trim.")
    share = trims_m[above - 1] / (trims_m[above - 1] - trims_m[above])
    pairs = zip(volumes_m3[above - 1], volumes_m3[above], strict=True)
    return tuple(round(low + share * (high - low), 9) for low, high in pairs)


def _check_shape(table: Table, points: list[_Point]) -> None:
    where = table.sheet.where
    mend = "Give levels and volumes from 0 up" if LEVEL in table else "Check the reference height"
    problems = [
        f"{where(point.line)}: has a negative figure. {mend}."
        for point in points
        if min(point.level_m, *point.volumes_m3) < 0
    ]
    for lower, upper in pairwise(points):
        both = where(*sorted({lower.line, upper.line}))
        if upper.level_m <= lower.level_m:
            cause = "repeats" if upper.level_m == lower.level_m else "turns back"
            problems.append(f"{both}: the level {cause}. Give each level once, all rising or all falling.")
        elif any(high < low for low, high in zip(lower.volumes_m3, upper.volumes_m3, strict=True)):
            problems.append(
                f'{both}: the volume falls as the level rises. Mend it, or head ullages "Ullage".'
            )
    if problems:
        raise BadInput(*problems[:MAX_PROBLEMS])
    if len(points) < 2 or points[0].volumes_m3 == points[-1].volumes_m3:
        raise BadInput(f"{table.path}: has too few figures. Give at least two rows, from empty to full.")
    if points[-1].level_m > MAX_LEVEL_M:
        raise BadInput(
            f"{where(points[-1].line)}: no tank is {points[-1].level_m:g} m deep. "
            "Mend the level's unit in the header."
        )
