"""A request that a link repeats, and what its outcome tells the engine."""

from abc import ABC, abstractmethod
from collections.abc import Awaitable, Sequence
from math import inf

from ...alarms.readings import Bad, Value
from ...config.wiring import Link
from .blocks import Block, Run
from .client import Client
from .failures import ILLEGAL_ADDRESS, ILLEGAL_VALUE, Failure, NoAnswer, Refusal
from .parting import Parting
from .schedule import Turn
from .values import Words

_PARTING_EVERY_S = 30.0


class Job(Turn, ABC):
    subject: str
    """What the log calls it."""
    good_s: float
    """When it last succeeded, or else when the link started."""

    @abstractmethod
    def ask(self, client: Client, timeout_s: float) -> Awaitable[Words]: ...

    @abstractmethod
    def succeeded(self, words: Words, now_s: float) -> dict[str, Value]: ...

    @abstractmethod
    def failed(self, fault: Bad, is_lasting: bool) -> dict[str, Value]:
        """A failure lasts if the unit has refused, or if nothing has succeeded for `stale_s`."""

    @abstractmethod
    def tries_otherwise(self, failure: Failure, now_s: float) -> bool:
        """Whether it has another way of asking, so that this failure is not yet the unit's last word."""


class Read(Job):
    """While it looks for parts that its unit will give, it reads those, and uses nothing of them."""

    def __init__(self, run: Run, period_s: float, patience_s: float) -> None:
        super().__init__(unit=run.unit, period_s=period_s, patience_s=patience_s)
        self.run = run
        self.parting: Parting | None = None
        self._request = run.request()
        self._has_succeeded = False
        self._silences = 0
        self._parted_s = -inf

    @abstractmethod
    def edges(self) -> list[int]: ...

    @abstractmethod
    def part(self, run: Run) -> "Read": ...

    @abstractmethod
    def take(self, words: Words, now_s: float) -> dict[str, Value]: ...

    def ask(self, client: Client, timeout_s: float) -> Awaitable[Words]:
        part = self.parting.next if self.parting else None
        return client.ask(part.request() if part else self._request, timeout_s)

    def succeeded(self, words: Words, now_s: float) -> dict[str, Value]:
        self._has_succeeded, self.parting = True, None
        return self.take(words, now_s)

    def passes_a_part(self) -> bool:
        """Whether the answer that has just come was only to a trial."""
        if not self.parting or self.parting.next == self.run:
            return False
        self.parting.passed()
        self.due_s = -inf
        return True

    def tries_otherwise(self, failure: Failure, now_s: float) -> bool:
        if not isinstance(failure, Refusal | NoAnswer):
            return False
        if self.parting:
            self.parting.failed()
        elif self._may_be_too_long(failure) and now_s >= self._parted_s + _PARTING_EVERY_S:
            self.parting, self._parted_s = Parting(self.run, self.edges()), now_s
        if self.parting and not (self.parting.next or self.parting.parts):
            self.parting = None
        if self.parting:
            self.due_s = -inf
        return self.parting is not None

    def successors(self) -> Sequence["Read"]:
        """The reads that are to take its place, once it has found them."""
        return [self.part(run) for run in self.parting.parts] if self.parting else ()

    def _may_be_too_long(self, failure: Failure) -> bool:
        """Devices refuse too long a read with any exception, or ignore it, or cut the reply short."""
        if isinstance(failure, Refusal):
            return failure.code in (ILLEGAL_ADDRESS, ILLEGAL_VALUE) or not self._has_succeeded
        self._silences += 1
        return self._silences > 1 and not self._has_succeeded


class Poll(Read):
    def __init__(self, block: Block, link: Link) -> None:
        super().__init__(block.run, link.poll_s, link.stale_s / 2)
        self.subject = str(block.run)
        self._block, self._link = block, link

    def edges(self) -> list[int]:
        return self._block.edges()

    def part(self, run: Run) -> "Poll":
        return Poll(self._block.part(run), self._link)

    def take(self, words: Words, now_s: float) -> dict[str, Value]:
        return self._block.decode(words)

    def failed(self, fault: Bad, is_lasting: bool) -> dict[str, Value]:
        self._block.forget()
        # One lost frame raises no alarm: the last reading holds until it is stale.
        return dict.fromkeys(self._block.names, fault) if is_lasting else {}
