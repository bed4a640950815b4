"""`keelwatch demo`: a simulated ship, a broker, the daemon and its panel."""

from typing import Annotated

import typer

from ..config.errors import BadInput
from ..config.examples import KINDS
from ..config.text import printable

MAX_SECONDS = 10_000_000

Kind = Annotated[str, typer.Argument(metavar="TYPE", help=f"{', '.join(KINDS)} or fleet.")]
Seconds = Annotated[float | None, typer.Option(metavar="N", help="End after this long.")]


def demo(kind: Kind = KINDS[0], seconds: Seconds = None) -> None:
    """Watch a simulated ship on a voyage in which things go wrong."""
    kind = kind.lower()
    if seconds is not None and not 0 < seconds <= MAX_SECONDS:
        raise BadInput(f"--seconds: cannot be {seconds:g}. Give a number above 0, up to {MAX_SECONDS:,}.")
    if kind == "fleet":
        from ..simulators.demo.fleet import run_fleet_demo

        run_fleet_demo(seconds)
    elif kind in KINDS:
        from ..simulators.demo.single import run_demo

        run_demo(kind, seconds, lambda line: print(printable(line), flush=True))
    else:
        raise BadInput(f"There is no demo {kind!r}. Choose one of {', '.join(KINDS)} or fleet.")
