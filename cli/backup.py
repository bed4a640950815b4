"""`keelwatch backup`: a whole copy of the logbook."""

from pathlib import Path
from typing import Annotated

import typer

from ..config.errors import Refused
from .common import ShipFile
from .progress import progress_of

NewFile = Annotated[Path, typer.Argument(metavar="FILE", help="The copy to make.", show_default=False)]


def backup(ship: ShipFile, file: NewFile) -> None:
    """Copy the logbook to one file, also while the daemon runs."""
    from ..config.load import load_ship
    from ..logbook.backup import back_up

    with progress_of("Copying") as progress:
        result = back_up(load_ship(ship).logbook_directory, file, progress)
    if not result.ok:
        raise Refused(f"{file}: was written, but cannot be restored. {result.summary} Keep it as evidence.")
    print(f"Wrote {file}.\n{result.summary}")
