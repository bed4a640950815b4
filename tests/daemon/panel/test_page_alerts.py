"""A night on the bridge, in Chromium, against the real daemon."""

import asyncio
import re
import signal
import socket

from playwright.sync_api import expect

from keelwatch.daemon.panel.panel import Panel
from keelwatch.daemon.watch import Watch
from keelwatch.logbook.recorder import Recorder
from keelwatch.simulators.background import Background
from keelwatch.simulators.local import write_local_copy
from keelwatch.tests.browser import SMALL, assert_accessible, log_in, visit
from keelwatch.tests.daemon.panel.page import alert, answer, button, card, lost_sign, open_view, space
from keelwatch.tests.daemon.panel.ships import OPERATOR, PASSWORD
from keelwatch.tests.support import SHIP_FILE, wait_for

# Chromium itself logs each request that finds no daemon.
NO_DAEMON = ("net::ERR_",)


def test_a_flood_is_acknowledged_and_outlives_a_killed_daemon(crewed_ship, browser):
    rig = crewed_ship()
    with visit(browser, rig.panel_url, expected_errors=NO_DAEMON) as page:
        expect(page.get_by_text("No alerts")).to_be_visible()
        expect(page.get_by_text("All doors shut")).to_be_visible()

        rig.set(hold1_level=0.62)
        pre_alarm = alert(page, "Water ingress")
        expect(pre_alarm).to_contain_text(re.compile(r"No\. 1 hold.*alarm.*Call the master"))
        expect(space(page, "No. 1 hold")).to_contain_text("0.62 m")
        rig.expect("horn", "on")
        button(pre_alarm, "Acknowledge").click()
        expect(pre_alarm).to_contain_text("acknowledged")
        rig.expect("horn", "off")

        rig.set(hold1_level=2.5)
        expect(alert(page, "").first).to_contain_text("emergency")
        assert_accessible(page)

        button(page, "Log in").click()
        log_in(page, OPERATOR, PASSWORD)
        open_view(page, "Commands")
        button(page, "Override: No. 3 hold").click()
        expect(page.get_by_role("dialog")).to_contain_text("will not sound")
        assert rig.state("hold3.overridden") == "normal"
        answer(page, "Override")
        expect(alert(page, "No. 3 hold")).to_contain_text("caution")
        assert rig.records("command")[-1]["data"]["by"] == OPERATOR
        open_view(page, "Ship")

        rig.stop_daemon(kill=True)
        expect(lost_sign(page)).to_be_visible()
        assert lost_sign(page).bounding_box() == {"x": 0, "y": 0, **page.viewport_size}
        page.keyboard.press("Escape")
        expect(lost_sign(page)).to_be_visible()
        assert_accessible(page)

        rig.set(hold1_level=2.75)
        rig.start_daemon()
        expect(lost_sign(page)).to_be_hidden()
        expect(space(page, "No. 1 hold")).to_contain_text("2.75 m")
        expect(space(page, "No. 3 hold")).to_contain_text("Override")
        flood = alert(page, "Flooding")
        flood.get_by_role("button", expanded=False).click()
        expect(flood).to_contain_text(re.compile(r"Water ingress.*alarm since \d\d:\d\d:\d\d, acknowledged"))
        expect(card(page, "Water")).to_contain_text(
            re.compile(rf"Overridden by {OPERATOR} until \d\d:\d\d UTC")
        )
        button(page, "End override: No. 3 hold").click()
        expect(answer(page, "End override")).to_be_hidden()
        assert rig.records("command")[-1]["data"]["by"] == OPERATOR


def test_a_daemon_that_hangs_with_its_connection_open_is_lost(crewed_ship, browser):
    rig = crewed_ship()
    with visit(browser, rig.panel_url) as page:
        expect(page.get_by_text("No alerts")).to_be_visible()
        rig.daemon.process.send_signal(signal.SIGSTOP)
        expect(lost_sign(page)).to_be_visible()
        rig.daemon.process.send_signal(signal.SIGCONT)
        expect(lost_sign(page)).to_be_hidden()


def is_listening(address):
    with socket.socket() as probe:
        return probe.connect_ex(address) == 0


