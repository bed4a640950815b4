"""The survey's PDF."""

import re
from datetime import UTC, datetime
from hashlib import sha256
from itertools import groupby, zip_longest
from operator import attrgetter
from pathlib import Path

from ... import __version__
from ...config.ship import Ship
from ...logbook.files import drafted
from ...reports.pdf.document import Column, Document, Row
from ...reports.pdf.pen import ALARMING, BOLD, PLAIN
from .steps import Result

SCOPE = (
    "This survey tested the software and its settings, not the sensors. Every reading was simulated, so it "
    "says nothing of the ship's sensors, meters, valves, switches, horns or wiring. keelwatch is not "
    "type-approved, and this report is no statutory survey."
)
SOURCES = (
    "Expected results come from the regulations' figures and the ship's file. Delays are the file's "
    "settings. Times count from the stimulus, and may be up to {slack_s:g} s late. SSR is Japan's Ship "
    "Subdivision Regulations."
)
COLUMNS = [
    Column(title, share)
    for title, share in (
        ("Test", 21),
        ("Clause", 11),
        ("Stimulus", 19),
        ("Expected", 23),
        ("Measured", 23),
        ("Result", 6),
    )
]


def write_report(
    path: Path, ship: Ship, results: list[Result], slack_s: float, panel_url: str | None
) -> list[str]:
    """Gives warnings for the user."""
    failed = [result.test for result in results if not result.passed]
    verdict = (
        f"{len(failed)} of {len(results)} tests FAILED: {', '.join(failed)}"
        if failed
        else f"All {len(results)} tests passed"
    )
    bench = f"In real time, on a bench, against the daemon at {panel_url}"
    with drafted(path) as draft:
        footer = "Tests the software and its settings, not the sensors."
        document = Document(draft, "Function tests", f"{ship.name}, IMO {ship.imo}", footer, landscape=True)
        document.facts([
            ("Result", (verdict, ALARMING if failed else BOLD)),
            ("Date", f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC"),
            ("Method", bench if panel_url else "In virtual time, with no device and no logbook"),
            ("Software", f"keelwatch {__version__}"),
            ("Ship file", f"{ship.path.name}, SHA-256 {sha256(ship.path.read_bytes()).hexdigest()}"),
        ])  # fmt: skip
        document.paragraph(SCOPE, BOLD)
        document.paragraph(SOURCES.format(slack_s=slack_s))
        for subject, some in groupby(results, attrgetter("subject")):
            document.heading(subject)
            document.grouped_table(COLUMNS, map(_rows_of, some), "None.")
        document.heading("Witnessed", keep_pt=60)
        document.signatures("Tested by: name, date and signature", "Master or chief engineer", "Surveyor")
        return document.save()


def _rows_of(result: Result) -> list[Row]:
    """What was measured stands beside what was expected, line for line."""
    style = PLAIN if result.passed else ALARMING
    verdict = "Passed" if result.passed else "FAILED"
    rows: list[Row] = []
    for expected, measured in zip_longest(result.expected, result.measured, fillvalue=""):
        about = ("", "", "") if rows else (result.test, result.clause, result.stimulus)
        rows.append(
            [*about, _unbroken(expected), (_unbroken(measured), style), ("" if rows else verdict, style)]
        )
    return rows


def _unbroken(text: str) -> str:
    """Keeps a figure and its seconds on one line."""
    return re.sub(r"(?<=\d) s\b", "s", text)
