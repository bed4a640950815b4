"""Numbers, signs and commits records."""

import time
from collections.abc import Sequence
from secrets import token_hex
from typing import Any

import msgspec

from ..alarms.records import Memory, Record, format_time
from .canonical import canonical
from .chain import Head, link_of, seal
from .database import Database, json_of, put_head, put_memory, put_rows
from .keys import ShipKey
from .rows import Row, row_of


def new_log_id() -> str:
    return token_hex(8)


def system_record(subject: str, **data: Any) -> Record:
    """One of the logbook's own."""
    return Record(format_time(time.time()), "system", subject, None, data)


class Writer:
    def __init__(self, database: Database, key: ShipKey, head: Head | None = None) -> None:
        """Goes on from a `head` whose signature has been checked, or else begins a new logbook."""
        self.database = database
        self.head = head or Head.signed(new_log_id(), 0, "", key)
        self._key = key

    def append(self, records: Sequence[Record], memory: Memory) -> None:
        """All of it or nothing.

        The chain goes on from the head, never from what the table holds. So if the tail was cut off,
        or a row was added, that stays in plain sight and no `seq` is used twice.
        """
        head = self.head
        with self.database.atomic():
            put_memory(self.database, memory)
            if records:
                put_head(self.database, head)  # takes the write lock, so the next line cannot go stale
                (taken,) = self.database.execute("SELECT coalesce(max(seq), 0) FROM records").fetchone()
                head = self._put(list(enumerate(records, max(taken, head.seq) + 1)))
        self.head = head

    def append_late(self, numbered: Sequence[tuple[int, Record]]) -> None:
        """Records that were made unsigned. Each keeps its `seq`, and says that it was signed late."""
        with self.database.atomic():
            self.head = self._put(numbered, late=True)

    def _put(self, numbered: Sequence[tuple[int, Record]], **marks: bool) -> Head:
        log_id, link = self.head.log_id, self.head.link
        rows: list[Row] = []
        for seq, record in numbered:
            fields = {"seq": seq, **_fields_of(record), "log_id": log_id, "prev": link, **marks}
            signed = seal(fields, self._key)
            link = link_of(signed)
            rows.append(row_of(signed))
        head = Head.signed(log_id, numbered[-1][0], link, self._key)
        put_rows(self.database, rows)
        put_head(self.database, head)
        return head


def _fields_of(record: Record) -> dict[str, Any]:
    """By way of JSON, so that what is signed is just what will be read back."""
    fields: dict[str, Any] = msgspec.json.decode(json_of(record))
    fields["data"] = msgspec.Raw(canonical(fields["data"]))
    return fields
