"""`keelwatch safe`."""

import asyncio
import logging

from ..config.errors import Refused
from .common import ShipFile, printable, warn


def safe(ship_file: ShipFile) -> None:
    """Turn every permit off, without the daemon. Exits 1 unless each was read back off."""
    from ..config.load import load_ship
    from ..daemon.lock import daemon_is_running
    from ..daemon.safe import turn_permits_off

    ship = load_ship(ship_file)
    logging.disable()  # the link's own lines would only repeat what is printed below
    outcome = asyncio.run(turn_permits_off(ship))
    if not outcome:
        print("The ship's file has no permits.")
    problems = []
    for name, reason in outcome.items():
        if reason is None:
            print(f"{name}: off", flush=True)
        else:
            problems.append(printable(f"{name}: could not be turned off, and may still be ON: {reason}."))
    if problems:
        problems.append("Stop the discharge at the equipment itself.")
    try:
        if outcome and daemon_is_running(ship):
            problems.append(
                "The daemon is running, and will turn on any permit that it grants. Stop it first."
            )
    except PermissionError:
        warn("This user cannot see whether the daemon runs. If it does, it will turn permits on again.")
    if problems:
        raise Refused("\n".join(problems))
