"""Averages over time, of values that hold from one reading to the next."""

from collections import deque
from functools import cache
from math import pi, sin
from operator import mul


class MovingAverage:
    """The plain mean of the last `span_s`, or of as much of it as is known."""

    MAX_CHANGES = 2000

    def __init__(self, span_s: float) -> None:
        self._span_s = span_s
        self._changes: deque[tuple[float, float]] = deque(maxlen=self.MAX_CHANGES)

    @property
    def is_moving(self) -> bool:
        return len(self._changes) > 1

    def update(self, now_s: float, value: float | None) -> float | None:
        changes = self._changes
        if value is None or not self._span_s:
            changes.clear()
            return value
        if not changes or changes[-1][1] != value:
            changes.append((now_s, value))
        start_s = now_s - self._span_s
        while self.is_moving and changes[1][0] <= start_s:
            changes.popleft()
        area, until_s = 0.0, now_s
        for since_s, held in reversed(changes):
            area += held * (until_s - max(since_s, start_s))
            until_s = max(since_s, start_s)
        return area / (now_s - until_s) if self.is_moving and until_s < now_s else value


class WaveFilter:
    """Takes a ship's rolling and pitching out of a slow value.

    It is a Hann window over two minutes, which passes under 1 % of a motion with a period of up to 30 s.
    """

    SLICE_S = 5.0
    SLICES = 24

    def __init__(self) -> None:
        self.slices: deque[float] = deque(maxlen=self.SLICES)
        """The mean of each of the latest `SLICE_S`."""
        self._area = self._known_s = 0.0

    @property
    def is_full(self) -> bool:
        return len(self.slices) == self.SLICES

    def add(self, value: float, span_s: float) -> None:
        self._area += value * span_s
        self._known_s += span_s

    def end_slice(self) -> None:
        if self._known_s:
            self.slices.append(self._area / self._known_s)
        else:
            self.slices.clear()
        self._area = self._known_s = 0.0

    def mean(self) -> float | None:
        return sum(map(mul, _hann_weights(len(self.slices)), self.slices)) if self.slices else None


@cache
def _hann_weights(count: int) -> list[float]:
    weights = [sin(pi * (index + 0.5) / count) ** 2 for index in range(count)]
    return [weight / sum(weights) for weight in weights]
