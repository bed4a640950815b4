"""Reads addresses from one link, patiently, and remembers how each unit behaved."""

import asyncio
from collections import Counter
from time import monotonic

from ...config.wiring import Link
from ..modbus.blocks import Run
from ..modbus.client import Client
from ..modbus.failures import Failure, NoAnswer, Refusal
from ..modbus.frames import read_request
from ..modbus.schedule import HOLD_FACTOR
from ..modbus.values import Words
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
        self._client = Client(link)
        self._misses: Counter[int] = Counter()
        self._last_miss: dict[int, NoAnswer] = {}
        self._quiet_until_s = 0.0
        self._loss: StreamError | None = None
        self._outcomes: dict[Run, Outcome] = {}

    @property
    def echoes(self) -> bool:
        return bool(self._client.echoes)

    def close(self) -> None:
        self._client.close()

    async def read(self, run: Run) -> Outcome:
        if run not in self._outcomes:
            for attempt in range(_TRIES):
                outcome = self._outcomes[run] = await self._try(run)
                if not isinstance(outcome, Failure) or isinstance(outcome, Refusal):
                    if attempt and not isinstance(outcome, StreamError):
                        self.hesitant.add(run.unit)
                    break
        return self._outcomes[run]

    async def _try(self, run: Run) -> Outcome:
        if self._loss:
            return self._loss
        if self._misses[run.unit] >= _MOST_MISSES:
            return self._last_miss[run.unit]
        await asyncio.sleep(max(self._client.ready_s, self._quiet_until_s) - monotonic())
        outcome: Outcome
        try:
            outcome = await self._client.ask(
                read_request(run.unit, run.table, run.start, run.end - run.start)
            )
        except StreamError as loss:
            self._loss = loss
            return loss
        except NoAnswer as miss:
            self._misses[run.unit] += 1
            self._last_miss[run.unit] = miss
            self._quiet_until_s = monotonic() + HOLD_FACTOR * self._client.quiet_s
            return miss
        except Failure as failure:
            outcome = failure
        self._misses[run.unit] = 0
        self.answering.add(run.unit)
        return outcome
