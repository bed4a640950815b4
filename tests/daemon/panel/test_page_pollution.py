"""The cards of the tanker's pollution systems, and the way to an incident's report."""

import pytest
from playwright.sync_api import expect

from keelwatch.simulators.rig import Rig
from keelwatch.tests.browser import assert_accessible, visit
from keelwatch.tests.daemon.panel.client import Client
from keelwatch.tests.daemon.panel.page import alert, button, card
from keelwatch.tests.daemon.panel.ships import EXAMPLES
from keelwatch.tests.daemon.panel.test_page_worst_minutes import LAPTOP, PLAYED_FEED, play
from keelwatch.tests.reports.files import pages_of


@pytest.fixture(scope="module")
def tanker(tmp_path_factory):
    changes = {"separators": {"ows": {"resume_s": 1, "lag_s": 18}}}
    with Rig(EXAMPLES["tanker"], tmp_path_factory.mktemp("tanker"), changes) as rig:
        rig.start_daemon()
        rig.wait_for(Client(rig).is_answered)
        yield rig


def test_a_scrubbers_limits_always_show_but_redden_only_while_it_runs(tanker, browser):
    status = Client(tanker).get("/api/status")
    scrubber = status["scrubbers"]["scrubber"]
    scrubber |= {"running": False, "ph": 5.5, "ph_limit": 6.5}
    with visit(browser, tanker.panel_url, LAPTOP) as page:
        page.add_init_script(PLAYED_FEED)
        page.reload()
        play(page, status)
        shown = card(page, "Exhaust scrubber")
        expect(shown.locator(".remark")).to_contain_text(["limit 21.7", "at least 6.50", "limit", "limit 25"])
        expect(shown.locator(".over")).to_have_count(0)
        expect(card(page, "Inert gas main")).to_contain_text("Washing permit off")

        raised = {"priority": "alarm", "advice": "Look.", "raised": status["time"], "follows": None}
        low = {"state": "active", "place": "Exhaust scrubber", "text": "Exhaust scrubber: pH is too low"}
        over = {"state": "rectified", "place": "Stability", "text": f"Stability: {'she is lost ' * 20}"}
        status["alerts"] = {"scrubber.ph": raised | low, "stability.danger": raised | over}
        scrubber |= {"running": True, "permit_off_because": ["pH is too low"]}
        play(page, status)
        expect(shown.locator(".over")).to_contain_text(["pH5.50"])
        expect(shown.get_by_text("pH is too low")).to_have_text(["pH is too low"])
        assert alert(page, "she is lost").bounding_box()["height"] < 60


def test_one_touch_drafts_the_report_of_a_discharge_that_will_not_stop(tanker, browser):
    with visit(browser, tanker.panel_url, LAPTOP) as page:
        tanker.set({"ows.effluent_ppm": 4, "ows.pump_m3_per_h": 3})
        expect(card(page, "Oily water separator")).to_contain_text("DischargingYes")
        draft = button(page, "Draft the incident report")
        expect(draft).to_have_count(0)
        tanker.set({"ows.valve": "open", "ows.effluent_ppm": 25})
        draft.click()
        dialog = page.get_by_role("dialog", name="Incident report")
        expect(dialog).to_contain_text("keelwatch sends nothing")
        with page.expect_download() as download:
            dialog.get_by_role("link", name="Save").click()
        assert "Oily water separator" in " ".join(pages_of(download.value.path()))
        assert_accessible(page)
