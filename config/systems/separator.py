"""`[separators.NAME]`: a 15 ppm separator. A setting may be stricter than its regulation, never looser."""

from collections.abc import Iterator
from datetime import UTC, date, datetime
from typing import ClassVar, Literal

from ..dates import Due, months_after
from ..doubts.doubt import Doubt
from ..doubts.readings import out_of_reach
from ..monitors import SWITCH, Sensors
from ..reading.document import Keys, Section
from ..reading.names import Names
from ..reading.values import (
    amount,
    day,
    flag,
    one_of,
    positive,
    whole,
)
from ..ship import Ship
from .outlets import LOOSER, OIL_LIMIT_PPM, OilyOutlet, distance_nm, outlet_doubts, read_outlet
from .table import Table

SEPARATOR_STOP_S = 20.0  # MEPC.107(49): from dirty effluent to the stop
MAX_CALIBRATION_MONTHS = 60  # MEPC.107(49): every five years


class Separator(OilyOutlet, frozen=True, kw_only=True):
    running: str
    kind: Literal["bilge", "egr"] = "bilge"
    """`egr` is for the bleed-off water of an engine's exhaust gas recirculation."""
    trip_ppm: float = OIL_LIMIT_PPM
    lag_s: float = 10.0
    min_land_nm: float = 0.0
    own_stop: bool = False
    starts_itself: bool = False
    rated_m3_per_h: float | None = None
    calibrated: date | None = None
    calibration_months: int = 60

    SENSORS: ClassVar[Sensors] = {**OilyOutlet.SENSORS, "running": SWITCH}

    @property
    def calibration_due(self) -> date | None:
        return self.calibrated and months_after(self.calibrated, self.calibration_months)

    @property
    def stops_itself(self) -> bool:
        return self.own_stop or self.permit is not None

    @property
    def stop_s(self) -> float:
        """What is left for the valve, once the sample has reached the meter."""
        return SEPARATOR_STOP_S - self.lag_s


def _read(name: str, section: Section, names: Names) -> Separator | None:
    keys: Keys = {
        "kind": one_of("bilge", "egr"),
        "trip_ppm": positive(OIL_LIMIT_PPM, LOOSER),
        "lag_s": amount(SEPARATOR_STOP_S, f"{LOOSER}'s whole time from dirty effluent to the stop"),
        "min_land_nm": distance_nm,
        "own_stop": flag,
        "starts_itself": flag,
        "rated_m3_per_h": positive(),
        "calibrated": day,
        "calibration_months": whole(1, MAX_CALIBRATION_MONTHS, LOOSER),
    }
    values = read_outlet(name, section, names, Separator, keys)
    section.require(running="the signal that is on while the separator runs")
    return Separator(**values) if section.is_sound else None


def _limits(ship: Ship, separator: Separator) -> Iterator[str]:
    yield f"trips at {separator.trip_ppm:g} ppm, and resumes after {separator.resume_s:g} s"
    land = f", and {separator.min_land_nm:g} nm or more from land" if separator.min_land_nm else ""
    yield f"only en route, at {ship.navigation.en_route_kn:g} kn or more{land}"
    if separator.kind == "egr":
        yield "EGR bleed-off: not in port or polar waters, and never in the Oil Record Book"
    if not separator.permit and separator.kind == "bilge":
        own_stop = "has its own stop" if separator.own_stop else "may not be used in special areas"
        yield f"has no permit output, and {own_stop}"
    elif separator.permit and separator.overboard:
        yield f"the valve must shut within {separator.stop_s:g} s of a trip"
    if separator.rated_m3_per_h:
        yield f"over capacity above {1.1 * separator.rated_m3_per_h:g} m3/h"
    if separator.calibrated:
        yield f"calibration is due {separator.calibration_months} months after {separator.calibrated}"


def _doubts(ship: Ship, separator: Separator) -> Iterator[Doubt]:
    yield from outlet_doubts(ship, separator)
    yield from out_of_reach(ship, "oil", separator.oil, "ppm", separator.trip_ppm)
    if separator.calibrated and (separator.calibrated - datetime.now(UTC).date()).days > 1:
        text = f"is {separator.calibrated}, which is still to come. Give the date of the last calibration."
        yield Doubt("calibrated", "future", text)


def _dates(separator: Separator, surveyed: date | None) -> Iterator[Due]:
    if due := separator.calibration_due:
        yield Due("Calibration of the oil meter", due, due)


TABLE = Table(title="Separators", shape=Separator, read=_read, limits=_limits, doubts=_doubts, dates=_dates)
