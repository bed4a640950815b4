"""The commands, the logbook and the exports, in Chromium, against the real daemon."""

from playwright.sync_api import expect

from keelwatch.tests.browser import SMALL, assert_accessible, log_in, visit
from keelwatch.tests.daemon.panel.page import alert, answer, button, card, open_view, space
from keelwatch.tests.daemon.panel.ships import EXAMPLES, OPERATOR, PASSWORD, QUICK

# Chromium itself logs each refusal.
REFUSALS = ("status of 401", "status of 409")
MARKUP = '<img src=x onerror="alert(1)"> & <b>'


def test_every_command_is_given_from_the_page(crewed_ship, browser):
    rig = crewed_ship(EXAMPLES["tanker"], {"odme": {"slop": {"resume_s": 1}}})
    with visit(browser, rig.panel_url, SMALL, REFUSALS) as page:
        odme = card(page, "Slop discharge")
        expect(odme).to_contain_text("Off because: in standby")
        button(odme, "Dirty").click()
        dialog = answer(page, "Set mode")
        log_in(page, OPERATOR, "wrong")
        expect(page.get_by_text("The name or the password is wrong.")).to_be_visible()
        assert_accessible(page)
        log_in(page, OPERATOR, PASSWORD)
        [refused] = rig.wait_for(lambda: rig.records("command"))
        expect(dialog.get_by_role("alert")).to_have_text(refused["data"]["reason"])
        button(dialog, "Cancel").click()

        def give(opener, verb, **fields):
            button(page, opener).click()
            expect(answer(page, verb, **fields)).to_be_hidden()

        button(page, "Enter cargo").click()
        dialog = answer(page, "Enter cargo", cargo_m3="900000")
        button(page.get_by_role("dialog", name="Is 900000 right?"), "Cancel").click()
        expect(dialog.get_by_role("alert")).to_have_text("Check the figure.")
        expect(answer(page, "Enter cargo", cargo_m3="90000")).to_be_hidden()
        give("Dirty", "Set mode")
        expect(odme).to_contain_text("Permit on")
        expect(odme).to_contain_text("limit 3\u202f000")
        rig.set(odme_oil="fault")
        expect(odme).to_contain_text("Permit off")
        button(odme, "Stop").click()
        expect(odme).to_contain_text(f"stopped by {OPERATOR}")
        give("Resume", "Resume")

        open_view(page, "Commands")
        give("Manual operation", "Manual operation", oil_ppm="100", flow_m3_per_h="500.5")
        give("Transfer: Sludge tank", "Transfer", volume_m3="2.5", remark="to the barge")
        give("Write a note", "Record note", text="all is well")
        give("At sea", "Confirm")
        button(page, "Test horns").click()
        expect(page.get_by_text("Testing horns and lamps")).to_be_visible()

    given = rig.wait_for(lambda: (records := rig.records("command"))[-1]["subject"] == "test" and records[1:])
    assert {(record["data"]["by"], record["data"]["accepted"]) for record in given} == {(OPERATOR, True)}
    assert [record["data"]["text"] for record in given] == [
        "cargo slop 90000",
        "mode slop dirty",
        "stop slop",
        "resume slop",
        "mode slop manual 100 500.5",
        "transfer sludge_tank 2.5 to the barge",
        "note all is well",
        "voyage sea",
        "test",
    ]


def test_labels_and_notes_stay_text(crewed_ship, browser):
    spaces = {"hold1": {"label": MARKUP, "delay_s": 1}}
    rig = crewed_ship(
        changes={**QUICK, "ship": {"name": MARKUP}, "spaces": spaces, "doors": {"side": {"label": MARKUP}}}
    )
    rig.set(hold1_level=0.6)
    rig.command(f"note {MARKUP}")
    with visit(browser, rig.panel_url) as page:
        expect(alert(page, MARKUP)).to_be_visible()
        expect(space(page, MARKUP)).to_be_visible()
        expect(page.get_by_role("heading", level=1)).to_have_text(MARKUP)
        for view, shown in (
            ("Trends", card(page, f"{MARKUP}: water level")),
            ("Logbook", page.get_by_text(f"note {MARKUP}")),
        ):
            assert page.locator("img").count() == 0
            open_view(page, view)
            expect(shown).to_be_visible()
        assert page.locator("img").count() == 0


def test_the_logbook_is_filtered_paged_and_exported(crewed_ship, browser):
    rig = crewed_ship()
    rig.set(hold1_level=0.6)
    for number in range(51):
        rig.command(f"note number {number}.")
    with visit(browser, f"{rig.panel_url}#logbook") as page:
        rows = page.locator("tbody tr")
        page.get_by_label("Kind").select_option("Commands")
        expect(rows).to_have_count(50)
        button(page, "Older").click()
        expect(rows).to_contain_text(["note number 0."])
        expect(button(page, "Older")).to_be_disabled()

        page.get_by_label("Kind").select_option("Alerts")
        page.get_by_label("About").select_option("No. 1 hold")
        expect(rows).to_have_count(1)
        button(alert(page, "No. 1 hold"), "Acknowledge").click()
        expect(rows).to_contain_text(["acknowledged", "active"])

        button(page, "Export").click()
        page.get_by_label("Format").select_option("csv")
        dialog = answer(page, "Make the file")
        with page.expect_download() as download:
            dialog.get_by_role("link", name="Save 1234567-alerts.csv").click()
        assert "No. 1 hold" in download.value.path().read_text(encoding="utf-8-sig")
        assert_accessible(page)


def test_a_gap_in_the_readings_is_a_gap_in_the_line(crewed_ship, browser):
    rig = crewed_ship()
    with visit(browser, f"{rig.panel_url}#trends") as page:
        runs = [[[3000, 0.1, 0.2], [2995, 0.1, 0.1]], [[600, 0.3, 2.4], [0, 0.3, 0.3]]]

        def with_history(route):
            trends = route.fetch().json()
            for trend in trends["trends"]:
                trend["runs"] = runs
            route.fulfill(json=trends)

        page.route("**/api/trends?span=day", with_history)
        button(page, "Last day").click()
        trend = card(page, "No. 1 hold: water level")
        expect(trend).to_contain_text("highest 2.40 m")
        expect(trend.locator(".limit")).to_have_text(["Pre-alarm 0.5", "Main alarm 2"])
        assert trend.locator(".band").get_attribute("d").count("M") == 2
        page.unroute_all(behavior="ignoreErrors")
