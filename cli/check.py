"""`keelwatch check`."""

from .common import ShipFile, printable, warn


def check(ship_file: ShipFile) -> None:
    """Validate a ship file, and print each monitor's limits as computed."""
    from ..config.load import load_ship
    from ..config.summary import summary_of
    from ..daemon.doubts import further_doubts

    ship = load_ship(ship_file, checks_files=True)
    print(*map(printable, summary_of(ship)), sep="\n")
    print(f"\n{printable(str(ship_file))} is valid.", flush=True)
    for doubt in (*ship.warnings, *further_doubts(ship)):
        warn(printable(f"{ship_file}: warning: {doubt}"))
