"""The track that the daemon would take from a log: one fix for each round of the receiver's sentences."""

from collections.abc import Iterator
from math import inf

from msgspec import Struct

from ...alarms.position import JumpGuard, Position
from ...alarms.readings import Fix
from .log import Log
from .reports import Report

_SPEED_GOOD_S = 5.0


class _Round(Struct):
    addresses: set[str] = set()
    time_of_day_s: float | None = None
    position: Position | None = None
    utc_s: float | None = None
    elapsed_s: float = 0.0

    def is_over_at(self, report: Report) -> bool:
        times = {self.time_of_day_s, report.time_of_day_s} - {None}
        return report.address in self.addresses or len(times) > 1


class Track:
    def __init__(self, log: Log) -> None:
        self.distrusted = 0
        self._log = log
        self._guard = JumpGuard()
        self._round = _Round()
        self._speed_kn: float | None = None
        self._speed_s = -inf

    def __iter__(self) -> Iterator[Fix]:
        """Each has a position."""
        for elapsed_s, report, fix in self._log.reports():
            if self._round.is_over_at(report):
                yield from self._finish_round()
            self._add(elapsed_s, report, fix or Fix())
        yield from self._finish_round()

    def _add(self, elapsed_s: float, report: Report, fix: Fix) -> None:
        this = self._round
        this.addresses.add(report.address)
        this.elapsed_s = elapsed_s
        this.utc_s = fix.utc_s or this.utc_s
        if report.time_of_day_s is not None:
            this.time_of_day_s = report.time_of_day_s
        # An empty speed field ends the last round's speed, but not one that this round has just given.
        if fix.speed_kn is not None or (report.tells_speed and self._speed_s < elapsed_s):
            self._speed_kn, self._speed_s = fix.speed_kn, elapsed_s
        if fix.position and self._guard.trusts(fix.position, elapsed_s):
            this.position = fix.position
        elif fix.position:
            self.distrusted += 1

    def _finish_round(self) -> Iterator[Fix]:
        finished, self._round = self._round, _Round()
        if finished.position:
            is_fresh = finished.elapsed_s - self._speed_s < _SPEED_GOOD_S
            yield Fix(finished.position, self._speed_kn if is_fresh else None, finished.utc_s)
