"""The daemon's hold on its logbook: it opens one whatever it finds, and replaces one that is damaged.

Everything here waits for the disk. The recorder calls it from one thread, off the event loop.
"""

import sqlite3
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

from ..alarms.records import Memory, Record
from ..config.errors import BadInput
from .backup import carry_on
from .chain import Head
from .connection import Damaged, Unreadable, shows_damage
from .database import Database, connect, created, json_of, put_head
from .files import BACKUP_TABLE, DATABASE, PUBLIC_KEY, SIDE_FILES, beside, move
from .inspection import altered_tail, patrol, trusted_head
from .kept_head import keep_head, kept_head, path_of_head
from .keys import Keys, ShipKey, read_keys
from .migration import migrate
from .reader import Ending, Reader
from .setbacks import ALTERED_STATE, NO_KEPT_HEAD, is_state_sound, misses_kept_head, setback_of
from .writer import Writer, system_record

STORAGE_ERRORS = (OSError, sqlite3.Error, Unreadable, Damaged)
"""What a store raises while the disk will not serve it. The same call may work later."""


class Store:
    def __init__(self, directory: Path, claim: Callable[[], None] = lambda: None) -> None:
        """`claim` is called before each opening, and raises OSError unless the folder is this daemon's."""
        self._claim = claim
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
        self._has_recalled = self._is_checkpoint_due = False

    def open(self) -> Writer:
        if self._writer is None:
            self._claim()
            self._path.parent.mkdir(parents=True, exist_ok=True)
            try:
                self._writer = self._take_over()
            except Damaged as damage:
                self._set_aside(damage.cause)
                self._writer = self._take_over()
            self._inode = self._path.stat().st_ino
            self.head = self._writer.head
            keep_head(self._path, self.head, flush=True)
        return self._writer

    def append(self, records: Sequence[Record], memory: Memory) -> None:
        try:
            self._append(records, memory)
        except sqlite3.Error as error:
            if not shows_damage(error):
                raise
            self._set_aside(str(error))
            self._append(records, memory)

    def go_on_anew(self, log_id: str, ashore_seq: int) -> None:
        """Shore holds more of this `log_id` than the ship does, so an earlier copy has been put back."""
        writer = self.open()
        if writer.head.log_id == log_id:
            writer.go_on_anew(cause="receipt", ashore_seq=ashore_seq)
            self.head = writer.head
            self._checkpoint(writer)
            self.findings.append(f"it has been set back: shore holds its records up to {ashore_seq}")

    def look_over(self) -> None:
        """Finds damage that writing alone would not, as the writer works from pages that it has cached."""
        if self._writer is None:
            return
        try:
            if not self._path.exists() or self._path.stat().st_ino != self._inode:
                raise Damaged(self._path, "it was removed or replaced while in use")
            with suppress(Unreadable), Reader(self._path) as reader:
                self._patrolled_seq = patrol(reader, self._patrolled_seq)
            if self._is_checkpoint_due:
                self._checkpoint(self._writer)
        except Damaged as damage:
            self._set_aside(damage.cause)
            self.open()

    def close(self) -> None:
        """Leaves all in logbook.db itself, even if a reader is open, so that a copy of that file is whole."""
        writer, self._writer = self._writer, None
        if writer:
            keep_head(self._path, writer.head, flush=True)
            with writer.database, suppress(sqlite3.Error):
                writer.database.execute("PRAGMA wal_checkpoint(TRUNCATE)")

    def _append(self, records: Sequence[Record], memory: Memory) -> None:
        writer = self.open()
        writer.append([*self._owed, *records], memory)
        self.head, self._owed = writer.head, []
        self._is_checkpoint_due = True
        if any(map(_is_weighty, records)):
            self._checkpoint(writer)
        elif records:
            keep_head(self._path, self.head, flush=False)
        self.memory = {key: value for key, value in (self.memory | memory).items() if value is not None}
        for record in records:
            if (record.kind, record.subject) == ("system", "start"):
                self._settings = {name: record.data.get(name) for name in ("ship", "limits")}

    def _checkpoint(self, writer: Writer) -> None:
        """Moves the write-ahead log into logbook.db. What is committed is safe even if this fails."""
        keep_head(self._path, writer.head, flush=True)
        with suppress(sqlite3.Error):
            _, logged, moved = writer.database.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchone()
            self._is_checkpoint_due = moved < logged

    def _take_over(self) -> Writer:
        if self._path.exists():
            # Before anything is written: a newer format is refused here, and a full disk hides no state.
            with Reader(self._path) as reader:
                ending = reader.ending()
                self.head = ending.head or self.head
                self._recall(reader, ending)
        key = ShipKey(self._path.parent)
        key.publish()
        if not self._path.exists():
            self._begin(key)
        head, further, is_backup = self._inspect(key)
        key.confirm()
        writer = Writer(self._connect(), key, further or head, self.memory)
        try:
            if is_backup:
                carry_on(writer, self._owed)
            elif further:
                writer.go_on_anew(self._owed, cause="head")
        except BaseException:
            writer.database.close()
            raise
        if is_backup or further:
            self._owed = []
        return writer

    def _recall(self, reader: Reader, ending: Ending) -> None:
        """State that was altered is put aside unused: a total that is not known permits nothing."""
        if self._has_recalled or self.memory:
            return
        key = ShipKey(self._path.parent)
        keys: Keys = [key.public]
        if not (ending.head and ending.head.is_signed_by(keys)):
            with suppress(BadInput):
                keys = [*keys, *read_keys(self._path.with_name(PUBLIC_KEY))]
        kept = None if reader.has_table(BACKUP_TABLE) else kept_head(self._path, keys)
        if reader.is_unsigned():
            is_sound = not (kept or key.has_signed or any(each != key.public for each in keys))
        else:
            is_sound = is_state_sound(reader, ending, kept, keys)
        if is_sound:
            self.memory = ending.memory
        else:
            self._report(ALTERED_STATE)
            with suppress(OSError):
                self._path.with_name(f"state-altered-{_stamp()}.json").write_bytes(json_of(ending.memory))
        self._has_recalled = True

    def _connect(self) -> Database:
        try:
            return connect(self._path)
        except sqlite3.Error as error:
            if shows_damage(error):
                raise Damaged(self._path, str(error)) from None
            raise

    def _inspect(self, key: ShipKey) -> tuple[Head, Head | None, bool]:
        """Gives the head, the one kept apart if that lies further on, and whether the file is a backup."""
        with Reader(self._path) as reader:
            if reader.is_unsigned():
                reader.close()
                migrate(self._path, key)
            head = trusted_head(reader, reader.ending(), [key.public])
            is_backup = reader.has_table(BACKUP_TABLE)
            kept = None if is_backup else kept_head(self._path, [key.public])
            keys = read_keys(self._path.with_name(PUBLIC_KEY))
            if fault := altered_tail(reader, head, keys) or setback_of(reader, head, kept):
                self._report(str(fault), fault.seq)
            elif not is_backup and misses_kept_head(reader, kept):
                self._report(NO_KEPT_HEAD)
            return head, kept if kept and kept.seq > head.seq else None, is_backup

    def _report(self, reason: str, first_bad_seq: int | None = None) -> None:
        if all(each.data.get("reason") != reason for each in self._owed):
            self._owed.append(system_record("altered", first_bad_seq=first_bad_seq, reason=reason))
            self.findings.append(f"it has been altered: {reason}")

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
        names = (self._path.with_name(f"logbook-damaged-{_stamp()}-{number}.db") for number in count(1))
        kept = next(name for name in names if not name.exists())
        kept_as = kept.name if self._path.exists() else None
        with suppress(FileNotFoundError):
            move(path_of_head(self._path), path_of_head(kept))
        # Moved while it is still open, as SQLite then leaves the file as it is on closing.
        for ending in (*SIDE_FILES, ""):
            with suppress(FileNotFoundError):
                move(beside(self._path, ending), beside(kept, ending))
        if self._writer:
            self._writer.database.close()
        self._writer = None
        former = {"former_log_id": self.head.log_id or None, "former_seq": self.head.seq or None}
        damage = system_record("damage", cause=cause, kept_as=kept_as, **former, **self._settings)
        self._owed = [damage, *(each for each in self._owed if each.data.get("reason") == ALTERED_STATE)]
        self.findings.append(
            f"{cause}; a new one was started" + (f", and the old kept as {kept_as}" * bool(kept_as))
        )


def _is_weighty(record: Record) -> bool:
    """Whether it must not lie in the write-ahead log alone until the next round."""
    return record.kind == "system" or (record.kind == "discharge" and record.data.get("event") == "end")


def _stamp() -> str:
    return time.strftime("%Y%m%dT%H%M%SZ", time.gmtime())
