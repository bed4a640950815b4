from .common import ShipFile


def run(ship_file: ShipFile) -> None:
    """Run the daemon. SIGTERM or Ctrl-C stops it cleanly."""
    from ..config.load import load_ship
    from ..daemon.service import run_daemon

    run_daemon(load_ship(ship_file))
