"""The tables, and the opening of a store."""

from ...config.errors import BadInput, Refused
from ..fleet import StoreUrl
from .database import Database, connect

FORMAT = 1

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


def open_store(url: StoreUrl, may_create: bool = False) -> Database:
    database = connect(url, may_create)
    try:
        if "store_format" not in _table_names(database):
            _create(database, may_create)
        [(version,)] = database.run("SELECT max(version) FROM store_format")
        if version != FORMAT:
            raise BadInput(
                f"{database.name}: has format {version}, and this keelwatch knows format {FORMAT}. "
                "It is left unchanged. Install the newer keelwatch that wrote it."
            )
    except BaseException:
        database.close()
        raise
    return database


def _table_names(database: Database) -> set[str]:
    return {name for (name,) in database.run(database.table_names_sql)}


def _create(database: Database, may_create: bool) -> None:
    if not may_create:
        raise Refused(f"{database.name}: holds no store yet. `keelwatch shore run` makes it.")
    with database.transaction(alone=True):
        names = _table_names(database)
        if "store_format" in names:  # another receiver was quicker
            return
        if taken := sorted(name for name in names if f"CREATE TABLE {name} " in _TABLES):
            raise BadInput(
                f"{database.name}: has a table {taken[0]} that is not a shore store's. "
                "Give store.url a database of its own."
            )
        for statement in _TABLES.format(time=database.time_type, json=database.json_type).split(";"):
            database.run(statement)
        database.insert("store_format", [(FORMAT,)])
