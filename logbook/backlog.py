"""Records that wait for the disk."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ..alarms.records import Memory, Record
from .writer import system_record

MAX_WAITING_RECORDS = 5000
BATCH_RECORDS = 200
_MARK = "unstored-since-"


class Backlog:
    """When it is full it keeps the oldest, which tell how the trouble began, and counts the rest as lost."""

    def __init__(self) -> None:
        self.records: list[Record] = []
        self.memory: Memory = {}
        self._loss: Record | None = None

    def __bool__(self) -> bool:
        return bool(self.records or self.memory)

    def add(self, records: Sequence[Record], memory: Memory) -> None:
        self.memory |= memory
        for record in records:
            if len(self.records) < MAX_WAITING_RECORDS:
                self.records.append(record)
                self._loss = None
            elif self._loss:
                self._loss.data.update(count=self._loss.data["count"] + 1, until=record.time)
            else:
                data = {"count": 1, "since": record.time, "until": record.time}
                self._loss = Record(record.time, "system", "loss", record.position, data)
                self.records.append(self._loss)

    def batch(self) -> tuple[list[Record], Memory]:
        """The memory goes with the last of the records, so that it is never ahead of them."""
        is_all = len(self.records) <= BATCH_RECORDS
        return self.records[:BATCH_RECORDS], self.memory.copy() if is_all else {}

    def remove(self, records: Sequence[Record], memory: Memory) -> None:
        del self.records[: len(records)]
        for key, value in memory.items():
            if self.memory[key] is value:
                del self.memory[key]


def mark_unstored(directory: Path, since: str) -> None:
    """Leaves word for the next start, should this backlog die with the daemon.

    It is all in the name of an empty file, for which even a full disk mostly has room.
    """
    with suppress(OSError):
        if not any(directory.glob(f"{_MARK}*")):
            (directory / f"{_MARK}{since.replace(':', '_')}").touch()


def clear_unstored(directory: Path) -> None:
    with suppress(OSError):
        for mark in directory.glob(f"{_MARK}*"):
            mark.unlink()


def earlier_losses(directory: Path) -> list[Record]:
    times = (mark.name.removeprefix(_MARK).replace("_", ":") for mark in directory.glob(f"{_MARK}*"))
    return [system_record("loss", count=None, since=since, until=None) for since in times]
