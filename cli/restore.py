"""`keelwatch restore`: puts a backup onto a computer that has no logbook."""

from pathlib import Path
from typing import Annotated

import typer

from .common import ShipFile
from .progress import progress_of

Backup = Annotated[Path, typer.Argument(metavar="FILE", help="What `backup` wrote.", show_default=False)]


def restore(ship_file: ShipFile, file: Backup) -> None:
    """Start this computer's logbook from a backup. It never overwrites one."""
    from ..config.load import load_ship
    from ..daemon.lock import hold_lock
    from ..logbook.backup import restore as restore_backup
    from ..logbook.files import PUBLIC_KEY

    ship = load_ship(ship_file)
    with hold_lock(ship), progress_of("Restoring") as progress:
        result = restore_backup(file, ship.logbook_directory, ship.imo, progress)
    print(f"Restored {result.last_seq} records to {ship.logbook_directory}. Later ones get a new log_id.")
    print(f"Send {ship.logbook_directory / PUBLIC_KEY} ashore: it has this computer's key too.")
    if ship.permits:
        print("Cargoes, totals and allowances are those of the backup. Check them before the next discharge.")
