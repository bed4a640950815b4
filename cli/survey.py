"""`keelwatch survey`: function tests made from the ship's own file."""

import sys
from contextlib import nullcontext
from functools import partial
from getpass import getpass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..config.errors import BadInput, Refused
from ..config.text import printable
from .common import AsJson, ShipFile, print_json, warn
from .operator import piped_password

if TYPE_CHECKING:
    from ..simulators.survey.steps import Result

Bench = Annotated[bool, typer.Option("--bench", help="Test a running daemon, in real time. Never on a ship.")]
Panel = Annotated[str | None, typer.Option(metavar="URL", help="The panel of the daemon on the bench.")]
Operator = Annotated[str | None, typer.Option(metavar="NAME", help="A login on that panel.")]
CaFile = Annotated[Path | None, typer.Option(metavar="FILE", help="The certificate to trust for that panel.")]
All = Annotated[bool, typer.Option("--all", help="Also list the tests that passed.")]
Output = Annotated[Path | None, typer.Option(metavar="FILE.pdf", help="Also write a report to sign.")]

WARNING = (
    "Warning: this is for a bench, never for a ship in service. It feeds the daemon false readings, turns "
    "its permits and horns on, overrides alarms, zeroes oil totals, and fills its logbook for good."
)


def survey(
    ship_file: ShipFile,
    bench: Bench = False,
    panel: Panel = None,
    operator: Operator = None,
    ca_file: CaFile = None,
    as_json: AsJson = False,
    shows_all: All = False,
    output: Output = None,
) -> None:
    """Make function tests from the ship file and run them, in virtual time or on a bench.

    The operator's password comes from a prompt, or from standard input if that is no terminal.
    """
    from ..config.load import load_ship
    from ..simulators.survey.bench import bench as bench_stand
    from ..simulators.survey.panel import PanelClient
    from ..simulators.survey.runner import run_survey
    from ..simulators.survey.slips import slips_in
    from ..simulators.survey.stand import VirtualStand

    _check_options(bench, panel, operator or ca_file, output)
    ship = load_ship(ship_file)
    client = PanelClient(panel, ca_file) if panel else None
    with (
        bench_stand(ship, client, _consent(operator)) if client else nullcontext(VirtualStand(ship)) as stand
    ):
        results = [*slips_in(ship), *run_survey(stand, partial(_show_progress, bench))]
    if not results:
        raise Refused(f"{ship_file}: has no monitor, horn or link, so there is nothing to test.")
    _print_results(results, as_json, shows_all)
    if output:
        from ..simulators.survey.report import write_report

        for warning in write_report(output, ship, results, stand.slack_s, client.url if client else None):
            warn(warning)
    if not all(result.passed for result in results):
        raise typer.Exit(1)


def _check_options(bench: bool, panel: str | None, for_panel: object, output: Path | None) -> None:
    """Before the tests, so that a slip does not cost a whole run."""
    if bench and not panel:
        raise BadInput("--panel: is missing. Give the address of the daemon's panel, as in http://HOST:8080")
    if not bench and (panel or for_panel):
        raise BadInput("--panel, --operator and --ca-file are for a bench. Add --bench, or leave them out.")
    if output and (output.suffix.lower() != ".pdf" or output.is_dir()):
        raise BadInput(f"--output: {output} is no PDF file. Give a name that ends in .pdf")
    if output and not output.parent.is_dir():
        raise BadInput(f"--output: there is no folder {output.parent}. Make it first.")


def _consent(operator: str | None) -> tuple[str, str] | None:
    """Warns, and gives the login."""
    warn(WARNING)
    if not sys.stdin.isatty():
        return (operator, piped_password()) if operator else None
    typer.confirm("Is this daemon on a bench?", abort=True, err=True)
    return (operator, getpass(f"Password for {operator}: ")) if operator else None


def _show_progress(is_slow: bool, result: "Result", share: float) -> None:
    if is_slow:
        warn(f"{share:4.0%}  {'passed' if result.passed else 'FAILED'}  {result.test}")


def _print_results(results: list["Result"], as_json: bool, shows_all: bool) -> None:
    if as_json:
        for result in results:
            print_json(result)
        return
    for result in results:
        if shows_all or not result.passed:
            print(printable(f"{'passed' if result.passed else 'FAILED'}  {result.test}: {result.stimulus}"))
            if not result.passed:
                print(printable(f"          expected: {'; '.join(result.expected)}"))
            print(printable(f"          measured: {'; '.join(result.measured)}"))
    print(f"{sum(result.passed for result in results)} of {len(results)} tests passed.")
    print("They test the software and its settings, not the sensors.")
    if not shows_all:
        print("--all lists each one, and --output FILE.pdf writes a report to sign.")
