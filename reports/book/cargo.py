"""The report `cargo-record-book`: MARPOL Annex II, appendix 2. Codes D, F and I."""

from collections.abc import Iterator, Sequence

from ...logbook.query import Query
from ..discharge import Discharge, discharges
from ..outlet import paper_of
from ..pdf.document import Document
from ..scope import Scope
from ..systems.nls import PAPER
from ..words import figure
from .columns import HEADER, draw_entries, in_order, rows_of
from .entry import BLANK, Entry, Items, amount, clock, where
from .overboard import grounds_for_exception, times_of

__all__ = ["HEADER", "IS_LANDSCAPE", "TITLE", "draw", "rows"]

TITLE = "Cargo Record Book: DRAFT entries, for the officer to check and sign"
IS_LANDSCAPE = False


def rows(scope: Scope) -> Iterator[Sequence[object]]:
    return rows_of(_entries(scope))


def draw(document: Document, scope: Scope) -> None:
    title = "Operations with noxious liquid substances"
    draw_entries(document, title, _entries(scope), "Cargo Record Book", unseen="loading and unloading")


def _entries(scope: Scope) -> list[Entry]:
    return in_order([*_prewashes(scope), *_overboard(scope)])


def _prewashes(scope: Scope) -> Iterator[Entry]:
    for record in scope.source.records(Query(period=scope.period, kinds=("command",), subject="residue")):
        data, time = record["data"], record["time"]
        if data.get("accepted") and data.get("prewashed"):
            told = (
                f"{data.get('by')} entered category {data.get('category')} as prewashed at "
                f"{clock(time, time)}"
            )
            items = [
                ("12", f"Tanks and substances: {BLANK} ({told})"),
                ("13", f"Machines in each tank, time or cycles, hot or cold: {BLANK}"),
                ("14", f"Prewash slops went to the reception facility at: {BLANK}"),
            ]
            yield Entry("cargo", time, "D", items, record["seq"])


def _overboard(scope: Scope) -> Iterator[Entry]:
    for discharge in discharges(scope):
        if paper_of(discharge) is PAPER:
            time, seq = discharge.start_time, discharge.first["seq"]
            remarks = [("", f"To check: {remark}") for remark in discharge.remarks()]
            yield Entry("cargo", time, "F", [*_washings(discharge), *remarks], seq)
            if grounds := grounds_for_exception(discharge):
                yield Entry("cargo", time, "I", _exceptional(discharge, grounds), seq)


def _washings(discharge: Discharge) -> Items:
    ended, (start, stop) = discharge.ended, times_of(discharge)
    residue = (ended or discharge.begun).get("residue") or BLANK
    quantity = f"{amount(ended.get('volume_m3'))}, at up to {amount(ended.get('max_flow_m3_per_h'), 'm³/h')}"
    if discharge.tank:
        source = "17.2", f"From the collecting tank {discharge.tank['label']}: {quantity}"
    else:
        source = "17._", f"During cleaning, or from a collecting tank: {BLANK} ({quantity})"
    places = f"from {where(discharge.start_position)} to {where(discharge.end_position)}"
    least_speed = figure(ended.get("min_speed_kn"), "kn", 1, BLANK)
    least_depth = figure(ended.get("min_depth_m"), "m", 1)
    return [
        ("17", f"Tanks: {BLANK} (category {residue}, through {discharge.outlet['label']})"),
        source,
        ("18", f"Pumping started: {start}, stopped: {stop} ({places})"),
        (
            "19",
            f"Speed: at least {least_speed} (least depth {least_depth})",
        ),
    ]


def _exceptional(discharge: Discharge, grounds: list[str]) -> Items:
    start, stop = times_of(discharge)
    whole = f"the whole discharge was {amount(discharge.ended.get('volume_m3'))} of washings"
    return [
        ("26", f"Time: {BLANK} (during the discharge from {start} to {stop})"),
        ("27", f"Quantity, substance and category: {BLANK} ({whole})"),
        ("28", f"Circumstances and remarks: {BLANK}"),
        ("", f"To check: whether this entry is due. The record shows that {' and '.join(grounds)}"),
    ]
