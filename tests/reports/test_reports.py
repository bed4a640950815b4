import json
import shutil
import subprocess
import sys
from zipfile import ZipFile

import pytest
from reportlab.pdfgen.canvas import Canvas

from keelwatch.config.load import load_ship
from keelwatch.reports.catalogue import FORMATS
from keelwatch.tests.logbook.books import database_of, meddle, read, record, ship_in, write
from keelwatch.tests.reports.files import columns, make, pages_of, sheet
from keelwatch.tests.reports.voyage import DOOR, NAME, SEPARATOR

EVERY_FILE = [(report, suffix) for report, suffixes in FORMATS.items() for suffix in suffixes]


def text_of(path):
    if path.suffix == ".zip":
        with ZipFile(path) as archive:
            return archive.read("DataChannelList.json").decode()
    return " ".join(pages_of(path)) if path.suffix == ".pdf" else path.read_text()


def downtimes(ship, folder, **period):
    return [row[1:4] for row in sheet(ship, "alerts", folder, **period)[1] if row[0] == "Not running"]


@pytest.mark.parametrize(("report", "suffix"), EVERY_FILE)
def test_each_names_the_ship_the_period_the_verification_and_the_downtime(tanker, tmp_path, report, suffix):
    path = tmp_path / f"report{suffix}"
    outcome = make(tanker, report, path, "2026-01-01T00:00:07.000Z", "2026-01-03T00:00:09.000Z")
    assert outcome.warnings == []
    for wanted in (
        NAME,
        str(tanker.imo),
        "00:00:07",
        "00:00:09",
        "Verified: records 1 to",
        "Stopped",
        "Killed",
    ):
        assert wanted in text_of(path)


@pytest.mark.parametrize(
    "spoilt", ["'{}'", "'oops'", """json_set(data, '$.limits', 7, '$.tank', json('[]'))"""]
)
@pytest.mark.parametrize(("report", "suffix"), EVERY_FILE)
def test_an_altered_logbook_is_reported_and_says_so(tanker, tmp_path, report, suffix, spoilt):
    shutil.copytree(tanker.path.parent, tmp_path / "ship")
    ship, path = load_ship(tmp_path / "ship" / "ship.toml"), tmp_path / f"report{suffix}"
    meddle(
        database_of(ship), f"UPDATE records SET data = {spoilt}, time = 'noon', lat = 'x' WHERE seq % 3 = 2"
    )
    assert make(ship, report, path).verification.seq == 2
    assert "FAILED: record 2 was edited" in text_of(path)


def test_discharges_have_their_quantities_and_stop_times(tanker, tmp_path):
    table, _ = sheet(tanker, "discharges", tmp_path)
    assert columns(table, "outlet", "max_ppm", "stop_s", "exceedance", "estimated") == [
        ("ows", "22", "3", "yes", "no"),
        ("slop", "700", "3", "yes", "no"),
        ("ows", "6", "93", "no", "yes"),
    ]
    bilge = table[0]
    assert float(bilge["volume_m3"]) == pytest.approx(1.5, abs=0.02)
    assert float(bilge["tank_start_m3"]) - float(bilge["tank_end_m3"]) == pytest.approx(1.5, abs=0.1)
    assert float(bilge["start_lon"]) < float(bilge["end_lon"]) < 0
    assert bilge["label"] == SEPARATOR


def test_a_period_inside_a_discharge_gets_the_whole_of_it(tanker, tmp_path):
    period = {"since": "2026-01-02T00:00:00.000Z", "until": "2026-01-02T00:10:00.000Z"}
    [slops], _ = sheet(tanker, "discharges", tmp_path, **period)
    assert slops["start"] < period["since"] < period["until"] < slops["end"]


def test_each_discharge_is_plotted_against_its_own_limit(tanker, tmp_path):
    make(tanker, "discharges", tmp_path / "report.pdf")
    text = text_of(tmp_path / "report.pdf")
    assert (text.count("limit 15 ppm"), text.count("limit 30 L/nm")) == (2, 1)
    assert "Stop time 93 s" in text
    assert f"1. {SEPARATOR}" in text
    assert "45°00.00'N" in text


def test_a_plot_shows_no_value_that_was_never_read(tanker, tmp_path, monkeypatch):
    lines = []
    monkeypatch.setattr(Canvas, "lines", lambda _, more: lines.extend(more))
    make(tanker, "discharges", tmp_path / "report.pdf")
    assert any(y != next_y for _, y, _, next_y in lines)
    assert all(x == next_x or y == next_y for x, y, next_x, next_y in lines)


