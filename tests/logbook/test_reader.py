import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from keelwatch.config.errors import BadInput
from keelwatch.logbook.database import WAL_LIMIT_BYTES
from keelwatch.logbook.query import Period, Query
from keelwatch.logbook.reader import PAGE_ROWS, Reader
from keelwatch.logbook.store import Store
from keelwatch.tests.logbook.books import START_S, database_of, meddle, notes, read, record, ship_in, write

# Root may write anywhere, so it reads as nobody, once it has loaded the code.
READ_AS_ANOTHER = """
import os, pathlib, sys
from keelwatch.logbook.query import Query
from keelwatch.logbook.reader import Reader
if os.geteuid() == 0:
    os.setgid(65534)
    os.setuid(65534)
print(len(list(Reader(pathlib.Path(sys.argv[1])).records(Query()))))
"""


def seqs(ship, **query):
    return [each["seq"] for each in read(ship, **query)]


def test_pages_join_up_in_both_directions(ship):
    last = 2 * PAGE_ROWS + 1
    write(ship, notes(last))
    assert seqs(ship) == list(range(1, last + 1))
    assert seqs(ship, newest_first=True) == list(range(last, 0, -1))
    assert seqs(ship, after_seq=10, before_seq=14) == [11, 12, 13]
    assert seqs(ship, newest_first=True, before_seq=700, limit=2) == [699, 698]
    assert seqs(ship, after_seq=10**30) == seqs(ship, limit=0) == []


def test_filters_take_users_text_as_text(ship):
    write(ship, [record(0, "door", "a"), record(1, "alert", "a"), record(2, "door", "b"), record(3, "tank")])
    assert seqs(ship, kinds=("door",)) == [1, 3]
    assert seqs(ship, kinds=("door", "alert"), subject="a") == [1, 2]
    assert seqs(ship, kinds=("door') OR ('1",)) == seqs(ship, subject="\udc80") == []


def test_a_monitors_name_finds_its_alerts_and_no_others(ship):
    write(
        ship,
        [record(0, "alert", name) for name in ("hold1.fault", "hold10.fault", "hold1_aft.fault", "hold1")],
    )
    assert seqs(ship, subject="hold1") == [1, 4]


def test_a_period_finds_records_on_both_sides_of_a_clock_step(ship):
    write(ship, [record(time_s) for time_s in (10, 20, 500, 600, 15, 30, 700)])
    assert seqs(ship, period=Period.of(START_S + 15, START_S + 30)) == [2, 5, 6]


def test_an_altered_row_can_still_be_read(ship):
    write(ship, notes(1))
    meddle(
        database_of(ship),
        "UPDATE records SET data = '{', lat = 'x', kind = NULL, subject = CAST(x'ff' AS TEXT)",
    )
    [found] = read(ship)
    assert (found["data"], found["position"], found["subject"]) == ({"unreadable": "{"}, None, "\ufffd")


def test_it_says_when_there_is_no_logbook(ship):
    with pytest.raises(BadInput, match="there is no logbook"):
        read(ship)
    assert not ship.logbook_directory.exists()


def test_one_reader_follows_the_daemon_through_a_start_and_a_stop(ship):
    write(ship, notes(1))
    with Reader(ship.logbook_directory) as reader:
        assert reader.span(Period()) == (1, 1)
        store = Store(ship.logbook_directory)
        store.append(notes(1), {})
        assert reader.span(Period()) == (1, 2)
        store.close()
        assert (ship.logbook_directory / "logbook.db-wal").stat().st_size == 0
        write(ship, notes(1))
        assert reader.span(Period()) == (1, 3)


def test_reading_leaves_nothing_behind(ship):
    write(ship, notes(1))
    read(ship)
    assert {path.name for path in ship.logbook_directory.iterdir()} == {
        "logbook.db",
        "logbook.head",
        "ship.key",
        "ship.pub",
    }


@pytest.mark.parametrize("is_running", [False, True])
def test_it_needs_no_right_to_write(is_running):
    with tempfile.TemporaryDirectory() as folder:
        directory = ship_in(Path(folder)).logbook_directory
        store = Store(directory)
        store.append(notes(3), {})
        if not is_running:
            store.close()
        for path in (*directory.glob("logbook.db*"), directory, folder):
            os.chmod(path, 0o555)  # noqa: PTH101
        call = [sys.executable, "-c", READ_AS_ANOTHER, directory]
        result = subprocess.run(call, capture_output=True, text=True, check=False)
        store.close()
        assert result.stdout == "3\n", result.stderr


def test_a_stalled_reader_neither_stops_the_writer_nor_lets_its_log_grow(ship):
    store = Store(ship.logbook_directory)
    store.append(notes(2 * PAGE_ROWS), {})
    with Reader(ship.logbook_directory) as reader:
        stalled = reader.records(Query())
        next(stalled)
        for _ in range(200):
            store.append([record(text="x" * 100_000)], {})
        assert (ship.logbook_directory / "logbook.db-wal").stat().st_size < 1.2 * WAL_LIMIT_BYTES
        assert len(list(stalled)) == 2 * PAGE_ROWS - 1
    store.close()
