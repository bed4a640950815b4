"""What is stored, what is set aside and what is receipted. Each test runs on SQLite and on PostgreSQL."""

import copy
import json
import random
import re
import time
from collections import deque
from types import SimpleNamespace

import pytest

from keelwatch.shore import intake, shelf
from keelwatch.shore.asking import ASK_AGAIN_S, PATIENCE_S
from keelwatch.shore.inbox import Mail, Message
from keelwatch.shore.store import findings
from keelwatch.tests.shore.fleets import IMO, Desk, PaperShip, imo_number, stored, write_fleet


def after_gap(records):
    return [record | {"after_gap": True} for record in records]


def edited(record):
    return {**record, "data": {"text": "nothing happened"}}


def test_records_are_stored_once_and_in_order_however_they_come(desk, ship):
    records, dice = ship.notes(120), random.Random(7)
    receipt = 0
    while receipt < len(records):
        start = max(receipt + dice.randint(-15, 2), 0) % len(records)
        batch = records[start : start + dice.randint(1, 20)]
        batch += dice.sample(batch, 1)
        dice.shuffle(batch)
        receipt = desk.hear(batch).get(ship.log_id, receipt)
        assert stored(desk.fleet)[:receipt] == records[:receipt]
    assert (stored(desk.fleet), desk.findings()) == (records, [])


def test_a_gap_is_asked_for_and_then_filled(desk, ship):
    records = ship.notes(9)
    assert desk.hear(records[:3] + records[6:]) == {ship.log_id: 3}
    assert desk.hear(records[7:]) == {ship.log_id: 3}
    assert desk.hear(records[3:]) == {ship.log_id: 9}
    assert (stored(desk.fleet), desk.findings(), desk.notices()) == (records, [], [])


def test_a_gap_that_lasts_is_a_finding_that_blames_nobody_and_later_records_are_stored(desk, ship):
    records = ship.notes(9)
    desk.hear(records[:3])
    assert [desk.hear(records[5:])[ship.log_id] for _ in range(3)] == [3, 3, 9]
    assert stored(desk.fleet) == records[:3] + after_gap(records[5:])
    [(seq, problem, reason)] = desk.database.run("SELECT seq, problem, reason FROM findings")
    assert (seq, problem) == (4, "missing")
    assert re.match("has not arrived, nor any up to 5.* may be on the way.* or on board", reason)
    assert desk.hear(ship.notes(1)) == {ship.log_id: 10}
    assert desk.hear(records[3:5]) == {ship.log_id: 10}
    assert (stored(desk.fleet), desk.findings()) == (ship.records, [])


def test_a_long_backlog_beyond_a_gap_is_one_pass(desk, ship):
    records = ship.notes(20)
    assert {desk.hear([each])[ship.log_id] for each in records[:3] + records[5:]} == {1, 2, 3}
    assert desk.findings() == []


def test_a_gap_is_given_up_in_time_and_asked_for_again_later(desk, ship, monkeypatch):
    records = ship.notes(5)
    desk.hear(records[:2] + records[3:])
    answers = []
    for later_s in (PATIENCE_S - 5, PATIENCE_S, PATIENCE_S + 60, PATIENCE_S + ASK_AGAIN_S + 1):
        monkeypatch.setattr(intake, "time", SimpleNamespace(monotonic=lambda s=later_s: time.monotonic() + s))
        answers.append(desk.hear_status(ship.status()).get(ship.log_id))
    assert (answers, desk.findings()) == ([2, 5, None, 2], [(3, "missing")])


def test_any_order_of_arrival_ends_in_the_same_store(desk, ship):
    ship.notes(4)
    restored = [ship.restore(4), *ship.notes(30)]
    for record in random.Random(3).sample(restored, len(restored)):
        desk.hear([record])
    assert (stored(desk.fleet), desk.database.run("SELECT * FROM gaps")) == (restored, [])
    assert desk.database.run("SELECT first_seq, last_seq, begun FROM logbooks") == [
        (5, 35, restored[0]["time"])
    ]
    assert desk.findings() == [(5, "restore")]


