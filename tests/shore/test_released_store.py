"""A store of format 1 opens whole. The files in released/ are dumps of ones that commit 403dfc2 wrote."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

import psycopg
import pytest

from keelwatch.logbook.verification import no_progress
from keelwatch.shore.listing import open_source
from keelwatch.shore.store.schema import connect
from keelwatch.tests.shore.fleets import IMO, Desk, imo_number, stored, write_fleet

RELEASED = Path(__file__).with_name("released")
RECORDS = json.loads((RELEASED / "records.json").read_text())
HELD_UP = imo_number(1)
"""Her third record came altered, and the receiver stored nothing after it."""
TABLES = ("ships", "logbooks", "records", "findings", "notices", "dropped")


@pytest.fixture
def fleet(tmp_path, store_url):
    names = {IMO: "Petrel", HELD_UP: "海燕"}
    ships = [SimpleNamespace(imo=imo, name=names[imo], key_file=RELEASED / f"{imo}.pub") for imo in names]
    fleet = write_fleet(tmp_path / "fleet.toml", ships, store_url)
    if isinstance(fleet.store, Path):
        with closing(sqlite3.connect(fleet.store)) as database:
            database.executescript((RELEASED / "sqlite.sql").read_text())
    else:
        with psycopg.connect(fleet.store) as database:
            database.execute((RELEASED / "postgresql.sql").read_text())
    return fleet


def rows_of(fleet):
    with connect(fleet.store, may_create=False) as database:
        return {table: set(database.run(f"SELECT * FROM {table}")) for table in TABLES}


def test_it_is_read_and_verified_with_no_receiver(fleet):
    before = rows_of(fleet)
    for imo, last_seq in ((IMO, 7), (HELD_UP, 2)):
        assert stored(fleet, imo) == RECORDS[str(imo)]
        with open_source(fleet, imo, RECORDS[str(imo)][-1]["log_id"]) as source:
            found = source.verify(no_progress)
        assert (found.ok, found.first_seq, found.last_seq) == (True, 1, last_seq)
    assert rows_of(fleet) == before


def test_a_receiver_keeps_every_row_of_it_and_goes_on(fleet):
    before = rows_of(fleet)
    desk = Desk(fleet)
    after = rows_of(fleet)
    for table in TABLES:
        assert before[table] and before[table] <= after[table], table
    assert desk.hear(RECORDS["on board"], imo=HELD_UP) == {RECORDS["on board"][0]["log_id"]: 5}
    assert stored(fleet, HELD_UP) == RECORDS[str(HELD_UP)] + RECORDS["on board"]


def test_what_nobody_has_reviewed_comes_into_view_once_and_is_not_notified_again(fleet):
    notices = rows_of(fleet)["notices"]
    for _ in range(2):
        problems = Desk(fleet).database.run("SELECT problem, reviewed_by FROM findings ORDER BY problem")
        assert problems == [
            ("conflict", "superintendent"),
            *((problem, None) for problem in ("emergency", "exceedance", "restore", "unverified")),
        ]
    assert rows_of(fleet)["notices"] == notices
