"""The numbers and titles by which other equipment knows our alerts. Installers rely on them: only add."""

from collections.abc import Iterable, Mapping

from msgspec import Struct

from ...alarms.fitting import systems_of
from ...config.ship import Ship

MAKER = "KWT"

_Kinds = Mapping[str, tuple[int, str]]
"""By suffix: the alert's number, and a title of 16 characters at most."""

# Those that every ship has. A system declares its own.
_KINDS: dict[str, _Kinds] = {
    "links": {"down": (10701, "LINK DOWN")},
    "outputs": {"fault": (10702, "OUTPUT FAULT")},
    "nav": {"fault": (10801, "NO POSITION"), "disagree": (10802, "POSITIONS DIFFER")},
    "logbook": {"fault": (10901, "LOGBOOK FAULT"), "low_space": (10902, "DISK NEARLY FULL")},
    "uplink": {"down": (10903, "SHORE LINK DOWN")},
    "clock": {"fault": (10904, "CLOCK WRONG")},
    "ship_file": {"doubt": (10905, "SHIP FILE DOUBT")},
    "bridge_port": {"dead": (10906, "BRIDGE PORT DEAD")},
}


class Entry(Struct, frozen=True):
    number: int
    instance: int
    title: str
    monitor: str


def catalogue(ship: Ship) -> dict[str, Entry]:
    """By alert id. An instance is the monitor's place in its table of the ship file, counted from 1."""
    wired: dict[str, Iterable[str]] = {"links": ship.links, "outputs": ship.outputs}
    groups = [(kinds, wired.get(name, [name])) for name, kinds in _KINDS.items()]
    groups += [(system.alerts, monitors) for _, system, monitors in systems_of(ship)]
    entries = {}
    for kinds, names in groups:
        for instance, name in enumerate(names, 1):
            for suffix, (number, title) in kinds.items():
                entries[f"{name}.{suffix}"] = Entry(number, instance, title, name)
    return entries
