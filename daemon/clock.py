"""Records how far the computer's clock is from GNSS time, so that reports can reckon by that."""

from collections.abc import Callable
from math import inf, isfinite

from ..alarms.readings import Fix, Readings
from ..alarms.records import Now
from ..alarms.system_wording import CLOCK_TOLERANCE_S

# A receiver whose time stands still, or two that disagree, must not fill the logbook.
QUIET_S = 600.0
SOURCE_LIFE_S = 10.0


class ClockWitness:
    """Speaks at a run's first GNSS time, when the clock is set, and when the difference has changed."""

    def __init__(self, tell: Callable[[float], None]) -> None:
        self._tell = tell
        self._source, self._heard_s = "", -inf
        self._told_s, self._ahead_s, self._clock_at_zero_s = -inf, inf, 0.0

    def hear(self, readings: Readings, now: Now) -> None:
        for name, fix in readings.items():
            is_its_turn = name == self._source or now.monotonic_s > self._heard_s + SOURCE_LIFE_S
            if is_its_turn and isinstance(fix, Fix) and fix.utc_s is not None and isfinite(fix.utc_s):
                self._source, self._heard_s = name, now.monotonic_s
                self._compare(now.utc_s - fix.utc_s, now)

    def _compare(self, ahead_s: float, now: Now) -> None:
        clock_at_zero_s = now.utc_s - now.monotonic_s
        was_set = abs(clock_at_zero_s - self._clock_at_zero_s) > CLOCK_TOLERANCE_S
        has_drifted = abs(ahead_s - self._ahead_s) > CLOCK_TOLERANCE_S
        if was_set or (has_drifted and now.monotonic_s >= self._told_s + QUIET_S):
            self._told_s, self._ahead_s, self._clock_at_zero_s = now.monotonic_s, ahead_s, clock_at_zero_s
            self._tell(round(ahead_s, 1))
