"""Polls one Modbus link's signals and keeps its coils right, for ever."""

import asyncio
import logging
from collections.abc import Collection, Iterable
from math import inf
from time import monotonic

from ...alarms.readings import Bad, Deliver, Value, health_of
from ...config.wiring import Address, Link, Output, Signal
from ..stream import StreamError
from .blocks import blocks_of
from .client import Client
from .coils import Coil, ReadBack, read_backs_of
from .counters import Histogram
from .failures import Failure, NoAnswer, Refusal
from .fault_log import FaultLog
from .jobs import Job, Poll, Read
from .lulls import LONGEST_HOLD_UP_S
from .schedule import Schedule
from .writing import Writer

_RECONNECT_S = 0.5
_SETTLE_CHECK_S = 0.05
_MOST_TIMEOUTS = 5
"""With no answer from any unit between them. Then the connection itself is in doubt."""
_TRIAL_S = 10.0
"""What a connection is given to bring its first answer."""
_CONNECTION = "connection"

logger = logging.getLogger(__name__)


class ModbusLink:
    def __init__(
        self,
        link: Link,
        signals: Iterable[Signal],
        outputs: Iterable[Output],
        deliver: Deliver,
        permits: Collection[str] = (),
        heartbeat: str | None = None,
    ) -> None:
        """Every coil starts wanted off. When one of `permits` is to go off, nothing else comes first."""
        self._link = link
        self._deliver = deliver
        self._health = health_of(link.name)
        self._client = Client(link)
        self._log = FaultLog(link.name)
        self._delays = Histogram()
        outputs = sorted(outputs, key=lambda output: output.name not in permits)
        writers = {(output.unit, output.table): Writer(output.table) for output in outputs}
        self._coils = {
            o.name: Coil(o, o.name in permits, writers[o.unit, o.table], self._delays, self._log)
            for o in outputs
        }
        if heartbeat in self._coils:
            self._coils[heartbeat].is_heartbeat = True
        read_backs = read_backs_of(list(self._coils.values()), link)
        polls = [Poll(block, link) for block in blocks_of(signals)]
        self._jobs: list[Job] = [*self._coils.values(), *read_backs, *polls]
        self._units = sorted({job.unit for job in self._jobs})
        self._timeouts_in_a_row = 0
        self._keep_until_s = -inf
        """The connection is not replaced before this."""
        self._is_untried = self._is_slow_to_wake = False
        self._sleeper: asyncio.Future[None] | None = None

    async def run(self) -> None:
        started_s = monotonic()
        for job in self._jobs:
            job.asked_s = job.good_s = started_s
        schedule = Schedule(self._jobs, self._link, self._client.quiet_s)
        try:
            while True:
                try:
                    await self._take_turn(schedule)
                except StreamError as error:
                    self._lose_connection(Bad(str(error)))
                    await asyncio.sleep(_RECONNECT_S)
        finally:
            self._client.close()

    def set_output(self, name: str, on: bool, since_s: float) -> None:
        """`since_s` is the monotonic time of the reading that caused it. May be called inside `deliver`."""
        self._coils[name].want(on, since_s)
        self._wake()

    async def settle(self, timeout_s: float) -> list[str]:
        """Waits, while `run` goes on, until the coils read back as wanted. Gives those that do not."""
        give_up_s = monotonic() + timeout_s
        for coil in self._coils.values():
            coil.is_right = False
        while (
            left := [n for n, coil in self._coils.items() if not coil.is_right]
        ) and monotonic() < give_up_s:
            for job in self._jobs:
                if isinstance(job, ReadBack) and not all(coil.is_right for coil in job.coils):
                    job.due_s = -inf
            self._wake()
            await asyncio.sleep(_SETTLE_CHECK_S)
        return left

    def counters(self) -> dict[str, object]:
        shared = {"reconnects": self._client.reconnects}
        return {
            "connected": self._client.is_connected,
            **shared,
            "units": {str(unit): self._client.counters[unit].as_json() | shared for unit in self._units},
            "reading_to_coil": self._delays.as_json(),
        }

    async def _take_turn(self, schedule: Schedule[Job]) -> None:
        # All waiting comes before the choice, so that a permit dropped meanwhile still goes first.
        if not self._client.is_connected:
            await self._client.connect()
            self._connected(schedule)
        await self._client.keep_gap()
        now_s = monotonic()
        job = schedule.next(now_s)
        if isinstance(job, Job):
            await self._ask(job, schedule)
        elif self._jobs:
            await self._sleep(job - now_s)
        else:  # with nothing to ask, a connection is all that the link can show
            self._deliver({self._health: True})
            await asyncio.sleep(self._link.stale_s / 3)
            self._client.close()

    def _connected(self, schedule: Schedule[Job]) -> None:
        if not self._is_untried:
            schedule.connected(monotonic())
        self._is_untried, self._timeouts_in_a_row, self._keep_until_s = True, 0, monotonic() + _TRIAL_S

    async def _ask(self, job: Job, schedule: Schedule[Job]) -> None:
        try:
            words = await job.ask(self._client, schedule.taken(job, monotonic()))
        except Failure as failure:
            readings = self._after_failure(job, failure, schedule)
        else:
            now_s = monotonic()
            schedule.answered(job, now_s)
            if isinstance(job, Read) and job.parting and job.passes_a_part():
                readings = self._after_answer(job, {})
            else:
                job.good_s = now_s
                self._log.end(job.subject)
                readings = self._after_answer(job, job.succeeded(words, now_s))
        self._deliver(readings)

    def _after_failure(self, job: Job, failure: Failure, schedule: Schedule[Job]) -> dict[str, Value]:
        now_s = monotonic()
        if isinstance(failure, NoAnswer):
            schedule.missed(job, now_s, is_line_free=failure.heard == "gateway")
            job.tries_otherwise(failure, now_s)
            readings = self._after_silence(job, failure, schedule)
        else:
            schedule.answered(job, now_s)
            is_refused = isinstance(failure, Refusal)
            if job.tries_otherwise(failure, now_s):
                readings = {}
            else:
                readings = self._fail([job], Bad(str(failure)), is_refused, job.subject)
            self._after_answer(job, readings)
        if isinstance(job, Read) and (parts := job.successors()):
            logger.info(
                "%s: %s is not given whole, so it is read in %d parts", self._link.name, job.run, len(parts)
            )
            for part in parts:
                part.asked_s, part.good_s = job.asked_s, job.good_s
            self._jobs = [*(other for other in self._jobs if other is not job), *parts]
            schedule.replace(job, parts)
        return readings

    def _after_answer(self, job: Job, readings: dict[str, Value]) -> dict[str, Value]:
        self._connection_works()
        self._log.end(_CONNECTION)
        self._log.end(f"unit {job.unit}")
        readings[self._health] = True
        return readings

    def _connection_works(self) -> None:
        if self._is_untried:
            self._is_untried, self._is_slow_to_wake = False, self._timeouts_in_a_row > 1
            self._keep_until_s = -inf
        self._timeouts_in_a_row = 0
        self._client.late.clear()

    def _doubt_connection(self, schedule: Schedule[Job]) -> None:
        """A connection that has hung is replaced. A port is kept, and so is one to a gateway that lags."""
        now_s, late = monotonic(), self._client.late
        if late or (self._is_slow_to_wake and not self._timeouts_in_a_row):
            self._keep_until_s = max(self._keep_until_s, now_s + LONGEST_HOLD_UP_S)
        while late:
            schedule.lulls.heard_late(*late.popleft(), now_s)
        self._timeouts_in_a_row += 1
        has_hung = self._timeouts_in_a_row >= min(len(self._units) + 1, _MOST_TIMEOUTS)
        if has_hung and now_s >= self._keep_until_s and isinstance(self._link.endpoint, Address):
            self._client.close()

    def _after_silence(self, job: Job, failure: NoAnswer, schedule: Schedule[Job]) -> dict[str, Value]:
        fault = Bad(str(failure))
        if schedule.is_silent(job.unit) and job.unit != schedule.lulls.scout(monotonic()):
            self._log.start(f"unit {job.unit}", fault.reason)
            readings = self._fail([other for other in self._jobs if other.unit == job.unit], fault)
        else:
            readings = self._fail([job], fault, subject=job.subject if job.misses > 1 else None)
        if failure.heard == "gateway":
            self._connection_works()
            return readings | {self._health: True}
        self._doubt_connection(schedule)
        if not schedule.has_any_answering():
            readings[self._health] = Bad(f"{self._link.endpoint}: no unit answers")
        return readings

    def _lose_connection(self, fault: Bad) -> None:
        self._log.start(_CONNECTION, fault.reason)
        self._deliver(self._fail(self._jobs, fault) | {self._health: fault})

    def _fail(
        self, jobs: Iterable[Job], fault: Bad, is_refused: bool = False, subject: str | None = None
    ) -> dict[str, Value]:
        readings: dict[str, Value] = {}
        for job in jobs:
            is_lasting = is_refused or monotonic() - job.good_s >= self._link.stale_s
            readings |= job.failed(fault, is_lasting)
            if is_lasting and subject:
                self._log.start(subject, fault.reason)
        return readings

    async def _sleep(self, duration_s: float) -> None:
        """Until the time is up, or there is a coil to write."""
        loop = asyncio.get_running_loop()
        self._sleeper = loop.create_future()
        timer = loop.call_later(duration_s, self._wake)
        try:
            await self._sleeper
        finally:
            timer.cancel()

    def _wake(self) -> None:
        if self._sleeper and not self._sleeper.done():
            self._sleeper.set_result(None)
