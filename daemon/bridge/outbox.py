"""What waits for a slow line, most urgent first."""

import asyncio
from collections.abc import Callable
from enum import IntEnum, auto

Spell = Callable[[], list[bytes]]


class Rank(IntEnum):
    HEARTBEAT = auto()
    EMERGENCY = auto()
    LIST = auto()
    ALARM = auto()
    CHANGE = auto()
    REFUSAL = auto()
    REPEAT = auto()


class Outbox:
    """Holds one message for each key, the newest, so it is bounded by what the ship has."""

    def __init__(self) -> None:
        self._waiting: dict[str, tuple[Rank, Spell]] = {}
        self._is_filled = asyncio.Event()

    def put(self, key: str, rank: Rank, spell: Spell) -> None:
        if key in self._waiting:
            rank = min(rank, self._waiting[key][0])
        self._waiting[key] = rank, spell
        self._is_filled.set()

    async def take(self) -> list[bytes]:
        await self._is_filled.wait()
        _, spell = self._waiting.pop(min(self._waiting, key=lambda key: self._waiting[key][0]))
        if not self._waiting:
            self._is_filled.clear()
        return spell()
