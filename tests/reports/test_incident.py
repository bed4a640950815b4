from msgspec.structs import replace

from keelwatch.alarms.position import Position
from keelwatch.reports.book.entry import BLANK
from keelwatch.tests.logbook.books import record, ship_in, write
from keelwatch.tests.reports.files import make, pages_of, sheet

SHIP = {"name": "Trader", "call_sign": "A8XY9", "flag": "Liberia", "length_m": 225}
START = record(0, "system", "start", ship=SHIP, limits={"odme": {"slop": {"label": "Slops"}}})
FLOOD = {"priority": "emergency", "state": "active", "text": "No. 2 hold: flooding"}
ENDED = {"event": "end", "exceedance": True, "volume_m3": 80, "oil_l": 72, "started": "2026-01-01T00:01:00Z"}


def at(lat, lon, each):
    return replace(each, position=Position(lat, lon))


def draft(folder, *records):
    ship = ship_in(folder)
    write(ship, [START, *records])
    return ship, {row["item"]: row["draft"] for row in sheet(ship, "incident", folder)[0]}


def test_a_flood_is_drafted_in_the_forms_own_formats(tmp_path):
    ship, items = draft(
        tmp_path,
        at(-5.9999, 179.9, record(60, "position", "nav", speed_kn=9.35)),
        at(-5.9999, -179.95, record(3000, "alert", "hold2.main_alarm", **FLOOD)),
        record(3030, "sample", "hold2", level_m=2.7, rise_m_per_min=0.4),
    )
    assert list(items) == list("ABCEFLMNPQRSTUX")
    assert items["A"].endswith("A8XY9; Liberia")
    assert (items["B"][:6], items["C"], items["F"][:3]) == ("010050", "0600S 17957W", "094")
    assert "made good 090" in items["E"]
    assert "No. 2 hold: flooding" in items["Q"]
    assert "depth of water 2.7 m, rising 0.4 m/min" in items["Q"]
    assert (items["R"], items["S"]) == (BLANK, BLANK)
    make(ship, "incident", tmp_path / "report.pdf")
    assert "0600S 17957W" in "".join(pages_of(tmp_path / "report.pdf"))


def test_an_exceedance_is_what_was_lost_and_an_older_incident_is_left_out(tmp_path):
    unlawful = record(90000, "discharge", "slop", **ENDED, exceeded_because=["in a special area"])
    _, items = draft(tmp_path, record(9, "alert", "hold2.main_alarm", **FLOOD), unlawful)
    assert items["R"].startswith("Slops: 80 m³ went overboard, holding 72 L of oil")
    assert (items["Q"], items["F"]) == (BLANK, BLANK)


def test_a_proper_trip_is_no_incident(tmp_path):
    _, items = draft(
        tmp_path, record(99, "discharge", "slop", **ENDED, stopped_in_time=True, exceeded=["rate"])
    )
    assert (items["B"], items["R"]) == (BLANK, BLANK)


def test_a_discharge_that_will_not_stop_is_drafted_while_it_goes_on(tmp_path):
    stuck = {"priority": "alarm", "state": "active", "text": "Washings: the valve is open with no permit"}
    _, items = draft(
        tmp_path,
        record(30, "alert", "incinerator.stop_failed", **stuck),
        record(60, "discharge", "washings", event="start", residue="X", prewashed=True),
        record(600, "alert", "washings.stop_failed", **stuck),
        record(660, "sample", "washings", flow_m3_per_h=150, permit=False),
    )
    assert (items["B"][:6], items["Q"]) == ("010010", BLANK)
    for words in ("open with no permit", "not been seen to end", "150 m3/h", "category X, prewashed"):
        assert words in items["R"]


def test_a_draft_made_at_once_has_the_level_and_forecast_of_just_before(tmp_path):
    _, items = draft(
        tmp_path,
        record(100, "sample", "hold1", level_m=0.7),
        record(3000, "sample", "hold2", level_m=1.9, rise_m_per_min=0.4),
        record(3005, "stability", "forecast", text="She is lost in 6 min.", verdict="lost"),
        record(3020, "alert", "hold2.main_alarm", **FLOOD),
        record(3021, "alert", "hold1.main_alarm", **FLOOD),
        record(3060, "alert", "hold1.main_alarm", **FLOOD | {"state": "rectified"}),
    )
    assert ("1.9 m" in items["Q"], "lost in 6 min" in items["Q"], "0.7" in items["Q"]) == (True, True, False)
    assert items["Q"].count("That alarm ended at 2026-01-01 00:51:00") == 1
