"""A ship file, once it is loaded and found sound."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import TypeVar

from msgspec import Struct

from .doubts.doubt import Doubt
from .monitors import Sensor, Watched
from .wiring import Address, BridgePort, Link, Output, Signal

W = TypeVar("W", bound=Watched)
Ring = tuple[tuple[float, float], ...]
"""A closed outline of (longitude, latitude) pairs, as in GeoJSON."""
BANNABLE = {
    "oil": "oily water",
    "sewage": "sewage",
    "nls": "noxious liquids",
    "washwater": "exhaust washwater",
    "incineration": "incineration",
}
"""What a zone may ban, by its word in the zones file."""


class Zone(Struct, frozen=True, kw_only=True):
    """One of the ship's own no-discharge areas."""

    name: str
    polygons: tuple[tuple[Ring, ...], ...]
    """Each is an outline followed by its holes."""
    bans: tuple[str, ...] = ("oil",)
    """Of `BANNABLE`."""
    unknown_bans: tuple[str, ...] = ()
    """The words of its property `bans` that name none of those."""


class Navigation(Struct, frozen=True, kw_only=True):
    sources: tuple[str, ...] = ()
    en_route_kn: float = 3.0
    berthed: str | None = None
    zones: tuple[Zone, ...] = ()


class Annunciator(Struct, frozen=True, kw_only=True):
    horn: str | None = None
    emergency_horn: str | None = None
    lamp: str | None = None
    heartbeat: str | None = None


class Site(Struct, frozen=True, kw_only=True):
    """How the panel on board, or the fleet page ashore, is served."""

    listen: Address = Address("127.0.0.1", 8080)
    cert_file: Path | None = None
    key_file: Path | None = None
    hosts: tuple[str, ...] = ()
    """The names, beside its own address, under which browsers reach it."""
    stations: tuple[str, ...] = ()
    """The IP addresses or networks that may acknowledge, silence and test with no login."""
    login_h: float = 12.0


class Broker(Struct, frozen=True, kw_only=True):
    address: Address
    tls: bool = False
    username: str | None = None
    password_file: Path | None = None
    ca_file: Path | None = None
    cert_file: Path | None = None
    key_file: Path | None = None
    keepalive_s: float = 80.0
    status_s: float = 60.0
    status_signals: bool = False
    receipts: bool = True
    """Whether a receiver ashore answers the records."""


class Use(Struct, frozen=True):
    """One key that names a signal."""

    at: str
    """The table that has the key, such as "spaces.hold1"."""
    key: str
    signal: str
    sensor: Sensor


def _table(key: str) -> property:
    return property(lambda ship: ship.tables.get(key, {}))


class Ship(Struct, frozen=True, kw_only=True):
    path: Path
    name: str
    imo: int
    length_m: float | None = None
    breadth_m: float | None = None
    depth_m: float | None = None
    """Moulded, to the bulkhead deck."""
    draught_m: float | None = None
    passengers: int | None = None
    contracted: date | None = None
    keel_laid: date | None = None
    delivered: date | None = None
    call_sign: str | None = None
    flag: str | None = None
    meant: tuple[str, ...] = ()
    """The ids of the doubts that are no slips."""
    logbook_directory: Path
    panel: Site | None = None
    uplink: Broker | None = None
    bridge: dict[str, BridgePort] = {}
    links: dict[str, Link] = {}
    signals: dict[str, Signal] = {}
    outputs: dict[str, Output] = {}
    annunciator: Annunciator = Annunciator()
    navigation: Navigation = Navigation()
    tables: dict[str, dict[str, Watched]] = {}
    """The monitors of each system that she has, by table and name. No two have one name."""
    doubts: tuple[Doubt, ...] = ()
    """What loading found unwise, though not wrong."""

    # For programs that read the first release's tables from `load_ship`. keelwatch itself uses `of`.
    spaces, doors, alarms, tanks = _table("spaces"), _table("doors"), _table("alarms"), _table("tanks")
    separators, odme = _table("separators"), _table("odme")
    outlets = property(lambda ship: ship.separators | ship.odme)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(map(str, self.doubts))

    @property
    def monitors(self) -> dict[str, Watched]:
        return {name: monitor for table in self.tables.values() for name, monitor in table.items()}

    @property
    def permits(self) -> list[str]:
        return [permit for monitor in self.monitors.values() for _, permit in monitor.permits()]

    def of(self, shape: type[W]) -> dict[str, W]:
        """The monitors of one shape, by name."""
        tables = (
            table for table in self.tables.values() if isinstance(next(iter(table.values()), None), shape)
        )
        return {name: each for table in tables for name, each in table.items() if isinstance(each, shape)}

    def uses(self) -> Iterator[Use]:
        for table, monitors in self.tables.items():
            for name, monitor in monitors.items():
                for key, signal in monitor.signals():
                    yield Use(f"{table}.{name}", key, signal, monitor.SENSORS[key])
        if self.navigation.berthed:
            yield Use("navigation", "berthed", self.navigation.berthed, Sensor(slowest_s=60.0))

    def signals_on(self, link: str) -> list[Signal]:
        return [signal for signal in self.signals.values() if signal.link == link]

    def outputs_on(self, link: str) -> list[Output]:
        return [output for output in self.outputs.values() if output.link == link]
