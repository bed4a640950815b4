"""Reads addresses from one link, patiently, and remembers how each unit behaved."""

import asyncio
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from time import monotonic

from ...config.wiring import Link, SerialPort
from ..modbus.blocks import Run
from ..modbus.client import Client
from ..modbus.failures import Failure, NoAnswer, Refusal
from ..modbus.lulls import LONGEST_HOLD_UP_S
from ..modbus.parting import Parting
from ..modbus.schedule import HOLD_FACTOR
from ..modbus.values import Words
from ..serial_port import other_holders
from ..stream import StreamError

Outcome = Words | Failure | StreamError

_TRIES = 2
_MOST_MISSES = 3
"""In a row, after which a unit is asked no more. The third is for another block than the first two."""


class Line:
    def __init__(self, link: Link) -> None:
        self.link = link
        self.answering: set[int] = set()
        self.hesitant: set[int] = set()
        """The units that answered something only at the second try."""
        self.was_slow_to_wake = False
        self.held_up_s: dict[int, float] = {}
        """For how long a gateway kept the others waiting over each silent unit."""
        self.late_s: dict[int, float] = {}
        """How long the units took whose replies came too late."""
        self.longest_reads: dict[int, int] = {}
        """Of the units that give a block only in parts."""
        self._client = Client(link)
        self._misses: Counter[int] = Counter()
        self._last_miss: dict[int, NoAnswer] = {}
        self._quiet_until_s = 0.0
        self._loss: StreamError | None = None
        self._outcomes: dict[Run, Outcome] = {}
        self._answered: Run | None = None
        self._has_waited = self._has_heard_late = False

    @property
    def echoes(self) -> bool:
        return bool(self._client.echoes)

    @cached_property
    def holders(self) -> list[str]:
        """The other programs that have the port open."""
        return other_holders(self.link.endpoint) if isinstance(self.link.endpoint, SerialPort) else []

    def close(self) -> None:
        self._client.close()

    async def read(self, run: Run) -> Outcome:
        if run not in self._outcomes:
            was_unheard = not self.answering
            for attempt in range(_TRIES):
                has_given_up = self._misses[run.unit] >= _MOST_MISSES
                outcome = self._last_miss[run.unit] if has_given_up else await self._try(run)
                self._outcomes[run] = outcome
                if not isinstance(outcome, Failure) or isinstance(outcome, Refusal):
                    if attempt and not isinstance(outcome, StreamError):
                        self.hesitant.add(run.unit)
                        self.was_slow_to_wake |= was_unheard and self._has_waited
                    break
        return self._outcomes[run]

    async def read_block(self, run: Run, edges: Sequence[int]) -> None:
        """In parts if need be, as the daemon does. `read` then has the outcome."""
        outcome = await self.read(run)
        if not edges or not isinstance(outcome, Refusal | NoAnswer):
            return
        if isinstance(outcome, NoAnswer) and isinstance(
            await self.read(run._replace(end=edges[0])), Exception
        ):
            return
        parting, words = Parting(run, edges), list[int]()
        while part := parting.next:
            outcome = self._outcomes[run] if part == run else await self._try(part)
            if isinstance(outcome, Exception):
                parting.failed()
            else:
                parting.passed()
                words += outcome[: part.end - part.start]
        if parting.parts:
            self._outcomes[run] = words
            self.longest_reads[run.unit] = max(part.end - part.start for part in parting.parts)

    async def _try(self, run: Run) -> Outcome:
        if self._loss:
            return self._loss
        try:
            await asyncio.sleep(self._quiet_until_s - monotonic())
            asked_s = monotonic()
            outcome = await self._ask(run)
            if isinstance(outcome, NoAnswer):
                self._misses[run.unit] += 1
                self._last_miss[run.unit] = outcome
                self._quiet_until_s = monotonic() + HOLD_FACTOR * self._client.quiet_s
                if outcome.heard in ("nothing", "echo"):
                    await self._await_free_line(run.unit, asked_s)
                return outcome
        except StreamError as loss:
            self._loss = loss
            return loss
        self._misses[run.unit] = 0
        self.answering.add(run.unit)
        self._answered = run
        return outcome

    async def _ask(self, run: Run) -> Words | Failure:
        await self._client.keep_gap()
        try:
            return await self._client.ask(run.request(), self.link.timeout_s)
        except Failure as failure:
            return failure

    async def _await_free_line(self, unit: int, asked_s: float) -> None:
        """A gateway may still be waiting for this unit, or the device may not yet have woken."""
        client, give_up_s = self._client, asked_s + LONGEST_HOLD_UP_S
        if self._answered and self.link.protocol == "modbus-tcp":
            while isinstance(await self._ask(self._answered), NoAnswer) and monotonic() < give_up_s:
                pass
        elif not self._answered and (self._has_heard_late or not self._has_waited):
            self._has_waited = True
            self._has_heard_late |= await client.await_late(give_up_s - monotonic())
        took_s = monotonic() - asked_s
        for late in client.late:
            if late.unit == unit:
                (self.late_s if late.is_alive else self.held_up_s)[unit] = took_s
        client.late.clear()
