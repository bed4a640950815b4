from .common import ShipFile


def run(ship_file: ShipFile) -> None:
    """Run the daemon. SIGTERM or Ctrl-C stops it cleanly."""
    from ..daemon.launch import launch

    launch(ship_file)
