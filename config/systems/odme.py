"""`[odme.NAME]`: a tanker's ODME. A setting may be stricter than its regulation, never looser."""

from collections.abc import Iterator
from typing import ClassVar

from ..doubts.doubt import Doubt
from ..doubts.readings import out_of_reach
from ..monitors import Sensor, Sensors
from ..reading.document import Keys, Section
from ..reading.names import Names
from ..reading.values import (
    Wrong,
    amount,
    figure,
    hours,
    positive,
    seconds,
    shown,
)
from ..ship import Ship
from .outlets import LOOSER, OIL_LIMIT_PPM, OilyOutlet, distance_nm, outlet_doubts, read_outlet
from .table import Table

RATE_LIMIT_L_PER_NM = 30.0  # MARPOL I/34.1.4
CARGO_MIN_LAND_NM = 50.0  # MARPOL I/34.1.2
TOTAL_RATIO = 30000.0  # MARPOL I/34.1.5: of the cargo, one part in this many may be discharged
OLD_TANKER_TOTAL_RATIO = 15000.0
SAMPLING_S = 40.0  # MEPC.108(49): the longest that the sampling system may take
MIN_INTERFACE_M = 0.5
MAX_AVERAGE_S = 20.0  # MEPC.108(49)


class Odme(OilyOutlet, frozen=True, kw_only=True):
    flow: str
    total_ratio: float = TOTAL_RATIO
    margin_nm: float = 2.0
    average_s: float = 0.0
    lookahead_s: float = 60.0
    stop_s: float = 20.0
    manual_h: float = 4.0
    capacity_m3: float | None = None
    interface: str | None = None
    """The height of the oil's underside above the slop tank's bottom."""
    min_interface_m: float | None = None

    SENSORS: ClassVar[Sensors] = {**OilyOutlet.SENSORS, "interface": Sensor(unit="m")}

    @property
    def watches_interface(self) -> bool:
        """No slops go while it is unknown."""
        return self.interface is not None or self.min_interface_m is not None

    @property
    def least_interface_m(self) -> float:
        return self.min_interface_m or MIN_INTERFACE_M


def _read(name: str, section: Section, names: Names) -> Odme | None:
    keys: Keys = {
        "total_ratio": _total_ratio,
        "margin_nm": distance_nm,
        "average_s": amount(MAX_AVERAGE_S, LOOSER),
        "lookahead_s": seconds,
        "stop_s": positive(600),
        "manual_h": hours,
        "capacity_m3": positive(1e6, "more than any ship carries"),
        "min_interface_m": positive(40, "deeper than any tank"),
    }
    values = read_outlet(name, section, names, Odme, keys)
    section.require(flow="the signal of the flow in m3/h")
    return Odme(**values) if section.is_sound else None


def _total_ratio(value: object) -> float:
    if figure(value) < OLD_TANKER_TOTAL_RATIO:
        raise Wrong(
            f"is {shown(value)}, which is {LOOSER}. Give {TOTAL_RATIO:g} or more; "
            f"{OLD_TANKER_TOTAL_RATIO:g} is only for some tankers delivered by 1979."
        )
    return figure(value)


def _limits(ship: Ship, odme: Odme) -> Iterator[str]:
    average = f", averaged over {odme.average_s:g} s" if odme.average_s else ""
    yield f"trips above {RATE_LIMIT_L_PER_NM:g} L/nm{average}, and resumes after {odme.resume_s:g} s"
    yield f"in all 1/{odme.total_ratio:g} of the cargo, looking {odme.lookahead_s:g} s ahead"
    yield (
        f"only en route, at {ship.navigation.en_route_kn:g} kn or more, over "
        f"{CARGO_MIN_LAND_NM + odme.margin_nm:g} nm from land and outside special areas"
    )
    yield f"clean ballast trips above {OIL_LIMIT_PPM:g} ppm; manual mode lasts {odme.manual_h:g} h at most"
    if odme.watches_interface:
        yield f"slops only while the oil is known to be {odme.least_interface_m:g} m or more above the bottom"
    if not odme.permit:
        yield "has no permit output, so keelwatch can only raise the alarm"
    elif odme.overboard:
        yield f"the valve must shut within {odme.stop_s:g} s of a trip"


def _doubts(ship: Ship, odme: Odme) -> Iterator[Doubt]:
    yield from outlet_doubts(ship, odme)
    yield from out_of_reach(ship, "oil", odme.oil, "ppm", OIL_LIMIT_PPM)
    if odme.interface:
        yield from out_of_reach(ship, "interface", odme.interface, "m", odme.least_interface_m)
    elif odme.min_interface_m and not odme.tank:
        text = "cannot follow an entered interface down, as there is no tank. Name the slop tank."
        yield Doubt("min_interface_m", "no-tank", text)
    if odme.total_ratio < TOTAL_RATIO:
        text = f"is lawful only on some tankers delivered by 1979. On any other, give {TOTAL_RATIO:g}."
        yield Doubt("total_ratio", "low", text)
    if odme.lookahead_s < SAMPLING_S + odme.stop_s:
        text = (
            "may let the total pass its limit before the valve is shut. "
            f"Give {SAMPLING_S + odme.stop_s:g}, for the sample and the valve."
        )
        yield Doubt("lookahead_s", "short", text)


TABLE = Table(title="ODME", shape=Odme, read=_read, limits=_limits, doubts=_doubts)
