"""`keelwatch log`: the records, oldest first."""

from typing import TYPE_CHECKING, Annotated

import typer

from ..config.period import period_of
from ..config.text import printable
from .common import AsJson, Since, Until, warn
from .progress import progress_of
from .sources import KeyFile, ShipOrExport, open_source

if TYPE_CHECKING:
    from ..logbook.query import Query

_GENERAL_KINDS = ("alert", "output", "command", "voyage", "position", "area", "system")

Kinds = Annotated[
    list[str] | None,
    typer.Option("--kind", metavar="KIND", help="Only this kind, such as alert or command. May be repeated."),
]


def log(
    ship: ShipOrExport,
    as_json: AsJson = False,
    kinds: Kinds = None,
    since: Since = None,
    until: Until = None,
    key_file: KeyFile = None,
) -> None:
    """Print the records of the logbook, whether or not the daemon runs, or of a signed export."""
    from msgspec.structs import replace

    from ..reports.extract_source import ExtractSource
    from .records import print_record

    query = query_of(kinds, since, until)
    with open_source(ship, key_file) as source:
        if isinstance(source, ExtractSource):
            query = replace(query, period=query.period.within(source.period))
            with progress_of("Verifying") as progress:
                verification = source.verify(progress)
            if not verification.ok:
                warn(printable(verification.summary))
        for record in source.records(query):
            print_record(record, as_json)


def query_of(kinds: list[str] | None, since: str | None, until: str | None) -> "Query":
    from ..logbook.query import Period, Query

    chosen = tuple(kind.strip().lower() for listed in kinds or () for kind in listed.split(","))
    # Only a warning, as a later release may have written other kinds.
    for kind in chosen:
        if kind not in _GENERAL_KINDS and kind not in (known := known_kinds()):
            warn(f"--kind: {kind!r} is no known kind of record. The kinds are {', '.join(known)}.")
    return Query(period=Period.of(*period_of(since, until)), kinds=chosen)


def known_kinds() -> list[str]:
    from ..alarms.systems import SYSTEMS

    return sorted({*_GENERAL_KINDS, *(kind for system in SYSTEMS.values() for kind in system.records)})
