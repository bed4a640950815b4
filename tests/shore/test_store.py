"""The store's format, its queries and its sharing. Each test runs on SQLite and on PostgreSQL."""

import re
import time
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

from keelwatch.config.errors import BadInput, Refused
from keelwatch.logbook.query import Period, Query
from keelwatch.logbook.verification import no_progress
from keelwatch.reports.catalogue import FORMATS
from keelwatch.reports.export import export
from keelwatch.shore.listing import open_source
from keelwatch.shore.page.overview import Overview
from keelwatch.shore.store import records
from keelwatch.shore.store.database import Unavailable
from keelwatch.shore.store.findings import review_findings
from keelwatch.shore.store.postgres import _TIMEOUTS_S
from keelwatch.shore.store.schema import connect, open_store
from keelwatch.shore.store.ships import enrol
from keelwatch.tests.shore.fleets import FLOOD, IMO, Desk, PaperShip, imo_number, select, stored, write_fleet
from keelwatch.tests.support import ROOT, wait_for

HOUR_S = 3600


def overview(desk, later_s=0):
    return Overview(desk.database, time.time() + later_s, 6 * HOUR_S).by_need(3)


def test_a_newer_format_is_refused_and_left_unchanged(desk):
    desk.database.run("UPDATE store_format SET version = 3")
    with pytest.raises(BadInput, match="has format 3"):
        open_store(desk.fleet.store, may_create=True)
    assert desk.database.run("SELECT version FROM store_format") == [(3,)]


def test_another_programs_tables_are_left_alone(tmp_path, store_url):
    fleet = write_fleet(tmp_path / "fleet.toml", [], store_url)
    with connect(fleet.store, may_create=True) as database:
        database.run("CREATE TABLE records (song TEXT)")
        with pytest.raises(BadInput, match="a database of its own"):
            open_store(fleet.store, may_create=True)
        assert database.run(database.table_names_sql) == [("records",)]


def test_reading_makes_no_store(tmp_path, store_url):
    with pytest.raises(Refused, match="no store yet"):
        open_store(write_fleet(tmp_path / "fleet.toml", [], store_url).store)


def test_every_query_gives_what_a_plain_filter_does(desk, ship, monkeypatch):
    monkeypatch.setattr(records, "PAGE_ROWS", 4)
    for number in range(30):
        ship.write(
            ("alert", "door", "command")[number % 3], ("hold1", "hold1.fault", "hold10")[number % 4 % 3]
        )
        if number == 20:
            desk.hear([*ship.records, *ship.notes(2)])
            ship.restore(21)
    everything = ship.records
    desk.hear(everything[21:])
    period = Period(everything[4]["time"], everything[25]["time"])
    cases = {
        Query(): everything,
        Query(period=period): everything[4:26],
        Query(after_seq=7, before_seq=25): everything[7:24],
        Query(newest_first=True, before_seq=30, limit=13): everything[28:15:-1],
        Query(kinds=("alert", "door")): [r for r in everything if r["kind"] in ("alert", "door")],
        Query(subject="hold1"): [r for r in everything if r["subject"] in ("hold1", "hold1.fault")],
        Query(subject="\0'%"): [],
    }
    with open_source(desk.fleet, IMO, ship.log_id) as source:
        for query, wanted in cases.items():
            assert list(source.records(query)) == wanted, query
        assert source.span(period) == (5, 26)
        assert source.verify(no_progress).summary == "Verified: records 1 to 31 are as the ship signed them."


@pytest.mark.parametrize(
    ("meddling", "seq"),
    [("UPDATE records SET data = '{}' WHERE seq = 3", 3), ("DELETE FROM records WHERE seq > 3", 4)],
)
def test_an_export_finds_a_change_made_ashore(desk, ship, meddling, seq):
    desk.hear(ship.notes(5))
    desk.database.run(meddling)
    with open_source(desk.fleet, IMO, ship.log_id) as source:
        found = source.verify(no_progress)
    assert (found.ok, found.seq) == (False, seq)


def test_every_report_is_made_from_the_store(desk, ship, tmp_path):
    ship.write("door", "bow", state="open", shut=False, locked=None)
    ship.write("alert", "hold1.main_alarm", place="No. 1 hold", **FLOOD)
    desk.hear(ship.records)
    with open_source(desk.fleet, IMO, ship.log_id) as source:
        for report, suffixes in FORMATS.items():
            for suffix in suffixes:
                output = tmp_path / f"{report}.{suffix.lstrip('.')}"
                assert export(source, report, output, Period(), no_progress).verification.ok
    assert FLOOD["text"] in (tmp_path / "alerts.csv").read_text()
    assert (tmp_path / "oil-record-book.pdf").read_bytes().startswith(b"%PDF")


def test_receivers_share_a_store_each_with_its_ships(tmp_path, store_url):
    ships = [PaperShip(tmp_path, imo_number(number)) for number in range(4)]

    def receive(ship):
        desk = Desk(write_fleet(tmp_path / f"{ship.imo}.toml", [ship], store_url), name=str(ship.imo))
        for _ in range(10):
            desk.hear(ship.notes(5), imo=ship.imo)
        return desk

    with ThreadPoolExecutor(4) as threads:
        desk, *_ = threads.map(receive, ships)
    assert [stored(desk.fleet, ship.imo) for ship in ships] == [ship.records for ship in ships]
    assert len(overview(desk)) == 4

    enrol(desk.database, str(ships[0].imo), [])
    assert {ship.imo for ship in overview(desk)} == {ship.imo for ship in ships[1:]}
    assert stored(desk.fleet, ships[0].imo) == ships[0].records


