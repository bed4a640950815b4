"""The Mosquitto configuration and the systemd unit, as they are shipped."""

import shutil
import subprocess

import pytest

from keelwatch.tests.mosquitto import Mosquitto
from keelwatch.tests.shore.fleets import Shore, imo_number, stored, write_fleet
from keelwatch.tests.support import ROOT, SHIP_FILE, wait_for

SHIPPED = ROOT / "systemd" / "mosquitto"
ONE, OTHER = "1234567", str(imo_number(1))
LEAVES = ("online", "status", "records", "receipt")


@pytest.fixture
def shipped(tmp_path):
    """Only the folder and the port differ."""
    logins = {name: f"password of {name}" for name in (ONE, OTHER, "shore", "observer")}
    broker = Mosquitto(tmp_path / "broker", tls=True, logins=logins)
    shutil.copy(SHIPPED / "keelwatch.acl", broker.folder)
    shutil.copy(broker.certificates.cert_file, broker.folder / "broker.crt")
    shutil.copy(broker.certificates.key_file, broker.folder / "broker.key")
    text = (SHIPPED / "keelwatch.conf").read_text().replace("/etc/mosquitto/keelwatch", str(broker.folder))
    broker.configure(text.replace("listener 8883", f"listener {broker.port} 127.0.0.1"))
    with broker:
        yield broker


def test_each_login_writes_and_reads_only_its_own_topics(shipped):
    clients = {name: shipped.client("keelwatch/#", name=name) for name in shipped.logins}
    for name, client in clients.items():
        for topic in (f"keelwatch/{imo}/{leaf}" for imo in (ONE, OTHER) for leaf in LEAVES):
            client.publish(topic, name.encode())
    for imo in (ONE, OTHER):
        clients["shore"].publish(f"keelwatch/{imo}/receipt", b"last")

    def heard(name):
        wait_for(lambda: any(each.payload == b"last" for each in clients[name].messages))
        return {
            (each.topic, each.payload.decode()) for each in clients[name].messages if each.payload != b"last"
        }

    assert heard("observer") == {
        (f"keelwatch/{imo}/{leaf}", "shore" if leaf == "receipt" else imo)
        for imo in (ONE, OTHER)
        for leaf in LEAVES
    }
    assert heard(ONE) == {(f"keelwatch/{ONE}/receipt", "shore")}


def test_a_ship_cannot_throw_another_off(shipped):
    shipped.client(name=ONE, client_id=f"keelwatch-{ONE}")
    for client_id in (f"keelwatch-{ONE}", ONE):
        shipped.client(name=OTHER, client_id=client_id).close()
    assert f"Client {ONE} already connected" not in (log := (shipped.folder / "mosquitto.log").read_text())
    assert log.count(f" as {ONE} ") == 1


@pytest.mark.parametrize("login", [[], ["-u", ONE, "-P", "wrong"]])
def test_nobody_enters_without_a_password(shipped, login):
    call = [
        "mosquitto_pub",
        "-h",
        "127.0.0.1",
        "-p",
        str(shipped.port),
        "--cafile",
        shipped.certificates.ca_file,
    ]
    result = subprocess.run(
        [*call, *login, "-t", "a", "-m", "b"], capture_output=True, text=True, check=False
    )
    assert "not authorised" in result.stderr


def test_a_ship_and_the_receiver_work_under_it(shipped, simulated_ship, tmp_path, ship):
    def login(name):
        (tmp_path / name).with_suffix(".password").write_text(shipped.logins[name])
        files = {"password_file": f"{tmp_path}/{name}.password", "ca_file": str(shipped.certificates.ca_file)}
        return {"url": shipped.url, "username": name, **files}

    rig = simulated_ship(SHIP_FILE, changes={"uplink": login(ONE)})
    wait_for(lambda: rig.status()["uplink"]["connected"])
    ship.key_file = rig.ship.logbook_directory / "ship.pub"
    with Shore(fleet := write_fleet(tmp_path / "fleet.toml", [ship], broker=login("shore"))):
        wait_for(lambda: stored(fleet) == rig.records())
        wait_for(lambda: rig.status()["uplink"]["backlog"] == 0)


def test_systemd_finds_no_fault_in_the_unit():
    unit = ROOT / "systemd" / "keelwatch-shore.service"
    result = subprocess.run(["systemd-analyze", "verify", unit], capture_output=True, text=True, check=False)
    assert (result.returncode, unit.name in result.stderr) == (0, False), result.stderr
