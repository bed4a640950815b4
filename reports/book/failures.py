"""Entries for failures of the equipment."""

from collections.abc import Iterator

from ...logbook.chain import Signed
from ...logbook.query import Query
from ..outlet import Book, paper_for
from ..scope import Scope
from .entry import BLANK, Entry, clock

_FAILURES = ("fault", "stop_failed", "no_flow", "valve")


def failure_entries(scope: Scope) -> Iterator[Entry]:
    for raised, gone in _failures(scope):
        time = raised["time"]
        if scope.period.meets(time, gone):
            outlet = scope.settings.of(raised["subject"].partition(".")[0], raised)
            book = _book_of(raised, scope)
            assert book
            code, first_item = book.failure
            # The alert also ends when the equipment is taken out of use, mended or not.
            ended = (
                f"the alert's cause went at {clock(gone, time)}" if gone else "the alert still has its cause"
            )
            records = (
                f"{outlet['label']} failed at {clock(time, time)}",
                f"Made operational at: {BLANK} ({ended})",
                f"Reasons for the failure: {BLANK} (the alert read “{raised['data'].get('text')}”)",
            )
            items = [(str(number), text) for number, text in enumerate(records, first_item)]
            yield Entry(book.part, time, code, items, raised["seq"])
            if gone and book.part == "I":
                yield from _repair(outlet["label"], raised, gone, book.failure)


def _repair(label: str, raised: Signed, gone: str, failure: tuple[str, int]) -> Iterator[Entry]:
    """MEPC.1/Circ.736: a second entry at the repair, and a remark if the valve had been sealed."""
    code, first_item = failure
    records = (
        f"{label} failed at {clock(raised['time'], gone)}",
        f"Made operational at: {BLANK} (the alert's cause went at {clock(gone, gone)})",
        f"Reasons for the failure, and the repair: {BLANK}",
    )
    check = "", "To check: whether it was mended, or only taken out of use, and whether one entry says it all"
    yield Entry(
        "I",
        gone,
        code,
        [*((str(n), text) for n, text in enumerate(records, first_item)), check],
        raised["seq"],
    )
    unsealing = f"Overboard valve of {label} unsealed for normal operation. Seal number: {BLANK}"
    yield Entry(
        "I", gone, "I", [("", unsealing), ("", "To check: only if the valve had been sealed")], raised["seq"]
    )


def _book_of(alert: Signed, scope: Scope) -> Book | None:
    limits = scope.settings.of(alert["subject"].partition(".")[0], alert)
    return paper_for(limits).book(limits)


def _failures(scope: Scope) -> Iterator[tuple[Signed, str | None]]:
    """The record that raised each, and the time at which its cause went."""
    present: dict[str, Signed] = {}
    for record in scope.source.records(Query(kinds=("alert",))):
        alert = record["subject"].partition(".")[2]
        is_caution = record["data"].get("priority") == "caution"
        if alert not in _FAILURES or is_caution or not _book_of(record, scope):
            continue
        if record["data"].get("state") not in ("normal", "rectified"):
            present.setdefault(record["subject"], record)
        elif raised := present.pop(record["subject"], None):
            yield raised, record["time"]
    yield from ((raised, None) for raised in present.values())
