"""The tables of format 2, and a connection that may write to them."""

import json
import sqlite3
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import msgspec

from ..alarms.records import Memory
from .chain import Head
from .files import drafted
from .rows import COLUMNS, FORMAT, Row
from .seal import Seal


@contextmanager
def _hidden(*modules: str) -> Iterator[None]:
    """For a moment, makes those that are not loaded yet seem not to be installed."""
    absent = [name for name in modules if name not in sys.modules]
    sys.modules.update(dict.fromkeys(absent))  # type: ignore[arg-type]
    try:
        yield
    finally:
        for name in absent:
            del sys.modules[name]


# sqlite-utils loads these if it can, only to map their number types to columns. numpy alone takes 14 MiB.
with _hidden("numpy", "pandas"):
    from sqlite_utils import Database

__all__ = ["Database", "connect", "created", "json_of", "put_head", "put_memory", "put_rows", "put_seal"]

BUSY_TIMEOUT_S = 2.0
WAL_LIMIT_BYTES = 4 * 2**20
_CACHE_KIB = 256

_TYPES = {"seq": int, "lat": float, "lon": float, "late": int}
_INSERT = f"INSERT INTO records ({', '.join(COLUMNS)}) VALUES ({', '.join('?' * len(COLUMNS))})"


def connect(path: Path) -> Database:
    """Each commit is on the disk when it returns."""
    database = _open(path)
    try:
        database.enable_wal()
        database.execute("PRAGMA synchronous = FULL")
        database.execute(f"PRAGMA journal_size_limit = {WAL_LIMIT_BYTES}")
        database.execute("SELECT 1 FROM head").fetchall()
    except BaseException:
        database.close()
        raise
    return database


@contextmanager
def created(path: Path) -> Iterator[Database]:
    """An empty logbook to fill, which appears at `path` once it is whole."""
    with drafted(path) as draft, _open(draft) as database:
        database.execute("PRAGMA journal_mode = MEMORY")
        database.execute("PRAGMA synchronous = OFF")
        _create_tables(database)
        yield database


def put_rows(database: Database, rows: Iterable[Row], first_wins: bool = False) -> None:
    database.conn.executemany(f"{_INSERT} ON CONFLICT DO NOTHING" if first_wins else _INSERT, rows)


def put_head(database: Database, head: Head) -> None:
    database.execute("DELETE FROM head")
    database.execute("INSERT INTO head VALUES (?, ?, ?, ?)", msgspec.structs.astuple(head))


def put_seal(database: Database, seal: Seal) -> None:
    # Here and not with the other tables, as the first release's logbooks lack it.
    database.execute("CREATE TABLE IF NOT EXISTS seal (log_id TEXT, seq INTEGER, sig TEXT)")
    database.execute("DELETE FROM seal")
    database.execute("INSERT INTO seal VALUES (?, ?, ?)", msgspec.structs.astuple(seal))


def put_memory(database: Database, changes: Memory) -> None:
    for key, value in changes.items():
        if value is None:
            database.execute("DELETE FROM memory WHERE key = ?", [key])
        else:
            database.execute("REPLACE INTO memory VALUES (?, ?)", [key, json_of(value).decode()])


def json_of(value: object) -> bytes:
    """Half a surrogate pair, as a terminal in another encoding leaves in a note, becomes a question mark."""
    try:
        return msgspec.json.encode(value)
    except UnicodeError:
        text = json.dumps(msgspec.to_builtins(value), ensure_ascii=False).encode(errors="replace")
        return msgspec.json.encode(json.loads(text))


def _open(path: Path) -> Database:
    uri = f"{path.resolve().as_uri()}?mode=rw"
    connection = sqlite3.connect(uri, uri=True, timeout=BUSY_TIMEOUT_S, check_same_thread=False)
    connection.execute(f"PRAGMA cache_size = -{_CACHE_KIB}")
    return Database(connection, execute_plugins=False)


def _create_tables(database: Database) -> None:
    records = database.create_table("records", {name: _TYPES.get(name, str) for name in COLUMNS}, pk="seq")
    records.create_index(["time"])
    records.create_index(["kind"])
    # These stop a slip in an SQL browser. What stops a forger is the chain.
    for change in ("update", "delete"):
        database.execute(
            f"CREATE TRIGGER no_{change} BEFORE {change} ON records "
            "BEGIN SELECT RAISE(ABORT, 'the logbook is append-only'); END"
        )
    database.create_table("head", {"log_id": str, "seq": int, "link": str, "sig": str})
    database.create_table("memory", {"key": str, "value": str}, pk="key")
    database.execute(f"PRAGMA user_version = {FORMAT}")
