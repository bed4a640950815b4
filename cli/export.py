"""`keelwatch export`: a report as a file."""

from pathlib import Path
from typing import Annotated

import typer

from ..config.errors import BadInput
from ..config.period import period_of
from ..config.text import printable
from ..reports.catalogue import FORMATS
from .common import Since, Until, warn
from .progress import progress_of
from .sources import KeyFile, ShipOrExport, open_source

Report = Annotated[
    str, typer.Argument(metavar="REPORT", help=f"One of: {', '.join(FORMATS)}.", show_default=False)
]
Output = Annotated[
    Path,
    typer.Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Ends in .csv, .pdf or, for records, .jsonl. For iso19848, a folder.",
    ),
]


def export(
    ship: ShipOrExport,
    report: Report,
    output: Output,
    since: Since = None,
    until: Until = None,
    key_file: KeyFile = None,
) -> None:
    """Write a report for the inspector, or the signed records."""
    from ..logbook.query import Period
    from ..reports.export import export as write_report
    from ..reports.extract_source import ExtractSource

    period = Period.of(*period_of(since, until))
    with open_source(ship, key_file) as source, progress_of("Exporting") as progress:
        if isinstance(source, ExtractSource):
            if output.suffix.lower() == ".jsonl":
                raise BadInput(f"{ship}: is a signed export already. Copy it, or make a .csv or a .pdf.")
            period = period.within(source.period)
        outcome = write_report(source, report.lower(), output, period, progress)
    print(f"Wrote {output}.")
    say = print if outcome.verification.ok else warn
    say(printable(outcome.verification.summary))
    for warning in outcome.warnings:
        warn(warning)
