"""The tables, and the opening of a store."""

from pathlib import Path

from ...config.errors import BadInput, Refused
from ..fleet import StoreUrl
from .database import Database
from .sqlite import Sqlite

FORMAT = 2

_TABLES = """
CREATE TABLE store_format (version INTEGER NOT NULL);
CREATE TABLE ships (
    imo INTEGER PRIMARY KEY, name TEXT NOT NULL, keys TEXT NOT NULL, receiver TEXT, enrolled {time} NOT NULL,
    last_contact {time}, online BOOLEAN NOT NULL, status {json}
);
CREATE TABLE logbooks (
    imo INTEGER, log_id TEXT, begun {time} NOT NULL, former_log_id TEXT,
    first_seq BIGINT NOT NULL, last_seq BIGINT NOT NULL, link TEXT NOT NULL,
    PRIMARY KEY (imo, log_id)
);
CREATE TABLE records (
    imo INTEGER, log_id TEXT, seq BIGINT, time {time} NOT NULL, kind TEXT NOT NULL, subject TEXT NOT NULL,
    lat DOUBLE PRECISION, lon DOUBLE PRECISION, data {json} NOT NULL, seal {json} NOT NULL,
    received {time} NOT NULL,
    PRIMARY KEY (imo, log_id, seq)
);
CREATE INDEX records_by_kind ON records (imo, log_id, kind, seq);
CREATE INDEX records_by_time ON records (imo, log_id, time, seq);
CREATE TABLE findings (
    imo INTEGER, log_id TEXT, seq BIGINT, digest TEXT, problem TEXT NOT NULL, reason TEXT NOT NULL,
    record {json}, received {time} NOT NULL, reviewed {time}, reviewed_by TEXT,
    PRIMARY KEY (imo, log_id, seq, digest)
);
CREATE TABLE notices (
    id TEXT PRIMARY KEY, imo INTEGER NOT NULL, event TEXT NOT NULL, body {json} NOT NULL,
    created {time} NOT NULL, attempts INTEGER NOT NULL, due {time}, delivered {time}
);
CREATE INDEX notices_by_due ON notices (due);
CREATE TABLE dropped (
    receiver TEXT, reason TEXT, messages BIGINT NOT NULL, last_topic TEXT NOT NULL, last_time {time} NOT NULL,
    PRIMARY KEY (receiver, reason)
)
"""
_GAPS = """
CREATE TABLE gaps (
    imo INTEGER, log_id TEXT, after_seq BIGINT, before_seq BIGINT NOT NULL,
    PRIMARY KEY (imo, log_id, after_seq)
)
"""


def connect(url: StoreUrl, may_create: bool) -> Database:
    if isinstance(url, Path):
        return Sqlite(url, may_create)
    try:
        from .postgres import Postgres
    except ImportError:
        raise BadInput(
            "store.url: PostgreSQL needs psycopg. Install keelwatch with its `postgres` extra."
        ) from None
    return Postgres(url)


def open_store(url: StoreUrl, may_create: bool = False) -> Database:
    """One of an older format is read as it is."""
    database = connect(url, may_create)
    try:
        if "store_format" not in _table_names(database):
            _create(database, may_create)
        database.format = version = format_of(database)
        if version not in range(1, FORMAT + 1):
            raise BadInput(
                f"{database.name}: has format {version}, and this keelwatch knows format {FORMAT}. "
                "It is left unchanged. Install the newer keelwatch that wrote it."
            )
    except BaseException:
        database.close()
        raise
    return database


def format_of(database: Database) -> int:
    return int(database.run("SELECT coalesce(max(version), 0) FROM store_format")[0][0])


def add_what_format_1_lacks(database: Database) -> None:
    _refuse_clashes(database, _GAPS)
    database.run(_GAPS)
    database.run("UPDATE store_format SET version = ?", FORMAT)


def _table_names(database: Database) -> set[str]:
    return {name for (name,) in database.run(database.table_names_sql)}


def _create(database: Database, may_create: bool) -> None:
    if not may_create:
        raise Refused(f"{database.name}: holds no store yet. `keelwatch shore run` makes it.")
    with database.transaction(alone=True):
        if "store_format" in _table_names(database):  # another receiver was quicker
            return
        tables = f"{_TABLES};{_GAPS}".format(time=database.time_type, json=database.json_type)
        _refuse_clashes(database, tables)
        for statement in tables.split(";"):
            database.run(statement)
        database.insert("store_format", [(FORMAT,)])


def _refuse_clashes(database: Database, tables: str) -> None:
    if taken := sorted(name for name in _table_names(database) if f"CREATE TABLE {name} " in tables):
        raise BadInput(
            f"{database.name}: has a table {taken[0]} that is not a shore store's. "
            "Rename it, or give store.url a database of its own."
        )
