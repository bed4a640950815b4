"""`keelwatch wiring`."""

import csv
import io
from pathlib import Path
from typing import Annotated

import typer

from ..config.errors import BadInput
from .common import ShipFile

Output = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="LIST.csv", help="Write it to this file.")
]


def wiring(ship_file: ShipFile, output: Output = None) -> None:
    """Print the wiring list: each signal and output, with its address, range, monitor and label."""
    from ..config.load import load_ship
    from ..config.wiring_list.listing import wiring_list
    from ..reports.sheet import safe_cell

    if output and output.suffix.lower() != ".csv":
        raise BadInput(f"--output: {output} is no CSV file. Give a name that ends in .csv")
    header, rows = wiring_list(load_ship(ship_file), output.parent.resolve() if output else Path.cwd())
    text = io.StringIO()
    csv.writer(text).writerows([header, *(map(safe_cell, row) for row in rows)])
    if not output:
        print(text.getvalue(), end="")
        return
    try:
        # Without a byte-order mark, Excel reads UTF-8 as the local code page.
        output.write_bytes(text.getvalue().encode("utf-8-sig"))
    except OSError as error:
        raise BadInput(f"--output: {output} cannot be written: {error.strerror}.") from None
    print(f"Wrote {len(rows)} rows to {output}.")
