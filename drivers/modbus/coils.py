"""Keeps coils as they are wanted: writes each change, reads all back, and puts them right."""

from collections.abc import Sequence
from math import inf

from ...alarms.readings import Bad, Value, health_of
from ...config.wiring import Link, Output
from .blocks import Run, merged
from .counters import Histogram
from .fault_log import FaultLog
from .frames import Request, read_request, write_request
from .jobs import Job
from .values import Words

READ_BACK_S = 0.5
"""Whatever `poll_s` is, so that a wrong coil is put right within a second."""
_DOUBT_S = 1.5
"""A stuck heartbeat coil is right every other second, which must not count as mended."""
_WRONG = Bad("the coil reads back wrong")


class Coil(Job):
    """One output, and the job of writing it."""

    def __init__(self, output: Output, is_permit: bool, delays: Histogram, log: FaultLog) -> None:
        super().__init__(unit=output.unit, period_s=inf, patience_s=-inf, is_urgent=is_permit)
        self.output = output
        self.subject = f"writing {output.name}"
        self.health = health_of(output.name)
        self.is_right = False
        self._is_permit, self._delays, self._log = is_permit, delays, log
        self._requests = [write_request(output.unit, output.coil, on) for on in (False, True)]
        self._wanted = self._sent = False
        self._is_written = False
        self._may_repeat = True
        self._since_s: float | None = None
        self._wrong_count, self._wrong_s, self._wrong_when = 0, -inf, False

    def want(self, on: bool, since_s: float) -> None:
        if on != self._wanted:
            self._wanted, self._since_s = on, since_s
            self._is_written = self.is_right = self.is_urgent = False
            self._may_repeat = True
            self._write_soon()

    def request(self) -> Request:
        self._sent = self._wanted
        return self._requests[self._sent]

    def succeeded(self, words: Words, now_s: float) -> dict[str, Value]:
        if self._sent == self._wanted:
            self._is_written = True
            if self._since_s is not None:
                self._delays.count(now_s - self._since_s)
                self._since_s = None
        return {}

    def failed(self, fault: Bad, is_lasting: bool) -> dict[str, Value]:
        self.is_right = False
        # One repeat comes at once. Later ones keep to the pace of the read-back.
        if self._may_repeat and not self._is_written:
            self._may_repeat, self.due_s = False, -inf
        return {self.health: fault}

    def lose_sight(self, is_lasting: bool) -> None:
        """A coil that cannot be read for long may be anything, so it is written again blind."""
        self.is_right = False
        if is_lasting:
            self._is_written, self.due_s = False, -inf

    def read_back(self, is_on: bool, now_s: float) -> Value | None:
        """The coil's health, if this shows it."""
        if not self._is_written:
            self.due_s = -inf
            return None
        self.is_right = is_on == self._wanted
        if not self.is_right:
            self._log.start(self.output.name, f"found {'on' if is_on else 'off'}, and written again")
            self._wrong_count, self._wrong_s, self._wrong_when = self._wrong_count + 1, now_s, self._wanted
            self._is_written = False
            self._write_soon()
            return _WRONG
        if self._wrong_count > 1 and self._wanted != self._wrong_when and now_s - self._wrong_s < _DOUBT_S:
            return None
        self._wrong_count = 0
        self._log.end(self.output.name)
        return True

    def _write_soon(self) -> None:
        self.due_s = -inf
        if self._is_permit and not self._wanted:
            self.hurry()


class ReadBack(Job):
    def __init__(self, run: Run, coils: Sequence[Coil], link: Link) -> None:
        period_s = min(READ_BACK_S, link.stale_s / 3)
        super().__init__(unit=run.unit, period_s=period_s, patience_s=period_s)
        self.subject = f"reading back {run}"
        self.coils = coils
        self._start = run.start
        self._request = read_request(run.unit, "coil", run.start, run.end - run.start)

    def request(self) -> Request:
        return self._request

    def succeeded(self, words: Words, now_s: float) -> dict[str, Value]:
        found = {c.health: c.read_back(bool(words[c.output.coil - self._start]), now_s) for c in self.coils}
        return {name: health for name, health in found.items() if health is not None}

    def failed(self, fault: Bad, is_lasting: bool) -> dict[str, Value]:
        for coil in self.coils:
            coil.lose_sight(is_lasting)
        return {coil.health: fault for coil in self.coils}


def read_backs_of(coils: Sequence[Coil], link: Link) -> list[ReadBack]:
    runs = [Run(coil.unit, "coil", coil.output.coil, coil.output.coil + 1) for coil in coils]
    read_of = merged(runs)
    return [
        ReadBack(read, [coil for coil, run in zip(coils, runs, strict=True) if read_of[run] == read], link)
        for read in dict.fromkeys(read_of.values())
    ]
