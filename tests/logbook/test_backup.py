import shutil

import pytest
from msgspec.structs import replace

from keelwatch.config.errors import BadInput, Refused
from keelwatch.logbook.backup import back_up, restore
from keelwatch.logbook.reader import PAGE_ROWS, Reader
from keelwatch.logbook.store import Store
from keelwatch.tests.logbook import second_verifier
from keelwatch.tests.logbook.books import database_of, meddle, notes, read, record, ship_in, verify, write


@pytest.fixture
def copy(ship, tmp_path):
    """A backup of three records, after which the ship recorded two more."""
    write(ship, [record(0, "system", "start", ship={"imo": ship.imo}), *notes(2)], {"total": 7})
    assert back_up(ship.logbook_directory, tmp_path / "copy.db").ok
    write(ship, notes(2), {"total": 8})
    return tmp_path / "copy.db"


@pytest.fixture
def spare(tmp_path):
    return ship_in(tmp_path / "spare")


def restore_to(ship, path):
    return restore(path, ship.logbook_directory, ship.imo)


def test_a_restored_logbook_has_the_old_records_and_goes_on_under_a_new_id(ship, copy, spare):
    restore_to(spare, copy)
    store = write(spare, notes(2))
    sent, restored = read(ship), read(spare)
    assert restored[:3] == sent[:3]
    assert (restored[3]["subject"], restored[3]["data"]["former_log_id"]) == ("restore", sent[0]["log_id"])
    assert (store.memory, list(store.findings)) == ({"total": 7}, [])
    with Reader(spare.logbook_directory) as reader:
        assert reader.log_ids() == {sent[0]["log_id"]: (1, 3), store.head.log_id: (4, 6)}
    assert "restored from a backup" in verify(spare).notes[0]
    keys = second_verifier.keys_in((spare.logbook_directory / "ship.pub").read_text())
    assert (len(keys), second_verifier.verify_logbook(database_of(spare), keys)) == (2, None)


def test_each_restore_of_one_backup_has_its_own_id(copy, spare, tmp_path):
    another = ship_in(tmp_path / "another")
    restore_to(spare, copy)
    restore_to(another, copy)
    assert read(spare)[-1]["log_id"] != read(another)[-1]["log_id"]


def test_a_backup_put_in_place_by_hand_reuses_no_seq_either(ship, copy):
    old_log_id = read(ship)[0]["log_id"]
    shutil.copy(copy, database_of(ship))
    write(ship, notes(1))
    assert [each["log_id"] == old_log_id for each in read(ship)] == [True, True, True, False, False]
    assert verify(ship).ok


def test_a_backup_holds_no_private_key(ship, copy):
    secret = (ship.logbook_directory / "ship.key").read_bytes().splitlines()[1]
    assert secret not in copy.read_bytes()


def test_a_backup_is_of_one_moment_while_writing_goes_on(ship, tmp_path):
    store = Store(ship.logbook_directory)
    store.append(notes(3 * PAGE_ROWS), {})
    result = back_up(ship.logbook_directory, tmp_path / "copy.db", lambda _: store.append(notes(1), {}))
    store.close()
    assert (result.ok, result.last_seq) == (True, 3 * PAGE_ROWS)
    assert store.head.seq > 3 * PAGE_ROWS


def test_nothing_is_overwritten(ship, copy):
    before = database_of(ship).read_bytes(), copy.read_bytes()
    with pytest.raises(Refused, match="never overwritten"):
        restore_to(ship, copy)
    for target in (copy, database_of(ship)):
        with pytest.raises(Refused, match="exists already"):
            back_up(ship.logbook_directory, target)
    assert (database_of(ship).read_bytes(), copy.read_bytes()) == before


def test_an_altered_backup_is_not_restored(copy, spare):
    meddle(copy, "DELETE FROM records WHERE seq = 3")
    with pytest.raises(Refused, match="record 3 is missing"):
        restore_to(spare, copy)
    assert not spare.logbook_directory.exists()


def test_another_ships_backup_is_not_restored(copy, spare):
    with pytest.raises(Refused, match="logbook of IMO 1234567"):
        restore_to(replace(spare, imo=7654329), copy)


@pytest.mark.parametrize("content", [b"", b"not a database" * 500])
def test_a_file_that_is_no_backup_is_named(spare, tmp_path, content):
    (tmp_path / "odd.db").write_bytes(content)
    with pytest.raises(BadInput, match=r"odd\.db: is no backup"):
        restore_to(spare, tmp_path / "odd.db")
