"""`keelwatch log`: the records, oldest first."""

from typing import TYPE_CHECKING, Annotated

import typer

from ..config.period import period_of
from .common import AsJson, ShipFile, Since, Until, warn

if TYPE_CHECKING:
    from ..logbook.query import Query

KINDS = (
    *("alert", "output", "command", "discharge", "sample", "mode"),
    *("door", "tank", "voyage", "position", "area", "system"),
)

Kinds = Annotated[
    list[str] | None,
    typer.Option("--kind", metavar="KIND", help="Only this kind, such as alert or door. May be repeated."),
]


def log(
    ship: ShipFile, as_json: AsJson = False, kinds: Kinds = None, since: Since = None, until: Until = None
) -> None:
    """Print the logbook's records, whether or not the daemon runs."""
    from ..config.load import load_ship
    from ..logbook.reader import Reader
    from .records import print_record

    query = query_of(kinds, since, until)
    with Reader(load_ship(ship).logbook_directory) as reader:
        for record in reader.records(query):
            print_record(record, as_json)


def query_of(kinds: list[str] | None, since: str | None, until: str | None) -> "Query":
    from ..logbook.query import Period, Query

    chosen = tuple(kind.strip().lower() for listed in kinds or () for kind in listed.split(","))
    # Only a warning, as a later release may have written other kinds.
    for kind in chosen:
        if kind not in KINDS:
            warn(f"--kind: {kind!r} is no known kind of record. The kinds are {', '.join(KINDS)}.")
    return Query(period=Period.of(*period_of(since, until)), kinds=chosen)
