"""Values as a report prints them. Any may be missing, or of the wrong type in an altered logbook."""

from typing import Any

from ..alarms.position import Position
from ..alarms.records import parse_time

UNKNOWN = "unknown"


def number_of(value: object) -> float | None:
    return value if isinstance(value, int | float) and not isinstance(value, bool) else None


def figure(value: object, unit: str = "", digits: int = 2, unknown: str = UNKNOWN) -> str:
    if (number := number_of(value)) is None:
        return unknown
    if number and round(number, digits) == 0:  # a trace of oil is not none
        return f"< {10**-digits:.{digits}f} {unit}".strip()
    return f"{round(number, digits):.12g} {unit}".strip()


def moment(time: object) -> str:
    """2026-01-31 14:30:05"""
    return str(time)[:19].replace("T", " ") if time else UNKNOWN


def duration(value: object) -> str:
    if (seconds := number_of(value)) is None:
        return ""
    if seconds < 120:
        return figure(seconds, "s", 1)
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes:02} min" if hours else f"{minutes} min"


def seconds_between(start: object, end: object) -> float | None:
    try:
        return round(parse_time(str(end)) - parse_time(str(start)), 3)
    except (ValueError, OverflowError):
        return None


def lat_lon(position: Any) -> tuple[float | None, float | None]:
    """To a tenth of a metre."""
    angles = position if isinstance(position, dict) else {}
    lat, lon = number_of(angles.get("lat")), number_of(angles.get("lon"))
    return (None, None) if lat is None or lon is None else (round(lat, 6), round(lon, 6))


def place(position: object, unknown: str = UNKNOWN) -> str:
    lat, lon = lat_lon(position)
    return unknown if lat is None or lon is None else str(Position(lat, lon))


def yes_no(value: object) -> str:
    return "" if value is None else "yes" if value else "no"
