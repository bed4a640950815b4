"""`[tanks.NAME]`: a gauge and its sounding table."""

from collections.abc import Iterator
from typing import ClassVar, Literal

from ..doubts.doubt import Doubt
from ..doubts.readings import out_of_reach
from ..monitors import Sensor, Sensors, Watched
from ..reading.document import Keys, Section
from ..reading.monitors import read_monitor
from ..reading.names import Names
from ..reading.values import (
    amount,
    one_of,
)
from ..ship import Ship
from .table import Table

TANK_KINDS = ("bilge", "sludge", "slop")


class Tank(Watched, frozen=True, kw_only=True):
    kind: Literal["bilge", "sludge", "slop"]
    level: str
    levels_m: tuple[float, ...]
    """The sounding table's levels, strictly rising."""
    volumes_m3: tuple[float, ...]
    tolerance_m3: float = 1.0

    SENSORS: ClassVar[Sensors] = {"level": Sensor(unit="m", slowest_s=60.0)}

    @property
    def capacity_m3(self) -> float:
        return self.volumes_m3[-1]


def _read(name: str, section: Section, names: Names) -> Tank | None:
    from ..soundings import read_soundings  # the daemon is handed the figures, and need not load the reader

    keys: Keys = {
        "kind": one_of(*TANK_KINDS),
        "table": section.file(read_soundings),
        "tolerance_m3": amount(),
    }
    values = read_monitor(name, section, names, Tank, keys)
    section.require(
        kind=f"one of {', '.join(TANK_KINDS)}",
        level="the signal of its level in metres",
        table="the path of its sounding table, a CSV file",
    )
    if not section.is_sound:
        return None
    levels_m, volumes_m3 = values.pop("table")
    return Tank(levels_m=levels_m, volumes_m3=volumes_m3, **values)


def _limits(_: Ship, tank: Tank) -> Iterator[str]:
    yield f"holds {tank.capacity_m3:g} m3 at {tank.levels_m[-1]:g} m"
    yield f"its table has {len(tank.levels_m)} rows, from {tank.volumes_m3[0]:g} m3 at {tank.levels_m[0]:g} m"
    yield f"a fall of over {tank.tolerance_m3:g} m3 in 24 h must be accounted for"


def _doubts(ship: Ship, tank: Tank) -> Iterator[Doubt]:
    return out_of_reach(ship, "level", tank.level, "m", None)


TABLE = Table(title="Tanks", shape=Tank, read=_read, limits=_limits, doubts=_doubts)
