"""Entries for discharges: the outlet's own, and one for an exceptional discharge if there are grounds."""

from collections.abc import Iterator

from ..discharge import Discharge, discharges
from ..outlet import paper_of
from ..scope import Scope
from ..words import figure, number_of
from .entry import BLANK, Entry, Items, amount, clock, where


def overboard_entries(scope: Scope) -> Iterator[Entry]:
    for discharge in discharges(scope):
        if (book := paper_of(discharge).book(discharge.outlet)) is None:
            continue
        time, seq = discharge.start_time, discharge.first["seq"]
        scope.reach(seq)
        code, items = book.operation(discharge)
        remarks = [("", f"To check: {remark}") for remark in discharge.remarks()]
        yield Entry(book.part, time, code, [*items, *remarks], seq)
        if grounds := grounds_for_exception(discharge):
            code, first_item = book.exception
            yield Entry(book.part, time, code, _exceptional(discharge, first_item, grounds), seq)


def grounds_for_exception(discharge: Discharge) -> list[str]:
    grounds = discharge.excesses
    began_in_a_stop = discharge.ended.get("stopped_in_time")
    if discharge.has_permit and discharge.begun.get("permit") is False and not began_in_a_stop:
        grounds.append("the valve was open before there was a permit")
    elif discharge.stopped_late:
        grounds.append("the valve did not shut in time")
    return grounds


def _exceptional(discharge: Discharge, first_item: int, grounds: list[str]) -> Items:
    start, stop = times_of(discharge)
    ended = discharge.ended
    seen = f"highest {figure(ended.get('max_ppm'), 'ppm')}, {figure(ended.get('unpermitted_s'), 's', 1)}"
    oil_l = number_of(ended.get("oil_l"))
    held = (
        f"{figure(oil_l and oil_l / 1000, 'm³', 6)}, or {amount(oil_l, 'L')}"
        if oil_l is not None
        else amount(None)
    )
    records = (
        f"Time: {BLANK} (during the discharge from {start} to {stop})",
        f"Position: {BLANK} (between {where(discharge.start_position)} and {where(discharge.end_position)})",
        f"Quantity and type of oil: {BLANK} (the whole discharge held {held})",
        f"Circumstances and reasons: {BLANK}",
    )
    remark = f"To check: whether this entry is due. The record shows that {' and '.join(grounds)}"
    numbered = [(str(number), text) for number, text in enumerate(records, first_item)]
    return [*numbered, ("", f"{remark} ({seen} without a permit)")]


def times_of(discharge: Discharge) -> tuple[str, str]:
    return clock(discharge.start_time, discharge.start_time), clock(discharge.end_time, discharge.start_time)
