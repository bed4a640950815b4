"""Turns a wiring list's rows into the tables of a ship file."""

import re
import unicodedata
from typing import Any

from ..errors import BadInput
from ..monitors import Watched
from ..reading.signals import TABLES as REGISTERS
from ..reading.values import Wrong, closest, shown
from ..systems import TABLES
from .columns import OF_A_LINK, OF_A_POINT, OF_THE_SHIP, PLAIN_TABLES, SHARED_BY
from .rows import MAX_PROBLEMS, Line

Place = tuple[str, ...]

_REGISTER_NAMES = {
    "do": "coil",
    "di": "discrete_input",
    "ai": "input_register",
    "ir": "input_register",
    "hr": "holding_register",
}
_ROLE_NAMES = {"position": "sources", "source": "sources", "receiver": "sources"}


class Draft:
    def __init__(self, lines: list[Line]) -> None:
        self.tables: dict[str, Any] = {"ship": {}, "logbook": {"directory": "data"}, "panel": {}}
        self.origins: dict[Place, str] = {}
        """The row that gave each table and key."""
        self.profiled: dict[Place, tuple[object, object]] = {}
        """The register and address that a row gives beside a profile, which must agree with it."""
        self._where = self._link = ""
        self._numbered: dict[tuple[str, str], str] = {}
        problems = []
        for self._where, values in lines:
            try:
                self._take(dict(values))
            except Wrong as error:
                problems.append(f"{self._where}: {error}")
        if problems:
            raise BadInput(*problems[:MAX_PROBLEMS])

    def _take(self, row: dict[str, Any]) -> None:
        for key in [key for key in row if key in OF_THE_SHIP or key.startswith("ship_")]:
            self._put(("ship", OF_THE_SHIP.get(key, key.removeprefix("ship_"))), row.pop(key))
        if not row:
            return
        system, (role, *part) = (
            _system_of(row.pop("system", "")),
            map(_slug, row.pop("role", "").split(".", 1)),
        )
        role = _ROLE_NAMES.get(role, role)
        monitors = self._monitors_of(system, row)
        is_output = _is_output(system, role, row)
        usual_name = f"{monitors[0]}_{role}" if len(monitors) == 1 else role
        name = _slug(row.pop("name", ""), "s") or usual_name
        if role == "sources" or not (role or row.keys() & {"unit", "address", "channel"}):
            name = self._take_link(
                row, "nmea", _slug(row.get("link", ""), "link") or name.replace("sources", "gps")
            )
        else:
            self._take_point(("outputs" if is_output else "signals", name), row)
        for place in [_place_of(system, monitor) for monitor in monitors] or [(system,)] * bool(system):
            if role == "sources" or (system in TABLES and _takes_many(TABLES[system].shape, role)):
                self._table(place).setdefault(role, []).append(name)
            else:
                self._put((*place, role, *part), name)
            for key, value in row.items():
                if system in TABLES and (key != "label" or len(monitors) == 1):
                    self._put((*place, key), value)
        if system not in TABLES and (idle := row.keys() - {"label"}):
            raise Wrong(f"has {', '.join(sorted(idle))}, but no monitor to take that. Empty the cell.")

    def _monitors_of(self, system: str, row: dict[str, Any]) -> list[str]:
        cell = row.pop("monitor", "")
        if system not in TABLES:
            if cell and not system:
                raise Wrong(
                    f"does not say what {shown(cell)} is. Give its system, such as {next(iter(TABLES))}."
                )
            return []
        if TABLES[system].single:
            return [system]
        if not cell and "label" not in row:
            raise Wrong("names no monitor. Give its label, or its name under Monitor.")
        return [self._name_for(system, each) for each in (SHARED_BY.split(cell) if cell else [row["label"]])]

    def _name_for(self, system: str, words: str) -> str:
        """Words in another script than Latin are numbered as they come."""
        if all(each.isascii() for each in unicodedata.normalize("NFKD", words) if each.isalpha()) and _slug(
            words
        ):
            return _slug(words)
        return self._numbered.setdefault(
            (system, words), f"{system.removesuffix('s')}_{len(self._numbered) + 1}"
        )

    def _take_link(self, row: dict[str, Any], family: str, name: str) -> str:
        row.pop("link", None)
        if connection := row.pop("connection", None):
            is_serial = not re.search(r":\d+$", connection) or connection.startswith("/")
            self._put(("links", name, "device" if is_serial else "address"), connection)
            usual = {"modbus": "modbus-rtu", "nmea": "nmea-serial"}[family] if is_serial else f"{family}-tcp"
            row.setdefault("protocol", self._table(("links", name)).get("protocol", usual))
        for key in [key for key in row if key in OF_A_LINK]:
            self._put(("links", name, key), row.pop(key))
        return name

    def _take_point(self, place: Place, row: dict[str, Any]) -> None:
        register, address = _register_of(row.pop("register", "")), row.pop("address", None)
        if address is None and "channel" not in row and place in self.origins:
            return  # a further job for a point of an earlier row
        if place in self.origins:
            raise Wrong(
                f"wires {place[1]} again, after {self.origins[place]}. Give each its own name and role."
            )
        # An empty cell under a link means the same as the row above, as merged cells do.
        self._link = _slug(row.get("link", ""), "link") or self._link_at(row.get("connection")) or self._link
        self._put((*place, "link"), self._take_link(row, "modbus", self._link))
        for key in [key for key in row if key in OF_A_POINT]:
            self._put((*place, key), row.pop(key))
        if "profile" in self._table(place):
            self.profiled[place] = register, address
        elif address is None or not register:
            raise Wrong("has no address. Give its register and address, or its profile and channel.")
        else:
            self._put((*place, register), address)

    def _link_at(self, connection: str | None) -> str:
        links = self.tables.get("links", {})
        known = (
            name for name, link in links.items() if connection in (link.get("address"), link.get("device"))
        )
        return next(known, f"link{len(links) + 1}") if connection else ""

    def _table(self, place: Place) -> dict[str, Any]:
        table = self.tables
        for length, key in enumerate(place, 1):
            table = table.setdefault(key, {})
            self.origins.setdefault(place[:length], self._where)
        return table

    def _put(self, place: Place, value: object) -> None:
        if (earlier := self._table(place[:-1]).setdefault(place[-1], value)) != value:
            said = f"{self.origins[place]} gives {shown(earlier)}"
            raise Wrong(f"gives {'.'.join(place)} as {shown(value)}, but {said}. Mend one.")
        self.origins.setdefault(place, self._where)


