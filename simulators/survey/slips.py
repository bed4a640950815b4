"""The simulators are wired by the ship file too, so no test of theirs could show a slip in it."""

from collections.abc import Iterator

from ...config.ship import Ship
from .steps import Result


def slips_in(ship: Ship) -> Iterator[Result]:
    for doubt in ship.doubts:
        if doubt.blinds:
            yield Result(
                test=doubt.id,
                passed=False,
                subject="Ship file",
                clause="keelwatch's own",
                stimulus="The file is read",
                expected=["nothing in it leaves a monitor blind"],
                measured=[doubt.in_full()],
            )
