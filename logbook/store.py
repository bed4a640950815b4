"""The daemon's hold on its logbook: it opens one whatever it finds, and replaces one that is damaged.

Everything here waits for the disk. The recorder calls it from one thread, off the event loop.
"""

import sqlite3
import time
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

from ..alarms.records import Memory, Record
from .backup import BACKUP_TABLE, carry_on
from .chain import Head
from .connection import Damaged, Unreadable, shows_damage
from .database import Database, connect, created, put_head
from .files import DATABASE, PUBLIC_KEY, SIDE_FILES, beside, move
from .inspection import altered_tail, patrol, trusted_head
from .keys import ShipKey, read_keys
from .migration import migrate
from .reader import Reader
from .writer import Writer, system_record

STORAGE_ERRORS = (OSError, sqlite3.Error, Unreadable, Damaged)
"""What a store raises while the disk will not serve it. The same call may work later."""


class Store:
    def __init__(self, directory: Path) -> None:
        self.head = Head("", 0, "", "")
        self.memory: Memory = {}
        self.findings: deque[str] = deque(maxlen=1)
        """Damage of which the crew has yet to be told."""
        self._path = directory / DATABASE
        self._writer: Writer | None = None
        self._inode = 0
        self._patrolled_seq = 0
        self._settings: dict[str, object] = {}
        self._owed: list[Record] = []

    def open(self) -> Writer:
        if self._writer is None:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            try:
                self._writer = self._take_over()
            except Damaged as damage:
                self._set_aside(damage.cause)
                self._writer = self._take_over()
            self._inode = self._path.stat().st_ino
            self.head = self._writer.head
        return self._writer

    def append(self, records: Sequence[Record], memory: Memory) -> None:
        try:
            self._append(records, memory)
        except sqlite3.Error as error:
            if not shows_damage(error):
                raise
            self._set_aside(str(error))
            self._append(records, memory)

    def look_over(self) -> None:
        """Finds damage that writing alone would not, as the writer works from pages that it has cached."""
        if self._writer is None:
            return
        try:
            if not self._path.exists() or self._path.stat().st_ino != self._inode:
                raise Damaged(self._path, "it was removed or replaced while in use")
            with suppress(Unreadable), Reader(self._path) as reader:
                self._patrolled_seq = patrol(reader, self._patrolled_seq)
        except Damaged as damage:
            self._set_aside(damage.cause)
            self.open()

    def close(self) -> None:
        """Leaves all in logbook.db itself, even if a reader is open, so that a copy of that file is whole."""
        writer, self._writer = self._writer, None
        if writer:
            with writer.database, suppress(sqlite3.Error):
                writer.database.execute("PRAGMA wal_checkpoint(TRUNCATE)")

    def _append(self, records: Sequence[Record], memory: Memory) -> None:
        writer = self.open()
        writer.append([*self._owed, *records], memory)
        self.head, self._owed = writer.head, []
        self.memory = {key: value for key, value in (self.memory | memory).items() if value is not None}
        for record in records:
            if (record.kind, record.subject) == ("system", "start"):
                self._settings = {name: record.data.get(name) for name in ("ship", "limits")}

    def _take_over(self) -> Writer:
        if self._path.exists():
            # Before anything is written: a newer format is refused here, and a full disk hides no state.
            with Reader(self._path) as reader:
                ending = reader.ending()
                self.memory, self.head = self.memory or ending.memory, ending.head or self.head
        key = ShipKey(self._path.parent)
        key.publish()
        if not self._path.exists():
            self._begin(key)
        head, is_backup = self._inspect(key)
        key.confirm()
        writer = Writer(self._connect(), key, head)
        if is_backup:
            carry_on(writer, key)
        return writer

    def _connect(self) -> Database:
        try:
            return connect(self._path)
        except sqlite3.Error as error:
            if shows_damage(error):
                raise Damaged(self._path, str(error)) from None
            raise

    def _inspect(self, key: ShipKey) -> tuple[Head, bool]:
        with Reader(self._path) as reader:
            if reader.is_unsigned():
                reader.close()
                migrate(self._path, key)
            head = trusted_head(reader, reader.ending(), [key.public])
            if fault := altered_tail(reader, head, read_keys(self._path.with_name(PUBLIC_KEY))):
                self._owed = [system_record("altered", first_bad_seq=fault.seq, reason=str(fault))]
                self.findings.append(f"it has been altered: {fault}")
            return head, reader.has_table(BACKUP_TABLE)

    def _begin(self, key: ShipKey) -> None:
        if not self._owed and (key.has_signed or beside(self._path, "-wal").exists()):
            self._set_aside("it is gone")
        with created(self._path) as database:
            writer = Writer(database, key)
            with database.atomic():
                put_head(database, writer.head)
            writer.append(self._owed, self.memory)
        self._owed = []

    def _set_aside(self, cause: str) -> None:
        """Nothing is deleted. The record of it is owed to the next logbook, as its first."""
        stamp = time.strftime("%Y%m%dT%H%M%SZ", time.gmtime())
        names = (self._path.with_name(f"logbook-damaged-{stamp}-{number}.db") for number in count(1))
        kept = next(name for name in names if not name.exists())
        kept_as = kept.name if self._path.exists() else None
        # Moved while it is still open, as SQLite then leaves the file as it is on closing.
        for ending in (*SIDE_FILES, ""):
            with suppress(FileNotFoundError):
                move(beside(self._path, ending), beside(kept, ending))
        if self._writer:
            self._writer.database.close()
        self._writer = None
        former = {"former_log_id": self.head.log_id or None, "former_seq": self.head.seq or None}
        self._owed = [system_record("damage", cause=cause, kept_as=kept_as, **former, **self._settings)]
        self.findings.append(
            f"{cause}; a new one was started" + (f", and the old kept as {kept_as}" * bool(kept_as))
        )
