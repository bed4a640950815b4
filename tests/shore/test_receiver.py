"""`keelwatch shore run`, as a process, against a real Mosquitto and ships on paper."""

import json
import sqlite3
from contextlib import closing

import pytest

from keelwatch.shore.inbox import MAX_MESSAGE_BYTES
from keelwatch.tests.shore.fleets import (
    FLOOD,
    Hook,
    PaperShip,
    Shore,
    imo_number,
    select,
    stored,
    write_fleet,
)
from keelwatch.tests.support import keelwatch, wait_for


@pytest.fixture
def radio(broker):
    """Speaks for any ship, and hears the receipts."""
    return broker.client("keelwatch/+/receipt")


def deliver(radio, ship, records):
    radio.publish(ship.topic("records"), records)
    wait_for(lambda: ship.receipt(records[-1]["seq"]) in radio.heard("receipt"))


def test_a_late_receiver_asks_at_once_and_log_shows_what_it_stored(tmp_path, broker, radio, ship, store_url):
    records = ship.notes(5)
    radio.publish(ship.topic("status"), ship.status(), retain=True)
    fleet = write_fleet(tmp_path / "fleet.toml", [ship], store_url, broker.url)
    with Shore(fleet):
        wait_for(lambda: ship.receipt(0) in radio.heard("receipt"))
        deliver(radio, ship, records)
        assert "runs on this file already" in keelwatch("shore", "run", fleet.path).stderr
        ship.begin_anew()
        deliver(radio, ship, [ship.write("door", "bow", "2026-02-01T00:00:00.000Z", state="open\x1b[2J")])

    printed = keelwatch("shore", "log", fleet.path, ship.imo, "--json").stdout
    assert [json.loads(line) for line in printed.splitlines()] == records + ship.records
    words = keelwatch("shore", "log", fleet.path, f"imo {ship.imo}", "--kind", "door").stdout
    assert f"A new logbook: {ship.log_id}" in words
    assert "note" not in words
    assert "\x1b" not in words
    for imo, mend in ((imo_number(5), "has no ship"), (1234568, "check digit")):
        refusal = keelwatch("shore", "log", fleet.path, imo)
        assert (refusal.returncode, mend in refusal.stderr) == (2, True)


def test_bad_messages_are_counted_and_hold_up_no_ship(tmp_path, broker, radio, ship):
    other, stranger = (PaperShip(tmp_path, imo_number(number)) for number in (1, 2))
    fleet = write_fleet(tmp_path / "fleet.toml", [ship, other], broker=broker.url)
    with Shore(fleet):
        radio.publish(stranger.topic("records"), stranger.notes(1))
        radio.publish("keelwatch//status", b"{}")
        radio.publish(other.topic("records"), b" " * (MAX_MESSAGE_BYTES + 1))
        for leaf in ("records", "status", "online"):
            radio.publish(other.topic(leaf), b"[" * 100_000)
        for change in ({"time": "soon"}, {"position": {"lat": 91, "lon": 0}}, {"alerts": {"a": 1}}):
            radio.publish(other.topic("status"), other.status(**change))
        deliver(radio, ship, ship.notes(3))
        deliver(radio, other, other.notes(3))
        counts = {"unknown ship": 2, "oversized": 1, "malformed": 6}
        wait_for(lambda: dict(select(fleet, "SELECT reason, messages FROM dropped")) == counts)
    assert {receipt["log_id"] for receipt in radio.heard("receipt")} == {ship.log_id, other.log_id}


def test_a_store_that_is_lost_while_it_runs_is_asked_for_again(tmp_path, broker, radio, ship):
    fleet = write_fleet(tmp_path / "fleet.toml", [ship], broker=broker.url)
    with Shore(fleet):
        deliver(radio, ship, ship.notes(5))
        radio.publish(ship.topic("status"), ship.status(), retain=True)
        for path in tmp_path.glob("shore.db*"):
            path.unlink()
        wait_for(lambda: radio.heard("receipt")[-1] == ship.receipt(0))


