"""What shore asks a ship for. Asking costs the ship data, so what does not come is asked for only rarely."""

from collections.abc import Sequence
from math import inf

from .store.gaps import Gap

PASSES = 3
"""A gap lasts once the ship's records have gone past it so often, or once it has stood for PATIENCE_S."""
PATIENCE_S = 600.0
FREE_REFUSALS = 1
"""A first failure may be a stranger's forgery, with the ship's own record still to come."""
ASK_AGAIN_S = 6 * 3600.0


class Asking:
    """For one logbook. It does no I/O and reads no clock."""

    def __init__(self) -> None:
        self._after_seq = -1
        """The counts below are of the time since it has been asking for what follows this."""
        self._passes = self._refusals = 0
        self._since_s = self._asked_s = 0.0
        self._heard_to_seq = 0
        self._has_gone_back = True
        self._given_up_to_seq = 0
        self._resting_until_s = -inf

    def receipt_seq(self, gaps: Sequence[Gap], last_seq: int, now_s: float) -> int:
        wanted = self._wanted(gaps, now_s)
        after_seq = wanted[0].after_seq if wanted else last_seq
        if after_seq != self._after_seq:
            self._after_seq, self._passes, self._refusals = after_seq, 0, 0
            self._since_s = self._asked_s = now_s
        return after_seq

    def hear(self, first_seq: int, last_seq: int, receipt_seq: int) -> None:
        """A batch has been taken, and `receipt_seq` is what is now to be answered."""
        self._has_gone_back |= first_seq <= self._heard_to_seq
        self._heard_to_seq = last_seq
        self._refusals += first_seq <= receipt_seq + 1 <= last_seq
        if last_seq > receipt_seq and (self._has_gone_back or not self._passes):
            self._passes += 1
            self._has_gone_back = False

    def give_up(self, gaps: Sequence[Gap], now_s: float) -> list[Gap]:
        """The gaps that have just proved lasting. Receipts go past them for a while."""
        wanted = self._wanted(gaps, now_s)
        if not wanted or wanted[0].after_seq != self._after_seq:
            return []
        if self._passes < PASSES and now_s - self._since_s < PATIENCE_S:
            return []
        self._given_up_to_seq = max(wanted[0].before_seq, self._heard_to_seq)
        self._resting_until_s = now_s + ASK_AGAIN_S
        return [gap for gap in wanted if gap.before_seq <= self._given_up_to_seq]

    def may_ask(self, last_seq: int, now_s: float) -> bool:
        """Not if nothing but bad records come, as under a wrong key."""
        is_hopeless = self._after_seq == last_seq and self._refusals > FREE_REFUSALS
        if is_hopeless and now_s - self._asked_s < ASK_AGAIN_S:
            return False
        self._asked_s = now_s
        return True

    def _wanted(self, gaps: Sequence[Gap], now_s: float) -> list[Gap]:
        beyond_seq = self._given_up_to_seq if now_s < self._resting_until_s else 0
        return [gap for gap in gaps if gap.lacking and gap.before_seq > beyond_seq]
