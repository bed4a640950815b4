"""The daemon, as a process, against a real Mosquitto."""

import json
import time

import pytest

from keelwatch.daemon.uplink.cursor import GRACE_S
from keelwatch.daemon.uplink.pace import LARGEST_BATCH_BYTES
from keelwatch.logbook.backup import back_up, restore
from keelwatch.simulators.bad_link import BadLink
from keelwatch.tests.logbook.books import notes, write
from keelwatch.tests.mosquitto import Certificates, Mosquitto
from keelwatch.tests.support import wait_for

TOPICS = "keelwatch/1234567"
RECEIPT = f"{TOPICS}/receipt"


def numbers(watcher):
    return [record["seq"] for record in watcher.records()]


def all_sent(rig, watcher):
    """Makes one more record, and waits for that. Gives the logbook up to it."""
    rig.command("note a marker")
    records = rig.records()
    wait_for(lambda: records[-1] in watcher.records())
    return records


def url_of(link):
    return f"mqtt://127.0.0.1:{link.port}"


def test_topics_and_payloads_over_tls_with_a_login(ship_with, tmp_path):
    (tmp_path / "password").write_text("sécret\r\n", encoding="utf-16")
    with Mosquitto(tmp_path / "broker", tls=True, logins={"1234567": "sécret"}) as broker:
        watcher = broker.client("#")
        files = {"password_file": str(tmp_path / "password"), "ca_file": str(broker.certificates.ca_file)}
        rig = ship_with(broker.url, username="1234567", status_s=3600, receipts=False, **files)
        wait_for(lambda: watcher.heard("status"))
        rig.set(hold1_level=0.6)
        wait_for(lambda: "hold1.pre_alarm" in watcher.heard("status")[-1]["alerts"])
        status = next(
            each
            for each in watcher.heard("status")
            if "hold1.pre_alarm" in each["alerts"] and "readings" not in each
        )
        assert set(status) == {"time", "voyage", "position", "alerts", "log_id", "last_seq"}
        assert set(status["alerts"]["hold1.pre_alarm"]) == {"state", "priority", "text", "raised"}
        wait_for(
            lambda: (
                rig.status()["uplink"]
                == {"connected": True, "backlog": 0, "last_receipt": None, "fault": None}
            )
        )

        assert rig.stop_daemon() == 0
        wait_for(lambda: watcher.heard("online") == [True, False])
        assert watcher.records() == rig.records()
        assert watcher.records()[-1]["subject"] == "stop"
        late = broker.client("#")
        wait_for(lambda: len(late.messages) == 2)
        assert {message.topic for message in late.messages} == {f"{TOPICS}/online", f"{TOPICS}/status"}


def test_a_client_certificate_and_signals_in_the_status(ship_with, tmp_path):
    with Mosquitto(tmp_path / "broker", tls=True, settings="require_certificate true") as broker:
        cert_file, key_file = broker.certificates.issue("ship")
        watcher = broker.client("#", certificate=(cert_file, key_file))
        files = {"ca_file": broker.certificates.ca_file, "cert_file": cert_file, "key_file": key_file}
        rig = ship_with(
            broker.url, status_s=0.3, status_signals=True, **{k: str(v) for k, v in files.items()}
        )
        rig.set(hold1_level=0.25)
        wait_for(lambda: any(each["signals"]["hold1_level"] == 0.25 for each in watcher.heard("status")))
        status = watcher.heard("status")[-1]
        assert status["outputs"]["horn"] is False
        assert "links" not in status
        rig.stop_daemon(kill=True)
        wait_for(lambda: watcher.heard("online")[-1] is False)


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("password", "refuses the login"),
        ("authority", "is not trusted"),
        ("file", "cannot be used as `ca_file`"),
    ],
)
def test_bad_credentials_are_named_once_and_the_watch_goes_on(ship_with, tmp_path, fault, words):
    password_file = tmp_path / "password"
    password_file.write_text("wrong" if fault == "password" else "right")
    with Mosquitto(tmp_path / "broker", tls=True, logins={"ship": "right"}) as broker:
        watcher = broker.client("#")
        ca_files = {"authority": Certificates(tmp_path / "other").ca_file, "file": password_file}
        ca_file = ca_files.get(fault, broker.certificates.ca_file)
        rig = ship_with(broker.url, username="ship", password_file=str(password_file), ca_file=str(ca_file))
        wait_for(lambda: words in rig.daemon.log())
        rig.set(hold1_level=0.6)
        rig.expect("hold1.pre_alarm", "active")
        assert (rig.stop_daemon(), watcher.messages) == (0, [])
        assert rig.daemon.log().count(words) == 1
        assert "Traceback" not in rig.daemon.log()


