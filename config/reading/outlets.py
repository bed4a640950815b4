"""Separators and ODMEs. A setting may be stricter than its regulation, never looser."""

from typing import Any

from ..monitors import OIL_LIMIT_PPM, SEPARATOR_STOP_S, TOTAL_RATIO, Odme, Separator
from .document import Keys, Section
from .monitors import read_monitor
from .names import Names
from .values import Wrong, amount, day, figure, flag, hours, list_of, positive, seconds, shown, whole

MAX_CALIBRATION_MONTHS = 60  # MEPC.107(49): every five years
MAX_AVERAGE_S = 20.0  # MEPC.108(49)
OLD_TANKER_TOTAL_RATIO = 15000.0
LOOSER = "looser than the regulation"

_distance = amount(1500, "further than any sea is from land")


def read_separator(name: str, section: Section, names: Names) -> Separator | None:
    keys: Keys = {
        "running": names.digital,
        "trip_ppm": positive(OIL_LIMIT_PPM, LOOSER),
        "lag_s": amount(SEPARATOR_STOP_S, f"{LOOSER}'s whole time from dirty effluent to the stop"),
        "min_land_nm": _distance,
        "own_stop": flag,
        "rated_m3_per_h": positive(),
        "calibrated": day,
        "calibration_months": whole(1, MAX_CALIBRATION_MONTHS, LOOSER),
    }
    values = _read_outlet(name, section, names, keys)
    section.require(running="the signal that is on while the separator runs")
    return Separator(**values) if section.is_sound else None


def read_odme(name: str, section: Section, names: Names) -> Odme | None:
    keys: Keys = {
        "total_ratio": _total_ratio,
        "margin_nm": _distance,
        "average_s": amount(MAX_AVERAGE_S, LOOSER),
        "lookahead_s": seconds,
        "stop_s": positive(600),
        "manual_h": hours,
    }
    values = _read_outlet(name, section, names, keys)
    section.require(flow="the signal of the flow in m3/h")
    return Odme(**values) if section.is_sound else None


def _read_outlet(name: str, section: Section, names: Names, keys: Keys) -> dict[str, Any]:
    common: Keys = {
        "oil": names.analogue,
        "flow": names.analogue,
        "overboard": names.digital,
        "healthy": list_of(names.digital),
        "permit": names.output(section, "permit"),
        "tank": lambda value: _source_tank(value, names),
        "resume_s": seconds,
    }
    values = read_monitor(name, section, names, {**common, **keys})
    section.require(oil="the signal of the oil content in ppm")
    if "oil" in values and values["oil"] == values.get("flow"):
        section.fail("flow", "is the same signal as oil. Name the flow meter's signal.")
    return values


def _source_tank(value: object, names: Names) -> str:
    name = names.declared("tanks", value)
    if names.tables["tanks"].table(name).given.get("kind") == "sludge":
        raise Wrong(f"{shown(name)} is a sludge tank, which may have no line overboard. Name another tank.")
    return name


def _total_ratio(value: object) -> float:
    if figure(value) < OLD_TANKER_TOTAL_RATIO:
        raise Wrong(
            f"is {shown(value)}, which is {LOOSER}. Give {TOTAL_RATIO:g} or more; "
            f"{OLD_TANKER_TOTAL_RATIO:g} is only for some tankers delivered by 1979."
        )
    return figure(value)
