"""Entries for failures of the equipment: Part I code F, Part II code M."""

from collections.abc import Iterator

from ...logbook.chain import Signed
from ...logbook.query import Query
from ..scope import Scope
from .entry import BLANK, Entry, Part, clock

_FAILURES = ("fault", "stop_failed", "no_flow", "valve")
_BOOKS: dict[str, tuple[Part, str, int]] = {"separators": ("I", "F", 19), "odme": ("II", "M", 70)}


def failure_entries(scope: Scope) -> Iterator[Entry]:
    for raised, gone in _failures(scope):
        time = raised["time"]
        if scope.period.meets(time, gone):
            outlet = scope.settings.of(raised["subject"].partition(".")[0], raised)
            part, code, first_item = _BOOKS[outlet["group"]]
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
            yield Entry(part, time, code, items, raised["seq"])


def _failures(scope: Scope) -> Iterator[tuple[Signed, str | None]]:
    """The record that raised each, and the time at which its cause went."""
    present: dict[str, Signed] = {}
    for record in scope.source.records(Query(kinds=("alert",))):
        name, _, alert = record["subject"].partition(".")
        is_caution = record["data"].get("priority") == "caution"
        if alert not in _FAILURES or is_caution or scope.settings.of(name, record)["group"] not in _BOOKS:
            continue
        if record["data"].get("state") not in ("normal", "rectified"):
            present.setdefault(record["subject"], record)
        elif raised := present.pop(record["subject"], None):
            yield raised, record["time"]
    yield from ((raised, None) for raised in present.values())
