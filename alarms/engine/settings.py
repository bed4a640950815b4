"""What each start records of the ship file: the limits in force, and what changed since the last run.

It walks the loaded ship, and so knows no table. Only what differs from its default is kept, so that a new
version's new keys are no change.
"""

import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeVar

import msgspec
from msgspec import NODEFAULT, Struct

from ...config.monitors import Watched
from ...config.ship import Ship
from ...config.systems import TABLES
from ...config.wiring import Address
from .first_digest import first_digest_of
from .memory import Keeper

# These keep each record small enough for a satellite link, on a ship with thousands of signals.
MONITORS_PER_RECORD = 200
CHANGES_BYTES = 6000
VALUE_BYTES = 1000
FIGURES_PER_SLICE = 40

_NO_SETTINGS = ("path", "logbook_directory", "doubts")
_REMARKS = ("left_out", "unknown_bans")
"""Fields that tell how a file was read, and set nothing."""
_SECRETS = ("password", "secret", "token")
_KEY = "settings"

T = TypeVar("T")
Values = dict[str, Any]
"""By dotted key, such as `signals.oil.range`."""


class KeptSettings(Struct):
    packed: bytes
    """The values as compressed JSON, as several parts of the daemon hold a copy of what is kept."""


def limits_of(ship: Ship) -> list[dict[str, Any]]:
    """The first part is for the start record, and any others for records of their own."""
    zones = [zone.name for zone in ship.navigation.zones]
    parts: list[dict[str, Any]] = [
        {"navigation": {"en_route_kn": ship.navigation.en_route_kn, "zones": zones}}
    ]
    for table in dict.fromkeys((*TABLES, *ship.tables)):
        monitors = ship.tables.get(table, {})
        limits = [(name, _limits(monitor)) for name, monitor in monitors.items()]
        first, *others = _slices(limits, MONITORS_PER_RECORD) or [[]]
        parts[0][table] = dict(first)
        parts += [{table: dict(other)} for other in others]
    return parts


def note_settings(ship: Ship, keeper: Keeper, last_digest: str | None) -> tuple[str, list[dict[str, Any]]]:
    """Keeps the settings for the next run. Gives their digest, and the data of the `config` records."""
    walk = _Walk(ship)
    text = msgspec.json.encode(walk.given, order="deterministic")
    digest = sha256(text).hexdigest()[:16]
    before = _unpacked(keeper.recall(_KEY, KeptSettings))
    keeper.keep(_KEY, KeptSettings(zlib.compress(text)))
    digests = {"settings": digest, "previous_settings": last_digest}
    if before is None:
        is_same = last_digest is None or last_digest in (digest, first_digest_of(ship))
        return digest, [] if is_same else [{**digests, "changes": None}]
    parts = list(_in_parts(walk.changes_from(before)))
    return digest, [
        {**digests, "changes": part, "part": number, "parts": len(parts)}
        for number, part in enumerate(parts, 1)
    ]


