"""A request that a link repeats, and what its outcome tells the engine."""

from abc import ABC, abstractmethod

from ...alarms.readings import Bad, Value
from ...config.wiring import Link
from .blocks import Block
from .frames import Request, read_request
from .schedule import Turn
from .values import Words


class Job(Turn, ABC):
    subject: str
    """What the log calls it."""
    good_s: float
    """When it last succeeded, or else when the link started."""

    @abstractmethod
    def request(self) -> Request: ...

    @abstractmethod
    def succeeded(self, words: Words, now_s: float) -> dict[str, Value]: ...

    @abstractmethod
    def failed(self, fault: Bad, is_lasting: bool) -> dict[str, Value]:
        """A failure lasts if the unit has refused, or if nothing has succeeded for `stale_s`."""


class Poll(Job):
    def __init__(self, block: Block, link: Link) -> None:
        unit, table, start, end = block.run
        super().__init__(unit=unit, period_s=link.poll_s, patience_s=link.stale_s / 2)
        self.subject = str(block.run)
        self._block = block
        self._request = read_request(unit, table, start, end - start)

    def request(self) -> Request:
        return self._request

    def succeeded(self, words: Words, now_s: float) -> dict[str, Value]:
        return self._block.decode(words)

    def failed(self, fault: Bad, is_lasting: bool) -> dict[str, Value]:
        self._block.forget()
        # One lost frame raises no alarm: the last reading holds until it is stale.
        return dict.fromkeys(self._block.names, fault) if is_lasting else {}