def test_gaps_are_bounded(desk, ship, monkeypatch):
    monkeypatch.setattr(shelf, "MAX_GAPS", 3)
    desk.hear(ship.notes(20)[::2])
    assert [record["seq"] for record in stored(desk.fleet)] == [1, 3, 5, 7]
    desk.hear(ship.records)
    assert stored(desk.fleet) == ship.records


@pytest.mark.parametrize(
    "field", ["time", "kind", "subject", "position", "data", "prev", "hash", "sig", "more"]
)
def test_an_altered_record_is_set_aside_and_later_ones_are_marked(desk, ship, field):
    records = copy.deepcopy(ship.notes(6))
    records[3][field] = {"position": None, "data": {}}.get(field, "x")
    assert [desk.hear(records)[ship.log_id] for _ in range(3)] == [3, 3, 6]
    assert stored(desk.fleet) == ship.records[:3] + after_gap(ship.records[4:])
    assert desk.findings() == [(4, "unverified")]
    assert [notice["event"] for notice in desk.notices()] == ["verification_failed"]


def test_a_logbook_that_was_put_back_and_has_overtaken_shore_is_told_so_and_loses_nothing(desk, ship):
    first_told = ship.notes(4)
    desk.hear(first_told)
    ship.records = first_told[:2]
    retold = [ship.write("discharge", "ows", event="end", exceedance=True), *ship.notes(3)]
    [receipt] = desk.take(Mail(IMO, batches=deque([Message(json.dumps(retold).encode())]))).receipts
    assert (receipt.seq, receipt.differs) == (6, True)
    assert stored(desk.fleet) == first_told + after_gap(retold[2:])
    assert desk.findings() == [(3, "conflict"), (3, "exceedance"), (4, "conflict"), (5, "unverified")]


def test_a_forgery_does_not_keep_out_the_ships_own_record(desk, ship, tmp_path):
    desk.hear(ship.notes(3))
    forger = copy.copy(ship)
    forger.key, forger.records = PaperShip(tmp_path / "forger").key, list(ship.records)
    assert desk.hear([forger.write(text="forged")]) == {ship.log_id: 3}
    assert desk.hear(ship.notes(2)) == {ship.log_id: 5}
    assert (stored(desk.fleet), desk.findings()) == (ship.records, [(4, "unverified")])


def test_a_wrong_key_stops_the_asking_and_the_right_one_withdraws_the_finding(ship, tmp_path, store_url):
    records = ship.notes(4)
    wrong = Desk(write_fleet(tmp_path / "fleet.toml", [PaperShip(tmp_path / "other")], store_url))
    assert [wrong.hear(records) for _ in range(3)] == [{ship.log_id: 0}, {}, {}]
    assert wrong.hear_status(ship.status()) == {}
    assert (stored(wrong.fleet), wrong.findings()) == ([], [(1, "unverified")])

    right = Desk(write_fleet(tmp_path / "fleet.toml", [ship], store_url))
    assert right.hear(records) == {ship.log_id: 4}
    assert right.findings() == []


def test_a_conflict_is_kept_beside_the_stored_record_and_raised_once(desk, ship):
    first_told = ship.notes(5)
    desk.hear(first_told)
    ship.records = first_told[:2]
    retold = [ship.write(text="another story"), ship.write(text="and more of it")]
    for _ in range(2):
        assert desk.hear(retold) == {ship.log_id: 5}
    assert stored(desk.fleet) == first_told
    kept = desk.database.run("SELECT record, reason FROM findings ORDER BY seq")
    assert [json.loads(record) for record, _ in kept] == retold
    assert all("the ship signed both" in reason for _, reason in kept)
    assert [notice["details"]["seq"] for notice in desk.notices()] == [3]


def test_an_edited_repeat_is_a_conflict_even_with_the_stored_hash(desk, ship):
    records = ship.notes(3)
    desk.hear([*records, edited(records[1])])
    assert (stored(desk.fleet), desk.findings()) == (records, [(2, "conflict")])


