"""Messages that wait to be stored. Ships take turns, so that one's backlog delays no other's news."""

import time
from collections import deque
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from ..web.mqtt.messages import BriefStatus

T = TypeVar("T")

MAX_MESSAGE_BYTES = 8_000_000
MAX_SHIP_BYTES = 2 * MAX_MESSAGE_BYTES
MAX_BYTES = 128_000_000
SMALLEST_BYTES = 2_000
"""What any message counts as, for the work that it takes."""

SHIP_TURN_BYTES = 120_000
TURN_BYTES = 400_000
BEHIND_S = 0.5
BEHIND_BYTES = 2_000_000


class Message(NamedTuple, Generic[T]):
    content: T
    is_retained: bool = False
    """The broker kept it from earlier, so it is no sign of life."""


@dataclass
class Mail:
    """What one ship has sent since its last turn. Of its statuses, only the newest matters."""

    imo: int
    online: Message[bool] | None = None
    status: Message[BriefStatus] | None = None
    batches: deque[Message[bytes]] = field(default_factory=deque)
    is_owed_receipt: bool = False
    since_s: float = field(default_factory=time.monotonic)


class Inbox:
    def __init__(self) -> None:
        self._news: dict[int, Mail] = {}
        self._backlogs: dict[int, Mail] = {}
        self._ship_bytes: dict[int, int] = {}
        self._bytes = 0

    def __bool__(self) -> bool:
        return bool(self._news or self._backlogs)

    def news_of(self, imo: int) -> Mail:
        """To put anything but records into. It goes ahead of all records."""
        return self._news.setdefault(imo, Mail(imo))

    def add_batch(self, imo: int, batch: Message[bytes]) -> bool:
        """Whether there was room."""
        ship_bytes = self._ship_bytes.get(imo, 0) + _weight_of(batch)
        is_first_small = imo not in self._backlogs and _weight_of(batch) <= SHIP_TURN_BYTES
        if ship_bytes > MAX_SHIP_BYTES or (self._bytes > MAX_BYTES and not is_first_small):
            return False
        self._backlogs.setdefault(imo, Mail(imo)).batches.append(batch)
        self._ship_bytes[imo] = ship_bytes
        self._bytes += _weight_of(batch)
        return True

    def has_batches_of(self, imo: int) -> bool:
        return imo in self._backlogs

    @property
    def is_behind(self) -> bool:
        oldest = next(iter(self._backlogs.values()), None)
        return self._bytes > BEHIND_BYTES or bool(oldest and time.monotonic() - oldest.since_s > BEHIND_S)

    def take(self) -> list[Mail]:
        """As much as is worth one transaction."""
        turn = {imo: self._news.pop(imo) for imo in list(self._news)[: TURN_BYTES // SMALLEST_BYTES]}
        left_bytes = TURN_BYTES
        for imo in list(self._backlogs):
            if left_bytes <= 0:
                break
            left_bytes -= self._move_batches(turn.setdefault(imo, Mail(imo)))
        return list(turn.values())

    def _move_batches(self, mail: Mail) -> int:
        """A ship that has more goes to the back of the line."""
        waiting, moved_bytes = self._backlogs.pop(mail.imo), 0
        while waiting.batches and moved_bytes < SHIP_TURN_BYTES:
            mail.batches.append(waiting.batches.popleft())
            moved_bytes += _weight_of(mail.batches[-1])
        if waiting.batches:
            self._backlogs[mail.imo] = waiting
        self._ship_bytes[mail.imo] -= moved_bytes
        self._bytes -= moved_bytes
        return moved_bytes


def _weight_of(batch: Message[bytes]) -> int:
    return max(len(batch.content), SMALLEST_BYTES)
