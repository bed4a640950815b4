"""Numbers, signs and commits records."""

import time
from collections.abc import Sequence
from secrets import token_hex
from typing import Any

import msgspec

from ..alarms.records import Memory, Record, format_time
from .canonical import canonical
from .chain import Head, link_of, seal
from .database import Database, json_of, put_head, put_memory, put_rows, put_seal
from .keys import ShipKey
from .rows import Row, row_of
from .seal import MARK, OPENINGS, Digests, Seal, digests_of


def new_log_id() -> str:
    return token_hex(8)


def system_record(subject: str, **data: Any) -> Record:
    """One of the logbook's own."""
    return Record(format_time(time.time()), "system", subject, None, data)


class Writer:
    def __init__(
        self, database: Database, key: ShipKey, head: Head | None = None, memory: Memory | None = None
    ) -> None:
        """Goes on from a `head` and `memory` whose signatures have been checked, or begins a new logbook."""
        self.database = database
        self.head = head or Head.signed(new_log_id(), 0, "", key)
        self._key = key
        self._first_memory: Memory | None = memory or {}
        self._digests: Digests = {}

    def append(self, records: Sequence[Record], memory: Memory) -> None:
        """All of it or nothing.

        The chain goes on from the head, and the seal from the state that was given, never from what the
        tables hold. So whatever was cut, added or changed there stays in plain sight, and no `seq` is
        used twice.
        """
        head = self.head
        changes: Memory = msgspec.json.decode(json_of((self._first_memory or {}) | memory))
        digests = self._digests | digests_of(changes)
        digests = {key: digest for key, digest in digests.items() if changes.get(key, True) is not None}
        with self.database.atomic():
            if self._first_memory is not None:
                self.database.execute("DELETE FROM memory")
            put_memory(self.database, changes)
            if records:
                put_head(self.database, head)  # takes the write lock, so the next line cannot go stale
                (taken,) = self.database.execute("SELECT coalesce(max(seq), 0) FROM records").fetchone()
                head = self._put(list(enumerate(records, max(taken, head.seq) + 1)))
            put_seal(self.database, Seal.signed(head, digests, self._key))
        self.head, self._digests, self._first_memory = head, digests, None

    def go_on_anew(self, also: Sequence[Record] = (), **why: object) -> None:
        """Under a new `log_id`, as the next `seq` may have left the ship under the old one."""
        former = self.head
        self.head = Head.signed(new_log_id(), former.seq, former.link, self._key)
        note = system_record("restore", **{"former_log_id": former.log_id, "backup_time": None, **why})
        try:
            self.append([note, *also], {})
        except BaseException:
            self.head = former
            raise

    def append_late(self, numbered: Sequence[tuple[int, Record]]) -> None:
        """Records that were made unsigned. Each keeps its `seq`, and says that it was signed late."""
        with self.database.atomic():
            self.head = self._put(numbered, late=True)

    def _put(self, numbered: Sequence[tuple[int, Record]], **marks: bool) -> Head:
        log_id, link = self.head.log_id, self.head.link
        rows: list[Row] = []
        for seq, record in numbered:
            fields = {
                "seq": seq,
                **_fields_of(record, is_late=bool(marks)),
                "log_id": log_id,
                "prev": link,
                **marks,
            }
            signed = seal(fields, self._key)
            link = link_of(signed)
            rows.append(row_of(signed))
        head = Head.signed(log_id, numbered[-1][0], link, self._key)
        put_rows(self.database, rows)
        put_head(self.database, head)
        return head


def _fields_of(record: Record, is_late: bool) -> dict[str, Any]:
    """By way of JSON, so that what is signed is just what will be read back."""
    fields: dict[str, Any] = msgspec.json.decode(json_of(record))
    if record.kind == "system" and record.subject in OPENINGS and not is_late:
        fields["data"][MARK] = True
    fields["data"] = msgspec.Raw(canonical(fields["data"]))
    return fields
