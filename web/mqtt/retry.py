"""When to try the broker again. Each attempt costs satellite data, a TLS handshake most of all."""

import asyncio
import logging
import random
import time
from collections.abc import Awaitable, Callable
from typing import NoReturn

from .connection import Lost, Rejected

SHORTEST_PAUSE_S = 0.2
LONGEST_PAUSE_S = 15.0
LONGEST_PAUSE_WHEN_REJECTED_S = 600.0
STEADY_S = 300.0

log = logging.getLogger(__name__)


class Retry:
    """Runs one session after another, with a pause that grows for as long as the trouble lasts."""

    def __init__(self, name: str) -> None:
        """`name` starts each log line."""
        self.is_connected = False
        self._name = name
        self._reason: str | None = None
        self._connected_s = self._lost_s = self._steady_s = time.monotonic()

    def note_connected(self) -> None:
        """For the session to call."""
        log.info("%s is connected", self._name)
        self.is_connected, self._reason, self._connected_s = True, None, time.monotonic()

    async def run(
        self, session: Callable[[], Awaitable[object]], on_lost: Callable[[str], None] = lambda _: None
    ) -> NoReturn:
        while True:
            try:
                await session()
            except Lost as lost:
                pause_s = self._pause_after(lost)
                if str(lost) != self._reason:
                    self._reason = str(lost)
                    log.warning("%s cannot be reached: %s", self._name, lost)
                    on_lost(self._reason)
            finally:
                self.is_connected = False
            await asyncio.sleep(pause_s)

    def _pause_after(self, lost: Lost) -> float:
        now_s = time.monotonic()
        if self.is_connected:
            self._lost_s = now_s
            if now_s - self._connected_s > STEADY_S:
                self._steady_s = now_s
        longest_s = LONGEST_PAUSE_WHEN_REJECTED_S if isinstance(lost, Rejected) else LONGEST_PAUSE_S
        while_down_s = min((now_s - self._lost_s) / 10, longest_s)
        while_flapping_s = min((now_s - self._steady_s) / 100, LONGEST_PAUSE_S)
        # Ships that lost the same broker should not all return at the same moment.
        return max(SHORTEST_PAUSE_S, while_down_s, while_flapping_s) * random.uniform(0.5, 1)
