"""A ship file, once it is loaded and found sound."""

from pathlib import Path

from msgspec import Struct

from .monitors import Door, Limit, Odme, Outlet, Separator, Space, Tank
from .wiring import Address, BridgePort, Link, Output, Signal

Ring = tuple[tuple[float, float], ...]
"""A closed outline of (longitude, latitude) pairs, as in GeoJSON."""


class Zone(Struct, frozen=True, kw_only=True):
    """One of the ship's own no-discharge areas."""

    name: str
    polygons: tuple[tuple[Ring, ...], ...]
    """Each is an outline followed by its holes."""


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


class Ship(Struct, frozen=True, kw_only=True):
    path: Path
    name: str
    imo: int
    length_m: float | None = None
    logbook_directory: Path
    panel: Site | None = None
    uplink: Broker | None = None
    bridge: dict[str, BridgePort] = {}
    links: dict[str, Link] = {}
    signals: dict[str, Signal] = {}
    outputs: dict[str, Output] = {}
    annunciator: Annunciator = Annunciator()
    navigation: Navigation = Navigation()
    spaces: dict[str, Space] = {}
    separators: dict[str, Separator] = {}
    odme: dict[str, Odme] = {}
    doors: dict[str, Door] = {}
    alarms: dict[str, Limit] = {}
    tanks: dict[str, Tank] = {}
    warnings: tuple[str, ...] = ()
    """What loading found unwise, though not wrong."""

    @property
    def outlets(self) -> dict[str, Outlet]:
        return {**self.separators, **self.odme}

    @property
    def permits(self) -> list[str]:
        return [outlet.permit for outlet in self.outlets.values() if outlet.permit]

    def signals_on(self, link: str) -> list[Signal]:
        return [signal for signal in self.signals.values() if signal.link == link]

    def outputs_on(self, link: str) -> list[Output]:
        return [output for output in self.outputs.values() if output.link == link]
