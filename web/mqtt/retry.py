"""When to try the broker again. Each attempt costs satellite data, a TLS handshake most of all."""

import asyncio
import logging
import random
import time
from collections.abc import Awaitable, Callable
from typing import NoReturn

from .connection import HungUp, Lost, Rejected

SHORTEST_PAUSE_S = 0.2
LONGEST_PAUSE_S = 15.0
LONGEST_PAUSE_WHEN_REJECTED_S = 600.0
STEADY_S = 300.0

THROWS = 3
"""So many connections running that are closed early, with nothing to show for them, are no accident."""
AT_ONCE_S = 10.0
EARLY_S = 90.0
LONGEST_PAUSE_WHEN_THROWN_OFF_S = 60.0
"""Under EARLY_S, so that two clients of one name, which throw each other off in turn, both notice."""

_THROWN_OFF = (
    "it hangs up after each connection: a message is over its size limit, "
    "or another computer uses the same IMO number or login"
)

log = logging.getLogger(__name__)


class Retry:
    """Runs one session after another, with a pause that grows for as long as the trouble lasts."""

    def __init__(self, name: str) -> None:
        """`name` starts each log line."""
        self.is_connected = False
        self._name = name
        self._reason: str | None = None
        self._throws = 0
        self._connected_s = self._lost_s = self._steady_s = time.monotonic()

    @property
    def is_thrown_off(self) -> bool:
        has_lasted = self.is_connected and time.monotonic() - self._connected_s > EARLY_S
        return self._throws >= THROWS and not has_lasted

    def note_connected(self) -> None:
        """For the session to call."""
        if not self.is_thrown_off:
            log.info("%s is connected", self._name)
            self._reason = None
        self.is_connected, self._connected_s = True, time.monotonic()

    def note_progress(self) -> None:
        """For the session to call when its connection has been of use."""
        self._throws = 0

    async def run(
        self, session: Callable[[], Awaitable[object]], on_lost: Callable[[str], None] = lambda _: None
    ) -> NoReturn:
        while True:
            try:
                await session()
            except Lost as lost:
                pause_s = self.pause_after(lost, time.monotonic())
                reason = _THROWN_OFF if isinstance(lost, HungUp) and self.is_thrown_off else str(lost)
                if reason != self._reason:
                    self._reason = reason
                    log.warning("%s cannot be reached: %s", self._name, reason)
                on_lost(reason)
            finally:
                self.is_connected = False
            await asyncio.sleep(pause_s)

    def pause_after(self, lost: Lost, now_s: float) -> float:
        while_thrown_off_s = 0.0
        if self.is_connected:
            self._lost_s, lasted_s = now_s, now_s - self._connected_s
            if lasted_s > STEADY_S:
                self._steady_s = now_s
            self._throws = self._throws + 1 if isinstance(lost, HungUp) and lasted_s <= EARLY_S else 0
            is_at_once = lasted_s < AT_ONCE_S
            most_s = LONGEST_PAUSE_WHEN_REJECTED_S if is_at_once else LONGEST_PAUSE_WHEN_THROWN_OFF_S
            while_thrown_off_s = min(SHORTEST_PAUSE_S * 2 ** min(self._throws - 1, 16), most_s)
        else:
            self._throws = 0
        longest_s = LONGEST_PAUSE_WHEN_REJECTED_S if isinstance(lost, Rejected) else LONGEST_PAUSE_S
        while_down_s = min((now_s - self._lost_s) / 10, longest_s)
        while_flapping_s = min((now_s - self._steady_s) / 100, LONGEST_PAUSE_S)
        # Ships that lost the same broker should not all return at the same moment.
        return max(SHORTEST_PAUSE_S, while_down_s, while_flapping_s, while_thrown_off_s) * random.uniform(
            0.5, 1
        )
