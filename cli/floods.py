"""`keelwatch voyages --floods`: seeded random floods, by which the forecast is judged."""

from pathlib import Path

import msgspec

from ..config.ship import Ship
from ..config.text import printable
from ..simulators.scenario import save_scenario
from ..simulators.systems.stability.tally import tally
from ..simulators.systems.stability.trial import Trial
from .common import print_json, warn
from .progress import progress_of


def sail_floods(ship: Ship, seeds: range, failures: Path, as_json: bool) -> bool:
    """Whether all passed."""
    findings = []
    with progress_of("Flooding") as progress:
        for seed in seeds:
            trial = Trial(ship, seed)
            findings.append(found := trial.run())
            scenario = failures / f"flood-{seed}.csv" if found.wrong else None
            if scenario:
                failures.mkdir(parents=True, exist_ok=True)
                save_scenario(scenario, trial.rows)
                warn(
                    printable(
                        f"Seed {seed}: {found.wrong}, but {found.loss}. `keelwatch replay` plays {scenario}."
                    )
                )
            if as_json:
                print_json(
                    {
                        **msgspec.to_builtins(found),
                        "passed": not found.wrong,
                        "scenario": scenario and str(scenario),
                    }
                )
            progress(len(findings) / len(seeds))
    if not as_json:
        print("\n".join(tally(findings)))
    return not any(each.wrong for each in findings)