class _Walk:
    def __init__(self, ship: Ship) -> None:
        self.given: Values = {}
        self._folder = ship.path.parent
        self._structs: dict[str, Struct] = {}
        for name, value, default in _fields(ship):
            if name == "tables":
                self._add("", value, default)
            elif name not in _NO_SETTINGS:
                is_table = isinstance(value, Struct | Mapping)
                self._add(name if is_table else f"ship.{name}", value, default)
        self._structs["ship"] = ship

    def changes_from(self, before: Values) -> Iterator[dict[str, Any]]:
        tables_before = {key.rpartition(".")[0] for key in before}
        for key in sorted(before.keys() | self.given.keys()):
            table = key.rpartition(".")[0]
            # An entry that was not there had no defaults either. A table such as `navigation` always is.
            was_there = table in tables_before or "." not in table
            old = before[key] if key in before else self._default(key) if was_there else None
            new = self.given[key] if key in self.given else self._default(key)
            if old != new:
                yield {"key": key, "old": old, "new": new}

    def _default(self, key: str) -> object:
        table, _, name = key.rpartition(".")
        fields = _fields(self._structs[table]) if table in self._structs else ()
        default = next((default for each, _, default in fields if each == name), None)
        return None if default is NODEFAULT else self._plain(default)

    def _add(self, key: str, value: object, default: object = NODEFAULT) -> None:
        if isinstance(value, Struct):
            self._structs[key] = value
            count = len(self.given)
            for name, each, its_default in _fields(value):
                if name not in _REMARKS and (name != "name" or not key.endswith(f".{each}")):
                    self._add(f"{key}.{name}", each, its_default)
            if len(self.given) == count and value != default:
                self.given[key] = "in use"
        elif isinstance(value, Mapping):
            for name, each in value.items():
                self._add(f"{key}.{name}".lstrip("."), each)
        elif isinstance(value, tuple) and value and isinstance(value[0], Struct):
            for name, each in _named(value):
                self._add(f"{key}.{name}", each)
        elif default is NODEFAULT or self._plain(value) != self._plain(default):
            self._add_value(key, self._plain(value))

    def _add_value(self, key: str, value: Any) -> None:
        name, text = key.rpartition(".")[2], msgspec.json.encode(value)
        if any(word in name for word in _SECRETS) and not name.endswith("_file"):
            self.given[key] = "(secret)"
        elif len(text) <= VALUE_BYTES:
            self.given[key] = value
        elif isinstance(value, list) and all(isinstance(each, int | float) for each in value):
            for number, part in enumerate(_slices(value, FIGURES_PER_SLICE)):
                self.given[f"{key}[from {number * FIGURES_PER_SLICE + 1}]"] = part
        else:
            self.given[key] = f"({len(text):,} bytes as JSON, with SHA-256 {sha256(text).hexdigest()[:32]})"

    def _plain(self, value: object) -> Any:
        if value is None or type(value) in (str, int, bool):
            return value
        if isinstance(value, Path):  # so that moving the ship file's folder changes nothing
            return str(value.relative_to(self._folder) if value.is_relative_to(self._folder) else value)
        if isinstance(value, Address):
            return str(value)
        return msgspec.json.decode(msgspec.json.encode(value, enc_hook=str, order="deterministic"))


def _fields(struct: Struct) -> Iterator[tuple[str, Any, Any]]:
    """The name, value and default of each. `msgspec.structs.fields` is too slow for thousands of signals."""
    names, defaults = struct.__struct_fields__, struct.__struct_defaults__
    padded = (NODEFAULT,) * (len(names) - len(defaults)) + defaults
    for name, default in zip(names, padded, strict=True):
        yield name, getattr(struct, name), default.factory() if hasattr(default, "factory") else default


def _named(structs: Iterable[object]) -> Iterator[tuple[str, object]]:
    """Two zones may have one name."""
    counts: dict[str, int] = {}
    for number, each in enumerate(structs, 1):
        name = str(getattr(each, "name", number))
        counts[name] = counts.get(name, 0) + 1
        yield name if counts[name] == 1 else f"{name} ({counts[name]})", each


def _limits(monitor: Watched) -> dict[str, Any]:
    """With the figures that follow from its keys, such as an alarm level, but no table of figures."""
    shape = type(monitor)
    derived = (name for name in dir(shape) if isinstance(getattr(shape, name, None), property))
    figures = {name: value for name in derived if type(value := getattr(monitor, name)) is float}
    limits: dict[str, Any] = msgspec.to_builtins(monitor, enc_hook=str) | figures
    return {
        key: value
        for key, value in limits.items()
        if key not in ("name", *_REMARKS) and value not in (None, "") and not _is_table_of_figures(value)
    }


def _is_table_of_figures(value: object) -> bool:
    return isinstance(value, list | tuple) and any(not isinstance(each, str) for each in value)


def _unpacked(kept: KeptSettings | None) -> Values | None:
    with suppress(zlib.error, msgspec.DecodeError):
        return msgspec.json.decode(zlib.decompress(kept.packed), type=Values) if kept else None
    return None


def _in_parts(changes: Iterable[dict[str, Any]]) -> Iterator[list[dict[str, Any]]]:
    part: list[dict[str, Any]] = []
    part_bytes = 0
    for change in changes:
        size = len(msgspec.json.encode(change))
        if part and part_bytes + size > CHANGES_BYTES:
            yield part
            part, part_bytes = [], 0
        part.append(change)
        part_bytes += size
    if part:
        yield part


def _slices(items: list[T], size: int) -> list[list[T]]:
    return [items[start : start + size] for start in range(0, len(items), size)]
