"""Ways to lose records, or to bend the kept state, that leave the chain whole."""

import shutil
import subprocess
import sys

import pytest

from keelwatch.logbook.backup import back_up, restore
from keelwatch.logbook.connection import Connection
from keelwatch.logbook.extract import verify_extract
from keelwatch.logbook.keys import read_keys
from keelwatch.logbook.notes import NOTES_PER_SUBJECT
from keelwatch.logbook.store import Store
from keelwatch.tests.logbook.books import database_of, meddle, notes, read, record, ship_in, verify, write
from keelwatch.tests.reports.files import make

START, STOP = record(0, "system", "start"), record(9, "system", "stop")
EXCEEDANCE = record(5, "discharge", "ows", event="end", exceedance=True)


def killed(ship, folder, *batches, then=lambda store: None):
    """A ship whose logbook is as a kill would leave it, but for its write-ahead log."""
    store = Store(ship.logbook_directory)
    for batch in batches:
        store.append(batch, {})
    then(store)
    copy = ship_in(folder)
    subprocess.run(["cp", "-r", ship.logbook_directory, folder], check=True)
    store.close()
    (copy.logbook_directory / "logbook.db-wal").unlink()
    return copy


def test_the_end_of_a_discharge_outlasts_the_write_ahead_log(ship, tmp_path):
    copy = killed(ship, tmp_path / "killed", [START], notes(2), [EXCEEDANCE])
    assert (read(copy)[-1]["data"]["exceedance"], verify(copy).ok) == (True, True)


def test_so_does_any_record_after_the_next_round(ship, tmp_path):
    copy = killed(ship, tmp_path / "killed", [START], notes(2), then=Store.look_over)
    assert (len(read(copy)), verify(copy).ok) == (3, True)


def test_what_went_with_the_write_ahead_log_is_missed_for_good(ship, tmp_path):
    copy = killed(ship, tmp_path / "killed", [START], notes(2))
    assert verify(copy).summary == "FAILED: record 2 is missing: the logbook was set back from record 3."
    make(copy, "records", tmp_path / "all.jsonl")
    assert verify_extract(tmp_path / "all.jsonl", read_keys(copy.logbook_directory / "ship.pub")).seq == 2

    assert "set back" in write(copy, [START]).findings[0]
    first, *later = read(copy)
    assert [(each["seq"], each["subject"]) for each in later] == [
        (4, "restore"),
        (5, "altered"),
        (6, "start"),
    ]
    assert first["log_id"] != later[0]["log_id"]
    assert (verify(copy).seq, list(write(copy, [STOP]).findings)) == (2, [])


def test_deleting_the_kept_head_too_is_told_unless_the_stop_was_clean(ship, tmp_path):
    copy = killed(ship, tmp_path / "killed", [START], notes(2))
    write(ship, [STOP])
    for each in (ship, copy):
        (each.logbook_directory / "logbook.head").unlink()
    assert (verify(ship).notes, list(write(ship, [START]).findings)) == ((), [])
    assert "logbook.head is gone" in verify(copy).notes[0]
    assert "logbook.head is gone" in write(copy, [START]).findings[0]
    assert "logbook.head is gone" in verify(copy).notes[0]


def test_an_earlier_database_put_back_is_found(ship, tmp_path):
    write(ship, [START, STOP])
    shutil.copy(database_of(ship), tmp_path / "old.db")
    write(ship, [START, EXCEEDANCE, STOP])
    shutil.copy(tmp_path / "old.db", database_of(ship))
    assert verify(ship).seq == 3


def test_a_receipt_beyond_the_end_brings_one_new_log_id(ship):
    old = write(ship, [START]).head.log_id
    store = Store(ship.logbook_directory)
    for _ in range(2):
        store.go_on_anew(old, 40)
    store.close()
    [_, anew] = read(ship)
    assert (anew["subject"], anew["data"]["former_log_id"], anew["log_id"] != old) == ("restore", old, True)
    assert "up to 40" in store.findings[0]
    assert "shore holds records up to 40" in verify(ship).notes[0]


