"""`[pumps.NAME]`: a bilge or dewatering pump, and the capacity that the rules ask of it."""

from collections.abc import Iterator
from math import sqrt
from typing import ClassVar, Literal

from ..doubts.doubt import Doubt
from ..monitors import SWITCH, Sensor, Sensors, Watched
from ..reading.document import Keys, Section
from ..reading.monitors import read_monitor
from ..reading.names import Names
from ..reading.values import DAY_S, amount, list_of, one_of, positive, whole
from ..ship import Ship
from .ingress import Space
from .table import Table

LOSING_AFTER_S = 120.0
LOSING_RISE_M = 0.05
MOST_STARTS_PER_H = 120
DEWATERING_M_PER_H = 320.0  # IACS UR M65: times the section of the largest air pipe
MAIN_M3_PER_H_MM2 = 0.005655  # SOLAS II-1/35-1.3.6: 2 m/s through the bilge main
STANDARD_SIZE_MM = 5.0
"""A pipe may be rounded down by this much, to a size that is made."""


class Pump(Watched, frozen=True, kw_only=True):
    kind: Literal["bilge", "dewatering"] = "bilge"
    running: str
    healthy: tuple[str, ...] = ()
    spaces: tuple[str, ...] = ()
    valves: tuple[str, ...] = ()
    """Those that must be open for it to draw."""
    rated_m3_per_h: float | None = None
    max_run_s: float = 600.0
    max_starts_per_h: int = 6
    main_bore_mm: float | None = None
    air_pipe_m2: float | None = None

    SENSORS: ClassVar[Sensors] = {"running": SWITCH, "healthy": Sensor(shared=True, many=True)}


def _read(name: str, section: Section, names: Names) -> Pump | None:
    keys: Keys = {
        "kind": one_of("bilge", "dewatering"),
        "healthy": lambda value: list_of(names.digital)([value] if isinstance(value, str) else value),
        "spaces": list_of(lambda value: names.declared("spaces", value)),
        "valves": list_of(lambda value: names.declared("valves", value)),
        "rated_m3_per_h": positive(50_000, "more than any pump gives, in m3/h"),
        "max_run_s": positive(DAY_S, "more than a day"),
        "max_starts_per_h": whole(1, MOST_STARTS_PER_H),
        "main_bore_mm": amount(1000, "wider than any bilge main, in mm", least=25),
        "air_pipe_m2": positive(10, "larger than any air pipe, in square metres"),
    }
    values = read_monitor(name, section, names, Pump, keys)
    section.require(running="the signal that is on while the pump runs")
    for key in ("spaces", "valves"):
        if len(set(values.get(key, ()))) < len(values.get(key, ())):
            section.fail(key, "has a name twice. List each once.")
    if "main_bore_mm" in values or "air_pipe_m2" in values:
        section.require(rated_m3_per_h="its capacity, to hold against the rule")
    return Pump(**values) if section.is_sound else None


def _rule_bore_mm(ship: Ship) -> float | None:
    """SOLAS II-1/35-1.3.9."""
    if ship.length_m and ship.breadth_m and ship.depth_m:
        return 25 + 1.68 * sqrt(ship.length_m * (ship.breadth_m + ship.depth_m))
    return None


def _needs(ship: Ship, pump: Pump) -> Iterator[tuple[float, str]]:
    """Each capacity in m3/h that a rule asks for, and why."""
    if pump.air_pipe_m2:
        why = f"for an air pipe of {pump.air_pipe_m2:g} m2 (SOLAS XII/13, IACS UR M65)"
        yield round(DEWATERING_M_PER_H * pump.air_pipe_m2, 1), why
    if pump.main_bore_mm:
        bore_mm = _rule_bore_mm(ship) or pump.main_bore_mm
        why = f"for 2 m/s in a bilge main of {bore_mm:.0f} mm (SOLAS II-1/35-1)"
        yield round(MAIN_M3_PER_H_MM2 * bore_mm**2, 1), why


def _limits(ship: Ship, pump: Pump) -> Iterator[str]:
    if pump.kind == "bilge":
        yield f"may run for {pump.max_run_s:g} s, and start {pump.max_starts_per_h} times in an hour"
    if gauged := [name for name in pump.spaces if ship.of(Space)[name].level]:
        yield (
            f"is losing if, after {LOSING_AFTER_S:g} s, "
            f"the water is {LOSING_RISE_M:g} m up in: {', '.join(gauged)}"
        )
    else:
        yield "draws from no space with a gauge, so nothing shows whether it gains on the water"
    for needed_m3_per_h, why in _needs(ship, pump):
        yield f"gives {pump.rated_m3_per_h:g} m3/h; {needed_m3_per_h:g} are needed {why}"


def _doubts(ship: Ship, pump: Pump) -> Iterator[Doubt]:
    for needed_m3_per_h, why in _needs(ship, pump):
        if (pump.rated_m3_per_h or 0.0) < needed_m3_per_h:
            text = f"is less than the {needed_m3_per_h:g} m3/h needed {why}. Check both figures."
            yield Doubt("rated_m3_per_h", "small", text)
    rule_mm = _rule_bore_mm(ship)
    if pump.main_bore_mm and rule_mm and pump.main_bore_mm < rule_mm - STANDARD_SIZE_MM:
        text = f"is less than the {rule_mm:.0f} mm that SOLAS II-1/35-1 asks of this ship. Check it."
        yield Doubt("main_bore_mm", "small", text)
    usual = Pump(name="", label="", running="")
    for key in ("max_run_s", "max_starts_per_h") if pump.kind != "bilge" else ():
        if getattr(pump, key) != getattr(usual, key):
            yield Doubt(key, "idle", "counts only for a bilge pump. Remove it, or mend kind.")


TABLE = Table(title="Pumps", shape=Pump, read=_read, limits=_limits, doubts=_doubts)
