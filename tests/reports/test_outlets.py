"""Discharges in the reports, whatever kind of outlet let them out."""

import msgspec
import pytest

from keelwatch.alarms.records import Record
from keelwatch.config.examples import write_example
from keelwatch.config.load import load_ship
from keelwatch.reports import discharges
from keelwatch.simulators.replay import Replay
from keelwatch.tests.logbook.books import record, ship_in, write
from keelwatch.tests.reports.files import columns, make, pages_of, sheet


def logbook(folder, table, *records):
    ship = ship_in(folder)
    limits = {table: {"out": {"label": "The outlet", "permit": "out_permit"}}}
    write(ship, [record(0, "system", "start", limits=limits), *records])
    return ship


def discharge(time_s, event, **data):
    return record(time_s, "discharge", "out", event=event, **data)


def sample(time_s, **data):
    return record(time_s, "sample", "out", **data)


def test_an_outlet_with_no_oil_is_plotted_by_its_flow_and_stays_out_of_the_oil_record_book(tmp_path):
    start, end = discharge(10, "start", permit=True), discharge(70, "end", volume_m3=2.5)
    ship = logbook(tmp_path, "grey_water", start, sample(10, flow_m3_per_h=150), end)
    make(ship, "discharges", tmp_path / "report.pdf")
    text = " ".join(pages_of(tmp_path / "report.pdf"))
    assert ("Volume 2.5 m³" in text, "m³/h" in text) == (True, True)
    assert ("oil content" in text, "limit 15" in text) == (False, False)
    assert sheet(ship, "oil-record-book", tmp_path)[0] == []


@pytest.mark.parametrize(
    ("first", "last", "code"), [("clean", "standby", "K"), ("clean", "dirty", "K"), ("dirty", "standby", "H")]
)
def test_a_discharge_is_filed_by_how_it_began(tmp_path, first, last, code):
    ship = logbook(tmp_path, "odme", discharge(10, "start", mode=first), discharge(70, "end", mode=last))
    assert columns(sheet(ship, "discharges", tmp_path)[0], "mode") == [(first,)]
    assert {row["code"] for row in sheet(ship, "oil-record-book", tmp_path)[0]} == {code}


def test_a_plot_is_shaded_just_while_the_permit_was_off_whenever_the_samples_fell(tmp_path, monkeypatch):
    permit = [record(time_s, "output", "out_permit", on=on) for time_s, on in ((15, True), (40, False))]
    horn = record(20, "output", "horn", on=False)
    start, end = discharge(10, "start", permit=False), discharge(70, "end")
    ship = logbook(tmp_path, "separators", start, sample(10), permit[0], horn, permit[1], end, sample(70))
    shaded = []
    monkeypatch.setattr(discharges, "draw_plot", lambda _, points, barred, *rest: shaded.extend(barred))
    make(ship, "discharges", tmp_path / "report.pdf")
    assert shaded == [(0, 5), (30, float("inf"))]


def test_an_odmes_discharge_has_its_speed_place_rate_and_reason(tanker, tmp_path):
    make(tanker, "discharges", tmp_path / "report.pdf")
    slops = " ".join(pages_of(tmp_path / "report.pdf")).split("mode dirty")[1].split("minutes from")[0]
    for wanted in ("12 kn", "nm from land", "in no special area", "Highest rate 35 L/nm", "Why it stopped"):
        assert wanted in slops


def test_sewage_and_washings_are_reported_but_no_egr_is_in_the_oil_record_book(tmp_path):
    path = write_example("chemical-tanker", tmp_path)
    path.write_text(path.read_text().replace("[separators.ows]", '[separators.ows]\nkind = "egr"'))
    ship = load_ship(path)
    replay = Replay(ship)
    replay.quiet()
    replay.command("residue washings X prewashed")
    replay.set({"washings.pump_m3_per_h": 150, "sewage.pump_m3_per_h": 30, "ows.pump_m3_per_h": 2})
    replay.run_for(330)
    replay.set({"nav.depth_m": 22, "ows_oil": "fault"})
    replay.run_for(20)
    write(ship, [msgspec.convert(each, Record) for each in replay.records])

    particulars = dict(columns(sheet(ship, "discharges", tmp_path)[0], "outlet", "particulars"))
    assert "Allowed: 15.3 m³/h at 12 kn" in particulars["sewage"]
    assert "ows" in particulars
    make(ship, "discharges", tmp_path / "report.pdf")
    text = " ".join(pages_of(tmp_path / "report.pdf"))
    for wanted in ("Residue category X, prewashed", "Least depth 22 m", "tripped in time"):
        assert wanted in text
    assert sheet(ship, "oil-record-book", tmp_path)[0] == []
