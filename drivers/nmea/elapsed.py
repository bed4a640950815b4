"""The time that has passed in a log, told from the sentences' own times. It never runs backwards."""

from collections import deque
from collections.abc import Iterable

from .dates import DAY_S, ROLLOVER_S, is_near_midnight, shortest_s, stated_utc_s
from .reports import Report

_LONGEST_VOID_STEP_S = 60.0  # a receiver with no fix may be counting from 1980
_Mark = tuple[Report, float]
"""A report, and the elapsed time at which its time was first seen."""


class LogClock:
    """Measures each kind of sentence against its own kind, as one kind may lag another.

    It keeps two marks for each, so that one stray time is not taken for a long silence afterwards.
    """

    def __init__(self) -> None:
        self._elapsed_s = 0.0
        self._marks: dict[tuple[str, bool], deque[_Mark]] = {}
        self._latest: deque[_Mark] = deque(maxlen=1)

    def tick(self, report: Report) -> float:
        if report.time_of_day_s is None and not report.is_fix:
            return self._elapsed_s
        own = self._marks.setdefault((report.address, report.is_fix), deque(maxlen=2))
        if own and _step_s(own[-1][0], report) == 0:
            return self._elapsed_s
        reached = _reached(own, report) or _reached(self._latest, report)
        self._elapsed_s = max(self._elapsed_s, round(min(reached, default=0.0), 3))
        own.append((report, self._elapsed_s))
        if report.time_of_day_s is not None:
            self._latest.append(own[-1])
        return self._elapsed_s


def _reached(marks: Iterable[_Mark], report: Report) -> list[float]:
    if report.time_of_day_s is None:
        return [elapsed_s + _step_s(earlier, report) for earlier, elapsed_s in marks][-1:]
    return [
        elapsed_s + step_s
        for earlier, elapsed_s in marks
        if (step_s := _step_s(earlier, report)) >= 0
        and (step_s <= _LONGEST_VOID_STEP_S or (earlier.is_fix and report.is_fix))
    ]


def _step_s(earlier: Report, later: Report) -> float:
    if earlier.time_of_day_s is None or later.time_of_day_s is None:
        # Fixes with no time are taken to come once a second.
        return float(earlier.time_of_day_s is None and later.time_of_day_s is None)
    step_s = shortest_s(later.time_of_day_s - earlier.time_of_day_s)
    from_s, to_s = stated_utc_s(earlier), stated_utc_s(later)
    if from_s is None or to_s is None:
        return step_s
    if is_near_midnight(earlier.time_of_day_s) and is_near_midnight(later.time_of_day_s):
        return step_s
    return step_s + DAY_S * round((shortest_s(to_s - from_s, ROLLOVER_S) - step_s) / DAY_S)
