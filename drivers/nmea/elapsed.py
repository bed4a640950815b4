"""The time that has passed in a log, told from the sentences' own times. It never runs backwards."""

from collections import deque
from collections.abc import Iterable
from math import inf

from .dates import step_s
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
        own = self._marks.setdefault((report.address, report.is_fix), deque(maxlen=2))
        if report.time_of_day_s is None:
            # Fixes with no time are taken to come once a second, in a log that has nothing better.
            reached = [own[-1][1] + 1] if own and report.is_fix and not self._latest else []
        elif own and step_s(own[-1][0], report) == 0:
            return self._elapsed_s
        else:
            reached = _reached(own, report) or _reached(self._latest, report)
        self._elapsed_s = max(self._elapsed_s, round(min(reached, default=0.0), 3))
        own.append((report, self._elapsed_s))
        if report.time_of_day_s is not None:
            self._latest.append(own[-1])
        return self._elapsed_s


def _reached(marks: Iterable[_Mark], report: Report) -> list[float]:
    return [
        elapsed_s + later_s
        for earlier, elapsed_s in marks
        if (later_s := step_s(earlier, report)) is not None
        and 0 <= later_s <= (inf if earlier.is_fix and report.is_fix else _LONGEST_VOID_STEP_S)
    ]