def test_a_slow_store_asks_for_a_pause_and_vouches_for_nothing_new(tmp_path, broker, radio, ship):
    fleet = write_fleet(tmp_path / "fleet.toml", [ship], broker=broker.url)
    with Shore(fleet):
        deliver(radio, ship, ship.notes(2))
        with closing(sqlite3.connect(fleet.store, timeout=60)) as hog:
            hog.execute("BEGIN IMMEDIATE")
            pause = ship.receipt(2) | {"wait_s": 60}
            wait_for(
                lambda: radio.publish(ship.topic("records"), ship.notes(1)) or pause in radio.heard("receipt")
            )
            assert {receipt["seq"] for receipt in radio.heard("receipt")} == {2}
        wait_for(lambda: radio.heard("receipt")[-1] == ship.receipt(len(ship.records)))
        assert stored(fleet) == ship.records


def test_no_receipt_leaves_while_postgresql_is_away(tmp_path, broker, radio, ship, postgres):
    fleet = write_fleet(tmp_path / "fleet.toml", [ship], postgres.new_database(), broker.url)
    with Shore(fleet) as shore:
        deliver(radio, ship, ship.notes(2))
        postgres.stop()
        try:
            radio.publish(ship.topic("records"), ship.notes(2))
            wait_for(lambda: "nothing can be stored" in shore.child.log())
            assert ship.receipt(4) not in radio.heard("receipt")
        finally:
            postgres.start()
        wait_for(lambda: ship.receipt(4) in radio.heard("receipt"))
        assert stored(fleet) == ship.records


def test_two_receivers_share_postgresql(tmp_path, broker, radio, postgres):
    ships, url = [PaperShip(tmp_path, imo_number(number)) for number in (1, 2)], postgres.new_database()
    first, second = (write_fleet(tmp_path / f"{ship.imo}.toml", [ship], url, broker.url) for ship in ships)
    with Shore(first), Shore(second):
        for ship in ships:
            deliver(radio, ship, ship.notes(3))
    assert [stored(first, ship.imo) for ship in ships] == [ship.records for ship in ships]
    assert len(radio.heard("receipt")) == 2


def test_notifications_are_retried_across_a_kill_and_not_repeated(tmp_path, broker, radio, ship):
    with Hook() as hook:
        hook.status = 503
        fleet = write_fleet(tmp_path / "fleet.toml", [ship], broker=broker.url, notify={"webhook": hook.url})
        raised = ship.write("alert", "hold1.main_alarm", **FLOOD)["time"]
        ship.write("discharge", "ows", event="end", exceedance=True)
        status = ship.status(alerts={"hold1.main_alarm": FLOOD | {"raised": raised}})
        radio.publish(ship.topic("status"), status, retain=True)
        with Shore(fleet) as shore:
            deliver(radio, ship, ship.records)
            radio.publish(ship.topic("records"), [ship.records[0] | {"data": {}}])
            wait_for(lambda: len(hook.posts) > 4 and len({body["id"] for _, body in hook.posts}) == 3)
            assert "secret" not in shore.child.log()
            shore.child.kill()
            hook.status = 200
            shore.start()
            wait_for(lambda: select(fleet, "SELECT count(delivered) FROM notices") == [(3,)])
        with Shore(fleet):
            radio.publish(ship.topic("records"), [ship.records[0] | {"data": {}}])
            deliver(radio, ship, ship.records + ship.notes(1))
        assert sorted(body["event"] for body in hook.taken()) == [
            "emergency",
            "exceedance",
            "verification_failed",
        ]
        assert select(fleet, "SELECT count(*), count(due) FROM notices") == [(3, 0)]


def test_each_silence_is_told_once(tmp_path, broker, radio, ship):
    with Hook() as hook:
        notify = {"webhook": hook.url, "silent_after_h": 0.5 / 3600}
        with Shore(write_fleet(tmp_path / "fleet.toml", [ship], broker=broker.url, notify=notify)):
            wait_for(hook.taken)
            radio.publish(ship.topic("status"), ship.status())
            wait_for(lambda: len(hook.taken()) > 1)
        never, since = hook.taken()
        assert (never["event"], never["details"]) == ("silent", {"last_contact": None})
        assert since["text"].endswith(f"Silent since {since['details']['last_contact']}.")
