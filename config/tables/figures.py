"""Reads a cell's figure, with either decimal mark and any thousands separator."""

import re
import unicodedata
from collections.abc import Iterable
from math import isfinite

from .units import unit_of

SPREADSHEET_ERROR = r"#(?:[A-Z/0¡¿]+[!?]|N/[AVD]\b|NV\b)"

_PLAIN = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([, '’])[0-9]{3}(?:\1[0-9]{3})*(?:\.[0-9]*)?")
_SWAP_MARKS = str.maketrans(",.", ".,")
_FIGURE_AND_REST = re.compile(r"([+-]?[.,]?\d(?:[\d.,'’ ]*\d)?\.?(?:[eE][+-]?\d+)?) ?(.*)", re.DOTALL)
_BARE = re.compile(r"[-+−.,]?\d[\d.,'\seE+-]*(?:[a-z]{1,2}[3³]?)?")
_MEANT_AS_FIGURE = re.compile(
    rf"[-+−.,]?\d[\d.,'’\seE+/-]*(?:[^\W\d]{{1,6}}[23]?\.?|[%°*]+|\(.*\))?|{SPREADSHEET_ERROR}"
)


class Exact(str):
    """A cell that a workbook holds as a number, so that its point is surely a decimal point."""

    __slots__ = ()


def is_figure(cell: str) -> bool:
    """Whether the cell is meant as a figure, even if it is not a sound one."""
    return bool(_MEANT_AS_FIGURE.fullmatch(cell[:100]))


def is_sound(cell: str) -> bool:
    """Whether it is a number, perhaps with a unit."""
    return readings(_without_unit(cell)) != (None, None)


def is_bare_figure(cell: str) -> bool:
    """Whether it is surely no remark, as "3 pages" may be."""
    return bool(_BARE.fullmatch(cell[:100]))


def split_figure(cell: str) -> tuple[str, str]:
    """The figure that a cell starts with, and what follows it, such as a unit."""
    found = _FIGURE_AND_REST.fullmatch(_narrow(cell[:200]))
    return (found[1], found[2]) if found and found[2] else (cell, "")


def readings(cell: str) -> tuple[float | None, float | None]:
    """What a cell is worth if the decimal mark is a point, and if it is a comma."""
    if isinstance(cell, Exact):
        return float(cell), float(cell)
    cell = _narrow(cell)
    return _with_decimal_point(cell), _with_decimal_point(cell.translate(_SWAP_MARKS))


def has_two_readings(cell: str) -> bool:
    """True for the like of 1.234 and 1,234."""
    by_point, by_comma = readings(cell)
    return None not in (by_point, by_comma) and by_point != by_comma


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The marks of those cells that can be read in one way only."""
    pairs = (readings(_without_unit(cell)) for cell in cells)
    return {"." if comma is None else "," for point, comma in pairs if (point is None) != (comma is None)}


def _without_unit(cell: str) -> str:
    digits, rest = split_figure(cell)
    return digits if rest and unit_of(rest) else cell


def _narrow(cell: str) -> str:
    return cell if cell.isascii() else unicodedata.normalize("NFKC", cell).replace("−", "-").replace("–", "-")


def _with_decimal_point(cell: str) -> float | None:
    if len(cell) > 100:
        return None
    if grouped := _GROUPED.fullmatch(cell):
        cell = cell.replace(grouped[1], "")
    return float(cell) if _PLAIN.fullmatch(cell) and isfinite(float(cell)) else None
