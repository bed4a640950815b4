"""A flood as the office sees it: a real ship, Mosquitto, the fleet page and the command line."""

import json
import tomllib
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from keelwatch.tests.browser import assert_accessible, chromium, visit
from keelwatch.tests.daemon.panel.ships import EXAMPLES
from keelwatch.tests.shore.fleets import Desk, stored, write_fleet
from keelwatch.tests.shore.test_page import MARKUP, shore_for
from keelwatch.tests.support import keelwatch, wait_for


def test_the_office_reads_the_bridges_words_and_works_the_same_flood(simulated_ship, tmp_path, broker):
    rig = simulated_ship(EXAMPLES["bulk-carrier"], {"uplink": {"url": broker.url, "status_s": 3600}})
    ship = SimpleNamespace(imo=rig.ship.imo, name="Trader", key_file=rig.ship.logbook_directory / "ship.pub")
    with (
        shore_for(tmp_path, [ship], broker) as shore,
        chromium() as browser,
        visit(browser, shore.url) as page,
    ):
        for command in ("load hold2 10000", "drill on", "breach hold2 on"):
            assert rig.command(command).accepted
        forecast = wait_for(lambda: _last_forecast(rig), 60)
        # No alert comes of a flood that she survives, so the verdict alone has sent this status.
        headline = page.locator(".headline")
        expect(headline).to_contain_text("Drill She survives")
        expect(headline).to_contain_text(forecast["text"])
        page.get_by_role("link", name="Trader").first.click()
        expect(page.locator(".ship .headline")).to_contain_text(forecast["text"])
        assert_accessible(page)
        wait_for(lambda: any(each["subject"] == "forecast" for each in stored(shore.fleet)))
        rig.stop_daemon(kill=True)
        expect(headline).to_contain_text("As last heard: She survives")

    file = tmp_path / "now.toml"
    written = keelwatch("shore", "condition", shore.fleet.path, ship.imo, "-o", file)
    assert forecast["text"] in written.stdout
    model = EXAMPLES["bulk-carrier"].with_name("stability") / "model.toml"
    found = json.loads(keelwatch("stability", "damage", model, file, "--flood", "hold2", "--json").stdout)
    for end in ("draught_aft_m", "draught_fore_m"):
        assert found[end] == pytest.approx(forecast["final"][end], abs=0.02)


def _last_forecast(rig):
    return next(
        (each["data"] for each in rig.records("stability")[::-1] if each["subject"] == "forecast"), None
    )


def test_the_last_loading_that_is_known_is_written_and_never_over_the_fleet_file(tmp_path, ship):
    fleet, file = write_fleet(tmp_path / "fleet.toml", [ship]), tmp_path / "last.toml"
    desk = Desk(fleet)

    def condition(output=file):
        return keelwatch("shore", "condition", fleet.path, ship.imo, "-o", output)

    with desk.database:
        assert "has sent no condition" in condition().stderr
        name = f"{MARKUP}\nsea_density = 1"
        known = ship.write("stability", "condition", loading={"name": name})
        desk.hear([known, ship.write("stability", "condition", loading=None)])
    assert "may have changed" in condition().stdout
    assert tomllib.loads(file.read_text()) == {"name": name}
    assert "is the fleet file" in condition(fleet.path).stderr
