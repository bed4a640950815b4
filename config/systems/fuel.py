"""`[fuel.NAME]`: one fuel service system, which changes over between a high and a low sulphur fuel."""

from collections.abc import Iterator
from typing import ClassVar

from ..doubts.doubt import Doubt
from ..doubts.readings import out_of_reach
from ..monitors import SWITCH, Sensor, Sensors, Watched
from ..reading.document import Keys, Section
from ..reading.monitors import read_monitor
from ..reading.names import Names
from ..reading.values import amount, positive
from ..ship import Ship
from .emissions import AREA_SULPHUR_PERCENT, WORLD_SULPHUR_PERCENT, unplaced
from .table import Table

MOST_SULPHUR_PERCENT = 5.0
LARGEST_USUAL_SYSTEM_M3 = 200.0
SHORTEST_MARGIN_H = 0.25


class Fuel(Watched, frozen=True, kw_only=True):
    low_sulphur: str
    """On while the valve is fully over."""
    flow: str
    """What is burnt, not what circulates."""
    system_m3: float
    high_percent: float
    low_percent: float
    margin_h: float = 1.0
    scrubber: str | None = None

    SENSORS: ClassVar[Sensors] = {"low_sulphur": SWITCH, "flow": Sensor(unit="m3/h", slowest_s=60.0)}


def _read(name: str, section: Section, names: Names) -> Fuel | None:
    percent = amount(MOST_SULPHUR_PERCENT, "more than any fuel has, in percent by mass")
    keys: Keys = {
        "system_m3": amount(2000, "more than any service system holds, in m3", least=0.001),
        "high_percent": positive(MOST_SULPHUR_PERCENT, "more than any fuel has, in percent by mass"),
        "low_percent": percent,
        "margin_h": amount(24, "more than a day"),
        "scrubber": lambda value: names.declared("scrubbers", value),
    }
    values = read_monitor(name, section, names, Fuel, keys)
    section.require(
        low_sulphur="the signal that is on while the valve is fully over to low-sulphur fuel",
        flow="the signal of the fuel burnt, in m3/h",
        system_m3="the fuel between the valve and the engine, in m3",
        high_percent="the sulphur of the usual fuel, from its bunker note",
        low_percent="the sulphur of the low-sulphur fuel, from its bunker note",
    )
    if section.is_sound and values["low_percent"] > values["high_percent"]:
        section.fail("low_percent", "is above high_percent. Swap the two.")
    return Fuel(**values) if section.is_sound else None


def _limits(_: Ship, fuel: Fuel) -> Iterator[str]:
    yield f"{fuel.system_m3:g} m3 changes over from {fuel.high_percent:g} % to {fuel.low_percent:g} % sulphur"
    unless = f", unless {fuel.scrubber} works" if fuel.scrubber else ""
    yield (
        f"at most {AREA_SULPHUR_PERCENT:.2f} % in an emission control area, "
        f"and {WORLD_SULPHUR_PERCENT:.2f} % elsewhere{unless}"
    )
    yield f"warns {fuel.margin_h:g} h before the changeover must begin"


def _doubts(ship: Ship, fuel: Fuel) -> Iterator[Doubt]:
    yield from unplaced(ship)
    yield from out_of_reach(ship, "flow", fuel.flow, "m3/h", None)
    if not fuel.scrubber and round(fuel.low_percent, 2) > AREA_SULPHUR_PERCENT:
        text = (
            f"is above the {AREA_SULPHUR_PERCENT:.2f} % of an emission control area. Check the bunker note."
        )
        yield Doubt("low_percent", "high", text)
    if not fuel.scrubber and round(fuel.high_percent, 2) > WORLD_SULPHUR_PERCENT:
        text = f"is above the {WORLD_SULPHUR_PERCENT:.2f} % allowed without a scrubber. Name its scrubber."
        yield Doubt("high_percent", "high", text)
    if fuel.system_m3 > LARGEST_USUAL_SYSTEM_M3:
        yield Doubt("system_m3", "huge", "would take days to flush. If those are litres, divide by 1000.")
    if fuel.margin_h < SHORTEST_MARGIN_H:
        text = (
            f"leaves no time to cool the fuel before the valve is moved. Give {SHORTEST_MARGIN_H:g} or more."
        )
        yield Doubt("margin_h", "short", text)


TABLE = Table(title="Fuel systems", shape=Fuel, read=_read, limits=_limits, doubts=_doubts)
