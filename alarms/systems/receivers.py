"""What each position source has said lately."""

from math import inf, isfinite

from ..engine.context import Context
from ..position import FASTEST_SHIP_KN, JumpGuard, Position
from ..readings import Fix

FIX_LIFE_S = 5.0


class Receiver:
    def __init__(self, context: Context, name: str) -> None:
        self._context = context
        self.name = name
        self._guard = JumpGuard()
        self._position: Position | None = None
        self._speed_kn: float | None = None
        self._course_deg: float | None = None
        self._utc_at_zero_s = 0.0
        self.position_s = self.speed_s = self._course_s = self._time_s = -inf
        """When each was last usable."""
        self.jumped = False

    def take(self, fix: Fix) -> None:
        now_s = self._context.now_s
        if fix.position is not None and abs(fix.position.lat) <= 90 and abs(fix.position.lon) <= 180:
            self.jumped = not self._guard.trusts(fix.position, now_s)
            if not self.jumped:
                self._position, self.position_s = fix.position, now_s
        # A speed that no ship makes would understate the oil per mile.
        if fix.speed_kn is not None and 0 <= fix.speed_kn <= FASTEST_SHIP_KN:
            self._speed_kn, self.speed_s = fix.speed_kn, now_s
        if fix.course_deg is not None and isfinite(fix.course_deg):
            self._course_deg, self._course_s = fix.course_deg, now_s
        if fix.utc_s is not None and isfinite(fix.utc_s):
            self._utc_at_zero_s, self._time_s = fix.utc_s - now_s, now_s

    def position(self) -> Position | None:
        """After a jump, nobody can say whether the old position or the new one is right."""
        return self._position if self._is_fresh(self.position_s) and not self.jumped else None

    def speed_kn(self) -> float | None:
        return self._speed_kn if self._is_fresh(self.speed_s) else None

    def course_deg(self) -> float | None:
        return self._course_deg if self._is_fresh(self._course_s) else None

    def utc_s(self) -> float | None:
        return self._utc_at_zero_s + self._context.now_s if self._is_fresh(self._time_s) else None

    def _is_fresh(self, heard_s: float) -> bool:
        return not self._context.reached(heard_s + FIX_LIFE_S)
