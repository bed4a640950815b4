"""`keelwatch calendar`."""

from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from ..config.errors import BadInput
from ..config.text import printable
from .common import AsJson, ShipFile, print_json

Output = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="FILE.ics", help="Also write it for a calendar program."),
]


def calendar(ship_file: ShipFile, output: Output = None, as_json: AsJson = False) -> None:
    """List the surveys and calibrations that are to come, the soonest first."""
    from ..config.load import load_ship
    from ..logbook.files import drafted
    from ..reports.calendar import as_ics, entries_of

    if output and (output.suffix.lower() != ".ics" or output.is_dir()):
        raise BadInput(f"--output: {output} is no calendar file. Give a name that ends in .ics")
    ship = load_ship(ship_file)
    entries = entries_of(ship, datetime.now(UTC).date())
    if output:
        with drafted(output) as draft:
            draft.write_bytes(as_ics(ship, entries))
    for entry in entries:
        if as_json:
            print_json(entry)
        else:
            state = "" if entry.state == "later" else f"  {entry.state.upper()}"
            since = f", from {entry.opens}" if entry.opens < entry.by else ""
            print(printable(f"{entry.by}  {entry.label}: {entry.what}{since}{state}"))
    if not entries and not as_json:
        print("Nothing is listed. The ship file has no certificate and no date of calibration.")
