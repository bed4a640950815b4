"""A system that only declares itself appears everywhere, with no edit to keelwatch."""

import os
import re
import socket
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from keelwatch.tests import davits
from keelwatch.tests.browser import chromium, visit
from keelwatch.tests.daemon.bridge.test_ports import Display
from keelwatch.tests.daemon.panel.client import Client
from keelwatch.tests.daemon.panel.page import button, card, open_view
from keelwatch.tests.mosquitto import Mosquitto
from keelwatch.tests.shore.test_page import shore_for
from keelwatch.tests.support import keelwatch, wait_for

SHIP = """
ship = { name = "Example Trader", imo = 1234567 }
logbook = { directory = "data" }
links.io = { protocol = "modbus-tcp", address = "127.0.0.1:5020" }
signals.boat_load = { link = "io", unit = 1, input_register = 0, scale = 0.1 }
davits.boat = { label = "Port lifeboat", load = "boat_load", safe_load_t = 4 }
"""


@pytest.fixture
def ship_file(tmp_path, monkeypatch):
    """Every keelwatch that the test starts has davits too."""
    davits.plug_in(monkeypatch.setitem)
    (tmp_path / "sitecustomize.py").write_text("from keelwatch.tests import davits\ndavits.plug_in()\n")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    (tmp_path / "davits.toml").write_text(SHIP)
    return tmp_path / "davits.toml"


def test_it_appears_in_check_the_wiring_list_and_the_survey(ship_file):
    assert "Davits\n  boat (Port lifeboat): bears 4 t" in keelwatch("check", "--strict", ship_file).stdout
    assert "boat_load,Port lifeboat,davits,boat,load" in keelwatch("wiring", ship_file).stdout
    assert "boat.fault" in keelwatch("survey", ship_file, "--json").stdout


def test_it_appears_on_board_and_ashore(ship_file, simulated_ship, tmp_path):
    with socket.socket(type=socket.SOCK_DGRAM) as port, Mosquitto(tmp_path) as broker, chromium() as browser:
        port.bind(("127.0.0.1", 0))
        bridge = {"bam": {"address": f"127.0.0.1:{port.getsockname()[1]}"}}
        rig = simulated_ship(
            ship_file, {"panel": {}, "uplink": {"url": broker.url, "status_s": 1}, "bridge": bridge}
        )
        rig.set(boat_load=6.5)
        rig.expect("boat.overload", "active")

        assert rig.status()["davits"] == {"boat": {"load_t": 6.5}}
        assert "Davits\n  boat: load 6.5 t" in keelwatch("status", rig.ship.path).stdout
        assert rig.command("prove boat 5.5").accepted
        assert "proved with 5.5 tonnes" in keelwatch("log", rig.ship.path).stdout
        Display(port.fileno()).hears("KWT,19901,1,.*DAVIT OVERLOAD")

        client = Client(rig)
        [trend] = wait_for(lambda: [each for each in client.get("/api/trends")["trends"] if each["runs"]])
        assert (trend["label"], trend["quantity"], trend["limits"]) == ("Port lifeboat", "Load", {"Safe": 4})
        metric = 'keelwatch_figure{figure="load_t",monitor="boat",system="davits"} 6.5'
        assert metric in client.open("/metrics").read().decode()
        with visit(browser, rig.panel_url) as page:
            expect(card(page, "Davits")).to_contain_text(re.compile("Port lifeboat.*6.5"))
            open_view(page, "Commands")
            expect(button(page, "Prove")).to_be_visible()

        key_file = rig.ship.logbook_directory / "ship.pub"
        ship = SimpleNamespace(imo=rig.ship.imo, name="Trader", key_file=key_file)
        with shore_for(tmp_path, [ship], broker) as shore, visit(browser, f"{shore.url}#{ship.imo}") as page:
            expect(page.locator(".readings")).to_contain_text("Port lifeboat")
            expect(page.locator(".readings")).to_contain_text("6.5 t")
