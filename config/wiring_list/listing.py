"""Makes the wiring list of a ship file."""

import os
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from ..reading.document import Document
from ..reading.signals import TABLES as REGISTERS
from ..ship import Ship
from ..systems import TABLES
from ..tables.sheet import split_sheet_name
from .columns import FIRST, OF_THE_SHIP, PLAIN_TABLES, cell_of

Row = dict[str, Any]


class Job(NamedTuple):
    """What one signal, output or receiver does for one monitor."""

    system: str
    monitor: str
    role: str
    settings: Row
    """The monitor's other keys, with the first of its jobs alone."""


def wiring_list(ship: Ship, folder: Path) -> tuple[list[str], list[list[object]]]:
    """The header and the rows. The files that they name are given from `folder`."""
    given = Document(ship.path).root.given
    rows = [row | _paths(ship, row, folder) for row in _rows(ship, given)]
    column_of = {key: column for column, key in OF_THE_SHIP.items()}
    for row in rows[:1]:
        row |= {column_of.get(key, f"ship_{key}"): value for key, value in given["ship"].items()}
    keys = dict.fromkeys([*FIRST, *(key for row in rows for key in row)])
    header = sorted(keys, key=lambda key: key in OF_THE_SHIP or key.startswith("ship_"))
    return header, [[cell_of(key, row.get(key, "")) for key in header] for row in rows]


def _rows(ship: Ship, given: Any) -> Iterator[Row]:
    jobs = _jobs(ship, given)
    links = {name: _link(name, link) for name, link in given.get("links", {}).items()}
    for table, points in (("signals", ship.signals), ("outputs", ship.outputs)):
        for name, point in points.items():
            wiring = {key: value for key, value in given[table][name].items() if key not in REGISTERS}
            wiring |= {"register": point.table, "address": point.address}
            yield from _of_point(name, wiring | links.pop(point.link, {}), jobs[table, name])
    receivers = [name for name in ship.navigation.sources if name in links]
    for name in dict.fromkeys([*receivers, *links]):
        job = {"system": "navigation", "role": "sources"} if name in receivers else {}
        yield {"name": name, **job, **links[name]}


def _link(name: str, given: Row) -> Row:
    keys = {key: value for key, value in given.items() if key not in ("address", "device")}
    return {"link": name, "connection": given.get("address") or given["device"], **keys}


def _of_point(name: str, wiring: Row, jobs: list[Job]) -> Iterator[Row]:
    """One row, unless it has jobs that cannot share one. Further rows repeat only its name."""
    groups: dict[object, list[Job]] = defaultdict(list)
    for job in jobs:
        groups[job.monitor if job.settings else (job.system, job.role)].append(job)
    for group in groups.values() or [[]]:
        first = group[0] if group else Job("", "", "", {})
        monitors = ", ".join(job.monitor for job in group)
        yield (
            {"name": name, "system": first.system, "monitor": monitors, "role": first.role}
            | wiring
            | first.settings
        )
        wiring = {}


def _jobs(ship: Ship, given: Any) -> dict[tuple[str, str], list[Job]]:
    jobs: dict[tuple[str, str], list[Job]] = defaultdict(list)
    for system, roles in PLAIN_TABLES.items():
        for role in roles:
            if isinstance(name := given.get(system, {}).get(role), str):
                jobs["signals" if system == "navigation" else "outputs", name].append(
                    Job(system, "", role, {})
                )
    for system, monitors in ship.tables.items():
        for name, monitor in monitors.items():
            own_first = sorted(monitor.signals(), key=lambda use: monitor.SENSORS[use[0]].shared)
            outputs = [*monitor.permits(), *([("horn", monitor.horn)] if monitor.horn else [])]
            wired = [*(("signals", *use) for use in own_first), *(("outputs", *use) for use in outputs)]
            keys = given[system] if TABLES[system].single else given[system][name]
            roles = tuple(role for _, role, _ in wired)
            settings = {"label": monitor.label} | {key: keys[key] for key in keys if key not in roles}
            for table, role, point in wired:
                jobs[table, point].append(Job(system, name, _in_full(role, keys[role], point), settings))
                settings = {}
    return jobs


def _in_full(role: str, given: object, point: str) -> str:
    """A key that holds a table of signals has a role for each, as in gauges.hold1."""
    parts = (key for key, signal in given.items() if signal == point) if isinstance(given, dict) else ()
    return ".".join([role, *islice(parts, 1)])


def _paths(ship: Ship, row: Row, folder: Path) -> Row:
    named = {key: ship.path.parent / value for key, value in row.items() if names_a_file(key, value)}
    return {key: os.path.relpath(path, folder) for key, path in named.items()}


def names_a_file(key: str, value: object) -> bool:
    if key in ("label", "advice", "connection") or not isinstance(value, str):
        return False
    return split_sheet_name(Path(value))[0].suffix.lower() in (
        ".csv",
        ".txt",
        ".tsv",
        ".xlsx",
        ".xlsm",
        ".toml",
    )
