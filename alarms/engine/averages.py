"""Averages over time, of values that hold from one reading to the next."""

from collections import deque
from functools import cache
from math import inf, pi, sin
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


class _Slice:
    """A few seconds of a trend."""

    __slots__ = ("area", "fall", "high", "low", "opening", "rise")

    def __init__(self, opening: float) -> None:
        self.opening = self.low = self.high = opening
        self.area = self.rise = self.fall = 0.0
        """`rise` and `fall` are the longest of each within it."""

    def reach(self, value: float) -> None:
        if value > self.high:
            self.high = value
        elif value < self.low:
            self.low = value
        if value - self.low > self.rise:
            self.rise = value - self.low
        if self.high - value > self.fall:
            self.fall = self.high - value


class Trend:
    """Where a level stands and how fast it moves, without the ship's motion and without a filter's lag.

    The mean is a Hann window over the last minute, carried forward by the half minute that it lags. It
    cannot be further from the reading than the reading has lately swung, so in a calm it is the reading.
    Nothing is worked out until it is asked for, and a value that stands still costs nothing.
    """

    SLICE_S = 5.0
    SLICES = 24
    MINUTE = 12
    ROLL = 6
    """In slices: the longest roll."""
    LONGEST_GAP_S = 10.0
    # Of a swing from crest to trough, this share a second may be left in the slope.
    SLOPE_NOISE = 0.0005

    def __init__(self) -> None:
        self._slices: deque[_Slice] = deque(maxlen=self.SLICES)
        self._open = _Slice(0.0)
        self._value = self._since_s = self._ends_s = 0.0
        self._lost_s: float | None = -inf

    def add(self, now_s: float, value: float | None) -> None:
        if value is None:
            self._lost_s = now_s if self._lost_s is None else self._lost_s
            return
        if self._lost_s is not None and now_s - self._lost_s > self.LONGEST_GAP_S:
            self._slices.clear()
            self._open, self._since_s, self._ends_s = _Slice(value), now_s, now_s + self.SLICE_S
        self._advance(now_s)
        self._value, self._lost_s = value, None
        self._open.reach(value)
        if now_s == self._ends_s - self.SLICE_S:
            self._open.opening = value

    def swing(self, now_s: float) -> float:
        """How far it has gone both up and down within the last roll."""
        rise = fall = 0.0
        low, high = inf, -inf
        for each in self._last_roll(now_s):
            rise, fall = max(rise, each.rise, each.high - low), max(fall, each.fall, high - each.low)
            low, high = min(low, each.low), max(high, each.high)
        return min(rise, fall)

    def mean(self, now_s: float) -> float | None:
        if self._lost_s is not None:
            return None
        swing = self.swing(now_s)
        if not swing or not self._slices:
            return self._value
        means = self._means()
        mean = _hann_mean(means[-self.MINUTE :])
        if len(means) == self.SLICES:
            # A rise is carried forward only as far as each part of the last two minutes bears it out.
            lately, before, long_ago = (_hann_mean(means[-self.MINUTE - n : -n]) for n in (3, 6, 12))
            gains = 4 * (mean - lately), mean - before, before - long_ago
            mean += max(min(gains), 0.0) + min(max(gains), 0.0)
        roll = self._last_roll(now_s)
        lowest = max(self._value - swing, min(each.low for each in roll))
        return min(max(mean, lowest), self._value + swing, max(each.high for each in roll))

    def per_s(self, now_s: float) -> float | None:
        """None until it has been seen for long enough: 10 s in a calm, and a minute in a seaway."""
        if self._lost_s is not None:
            return None
        swing, roll = self.swing(now_s), self._last_roll(now_s)
        change = self._value - roll[0].opening
        if len(roll) > 2 and swing <= abs(change) / 10:
            return change / (now_s - self._ends_s + len(roll) * self.SLICE_S)
        if len(self._slices) < self.MINUTE:
            return None
        slope = _hann_slope(self._means()) / self.SLICE_S
        noise = swing * self.SLOPE_NOISE * (self.SLICES / len(self._slices)) ** 4
        return slope if abs(slope) > noise else 0.0

    def _means(self) -> list[float]:
        return [each.area / self.SLICE_S for each in self._slices]

    def _last_roll(self, now_s: float) -> list[_Slice]:
        self._advance(now_s)
        return [*list(self._slices)[-self.ROLL :], self._open]

    def _advance(self, now_s: float) -> None:
        if now_s - self._ends_s > (longest_s := self.SLICE_S * (self.SLICES + 1)):
            self._since_s, self._ends_s = now_s - longest_s, now_s - longest_s + self.SLICE_S
        while now_s >= self._ends_s:
            self._open.area += self._value * (self._ends_s - self._since_s)
            self._slices.append(self._open)
            self._open, self._since_s = _Slice(self._value), self._ends_s
            self._ends_s += self.SLICE_S
        self._open.area += self._value * (now_s - self._since_s)
        self._since_s = now_s


def _hann_mean(values: list[float]) -> float:
    return float(sum(map(mul, _hann_weights(len(values)), values)))


def _hann_slope(values: list[float]) -> float:
    """Of the straight line that fits them best, from one value to the next."""
    offsets = [index - (len(values) - 1) / 2 for index in range(len(values))]
    return _hann_mean(list(map(mul, offsets, values))) / _hann_mean([each**2 for each in offsets])


@cache
def _hann_weights(count: int) -> list[float]:
    weights = [sin(pi * (index + 0.5) / count) ** 2 for index in range(count)]
    return [weight / sum(weights) for weight in weights]
