"""What one navigation sentence says, taken by itself: RMC, GGA, GLL, GNS, VTG or ZDA."""

import re
from collections.abc import Callable
from datetime import date
from typing import Literal

from msgspec import Struct

from ...alarms.position import FASTEST_SHIP_KN, Position
from .codec import Sentence

Quality = Literal["measured", "unstated", "unmeasured", "void"]
"""Unmeasured is estimated, typed in or simulated. Before NMEA 2.3, most sentences leave that unstated."""

_MEASURED_MODES = "ADFPR"  # autonomous, differential, float RTK, precise, RTK
_UNMEASURED_MODES = "EMS"  # estimated, manual, simulated
_MODE_OF_GGA_QUALITY = dict(zip("123456789", "ADPRFEMSD", strict=True))
_KM_PER_NM = 1.852

_DECIMAL = re.compile(r"\d+\.?\d*|\.\d+")
_TIME = re.compile(r"([01]\d|2[0-3])([0-5]\d)((?:[0-5]\d|60)(?:\.\d*)?)")


class Report(Struct, frozen=True, kw_only=True):
    address: str
    quality: Quality
    position: Position | None = None
    speed_kn: float | None = None
    course_deg: float | None = None
    time_of_day_s: float | None = None
    day: date | None = None

    @property
    def tells_position(self) -> bool:
        """Whether this kind of sentence has a place for one, filled or not."""
        return not self.address.endswith(("VTG", "ZDA"))

    @property
    def tells_speed(self) -> bool:
        return self.address.endswith(("RMC", "VTG"))

    @property
    def is_fix(self) -> bool:
        return self.position is not None and self.quality in ("measured", "unstated")


def report_of(sentence: Sentence) -> Report | None:
    read = _READERS.get(sentence.kind)
    return read(sentence) if read else None


def decimal(text: str) -> float | None:
    """A field that has no sign."""
    return float(text) if _DECIMAL.fullmatch(text) else None


def _rmc(sentence: Sentence) -> Report:
    ddmmyy = sentence[8]
    century = "19" if ddmmyy[4:] >= "80" else "20"  # GPS time began in 1980
    return Report(
        address=sentence.address,
        quality=_quality(modes=sentence[11], status=sentence[1]),
        position=_position(sentence, 2),
        speed_kn=_speed_kn(sentence[6]),
        course_deg=_course_deg(sentence[7]),
        time_of_day_s=_time_of_day_s(sentence[0]),
        day=_day(ddmmyy[:2], ddmmyy[2:4], century + ddmmyy[4:]),
    )


def _gga(sentence: Sentence) -> Report:
    return Report(
        address=sentence.address,
        quality=_quality(modes=_MODE_OF_GGA_QUALITY.get(sentence[5].lstrip("0"), "N")),
        position=_position(sentence, 1),
        time_of_day_s=_time_of_day_s(sentence[0]),
    )


def _gll(sentence: Sentence) -> Report:
    return Report(
        address=sentence.address,
        quality=_quality(modes=sentence[6], status=sentence[5]),
        position=_position(sentence, 0),
        time_of_day_s=_time_of_day_s(sentence[4]),
    )


def _gns(sentence: Sentence) -> Report:
    return Report(
        address=sentence.address,
        quality=_quality(modes=sentence[5] or "N"),
        position=_position(sentence, 1),
        time_of_day_s=_time_of_day_s(sentence[0]),
    )


def _vtg(sentence: Sentence) -> Report:
    has_units = len(sentence.fields) > 4  # the oldest form is four bare numbers
    knots, km_per_h = (sentence[4], sentence[6]) if has_units else (sentence[2], sentence[3])
    return Report(
        address=sentence.address,
        quality=_quality(modes=sentence[8]),
        speed_kn=_speed_kn(knots) if knots else _speed_kn(km_per_h, per_knot=_KM_PER_NM),
        course_deg=_course_deg(sentence[0]),
    )


def _zda(sentence: Sentence) -> Report:
    return Report(
        address=sentence.address,
        quality="unstated",
        time_of_day_s=_time_of_day_s(sentence[0]),
        day=_day(sentence[1], sentence[2], sentence[3]),
    )


_READERS: dict[str, Callable[[Sentence], Report]] = {
    "RMC": _rmc,
    "GGA": _gga,
    "GLL": _gll,
    "GNS": _gns,
    "VTG": _vtg,
    "ZDA": _zda,
}


def _quality(modes: str, status: str = "A") -> Quality:
    """GNS has one mode for each satellite system, and the other sentences one in all."""
    if any(mode in _UNMEASURED_MODES for mode in modes):
        return "unmeasured"
    if status not in ("A", "D"):
        return "void"
    if not modes:
        return "unstated"
    return "measured" if any(mode in _MEASURED_MODES for mode in modes) else "void"


def _position(sentence: Sentence, first: int) -> Position | None:
    lat = _angle_deg(sentence[first], sentence[first + 1], ("N", "S"), 90)
    lon = _angle_deg(sentence[first + 2], sentence[first + 3], ("E", "W"), 180)
    # A receiver with nothing to say may fill its fields with zeros, and still call them valid.
    return None if lat is None or lon is None or lat == lon == 0 else Position(lat, lon)


def _angle_deg(dddmm: str, side: str, sides: tuple[str, str], most_deg: int) -> float | None:
    if not _DECIMAL.fullmatch(dddmm) or side not in sides:
        return None
    degrees, minutes = divmod(float(dddmm), 100)
    angle_deg = degrees + minutes / 60
    if not (minutes < 60 and angle_deg <= most_deg):
        return None
    return angle_deg if side == sides[0] else -angle_deg


def _speed_kn(text: str, per_knot: float = 1.0) -> float | None:
    """Codes for "not available", such as 102.3 and 999.9, are faster than any ship."""
    if _DECIMAL.fullmatch(text) and (speed_kn := float(text) / per_knot) <= FASTEST_SHIP_KN:
        return speed_kn
    return None


def _course_deg(text: str) -> float | None:
    course_deg = decimal(text)
    return course_deg % 360 if course_deg is not None and course_deg <= 360 else None


def _time_of_day_s(hhmmss: str) -> float | None:
    match = _TIME.fullmatch(hhmmss)
    return int(match[1]) * 3600 + int(match[2]) * 60 + float(match[3]) if match else None


def _day(day: str, month: str, year: str) -> date | None:
    try:
        return date(int(year), int(month), int(day)) if 1980 <= int(year) < 2200 else None
    except (ValueError, OverflowError):
        return None