def test_findings_are_bounded(desk, ship, monkeypatch):
    monkeypatch.setattr(intake, "MAX_OPEN", 5)
    desk.hear(ship.notes(20))
    desk.hear([edited(record) for record in ship.records])
    assert len(desk.findings()) == 5
    findings.review_findings(desk.database, IMO, "superintendent", "9999")
    desk.hear([edited(ship.records[-1])])
    assert (len(desk.findings()), len(desk.notices())) == (6, 2)


def test_a_new_log_id_is_a_new_logbook(desk, ship):
    old = ship.notes(4)
    desk.hear(old)
    ship.begin_anew()
    new = [ship.write(time="2026-02-01T00:00:00.000Z")]
    assert desk.hear(new) == {ship.log_id: 1}
    assert (stored(desk.fleet), desk.findings()) == (old + new, [])


def test_a_restored_logbook_brings_a_request_for_what_its_backup_held(desk, ship):
    old, former = ship.notes(6), ship.log_id
    desk.hear(old[:2])
    new = [ship.restore(5), *ship.notes(1)]
    assert desk.hear(new) == {former: 2, ship.log_id: 7}
    desk.hear(old[2:5])
    assert desk.hear_status(ship.status(), is_retained=True) == {ship.log_id: 7}
    assert stored(desk.fleet) == ship.records


def test_a_status_is_answered_only_when_shore_lacks_something(desk, ship):
    records = ship.notes(3)
    assert desk.hear_status(ship.status()) == {ship.log_id: 0}
    desk.hear(records)
    assert desk.hear_status(ship.status()) == {}


def test_any_text_and_number_comes_back_as_it_was_signed(desk, ship):
    odd = "\0 '\" \\ %s ? ; -- 漢字 \U0001f6a2 \t\n\\N"
    ship.position = {"lat": 0.1 + 0.2, "lon": -180}
    ship.write(subject=odd, text=odd, tiny=5e-324, huge=1e21, whole=2**53 + 1, deep={"a": [None, True]})
    ship.position = None
    ship.notes(1)
    assert desk.hear(ship.records) == {ship.log_id: 2}
    assert desk.hear(stored(desk.fleet)) == {ship.log_id: 2}
    assert (stored(desk.fleet), desk.findings()) == (ship.records, [])


def test_malformed_messages_are_counted_and_spoil_nothing_around_them(desk, ship):
    [record] = ship.notes(1)
    deep = json.loads("[" * 100 + "]" * 100)
    changes = [{"seq": 0}, {"seq": 2**70}, {"seq": True}, {"log_id": "a\0"}, {"data": 1}, {"time": None}]
    changes += [{"position": {"lat": 1}}, {"position": {"lat": 1e99, "lon": 0}}, {"data": {"a": deep}}]
    bad = [b"", b"\xff", b"{}", b"[1]", b"[{}]", b'[{"a": "\xff"}]', b"[" * 100_000]
    bad += [json.dumps([record | change]).encode() for change in changes]
    bad.append(json.dumps([record | {"log_id": str(number)} for number in range(50)]).encode())
    outcome = desk.take(Mail(IMO, batches=deque(map(Message, [*bad, json.dumps([record]).encode()]))))
    assert outcome.malformed == len(bad)
    assert (stored(desk.fleet), desk.findings()) == ([record], [])


def test_a_failure_over_one_ship_undoes_only_its_own_part(ship, tmp_path, store_url, monkeypatch):
    other = PaperShip(tmp_path, imo_number(1))
    desk = Desk(write_fleet(tmp_path / "fleet.toml", [ship, other], store_url))

    def trip_over_one(store, state, *_):
        store.flush()
        assert state.imo != IMO
        return []

    monkeypatch.setattr(intake, "told_by_records", trip_over_one)
    mails = [Mail(s.imo, batches=deque([Message(json.dumps(s.notes(2)).encode())])) for s in (other, ship)]
    outcomes = desk.intake.take(desk.database, mails)
    assert [len(outcome.receipts) for outcome in outcomes] == [1, 0]
    assert (stored(desk.fleet, other.imo), stored(desk.fleet)) == (other.records, [])
