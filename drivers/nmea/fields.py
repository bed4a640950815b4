"""Times and positions as a sentence spells them."""

from datetime import UTC, datetime

from ...alarms.position import Position


def time_field(utc_s: float) -> str:
    """hhmmss.ss"""
    return f"{datetime.fromtimestamp(utc_s, UTC):%H%M%S.%f}"[:9]


def position_fields(position: Position) -> tuple[str, str, str, str]:
    """ddmm.mmmmm, N or S, dddmm.mmmmm, E or W."""
    lat, lon = position.lat, position.lon
    return _in_minutes(lat, 2), "NS"[lat < 0], _in_minutes(lon, 3), "EW"[lon < 0]


def _in_minutes(angle_deg: float, digits: int) -> str:
    degrees, parts = divmod(round(abs(angle_deg) * 6_000_000), 6_000_000)
    return f"{degrees:0{digits}}{parts / 100_000:08.5f}"
