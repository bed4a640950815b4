from itertools import groupby

import pytest

from keelwatch.reports.book.entry import BLANK
from keelwatch.tests.logbook.books import record, ship_in, write
from keelwatch.tests.reports.files import columns, make, pages_of, sheet
from keelwatch.tests.reports.voyage import SLUDGE

DAY_S = 86_400
START = record(
    0,
    "system",
    "start",
    limits={
        "separators": {"ows": {"label": "Separator", "lag_s": 10}, "auto": {"starts_itself": True}},
        "nls": {"washings": {"label": "Washings", "permit": "nls_permit"}},
        "odme": {"odme": {"label": "ODME", "permit": "odme_permit", "stop_s": 20}},
        "tanks": {
            kind: {"label": f"{kind} tank", "kind": kind} for kind in ("sludge", "bilge", "slop", "fuel")
        },
    },
)


def drafts(folder, *records, **period):
    ship = ship_in(folder)
    write(ship, [START, *records])
    return sheet(ship, "oil-record-book", folder, **period)[0]


def entries(table):
    return [key[:2] for key, _ in groupby(columns(table, "part", "code", "seq"))]


def first(table, item):
    return next(row["record"] for row in table if row["item"] == item)


def discharge(outlet, **facts):
    return [
        record(time_s, "discharge", outlet, event=event, **facts)
        for time_s, event in ((9, "start"), (99, "end"))
    ]


def test_a_voyage_gives_its_entries_in_each_part_in_the_order_of_time(tanker, tmp_path):
    table, _ = sheet(tanker, "oil-record-book", tmp_path)
    assert entries(table) == [*(("I", code) for code in "CDDGFFFIFIIC"), ("II", "I")]
    assert {row["status"] for row in table} == {"DRAFT"}
    assert table[0]["date"] == "01-JAN-2026"
    assert first(table, "11.1") == f"'{SLUDGE}"
    assert (
        first(table, "13")
        == "1.5 m³ of bilge water from Bilge holding tank, capacity 40 m³, 18.5 m³ retained"
    )
    assert first(table, "14") == "Start: 00:10 UTC, stop: 00:40 UTC"
    assert "Start: 45°00.00'N 039°57.39'W" in first(table, "15.1")
    assert first(table, "49").startswith("End: 00:29 UTC on 02-JAN-2026")
    assert (first(table, "50")[-3:], first(table, "52")) == ("yes", "Speed: 12 kn")
    for item in ("20", "21", "25", "42", "43", "45", "46", "48", "51", "53", "54"):
        assert BLANK in first(table, item)


def test_each_page_says_draft_and_the_parts_do_not_share_one(tanker, tmp_path):
    make(tanker, "oil-record-book", tmp_path / "book.pdf")
    pages = pages_of(tmp_path / "book.pdf")
    assert all("DRAFT" in page for page in pages)
    assert ("Part II:" in pages[-1], "sludge" in pages[-1]) == (True, False)


def test_what_was_not_measured_is_blank_and_never_zero(tmp_path):
    table = drafts(tmp_path, *discharge("ows", volume_m3=None, permit=False, unpermitted_s=90))
    assert entries(table) == [("I", "D")], "with no permit output, the lack of one is no offence"
    assert (
        first(table, "13")
        == f"{BLANK} m³ of bilge water from {BLANK}, capacity {BLANK} m³, {BLANK} m³ retained"
    )


def test_the_odmes_mode_chooses_the_code(tmp_path):
    table = drafts(tmp_path / "clean", *discharge("odme", mode="clean", tank="slop"))
    assert (entries(table), first(table, "59")) == ([("II", "K")], f"Tanks: {BLANK}")
    table = drafts(tmp_path / "manual", *discharge("odme", mode="manual", volume_m3=80))
    assert (entries(table), first(table, "35")) == ([("II", "H")], "80 m³ discharged into the sea")
    assert first(table, "37").endswith(BLANK)
    table = drafts(tmp_path / "standby", *discharge("odme", mode="standby", permit=False))
    assert entries(table) == [("II", "H"), ("II", "N")]


def test_one_failure_is_one_entry_however_its_alert_is_handled(tmp_path):
    states = ("active", "silenced", "active", "acknowledged", "normal")
    alerts = [
        record(60 * n, "alert", "odme.fault", state=state, text="no flow") for n, state in enumerate(states)
    ]
    table = drafts(tmp_path, *alerts, record(400, "alert", "bilge.fault", state="active"))
    assert columns(table, "code", "item") == [("M", "70"), ("M", "71"), ("M", "72")]
    assert "00:04 UTC" in first(table, "71")


