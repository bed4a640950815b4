"""`keelwatch log`: the records, oldest first."""

from typing import Annotated

import typer

from .common import AsJson, ShipFile, Since, Until, period_of

Kinds = Annotated[
    list[str] | None,
    typer.Option("--kind", metavar="KIND", help="Only this kind, such as alert or door. May be repeated."),
]


def log(
    ship: ShipFile, as_json: AsJson = False, kinds: Kinds = None, since: Since = None, until: Until = None
) -> None:
    """Print the logbook's records, whether or not the daemon runs."""
    from ..config.load import load_ship
    from ..daemon.logbook.query import Period, Query
    from ..daemon.logbook.reader import Reader
    from .records import print_record

    period = Period.of(*period_of(since, until))
    query = Query(period=period, kinds=tuple(kind.strip().lower() for kind in kinds or ()))
    with Reader(load_ship(ship).logbook_directory) as reader:
        for record in reader.records(query):
            print_record(record, as_json)
