"""Loads a ship file, or says everything that is wrong with it."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from msgspec.structs import replace

from .doubts.gather import Doubter, doubts_about
from .errors import BadInput
from .monitors import Watched
from .reading.document import Document, Keys, Section
from .reading.links import check_serial_ports, read_bridge_port, read_link
from .reading.names import Names
from .reading.network import read_broker, read_site
from .reading.profiles import Direction, Profiles
from .reading.signals import check_coils, read_output, read_signal
from .reading.values import Wrong, day, list_of, positive, shown, text, whole
from .ship import Annunciator, Navigation, Ship, Zone
from .systems import TABLES

T = TypeVar("T")
EntryReader = Callable[[str, Section, Names], T | None]

_PLAIN_TABLES = ("ship", "logbook", "panel", "uplink", "annunciator", "navigation")


def load_ship(path: Path, checks_files: bool = False, further_doubts: Doubter | None = None) -> Ship:
    """Certificates and passwords are looked for only on request: the watch goes on without them."""
    document = Document(path, checks_files)
    root = document.root
    if "store" in root and "logbook" not in root:
        raise BadInput(f"{path}: is a fleet file, which only the `keelwatch shore` commands take.")
    singles = [key for key in TABLES if key in root and TABLES[key].single]
    names = Names(root, [key for key in TABLES if key not in singles], reserved=singles)
    root.read({}, tables=[*_PLAIN_TABLES, *names.tables, *singles])
    parts: dict[str, Any] = {
        **_read_identity(root.table("ship")),
        "logbook_directory": _read_logbook(root.table("logbook")),
        "panel": read_site(root.table("panel")) if "panel" in root else None,
        "uplink": read_broker(root.table("uplink")) if "uplink" in root else None,
        **_read_wiring(names),
        "annunciator": _read_annunciator(root.table("annunciator"), names),
        "navigation": _read_navigation(root.table("navigation"), names),
        "tables": {
            key: monitors for key in TABLES if key in root and (monitors := _read_system(key, root, names))
        },
    }
    document.finish()
    ship = Ship(path=path.absolute(), **parts)
    return replace(ship, doubts=doubts_about(ship, document, further_doubts))


def imo_number(value: object) -> int:
    found = re.fullmatch(r'"?(?:IMO ?)?([1-9][0-9]{6})"?', shown(value))
    if not found:
        raise Wrong(f"is {shown(value)}. Give the seven digits of the ship's IMO number.")
    *digits, check_digit = map(int, found[1])
    if sum(digit * (7 - place) for place, digit in enumerate(digits)) % 10 != check_digit:
        raise Wrong(f"{found[1]} has a wrong check digit. Copy the IMO number from the ship's certificates.")
    return int(found[1])


def _read_identity(section: Section) -> dict[str, Any]:
    keys: Keys = {
        "name": text,
        "imo": imo_number,
        "length_m": positive(1000),
        "breadth_m": positive(150),
        "depth_m": positive(100),
        "draught_m": positive(40),
        "passengers": whole(0, 20000),
        **dict.fromkeys(("contracted", "keel_laid", "delivered"), day),
        **dict.fromkeys(("call_sign", "flag"), text),
        "meant": list_of(text),
    }
    values = section.read(keys)
    section.require(name="the ship's name", imo="the ship's IMO number")
    return values


def _read_logbook(section: Section) -> Path | None:
    values = section.read({"directory": section.path})
    section.require(directory='the folder that will hold the logbook, as in "data"')
    return values.get("directory")


def _read_wiring(names: Names) -> dict[str, Any]:
    profiles = Profiles()

    def profiled(read: EntryReader[T], direction: Direction) -> EntryReader[T]:
        def read_expanded(name: str, section: Section, names: Names) -> T | None:
            expanded = profiles.expand(section, direction)
            return read(name, expanded, names) if expanded else None

        return read_expanded

    names.links = _read_entries(names, "links", lambda name, section, _: read_link(name, section))
    bridge = _read_entries(names, "bridge", lambda name, section, _: read_bridge_port(name, section))
    port_users: dict[Path, str] = {}
    check_serial_ports(names.tables["links"], names.links, port_users)
    check_serial_ports(names.tables["bridge"], bridge, port_users)
    names.signals = _read_entries(names, "signals", profiled(read_signal, "input"))
    outputs = _read_entries(names, "outputs", profiled(read_output, "output"))
    check_coils(names.tables["outputs"], outputs, names.links)
    return {"links": names.links, "bridge": bridge, "signals": names.signals, "outputs": outputs}


def _read_system(key: str, root: Section, names: Names) -> dict[str, Watched]:
    table = TABLES[key]
    if not table.single:
        return _read_entries(names, key, table.read)
    monitor = table.read(key, root.table(key), names)
    return {key: monitor} if monitor else {}


def _read_entries(names: Names, table: str, read: EntryReader[T]) -> dict[str, T]:
    entries = ((name, read(name, section, names)) for name, section in names.tables[table].tables())
    return {name: entry for name, entry in entries if entry is not None}


def _read_annunciator(section: Section, names: Names) -> Annunciator:
    return Annunciator(
        **section.read({key: names.output(section, key) for key in Annunciator.__struct_fields__})
    )


def _read_navigation(section: Section, names: Names) -> Navigation:
    keys = {
        "sources": list_of(names.nmea_link),
        "en_route_kn": positive(60),
        "berthed": names.digital,
        "zones": section.file(_read_zones),
    }
    navigation = Navigation(**section.read(keys))
    if len(set(navigation.sources)) < len(navigation.sources):
        section.fail("sources", "names a link twice. List each once, the best first.")
    return navigation


def _read_zones(path: Path) -> tuple[Zone, ...]:
    from .zones import read_zones  # it brings shapely and numpy, which most ships can spare

    return read_zones(path)