@pytest.mark.parametrize(
    "script",
    [
        "UPDATE memory SET value = '1.5'",
        "DELETE FROM memory",
        "INSERT INTO memory VALUES ('override', 'true')",
        "UPDATE memory SET value = '1.5'; DROP TABLE seal",
        "DROP TABLE seal",
        "ATTACH '{old}' AS old; DELETE FROM memory; INSERT INTO memory SELECT * FROM old.memory; "
        "DELETE FROM seal; INSERT INTO seal SELECT * FROM old.seal",
    ],
)
def test_altered_state_fails_is_recorded_and_is_not_used(ship, tmp_path, script):
    write(ship, [START, STOP], {"total": 1.5})
    shutil.copy(database_of(ship), tmp_path / "old.db")
    write(ship, [START, STOP], {"total": 2900})
    meddle(database_of(ship), script.format(old=tmp_path / "old.db"))
    (ship.logbook_directory / "logbook.head").unlink()
    assert verify(ship).summary.startswith("FAILED: the kept state")
    assert not back_up(ship.logbook_directory, tmp_path / "backup.db").ok

    store = write(ship, [START])
    assert (store.memory, "kept state" in store.findings[0]) == ({}, True)
    assert (verify(ship).ok, "kept state" in verify(ship).notes[0]) == (True, True)
    assert len(list(ship.logbook_directory.glob("state-altered-*.json"))) == 1


def test_state_edited_under_a_running_daemon_is_not_signed_by_it(ship):
    store = Store(ship.logbook_directory)
    store.append([START], {"total": 2900})
    meddle(database_of(ship), "UPDATE memory SET value = '1'")
    store.append([STOP], {"door": 1})
    store.close()
    assert not verify(ship).ok


def test_damage_does_not_launder_altered_state(ship):
    write(ship, [START], {"total": 2900})
    meddle(database_of(ship), "UPDATE memory SET value = '1'; DELETE FROM head")
    assert write(ship, []).memory == {}
    assert [each["subject"] for each in read(ship)] == ["damage", "altered"]


def test_a_backup_carries_its_signed_state_to_another_key(ship, tmp_path):
    write(ship, [START], {"total": 2900})
    assert back_up(ship.logbook_directory, tmp_path / "backup.db").notes == ()
    spare = ship_in(tmp_path / "spare")
    restore(tmp_path / "backup.db", spare.logbook_directory, spare.imo)
    store = write(spare, [START])
    assert (store.memory, list(store.findings), verify(spare).ok) == ({"total": 2900}, [], True)


def test_verify_notes_each_doubt_and_many_kills_hide_none(ship):
    change = {"key": "signals.ows_oil.range", "old": [0, 30], "new": [0, 15]}
    kills = [record(0, "system", "start", last_stop_clean=False)] * (NOTES_PER_SUBJECT + 5)
    others = [
        record(1, "system", "config", changes=[change]),
        record(2, "system", "clock", step_s=-10800),
        record(3, "system", "gnss", ahead_s=-10800),
        record(4, "system", "gnss", ahead_s=0.4),
    ]
    write(ship, [*kills, *others, *kills])
    left_out, *told = verify(ship).notes
    assert left_out.startswith("30 earlier notes on `start`")
    assert [note.split("Z: ")[1] for note in told[:4]] == [
        "the settings were changed: signals.ows_oil.range from [0, 30] to [0, 15].",
        "the clock was set back by 3 h 00 min.",
        "the clock is 3 h 00 min behind GNSS time.",
        "keelwatch started after a kill or a power cut.",
    ]


def test_a_file_in_use_is_read_with_locks_even_while_its_log_is_empty(ship):
    write(ship, notes(1))
    store = Store(ship.logbook_directory)
    store.open()
    assert (ship.logbook_directory / "logbook.db-wal").stat().st_size == 0
    checkpoint = (
        "import sqlite3, sys; print(sqlite3.connect(sys.argv[1], 0).execute(sys.argv[2]).fetchone()[0])"
    )

    def work(database):
        database.execute("SELECT count(*) FROM records").fetchall()
        store.append(notes(1), {})
        call = [sys.executable, "-c", checkpoint, database_of(ship), "PRAGMA wal_checkpoint(FULL)"]
        return subprocess.check_output(call, text=True)

    connection = Connection(database_of(ship))
    assert connection.read(work) == "1\n", "the reader holds off a checkpoint"
    connection.close()
    store.close()


def test_a_read_at_rest_is_done_again_if_a_daemon_starts_meanwhile(ship):
    write(ship, notes(1))
    store, counts = Store(ship.logbook_directory), []

    def work(database):
        counts.append(database.execute("SELECT count(*) FROM records").fetchone()[0])
        if len(counts) == 1:
            store.append(notes(1), {})
        return counts[-1]

    connection = Connection(database_of(ship))
    assert (connection.read(work), counts) == (2, [1, 2])
    connection.close()
    store.close()
