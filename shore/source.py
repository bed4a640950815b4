"""One ship's logbook as it is kept ashore, for the page and the reports."""

from collections.abc import Iterator
from itertools import chain, islice

import msgspec

from ..config.errors import Refused
from ..logbook.chain import Signed, link_of
from ..logbook.keys import Keys, parse_keys
from ..logbook.query import Period, Query
from ..logbook.verification import Progress, Verification, verify_run
from .store.database import Database
from .store.findings import FAILURES, open_problems
from .store.records import Logbook, logbooks_of, read, span
from .store.ships import ShipState


class ShoreSource:
    """As on board, a restored logbook begins with the records of the one that it was restored from."""

    def __init__(
        self, database: Database, ship: ShipState, log_id: str | None = None, keys: Keys = ()
    ) -> None:
        """By default it is the logbook that the ship keeps now, with the keys that the store has."""
        self.ship_name = ship.name
        self.imo = ship.imo
        self._database = database
        self._keys = keys or parse_keys(ship.keys)
        logbooks = logbooks_of(database, ship.imo)
        if log_id is not None and log_id not in logbooks:
            raise Refused(f"IMO {ship.imo} has no logbook {log_id!r} ashore.")
        self._parts = _line_of(database, logbooks, log_id or current_log_id(ship, logbooks))

    def records(self, query: Query) -> Iterator[Signed]:
        parts = reversed(self._parts) if query.newest_first else self._parts
        return islice(chain.from_iterable(read(self._database, part, query) for part in parts), query.limit)

    def span(self, period: Period) -> tuple[int, int] | None:
        spans = [found for part in self._parts if (found := span(self._database, part, period))]
        return (spans[0][0], spans[-1][1]) if spans else None

    def head(self) -> None:
        """It never leaves the ship."""

    def verify(self, progress: Progress) -> Verification:
        """Afresh, so a change made to the store itself is found too."""
        first_seq, last_seq = self.span(Period()) or (1, 0)
        found = verify_run(self.records(Query()), self._keys, last_seq - first_seq + 1, progress)
        if found.ok and found.last_seq < last_seq:
            reason = "was received, but is gone from the store ashore"
            return msgspec.structs.replace(found, ok=False, seq=found.last_seq + 1, reason=reason)
        if open_problems(self._database, self.imo).keys() & FAILURES:
            note = "Other records from this ship failed their check ashore, and are not among these."
            return msgspec.structs.replace(found, notes=(*found.notes, note))
        return found


def current_log_id(ship: ShipState, logbooks: dict[str, Logbook]) -> str | None:
    """That which the ship's status names if any of it is stored, or else the newest."""
    named = ship.status.log_id if ship.status else None
    return named if named in logbooks else next(reversed(logbooks), None)


def _line_of(database: Database, logbooks: dict[str, Logbook], log_id: str | None) -> list[Logbook]:
    line = [logbooks[log_id]] if log_id else []
    while line and (former := logbooks.get(line[0].former_log_id or "")):
        if not former.first_seq < line[0].first_seq <= former.last_seq + 1:
            break
        # After an old logbook was put back, what the ship goes on from is not what shore has.
        joint = Query(after_seq=line[0].first_seq - 2, before_seq=line[0].first_seq)
        before = next(read(database, former, joint), {})
        first = next(read(database, line[0], Query(limit=1)), {})
        if {"hash", "sig"} <= before.keys() and first.get("prev") != link_of(before):
            break
        line.insert(0, msgspec.structs.replace(former, last_seq=line[0].first_seq - 1))
    return line
