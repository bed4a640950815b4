import asyncio
import sqlite3
import threading
from contextlib import asynccontextmanager, closing

import pytest

from keelwatch.alarms.readings import LOGBOOK_DAMAGE, LOGBOOK_HEALTH, LOGBOOK_SPACE, Bad
from keelwatch.config.errors import Refused
from keelwatch.logbook import backlog, database, space
from keelwatch.logbook import recorder as recorder_module
from keelwatch.logbook.recorder import Recorder
from keelwatch.logbook.store import Store
from keelwatch.tests.logbook.books import database_of, notes, read, verify, write
from keelwatch.tests.support import eventually


@pytest.fixture(autouse=True)
def hurry(monkeypatch):
    monkeypatch.setattr(recorder_module, "RETRY_S", 0.02)
    monkeypatch.setattr(recorder_module, "ROUND_S", 0.02)
    monkeypatch.setattr(database, "BUSY_TIMEOUT_S", 0.05)


@asynccontextmanager
async def running(ship):
    """Gives the recorder, and the latest of each reading that it has delivered."""
    recorder, readings = Recorder(ship), {}
    task = asyncio.create_task(recorder.run(readings.update))
    try:
        yield recorder, readings
    finally:
        task.cancel()
        await recorder.close()


def locked(ship):
    other = sqlite3.connect(database_of(ship))
    other.execute("BEGIN IMMEDIATE")
    return closing(other)


async def test_stored_returns_once_another_reader_would_see_it_all(ship):
    async with running(ship) as (recorder, readings):
        waiting = asyncio.create_task(recorder.wait_past(0))
        recorder.submit(notes(2 * backlog.BATCH_RECORDS + 1), {"total": 1})
        await recorder.stored()
        assert len(read(ship)) == recorder.last_seq == 2 * backlog.BATCH_RECORDS + 1
        await waiting
        assert readings[LOGBOOK_HEALTH] is True
        recorder.submit(notes(1), {"total": 2})
    async with running(ship) as (recorder, _):
        assert (recorder.memory, recorder.last_seq) == ({"total": 2}, 2 * backlog.BATCH_RECORDS + 2)


async def test_records_wait_through_a_fault_and_what_does_not_fit_is_recorded_as_lost(ship, monkeypatch):
    monkeypatch.setattr(backlog, "MAX_WAITING_RECORDS", 4)
    async with running(ship) as (recorder, readings):
        with locked(ship):
            recorder.submit(notes(10), {})
            with pytest.raises(Refused, match="cannot store records: database is locked"):
                await recorder.stored()
            assert readings[LOGBOOK_HEALTH] == Bad("database is locked")
        await eventually(lambda: readings[LOGBOOK_HEALTH] is True)
    *kept, loss = read(ship)
    assert [each["data"]["text"] for each in kept] == ["note 0", "note 1", "note 2", "note 3"]
    assert loss["data"] == {"count": 6, "since": notes(10)[4].time, "until": notes(10)[9].time}
    async with running(ship) as (recorder, _):
        await recorder.stored()
        assert recorder.last_seq == 5, "no second report of the loss"


async def test_records_that_died_with_the_daemon_are_reported_at_the_next_start(ship):
    recorder = Recorder(ship)
    with locked(ship):
        recorder.submit(notes(2), {})
        await recorder.close()
    await Recorder(ship).close()
    [loss] = read(ship)
    assert (loss["subject"], loss["data"]["since"], loss["data"]["count"]) == ("loss", notes(1)[0].time, None)


async def test_a_folder_that_cannot_be_made_is_a_fault_and_no_crash(ship):
    ship.logbook_directory.write_text("in the way")
    async with running(ship) as (recorder, readings):
        recorder.submit(notes(1), {})
        await eventually(lambda: isinstance(readings.get(LOGBOOK_HEALTH), Bad))
        ship.logbook_directory.unlink()
        await recorder.wait_past(0)
        assert (recorder.last_seq, readings[LOGBOOK_HEALTH]) == (1, True)
    assert verify(ship).ok


async def test_a_disk_that_hangs_is_a_fault(ship, monkeypatch):
    freed, append = threading.Event(), Store.append
    monkeypatch.setattr(recorder_module, "STALL_S", 0.05)
    monkeypatch.setattr(Store, "append", lambda *arguments: freed.wait(60) and append(*arguments))
    async with running(ship) as (recorder, readings):
        recorder.submit(notes(1), {})
        await eventually(lambda: readings.get(LOGBOOK_HEALTH) == Bad("the disk does not answer"))
        monkeypatch.setattr(recorder_module, "STALL_S", 60)
        freed.set()
        await eventually(lambda: readings[LOGBOOK_HEALTH] is True and recorder.last_seq == 1)


async def test_damage_is_delivered_and_wakes_those_who_wait_on_the_old_logbook(ship):
    write(ship, notes(5))
    async with running(ship) as (recorder, readings):
        old_log_id = recorder.log_id
        database_of(ship).unlink()
        await recorder.wait_past(5)
        assert "removed" in readings[LOGBOOK_DAMAGE].reason
        assert (recorder.log_id != old_log_id, recorder.last_seq) == (True, 1)


async def test_it_warns_while_there_is_still_room(ship, monkeypatch):
    async with running(ship) as (recorder, readings):
        monkeypatch.setattr(space, "LOW_BYTES", 10**18)
        monkeypatch.setattr(space, "LOW_SHARE", 1.01)
        await eventually(lambda: isinstance(readings.get(LOGBOOK_SPACE), Bad))
        assert readings[LOGBOOK_SPACE].reason.endswith("MB left")
        recorder.submit(notes(1), {})
        await recorder.stored()
        monkeypatch.setattr(space, "LOW_BYTES", 1)
        await eventually(lambda: readings[LOGBOOK_SPACE] is True)
