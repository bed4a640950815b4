"""Finds which columns of a sounding table hold the level and the volume, and in what units."""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from .errors import BadInput
from .sheet import Row, Sheet


class Quantity(NamedTuple):
    name: str
    words: re.Pattern[str]
    units: Mapping[str, float]
    """Each pattern for a unit, with its size in metres or cubic metres."""
    advice: str


LEVEL = Quantity(
    "level",
    re.compile(
        r"level|sounding|innage|depth|height|\bdip\b|peil|füllstand|höhe|niveau|nivel|sonda|livello"
        "|уровень|στάθμη|液位|測深|测深|水位|深さ|측심"
    ),
    {"mm|millimet[a-z]+|мм": 0.001, "cm|centimet[a-z]+|см": 0.01, "m|met(?:re|er)s?|м": 1.0},
    'm, cm or mm, as in "Level (cm)"',
)
VOLUME = Quantity(
    "volume",
    re.compile(r"volum|\bvol\b|capacity|content|inhalt|inhoud|объ[её]м|όγκος|容積|容量|体積|体积|용적"),
    {
        r"m\^?3|m[?\ufffd]|м3|cbm|cu[b.]* ?m|cubic met[a-z]+|kl": 1.0,
        "l|ltrs?|lit(?:re|er)s?|dm3|л": 0.001,
    },
    'm3 or litres, as in "Volume (m3)"',
)
_NEITHER = re.compile(r"ullage|%|\b[ltv]cg\b")


def names_both(cells: list[str]) -> bool:
    levels, volumes = _named(cells, LEVEL), _named(cells, VOLUME)
    return bool(levels and volumes) and levels != volumes


def has_both_units(cells: list[str]) -> bool:
    """For a header in a language whose words are not known."""
    return bool(_with_unit(cells, LEVEL) and _with_unit(cells, VOLUME))


def column_and_unit(sheet: Sheet, unit_row: Row | None, quantity: Quantity) -> tuple[int, float]:
    cells, where = sheet.header.cells, f"{sheet.path}: line {sheet.header.line}"
    column, *others = _named(cells, quantity) if names_both(cells) else _with_unit(cells, quantity)
    if others:
        both = " and ".join(repr(cells[each][:60]) for each in (column, others[0]))
        raise BadInput(f"{where}: is ambiguous, as both {both} may be the {quantity.name}. Keep one column.")
    size = _unit_in(f"{cells[column]} {unit_row.cell(column) if unit_row else ''}", quantity)
    if not unit_row and list(map(_plain, cells)) == [LEVEL.name, VOLUME.name]:
        size = 1.0  # a table written for keelwatch, in the ship file's own units
    if size is None:
        raise BadInput(
            f"{where}: the unit of {cells[column][:60]!r} is ambiguous. "
            f"Name it in the header: {quantity.advice}."
        )
    return column, size


def _plain(cell: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", cell[:200]).lower().replace("_", " ").split())


def _named(cells: list[str], quantity: Quantity) -> list[int]:
    other = VOLUME if quantity is LEVEL else LEVEL
    return [
        column
        for column, cell in enumerate(map(_plain, cells))
        if quantity.words.search(cell) and not _NEITHER.search(cell)
        # "Volume at level (m3)" names both, and its unit tells which it is.
        if not other.words.search(cell) or _unit_in(cell, quantity)
    ]


def _with_unit(cells: list[str], quantity: Quantity) -> list[int]:
    return [
        column
        for column, cell in enumerate(cells)
        if _unit_in(cell, quantity) and not _NEITHER.search(_plain(cell))
        # "cu m" is no length.
        if quantity is VOLUME or not _unit_in(cell, VOLUME)
    ]


def _unit_in(cell: str, quantity: Quantity) -> float | None:
    sizes = {
        size
        for pattern, size in quantity.units.items()
        if re.search(rf"(?<![a-zа-я0-9])(?:{pattern})(?![a-zа-я0-9^])", _plain(cell))
    }
    return sizes.pop() if len(sizes) == 1 else None
