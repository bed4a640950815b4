"""The fleet page in Chromium, served by a real receiver."""

import io
import json
import urllib.error
import urllib.request
from types import SimpleNamespace

import pytest
from PIL import Image
from playwright.sync_api import expect

from keelwatch.shore.page.land import land_png
from keelwatch.tests.browser import (
    PALETTES,
    SMALL,
    assert_accessible,
    choose_palette,
    chromium,
    log_in,
    visit,
)
from keelwatch.tests.mosquitto import Mosquitto
from keelwatch.tests.shore.fleets import FLOOD, Desk, PaperShip, Shore, imo_number, select, write_fleet
from keelwatch.tests.support import free_port, keelwatch, wait_for

MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


def shore_for(folder, ships, broker):
    page = {"listen": f"127.0.0.1:{free_port()}"}
    return Shore(write_fleet(folder / "fleet.toml", ships, broker=broker.url, page=page))


@pytest.fixture(scope="module")
def shore(tmp_path_factory):
    """Three ships: one that is well and has crossed the date line, one never heard, and one flooding."""
    folder = tmp_path_factory.mktemp("page")
    names = ("Albatross", "Bittern", f"Curlew {MARKUP}")
    well, _, flooding = ships = [PaperShip(folder, imo_number(i), name) for i, name in enumerate(names)]
    for lon in (170, 175, -179, -174):
        well.position = {"lat": 10, "lon": lon}
        well.write("position", "nav", speed_kn=12)
        well.write("discharge", "ows", event="end", volume_m3=2, oil_l=0.01, max_ppm=4, exceedance=lon == 175)
    flooding.write(text=f"note {MARKUP}", by="mate", accepted=True)
    with Mosquitto(folder / "broker") as broker, shore_for(folder, ships, broker) as running:
        radio = broker.client()
        floods = {
            "hold1.main_alarm": FLOOD | {"text": MARKUP},
            "hold2.main_alarm": FLOOD | {"text": "Pumped out", "state": "rectified"},
        }
        for ship, alerts in ((well, {}), (flooding, floods)):
            radio.publish(ship.topic("records"), ship.records)
            radio.publish(ship.topic("status"), ship.status(alerts=alerts))
        wait_for(lambda: select(running.fleet, "SELECT count(status) FROM ships") == [(2,)])
        running.ships = ships
        yield running


def status_of(url, body=None, **headers):
    data = json.dumps(body).encode() if body else None
    request = urllib.request.Request(url, data, {"Content-Type": "application/json", **headers})
    try:
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as response:
            return response.status
    except urllib.error.HTTPError as error:
        return error.code


def test_ships_stand_in_the_order_of_need_and_their_words_stay_text(browser, shore):
    with visit(browser, shore.url) as page:
        rows = page.locator(".ships tbody tr")
        expect(rows).to_contain_text([f"Curlew {MARKUP}", "Bittern", "Albatross"])
        expect(rows.nth(0).locator(".alerts")).to_contain_text(MARKUP)
        expect(rows.nth(0).locator("li", has_text="cause gone")).to_have_text(
            ["emergency: Pumped out (cause gone)"]
        )
        expect(rows.nth(1)).to_contain_text("Never heard")
        expect(rows.nth(1)).not_to_contain_text("No alerts")
        expect(rows.nth(2)).to_contain_text("Logbook verifies")
        expect(page.locator("img")).to_have_count(0)
        for palette in PALETTES:
            choose_palette(page, palette)
            assert_accessible(page)
        page.get_by_role("button", name="Silent").click()
        expect(rows.get_by_role("link")).to_have_text(["Bittern"])


def test_the_map_has_land_areas_discharges_and_a_track_across_the_date_line(browser, shore):
    with visit(browser, f"{shore.url}#{shore.ships[0].imo}", SMALL) as page:
        chart = page.locator(".chart")
        expect(chart.locator(".land")).to_have_count(1)
        expect(chart.locator(".area title", has_text="Baltic")).to_have_count(1)
        expect(chart.locator(".emission-area title", has_text="North Sea")).to_have_count(1)
        expect(chart.locator(".discharge")).to_have_count(4)
        expect(chart.locator(".exceedance")).to_have_count(1)

        def track_pixels():
            return chart.locator(".track").evaluate("line => line.getBBox().width")

        wait_for(lambda: 100 < track_pixels() < SMALL[0] / 2)
        before = track_pixels()
        page.get_by_role("button", name="Zoom in").click()
        wait_for(lambda: track_pixels() == pytest.approx(2 * before, abs=1))
        assert page.evaluate("document.documentElement.scrollWidth") <= SMALL[0]
        assert_accessible(page)


def test_land_is_where_it_should_be():
    world = Image.open(io.BytesIO(land_png(west=100, top=90, pixel_deg=1, width=360, height=180)))
    lands = [(135, -25), (20, 10), (-100, 40), (-60, -10)]
    seas = [(180, 0), (-30, 30), (80, -20), (-120, -30)]
    shades = [world.getpixel(((lon - 100) % 360, 90 - y)) for lon, y in lands + seas]
    assert shades == [255] * 4 + [0] * 4


