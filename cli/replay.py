"""`keelwatch replay`: a scenario through the real engine, in virtual time."""

from collections.abc import Iterator
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Annotated

import typer

from ..alarms.readings import Fix
from ..config.errors import BadInput
from ..config.period import utc_s_of
from ..config.text import printable
from .common import AsJson, ShipFile, warn

Scenario = Annotated[Path, typer.Argument(metavar="SCENARIO", help="The scenario file.", show_default=False)]
Start = Annotated[str, typer.Option(metavar="TIME", help="The UTC time of the scenario's 0 s.")]
Nmea = Annotated[Path | None, typer.Option(metavar="LOG", help="Take position and speed from an NMEA log.")]

_LATEST_START_S = 32503680000  # the year 3000


def replay(
    ship_file: ShipFile,
    scenario: Scenario,
    as_json: AsJson = False,
    start: Start = "2026-01-01T00:00:00Z",
    nmea: Nmea = None,
) -> None:
    """Run a scenario through the real engine in virtual time, and print the records."""
    from ..config.load import load_ship
    from ..simulators.replay import Replay
    from ..simulators.scenario import load_scenario
    from .records import print_record

    start_utc_s = utc_s_of(start, "--start")
    if not 0 <= start_utc_s < _LATEST_START_S:
        raise BadInput(f"--start: {start!r} is out of range. Give a time in the years 1970 to 2999.")
    ship = load_ship(ship_file)
    rows = load_scenario(scenario, ship)
    show = partial(print_record, as_json=as_json)
    require_checksum = all(link.require_checksum for link in ship.links.values())
    fixes = _fixes_in(nmea, require_checksum) if nmea else None
    run = Replay(ship, start_utc_s=start_utc_s, on_record=show, fixes=fixes)
    failures = run.play(rows)
    if run.time_s == 0:
        run.run_through_fixes()
    for failure in failures:
        warn(printable(failure))
    if failures:
        raise typer.Exit(1)


def _fixes_in(log: Path, require_checksum: bool) -> Iterator[tuple[float, Fix]]:
    from ..drivers.nmea.log import Log

    fixes = Log(log, require_checksum).fixes()
    if first := next(fixes, None):
        return chain([first], fixes)
    warn(
        f"{log}: has no fix that can be believed, so the ship has no position. `keelwatch decode` says more."
    )
    return iter(())
