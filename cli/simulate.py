"""`keelwatch simulate`: a ship's devices, on real sockets and serial lines."""

import shlex
from math import inf
from pathlib import Path
from typing import Annotated

import typer

from ..config.text import printable
from .common import ShipFile, warn

Scenario = Annotated[
    Path | None, typer.Argument(metavar="SCENARIO", help="With none, a quiet ship.", show_default=False)
]
Local = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Write and serve a copy with loopback ports, ptys and its own logbook."),
]
Wait = Annotated[bool, typer.Option("--wait", help="Start the scenario once the daemon answers.")]
Hold = Annotated[bool, typer.Option("--hold", help="Go on serving after the scenario's last row.")]


def simulate(
    ship_file: ShipFile,
    scenario: Scenario = None,
    local: Local = None,
    wait: Wait = False,
    hold: Hold = False,
) -> None:
    """Serve the ship's devices, and play a scenario in real time."""
    from ..config.load import load_ship
    from ..simulators.commentary import TalkingSimulator
    from ..simulators.local import write_local_copy
    from ..simulators.scenario import load_scenario
    from ..simulators.stopping import until_stopped

    ship = load_ship(ship_file)
    rows = load_scenario(scenario, ship) if scenario else []
    ship = write_local_copy(ship_file, local) if local else ship
    simulator = TalkingSimulator(ship, _say)
    if not wait:
        simulator.preset(rows)
    with until_stopped(), simulator:
        for link in ship.links.values():
            _say(f"Serving {link.name}: {link.protocol} at {link.endpoint}")
        if local and ship.panel:
            _say(f"The daemon's panel will be at http://{ship.panel.listen}/")
        _say(f"Ready. Ctrl-C stops it. Start the daemon with: keelwatch run {shlex.quote(str(ship.path))}")
        if wait:
            simulator.wait_for(simulator.daemon_answers, inf)
        simulator.perform(rows)
        if hold or not any(row.time_s for row in rows):
            simulator.run_until(inf)
    for failure in simulator.failures:
        warn(printable(failure))
    if simulator.failures:
        raise typer.Exit(1)


def _say(line: str) -> None:
    print(f"{printable(line)}\n", end="", flush=True)  # in one write, as two threads speak