def test_a_discharge_that_goes_on_is_listed_without_an_end(tmp_path):
    ship = ship_in(tmp_path)
    write(ship, [record(5, "discharge", "ows", event="start")])
    assert columns(sheet(ship, "discharges", tmp_path)[0], "outlet", "end", "volume_m3") == [("ows", "", "")]
    make(ship, "discharges", tmp_path / "report.pdf")
    assert "its end is not recorded yet" in text_of(tmp_path / "report.pdf")


def test_alerts_are_all_there(tanker, tmp_path):
    table, _ = sheet(tanker, "alerts", tmp_path)
    alerts = read(tanker, kinds=("alert",))
    assert columns(table, "alert", "state") == [(each["subject"], each["data"]["state"]) for each in alerts]
    assert ("ows.high_oil", "alarm", SEPARATOR) in columns(table, "alert", "priority", "place")


def test_a_door_has_the_time_for_which_it_was_open_even_from_before_the_period(tanker, tmp_path):
    period = {"since": "2026-01-01T00:02:00.000Z", "until": "2026-01-01T00:10:00.000Z"}
    table, _ = sheet(tanker, "doors", tmp_path, **period)
    assert columns(table, "label", "state", "voyage", "not_shut_for_s") == [(DOOR, "closed", "sea", "300.0")]


def test_a_label_is_the_one_of_its_time(tmp_path):
    ship = ship_in(tmp_path)
    for label in ("Old name", "New name"):
        start = record(0, "system", "start", limits={"doors": {"tunnel": {"label": label}}})
        write(ship, [start, record(1, "door", "tunnel", state="open")])
    assert columns(sheet(ship, "doors", tmp_path)[0], "label") == [("Old name",), ("New name",)]


def test_downtime_covers_stops_kills_losses_and_both_ends(tmp_path):
    ship = ship_in(tmp_path)
    times = [record(time_s).time for time_s in range(10)]
    loss = record(7, "system", "loss", count=3, since=times[7], until=times[8])
    starts = [record(time_s, "system", "start") for time_s in (1, 3, 6)]
    opening = record(6, "system", "altered")
    stops = [record(time_s, "system", "stop") for time_s in (2, 9)]
    write(ship, [starts[0], stops[0], starts[1], record(4), opening, starts[2], loss, stops[1]])
    assert downtimes(ship, tmp_path, since=times[0]) == [
        ["", times[1], "This logbook had not begun"],
        [times[2], times[3], "Stopped"],
        [times[4], times[6], "Killed or without power; counted from the last record before"],
        [times[7], times[8], "3 records were lost, as they could not be stored"],
        [times[9], "", "Stopped, and not started again"],
    ]
    assert [row[0] for row in downtimes(ship, tmp_path, since=times[5], until=times[5])] == [times[4]]


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+A1", "@SUM(A1)", "\t=1", " =1", "＝1", "a;=1", 'a;"=1'])
def test_users_text_is_no_formula_whatever_the_separator(tmp_path, text):
    ship = ship_in(tmp_path)
    write(ship, [record(0, "alert", "a.limit", text=text, place='Πλώρη, "船首"')])
    [row], _ = sheet(ship, "alerts", tmp_path)
    assert row["text"].replace("'", "") == text
    assert not any(cell.lstrip(' \t"').startswith(tuple("=+-@＝")) for cell in row["text"].split(";"))
    assert (row["lon"], row["place"]) == ("-40.25", 'Πλώρη, "船首"')
    assert (tmp_path / "report.csv").read_bytes().startswith(b"\xef\xbb\xbfseq,time,")


def child(*arguments):
    call = [sys.executable, "-m", "keelwatch.reports.child", *arguments]
    result = subprocess.run(call, capture_output=True, text=True, check=False)
    return result.returncode, [json.loads(line) for line in result.stdout.splitlines()]


def test_the_child_process_tells_its_progress_and_its_result(tanker, tmp_path):
    status, (*steps, last) = child(tanker.path, "records", tmp_path / "all.csv", "", "")
    shares = [step["progress"] for step in steps]
    assert (status, last["done"], last["verified"]) == (0, True, True)
    assert (shares == sorted(shares), len(shares) > 10, shares[-1]) == (True, True, 1)

    status, [refusal] = child(tanker.path, "alerts", tmp_path / "alerts.jsonl", "", "")
    assert (status, ".csv or .pdf" in refusal["error"]) == (2, True)
    assert [path.name for path in tmp_path.iterdir()] == ["all.csv"]
