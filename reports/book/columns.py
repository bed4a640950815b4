"""Entries in a record book's own columns, for the officer to check."""

from collections.abc import Iterable, Iterator, Sequence

from ..pdf.document import Cell, Column, Document
from ..pdf.pen import ALARMING, BOLD, FAINT, PLAIN
from .entry import BLANK, Entry, date_of

HEADER = ("part", "date", "code", "item", "record", "status", "seq")

_COLUMNS = (
    *(Column("Date", 7), Column("Code (letter)", 4.4), Column("Item (number)", 5.4)),
    Column("Record of operations / signature of officer in charge", 36),
)


def in_order(entries: Iterable[Entry]) -> list[Entry]:
    return sorted(entries, key=lambda entry: (entry.part, entry.time, entry.seq))


def rows_of(entries: Iterable[Entry]) -> Iterator[Sequence[object]]:
    for entry in entries:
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


def draw_entries(document: Document, title: str, entries: list[Entry], book: str, unseen: str) -> None:
    document.heading(title, keep_pt=280 if entries else 20)
    if entries:
        warning = (
            f"DRAFT. This is not the {book}. Check each entry, fill in the blanks, which stand for what no "
            f"sensor knows, and copy it into the book. Operations that keelwatch cannot see, such as "
            f"{unseen}, are not here."
        )
        document.paragraph(warning, ALARMING)
    document.grouped_table(_COLUMNS, map(_lines, entries), if_empty="There is no draft for the period.")
    if entries:
        document.signatures("Checked by (name, rank, date)", "Master")


def _lines(entry: Entry) -> list[Sequence[Cell]]:
    lines: list[Sequence[Cell]] = []
    for item, text in entry.items:
        lead: Sequence[Cell] = ("", "") if lines else (date_of(entry.time), (entry.code, BOLD))
        lines.append((*lead, item, (text, FAINT if lines and not item else PLAIN)))
    signature = f"\nSigned (officer in charge, rank, date): {BLANK * 3}    Draft from record {entry.seq}"
    return [*lines, ("", "", "", (signature, FAINT))]
