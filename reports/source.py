"""Where a report gets its records."""

from collections.abc import Iterator
from pathlib import Path
from typing import Protocol

from ..config.ship import Ship
from ..logbook.chain import Head, Signed
from ..logbook.files import BACKUP_TABLE, PUBLIC_KEY
from ..logbook.kept_head import kept_head
from ..logbook.keys import Keys, read_keys
from ..logbook.query import Period, Query
from ..logbook.reader import Reader
from ..logbook.verification import Progress, Verification, verify_logbook


class Source(Protocol):
    """One logbook, on board or as it is kept ashore."""

    ship_name: str
    imo: int

    def records(self, query: Query) -> Iterator[Signed]: ...

    def span(self, period: Period) -> tuple[int, int] | None:
        """The lowest and the highest `seq` in the period."""

    def head(self) -> Head | None:
        """None ashore, as the head never leaves the ship."""

    def verify(self, progress: Progress) -> Verification: ...


class ShipSource(Reader):
    def __init__(self, ship: Ship, key_file: Path | None = None) -> None:
        super().__init__(ship.logbook_directory)
        self.ship = ship
        self.ship_name = ship.name
        self.imo = ship.imo
        self._key_file = key_file

    def head(self) -> Head:
        """If it is gone, one that no key has signed, so that an export fails as the logbook does."""
        kept = kept_head(self.path, self._keys())
        ending = self.ending()
        head = ending.head or Head("", ending.last_seq, "", "")
        return kept if kept and kept.seq > head.seq and not self.has_table(BACKUP_TABLE) else head

    def verify(self, progress: Progress) -> Verification:
        return verify_logbook(self, self._keys(), progress)

    def _keys(self) -> Keys:
        own = self.path.with_name(PUBLIC_KEY)
        if self._key_file is None and not own.exists() and self.is_unsigned():
            return []
        return read_keys(self._key_file or own)
