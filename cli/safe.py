"""`keelwatch safe`."""

import asyncio
import logging
from pathlib import Path
from typing import TYPE_CHECKING

from ..config.errors import BadInput, Refused
from ..config.text import printable
from .common import ShipFile, warn

if TYPE_CHECKING:
    from ..daemon.last_permits import Permits


def safe(ship_file: ShipFile) -> None:
    """Turn every permit off, without the daemon. Exits 1 unless each was read back off."""
    from ..daemon.lock import is_locked
    from ..daemon.safe import turn_permits_off

    logging.disable()  # the link's own lines would only repeat what is printed below
    sets = _permits_of(ship_file)
    if not sets:
        print("The ship's file has no permits.")
    problems = []
    for remark, permits in sets.items():
        for name, reason in asyncio.run(turn_permits_off(permits)).items():
            if reason is None:
                print(f"{name}{remark}: off", flush=True)
            else:
                problem = f"{name}{remark}: could not be turned off, and may still be ON: {reason}."
                problems.append(printable(problem))
    if problems:
        problems.append("Stop the discharge at the equipment itself.")
    try:
        if any(is_locked(ship_file) or is_locked(permits.logbook_directory) for permits in sets.values()):
            problems.append(
                "The daemon is running, and will turn on any permit that it grants. Stop it first."
            )
    except PermissionError:
        warn("This user cannot see whether the daemon runs. If it does, it will turn permits on again.")
    if problems:
        raise Refused("\n".join(problems))


def _permits_of(ship_file: Path) -> "dict[str, Permits]":
    """Those of the file, and any that the daemon had when it last started. Each set has its remark."""
    from ..config.load import load_ship
    from ..daemon.last_permits import Permits, last_permits

    last = last_permits(ship_file)
    try:
        present = Permits.of(load_ship(ship_file))
    except BadInput as error:
        if last is None:
            raise
        warn(f"{error}\nThe ship file does not load, so these are the permits of the last good start.")
        sets = {"": last}
    else:
        sets = {"": present} | ({" (as wired at the last start)": last.without(present)} if last else {})
    return {remark: permits for remark, permits in sets.items() if permits.outputs}
