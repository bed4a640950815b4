"""What the daemon does with the logbook that it finds."""

import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from keelwatch.config.errors import BadInput
from keelwatch.logbook import inspection
from keelwatch.logbook.store import Store
from keelwatch.tests.logbook.books import database_of, meddle, notes, read, record, verify, write


def overwrite(path, offset, length=4096):
    """From another process: closing a file drops all of this one's locks on it."""
    code = f"f = open({str(path)!r}, 'r+b'); f.seek({offset}); f.write(b'garbage!' * {length // 8})"
    subprocess.run([sys.executable, "-c", code], check=True)


def page_with(text, path):
    code = f"print(open({str(path)!r}, 'rb').read().index({text!r}) // 4096 * 4096)"
    return int(subprocess.check_output([sys.executable, "-c", code]))


def set_aside(ship):
    return sorted(ship.logbook_directory.glob("logbook-damaged-*.db"))


def test_a_restart_goes_on_with_the_same_chain_and_memory(ship):
    first = write(ship, notes(2), {"total": 1.5, "gone": 1, "door": {"open_s": 3}})
    write(ship, notes(1), {"total": 2.5, "gone": None})
    last = write(ship, [])
    assert (last.head.log_id, last.head.seq) == (first.head.log_id, 3)
    assert last.memory == {"total": 2.5, "door": {"open_s": 3}}
    assert not last.findings
    assert verify(ship).ok


def test_values_that_json_cannot_hold_lose_no_record(ship):
    write(ship, [record(text="caf\udce9 \0", ppm=float("nan"), names=("a",))], {"by": "\udce9"})
    assert read(ship)[0]["data"] == {"text": "caf? \0", "ppm": None, "names": ["a"]}
    assert verify(ship).ok


@pytest.mark.parametrize("slip", ["DELETE FROM records", "UPDATE records SET kind = 'x'"])
def test_a_slip_in_an_sql_browser_changes_nothing(ship, slip):
    write(ship, notes(1))
    with (
        closing(sqlite3.connect(database_of(ship))) as database,
        pytest.raises(sqlite3.Error, match="append-only"),
    ):
        database.execute(slip)


def test_a_newer_format_is_refused_and_unchanged(ship):
    write(ship, notes(1))
    meddle(database_of(ship), "PRAGMA user_version = 3")
    before = {path: path.read_bytes() for path in ship.logbook_directory.iterdir()}
    for use in (lambda: write(ship, notes(1)), lambda: read(ship), lambda: verify(ship)):
        with pytest.raises(BadInput, match="format 3, from a newer keelwatch"):
            use()
    assert {path: path.read_bytes() for path in ship.logbook_directory.iterdir()} == before


@pytest.mark.parametrize(
    ("script", "bad_seq", "next_seq"),
    [
        ("DELETE FROM records WHERE seq > 3", 4, 6),
        ("DELETE FROM records", 1, 6),
        ("UPDATE records SET data = '{}' WHERE seq = 5", 5, 6),
        ("UPDATE records SET data = '{}' WHERE seq = 2", 2, 6),
        ("INSERT INTO records (seq, time, kind, subject, data) VALUES (6, '2026', 'door', 'a', '{}')", 6, 7),
    ],
)
def test_a_restart_does_not_sign_over_the_evidence(ship, script, bad_seq, next_seq):
    write(ship, notes(5))
    meddle(database_of(ship), script)
    assert f"record {bad_seq} " in write(ship, notes(1)).findings[0]
    report = read(ship)[-2]
    assert (report["seq"], report["subject"], report["data"]["first_bad_seq"]) == (
        next_seq,
        "altered",
        bad_seq,
    )
    assert not write(ship, notes(1)).findings, "the crew is told once"
    assert verify(ship).seq == bad_seq


DAMAGE = {
    "header": lambda path: overwrite(path, 0),
    "middle": lambda path: overwrite(path, page_with(b"note 250", path)),
    "half": lambda path: path.write_bytes(path.read_bytes()[: path.stat().st_size // 2]),
    "emptied": lambda path: path.write_bytes(b""),
    "no table": lambda path: meddle(path, "DROP TABLE records"),
    "no head": lambda path: meddle(path, "DELETE FROM head; DELETE FROM records WHERE seq > 3"),
    "moved head": lambda path: meddle(path, "UPDATE head SET seq = 3; DELETE FROM records WHERE seq > 3"),
    "memory": lambda path: meddle(path, "UPDATE memory SET value = '{'"),
    "last seq": lambda path: meddle(path, f"INSERT INTO records (seq) VALUES ({2**63 - 1})"),
    "lost key": lambda path: path.with_name("ship.key").unlink(),
    "spoilt key": lambda path: path.with_name("ship.key").write_bytes(b"\xff" * 99),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_logbook_is_kept_and_a_new_one_says_so(ship, damage):
    old = write(ship, notes(300), {"total": 7})
    DAMAGE[damage](database_of(ship))
    damaged = database_of(ship).read_bytes()
    new = write(ship, notes(1))
    [kept] = set_aside(ship)
    assert kept.read_bytes() == damaged
    assert kept.name in new.findings[0]
    first, _ = read(ship)
    assert (first["seq"], first["subject"], first["data"]["kept_as"]) == (1, "damage", kept.name)
    assert first["log_id"] != old.head.log_id
    assert "found damaged" in verify(ship).notes[0]


def test_a_logbook_that_was_deleted_is_missed(ship):
    write(ship, notes(3))
    database_of(ship).unlink()
    assert "it is gone" in write(ship, []).findings[0]
    assert read(ship)[0]["subject"] == "damage"


def test_verify_names_where_a_damaged_file_stops_being_readable(ship):
    write(ship, notes(600))
    DAMAGE["middle"](database_of(ship))
    result = verify(ship)
    assert (result.ok, result.seq <= 251, "cannot be read" in result.reason) == (False, True, True)


@pytest.mark.parametrize("harm", [DAMAGE["middle"], lambda path: path.unlink()])
def test_harm_to_a_long_logbook_in_use_is_found_and_the_state_carried_over(ship, harm, monkeypatch):
    monkeypatch.setattr(inspection, "PATROL_RECORDS", 100)
    write(ship, notes(300), {"total": 7})
    store = Store(ship.logbook_directory)
    store.append([record(0, "system", "start", ship={"imo": 1}, limits={"doors": {}})], {"cargo": 9})
    harm(database_of(ship))
    for _ in range(4):
        store.look_over()
    store.append(notes(1), {})
    store.close()
    assert store.findings
    assert [(each["subject"], each["data"].get("limits")) for each in read(ship)] == [
        ("damage", {"doors": {}}),
        ("note", None),
    ]
    assert write(ship, []).memory == {"total": 7, "cargo": 9}
    assert verify(ship).ok


def test_damage_met_while_writing_loses_no_record(ship):
    store = Store(ship.logbook_directory)
    store.append(notes(2), {})
    meddle(database_of(ship), "DROP TABLE records")
    store.append([record(text="still here")], {})
    store.close()
    assert [each["data"].get("text") for each in read(ship)] == [None, "still here"]
    assert len(set_aside(ship)) == 1


def test_the_daemons_side_loads_neither_numpy_nor_reportlab_and_leaves_numpy_usable():
    code = (
        "import sys, keelwatch.logbook.recorder, keelwatch.reports.catalogue;"
        "assert 'sqlite_utils' in sys.modules and not {'numpy', 'reportlab'} & set(sys.modules);"
        "import numpy; print(numpy.arange(4).sum())"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "6\n"
