"""Fits the size of a batch to the link, so that a new alert never waits long behind one, and to the broker,
which does not say what its size limit is."""

from math import inf

SMALLEST_BATCH_BYTES = 2_000
LARGEST_BATCH_BYTES = 60_000
BATCH_S = 0.5
"""What a batch may take beyond the link's round trip."""
LIMIT_DOUBLES_S = 300.0
"""A loss may have had another cause than its size, so the limit that it set wears off."""


class Pace:
    def __init__(self) -> None:
        self._fitting_bytes = SMALLEST_BATCH_BYTES
        self._round_trip_s = inf
        self._limit_bytes, self._limited_s = LARGEST_BATCH_BYTES, 0.0
        self._lost_after_seq: int | None = None

    def begin_again(self) -> None:
        """For a new connection, which may go another way."""
        self._fitting_bytes, self._round_trip_s = SMALLEST_BATCH_BYTES, inf

    def batch_bytes(self, now_s: float) -> int:
        doublings = min(int((now_s - self._limited_s) / LIMIT_DOUBLES_S), 16)
        return min(self._fitting_bytes, self._limit_bytes << doublings)

    def learn(self, size_bytes: int, took_s: float) -> None:
        """From a message that the broker has answered."""
        self._round_trip_s = min(self._round_trip_s, took_s)
        fitting_bytes = size_bytes * BATCH_S / max(took_s - self._round_trip_s, 0.001)
        if size_bytes > self._fitting_bytes / 2:
            wanted_bytes = min(fitting_bytes, self._fitting_bytes * 2, LARGEST_BATCH_BYTES)
            self._fitting_bytes = int(max(wanted_bytes, SMALLEST_BATCH_BYTES))

    def shrink(self, after_seq: int, lost_bytes: int, now_s: float) -> None:
        """A batch did not arrive. A small one is blamed for that only the second time."""
        if lost_bytes > SMALLEST_BATCH_BYTES or after_seq == self._lost_after_seq:
            self._limit_bytes, self._limited_s = lost_bytes // 2, now_s
            self._fitting_bytes = SMALLEST_BATCH_BYTES
        self._lost_after_seq = after_seq

    def patience_for(self, size_bytes: int) -> float:
        """How many times the usual wait is fair for so much. One record can be larger than any batch."""
        return max(1.0, size_bytes / (2 * self._fitting_bytes))
