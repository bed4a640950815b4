"""Every ship fits every screen, and can be read in every palette."""

from itertools import combinations

import pytest
from playwright.sync_api import expect

from keelwatch.tests.browser import LARGE, PALETTES, SMALL, assert_accessible, choose_palette, visit
from keelwatch.tests.daemon.panel.page import alert, card, open_view
from keelwatch.tests.daemon.panel.ships import EXAMPLES, write_crowded_ship
from keelwatch.tests.support import SHIP_FILE, wait_for

BOXES = "elements => elements.map(element => element.getBoundingClientRect().toJSON())"


def overlap(one, other):
    across = min(one["right"], other["right"]) - max(one["left"], other["left"])
    down = min(one["bottom"], other["bottom"]) - max(one["top"], other["top"])
    return across > 1 and down > 1


def faults_of_layout(page, ship):
    doors, captions, rooms = (
        page.locator(part).evaluate_all(BOXES) for part in (".door rect", ".captions li", ".room")
    )
    faults = {
        "a door is missing": len(doors) != len(ship.tables["doors"]),
        "a space is missing": not len(captions) == len(rooms) == len(ship.tables["spaces"]),
        "signs overlap": any(overlap(*pair) for pair in combinations(doors + captions, 2)),
        "spaces overlap": any(overlap(*pair) for pair in combinations(rooms, 2)),
        "it scrolls sideways": page.evaluate(
            "() => [document.body, view].some(e => e.scrollWidth > e.clientWidth)"
        ),
        "a sign is out of sight": any(
            not (0 <= box["left"] < box["right"] <= page.locator("main").bounding_box()["width"])
            or box["bottom"] > page.viewport_size["height"]
            for box in doors + captions
        ),
    }
    return [fault for fault, is_found in faults.items() if is_found]


def centre_of(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2


@pytest.mark.parametrize("kind", [*EXAMPLES, "crowded", "crowded, with no positions"])
def test_the_side_view_is_tidy(kind, simulated_ship, browser, tmp_path):
    rig = simulated_ship(EXAMPLES.get(kind) or write_crowded_ship(tmp_path, kind == "crowded"))
    with visit(browser, rig.panel_url) as page:
        for width, height in (LARGE, SMALL):
            page.set_viewport_size({"width": width, "height": height})
            wait_for(lambda: not faults_of_layout(page, rig.ship))
            for name in rig.ship.tables["spaces"]:
                room = page.locator(f".space[data-key={name}] .room").bounding_box()
                assert (
                    room["x"]
                    < centre_of(page.locator(f".captions [data-key={name}]"))
                    < room["x"] + room["width"]
                )
        for tank in rig.ship.tables.get("tanks", {}).values():
            expect(card(page, "Tanks")).to_contain_text(tank.label)


def test_a_long_state_leaves_room_for_the_name_of_its_door(simulated_ship, browser):
    rig = simulated_ship(EXAMPLES["ferry"])
    rig.set({"wtd5_closed": False, "wtd5_open": False, rig.ship.tables["doors"]["wtd5"].close_order: True})
    with visit(browser, rig.panel_url, (1366, 768)) as page:
        row = card(page, "Doors").locator("li", has_text="Between, ordered shut")
        assert row.locator(".prose").bounding_box()["width"] > 0.39 * row.bounding_box()["width"]


def test_every_palette_and_view_passes_axe(crewed_ship, browser):
    rig = crewed_ship(SHIP_FILE)
    rig.command("override hold3 on")
    rig.set(hold1_level=2.5, side_locked=False, door_pressure="fault", ows_running=True, ows_oil=20)
    with visit(browser, rig.panel_url) as page:
        for priority in ("emergency", "alarm", "warning", "caution"):
            expect(alert(page, priority).first).to_be_visible()
        for palette in PALETTES:
            choose_palette(page, palette)
            assert_accessible(page)

        page.set_viewport_size({"width": SMALL[0], "height": SMALL[1]})
        page.reload()
        expect(page.locator("html")).to_have_css("background-color", "rgb(0, 0, 0)")
        for view, content in (
            ("Trends", ".chart"),
            ("Logbook", "tbody"),
            ("Links", "tbody"),
            ("Commands", ".choices"),
        ):
            open_view(page, view)
            expect(page.locator(content).first).to_be_visible()
            assert_accessible(page)
