"""What the receiver does every few seconds: it looks for silent ships, and stores its counts."""

import asyncio
import logging
import time
from contextlib import suppress
from pathlib import Path

from .events import silence
from .fleet import Fleet
from .store.database import Database
from .store.dropped import Dropped, Reason, add_dropped
from .store.notices import add_notice
from .store.ships import fleet_state
from .store.values import time_in
from .store.worker import Worker

ROUND_S = 2.0
SETTLE_S = 120.0
"""After a start, the ships have this long to be heard before the receiver's own absence counts as theirs."""
LOG_AGAIN_S = 3600.0

log = logging.getLogger(__name__)


class Rounds:
    def __init__(self, fleet: Fleet, receiver: str) -> None:
        self.others: set[str] = set()
        """The IMO numbers that other receivers of the same store see to."""
        self._fleet = fleet
        self._receiver = receiver
        self._due_s = time.monotonic()
        self._settled_s = self._due_s + min(SETTLE_S, fleet.silent_after_h * 3600)
        self._silent: dict[int, str] = {}
        """Since when each silent ship is so."""
        self._dropped: dict[Reason, Dropped] = {}
        self._logged_s: dict[Reason, float] = {}

    def count_dropped(self, reason: Reason, topic: str, messages: int = 1) -> None:
        earlier = self._dropped[reason].messages if reason in self._dropped else 0
        self._dropped[reason] = Dropped(reason, earlier + messages, topic)
        if time.monotonic() - self._logged_s.get(reason, -LOG_AGAIN_S) >= LOG_AGAIN_S:
            self._logged_s[reason] = time.monotonic()
            log.warning("dropped a message on %r: %s. More such are only counted", topic[:100], reason)

    async def make_if_due(self, store: Worker) -> None:
        if time.monotonic() >= self._due_s:
            dropped, self._dropped = self._dropped, {}
            await store.call(self._make, list(dropped.values()))
            self._due_s = time.monotonic() + ROUND_S

    async def wait_until_due(self, or_until: asyncio.Event) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(self._due_s - time.monotonic()):
                await or_until.wait()

    def _make(self, database: Database, dropped: list[Dropped]) -> None:
        for each in dropped:
            add_dropped(database, self._receiver, each)
        ships = fleet_state(database)
        others = {str(ship.imo) for ship in ships if ship.imo not in self._fleet.ships}
        if others and not self.others and isinstance(self._fleet.store, Path):
            log.warning("another receiver shares this SQLite store, which can damage it. Use PostgreSQL")
        self.others = others
        if time.monotonic() < self._settled_s:
            return
        limit = time_in(-self._fleet.silent_after_h * 3600)
        silent = [ship for ship in ships if ship.imo in self._fleet.ships and ship.quiet_since < limit]
        if newly_silent := [ship for ship in silent if self._silent.get(ship.imo) != ship.quiet_since]:
            with database.transaction():
                for ship in newly_silent:
                    log.warning("IMO %d is silent since %s", ship.imo, ship.quiet_since)
                    if self._fleet.webhook:
                        add_notice(database, silence(ship, time_in()))
        before, self._silent = self._silent, {ship.imo: ship.quiet_since for ship in silent}
        for imo in before.keys() - self._silent.keys():
            log.info("IMO %d is heard again", imo)
