"""What the superintendent sees of a real ship, in Chromium."""

import time
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from keelwatch.shore.page.overview import Overview
from keelwatch.shore.store.schema import open_store
from keelwatch.tests.browser import PALETTES, assert_accessible, choose_palette, chromium, log_in, visit
from keelwatch.tests.shore.fleets import FLOOD, Desk, select
from keelwatch.tests.shore.test_page import MARKUP, shore_for
from keelwatch.tests.support import SHIP_FILE, keelwatch, wait_for

PHONE = (360, 740)


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


def test_a_real_ships_level_shows_by_its_label_and_is_sent_only_when_asked_for_or_news(
    browser, simulated_ship, tmp_path, broker
):
    watcher = broker.client("keelwatch/+/status")
    changes = {"uplink": {"url": broker.url, "status_s": 0.5}, "spaces": {"hold1": {"delay_s": 0.2}}}
    rig = simulated_ship(SHIP_FILE, changes=changes)
    ship = SimpleNamespace(imo=rig.ship.imo, name="Trader", key_file=rig.ship.logbook_directory / "ship.pub")
    with shore_for(tmp_path, [ship], broker) as shore, visit(browser, f"{shore.url}#{ship.imo}") as page:
        hold = page.locator(".readings tr[data-key=hold1]")
        expect(hold).to_contain_text("No. 1 hold")
        expect(page.locator(".readings")).to_contain_text("closed")
        rig.set(hold1_level=0.25)
        count = len(watcher.messages)
        wait_for(lambda: len(watcher.messages) > count + 4)
        assert sum("readings" in status for status in watcher.heard("status")[count:]) <= 1
        page.get_by_role("button", name="Ask the ship now").click()
        expect(hold).to_contain_text("0.25 m")
        rig.set(hold1_level=0.6)
        expect(hold).to_contain_text("0.60 m")
        expect(hold).to_have_class("bad")


def test_nothing_is_all_well_until_it_has_been_reviewed(browser, tmp_path, broker, ship):
    shore = shore_for(tmp_path, [ship], broker)
    keelwatch("shore", "operator", shore.fleet.path, "add", "Super", stdin="a long word\n")
    for state in ("active", "normal"):
        ship.write("alert", "hold1.main_alarm", **FLOOD | {"state": state})
    ship.write("discharge", "ows", event="end", max_ppm=22, exceedance=True)
    ship.write("system", "config", changes=[{"key": "signals.oil.range", "old": [0, 30], "new": MARKUP}])
    unheard_of = {"title": "Boilers", "labels": ["Heat"], "monitors": {"ows": [MARKUP, "80.0 °C"]}}
    desk = Desk(shore.fleet)
    desk.hear_status(ship.status(readings={"time": ship.status()["time"], "systems": [unheard_of]}))
    desk.hear(ship.records)
    desk.hear_status(ship.status())
    with shore, visit(browser, shore.url, PHONE, expected_errors=["401"]) as page:
        page.locator(".notice").get_by_role("button", name="Log in").click()
        log_in(page, "super", "a long word")
        expect(page.locator(".ships")).to_contain_text("To review: 1 emergency, 1 exceedance, 1 finding")
        expect(page.locator("main")).not_to_contain_text("All well")
        page.locator(".ships").get_by_role("link").click()
        expect(page.locator(".finding")).to_contain_text([FLOOD["text"], "22 ppm", "from [0, 30] to"])
        expect(page.locator(".finding").nth(1)).to_contain_text(MARKUP)
        expect(page.locator(".readings tr")).to_have_text(["BoilersHeat", f"{MARKUP}80.0 °C"])
        expect(page.locator("img")).to_have_count(0)
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE[0]
        for palette in PALETTES:
            choose_palette(page, palette)
            assert_accessible(page)

        for need in ("Emergency to review", "Exceedance to review", "Finding to review"):
            expect(page.locator(".chip")).to_have_text(need)
            page.locator(".finding").get_by_role("button").first.click()
            page.get_by_role("dialog").get_by_role("button", name="Mark as reviewed").click()
        expect(page.locator(".chip")).to_have_text("All well")
        expect(page.locator(".finding")).to_contain_text(["Reviewed by Super, 20"] * 3)
    assert select(shore.fleet, "SELECT count(reviewed) FROM findings WHERE reviewed_by = 'Super'") == [(3,)]


def test_what_is_over_comes_last_and_is_cut_short(browser, tmp_path, broker, ship):
    shore = shore_for(tmp_path, [ship], broker)
    status = ship.status()
    raised = {"raised": status["time"], "priority": "alarm", "state": "rectified"}
    alerts = {
        "stability.danger": raised | {"text": f"Stability: {'she is lost ' * 30}"},
        "fuel.change_now": raised | {"priority": "warning", "state": "active", "text": "Fuel: change over"},
    }
    Desk(shore.fleet).hear_status(status | {"alerts": alerts})
    with shore, visit(browser, shore.url) as page:
        expect(page.locator(".alerts li[data-key]")).to_contain_text(["change over", "… (cause gone)"])


@pytest.mark.parametrize("drill", [False, True])
def test_a_ship_that_will_be_lost_is_an_emergency_before_her_main_alarm(tmp_path, broker, ship, drill):
    fleet = shore_for(tmp_path, [ship], broker).fleet
    lost = {"title": "She will be lost", "text": "In 6 min.", "tone": "bad", "drill": drill}
    Desk(fleet).hear_status(ship.status() | {"headlines": {"stability": lost}})
    with open_store(fleet.store) as database:
        (summary,) = Overview(database, time.time(), silent_after_s=3600).by_need(3)
    assert (summary.need == "emergency") is not drill
