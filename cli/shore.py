"""`keelwatch shore`: the receiver ashore."""

from pathlib import Path
from typing import Annotated

import typer

from ..config.errors import BadInput
from ..config.text import printable
from .common import AsJson, Since, Until
from .log import Kinds, query_of
from .operator import ActionWord, OperatorName, manage_operators

FleetFile = Annotated[Path, typer.Argument(metavar="FLEET", help="The fleet file.", show_default=False)]
Imo = Annotated[str, typer.Argument(metavar="IMO", help="The ship's IMO number.", show_default=False)]
LogId = Annotated[str | None, typer.Option(metavar="ID", help="Only this logbook of the ship's.")]

shore = typer.Typer(help="Receive a fleet's records ashore.", no_args_is_help=True, rich_markup_mode=None)


@shore.command()
def check(fleet_file: FleetFile) -> None:
    """Validate a fleet file, and list its ships."""
    from ..daemon.doubts import certificate_doubts
    from ..shore.fleet import load_fleet

    fleet = load_fleet(fleet_file, checks_files=True)
    if problems := list(certificate_doubts(fleet.page, fleet.broker)):
        raise BadInput(*problems)
    for ship in fleet.ships.values():
        print(printable(f"IMO {ship.imo}  {ship.name}"))
    print(f"\n{printable(str(fleet_file))} is valid.")


@shore.command()
def run(fleet_file: FleetFile) -> None:
    """Store the ships' records, and serve the fleet page."""
    from ..shore.fleet import load_fleet
    from ..shore.service import run_shore

    run_shore(load_fleet(fleet_file, checks_files=True))


@shore.command()
def operator(fleet_file: FleetFile, action: ActionWord, name: OperatorName = None) -> None:
    """Add, remove or list the fleet page's logins. Adding a known name changes its password."""
    from ..shore.fleet import load_fleet

    manage_operators(load_fleet(fleet_file).path.parent, action, name)


@shore.command()
def log(
    fleet_file: FleetFile,
    imo: Imo,
    as_json: AsJson = False,
    kinds: Kinds = None,
    since: Since = None,
    until: Until = None,
    log_id: LogId = None,
) -> None:
    """Print one ship's records as they are stored ashore."""
    from ..shore.fleet import load_fleet
    from ..shore.listing import logbooks_with_records
    from .records import print_record

    number, query = _number_of(imo), query_of(kinds, since, until)
    listed = logbooks_with_records(load_fleet(fleet_file), number, log_id, query)
    for place, (logbook, records) in enumerate(listed):
        if not as_json:
            print(f"{'A new logbook' if place else 'Logbook'}: {logbook.log_id}")
        is_after_gap = False
        for record in records:
            if record.get("after_gap") and not (as_json or is_after_gap):
                print("After a gap: the ship signed each record below, but some before are bad or missing.")
                is_after_gap = True
            print_record(record, as_json)


@shore.command()
def condition(
    fleet_file: FleetFile,
    imo: Imo,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The .toml file to write.")],
) -> None:
    """Write a ship's last loading as a condition file, for `keelwatch stability`."""
    from ..shore.fleet import load_fleet
    from ..shore.stability import write_condition

    number = _number_of(imo)
    print(*write_condition(load_fleet(fleet_file), number, output), sep="\n")
    print(f"Wrote {printable(str(output))}.")


def _number_of(imo: str) -> int:
    from ..config.load import imo_number
    from ..config.reading.values import Wrong

    try:
        return imo_number(imo.strip().upper())
    except Wrong as error:
        raise BadInput(f"IMO: {error}") from None
