"""Fits the size of a batch to the link, so that a new alert never waits long behind one."""

from math import inf

SMALLEST_BATCH_BYTES = 2_000
LARGEST_BATCH_BYTES = 60_000
BATCH_S = 0.5
"""What a batch may take beyond the link's round trip."""


class Pace:
    def __init__(self) -> None:
        self.batch_bytes = SMALLEST_BATCH_BYTES
        self._round_trip_s = inf

    def learn(self, size_bytes: int, took_s: float) -> None:
        """From a message that the broker has answered."""
        self._round_trip_s = min(self._round_trip_s, took_s)
        fitting_bytes = size_bytes * BATCH_S / max(took_s - self._round_trip_s, 0.001)
        if size_bytes > self.batch_bytes / 2:
            wanted_bytes = min(fitting_bytes, self.batch_bytes * 2, LARGEST_BATCH_BYTES)
            self.batch_bytes = int(max(wanted_bytes, SMALLEST_BATCH_BYTES))

    def patience_for(self, size_bytes: int) -> float:
        """How many times the usual wait is fair for so much. One record can be larger than any batch."""
        return max(1.0, size_bytes / (2 * self.batch_bytes))
