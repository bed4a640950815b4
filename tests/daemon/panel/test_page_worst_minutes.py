"""What the watch sees of a flood and a lost link on a ship with 12 doors, and of a new system."""

import re

import pytest
from playwright.sync_api import expect

from keelwatch.simulators.rig import Rig
from keelwatch.tests.alarms.test_figures import SHOWN
from keelwatch.tests.browser import assert_accessible, choose_palette, visit
from keelwatch.tests.daemon.panel.client import Client
from keelwatch.tests.daemon.panel.page import alert, answer, button, card, open_view
from keelwatch.tests.daemon.panel.ships import EXAMPLES

LAPTOP, PHONE = (1280, 800), (390, 800)
HOLD = "Lower vehicle hold"

# Feeds the page the statuses of a test, for what takes minutes to come about.
PLAYED_FEED = """window.EventSource = class {
  constructor() { this.timer = setInterval(() => window.played && this.onmessage({ data: played }), 100); }
  close() { clearInterval(this.timer); }
}"""


@pytest.fixture(scope="module")
def ferry(tmp_path_factory):
    """Her hold's gauge is moved off the doors' link, so that it is still read once that is lost."""
    changes = {
        "signals": {"lower_hold_level": {"link": "engine_io", "unit": 9}},
        "spaces": {"lower_hold": {"delay_s": 1}},
    }
    with Rig(EXAMPLES["ferry"], tmp_path_factory.mktemp("ferry"), changes) as rig:
        rig.start_daemon()
        rig.wait_for(Client(rig).is_answered)
        yield rig


def play(page, status):
    page.evaluate("status => { window.played = JSON.stringify(status); }", status)


def test_a_flood_and_a_lost_link_are_two_rows_and_two_touches(ferry, browser):
    ferry.set(lower_hold_level=2.75, wtd5_closed=False, wtd5_open=True)
    ferry.expect("lower_hold.main_alarm", "active")
    ferry.set({"door_io.down": True})
    with visit(browser, ferry.panel_url, LAPTOP) as page:
        flood, link = alert(page, "Flooding"), alert(page, "No answer")
        expect(link).to_contain_text("12 doors: switch fault")
        expect(flood).to_contain_text(
            re.compile("Call the master now.*WTD 5.*: last seen open11 doors: not known")
        )
        expect(alert(page, "")).to_contain_text([HOLD, "Link to door io"])
        expect(alert(page, "")).to_have_count(2)
        assert len(ferry.status()["alerts"]) > 30
        room, water = (
            page.locator(f"[data-key=lower_hold] .{part}").bounding_box() for part in ("room", "water")
        )
        assert water["height"] / room["height"] == pytest.approx(2.75 / 5.5, abs=0.05)

        page.set_viewport_size({"width": PHONE[0], "height": PHONE[1]})
        for part in (flood, link, card(page, "Water")):
            expect(part).to_be_in_viewport(ratio=0.99)
        button(link, "Acknowledge").click()
        ferry.expect("wtd1.fault", "acknowledged")
        assert ferry.state("lower_hold.main_alarm") == "active"
        button(flood, "Acknowledge").click()
        expect(button(page, "Acknowledge")).to_have_count(0)
        ferry.expect("horn", "off")

        link.get_by_role("button", expanded=False).click()
        expect(link).to_contain_text("Sound the space by hand")
        assert not re.search(r"_|127\.0|refused", page.locator("#alerts").inner_text())
        assert_accessible(page)
        open_view(page, "Links")
        expect(card(page, "door_io")).to_contain_text("127.0.0.1")

        choose_palette(page, "night")
        page.get_by_role("slider", name="Brightness").fill("0.5")
        page.reload()
        expect(page.locator("#alerts")).to_have_css("filter", "brightness(0.5)")
        choose_palette(page, "day")
        expect(page.locator("#alerts")).to_have_css("filter", "none")


