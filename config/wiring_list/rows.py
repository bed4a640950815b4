"""Reads a wiring list's rows, each as values by key."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import BadInput
from ..tables import Column
from ..tables.header import find_header
from ..tables.sheet import COMMENT_AMONG_NAMES, Row, Sheet, sheets_of
from .columns import values_of

MAX_ROWS = 20_000
MAX_PROBLEMS = 50

_REQUIRED = (Column("system", r"^system$"), Column("role", r"^(role|function)$"))
_OTHER_NAMES = {
    "signal": "name", "tag": "name", "function": "role", "slave": "unit", "unit_id": "unit",
    "module": "profile", "ship_name": "ship", "vessel": "ship", "imo_number": "imo", "units": "measured_in",
}  # fmt: skip
_FOR_PEOPLE = re.compile(r"(remarks?|notes?|comments?|cable|core|terminal|location|no|item|row)(_.*)?")
_NAMES = ("name", "system", "monitor", "role", "link", "register")
_STATED = re.compile(r"\b(ship|vessel|imo)(?: name| no\.?| number)?\s*[:\t]\s*([^\t]+)", re.I)


class Line(NamedTuple):
    where: str
    values: dict[str, Any]


def read_lines(path: Path) -> list[Line]:
    header = find_header(sheets_of(path, comment=COMMENT_AMONG_NAMES), _REQUIRED, ())
    sheet, names = header.sheet, next(row for row in header.rows if "system" in map(str.lower, row.cells))
    keys = [_key_of(cell) for cell in names.cells]
    if twice := next((key for key in keys if key and keys.count(key) > 1), None):
        raise BadInput(f"{sheet.where(names.line)}: has two columns for {twice}. Keep one.")
    problems: list[str] = []
    lines = [_stated(sheet, row) for row in header.titles]
    for row in sheet:
        if len(lines) > MAX_ROWS:
            raise BadInput(f"{path}: has over {MAX_ROWS} rows, which is the limit.")
        if row.line > names.line and row.cells != names.cells:
            lines.append(Line(sheet.where(row.line), dict(_values(sheet, row, keys, problems))))
    if problems:
        raise BadInput(*problems[:MAX_PROBLEMS])
    return [line for line in lines if line.values]


def _key_of(heading: str) -> str:
    """ "Depth (m)" is depth_m."""
    key = re.sub(r"[^a-z0-9]+", "_", heading.lower().replace("³", "3").replace("/", " per ")).strip("_")
    return _OTHER_NAMES.get(key, key)


def _stated(sheet: Sheet, title: Row) -> Line:
    found = _STATED.findall("\t".join(title.cells))
    return Line(sheet.where(title.line), {_key_of(key): value.strip() for key, value in found})


def _values(sheet: Sheet, row: Row, keys: list[str], problems: list[str]) -> Iterator[tuple[str, object]]:
    if sum(map(bool, row.cells)) == 1:  # a heading between groups of rows
        return
    for index, cell in enumerate(row.cells):
        key = keys[index] if index < len(keys) else ""
        cell = (
            re.sub(r"(^|;)'(?=[\s\"]*[=+\-@])", r"\1", cell) if "'" in cell else cell
        )  # guards against formulas
        if cell in ("", "-", "–") or (_FOR_PEOPLE.fullmatch(key) and key != "no_value"):
            continue
        try:
            if not key:
                raise ValueError(
                    f"{cell[:40]!r} stands under no heading. A decimal comma may have cut a figure."
                )
            yield from {key: cell}.items() if key in _NAMES else values_of(key, cell, sheet.number).items()
        except ValueError as error:
            problems.append(f"{sheet.where(row.line)}: {key}{': ' if key else ''}{error}")
