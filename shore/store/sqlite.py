"""The SQLite connection."""

import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ...config.errors import Refused
from .database import BUSY_S, Database, Row, Unavailable, marks_for

_RETRY_S = 0.02


class Sqlite(Database):
    json_type = time_type = "TEXT"
    table_names_sql = "SELECT name FROM sqlite_master WHERE type = 'table'"

    def __init__(self, path: Path, may_create: bool) -> None:
        self.name = str(path)
        self._path = path
        if not (may_create or path.exists()):
            raise Refused(f"{path}: there is no store yet. `keelwatch shore run` makes it.")
        with self._translated():
            path.parent.mkdir(parents=True, exist_ok=True)
            self._sqlite = sqlite3.connect(path, BUSY_S, isolation_level=None, check_same_thread=False)
            self._sqlite.execute("PRAGMA synchronous = FULL")
            if may_create and not self._sqlite.execute(self.table_names_sql).fetchall():
                self._switch_to_wal()
            self._inode = path.stat().st_ino

    def _switch_to_wal(self) -> None:
        """When two try this at once, SQLite refuses one at once, in spite of its busy timeout."""
        give_up_s = time.monotonic() + BUSY_S
        while True:
            try:
                self._sqlite.execute("PRAGMA journal_mode = WAL").fetchall()
                return
            except sqlite3.OperationalError as error:
                if not error.sqlite_errorname.startswith("SQLITE_BUSY") or time.monotonic() > give_up_s:
                    raise
            time.sleep(_RETRY_S)

    def run(self, sql: str, *values: object) -> list[Row]:
        with self._translated():
            if not self._sqlite.in_transaction and self._path.stat().st_ino != self._inode:
                # SQLite would go on with the old file, and receipts would vouch for what is gone.
                raise Unavailable(f"{self.name}: was replaced.")
            return self._sqlite.execute(sql, values).fetchall()

    def run_for_each(self, sql: str, rows: Sequence[Row]) -> None:
        with self._translated():
            self._sqlite.executemany(sql, rows)

    def insert(self, table: str, rows: Sequence[Row]) -> None:
        self.run_for_each(f"INSERT INTO {table} VALUES ({marks_for(rows[0])})", rows)

    def begin(self, alone: bool) -> None:
        self.run("BEGIN IMMEDIATE")

    def close(self) -> None:
        self._sqlite.close()

    @contextmanager
    def _translated(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.IntegrityError, sqlite3.DataError, sqlite3.ProgrammingError):
            raise
        except (sqlite3.Error, OSError) as error:
            if getattr(error, "sqlite_errorname", None) in ("SQLITE_NOTADB", "SQLITE_CORRUPT"):
                raise Unavailable(
                    f"{self.name}: is damaged, or is no store. Move it away: the ships then fill a new one."
                ) from None
            raise Unavailable(f"{self.name}: {getattr(error, 'strerror', None) or error}.") from None
