"""The report `oil-record-book`."""

from collections.abc import Iterator, Sequence

from ..pdf.document import Document
from ..scope import Scope
from ..systems.incinerators import burning_entries
from ..systems.inert_gas import washing_entries
from .columns import HEADER, draw_entries, in_order, rows_of
from .entry import Entry
from .failures import failure_entries
from .overboard import overboard_entries
from .tanks import tank_entries
from .transfers import transfer_entries

__all__ = ["HEADER", "IS_LANDSCAPE", "TITLE", "draw", "rows"]

TITLE = "Oil Record Book: DRAFT entries, for the officer to check and sign"
IS_LANDSCAPE = False

_PARTS = {"I": "Part I: machinery space operations", "II": "Part II: cargo and ballast operations"}
_DRAFTERS = (
    tank_entries,
    transfer_entries,
    burning_entries,
    washing_entries,
    failure_entries,
    overboard_entries,
)


def rows(scope: Scope) -> Iterator[Sequence[object]]:
    return rows_of(_entries(scope))


def draw(document: Document, scope: Scope) -> None:
    entries = _entries(scope)
    for part, title in _PARTS.items():
        of_part = [entry for entry in entries if entry.part == part]
        if of_part and part == "II" and entries[0].part == "I":
            document.new_page()  # the parts are separate books, kept by different officers
        draw_entries(document, title, of_part, "Oil Record Book", unseen="bunkering")


def _entries(scope: Scope) -> list[Entry]:
    return in_order(entry for drafter in _DRAFTERS for entry in drafter(scope))
