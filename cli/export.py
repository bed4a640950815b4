"""`keelwatch export`: a report as a file."""

from pathlib import Path
from typing import Annotated

import typer

from ..config.period import period_of
from ..config.text import printable
from ..reports.catalogue import FORMATS
from .common import ShipFile, Since, Until, warn
from .progress import progress_of

Report = Annotated[
    str, typer.Argument(metavar="REPORT", help=f"One of: {', '.join(FORMATS)}.", show_default=False)
]
Output = Annotated[
    Path,
    typer.Option("--output", "-o", metavar="FILE", help="Ends in .csv, .pdf or, for records, .jsonl."),
]


def export(ship: ShipFile, report: Report, output: Output, since: Since = None, until: Until = None) -> None:
    """Write a report for the inspector, or the signed records."""
    from ..config.load import load_ship
    from ..logbook.query import Period
    from ..reports.export import export as write_report
    from ..reports.source import ShipSource

    period = Period.of(*period_of(since, until))
    with ShipSource(load_ship(ship)) as source, progress_of("Exporting") as progress:
        outcome = write_report(source, report.lower(), output, period, progress)
    print(f"Wrote {output}.")
    say = print if outcome.verification.ok else warn
    say(printable(outcome.verification.summary))
    for warning in outcome.warnings:
        warn(warning)
