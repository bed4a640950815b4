"""How the reports show a trip, and a discharge whose figures are in doubt."""

import msgspec
import pytest

from keelwatch.alarms.records import Record
from keelwatch.tests.alarms.ships import Trip
from keelwatch.tests.logbook.books import record, ship_in, write
from keelwatch.tests.reports.files import columns, make, pages_of, sheet


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    """A proper trip, a frozen meter, a disowned flow, and slops let out while stopped."""
    trip = Trip()
    trip.hold(10, ows_running=True)
    trip.hold(60, ows_overboard=True, ows_flow=3)
    trip.hold(3, ows_oil=17)
    trip.hold(20, ows_overboard=False, ows_flow=0, ows_oil=0)
    trip.command("ack ows.high_oil", "third engineer")
    trip.hold(1810, ows_overboard=True, ows_flow=3)
    trip.hold(7, ows_overboard=False, ows_flow=0, ows_oil=2)
    trip.hold(100, ows_flow=3)
    trip.hold(15, {"nav.position": "35.5 18", "nav.speed_kn": 0}, ows_flow=0, ows_running=False)
    trip.command("disown ows the ship-side valve was shut", "chief")
    trip.hold(60, odme_oil=900, odme_flow=1000, odme_overboard=True)
    trip.set(odme_overboard=False)
    ship = ship_in(tmp_path_factory.mktemp("doubts"))
    write(ship, [msgspec.convert(each, Record) for each in trip.records])
    return ship


def test_the_sheet_has_each_mark_and_counts_an_inferred_discharge_from_its_start(ship, tmp_path):
    table, _ = sheet(ship, "discharges", tmp_path)
    assert columns(table, "stopped_in_time", "frozen", "inferred", "disowned_by") == [
        ("yes", "no", "no", ""),
        ("yes", "yes", "no", ""),
        ("yes", "no", "yes", "chief"),
        ("no", "no", "no", ""),
    ]
    assert table[2]["start"] == "2026-01-01T00:31:50.000Z"
    assert "Mediterranean" in table[3]["exceeded_because"] and "Mediterranean" in table[3]["end_areas"]


def test_the_pdf_says_it_in_words(ship, tmp_path):
    make(ship, "discharges", tmp_path / "discharges.pdf")
    text = " ".join(" ".join(pages_of(tmp_path / "discharges.pdf")).split())
    for words in ("and stopped in time", "was frozen", "from the flow", "disowned by chief", "nm from land"):
        assert words in text
    assert text.count("Without a permit") == 1


def test_only_the_unlawful_one_drafts_an_exceptional_discharge(ship, tmp_path):
    table, _ = sheet(ship, "oil-record-book", tmp_path)
    assert {row["code"] for row in table} & {"G", "N"} == {"N"}
    assert "not en route" in [row["record"] for row in table if row["code"] == "N"][-1]


def test_the_alerts_name_who_acknowledged(ship, tmp_path):
    table, _ = sheet(ship, "alerts", tmp_path)
    assert [(row["alert"], row["by"]) for row in table if row["by"]] == [("ows.high_oil", "third engineer")]


@pytest.mark.parametrize(
    ("facts", "codes"),
    [
        ({"unpermitted_s": 3.3, "stop_s": 3.3}, {"D"}),
        ({"unpermitted_s": 30, "stop_s": 30}, {"D", "G"}),
        ({"stopped_in_time": True, "exceeded": ["total"]}, {"D", "G"}),
    ],
    ids=["first release, in time", "first release, late", "a limit that must never be passed"],
)
def test_which_exceedance_is_a_proper_trip(facts, codes, tmp_path):
    ship = ship_in(tmp_path)
    limits = {"separators": {"ows": {"label": "Separator", "lag_s": 10, "permit": "ows_permit"}}}
    records = [
        record(0, "system", "start", limits=limits),
        record(9, "discharge", "ows", event="start", permit=True),
        record(99, "discharge", "ows", event="end", exceedance=True, **facts),
    ]
    write(ship, records)
    assert {row["code"] for row in sheet(ship, "oil-record-book", tmp_path)[0]} == codes