def test_a_stopped_engine_behind_a_live_server_is_lost(tmp_path, browser):
    ship = write_local_copy(SHIP_FILE, tmp_path, {"panel": {}})
    watches = []

    async def serve(started):
        watch = Watch(ship, Recorder(ship))
        for output in ship.outputs:
            watch.connect(output, lambda *_: None)
        watch.start()
        watches.append(watch)
        try:
            started()
            await asyncio.gather(watch.run(), Panel(watch).run())
        finally:
            await watch.recorder.close()

    daemon = Background(serve)
    try:
        url = f"http://{ship.panel.listen}/"
        wait_for(lambda: is_listening(ship.panel.listen))
        with visit(browser, url) as page:
            expect(space(page, "No. 1 hold")).to_be_visible()
            expect(lost_sign(page)).to_be_hidden()
            daemon.call(watches[0].stop)
            expect(lost_sign(page)).to_be_visible()
            assert page.request.get(f"{url}api/status").status == 503
    finally:
        daemon.stop()


def test_a_bad_reading_is_never_a_number(crewed_ship, browser):
    rig = crewed_ship()
    rig.set(hold1_level=0.21, ows_oil=30)
    with visit(browser, rig.panel_url) as page:
        oil = card(page, "Oily water separator").locator(".figure")
        expect(space(page, "No. 1 hold")).to_contain_text("0.21")
        expect(oil).to_have_text("30.0 ppm or more")
        rig.set(hold1_level="fault", ows_oil="fault", hold2_low="fault", tunnel_open=True)
        expect(space(page, "No. 1 hold")).to_have_text("– –No. 1 holdFault")
        expect(space(page, "No. 2 hold")).to_have_text("– –No. 2 holdFault")
        expect(oil).to_have_text("– – ppm")
        expect(page.get_by_text("Shaft tunnel door unknown").first).to_be_visible()
        open_view(page, "Links")
        expect(page.get_by_role("row", name="hold1_level")).to_contain_text("Bad:")


def test_doors_are_green_red_or_flashing(crewed_ship, browser):
    rig = crewed_ship()
    red, green = "rgb(225, 0, 14)", "rgb(25, 129, 0)"
    with visit(browser, rig.panel_url) as page:
        door = page.locator(".door", has_text="Shaft tunnel door").locator("rect")
        expect(door).to_have_css("fill", green)
        rig.set(tunnel_closed=False)
        expect(card(page, "Doors")).to_contain_text("Between")
        fills = set()
        wait_for(lambda: fills.add(door.evaluate("door => getComputedStyle(door).fill")) or len(fills) == 2)
        assert red in fills and green not in fills
        rig.set(tunnel_open=True)
        expect(card(page, "Doors")).to_contain_text("Open")
        expect(door).to_have_css("fill", red)
        expect(page.get_by_text("Shaft tunnel door not shut")).to_be_visible()


def test_a_new_alert_comes_into_sight_in_a_scrolled_list(crewed_ship, browser):
    rig = crewed_ship()
    faults = ("hold2_high", "store_wet", "tunnel_open", "side_locked", "door_pressure")
    rig.set(
        dict.fromkeys(faults, "fault"), hold1_level=0.6, hold2_low=True, hold3_level=0.6, main_supply=False
    )
    with visit(browser, rig.panel_url, SMALL) as page:
        expect(alert(page, "")).to_have_count(9)
        alert(page, "").last.scroll_into_view_if_needed()
        expect(alert(page, "").first).not_to_be_in_viewport(ratio=0.9)
        rig.set(hold1_level=2.5)
        expect(alert(page, "emergency")).to_be_in_viewport(ratio=0.9)


def test_alerts_are_handled_by_touch_and_by_keyboard(crewed_ship, browser):
    rig = crewed_ship()
    rig.set(main_supply=False, hold1_level=0.6)
    with visit(browser, rig.panel_url, SMALL, has_touch=True) as page:
        ack = button(alert(page, "No. 1 hold"), "Acknowledge")
        assert min(ack.bounding_box()[side] for side in ("width", "height")) >= 44
        ack.tap()
        rig.expect("hold1.pre_alarm", "acknowledged")
        expect(ack).to_be_hidden()

        page.reload()
        for target, state in (
            (button(page, "Silence").first, "silenced"),
            (button(page, "Acknowledge"), "acknowledged"),
        ):
            expect(target).to_be_enabled()
            wait_for(
                lambda to=target: page.keyboard.press("Tab") or to.evaluate("to => to.matches(':focus')")
            )
            clock = page.locator("#clock")
            expect(clock).not_to_have_text(clock.text_content())  # the focus must outlast an update
            page.keyboard.press("Enter")
            rig.expect("supply.limit", state)
