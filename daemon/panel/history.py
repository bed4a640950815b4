"""A reading's recent past, in a fixed 9 bytes for each slice of time."""

from array import array
from math import inf, isfinite

from msgspec import Struct

Point = tuple[float, float, float]
"""A slice's age in seconds, and its lowest and highest value."""


class KeptHistory(Struct):
    newest: int | None
    lows: bytes
    highs: bytes
    gaps: bytes


class History:
    """Keeps each slice's extremes and never a mean, so that the shortest peak shows."""

    def __init__(self, span_s: float, slices: int) -> None:
        self._slice_s = span_s / slices
        self._lows = array("f", [inf]) * slices
        self._highs = array("f", [-inf]) * slices
        self._has_gap = bytearray(slices)
        self._newest: int | None = None

    def add(self, now_s: float, value: float | None) -> None:
        """None is a moment with no good reading."""
        place = self._advance(now_s)
        if value is None:
            self._has_gap[place] = True
            return
        if value < self._lows[place]:
            self._lows[place] = value
        if value > self._highs[place]:
            self._highs[place] = value

    def kept(self) -> KeptHistory:
        return KeptHistory(self._newest, self._lows.tobytes(), self._highs.tobytes(), bytes(self._has_gap))

    def restore(self, kept: KeptHistory) -> None:
        """The slice in which it was kept gets a gap, as the reading then went unwatched."""
        slices, size = len(self._lows), len(self._lows) * self._lows.itemsize
        if kept.newest is None or (len(kept.lows), len(kept.highs), len(kept.gaps)) != (size, size, slices):
            return
        self._newest, self._has_gap = kept.newest, bytearray(kept.gaps)
        self._lows, self._highs = array("f", kept.lows), array("f", kept.highs)
        self._has_gap[kept.newest % slices] = True

    def runs(self, now_s: float, span_s: float = inf) -> list[list[Point]]:
        """The stretches that may be joined by a line, oldest first. A slice with a gap in it stands alone."""
        newest, slices = self._advance(now_s), len(self._lows)
        runs: list[list[Point]] = []
        is_joined = False
        for age in reversed(range(int(min(slices, span_s / self._slice_s)))):
            low, high = self._lows[newest - age], self._highs[newest - age]
            is_known = isfinite(low) and isfinite(high)
            is_whole = is_known and not self._has_gap[newest - age]
            if is_known:
                if not (is_joined and is_whole):
                    runs.append([])
                runs[-1].append((age * self._slice_s, round(low, 3), round(high, 3)))
            is_joined = is_whole
        return runs

    def _advance(self, now_s: float) -> int:
        """Empties the slices that time has come round to, and gives the place of the present one."""
        number, slices = int(now_s // self._slice_s), len(self._lows)
        if number != self._newest:
            first = number if self._newest is None else max(self._newest + 1, number - slices + 1)
            for passed in range(first, number + 1):
                place = passed % slices
                self._lows[place], self._highs[place], self._has_gap[place] = inf, -inf, False
            self._newest = number
        return number % slices
