"""Decides from shore's receipts which record is sent next. It does no I/O and reads no clock.

A receipt below what was sent means either that the rest is still on its way, or that it was lost. Only
time tells them apart: if no better receipt follows within GRACE_S, the cursor goes back.
"""

from math import inf

from ...web.mqtt.messages import Receipt

GRACE_S = 3.0
LONGEST_HOLD_S = 6 * 3600.0
MAX_BATCHES = 1000


class Cursor:
    def __init__(self, log_id: str, first_seq: int, sent: int, receipted: int = 0) -> None:
        self.log_id = log_id
        self._before_first = first_seq - 1
        self.sent = max(sent, self._before_first)
        """The broker has taken all up to here, and nobody has asked for it again."""
        self.receipted = max(min(receipted, self.sent), self._before_first)
        self._offered = self._taken = self.sent
        self._sizes_bytes: dict[int, int] = {}
        """Of the latest batches, by the `seq` that each followed."""
        self._lost_after_seq: int | None = None
        self._stored: int | None = None
        self._insists = False
        self._back_at_s = inf
        self._paused_until_s = -inf
        self._went_back_to: int | None = None
        self._hold_s = 0.0
        self._held_until_s = -inf

    def hear(self, receipt: Receipt, now_s: float) -> None:
        seq = max(receipt.seq, self._before_first)
        if seq > self._offered:
            return
        is_progress = self._stored is None or seq > self._stored
        self._stored, self._insists = seq, not is_progress
        self.receipted = seq
        self._paused_until_s = now_s + receipt.wait_s
        if seq != self._went_back_to:
            self._went_back_to, self._hold_s, self._held_until_s = None, 0.0, -inf

        self._sizes_bytes = {after: size for after, size in self._sizes_bytes.items() if after >= seq}
        self.sent = max(self.sent, seq)
        if receipt.wait_s or seq == self.sent:
            self._back_at_s = inf
        elif is_progress or self._back_at_s == inf:
            self._back_at_s = max(now_s + GRACE_S, self._held_until_s)

    def resume_after(self, now_s: float) -> int | None:
        """The `seq` after which to send, or None while shore asks for a pause."""
        if now_s >= self._back_at_s and self._stored is not None:
            self.sent = self._went_back_to = self._lost_after_seq = self._stored
            self._back_at_s = inf
            # A shore that asks for the same record again and again gets it ever more rarely.
            self._hold_s = min(max(self._hold_s * 2, GRACE_S), LONGEST_HOLD_S)
            self._held_until_s = now_s + self._hold_s
        return None if now_s < self._paused_until_s else self.sent

    def next_change_s(self, now_s: float) -> float:
        """When `resume_after` changes with no new receipt."""
        return min(self._back_at_s, self._paused_until_s if now_s < self._paused_until_s else inf)

    def take_loss(self) -> tuple[int, int] | None:
        """Of a batch that has to go again: the `seq` that it followed, and its bytes. Each is given once."""
        seq, self._lost_after_seq = self._lost_after_seq, None
        return (seq, self._sizes_bytes.pop(seq)) if seq is not None and seq in self._sizes_bytes else None

    def offer(self, last_seq: int, size_bytes: int = 0) -> bool:
        """A batch is leaving. Its receipt may overtake the broker's answer. Gives whether it is new."""
        if len(self._sizes_bytes) >= MAX_BATCHES:
            self._sizes_bytes.popitem()  # the oldest stay, as shore asks for the first that it lacks
        self._sizes_bytes[self.sent] = size_bytes
        self._offered = max(self._offered, last_seq)
        return last_seq > self._taken

    def advance(self, last_seq: int, more_waits: bool, now_s: float) -> None:
        """The broker has taken the batch."""
        self.sent, self._taken = max(self.sent, last_seq), max(self._taken, last_seq)
        if more_waits and not self._insists and self._back_at_s < inf:
            # A receiver that reports only now and then is not taken to have lost a backlog.
            self._back_at_s = max(self._back_at_s, now_s + GRACE_S)