def test_what_is_coming_is_told_and_what_is_over_is_quiet(ferry, browser):
    status = Client(ferry).get("/api/status")
    raised = {"priority": "alarm", "advice": "Look.", "raised": status["time"], "follows": None}
    status["alerts"] = {
        f"pump{n}.fault": raised | {"state": state, "place": f"Pump {n}", "text": f"Pump {n}: {'long ' * 30}"}
        for n, state in enumerate(["active"] * 9 + ["rectified"])
    }
    hold = status["spaces"]["lower_hold"]
    hold |= {"level_m": 0.2, "mean_level_m": 0.2, "rise_m_per_min": 0.021, "next_alarm_in_s": 290}
    status["separators"]["ows"] |= {"stops_in_s": 750, "stops_because": "she will be in the Arctic"}
    status["nearest_land_nm"] = 51.7
    with visit(browser, ferry.panel_url, LAPTOP) as page:
        page.add_init_script(PLAYED_FEED)
        page.reload()
        play(page, status)
        expect(card(page, "Water")).to_contain_text("0.20 m of 5.5 m▲ Rising 0.02 m/min. Pre-alarm in 4 min.")
        expect(page.get_by_text("Stops in 12 min: she will be in the Arctic")).to_be_visible()
        expect(page.get_by_text("51 nm from land")).to_be_visible()
        over = alert(page, "Pump 9")
        expect(over).to_be_in_viewport(ratio=0.99)
        expect(over).to_contain_text("cause gone")
        expect(over.locator(".blinking")).to_have_count(0)

        hold |= {"mean_level_m": 0.32, "next_alarm_in_s": 5}
        play(page, status)
        expect(card(page, "Water")).to_contain_text("Pre-alarm in 5 s.")
        status["alerts"]["lower_hold.pre_alarm"] = raised | {"state": "active", "place": HOLD, "text": "Wet"}
        play(page, status)
        expect(card(page, "Water")).to_contain_text("Main alarm in 5 s.")

        hold |= {"level_m": None, "rise_m_per_min": None, "last_level_m": 0.31, "last_level_age_s": 200}
        play(page, status)
        expect(card(page, "Water")).to_contain_text("Gauge lost. Last 0.31 m, 3 min ago.")

        say = """async (rows) => {
          const { inWords } = await import("/figures.js");
          return rows.map(([unit, digits, value]) => inWords({ unit, digits, value }));
        }"""
        assert page.evaluate(say, SHOWN) == [words for *_, words in SHOWN]


def test_a_long_forecast_takes_one_row_until_it_is_opened(ferry, browser):
    status = Client(ferry).get("/api/status")
    forecast = "With many doors open she is lost. " * 12
    danger = {"priority": "alarm", "state": "acknowledged", "raised": status["time"], "follows": None}
    status["alerts"] = {"stability.danger": danger | {"place": "Stability", "text": f"Stability: {forecast}"}}
    state = status["stability"]["stability"]
    state |= {"flooding": True, "verdict": "lost", "forecast": forecast, "shut": ["wtd7"]}
    with visit(browser, ferry.panel_url, PHONE) as page:
        page.add_init_script(PLAYED_FEED)
        page.reload()
        play(page, status)
        row = alert(page, "Stability")
        expect(row).to_contain_text("Shut WTD 7, workshop, or she will be lost")
        state["shut"] = [f"wtd{number}" for number in range(1, 8)]
        play(page, status)
        expect(row).to_contain_text("Shut 7 doors, or she will be lost")
        assert row.bounding_box()["height"] < 70
        row.get_by_role("button").click()
        expect(row).to_contain_text(forecast.strip())


def test_a_new_system_gets_a_card_its_orders_and_a_page_of_its_own(ferry, browser):
    plan, status = (Client(ferry).get(path) for path in ("/api/ship", "/api/status"))
    figures = [
        {
            "field": "heat_c",
            "label": "Heat",
            "unit": "°C",
            "full": 120,
            "limits": {"Trip": 90},
            "bad": "above",
        },
        {"field": "lit", "label": "Flame", "words": {"true": "lit"}, "lamp": True},
    ]
    words = [
        {"type": "quantity", "key": "kg", "label": "Bread, kg"},
        {"type": "flag", "key": "rye", "label": "Rye"},
    ]
    order = {
        "verb": "bake",
        "title": "Bake",
        "words": words,
        "named": True,
        "when": {"lit": True},
        "unless": {},
    }
    oven = {"name": "oven", "label": "Galley oven", "figures": figures, "orders": [order], "drawn": {}}
    plan["systems"].append({"table": "ovens", "title": "Ovens", "monitors": [oven], "kinds": ["baking"]})
    status["ovens"] = {"oven": {"heat_c": 95.4, "lit": True}}
    own = """export const OWN = {
      ovens: () => ({ view: { title: "Galley", icon: "M4 4h16", make: (plan, system) => {
        const element = document.createElement("p");
        const show = (status) => (element.textContent = `${system.title} at ${status.ovens.oven.heat_c}`);
        return { element, show };
      } } }),
      absent: () => import("/must-not-be-loaded.js"),
    };"""
    with visit(browser, ferry.panel_url, LAPTOP) as page:
        page.add_init_script(PLAYED_FEED)
        page.route("**/api/ship", lambda route: route.fulfill(json=plan))
        page.route(
            "**/systems/list.js", lambda route: route.fulfill(body=own, content_type="text/javascript")
        )
        page.route("**/api/commands", lambda route: route.fulfill(json={"accepted": True}))
        page.reload()
        play(page, status)
        expect(card(page, "Galley oven")).to_contain_text(re.compile("Flame lit.*Heat95 °C.*trip 90"))
        expect(card(page, "Galley oven").locator(".over")).to_be_visible()
        button(page, "Bake: Galley oven").click()
        page.get_by_label("Rye").check()
        with page.expect_request("**/api/commands") as sent:
            answer(page, "Bake", kg="2.5")
        assert sent.value.post_data_json == {"text": "bake oven 2.5 rye"}
        open_view(page, "Galley")
        expect(page.get_by_text("Ovens at 95.4")).to_be_visible()
        open_view(page, "Logbook")
        page.get_by_label("Kind").select_option("Baking")