def test_sludge_is_entered_once_a_week_from_a_good_sounding(tmp_path):
    soundings = [
        record(day * DAY_S, "tank", "sludge", volume_m3=None if day == 4 else day) for day in range(13)
    ]
    table = drafts(tmp_path, *soundings, record(0, "tank", "bilge", volume_m3=1), since=soundings[1].time)
    retained = [(row["date"], row["record"]) for row in table if row["item"] == "11.3"]
    assert retained == [("06-JAN-2026", "5 m³ retained"), ("12-JAN-2026", "11 m³ retained")]


def test_an_accepted_transfer_is_entered_by_its_tanks_kind(tmp_path):
    given = [("sludge", True), ("bilge", True), ("slop", True), ("sludge", False)]
    transfers = [
        record(
            1, "command", "transfer", tank=tank, volume_m3=2.5, remark="ashore", by="mate", accepted=accepted
        )
        for tank, accepted in given
    ]
    table = drafts(tmp_path, *transfers)
    assert entries(table) == [("I", "C"), ("I", "D"), ("II", "J")]
    assert first(table, "12").startswith("2.5 m³ of sludge from sludge tank")
    assert "ashore" in first(table, "57._")


@pytest.mark.parametrize(
    ("tank", "remark", "items"),
    [
        ("bilge", "to the Sludge Tank", ["D13", "D14", "D15.3", "C11.1", "C11.2", "C11.3", "C11.4"]),
        ("sludge", "into slop, by the deck line", ["C12", "C12.2", "J55", "J56", "J57.3"]),
        ("sludge", "to the slop barge", ["C12", "C12._"]),
        ("fuel", "to the service tank", []),
    ],
)
def test_a_transfer_to_another_tank_is_entered_for_both(tmp_path, tank, remark, items):
    given = record(1, "command", "transfer", tank=tank, volume_m3=2, remark=remark, by="mate", accepted=True)
    assert [row["code"] + row["item"] for row in drafts(tmp_path, given)] == items


def test_a_separator_that_starts_itself_is_entered_under_e(tmp_path):
    assert columns(drafts(tmp_path, *discharge("auto")), "code", "item") == [("E", "16"), ("E", "18")]


def test_a_repair_has_its_own_entries(tmp_path):
    alerts = [
        record(n * DAY_S, "alert", "ows.fault", state=state) for n, state in enumerate(("active", "normal"))
    ]
    table = drafts(tmp_path, *alerts)
    assert [key for key, _ in groupby(columns(table, "date", "code"))] == [
        ("01-JAN-2026", "F"),
        ("02-JAN-2026", "F"),
        ("02-JAN-2026", "I"),
    ]


def test_burnt_sludge_and_crude_oil_washing_are_entered(tmp_path):
    span = {"event": "end", "started": "2026-01-01T00:10:00Z", "ended": "2026-01-01T02:10:00Z"}
    burnt = record(8000, "incineration", "oven", **span, tank="sludge", volume_m3=0.1, duration_s=7200)
    washed = record(9000, "washing", "main", **span, max_oxygen_percent=9, exceeded_because=["oxygen at 9 %"])
    table = drafts(tmp_path, burnt, washed)
    assert entries(table) == [("I", "C"), ("II", "D")]
    assert first(table, "12") == f"0.1 m³ of sludge from sludge tank, {BLANK} m³ retained"
    assert first(table, "12.3") == "Burnt in oven for 2 h 00 min, from 00:10 UTC to 02:10 UTC"
    assert (first(table, "15"), table[-1]["record"]) == ("End: 02:10 UTC", "To check: oxygen at 9 %")


def test_washings_go_in_the_cargo_record_book_and_not_the_oil_record_book(tmp_path):
    entered = record(1, "command", "residue", category="X", prewashed=True, by="mate", accepted=True)
    facts = {"residue": "X", "volume_m3": 60, "max_flow_m3_per_h": 120, "min_speed_kn": 7.5}
    too_near = {"exceedance": True, "exceeded": ["place"], "exceeded_because": ["it was 9 nm from land"]}
    records = [entered, *discharge("washings", **facts, **too_near), *discharge("ows")]
    assert entries(drafts(tmp_path, *records)) == [("I", "D")]
    table, _ = sheet(ship_in(tmp_path), "cargo-record-book", tmp_path)
    assert entries(table) == [("cargo", "D"), ("cargo", "F"), ("cargo", "I")]
    assert first(table, "17._").endswith("(60 m³, at up to 120 m³/h)")
    assert first(table, "19").startswith("Speed: at least 7.5 kn")
    assert table[-1]["record"].endswith("it was 9 nm from land")
