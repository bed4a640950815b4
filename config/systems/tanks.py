"""`[tanks.NAME]`: a gauge and its sounding table."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, ClassVar, Literal

from ..doubts.doubt import Doubt
from ..doubts.readings import out_of_reach
from ..errors import BadInput
from ..monitors import Sensor, Sensors, Watched
from ..reading.document import Keys, Section
from ..reading.monitors import read_monitor
from ..reading.names import Names
from ..reading.values import (
    amount,
    one_of,
    positive,
)
from ..ship import Ship
from .table import Table

TANK_KINDS = ("bilge", "sludge", "slop")
SMALLEST_TANK_M3 = 0.2
LARGEST_TANK_M3 = 15_000.0  # more than the slop tank of the largest tanker
SHALLOWEST_TANK_M = 0.1


class Tank(Watched, frozen=True, kw_only=True):
    kind: Literal["bilge", "sludge", "slop"]
    level: str
    levels_m: tuple[float, ...]
    """The sounding table's levels, strictly rising."""
    volumes_m3: tuple[float, ...]
    """On an even keel."""
    tolerance_m3: float = 1.0
    trims_m: tuple[float, ...] = ()
    trimmed_volumes_m3: tuple[tuple[float, ...], ...] = ()
    """For each of the table's trims, if it has several, the volume at each level."""
    unread: str = ""
    """Why the table cannot be read surely. Its figures then mean nothing, and the tank is in fault."""
    left_out: tuple[str, ...] = ()
    """A warning for each figure of the table that was not read."""

    SENSORS: ClassVar[Sensors] = {"level": Sensor(unit="m", slowest_s=60.0)}

    @property
    def capacity_m3(self) -> float:
        return self.volumes_m3[-1]


def _read(name: str, section: Section, names: Names) -> Tank | None:
    keys: Keys = {
        "kind": one_of(*TANK_KINDS),
        "table": section.path,
        "reference_height_m": positive(),
        "tolerance_m3": amount(),
    }
    values = read_monitor(name, section, names, Tank, keys)
    section.require(
        kind=f"one of {', '.join(TANK_KINDS)}",
        level="the signal of its level in metres",
        table="the path of its sounding table, in CSV or a workbook",
    )
    path, height_m = values.pop("table", None), values.pop("reference_height_m", None)
    soundings = _read_table(section, path, height_m) if path else {}
    return Tank(**soundings, **values) if section.is_sound else None


def _read_table(section: Section, path: Path, reference_height_m: float | None) -> dict[str, Any]:
    from ..soundings import read_soundings  # the daemon is handed the figures, and need not load the reader
    from ..tables import Unsure

    try:
        return read_soundings(path, reference_height_m)._asdict()
    except BadInput as error:
        # An earlier version may have taken this table, and its fault must not stop the flood alarms.
        if isinstance(error, Unsure) or (path.is_file() and not section.document.checks_files):
            return {"levels_m": (0.0, 1.0), "volumes_m3": (0.0, 0.0), "unread": error.problems[0]}
        for problem in error.problems:
            section.fail("table", problem)
        return {}


def _limits(_: Ship, tank: Tank) -> Iterator[str]:
    if tank.unread:
        yield "is in fault, as its table cannot be read"
        return
    yield f"holds {tank.capacity_m3:g} m3 at {tank.levels_m[-1]:g} m"
    yield f"its table has {len(tank.levels_m)} rows, from {tank.volumes_m3[0]:g} m3 at {tank.levels_m[0]:g} m"
    if tank.trims_m:
        yield f"it has trims from {tank.trims_m[0]:g} to {tank.trims_m[-1]:g} m, and even keel is used"
    yield f"a fall of over {tank.tolerance_m3:g} m3 in 24 h must be accounted for"


def _doubts(ship: Ship, tank: Tank) -> Iterator[Doubt]:
    yield from out_of_reach(ship, "level", tank.level, "m", None)
    if tank.unread:
        yield Doubt("table", "unread", f"{tank.unread} The tank is in fault.", blinds=True)
    elif tank.capacity_m3 < SMALLEST_TANK_M3 or tank.levels_m[-1] < SHALLOWEST_TANK_M:
        size = f"{tank.capacity_m3 * 1000:g} litres at {tank.levels_m[-1] * 1000:g} mm"
        text = f"makes the full tank {size}. Mend the units in its header, or its thousands separators."
        yield Doubt("table", "tiny", text, blinds=True)
    elif tank.capacity_m3 > LARGEST_TANK_M3:
        text = f"makes the full tank {tank.capacity_m3:g} m3. If those are litres, say so in its header."
        yield Doubt("table", "huge", text)
    elif tank.capacity_m3 - tank.volumes_m3[0] <= tank.tolerance_m3:
        text = (
            f"is no less than the {tank.capacity_m3:g} m3 that the tank holds, so no loss is seen. Lower it."
        )
        yield Doubt("tolerance_m3", "whole-tank", text)
    if tank.left_out:
        yield Doubt("table", "left-out", " ".join(tank.left_out[:3]))


TABLE = Table(title="Tanks", shape=Tank, read=_read, limits=_limits, doubts=_doubts)
