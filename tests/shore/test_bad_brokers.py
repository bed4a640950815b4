"""A real daemon and a real receiver, with a broker between them that does not pass everything on."""

import shutil
import socket
import time

import pytest

from keelwatch.logbook.verification import no_progress
from keelwatch.shore.listing import open_source
from keelwatch.tests.logbook.books import notes, write
from keelwatch.tests.mosquitto import Mosquitto
from keelwatch.tests.shore.fleets import IMO, Shore, select, stored
from keelwatch.tests.shore.test_ship_to_shore import fleet_of
from keelwatch.tests.support import PATIENCE_S, SHIP_FILE, keelwatch, wait_for


@pytest.fixture
def ship_on(simulated_ship):
    """Not yet started, with so many records in her logbook."""

    def make(url, count=1, **uplink):
        changes = {"uplink": {"url": url, "keepalive_s": 8, **uplink}}
        rig = simulated_ship(SHIP_FILE, changes=changes, start=False)
        write(rig.ship, notes(count))
        return rig

    return make


def fault_of(rig):
    return rig.status()["uplink"].get("fault") or ""


def wait_until_delivered(rig, fleet):
    wait_for(lambda: rig.records("position"))
    last_seq = rig.status()["logbook"]["last_seq"]
    wait_for(lambda: select(fleet, f"SELECT 1 FROM logbooks WHERE last_seq >= {last_seq}"))
    wait_for(lambda: rig.status()["uplink"]["backlog"] == 0)


@pytest.mark.parametrize("limit", ["message_size_limit 16000", "max_packet_size 16000"])
def test_everything_passes_a_size_limit_that_drops_or_hangs_up(ship_on, tmp_path, limit):
    with Mosquitto(tmp_path / "broker", settings=limit) as broker:
        rig = ship_on(broker.url, 1500)
        with Shore(fleet := fleet_of(rig, tmp_path / "fleet.toml", "sqlite:shore.db", broker.url)):
            rig.start_daemon()
            wait_until_delivered(rig, fleet)
            wait_for(lambda: stored(fleet) == rig.records())
            assert (select(fleet, "SELECT * FROM findings"), fault_of(rig)) == ([], "")
            assert rig.status()["uplink"]["last_receipt"]["seq"] > 1500
            assert (broker.folder / "mosquitto.log").read_text().count(f" as keelwatch-{IMO} ") <= 3


def test_a_record_that_is_over_the_limit_alone_is_a_finding_and_holds_up_no_other(ship_on, tmp_path):
    with Mosquitto(tmp_path / "broker", settings="message_size_limit 16000") as broker:
        rig = ship_on(broker.url, 3)
        [note] = notes(1)
        note.data["text"] = "x" * 20_000
        write(rig.ship, [note])
        with Shore(fleet := fleet_of(rig, tmp_path / "fleet.toml", "sqlite:shore.db", broker.url)):
            rig.start_daemon()
            wait_until_delivered(rig, fleet)
            assert select(fleet, "SELECT seq, problem FROM findings") == [(4, "missing")]
            printed = keelwatch("shore", "log", fleet.path, IMO).stdout.splitlines()
            assert [line.split()[0] for line in printed[1:6]] == ["1", "2", "3", "After", "5"]


@pytest.mark.parametrize(
    ("allowed", "words"), [((), "no receipt from shore"), (("status", "online"), "stores nothing more")]
)
def test_an_access_list_that_denies_is_a_fault_until_records_arrive(ship_on, tmp_path, allowed, words):
    acl = tmp_path / "acl"
    acl.write_text("topic read #\n" + "".join(f"topic write +/+/{leaf}\n" for leaf in ("receipt", *allowed)))
    with Mosquitto(tmp_path / "broker", settings=f"acl_file {acl}") as broker:
        rig = ship_on(broker.url, status_s=1)
        with Shore(fleet := fleet_of(rig, tmp_path / "fleet.toml", "sqlite:shore.db", broker.url)):
            rig.start_daemon()
            wait_for(lambda: words in fault_of(rig))
            uplink = rig.status()["uplink"]
            assert uplink["connected"] and uplink["backlog"] > 1
            acl.write_text("topic readwrite #\n")
            broker.reload()
            wait_until_delivered(rig, fleet)
            wait_for(lambda: stored(fleet) == rig.records() and not fault_of(rig))


