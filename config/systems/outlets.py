"""What the tables of all outlets to the sea have in common."""

from collections.abc import Iterator
from typing import Any, ClassVar

from ..doubts.doubt import Doubt
from ..doubts.readings import out_of_reach
from ..monitors import SWITCH, Sensor, Sensors, Watched
from ..reading.document import Keys, Section
from ..reading.monitors import read_monitor
from ..reading.names import Names
from ..reading.values import (
    Wrong,
    amount,
    flag,
    positive,
    seconds,
    shown,
)
from ..ship import Ship

OIL_LIMIT_PPM = 15.0  # MARPOL I/15 for bilge water; I/1.17 for clean ballast
SLOWEST_OIL_POLL_S = 2.0
SHORTEST_RESUME_S = 3.0
LOOSER = "looser than the regulation"

distance_nm = amount(1500, "further than any sea is from land")


class Outlet(Watched, frozen=True, kw_only=True):
    """Something that may go overboard."""

    flow: str | None = None
    overboard: str | None = None
    healthy: tuple[str, ...] = ()
    permit: str | None = None
    tank: str | None = None
    resume_s: float = 10.0
    recirculates: bool | None = None
    """Whether the flow meter also sees what goes back to the tank."""

    SENSORS: ClassVar[Sensors] = {
        "flow": Sensor(unit="m3/h"),
        "overboard": SWITCH,
        "healthy": Sensor(shared=True, many=True),
    }
    PERMITS: ClassVar[tuple[str, ...]] = ("permit",)
    TANK_KINDS: ClassVar[tuple[str, ...] | None] = None
    """Those that it may draw from, if not all but sludge."""

    def needs_position(self, ship: Ship) -> bool:
        return True


class PumpedOutlet(Outlet, frozen=True, kw_only=True):
    """One with no meter of what the water holds."""

    running: str
    margin_nm: float = 1.0
    stop_s: float = 10.0

    SENSORS: ClassVar[Sensors] = {**Outlet.SENSORS, "running": SWITCH}


class OilyOutlet(Outlet, frozen=True, kw_only=True):
    oil: str

    SENSORS: ClassVar[Sensors] = {"oil": Sensor(unit="ppm", slowest_s=SLOWEST_OIL_POLL_S), **Outlet.SENSORS}


def read_outlet(name: str, section: Section, names: Names, shape: type[Outlet], keys: Keys) -> dict[str, Any]:
    common: Keys = {
        "tank": lambda value: _source_tank(value, names, shape),
        "resume_s": seconds,
        "recirculates": flag,
    }
    values = read_monitor(name, section, names, shape, {**common, **keys})
    if issubclass(shape, OilyOutlet):
        section.require(oil="the signal of the oil content in ppm")
    if "recirculates" in values:
        section.require(flow="the signal of the flow meter of which recirculates speaks")
    if "oil" in values and values["oil"] == values.get("flow"):
        section.fail("flow", "is the same signal as oil. Name the flow meter's signal.")
    return values


def read_pumped(
    name: str, section: Section, names: Names, shape: type[PumpedOutlet], keys: Keys
) -> dict[str, Any]:
    common: Keys = {"margin_nm": distance_nm, "stop_s": positive(600)}
    values = read_outlet(name, section, names, shape, {**common, **keys})
    section.require(running="the signal that is on while its pump or plant runs")
    return values


def stop_in_words(outlet: PumpedOutlet) -> Iterator[str]:
    if not outlet.permit:
        yield "has no permit output, so keelwatch can only raise the alarm"
    elif outlet.overboard:
        yield f"the valve must shut within {outlet.stop_s:g} s of the permit's end"


def _source_tank(value: object, names: Names, shape: type[Outlet]) -> str:
    name = names.declared("tanks", value)
    kind = names.tables["tanks"].table(name).given.get("kind")
    if kind == "sludge":
        raise Wrong(f"{shown(name)} is a sludge tank, which may have no line overboard. Name another tank.")
    if shape.TANK_KINDS and isinstance(kind, str) and kind not in shape.TANK_KINDS:
        raise Wrong(f"{shown(name)} is of kind {shown(kind)}. Name a {' or '.join(shape.TANK_KINDS)} tank.")
    return name


def resume_doubts(resume_s: float) -> Iterator[Doubt]:
    if resume_s < SHORTEST_RESUME_S:
        text = (
            "lets one good reading bring the permit back, so the valve may chatter. "
            f"Give {SHORTEST_RESUME_S:g} or more."
        )
        yield Doubt("resume_s", "short", text)


def outlet_doubts(ship: Ship, outlet: Outlet) -> Iterator[Doubt]:
    if not outlet.permit and not outlet.overboard:
        text = "has neither permit nor overboard, so no discharge can be recorded. Wire one."
        yield Doubt("", "unseen", text)
    yield from resume_doubts(outlet.resume_s)
    yield from out_of_reach(ship, "flow", outlet.flow, "m3/h", None)
    if not ship.navigation.sources and outlet.needs_position(ship):
        text = "is missing, so nothing may ever be discharged. Name an NMEA link."
        yield Doubt("sources", "missing", text, at="navigation")
