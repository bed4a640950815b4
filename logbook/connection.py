"""A read-only way into a logbook's file, which needs no right to write and leaves nothing behind."""

import sqlite3
from collections.abc import Callable
from pathlib import Path
from threading import RLock
from typing import TypeVar

from ..config.errors import BadInput, Refused
from .files import beside
from .rows import COLUMNS, FORMAT

T = TypeVar("T")

_CACHE_KIB = 256
_ATTEMPTS = 5
# As against a disk that is full, a file that is locked and the like, which may pass.
_DAMAGE = ("SQLITE_CORRUPT", "SQLITE_NOTADB", "SQLITE_ERROR", "SQLITE_CONSTRAINT", "SQLITE_MISMATCH")


_State = tuple[int, int | None]
"""A file's inode and, unless it is live, when it last changed."""


class Damaged(Refused):
    def __init__(self, path: Path, cause: str) -> None:
        super().__init__(f"{path}: is damaged, or is no logbook: {cause}.")
        self.cause = cause


class Unreadable(BadInput):
    """The file cannot be got at for now, though it may be sound."""


class TooNew(BadInput):
    """A later version of keelwatch wrote the file."""


def shows_damage(error: BaseException) -> bool:
    return getattr(error, "sqlite_errorname", "").startswith(_DAMAGE)


class Connection:
    """Follows the file as the daemon starts, stops, or puts a new one in its place."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.format = FORMAT
        self.columns = ""
        """For a SELECT from `records`, with NULL for each column that the file lacks."""
        self._lock = RLock()
        self._database: sqlite3.Connection | None = None
        self._opened_as: _State | None = None

    def read(self, work: Callable[[sqlite3.Connection], T]) -> T:
        """One read transaction. Keep it short: while it lasts, the write-ahead log can only grow."""
        with self._lock:
            try:
                for _ in range(_ATTEMPTS):
                    if answers := self._attempt(work):
                        return answers[0]
                raise OSError("it keeps changing")
            except (sqlite3.Error, OSError, UnicodeError) as error:
                self.close()
                raise self._explained(error) from None

    def close(self) -> None:
        with self._lock:
            if self._database:
                self._database.close()
            self._database = None

    def _attempt(self, work: Callable[[sqlite3.Connection], T]) -> list[T]:
        """A file at rest is read without locks, so nothing counts if a daemon took it up meanwhile."""
        path = self.path.resolve()
        state = _state_of(path)
        try:
            database = self._opened(path, state)
            database.execute("BEGIN")
            try:
                answer = work(database)
            finally:
                database.rollback()
        except sqlite3.Error:
            if _state_of(path) == state:
                raise
            self.close()
            return []
        return [answer] if state[1] is None or _state_of(path) == state else []

    def _opened(self, path: Path, state: _State) -> sqlite3.Connection:
        if self._database is None or state != self._opened_as:
            self.close()
            # Without `immutable`, SQLite would make the write-ahead log and its index even to read a file
            # at rest, for which a reader may have neither the right nor, on a full disk, the room.
            uri = f"{path.as_uri()}?mode=ro{'' if state[1] is None else '&immutable=1'}"
            self._database = sqlite3.connect(uri, uri=True, isolation_level=None, check_same_thread=False)
            self._opened_as = state
            self._prepare(self._database)
        return self._database

    def _prepare(self, database: sqlite3.Connection) -> None:
        database.text_factory = lambda text: text.decode(errors="replace")
        database.execute(f"PRAGMA cache_size = -{_CACHE_KIB}")
        (self.format,) = database.execute("PRAGMA user_version").fetchone()
        if self.format > FORMAT:
            self.close()
            raise TooNew(
                f"{self.path}: has format {self.format}, from a newer keelwatch; this one reads up to format "
                f"{FORMAT}. It was left as it is. Upgrade keelwatch."
            )
        present = {column[1] for column in database.execute("PRAGMA table_info(records)")}
        self.columns = ", ".join(name if name in present else "NULL" for name in COLUMNS)

    def _explained(self, error: Exception) -> Exception:
        if shows_damage(error) or isinstance(error, UnicodeError):
            return Damaged(self.path, str(error))
        if isinstance(error, FileNotFoundError):
            return Unreadable(f"{self.path}: there is no logbook here. `keelwatch run` starts one.")
        cause = getattr(error, "strerror", None) or error
        return Unreadable(f"{self.path}: cannot be read: {cause}. Check the path and its permissions.")


def _state_of(path: Path) -> _State:
    """Whoever has the file open has the log's index too, even while the log itself is empty."""
    is_live = _size_of(beside(path, "-wal")) or all(beside(path, end).exists() for end in ("-wal", "-shm"))
    status = path.stat()
    return status.st_ino, None if is_live else status.st_mtime_ns


def _size_of(path: Path) -> int:
    try:
        return path.stat().st_size
    except FileNotFoundError:
        return 0
