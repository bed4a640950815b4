"""Keeps coils as they are wanted: writes each change, reads all back, and puts them right."""

from collections.abc import Sequence
from math import inf

from ...alarms.readings import Bad, Value, health_of
from ...config.wiring import Link, Output
from .blocks import Run, edges_of, merged, output_run
from .client import Client
from .counters import Histogram
from .failures import Failure
from .fault_log import FaultLog
from .jobs import Job, Read
from .values import Words
from .writing import Writer

READ_BACK_S = 0.5
"""Whatever `poll_s` is, so that a wrong coil is put right within a second."""
_DOUBT_S = 1.5
"""A stuck heartbeat coil is right every other second, which must not count as mended."""
_PULSE_S = 0.15
_WRONG = Bad("the coil reads back wrong")


class Coil(Job):
    """One output, and the job of writing it."""

    def __init__(
        self, output: Output, is_permit: bool, writer: Writer, delays: Histogram, log: FaultLog
    ) -> None:
        super().__init__(unit=output.unit, period_s=inf, patience_s=-inf, is_urgent=is_permit)
        self.output = output
        self.subject = f"writing {output.name}"
        self.health = health_of(output.name)
        self.is_right = False
        self._is_permit, self._delays, self._log = is_permit, delays, log
        self._writer = writer
        self.is_heartbeat = self._owes_edge = False
        self._pulse_ends_s = -inf
        writer.add(output, lambda: self._wanted != self._owes_edge)
        self._wanted = self._sent = False
        self._is_written = False
        self._may_repeat = True
        self._since_s: float | None = None
        self._wrong_count, self._wrong_s, self._wrong_when = 0, -inf, False

    def want(self, on: bool, since_s: float) -> None:
        if on != self._wanted:
            # Two changes that a held-up line has let cancel out would leave the watchdog with neither.
            self._owes_edge = self.is_heartbeat and on == self._sent and not self._is_written
            self._wanted, self._since_s = on, since_s
            self._is_written = self.is_right = self.is_urgent = False
            self._may_repeat = True
            self._write_soon()

    async def ask(self, client: Client, timeout_s: float) -> Words:
        self._sent = await self._writer.write(self.output, client, timeout_s)
        return ()

    def tries_otherwise(self, failure: Failure, now_s: float) -> bool:
        if has_another := self._writer.tries_otherwise(failure):
            self._write_soon()
        return has_another

    def succeeded(self, words: Words, now_s: float) -> dict[str, Value]:
        if self._owes_edge:
            self._owes_edge = False
            self.due_s = self._pulse_ends_s = now_s + _PULSE_S
        elif self._sent == self._wanted:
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
            self._writer.hear_unit_answer()
            self.due_s = self._pulse_ends_s
            is_pulse = now_s < self._pulse_ends_s and is_on == self._sent
            return True if is_pulse and not self._wrong_count else None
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


class ReadBack(Read):
    def __init__(self, run: Run, coils: Sequence[Coil], link: Link) -> None:
        period_s = min(READ_BACK_S, link.stale_s / 3)
        super().__init__(run, period_s, patience_s=period_s)
        self.subject = f"reading back {run}"
        self.coils = [coil for coil in coils if run.holds(output_run(coil.output))]
        self._link = link
        self._taken_s = inf

    def edges(self) -> list[int]:
        return edges_of(self.run, ())

    def part(self, run: Run) -> "ReadBack":
        return ReadBack(run, self.coils, self._link)

    def take(self, words: Words, now_s: float) -> dict[str, Value]:
        if now_s - self._taken_s > 2 * self.period_s:
            # The line was held up, so look again as soon as the writes have caught up.
            self.due_s = now_s + 1.5 * _PULSE_S
        self._taken_s = now_s
        found: dict[str, Value] = {}
        for coil in self.coils:
            is_on = words[coil.output.address - self.run.start] >> coil.output.bit & 1
            if (health := coil.read_back(bool(is_on), now_s)) is not None:
                found[coil.health] = health
        return found

    def failed(self, fault: Bad, is_lasting: bool) -> dict[str, Value]:
        for coil in self.coils:
            coil.lose_sight(is_lasting)
        return {coil.health: fault for coil in self.coils}


def read_backs_of(coils: Sequence[Coil], link: Link) -> list[ReadBack]:
    reads = merged(output_run(coil.output) for coil in coils).values()
    return [ReadBack(read, coils, link) for read in dict.fromkeys(reads)]
