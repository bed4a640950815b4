"""What a restart keeps, by key.

These values are stored with the logbook, so every release must read those of the ones before: a field may
be added with a default, but never renamed or given another meaning.
"""

from typing import TypeVar

import msgspec
from msgspec import Struct

from ..records import Memory

Kept = TypeVar("Kept", bound=Struct)


class Keeper:
    def __init__(self, memory: Memory) -> None:
        self._memory = dict(memory)
        self._changes: Memory = {}
        self.unreadable: list[str] = []

    def keys_under(self, prefix: str) -> list[str]:
        return [key for key in self._memory if key.startswith(prefix)]

    def recall(self, key: str, shape: type[Kept]) -> Kept | None:
        if key not in self._memory:
            return None
        try:
            return msgspec.convert(self._memory[key], shape)
        except msgspec.ValidationError:
            self.unreadable.append(key)
            return None

    def keep(self, key: str, kept: Struct | None) -> None:
        value = msgspec.to_builtins(kept)
        if value != self._memory.get(key):
            self._memory[key] = self._changes[key] = value
            if value is None:
                del self._memory[key]

    def take_changes(self) -> Memory:
        changes, self._changes = self._changes, {}
        return changes
