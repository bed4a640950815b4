"""Positions on a spherical Earth, and the test of whether a ship could have got to one."""

from math import asin, atan2, cos, degrees, inf, radians, sin, sqrt

from msgspec import Struct

EARTH_RADIUS_NM = 3440.065

JUMP_SLACK_NM = 0.05
FASTEST_SHIP_KN = 60.0
DISTRUST_S = 10.0


class Position(Struct, frozen=True):
    lat: float
    lon: float

    def distance_nm(self, other: "Position") -> float:
        """The great-circle distance."""
        north = sin(radians(other.lat - self.lat) / 2)
        east = sin(radians(other.lon - self.lon) / 2)
        haversine = north**2 + cos(radians(self.lat)) * cos(radians(other.lat)) * east**2
        return 2 * EARTH_RADIUS_NM * asin(sqrt(min(haversine, 1.0)))

    def after(self, course_deg: float, run_nm: float) -> "Position":
        """Along the great circle that starts on this course."""
        lat, course, arc = radians(self.lat), radians(course_deg), run_nm / EARTH_RADIUS_NM
        sine = max(min(sin(lat) * cos(arc) + cos(lat) * sin(arc) * cos(course), 1.0), -1.0)
        east = atan2(sin(course) * sin(arc) * cos(lat), cos(arc) - sin(lat) * sine)
        return Position(degrees(asin(sine)), (self.lon + degrees(east) + 180) % 360 - 180)

    def __str__(self) -> str:
        """As a navigator writes it: 35°12.50'N 018°00.00'E."""
        lat, lon = in_minutes(self.lat, 2, 2, "°"), in_minutes(self.lon, 3, 2, "°")
        return f"{lat}'{'NS'[self.lat < 0]} {lon}'{'EW'[self.lon < 0]}"


def in_minutes(angle_deg: float, digits: int, decimals: int, between: str = "") -> str:
    """Degrees and minutes with no sign, rounded together so that the minutes never show 60."""
    per_minute = 10**decimals
    degrees, parts = divmod(round(abs(angle_deg) * (60 * per_minute)), 60 * per_minute)
    return f"{degrees:0{digits}}{between}{parts / per_minute:0{decimals + 3}.{decimals}f}"


class JumpGuard:
    """Distrusts one receiver's positions from a jump until it has been steady for a while."""

    def __init__(self) -> None:
        self._last: tuple[Position, float] | None = None
        self._trusted_from_s = -inf

    def trusts(self, position: Position, now_s: float) -> bool:
        if self._last:
            last_position, last_s = self._last
            reach_nm = JUMP_SLACK_NM + FASTEST_SHIP_KN * max(now_s - last_s, 1.0) / 3600
            if position != last_position and position.distance_nm(last_position) > reach_nm:
                self._trusted_from_s = now_s + DISTRUST_S
        self._last = position, now_s
        return now_s >= self._trusted_from_s