def test_a_second_client_of_the_same_name_is_named_while_it_lasts(ship_on, broker, tmp_path):
    rig = ship_on(broker.url)
    with Shore(fleet := fleet_of(rig, tmp_path / "fleet.toml", "sqlite:shore.db", broker.url)):
        rig.start_daemon()
        wait_until_delivered(rig, fleet)
        broker.client(client_id=f"keelwatch-{IMO}")
        wait_for(lambda: "same IMO number" in fault_of(rig))
        for _ in range(20):
            assert "same IMO number" in fault_of(rig)
            time.sleep(0.1)


def test_a_status_over_the_limit_is_named(ship_on, tmp_path):
    with Mosquitto(tmp_path / "broker", settings="max_packet_size 120") as broker:
        rig = ship_on(broker.url)
        rig.start_daemon()
        wait_for(lambda: "size limit" in fault_of(rig))


def test_a_broker_that_is_unavailable_has_refused_no_login(ship_on):
    connack_server_unavailable = bytes([0x20, 2, 0, 3])
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(PATIENCE_S)
        rig = ship_on(f"mqtt://127.0.0.1:{server.getsockname()[1]}")
        rig.start_daemon()
        while "cannot be reached: it " not in rig.daemon.log():
            with server.accept()[0] as connection:
                connection.recv(1000)
                connection.sendall(connack_server_unavailable)
                connection.recv(1000)
    assert "it says that it is unavailable" in rig.daemon.log()
    assert "login" not in rig.daemon.log()


def test_an_old_logbook_put_back_alarms_and_goes_on_under_a_new_log_id(ship_on, broker, tmp_path):
    rig = ship_on(broker.url)
    folder = rig.ship.logbook_directory
    shutil.copytree(folder, tmp_path / "old")
    write(rig.ship, notes(200))
    with Shore(fleet := fleet_of(rig, tmp_path / "fleet.toml", "sqlite:shore.db", broker.url)):
        rig.start_daemon()
        wait_until_delivered(rig, fleet)
        rig.stop_daemon()
        told = rig.records()
        wait_for(lambda: stored(fleet) == told)
        shutil.rmtree(folder)
        shutil.copytree(tmp_path / "old", folder)
        rig.start_daemon()
        wait_for(lambda: rig.status()["logbook"]["log_id"] != told[0]["log_id"])
        rig.expect("logbook.fault", "active")
        rig.command("note afterwards")
        wait_for(lambda: stored(fleet)[-1] == rig.records()[-1])
        new = [record for record in rig.records() if record["log_id"] != told[0]["log_id"]]
        assert stored(fleet) == told + new
        # What she wrote under the old numbers before she knew is ashore too, beside what was there.
        wait_for(
            lambda: (
                len(select(fleet, "SELECT 1 FROM findings WHERE problem = 'conflict'")) == new[0]["seq"] - 2
            )
        )
        assert (new[0]["seq"],) in select(fleet, "SELECT seq FROM findings WHERE problem = 'restore'")
    with open_source(fleet, IMO, new[0]["log_id"]) as source:
        assert source.verify(no_progress).ok


def test_receipts_beyond_the_end_that_never_stop_begin_one_log_id_and_lose_nothing(ship_on, broker):
    watcher = broker.client("keelwatch/+/records")
    rig = ship_on(broker.url, 10)
    rig.start_daemon()
    for _ in range(5):
        log_id = wait_for(lambda: rig.status()["logbook"]["log_id"])
        rig.command("note a marker")
        wait_for(lambda: rig.records()[-1] in watcher.records())
        watcher.publish(
            f"keelwatch/{IMO}/receipt", {"log_id": log_id, "seq": 10**6, "differs": True}, retain=True
        )
        wait_for(lambda: len({record["log_id"] for record in rig.records()}) > 1)
    wait_for(lambda: watcher.records() == rig.records())
    assert len({record["log_id"] for record in rig.records()}) == 2
    assert rig.status()["uplink"]["backlog"] > 0
    assert keelwatch("verify", rig.ship.path).returncode == 0
