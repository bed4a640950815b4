from math import sin

import msgspec
import pytest
from msgspec.structs import replace

from keelwatch.alarms.position import Position
from keelwatch.alarms.records import Record
from keelwatch.reports.pdf.plot import Point, _thinned
from keelwatch.tests.alarms.air import trip_at
from keelwatch.tests.logbook.books import record, ship_in, write
from keelwatch.tests.reports.files import columns, make, pages_of, sheet


def sail(folder):
    """She enters the North American area too late with her fuel, and her scrubber has three bad spells."""
    values = {"nav.course_deg": 0, "engine_running": True, "scrubber_running": True, "wash_overboard": True}
    trip = trip_at(Position(41.0, -57.85), values=values | {"wash_flow": 450, "nav.course_deg": 330})
    events = {2: {"on_low_sulphur": True}, 9: {"ph": 5.5}, 13: {"ph": 7}, 20: {"pah": 70}, 23: {"pah": 12}}
    events |= {26: {"engine_tier3": True}, 30: {"pah": 140}, 32: {"pah": 12}}
    trip.hold(10)
    for minute in range(40):
        trip.hold(60, events.get(minute), so2=12 + 4 * sin(minute / 3), turbidity=8 + 5 * sin(minute))
    trip.hold(10, scrubber_running=False, wash_overboard=False)
    ship = replace(trip.ship, logbook_directory=folder / "data")
    write(ship, [msgspec.convert(each, Record) for each in trip.records])
    return ship


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    return sail(tmp_path_factory.mktemp("air"))


def test_the_sheet_has_the_statutory_entries_and_the_recorders_samples(ship, tmp_path):
    table, _ = sheet(ship, "emissions", tmp_path)
    of = {kind: [row for row in table if row["record"] == kind] for kind in ("changeover", "tier", "sample")}
    assert columns(of["changeover"], "event", "remarks") == [("complete", "Gas oil tank: 50 m³")]
    assert columns(of["tier"], "event", "tier", "running") == [
        ("entry", "II", "yes"),
        ("change", "III", "yes"),
    ]
    assert set(columns(of["sample"], "areas", "ratio_limit")) == {("", "21.7"), ("north-american", "4.3")}
    assert {row["out_of_limits"] for row in of["sample"]} == {"", "ph", "pah"}


def test_the_pages_mark_a_late_changeover_and_each_spell(ship, tmp_path):
    make(ship, "emissions", tmp_path / "report.pdf")
    text = " ".join(pages_of(tmp_path / "report.pdf"))
    for wanted in (
        "complete, inside",
        "pH 5.5 6.1",
        "PAH 69 50",
        "too short for an alarm",
        "alarm; again within 12 h",
    ):
        assert wanted in text


def test_wash_water_is_a_discharge_with_its_own_figures_and_no_oil(ship, tmp_path):
    make(ship, "discharges", tmp_path / "report.pdf")
    text = " ".join(pages_of(tmp_path / "report.pdf"))
    assert ("Lowest pH 5.5" in text, "Highest PAH 139 µg/L" in text, "oil content" in text) == (
        True,
        True,
        False,
    )
    assert sheet(ship, "oil-record-book", tmp_path)[0] == []


@pytest.mark.parametrize("suffix", [".pdf", ".csv"])
def test_altered_records_are_still_reported(tmp_path, suffix):
    ship = ship_in(tmp_path)
    odd = {"ratio_limit": "x", "ratio": [], "tanks_m3": 3, "out_of_limits": 1, "event": 5, "areas": 7}
    write(
        ship,
        [
            record(n, kind, "x", **odd)
            for n, kind in enumerate(("sample", "changeover", "tier", "emission_area"))
        ],
    )
    make(ship, "emissions", tmp_path / f"report{suffix}")
    assert (tmp_path / f"report{suffix}").stat().st_size > 500


def test_thinning_a_long_plot_keeps_its_peak_and_its_gap():
    points = [Point(second, {7001: 99.0, 9002: None}.get(second, 1.0)) for second in range(20_000)]
    thinned = _thinned(points)
    assert (len(thinned) < 2500, points[7001] in thinned, points[9002] in thinned) == (True, True, True)


def test_an_incinerators_alarm_and_a_bunker_note_are_in_the_report(tmp_path):
    limits = {"incinerators": {"fire": {"label": "Incinerator"}}, "fuel": {"main": {"label": "Main fuel"}}}
    cold = {"priority": "alarm", "place": "Incinerator", "text": "Incinerator: fed at 790 °C"}
    note = {"by": "Chief", "fuel_system": "main", "fuel": "low", "percent": 0.07, "previous_percent": 0.08}
    ship = ship_in(tmp_path)
    write(
        ship,
        [
            record(0, "system", "start", limits=limits),
            record(60, "alert", "fire.too_cold", state="active", **cold),
            record(360, "alert", "fire.too_cold", state="rectified", **cold),
            record(400, "command", "bunker", accepted=True, text="bunker main low 0.07", **note),
            record(410, "command", "bunker", accepted=False, text="bunker main low 70", by="Chief"),
        ],
    )
    make(ship, "emissions", tmp_path / "report.pdf")
    text = " ".join(" ".join(pages_of(tmp_path / "report.pdf")).split())
    assert (text.count("fed at 790"), "ended, after 5 min" in text) == (1, True)
    assert "Main fuel low-sulphur fuel: 0.07 %, after 0.08 % Chief" in text
    assert [row["record"] for row in sheet(ship, "emissions", tmp_path)[0]] == ["alert", "alert", "command"]