def _slug(words: str, first: str = "n") -> str:
    """ "No. 1 hold" is no_1_hold. A name cannot begin with a digit, so `first` is put before one."""
    plain = unicodedata.normalize("NFKD", words).encode("ascii", "ignore").decode().lower()
    slug = words if re.fullmatch(r"[a-z][a-z0-9_]*", words) else re.sub(r"[^a-z0-9]+", "_", plain).strip("_")
    return f"{first}{slug}" if slug[:1].isdigit() else slug


def _system_of(cell: str) -> str:
    systems = [*TABLES, *PLAIN_TABLES]
    word = _slug(cell)
    found = next((each for each in systems if each in (word, f"{word}s")), "")
    if found or not cell:
        return found
    guess = closest(word, systems)
    raise Wrong(
        f"{shown(cell)} is no system. "
        + (f"Did you mean {guess}?" if guess else f"Use {', '.join(systems)}.")
    )


def _is_output(system: str, role: str, row: dict[str, Any]) -> bool:
    if not system:
        if role:
            raise Wrong(f"has the role {role}, but no system. Give it, such as {next(iter(TABLES))}.")
        return _register_of(row.get("register", "")) == "coil"
    if system in PLAIN_TABLES:
        signals, outputs = (
            ((), PLAIN_TABLES[system]) if system == "annunciator" else (PLAIN_TABLES[system], ())
        )
    else:
        shape = TABLES[system].shape
        signals, outputs = tuple(shape.SENSORS), (*shape.PERMITS, "horn")
    if role not in (*signals, *outputs):
        raise Wrong(f"{shown(role)} is no role in {system}. Use one of {', '.join((*signals, *outputs))}.")
    return role in outputs


def _takes_many(shape: type[Watched], role: str) -> bool:
    return role in shape.SENSORS and shape.SENSORS[role].many


def _place_of(system: str, monitor: str) -> Place:
    return (system,) if TABLES[system].single else (system, monitor)


def _register_of(cell: str) -> str:
    word = _slug(cell)
    found = (each for each in REGISTERS if each in (word, f"{word}_register", _REGISTER_NAMES.get(word)))
    if word and not (word := next(found, "")):
        raise Wrong(f"{shown(cell)} is no register. Use one of {', '.join(REGISTERS)}.")
    return word
