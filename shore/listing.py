"""Reads one ship's records from the store, whether or not a receiver runs."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..config.errors import BadInput
from ..logbook.chain import Signed
from ..logbook.query import Query
from .fleet import Fleet
from .source import ShoreSource
from .store.database import Database
from .store.gaps import gaps_of, marked
from .store.records import Logbook, logbooks_of, read
from .store.schema import open_store
from .store.ships import ShipState, ship_state


def logbooks_with_records(
    fleet: Fleet, imo: int, log_id: str | None, query: Query
) -> Iterator[tuple[Logbook, Iterator[Signed]]]:
    """Oldest first. With a `log_id`, only that one."""
    with open_store(fleet.store) as database:
        if imo not in fleet.ships:
            _ship_in(database, fleet, imo)
        logbooks, gaps = logbooks_of(database, imo), gaps_of(database, [imo])
        if log_id is not None and log_id not in logbooks:
            raise BadInput(f"--log-id: IMO {imo} has only these ashore: {', '.join(logbooks) or 'none'}.")
        for logbook in logbooks.values():
            if log_id in (None, logbook.log_id):
                yield logbook, marked(read(database, logbook, query), gaps, imo)


@contextmanager
def open_source(fleet: Fleet, imo: int, log_id: str | None = None) -> Iterator[ShoreSource]:
    with open_store(fleet.store) as database:
        keys = fleet.ships[imo].keys if imo in fleet.ships else ()
        yield ShoreSource(database, _ship_in(database, fleet, imo), log_id, keys)


def _ship_in(database: Database, fleet: Fleet, imo: int) -> ShipState:
    if ship := ship_state(database, imo):
        return ship
    raise BadInput(f"{fleet.path}: its store has no ship with the IMO number {imo}. Check the number.")
