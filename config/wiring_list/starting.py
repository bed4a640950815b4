"""Writes a ship file from a wiring list, once it is seen to load."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..errors import BadInput
from ..examples import SHIP_FILE_NAME, write_files
from ..load import load_ship
from ..ship import Ship
from ..systems import TABLES
from ..tables.sheet import split_sheet_name
from ..text import read_bytes
from .columns import toml_key, toml_of
from .drafting import Draft, Place
from .listing import names_a_file
from .rows import read_lines

STAND_INS = {"name": "Unnamed ship", "imo": 1234567}
_HEAD = (
    "# Made from a wiring list. Modbus addresses count from 0, "
    "and relative paths start at this file's folder."
)


def write_from_list(wiring_list: Path, directory: Path) -> tuple[Path, list[str]]:
    """Gives the ship file, and what there is to say of it, each with its row of the list."""
    draft = Draft(read_lines(wiring_list))
    if "signals" not in draft.tables:
        raise BadInput(f"{wiring_list}: has no signal. Give each a row under the header.")
    lacking = [key for key in STAND_INS if key not in draft.tables["ship"]]
    draft.tables["ship"] |= {key: STAND_INS[key] for key in lacking}
    beside = wiring_list.absolute().parent
    with TemporaryDirectory() as trial:
        ship = _load(draft, write_files(_files(draft, beside, Path(trial)), Path(trial)))
    if wrong := list(_disagreements(draft, ship)):
        raise BadInput(*wrong)
    remarks = [
        f"{wiring_list}: gives no {key} for the ship, so [ship] has a stand-in. Mend it." for key in lacking
    ]
    remarks += [f"{_origin(draft, doubt.place) or wiring_list}: {doubt}" for doubt in ship.doubts]
    return write_files(_files(draft, beside, directory), directory), remarks


def _files(draft: Draft, beside: Path, directory: Path) -> dict[str, bytes]:
    """The ship file, and a copy of each table that it names. A TOML file may name others, so it stays put."""
    copies: dict[Path, str] = {}

    def moved(table: dict[str, Any]) -> dict[str, Any]:
        paths = {key: moved_path(beside / value) for key, value in table.items() if names_a_file(key, value)}
        return table | paths | {key: moved(value) for key, value in table.items() if isinstance(value, dict)}

    def moved_path(path: Path) -> str:
        source, sheet = split_sheet_name(path)
        if source.suffix.lower() == ".toml" or not source.is_file():
            return os.path.relpath(path, directory.resolve())
        name = f"{len(copies)}-{source.name}" if source.name in copies.values() else source.name
        return copies.setdefault(source, name) + (f"#{sheet}" if sheet else "")

    text = "\n".join([_HEAD, *_lines(moved(draft.tables)), ""])
    return {name: read_bytes(source) for source, name in copies.items()} | {SHIP_FILE_NAME: text.encode()}


def _lines(tables: dict[str, Any]) -> Iterator[str]:
    order = ["ship", "logbook", "panel", "links", "signals", "outputs", "annunciator", "navigation", *TABLES]
    for key in filter(tables.__contains__, order):
        is_named = key == "links" or (key in TABLES and not TABLES[key].single)
        entries = (
            {f"{key}.{name}": each for name, each in tables[key].items()} if is_named else {key: tables[key]}
        )
        for heading, table in entries.items():
            yield from ("", f"[{heading}]")
            label_first = sorted(table.items(), key=lambda item: item[0] != "label")
            yield from (f"{toml_key(name)} = {toml_of(value)}" for name, value in label_first)


def _load(draft: Draft, path: Path) -> Ship:
    try:
        return load_ship(path)
    except BadInput as error:
        problems = [re.sub(rf"^{re.escape(str(path))}: (line \d+: )?", "", each) for each in error.problems]
        placed = (filter(None, (_origin(draft, each.partition(":")[0]), each)) for each in problems)
        raise BadInput(*map(": ".join, placed)) from None


def _origin(draft: Draft, dotted: str) -> str | None:
    place: Place = tuple(dotted.split("."))
    return next(
        filter(None, (draft.origins.get(place[:length]) for length in range(len(place), 0, -1))), None
    )


def _disagreements(draft: Draft, ship: Ship) -> Iterator[str]:
    for (table, name), (register, address) in draft.profiled.items():
        point = ship.signals[name] if table == "signals" else ship.outputs[name]
        if register not in ("", point.table) or address not in (None, point.address):
            yield (
                f"{draft.origins[table, name]}: its profile and channel put {name} at {point.table} "
                f"{point.address}, not where the row says. Mend the channel or base, or empty the address."
            )
