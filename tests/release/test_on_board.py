"""What the first release stored on board opens, whole, and is carried on."""

import json
import shutil

import pytest

from keelwatch.alarms.fitting import engine_for
from keelwatch.alarms.records import Now
from keelwatch.config.load import load_ship
from keelwatch.logbook.backup import restore
from keelwatch.logbook.extract import verify_extract
from keelwatch.logbook.keys import read_keys
from keelwatch.logbook.store import Store
from keelwatch.reports.catalogue import FORMATS
from keelwatch.reports.export import export
from keelwatch.reports.extract_source import ExtractSource
from keelwatch.tests.logbook.books import START_S, database_of, meddle, read, verify
from keelwatch.tests.reports.files import columns, make, sheet
from keelwatch.web.operators import Operators

RECORDS = 45


def start_and_stop(ship):
    """Gives the status in between."""
    store, now = Store(ship.logbook_directory), Now(0, START_S + 3600)
    store.open()
    engine = engine_for(ship, store.memory)
    records = engine.start(now).records
    status = engine.status()
    store.append(records + engine.stop(now).records, engine.remember())
    store.close()
    assert not store.findings
    return status


def exported(written):
    return [json.loads(line) for line in (written / "all.jsonl").read_text().splitlines()[1:]]


def test_the_logbook_reads_and_verifies_as_it_is(written):
    ship = load_ship(written / "ship.toml")
    result = verify(ship)
    assert (result.ok, result.last_seq, result.notes) == (True, RECORDS, ())
    assert read(ship) == exported(written)


@pytest.mark.parametrize("is_restored", [False, True])
def test_the_logbook_and_its_backup_go_on_with_all_that_was_kept(written, is_restored):
    ship = load_ship(written / "ship.toml")
    if is_restored:
        shutil.rmtree(ship.logbook_directory)
        assert restore(written / "backup.db", ship.logbook_directory, ship.imo).last_seq == RECORDS
    for _ in range(2):
        status = start_and_stop(ship)
        assert (status.monitors["odme"]["slop"].cargo_m3, status.monitors["odme"]["slop"].total_l) == (
            90000,
            5.74,
        )
        assert status.monitors["spaces"]["hold3"].overridden
        assert status.alerts["hold1.pre_alarm"].state == "active"
    assert verify(ship).ok
    assert read(ship)[:RECORDS] == exported(written)
    told = {each["subject"] for each in read(ship, kinds=("system",), after_seq=RECORDS)}
    assert told - {"restore"} == {"start", "stop"}, "an upgrade is no change of settings, and loses no state"


@pytest.mark.parametrize(("name", "is_whole"), [("all.jsonl", True), ("period.jsonl", False)])
def test_an_export_verifies(written, name, is_whole):
    result = verify_extract(written / name, read_keys(written / "data" / "ship.pub"))
    assert (result.ok, result.last_seq, result.first_seq == 1) == (True, RECORDS, is_whole)


def test_every_report_is_made_from_it(written):
    ship = load_ship(written / "ship.toml")
    for report, suffixes in FORMATS.items():
        for suffix in suffixes:
            assert make(ship, report, written / f"report{suffix}").verification.ok
    table, _ = sheet(ship, "discharges", written)
    assert columns(table, "label", "max_ppm") == [("Oily water separator", "22"), ("Slop discharge", "120")]


def test_an_operator_can_still_log_in(written):
    password = Operators(written / "data").read()["mate"]
    assert (password.matches("a throwaway password"), password.matches("another")) == (True, False)


@pytest.mark.parametrize("kind", ["bulk-carrier", "tanker", "ferry"])
def test_an_example_ship_file_still_starts(written, kind):
    ship = load_ship(written / "examples" / kind / "ship.toml")
    assert start_and_stop(ship).monitors["doors"].keys() == ship.tables["doors"].keys() != set()
    assert verify(ship).ok


def test_its_unsigned_state_is_taken_once_only(written):
    ship = load_ship(written / "ship.toml")
    start_and_stop(ship)
    meddle(database_of(ship), "DROP TABLE seal; UPDATE memory SET value = replace(value, '5.74', '0')")
    (ship.logbook_directory / "logbook.head").unlink()
    assert "kept state" in verify(ship).summary


def test_a_change_to_the_ship_file_at_the_upgrade_is_recorded(written):
    path = written / "ship.toml"
    path.write_text(path.read_text().replace("range = [0, 30]", "range = [0, 15]"))
    start_and_stop(load_ship(path))
    assert "the settings were changed" in verify(load_ship(path)).notes[0]


def test_its_alerts_say_who_acknowledged_them(written):
    table, _ = sheet(load_ship(written / "ship.toml"), "alerts", written)
    assert {(row["alert"], row["by"]) for row in table if row["by"]} == {("ows.high_oil", "mate")}


def test_its_export_of_a_period_gives_reports(written):
    with ExtractSource(written / "period.jsonl", read_keys(written / "data" / "ship.pub")) as source:
        assert export(source, "oil-record-book", written / "book.csv", source.period).verification.ok
    assert "II,01-JAN-2026,H,32" in (written / "book.csv").read_text()
