"""`keelwatch replay`"""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from .common import AsJson, ShipFile, utc_s_of, warn


def replay(
    ship_file: ShipFile,
    scenario: Annotated[Path, typer.Argument(metavar="SCENARIO", help="The scenario file.")],
    as_json: AsJson = False,
    start: Annotated[str, typer.Option(metavar="TIME", help="The UTC time of 0 s.")] = "2026-01-01T00:00:00Z",
    nmea: Annotated[
        Path | None, typer.Option(metavar="LOG", help="Take position and speed from this receiver's log.")
    ] = None,
) -> None:
    """Runs a scenario through the real engine in virtual time, and prints the records."""
    from ..config.load import load_ship
    from ..drivers.nmea.log import Log
    from ..simulators.replay import Replay
    from ..simulators.scenario import load_scenario
    from .records import print_record

    start_utc_s = utc_s_of(start, "--start")
    ship = load_ship(ship_file)
    rows = load_scenario(scenario, ship)
    fixes = Log(nmea).fixes() if nmea else None
    run = Replay(ship, start_utc_s=start_utc_s, on_record=partial(print_record, as_json=as_json), fixes=fixes)
    failures = run.play(rows)
    for failure in failures:
        warn(failure)
    if failures:
        raise typer.Exit(1)
