"""`keelwatch check`."""

from typing import Annotated

import typer

from ..config.text import printable
from .common import ShipFile, warn

Strict = Annotated[bool, typer.Option("--strict", help="Exit with 1 on any warning.")]


def check(ship_file: ShipFile, strict: Strict = False) -> None:
    """Validate a ship file, and print each monitor's limits as computed."""
    from ..config.load import load_ship
    from ..config.summary import summary_of
    from ..daemon.doubts import certificate_doubts, further_doubts
    from ..daemon.workers.direct import check_workers

    ship = load_ship(ship_file, checks_files=True, further_doubts=further_doubts)
    check_workers(ship)
    warnings = [doubt.in_full() for doubt in ship.doubts]
    warnings += certificate_doubts(ship.panel, ship.uplink)
    print(*map(printable, summary_of(ship)), sep="\n")
    count = f", with {len(warnings)} warning{'s' * (len(warnings) > 1)}" if warnings else ""
    print(f"\n{printable(str(ship_file))} is valid{count}.", flush=True)
    for warning in warnings:
        warn(printable(f"{ship_file}: warning: {warning}"))
    if strict and warnings:
        raise typer.Exit(1)
