"""The Stability page and its routes, in Chromium, against a real daemon and its worker."""

import base64
import os
import signal
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from playwright.sync_api import expect

from keelwatch.alarms.figures import number
from keelwatch.simulators.rig import Rig
from keelwatch.tests.browser import PALETTES, assert_accessible, choose_palette, log_in, visit
from keelwatch.tests.daemon.panel.client import Client
from keelwatch.tests.daemon.panel.page import alert, button, card, open_view
from keelwatch.tests.daemon.panel.ships import EXAMPLES, OPERATOR, PASSWORD
from keelwatch.web.operators import Operators

MARKUP = '<img src=x onerror="alert(1)"> & <b>'
PHONE = (380, 800)
LOADED = EXAMPLES["bulk-carrier"].with_name("stability") / "loaded.toml"


@pytest.fixture(scope="module")
def bulker(tmp_path_factory):
    with Rig(EXAMPLES["bulk-carrier"], tmp_path_factory.mktemp("bulker"), {"panel": {}}) as rig:
        Operators(rig.ship.logbook_directory).add(OPERATOR, PASSWORD)
        rig.start_daemon()
        yield rig


@pytest.fixture
def rig(bulker):
    """Dry, with her doors shut, and loaded as at first."""
    bulker.wait_for(lambda: state_of(bulker)["criteria"], 60)
    yield bulker
    bulker.set(tunnel_closed=True, tunnel_open=False)
    for command in ("drill off", "breach hold2 off"):
        assert bulker.command(command).accepted


def state_of(rig):
    return rig.status()["stability"]["stability"]


def test_a_flood_names_its_door_everywhere_and_a_drill_is_marked(rig, browser):
    rig.set(tunnel_closed=False, tunnel_open=True)
    with visit(browser, f"{rig.panel_url}#stability") as page:
        expect(card(page, "Verdict")).to_contain_text("She meets every criterion")
        expect(card(page, "Draughts")).to_contain_text(f"{number(state_of(rig)['draught_aft_m'], 2)} m")
        assert rig.command("drill on").accepted
        assert rig.command("breach hold2 on").accepted
        verdict = card(page, "Drill: verdict")
        expect(verdict.get_by_role("heading", level=2)).to_have_text(
            "Drill Shut Pipe tunnel door, or she will be lost"
        )
        sentence = state_of(rig)["forecast"]
        expect(verdict).to_contain_text(sentence)
        expect(card(page, "Assumed")).to_contain_text("No rise is measured in No. 2 hold")
        expect(page.get_by_role("img", name="From the side")).to_contain_text("Drill")
        expect(page.locator(".pictures .way.to-shut")).to_have_count(1)
        choose_palette(page, PALETTES[-1])
        assert_accessible(page)

        page.set_viewport_size({"width": PHONE[0], "height": PHONE[1]})
        open_view(page, "Ship")
        expect(verdict).to_contain_text(sentence)
        row = alert(page, "DRILL. Shut Pipe tunnel door, or she will be lost")
        assert row.locator(".what").evaluate("each => each.scrollWidth <= each.clientWidth")
        row.locator("button.line").click()
        words = alert(page, sentence).locator(".what")
        assert words.evaluate("each => each.scrollWidth <= each.clientWidth && each.clientHeight > 40")
        rig.set(tunnel_closed=True, tunnel_open=False)
        expect(verdict).not_to_contain_text("Shut Pipe")


def test_a_what_if_logs_nothing_and_gives_way_to_a_real_flood(rig, browser):
    with visit(browser, f"{rig.panel_url}#stability") as page:
        button(page, "What if").click()
        last_seq = rig.status()["logbook"]["last_seq"]
        trial = page.get_by_role("dialog", name="What if")
        trial.get_by_label("Flood", exact=False).first.select_option(label="No. 2 hold")
        trial.get_by_label("Pipe tunnel door").select_option("open")
        button(trial, "Work it out").click()
        expect(card(trial, "What if: verdict")).to_contain_text("she will be lost")
        expect(page.locator("#view .verdict")).to_contain_text("She meets every criterion")
        assert state_of(rig)["verdict"] is None
        assert not {each["kind"] for each in rig.records(after_seq=last_seq)} & {"stability", "command"}
        assert rig.command("breach hold2 on").accepted
        expect(trial).to_be_hidden()
        expect(card(page, "Verdict")).to_contain_text("No. 2 hold takes water")


def test_the_mate_enters_a_loading_and_a_failed_criterion_shows_beside_the_doors(rig, browser):
    with visit(browser, f"{rig.panel_url}#stability", expected_errors=("status of 4",)) as page:
        expect(card(page, "Criteria")).to_be_visible()
        displacement_t = state_of(rig)["displacement_t"]
        button(page, "Loading").click()
        form = page.get_by_role("dialog", name="Her loading")
        form.get_by_label("Name of the loading").fill(MARKUP)
        form.get_by_label("No. 7 hold: mass").fill("90500")
        button(form, "Enter the loading").click()
        expect(form.get_by_role("alert").last).to_contain_text("hold7")
        form.get_by_label("No. 7 hold: mass").fill("9950")
        button(form, "Enter the loading").click()
        log_in(page, OPERATOR, PASSWORD)
        expect(card(page, "Verdict")).to_contain_text(MARKUP)
        assert state_of(rig)["displacement_t"] == pytest.approx(displacement_t + 900, abs=1)
        expect(card(page, "Draughts")).to_contain_text("under water")
        open_view(page, "Ship")
        expect(card(page, "Ship").locator("header")).to_contain_text("Stability fails: ")

        open_view(page, "Stability")
        expect(card(page, "Criteria")).to_be_visible()
        button(page, "Loading").click()
        form.locator("[type=file]").set_input_files(LOADED)
        expect(form.get_by_label("No. 7 hold: mass")).to_have_value("9050")
        button(form, "Enter the loading").click()
        expect(card(page, "Verdict")).to_contain_text("She meets every criterion")


def test_what_ifs_and_files_are_bounded_and_refused_in_words(rig):
    client, what_if = Client(rig), "/api/stability/what-if"
    assert Client(rig, {"X-Forwarded-For": "192.0.2.1"}).ask(what_if, {"flood": ["hold2"]})[0] == 401
    assert client.ask(what_if, {"flood": [f"hold{each}" for each in range(1, 6)]})[0] == 400
    with ThreadPoolExecutor(4) as pool:
        asked = pool.map(lambda _: Client(rig).ask(what_if, {"flood": ["hold2"]})[0], range(4))
        assert set(asked) == {200, 429}
    content = base64.b64encode(b"[fills]\nhold9 = { percent = 5 }").decode()
    status, answer = client.ask("/api/stability/file", {"name": "my/load.toml", "content": content})
    assert status == 422
    assert answer["reason"].startswith("my_load.toml") and "hold9" in answer["reason"]


def test_an_old_result_leaves_the_page_and_the_daemon_holds_no_numpy(rig, browser):
    with visit(browser, f"{rig.panel_url}#stability") as page:
        expect(page.get_by_role("img", name="From astern")).to_be_visible()
        assert "numpy" not in Path(f"/proc/{rig.daemon.process.pid}/maps").read_text()
        os.kill(rig.status()["workers"]["stability"]["pid"], signal.SIGKILL)
        expect(card(page, "Verdict")).to_contain_text("Stability is not known")
        expect(card(page, "Criteria")).to_be_hidden()
        expect(page.get_by_role("img", name="From astern")).to_be_hidden()