def test_a_low_receipt_brings_the_rest_again_and_nothing_else_does(ship_with, broker):
    watcher = broker.client(f"{TOPICS}/records")
    rig = ship_with(broker.url, start=False)
    write(rig.ship, notes(10))
    rig.start_daemon()
    log_id = all_sent(rig, watcher)[0]["log_id"]
    impossible = [{"seq": -1}, {"seq": 10**30}, {"seq": 1.5}, {"seq": "1"}, {"seq": True}]
    impossible += [{"seq": None}, {"log_id": "another"}, {"log_id": 7}, {"wait_s": 1e9}]
    for change in impossible:
        watcher.publish(RECEIPT, {"log_id": log_id, "seq": 1} | change)
    for junk in (b"", b"\xff", b"1", b"{}", b"[" * 900, b'{"log_id": "\xff", "seq": 1}', b" " * 1_000_000):
        watcher.publish(RECEIPT, junk)
    time.sleep(GRACE_S + 0.5)
    rig.restart()
    last_seq = len(all_sent(rig, watcher))
    assert numbers(watcher)[:last_seq] == list(range(1, last_seq + 1))

    for _ in range(50):
        watcher.publish(RECEIPT, {"log_id": log_id, "seq": 4})
    wait_for(lambda: numbers(watcher).count(last_seq) == 2)
    assert [numbers(watcher).count(seq) for seq in (1, 4, 5, 10)] == [1, 1, 2, 2]
    assert "Traceback" not in rig.daemon.log()


def test_no_message_commands_the_ship(ship_with, broker):
    watcher = broker.client(f"{TOPICS}/records")
    rig = ship_with(broker.url)
    rig.set(hold1_level=0.6)
    rig.expect("hold1.pre_alarm", "active")
    log_id = all_sent(rig, watcher)[0]["log_id"]
    for leaf in ("receipt", "command", "commands", "ack", "status", "online"):
        for text in ("ack hold1.pre_alarm", "silence", "voyage port"):
            watcher.publish(f"{TOPICS}/{leaf}", text.encode())
            watcher.publish(f"{TOPICS}/{leaf}", {"log_id": log_id, "seq": 0, "text": text, "command": text})
    wait_for(lambda: numbers(watcher).count(1) > 1)  # so the ship has read them
    assert [record["subject"] for record in rig.records("command")] == ["note"]
    assert (rig.state("hold1.pre_alarm"), rig.status()["voyage"]) == ("active", "sea")


def test_a_long_outage_with_a_restart_loses_nothing_and_alerts_go_first(ship_with, broker):
    watcher = broker.client("#")
    with BadLink(broker.port) as link:
        link.is_down = True
        rig = ship_with(url_of(link), start=False)
        write(rig.ship, notes(70_000))
        rig.set(hold1_level=0.6)
        rig.start_daemon()
        rig.expect("hold1.pre_alarm", "active")
        rig.restart(kill=True)
        wait_for(lambda: rig.status()["uplink"]["backlog"] > 70_000)
        link.is_down = False
        last_seq = len(rig.records())
        wait_for(
            lambda: f'"seq":{last_seq},'.encode() in b"".join(m.payload for m in watcher.messages[-9:]), 300
        )
        assert numbers(watcher)[:last_seq] == list(range(1, last_seq + 1))
        online, status, *_ = watcher.messages
        assert (online.payload, list(json.loads(status.payload)["alerts"])) == (b"true", ["hold1.pre_alarm"])
        assert max(len(message.payload) for message in watcher.messages) <= LARGEST_BATCH_BYTES