def test_two_receivers_given_one_ship_still_store_each_record_once(desk, ship):
    batches = [ship.notes(5) for _ in range(20)]
    with ThreadPoolExecutor(2) as threads:
        list(
            threads.map(lambda each: [each.hear(batch) for batch in batches], [desk, Desk(desk.fleet, "two")])
        )
    assert (stored(desk.fleet), desk.findings()) == (ship.records, [])


def test_ships_are_ordered_by_need(tmp_path, store_url):
    needs = ["none", "caution", "warning", "away", "alarm", "silent", "unverified", "emergency"]
    ships = {need: PaperShip(tmp_path, imo_number(number), need) for number, need in enumerate(needs)}
    desk = Desk(write_fleet(tmp_path / "fleet.toml", ships.values(), store_url))
    for need, ship in ships.items():
        alerts = {"a": FLOOD | {"priority": need}} if need in needs[1:3] + needs[4:5] + needs[7:] else {}
        if need != "silent":
            desk.hear_status(ship.status(alerts=alerts), ship.imo)
    desk.database.run("UPDATE ships SET online = FALSE WHERE name = 'away'")
    desk.hear([ships["unverified"].write() | {"sig": ""}], imo=ships["unverified"].imo)
    assert [(ship.name, ship.need) for ship in overview(desk)] == [(need, need) for need in reversed(needs)]


def test_a_client_that_stalls_in_postgresql_is_named_and_one_of_ours_is_ended(
    tmp_path, ship, postgres, monkeypatch
):
    monkeypatch.setitem(_TIMEOUTS_S, "lock_timeout", 0.2)
    monkeypatch.setitem(_TIMEOUTS_S, "idle_in_transaction_session_timeout", 2)
    fleet = write_fleet(tmp_path / "fleet.toml", [ship], postgres.new_database())
    stalled, desk = Desk(fleet), Desk(fleet)
    assert desk.database.run("SHOW statement_timeout") == [("1min",)]
    stalled.database.begin(alone=False)
    stalled.database.run("LOCK TABLE ships")
    with pytest.raises(Unavailable, match="lock timeout"):
        desk.hear(ship.notes(2))
    wait_for(
        lambda: (
            select(fleet, "SELECT count(*) FROM pg_stat_activity WHERE state = 'idle in transaction'")
            == [(0,)]
        )
    )
    assert Desk(fleet).hear(ship.records) == {ship.log_id: 2}


def test_a_timeout_in_the_url_stands(postgres):
    with connect(f"{postgres.new_database()}&options=-c%20lock_timeout%3D7s", may_create=True) as database:
        assert database.run("SHOW lock_timeout") == [("7s",)]


def test_a_ship_that_falls_silent_never_looks_well(desk, ship):
    desk.hear_status(ship.status())
    needs = [overview(desk, later_s)[0].need for later_s in (0, HOUR_S / 2, 7 * HOUR_S)]
    assert needs == ["none", "away", "silent"]


def test_an_old_retained_status_is_no_sign_of_life(desk, ship):
    desk.hear_status(ship.status(time="2020-01-01T00:00:00Z"), is_retained=True)
    [summary] = overview(desk)
    assert (summary.need, summary.last_contact) == ("silent", "2020-01-01T00:00:00.000Z")


def test_a_review_answers_for_a_finding_unless_it_holds_up_the_logbook(desk, ship):
    good = ship.notes(3)
    desk.hear_status(ship.status())
    desk.hear([*good[:2], good[2] | {"sig": ""}])
    review_findings(desk.database, IMO, "superintendent", "9999")
    assert overview(desk)[0].logbook.verifies is False
    desk.hear(good)
    assert overview(desk)[0].logbook.verifies is True


def test_the_manual_has_every_column_and_its_queries_run(desk, ship):
    ship.write("discharge", "ows", event="end", volume_m3=2.5, max_ppm=22, exceedance=True)
    desk.hear(ship.records)
    desk.hear_status(ship.status(alerts={"a": FLOOD}))
    manual = (ROOT / "docs" / "shore.md").read_text()
    for sql in re.findall(r"```sql\n(.*?);\n```", manual, re.DOTALL):
        if "::" not in sql or desk.database.json_type == "JSON":
            assert desk.database.run(sql), sql
    with open_store(desk.fleet.path.with_name("plain.db"), may_create=True) as plain:
        for (table,) in plain.run(plain.table_names_sql):
            [row] = re.findall(rf"^\| `{table}` \|.*", manual, re.MULTILINE)
            assert all(f"`{column[1]}`" in row for column in plain.run(f"PRAGMA table_info({table})")), table


def test_receivers_that_start_at_the_same_moment_all_open_a_new_store(tmp_path):
    together = Barrier(4)

    def journal_mode(path):
        together.wait()
        with open_store(path, may_create=True) as database:
            return database.run("PRAGMA journal_mode")

    with ThreadPoolExecutor(4) as threads:
        for attempt in range(60):
            assert list(threads.map(journal_mode, [tmp_path / f"{attempt}.db"] * 4)) == [[("wal",)]] * 4
