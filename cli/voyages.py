"""`keelwatch voyages`: many seeded voyages of one ship, each judged by what really happened on board."""

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from ..config.text import printable
from .common import AsJson, ShipFile, print_json, warn
from .progress import progress_of

LONGEST_H = 366 * 24

Count = Annotated[int, typer.Option(min=1, metavar="N", help="How many voyages.")]
Seed = Annotated[int, typer.Option(min=0, metavar="N", help="The first voyage's seed. The rest count up.")]
Hours = Annotated[int, typer.Option(min=1, max=LONGEST_H, metavar="N", help="How long each voyage lasts.")]
Sound = Annotated[bool, typer.Option("--fault-free", help="Heavy weather alone, in which nothing may sound.")]
Floods = Annotated[bool, typer.Option("--floods", help="Hole her at random, and judge the forecast.")]
Failures = Annotated[Path, typer.Option(metavar="DIR", help="Where a failing voyage's scenario is written.")]


def voyages(
    ship_file: ShipFile,
    count: Count = 10,
    seed: Seed = 0,
    hours: Hours = 1,
    is_sound: Sound = False,
    failures: Failures = Path(),
    as_json: AsJson = False,
    floods: Floods = False,
) -> None:
    """Sail random voyages in virtual time, and judge the engine by the water and oil that were there."""
    from ..config.load import load_ship
    from ..simulators.scenario import save_scenario
    from ..simulators.voyages.voyage import sail

    if floods and (is_sound or hours != 1):
        raise typer.BadParameter("A flood runs to its end, so it takes no --hours or --fault-free.")
    ship = load_ship(ship_file)
    if floods:
        from .floods import sail_floods

        raise typer.Exit(0 if sail_floods(ship, range(seed, seed + count), failures, as_json) else 1)
    failed, excused = 0, Counter[str]()
    with progress_of("Sailing") as progress:
        for done in range(count):
            outcome = sail(ship, seed + done, hours * 3600, is_sound)
            excused.update(outcome.excused.keys())
            scenario = failures / f"voyage-{outcome.seed}.csv" if outcome.breach else None
            if scenario:
                failed += 1
                failures.mkdir(parents=True, exist_ok=True)
                save_scenario(scenario, outcome.rows)
                which = f"Seed {outcome.seed}" + (f", with {outcome.failure}" if outcome.failure else "")
                warn(printable(f"{which}: {outcome.breach}. `keelwatch replay` plays {scenario}."))
            if as_json:
                print_json({
                    "seed": outcome.seed,
                    "passed": not outcome.breach,
                    "breach": outcome.breach,
                    "scenario": scenario and str(scenario),
                    "seen": outcome.seen,
                    "failure": outcome.failure,
                    "excused": outcome.excused,
                })  # fmt: skip
            progress((done + 1) / count)
    if not as_json:
        print(f"{count - failed} of {count} voyages, of {hours} h each, passed.")
        if excused:
            spots = ", ".join(f"{spot} ({times})" for spot, times in excused.most_common())
            print(f"Excused, as this ship's sensors cannot show them: {spots}. See the manual's blind spots.")
    if failed:
        raise typer.Exit(1)
