"""Reads a tank's sounding table from the yard's spreadsheet."""

import re
import unicodedata
from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from .errors import BadInput
from .sheet import Row, Sheet, find_sheet
from .text import decode_text, encoding_of, read_bytes

MAX_TABLE_BYTES = 2_000_000
MAX_PROBLEMS = 10
MAX_LEVEL_M = 50.0

# Only the header's words depend on the code page, so one that makes sense of them is safe to use.
_LEGACY_ENCODINGS = ("cp1252", "cp932", "cp1251", "cp1253", "gb18030", "cp949", "cp850")


class _Quantity(NamedTuple):
    name: str
    words: re.Pattern[str]
    units: Mapping[str, float]
    """Each pattern for a unit, with its size in metres or cubic metres."""
    example: str


_LEVEL = _Quantity(
    "level",
    re.compile(
        "level|sounding|innage|depth|height|\\bdip\\b|peil|füllstand|höhe|niveau|nivel|sonda|livello"
        "|уровень|στάθμη|液位|測深|测深|水位|深さ|측심"
    ),
    {"mm|millimet[a-z]+|мм": 0.001, "cm|centimet[a-z]+|см": 0.01, "m|met(?:re|er)s?|м": 1.0},
    '"Level (cm)"',
)
_VOLUME = _Quantity(
    "volume",
    re.compile("volum|\\bvol\\b|capacity|content|inhalt|inhoud|объ[её]м|όγκος|容積|容量|体積|体积|용적"),
    {
        r"m\^?3|m[?\ufffd]|м3|cbm|cu[b.]* ?m|cubic met[a-z]+|kl": 1.0,
        "l|ltrs?|lit(?:re|er)s?|dm3|л": 0.001,
    },
    '"Volume (m3)"',
)
_NOT_A_LEVEL = re.compile("ullage|%")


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
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise BadInput(f"{path}: is a workbook, not a CSV file. Save its sheet as CSV.")
    texts = _decodings(content, path)
    errors = []
    for sheet in filter(None, (find_sheet(path, text, _is_header) for text in texts)):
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
        f"Put a row such as {_LEVEL.example}, {_VOLUME.example} above the figures."
    )


def _decodings(content: bytes, path: Path) -> list[str]:
    try:
        return [decode_text(content, path)]
    except BadInput:
        if encoding_of(content) != "utf-8":
            raise
    texts = (content.decode(encoding, errors="replace") for encoding in _LEGACY_ENCODINGS)
    return [decode_text(text.encode(), path) for text in texts]


def _plain(cell: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", cell[:200]).lower().replace("_", " ").split())


def _columns(cells: list[str], quantity: _Quantity) -> list[int]:
    other = _VOLUME if quantity is _LEVEL else _LEVEL
    named = [
        column
        for column, cell in enumerate(map(_plain, cells))
        if quantity.words.search(cell) and not _NOT_A_LEVEL.search(cell)
    ]
    # "Volume at level (m3)" names both, and its unit tells which it is.
    return [column for column in named if not other.words.search(_plain(cells[column]))] or [
        column for column in named if _unit_in(cells[column], quantity)
    ]


def _is_header(cells: list[str]) -> bool:
    levels, volumes = _columns(cells, _LEVEL), _columns(cells, _VOLUME)
    is_remark = any(re.search(r"[:=] *\d", cell) for cell in cells)  # "Depth: 2.4 m", "Capacity: 30 m3"
    return bool(levels and volumes) and levels != volumes and not is_remark


def _unit_in(cell: str, quantity: _Quantity) -> float | None:
    sizes = {
        size
        for pattern, size in quantity.units.items()
        if re.search(rf"(?<![a-zа-я0-9])(?:{pattern})(?![a-zа-я0-9^])", _plain(cell))
    }
    return sizes.pop() if len(sizes) == 1 else None


def _column_and_unit(sheet: Sheet, unit_row: Row | None, quantity: _Quantity) -> tuple[int, float]:
    header, where = sheet.header, f"{sheet.path}: line {sheet.header.line}"
    column, *others = _columns(header.cells, quantity)
    if others:
        both = " and ".join(repr(header.cells[each][:60]) for each in (column, others[0]))
        raise BadInput(f"{where}: is ambiguous, as both {both} may be the {quantity.name}. Keep one column.")
    size = _unit_in(f"{header.cells[column]} {unit_row.cell(column) if unit_row else ''}", quantity)
    if size is None:
        known = "m, cm or mm" if quantity is _LEVEL else "m3 or litres"
        raise BadInput(
            f"{where}: the unit of {header.cells[column][:60]!r} is ambiguous. "
            f"Name it in the header as {known}, as in {quantity.example}."
        )
    return column, size


def _read_points(sheet: Sheet) -> list[_Point]:
    rows = [row for row in sheet if row.cells != sheet.header.cells]  # a header may be repeated on each page
    unit_row = rows[0] if rows and not any(_starts_as_number(cell) for cell in rows[0].cells) else None
    level_column, level_size = _column_and_unit(sheet, unit_row, _LEVEL)
    volume_column, volume_size = _column_and_unit(sheet, unit_row, _VOLUME)
    figures = [row for row in rows if not unit_row or row.cells != unit_row.cells]
    while figures and not _starts_as_number(figures[-1].cell(level_column)):
        if re.fullmatch("[0-9]+", figures[-1].cell(volume_column)[:1]) and not figures[-1].cell(level_column):
            break
        figures.pop()  # a note or a total under the table
    points, problems = [], []
    for row in figures:
        try:
            _check_width(sheet, row)
            level, volume = (sheet.number(row.cell(column)) for column in (level_column, volume_column))
            points.append(_Point(round(level * level_size, 9), round(volume * volume_size, 9), row.line))
        except ValueError as error:
            problems.append(f"{sheet.path}: line {row.line}: {error}")
    if problems:
        raise BadInput(*problems[:MAX_PROBLEMS])
    return points


def _starts_as_number(cell: str) -> bool:
    return bool(re.match(r"[-+−.,]?\d", cell))


def _check_width(sheet: Sheet, row: Row) -> None:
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
