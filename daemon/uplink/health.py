"""Says why records do not arrive. It does no I/O and reads no clock.

A connection proves little: under MQTT 3.1.1 a broker answers a message that it denies or drops just as
one that it passes on. So a fault ends only when records have arrived, or none is left to send.
"""

from math import inf
from typing import NamedTuple


class Progress(NamedTuple):
    backlog: int
    arrived: int
    """A count that rises as records arrive."""
    heard_s: float
    """When the last receipt came, whatever it said."""


class Health:
    def __init__(self, expects_receipts: bool, patience_s: float) -> None:
        self.fault: str | None = None
        self.is_known = False
        self._expects_receipts = expects_receipts
        self._patience_s = patience_s
        self._arrived: int | None = None
        self._waiting_since_s = inf

    def lose(self, cause: str) -> None:
        self.fault, self.is_known, self._waiting_since_s = cause, True, inf

    def judge(self, progress: Progress, is_thrown_off: bool, now_s: float) -> bool:
        """While connected. Gives whether the records have just become overdue."""
        has_moved = self._arrived is not None and progress.arrived > self._arrived
        self._arrived = progress.arrived
        if has_moved or not progress.backlog:
            self._waiting_since_s = inf
            if not is_thrown_off:
                self.fault, self.is_known = None, True
            return False
        self._waiting_since_s = min(self._waiting_since_s, now_s)
        if is_thrown_off or now_s - self._waiting_since_s < self._patience_s:
            return False
        before, self.fault, self.is_known = self.fault, self._cause_of(progress), True
        return before not in _OVERDUE

    def _cause_of(self, progress: Progress) -> str:
        if not self._expects_receipts:
            return _UNSENT
        return _UNSTORED if progress.heard_s > self._waiting_since_s else _UNANSWERED


_UNSENT = "the records cannot be sent"
_UNSTORED = (
    "shore answers but stores nothing more: the broker's access list or size limit stops the records, "
    "or shore does not have this ship's key"
)
_UNANSWERED = (
    "no receipt from shore: the broker's access list or size limit stops the messages, "
    "or no receiver runs for this ship"
)
_OVERDUE = _UNSENT, _UNSTORED, _UNANSWERED
