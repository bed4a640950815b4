"""Reads a tank's sounding table from the yard's spreadsheet."""

import re
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from .errors import BadInput
from .sheet import Row, Sheet, find_sheet
from .sounding_header import LEVEL, VOLUME, column_and_unit, has_both_units, names_both
from .text import WORKBOOK_MARKS, decode_text, encoding_of, read_bytes

MAX_TABLE_BYTES = 2_000_000
MAX_PROBLEMS = 10
MAX_LEVEL_M = 50.0

# Only the header's words depend on the code page, so one that makes sense of them is safe to use.
_LEGACY_ENCODINGS = ("cp1252", "cp932", "cp1251", "cp1253", "gb18030", "cp949", "cp850")

_NUMBER = re.compile(r"[-+−.,]?\d[\d.,'\seE+-]*(?:[a-z]{1,2}[3³]?)?")
"""What is meant as a figure, even if it is not a sound one."""


class _Point(NamedTuple):
    level_m: float
    volume_m3: float
    line: int


def read_soundings(path: Path) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """The levels in metres, strictly rising, and the volume in cubic metres at each."""
    points = _find_points(path)
    if len(points) > 1 and points[0].level_m > points[-1].level_m:
        points.reverse()
    _check_shape(path, points)
    return tuple(point.level_m for point in points), tuple(point.volume_m3 for point in points)


def _find_points(path: Path) -> list[_Point]:
    content = read_bytes(path, MAX_TABLE_BYTES)
    if content.startswith(WORKBOOK_MARKS):
        raise BadInput(f"{path}: is a workbook, not a CSV file. Save its sheet as CSV.")
    texts = _decodings(content, path)
    errors = []
    sheets = (
        find_sheet(path, text, is_header) for is_header in (names_both, has_both_units) for text in texts
    )
    for sheet in filter(None, sheets):
        try:
            return _read_points(sheet)
        except BadInput as error:
            errors.append(error)
    if errors:
        raise errors[0]
    if "ullage" in texts[0].lower():
        raise BadInput(f"{path}: gives ullages, from the top. Add a column of levels from the tank's bottom.")
    raise BadInput(
        f"{path}: has no header that names a level and a volume. "
        'Put a row such as "Level (cm)", "Volume (m3)" above the figures.'
    )


def _decodings(content: bytes, path: Path) -> list[str]:
    try:
        return [decode_text(content, path)]
    except BadInput:
        if encoding_of(content) != "utf-8":
            raise
    texts = (content.decode(encoding, errors="replace") for encoding in _LEGACY_ENCODINGS)
    return [decode_text(text.encode(), path) for text in texts]


def _read_points(sheet: Sheet) -> list[_Point]:
    rows = [row for row in sheet if row.cells != sheet.header.cells]  # a header may be repeated on each page
    unit_row = rows[0] if rows and not any(map(_NUMBER.fullmatch, rows[0].cells)) else None
    level_column, level_size = column_and_unit(sheet, unit_row, LEVEL)
    volume_column, volume_size = column_and_unit(sheet, unit_row, VOLUME)
    figures = [row for row in rows if not unit_row or row.cells != unit_row.cells]
    columns = level_column, volume_column
    while figures and not any(_NUMBER.fullmatch(figures[-1].cell(column)) for column in columns):
        figures.pop()  # a note under the table
    points, problems = [], []
    for row in figures:
        try:
            _check_cells(sheet, row, columns)
            level, volume = (sheet.number(row.cell(column)) for column in columns)
            points.append(_Point(round(level * level_size, 9), round(volume * volume_size, 9), row.line))
        except ValueError as error:
            problems.append(f"{sheet.path}: line {row.line}: {error}")
    if problems:
        raise BadInput(*problems[:MAX_PROBLEMS])
    return points


def _check_cells(sheet: Sheet, row: Row, columns: tuple[int, int]) -> None:
    if not all(map(row.cell, columns)):
        raise ValueError("has an empty cell. Give both the level and the volume, or remove the row.")
    if sheet.separator == "," and row.cell(len(sheet.header.cells)).isdigit():
        raise ValueError(
            "has more cells than the header, so a comma may be a decimal mark or a separator. "
            "Save the table with semicolons, or with decimal points."
        )


def _check_shape(path: Path, points: list[_Point]) -> None:
    problems = [
        f"{path}: line {point.line}: has a negative figure. Give levels and volumes from 0 up."
        for point in points
        if min(point.level_m, point.volume_m3) < 0
    ]
    for lower, upper in pairwise(points):
        where = f"{path}: lines {min(lower.line, upper.line)} and {max(lower.line, upper.line)}"
        if upper.level_m <= lower.level_m:
            cause = "repeats" if upper.level_m == lower.level_m else "turns back"
            problems.append(f"{where}: the level {cause}. Give each level once, all rising or all falling.")
        elif upper.volume_m3 < lower.volume_m3:
            problems.append(f"{where}: the volume falls as the level rises. Mend it; ullages will not do.")
    if problems:
        raise BadInput(*problems[:MAX_PROBLEMS])
    if len(points) < 2 or points[0].volume_m3 == points[-1].volume_m3:
        raise BadInput(f"{path}: has too few figures. Give at least two rows, from empty to full.")
    if points[-1].level_m > MAX_LEVEL_M:
        raise BadInput(
            f"{path}: line {points[-1].line}: no tank is {points[-1].level_m:g} m deep. "
            "Mend the level's unit in the header."
        )
