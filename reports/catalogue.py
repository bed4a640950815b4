"""The reports that there are. Each is one module, as `Report` in export.py describes, and one line here.

They are imported when asked for, as the daemon needs this list but not the means to draw a PDF.
"""

from typing import NamedTuple


class Listed(NamedTuple):
    title: str
    module: str
    suffixes: tuple[str, ...] = (".pdf", ".csv")
    """The first is the one that a page offers first."""
    is_folder: bool = False
    """Its module has only `write_files(folder, scope)`. They go in a folder, or in a zip file."""


REPORTS = {
    "alerts": Listed("Alerts", "keelwatch.reports.alerts"),
    "doors": Listed("Doors", "keelwatch.reports.systems.doors"),
    "discharges": Listed("Discharges", "keelwatch.reports.discharges"),
    "emissions": Listed("Air emissions", "keelwatch.reports.systems.emissions"),
    "oil-record-book": Listed("Oil Record Book drafts", "keelwatch.reports.book.drafts"),
    "cargo-record-book": Listed("Cargo Record Book drafts", "keelwatch.reports.book.cargo"),
    "incident": Listed("Incident report draft", "keelwatch.reports.incident"),
    "iso19848": Listed("ISO 19848 data", "keelwatch.reports.iso19848", (".zip",), is_folder=True),
    "settings": Listed("Settings", "keelwatch.reports.limits"),
    "records": Listed("All records", "keelwatch.reports.records", (".jsonl", ".pdf", ".csv")),
}
FORMATS = {name: listed.suffixes for name, listed in REPORTS.items()}
