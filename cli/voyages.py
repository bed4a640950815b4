"""`keelwatch voyages`: many seeded voyages of one ship, each checked against the rules."""

from pathlib import Path
from typing import Annotated

import typer

from .common import AsJson, ShipFile, print_json, printable, warn
from .progress import progress_of

Count = Annotated[int, typer.Option(min=1, metavar="N", help="How many voyages, of an hour each.")]
Seed = Annotated[int, typer.Option(min=0, metavar="N", help="The first voyage's seed. The rest count up.")]
Failures = Annotated[Path, typer.Option(metavar="DIR", help="Where a failing voyage's scenario is written.")]


def voyages(
    ship_file: ShipFile,
    count: Count = 10,
    seed: Seed = 0,
    failures: Failures = Path(),
    as_json: AsJson = False,
) -> None:
    """Sail random voyages in virtual time, and check every step of the engine against the rules."""
    from ..config.load import load_ship
    from ..simulators.scenario import save_scenario
    from ..simulators.voyages.voyage import sail

    ship = load_ship(ship_file)
    failed = 0
    with progress_of("Sailing") as progress:
        for done in range(count):
            outcome = sail(ship, seed + done)
            scenario = failures / f"voyage-{outcome.seed}.csv" if outcome.breach else None
            if scenario:
                failed += 1
                failures.mkdir(parents=True, exist_ok=True)
                save_scenario(scenario, outcome.rows)
                warn(
                    printable(f"Seed {outcome.seed}: {outcome.breach}. `keelwatch replay` plays {scenario}.")
                )
            if as_json:
                found = {
                    "breach": outcome.breach,
                    "scenario": scenario and str(scenario),
                    "seen": outcome.seen,
                }
                print_json({"seed": outcome.seed, "passed": not outcome.breach, **found})
            progress((done + 1) / count)
    if not as_json:
        print(f"{count - failed} of {count} voyages, of an hour each, kept to the rules.")
    if failed:
        raise typer.Exit(1)
