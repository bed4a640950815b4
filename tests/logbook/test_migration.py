import sqlite3
from contextlib import closing

import pytest

from keelwatch.tests.logbook import second_verifier
from keelwatch.tests.logbook.books import database_of, make_unsigned, meddle, notes, read, verify, write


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


@pytest.mark.parametrize("removed", [(), ("ship.key",), ("ship.pub",)])
def test_a_signed_logbook_cannot_be_laundered_by_making_it_look_unsigned(ship, removed):
    write(ship, notes(3))
    make_unsigned(ship)
    for name in removed:
        (ship.logbook_directory / name).unlink()
    assert "has been signed before" in write(ship, []).findings[0]
    assert [each["subject"] for each in read(ship)] == ["damage", "altered"]
    assert write(ship, []).memory == {}, "nor is its oil total taken over"
