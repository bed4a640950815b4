"""The report `oil-record-book`: the entries in the book's own columns, for the officer to check."""

from collections.abc import Iterator, Sequence

from ..pdf.document import Cell, Column, Document
from ..pdf.pen import ALARMING, BOLD, FAINT, PLAIN
from ..scope import Scope
from .entry import BLANK, Entry, date_of
from .failures import failure_entries
from .overboard import overboard_entries
from .tanks import tank_entries
from .transfers import transfer_entries

TITLE = "Oil Record Book: DRAFT entries, for the officer to check and sign"
IS_LANDSCAPE = False
HEADER = ("part", "date", "code", "item", "record", "status", "seq")

_PARTS = {"I": "Part I: machinery space operations", "II": "Part II: cargo and ballast operations"}
_COLUMNS = (
    *(Column("Date", 7), Column("Code (letter)", 4.4), Column("Item (number)", 5.4)),
    Column("Record of operations / signature of officer in charge", 36),
)
_WARNING = (
    "DRAFT. This is not the Oil Record Book. Check each entry, fill in the blanks, which stand for what no "
    "sensor knows, and copy it into the book. Operations that keelwatch cannot see, such as bunkering, "
    "are not here."
)


def rows(scope: Scope) -> Iterator[Sequence[object]]:
    for entry in _entries(scope):
        for item, text in entry.items:
            yield (
                entry.part,
                date_of(entry.time),
                entry.code,
                item,
                text.replace("\n", ". "),
                "DRAFT",
                entry.seq,
            )


def draw(document: Document, scope: Scope) -> None:
    entries = _entries(scope)
    for part, title in _PARTS.items():
        of_part = [entry for entry in entries if entry.part == part]
        if of_part and part == "II" and entries[0].part == "I":
            document.new_page()  # the parts are separate books, kept by different officers
        document.heading(title, keep_pt=280 if of_part else 20)
        if of_part:
            document.paragraph(_WARNING, ALARMING)
        document.grouped_table(_COLUMNS, map(_lines, of_part), if_empty="There is no draft for the period.")
        if of_part:
            document.signatures("Checked by (name, rank, date)", "Master")


def _entries(scope: Scope) -> list[Entry]:
    entries = [
        *tank_entries(scope),
        *transfer_entries(scope),
        *failure_entries(scope),
        *overboard_entries(scope),
    ]
    return sorted(entries, key=lambda entry: (entry.part, entry.time, entry.seq))


def _lines(entry: Entry) -> list[Sequence[Cell]]:
    lines: list[Sequence[Cell]] = []
    for item, text in entry.items:
        lead: Sequence[Cell] = ("", "") if lines else (date_of(entry.time), (entry.code, BOLD))
        lines.append((*lead, item, (text, FAINT if lines and not item else PLAIN)))
    signature = f"\nSigned (officer in charge, rank, date): {BLANK * 3}    Draft from record {entry.seq}"
    return [*lines, ("", "", "", (signature, FAINT))]
