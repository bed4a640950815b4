"""The rules, one system to a module or package, and those that every ship has."""

from typing import Any

from ...config.catalogue import Catalogue
from ..engine.system import AnySystem

# By table of the ship file. Each comes after those whose monitors it looks at.
SYSTEMS = Catalogue[AnySystem](
    spaces="keelwatch.alarms.systems.ingress:SYSTEM",
    tanks="keelwatch.alarms.systems.tanks:SYSTEM",
    separators="keelwatch.alarms.systems.separator:SYSTEM",
    odme="keelwatch.alarms.systems.odme:SYSTEM",
    sewage="keelwatch.alarms.systems.sewage:SYSTEM",
    nls="keelwatch.alarms.systems.nls:SYSTEM",
    doors="keelwatch.alarms.systems.doors:SYSTEM",
    pumps="keelwatch.alarms.systems.pumps:SYSTEM",
    valves="keelwatch.alarms.systems.valves:SYSTEM",
    incinerators="keelwatch.alarms.systems.incinerators:SYSTEM",
    inert_gas="keelwatch.alarms.systems.inert_gas:SYSTEM",
    alarms="keelwatch.alarms.systems.limits:SYSTEM",
    scrubbers="keelwatch.alarms.systems.scrubbers:SYSTEM",
    fuel="keelwatch.alarms.systems.fuel:SYSTEM",
    engines="keelwatch.alarms.systems.engines:SYSTEM",
    certificates="keelwatch.alarms.systems.certificates:SYSTEM",
    stability="keelwatch.alarms.systems.stability:SYSTEM",
)

# Programs count on these keys, also on a ship that lacks the system. No new system is added here.
ALWAYS_IN_THE_STATUS = ("spaces", "doors", "separators", "odme", "tanks")
ALWAYS_SUMMARISED: dict[str, Any] = {"doors_not_shut": []}
