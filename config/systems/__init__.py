"""Each system's table in the ship file: its keys, defaults, bounds and doubts."""

from typing import Any

from ..catalogue import Catalogue
from .table import Table

TABLES = Catalogue[Table[Any]](
    spaces="keelwatch.config.systems.ingress:TABLE",
    separators="keelwatch.config.systems.separator:TABLE",
    odme="keelwatch.config.systems.odme:TABLE",
    sewage="keelwatch.config.systems.sewage:TABLE",
    nls="keelwatch.config.systems.nls:TABLE",
    doors="keelwatch.config.systems.doors:TABLE",
    pumps="keelwatch.config.systems.pumps:TABLE",
    valves="keelwatch.config.systems.valves:TABLE",
    incinerators="keelwatch.config.systems.incinerators:TABLE",
    inert_gas="keelwatch.config.systems.inert_gas:TABLE",
    alarms="keelwatch.config.systems.limits:TABLE",
    tanks="keelwatch.config.systems.tanks:TABLE",
    scrubbers="keelwatch.config.systems.scrubbers:TABLE",
    fuel="keelwatch.config.systems.fuel:TABLE",
    engines="keelwatch.config.systems.engines:TABLE",
    certificates="keelwatch.config.systems.certificates:TABLE",
    stability="keelwatch.config.systems.stability.table:TABLE",
)
