"""Times and positions as a sentence spells them."""

from datetime import UTC, datetime

from ...alarms.position import Position, in_minutes


def time_field(utc_s: float) -> str:
    """hhmmss.ss"""
    return f"{datetime.fromtimestamp(utc_s, UTC):%H%M%S.%f}"[:9]


def position_fields(position: Position) -> tuple[str, str, str, str]:
    """ddmm.mmmmm, N or S, dddmm.mmmmm, E or W."""
    lat, lon = position.lat, position.lon
    return in_minutes(lat, 2, 5), "NS"[lat < 0], in_minutes(lon, 3, 5), "EW"[lon < 0]