def test_a_ships_records_and_an_export_that_verifies(browser, shore, tmp_path):
    ship = shore.ships[0]
    with visit(browser, shore.url) as page:
        page.locator(".ships").get_by_role("link", name="Albatross").click()
        expect(page.locator(".records tbody tr")).to_have_count(8)
        page.get_by_label("Kind").select_option("discharge")
        expect(page.locator(".records tbody tr")).to_have_count(4)
        page.get_by_role("button", name="Export").click()
        dialog = page.get_by_role("dialog")
        dialog.get_by_label("Report").select_option("records")
        dialog.get_by_label("Format").select_option("jsonl")
        dialog.get_by_role("button", name="Make the file").click()
        with page.expect_download() as download:
            dialog.get_by_role("link").click()
        download.value.save_as(tmp_path / "records.jsonl")
    verified = keelwatch("verify", tmp_path / "records.jsonl", "--key", ship.key_file)
    assert (verified.returncode, "1 to 8" in verified.stdout) == (0, True), verified


def test_the_guards_and_bad_requests(shore):
    ship = f"api/ships/{shore.ships[0].imo}"
    assert status_of(shore.url + ship) == 200
    assert status_of(shore.url + ship, Host="example.com") == 403
    assert status_of(shore.url + ship, Origin="http://example.com") == 403
    assert status_of(shore.url + ship, Forwarded="for=192.0.2.1") == 401
    assert status_of(f"{shore.url}{ship}/review", {"until": "9"}) == 401
    assert status_of(f"{shore.url}api/ships/1111111") == 404
    assert status_of(f"{shore.url}api/tracks?ships=x") == 404
    assert status_of(f"{shore.url}{ship}/logbooks/none/records") == 409
    for view in (
        "west=nan&top=0&pixel_deg=1&width=9&height=9",
        "west=0&top=0&pixel_deg=1&width=99999&height=9",
    ):
        assert status_of(f"{shore.url}api/land?{view}") == 400
    assert status_of(f"{shore.url}api/land?west=0&top=-3600&pixel_deg=1&width=9&height=4096") == 200


def test_a_login_a_conflict_its_review_and_the_loss_of_broker_and_receiver(browser, tmp_path, broker, ship):
    shore = shore_for(tmp_path, [ship], broker)
    assert (
        keelwatch("shore", "operator", shore.fleet.path, "add", "Super", stdin="a long word\n").returncode
        == 0
    )
    desk = Desk(shore.fleet)
    desk.hear(ship.notes(2), [ship.records[1] | {"data": {"text": "note rewritten"}}])
    ship.begin_anew()
    desk.hear([ship.write(time="2026-02-01T00:00:00.000Z", text="note anew", by="mate", accepted=True)])
    with shore, visit(browser, f"{shore.url}#{ship.imo}", expected_errors=["401", "ERR_"]) as page:
        page.locator(".notice").get_by_role("button", name="Log in").click()
        expect(page.locator("body")).not_to_contain_text(ship.name)
        log_in(page, "super", "a long word")
        expect(page.locator(".facts")).to_contain_text("Logbook fails")
        expect(page.locator(".facts")).to_contain_text("New logbook, 2026-02-01")
        page.get_by_role("combobox", name="Logbook").select_option(index=0)
        expect(page.locator(".records tbody tr")).to_have_count(2)

        page.get_by_role("button", name="Compare").click()
        expect(page.locator(".comparison pre")).to_contain_text(["note 1", "note rewritten"])
        page.get_by_role("button", name="Close").click()
        page.get_by_role("button", name="Mark as reviewed").click()
        page.get_by_role("dialog").get_by_role("button", name="Mark as reviewed").click()
        expect(page.locator(".findings")).to_contain_text("Reviewed by Super")
        expect(page.locator(".facts")).to_contain_text("Logbook verifies")

        broker.kill()
        expect(page.locator(".troubles")).to_contain_text("cannot reach the broker")
        shore.child.stop()
        expect(page.get_by_role("alertdialog")).to_be_visible()


def test_a_thousand_ships_are_counted_paged_and_found(browser, tmp_path, broker, ship):
    ships = [
        SimpleNamespace(imo=imo_number(i), name=f"Ship {i:04}", key_file=ship.key_file) for i in range(1000)
    ]
    with shore_for(tmp_path, ships, broker) as shore, visit(browser, shore.url) as page:
        broker.client().publish(f"keelwatch/{imo_number(777)}/status", ship.status(alerts={"a": FLOOD}))
        rows = page.locator(".ships tbody tr")
        expect(rows.first).to_contain_text("Ship 0777")
        expect(page.get_by_role("button", name="Silent")).to_contain_text("999")
        page.get_by_role("button", name="Show more").click()
        expect(rows).to_have_count(100)
        page.get_by_label("Find a ship").fill("ship 0999")
        expect(rows).to_have_count(1)
