"""`[tanks.NAME]`: a gauge and its sounding table."""

from bisect import bisect_left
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

OILY_KINDS = ("bilge", "sludge", "slop")
TANK_KINDS = (*OILY_KINDS, "cargo", "sewage", "fuel")
MARK_DELAY_S = 3.0
SLOWEST_MARK_POLL_S = 5.0
SMALLEST_TANK_M3 = 0.2
LARGEST_TANK_M3 = 15_000.0  # more than the slop tank of the largest tanker
LARGEST_CARGO_TANK_M3 = 60_000.0
SHALLOWEST_TANK_M = 0.1


class Tank(Watched, frozen=True, kw_only=True):
    kind: Literal["bilge", "sludge", "slop", "cargo", "sewage", "fuel"]
    level: str
    levels_m: tuple[float, ...]
    """The sounding table's levels, strictly rising."""
    volumes_m3: tuple[float, ...]
    """On an even keel."""
    tolerance_m3: float = 1.0
    high_percent: float | None = None
    """Of its capacity, as is `overfill_percent`."""
    overfill_percent: float | None = None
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

    @property
    def is_accounted_for(self) -> bool:
        """Cargo, sewage and fuel leave their tanks in the ordinary way of things."""
        return self.kind in OILY_KINDS

    @property
    def marks_percent(self) -> dict[str, float]:
        """By the suffix of the alert."""
        percents = {"high": self.high_percent, "overfill": self.overfill_percent}
        return {mark: percent for mark, percent in percents.items() if percent}

    def level_at_m(self, percent: float) -> float:
        return round(self.level_m(self.capacity_m3 * percent / 100), 6)

    def level_m(self, volume_m3: float) -> float:
        """The lowest at which it holds that."""
        return _look_up(volume_m3, self.volumes_m3, self.levels_m)

    def volume_m3(self, level_m: float) -> float:
        return _look_up(level_m, self.levels_m, self.volumes_m3)


def _look_up(x: float, xs: tuple[float, ...], ys: tuple[float, ...]) -> float:
    """Beyond its ends, a table gives its first or last row."""
    upper = bisect_left(xs, x)
    if upper in (0, len(xs)):
        return ys[0] if upper == 0 else ys[-1]
    return ys[upper - 1] + (x - xs[upper - 1]) / (xs[upper] - xs[upper - 1]) * (ys[upper] - ys[upper - 1])


def _read(name: str, section: Section, names: Names) -> Tank | None:
    keys: Keys = {
        "kind": one_of(*TANK_KINDS),
        "table": section.path,
        "reference_height_m": positive(),
        "tolerance_m3": amount(),
        **dict.fromkeys(("high_percent", "overfill_percent"), amount(100, "more than full", least=10)),
    }
    values = read_monitor(name, section, names, Tank, keys)
    section.require(
        kind=f"one of {', '.join(TANK_KINDS)}",
        level="the signal of its level in metres",
        table="the path of its sounding table, in CSV or a workbook",
    )
    if values.get("high_percent", 0) >= values.get("overfill_percent", 101):
        section.fail("high_percent", "must be below overfill_percent. The custom is 95 and 98.")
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
    for mark, percent in tank.marks_percent.items():
        yield f"{mark} at {percent:g} %, which is {tank.level_at_m(percent):.3f} m, for {MARK_DELAY_S:g} s"
    if tank.is_accounted_for:
        yield f"a fall of over {tank.tolerance_m3:g} m3 in 24 h must be accounted for"


def _doubts(ship: Ship, tank: Tank) -> Iterator[Doubt]:
    highest_percent = None if tank.unread else max(tank.marks_percent.values(), default=None)
    mark_m = highest_percent and tank.level_at_m(highest_percent)
    yield from out_of_reach(ship, "level", tank.level, "m", mark_m)
    if mark_m and (poll_s := ship.links[ship.signals[tank.level].link].poll_s) > SLOWEST_MARK_POLL_S:
        text = f"is read every {poll_s:g} s, too seldom for a high level. Give its link a shorter poll_s."
        yield Doubt("level", "late", text)
    if tank.unread:
        yield Doubt("table", "unread", f"{tank.unread} The tank is in fault.", blinds=True)
    elif tank.capacity_m3 < SMALLEST_TANK_M3 or tank.levels_m[-1] < SHALLOWEST_TANK_M:
        size = f"{tank.capacity_m3 * 1000:g} litres at {tank.levels_m[-1] * 1000:g} mm"
        text = f"makes the full tank {size}. Mend the units in its header, or its thousands separators."
        yield Doubt("table", "tiny", text, blinds=True)
    elif tank.capacity_m3 > (LARGEST_CARGO_TANK_M3 if tank.kind == "cargo" else LARGEST_TANK_M3):
        text = f"makes the full tank {tank.capacity_m3:g} m3. If those are litres, say so in its header."
        yield Doubt("table", "huge", text)
    elif tank.is_accounted_for and tank.capacity_m3 - tank.volumes_m3[0] <= tank.tolerance_m3:
        text = (
            f"is no less than the {tank.capacity_m3:g} m3 that the tank holds, so no loss is seen. Lower it."
        )
        yield Doubt("tolerance_m3", "whole-tank", text)
    if tank.left_out:
        yield Doubt("table", "left-out", " ".join(tank.left_out[:3]))


TABLE = Table(title="Tanks", shape=Tank, read=_read, limits=_limits, doubts=_doubts)
