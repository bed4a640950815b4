"""Judges one receiver's reports in the light of its earlier ones. It has no clock and does no I/O.

Nothing here says "stale": a fix that cannot be believed is withheld, and the engine notices the silence.
"""

from math import inf

from msgspec import Struct

from ...alarms.readings import Fix
from .dates import Calendar, step_s
from .made_good import MadeGood
from .reports import Report

MAX_REPEATS = 5
_REPEAT_S = 0.5  # a fast receiver gives several fixes under one whole second
_DOUBT_S = 5.0
_CYCLE_S = 2.0  # the longest that a receiver takes to go through its sentences


class _Pulse(Struct):
    """How the time in one kind of sentence has been moving."""

    last: Report
    moved_s: float
    repeats: int = 0
    went_back: bool = False

    def beats(self, report: Report, now_s: float) -> bool:
        step = step_s(self.last, report)
        if step is None:  # with no time to go by, only a position that changes shows life
            step = report.position != self.last.position
        self.last = report
        if step > 0 or (step < 0 and not self.went_back):
            self.moved_s, self.repeats, self.went_back = now_s, 0, step < 0
        else:
            self.repeats += 1
        return self.repeats <= MAX_REPEATS and now_s - self.moved_s < _REPEAT_S


class Receiver:
    def __init__(self) -> None:
        self.fixes = 0
        self.void = 0
        self.frozen = 0
        self.calendar = Calendar()
        self.made_good = MadeGood()
        self._pulses: dict[str, _Pulse] = {}  # bounded, as there are only so many addresses
        self._doubted_until_s = -inf
        self._fixed_s = -inf
        self._failed_s = -inf

    def hear(self, report: Report, now_s: float, clock_s: float) -> Fix | None:
        """What can be believed of the report. `now_s` is monotonic, and `clock_s` the computer's UTC."""
        is_sound = self._is_sound(report, now_s)
        if report.tells_position:
            is_sound = self._is_live_fix(report, is_sound, now_s)
        else:
            # VTG and ZDA go on looking healthy when the fix behind them has gone.
            is_sound &= self._failed_s <= self._fixed_s + _CYCLE_S
            is_sound &= report.time_of_day_s is None or self._beats(report, now_s)
        if not is_sound:
            return None
        if report.speed_kn is not None:
            self.made_good.hear_speed(report.speed_kn, now_s)
        if report.position:
            self.made_good.hear_position(report.position, now_s)
        utc_s = self.calendar.utc_s(report, now_s, clock_s)
        if self.made_good.denies_speed:
            return Fix(report.position, utc_s=utc_s)
        return Fix(report.position, report.speed_kn, utc_s, report.course_deg)

    def _is_sound(self, report: Report, now_s: float) -> bool:
        """A sentence with no mode takes the word of those that have one."""
        if report.quality == "unstated":
            return now_s >= self._doubted_until_s
        if report.tells_position and report.quality != "void":
            self._doubted_until_s = now_s + _DOUBT_S if report.quality == "unmeasured" else -inf
        return report.quality == "measured"

    def _is_live_fix(self, report: Report, is_sound: bool, now_s: float) -> bool:
        if not is_sound or report.position is None:
            self.void += 1
        elif not self._beats(report, now_s):
            self.frozen += 1
        else:
            self.fixes += 1
            self._fixed_s = now_s
            return True
        self._failed_s = now_s
        return False

    def _beats(self, report: Report, now_s: float) -> bool:
        if pulse := self._pulses.get(report.address):
            return pulse.beats(report, now_s)
        self._pulses[report.address] = _Pulse(report, now_s)
        return True
