import sqlite3
from contextlib import closing

import pytest

from keelwatch.daemon.logbook.keys import ShipKey
from keelwatch.tests.logbook import second_verifier
from keelwatch.tests.logbook.books import database_of, meddle, notes, read, verify, write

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


def make_unsigned(ship):
    ship.logbook_directory.mkdir(exist_ok=True)
    database_of(ship).unlink(missing_ok=True)
    with closing(sqlite3.connect(database_of(ship))) as database:
        database.executescript(FORMAT_1)


def content(records):
    return [[each[key] for key in ("seq", "time", "kind", "subject", "position", "data")] for each in records]


def test_an_unsigned_logbook_can_be_read_but_does_not_verify(ship):
    make_unsigned(ship)
    assert read(ship)[2]["data"] == {"text": "note 船"}
    assert (verify(ship).seq, "is unsigned" in verify(ship).reason) == (1, True)


def test_migration_keeps_all_and_says_what_was_signed_late(ship):
    make_unsigned(ship)
    before = read(ship)
    store = write(ship, notes(1))
    after = read(ship)
    assert content(after[:3]) == content(before)
    assert [each.get("late") for each in after] == [True, True, True, None, None]
    assert (after[3]["subject"], after[3]["data"]["signed_late_to"]) == ("migration", 3)
    assert (store.memory, list(store.findings)) == ({"odme": {"total_l": 812.5}}, [])
    assert "up to 3 were signed after the fact" in verify(ship).notes[0]
    keys = second_verifier.keys_in((ship.logbook_directory / "ship.pub").read_text())
    assert second_verifier.verify_logbook(database_of(ship), keys) is None
    with closing(sqlite3.connect(ship.logbook_directory / "logbook-format-1.db")) as kept:
        assert kept.execute("SELECT count(*) FROM records").fetchone() == (3,)


def test_the_mark_of_a_late_signature_cannot_be_taken_off(ship):
    make_unsigned(ship)
    write(ship, [])
    meddle(database_of(ship), "UPDATE records SET late = NULL")
    assert verify(ship).seq == 1


def test_a_gap_in_the_unsigned_logbook_stays_a_gap(ship):
    make_unsigned(ship)
    meddle(database_of(ship), "DELETE FROM records WHERE seq = 2")
    write(ship, [])
    assert verify(ship).seq == 2


def test_a_kill_after_the_key_was_made_does_not_stop_the_migration(ship):
    make_unsigned(ship)
    ShipKey(ship.logbook_directory).publish()
    write(ship, [])
    assert (verify(ship).ok, verify(ship).last_seq) == (True, 4)


@pytest.mark.parametrize("removed", [(), ("ship.key",), ("ship.pub",)])
def test_a_signed_logbook_cannot_be_laundered_by_making_it_look_unsigned(ship, removed):
    write(ship, notes(3))
    make_unsigned(ship)
    for name in removed:
        (ship.logbook_directory / name).unlink()
    assert "has been signed before" in write(ship, []).findings[0]
    assert [each["subject"] for each in read(ship)] == ["damage"]
