"""Logbooks for tests to read, and plain SQL to meddle with them."""

import sqlite3
from contextlib import closing

from keelwatch.alarms.position import Position
from keelwatch.alarms.records import Record, format_time, parse_time
from keelwatch.config.load import load_ship
from keelwatch.logbook.query import Query
from keelwatch.logbook.reader import Reader
from keelwatch.logbook.store import Store
from keelwatch.logbook.verification import no_progress
from keelwatch.reports.source import ShipSource
from keelwatch.tests.support import SHIP_FILE

START_S = parse_time("2026-01-01T00:00:00Z")

FORMAT_1 = """
PRAGMA journal_mode = WAL;
PRAGMA user_version = 1;
CREATE TABLE records
    (seq INTEGER PRIMARY KEY, time TEXT, kind TEXT, subject TEXT, lat REAL, lon REAL, data TEXT);
CREATE TABLE memory (key TEXT PRIMARY KEY, value TEXT);
INSERT INTO records VALUES
    (1, '2025-06-01T10:00:00.000Z', 'system', 'start', NULL, NULL, '{"version": "0"}'),
    (2, '2025-06-01T10:00:05.000Z', 'door', 'tunnel', 45.5, -40.0, '{"state": "open", "closing_s": 12.0}'),
    (3, '2025-06-01T10:00:09.000Z', 'command', 'note', 45.5, -40.0, '{"text": "note \\u8239"}');
INSERT INTO memory VALUES ('odme', '{"total_l": 812.5}');
"""


def ship_in(folder):
    """The tests' ship, with its logbook in this folder."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "ship.toml").write_bytes(SHIP_FILE.read_bytes())
    return load_ship(folder / "ship.toml")


def record(time_s=0, kind="command", subject="note", **data):
    return Record(format_time(START_S + time_s), kind, subject, Position(45.5, -40.25), data)


def notes(count, step_s=1):
    return [
        record(number * step_s, text=f"note {number}", by="mate", accepted=True) for number in range(count)
    ]


def write(ship, records, memory=None):
    """As one run of the daemon would. Gives the store, for what it found."""
    store = Store(ship.logbook_directory)
    store.append(records, memory or {})
    store.close()
    return store


def read(ship, **query):
    with Reader(ship.logbook_directory) as reader:
        return list(reader.records(Query(**query)))


def verify(ship):
    with ShipSource(ship) as source:
        return source.verify(no_progress)


def database_of(ship):
    return ship.logbook_directory / "logbook.db"


def meddle(path, script):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(
            f"DROP TRIGGER IF EXISTS no_update; DROP TRIGGER IF EXISTS no_delete; {script}"
        )


def make_unsigned(ship):
    ship.logbook_directory.mkdir(exist_ok=True)
    database_of(ship).unlink(missing_ok=True)
    with closing(sqlite3.connect(database_of(ship))) as database:
        database.executescript(FORMAT_1)
