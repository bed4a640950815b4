"""The one list of what can be simulated, by table of the ship file. `system.py` says what each declares."""

from typing import Any

from ...config.catalogue import Catalogue
from ...config.ship import Ship
from .system import System

# A model sees what those before it have just done, and a quiet value counts over those before it.
SYSTEMS = Catalogue[System[Any]](
    spaces="keelwatch.simulators.systems.ingress:SYSTEM",
    separators="keelwatch.simulators.systems.separator:SYSTEM",
    odme="keelwatch.simulators.systems.odme:SYSTEM",
    scrubbers="keelwatch.simulators.systems.scrubbers:SYSTEM",
    fuel="keelwatch.simulators.systems.fuel:SYSTEM",
    engines="keelwatch.simulators.systems.engines:SYSTEM",
    sewage="keelwatch.simulators.systems.sewage:SYSTEM",
    nls="keelwatch.simulators.systems.nls:SYSTEM",
    doors="keelwatch.simulators.systems.doors:SYSTEM",
    pumps="keelwatch.simulators.systems.pumps:SYSTEM",
    valves="keelwatch.simulators.systems.valves:SYSTEM",
    incinerators="keelwatch.simulators.systems.incinerators:SYSTEM",
    inert_gas="keelwatch.simulators.systems.inert_gas:SYSTEM",
    tanks="keelwatch.simulators.systems.tanks:SYSTEM",
    alarms="keelwatch.simulators.systems.limits:SYSTEM",
    certificates="keelwatch.simulators.systems.certificates:SYSTEM",
    stability="keelwatch.simulators.systems.stability:SYSTEM",
)


def monitors_of(ship: Ship) -> list[tuple[System[Any], Any]]:
    """Each of her monitors, after its system."""
    return [(SYSTEMS[table], each) for table in SYSTEMS for each in ship.tables.get(table, {}).values()]
