"""Writes a copy of a ship file that reaches nothing outside this computer."""

import socket
import tomllib
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import tomli_w

from ..config.errors import BadInput
from ..config.load import load_ship
from ..config.reading.links import SERIAL_KEYS
from ..config.ship import Ship
from ..config.text import read_text

LOOPBACK = "127.0.0.1"
_LOGBOOK = "logbook"
_MARK = "# A local copy for the simulators, which write it anew each time.\n"

Table = dict[str, Any]


def write_local_copy(ship_file: Path, directory: Path, changes: Mapping[str, Any] | None = None) -> Ship:
    """`changes` are merged in table by table, and None removes a key.

    The copy has no uplink but one in `changes`: no simulated flood may be reported ashore as a real one.
    """
    original = load_ship(ship_file)
    copy = directory / "ship.toml"
    _refuse_to_overwrite(original, copy)
    tables = tomllib.loads(read_text(ship_file))
    _anchor_paths(tables, original.path.parent)
    tables.pop("uplink", None)
    tables["logbook"]["directory"] = _LOGBOOK
    changes = changes or {}
    with free_addresses() as free_address:
        for name, link in tables.get("links", {}).items():
            if "device" in link:
                link.update(device=f"{name}.pty", parity="N")  # a pty refuses parity
            else:
                link["address"] = free_address()
        for port in tables.get("bridge", {}).values():
            _keep_bridge_local(port, free_address)
        if "panel" in tables or "panel" in changes:
            tables["panel"] = {"listen": free_address()}
    _merge(tables, changes)
    directory.mkdir(parents=True, exist_ok=True)
    draft = copy.with_suffix(".draft")  # so that whoever waits for the copy never reads half of it
    draft.write_text(f"{_MARK}\n{tomli_w.dumps(tables)}", encoding="utf-8")
    draft.replace(copy)
    return load_ship(copy)


@contextmanager
def free_addresses() -> Iterator[Callable[[], str]]:
    """Gives loopback addresses that nothing listens on. Each is held till the end, so none comes twice."""
    with ExitStack() as held:
        yield lambda: f"{LOOPBACK}:{held.enter_context(socket.create_server((LOOPBACK, 0))).getsockname()[1]}"


def _refuse_to_overwrite(original: Ship, copy: Path) -> None:
    if copy.exists() and (copy.samefile(original.path) or not copy.read_bytes().startswith(_MARK.encode())):
        raise BadInput(f"{copy}: would be overwritten by the local copy. Name a new folder.")
    if (copy.parent / _LOGBOOK).resolve() == original.logbook_directory.resolve():
        raise BadInput(f"{copy.parent}: holds the ship's own logbook. Name a new folder.")


def _anchor_paths(tables: Table, folder: Path) -> None:
    """The files that the original names stay where they are."""
    places = [(tables.get("navigation", {}), "zones")]
    places += [(tank, "table") for tank in tables.get("tanks", {}).values()]
    places += [(tables.get("stability", {}), key) for key in ("model", "condition")]
    for point in (*tables.get("signals", {}).values(), *tables.get("outputs", {}).values()):
        if point.get("profile", "").lower().endswith(".toml"):
            places.append((point, "profile"))
    for table, key in places:
        if key in table:
            table[key] = str(folder / table[key])


def _keep_bridge_local(port: Table, free_address: Callable[[], str]) -> None:
    for key in (*SERIAL_KEYS, "listen", "senders"):
        port.pop(key, None)
    port["address"] = free_address()
    if port.get("accept_commands"):
        port.update(listen=free_address(), senders=[LOOPBACK])


def _merge(table: Table, changes: Mapping[str, Any]) -> None:
    for key, value in changes.items():
        if value is None:
            table.pop(key, None)
        elif isinstance(value, Mapping):
            _merge(table.setdefault(key, {}), value)
        else:
            table[key] = value
