"""Where the ship really is. She lies where she is put, until she is given a course or a track."""

from collections import deque
from collections.abc import Iterable
from math import asin, atan2, cos, degrees, radians, sin

from ...alarms.position import EARTH_RADIUS_NM, Position


class Track:
    def __init__(self) -> None:
        self.position: Position | None = None
        self.speed_kn: float | None = None
        self.course_deg: float | None = None
        self.depth_m: float | None = None
        self._waypoints: deque[Position] = deque()

    def steer(self, course_deg: float | None) -> None:
        self.course_deg = course_deg
        self._waypoints.clear()

    def follow(self, waypoints: Iterable[Position]) -> None:
        """Sails great circles from one to the next, and stops at the last."""
        self._waypoints = deque(waypoints)

    def advance(self, elapsed_s: float) -> None:
        if self.position is None or not self.speed_kn or not elapsed_s:
            return
        run_nm = self.speed_kn * elapsed_s / 3600
        while self._waypoints and (leg_nm := self.position.distance_nm(self._waypoints[0])) <= run_nm:
            self.position = self._waypoints.popleft()
            run_nm -= leg_nm
            if not self._waypoints:
                self.speed_kn, self.course_deg = 0.0, None
        if self._waypoints:
            self.course_deg = _bearing_deg(self.position, self._waypoints[0])
        if self.course_deg is not None:
            self.position = moved(self.position, self.course_deg, run_nm)


def moved(start: Position, course_deg: float, distance_nm: float) -> Position:
    lat, course, arc = radians(start.lat), radians(course_deg), distance_nm / EARTH_RADIUS_NM
    sine = max(-1.0, min(sin(lat) * cos(arc) + cos(lat) * sin(arc) * cos(course), 1.0))
    east = atan2(sin(course) * sin(arc) * cos(lat), cos(arc) - sin(lat) * sine)
    return Position(degrees(asin(sine)), (start.lon + degrees(east) + 180) % 360 - 180)


def _bearing_deg(start: Position, end: Position) -> float:
    lat, to_lat, east = radians(start.lat), radians(end.lat), radians(end.lon - start.lon)
    north = cos(lat) * sin(to_lat) - sin(lat) * cos(to_lat) * cos(east)
    return degrees(atan2(sin(east) * cos(to_lat), north)) % 360