def test_a_new_alert_overtakes_a_backlog_on_a_slow_link(ship_with, broker):
    watcher = broker.client("#")
    with BadLink(broker.port, bytes_per_s=4000) as link:
        rig = ship_with(url_of(link), start=False)
        write(rig.ship, notes(5000))
        rig.start_daemon()
        wait_for(lambda: len(watcher.heard("records")) > 3)
        rig.set(hold1_level=0.6)
        wait_for(lambda: watcher.heard("status")[-1]["alerts"])
        assert len(watcher.records()) < 5000
        assert len(watcher.heard("records")[-1]) < 20


def test_a_broker_that_never_answers_a_link_that_dies_silently_and_one_that_flaps(ship_with, broker):
    watcher = broker.client(f"{TOPICS}/records")
    with BadLink(broker.port) as link:
        link.is_stalled = True
        rig = ship_with(url_of(link), keepalive_s=2)
        wait_for(lambda: link.connections > 1)
        wait_for(lambda: rig.status()["uplink"]["backlog"] == len(rig.records()))
        assert rig.status()["uplink"]["fault"] == "the broker cannot be reached: it does not answer"
        link.is_stalled = False
        all_sent(rig, watcher)

        link.is_stalled = True
        wait_for(lambda: not rig.status()["uplink"]["connected"])
        rig.command("note made while the link was dead")
        link.is_stalled = False
        all_sent(rig, watcher)

        for _ in range(50):
            wait_for(lambda: rig.status()["uplink"]["connected"])
            all_sent(rig, watcher)  # or else the broker is taken to throw the ship off, and is spared
            rig.command("note made just before a flap")
            connections = link.connections
            link.cut()
            wait_for(lambda connections=connections: link.connections > connections)
        records = all_sent(rig, watcher)
        assert list(dict.fromkeys(numbers(watcher)))[: len(records)] == [record["seq"] for record in records]
        link.is_stalled = True
        assert rig.stop_daemon() == 0
        assert "Traceback" not in rig.daemon.log()


def test_a_restored_ship_sends_its_backup_when_shore_asks(ship_with, broker, tmp_path):
    watcher = broker.client(f"{TOPICS}/records")
    lost = ship_with(broker.url)
    old = all_sent(lost, watcher)
    lost.stop_daemon()
    back_up(lost.ship.logbook_directory, tmp_path / "backup.db")
    rig = ship_with(broker.url, start=False)
    restore(tmp_path / "backup.db", rig.ship.logbook_directory, rig.ship.imo)
    rig.start_daemon()
    assert all_sent(rig, watcher)[-1]["log_id"] != old[0]["log_id"]
    assert numbers(watcher).count(1) == 1
    watcher.publish(RECEIPT, {"log_id": old[0]["log_id"], "seq": 0})
    wait_for(lambda: numbers(watcher).count(1) == 2)
    assert all(len({record["log_id"] for record in batch}) == 1 for batch in watcher.heard("records"))


@pytest.mark.parametrize("status_s", [0.5, 3600])
def test_a_connection_lasts_with_no_pings(ship_with, tmp_path, status_s):
    with Mosquitto(tmp_path / "broker", settings="log_type all") as broker:
        rig = ship_with(broker.url, keepalive_s=3, status_s=status_s)
        wait_for(lambda: rig.status()["uplink"]["connected"])
        time.sleep(8)
        log = (broker.folder / "mosquitto.log").read_text()
    assert ("PINGREQ" in log, "exceeded timeout" in log, "PUBLISH" in log) == (False, False, True)
    assert "UNSUBSCRIBE" in log or status_s < 3
