"""A meter whose figure is still needed for the record when it fails."""

from math import inf

from ...engine.logic import Maybe
from ...engine.monitor import Monitor

# A meter's zero wanders by about this much of its range.
ZERO_SHARE = 0.005


class Meter:
    def __init__(self, owner: Monitor, signal: str, field: str, zero: float = 0.0) -> None:
        """`field` names its figure in kept state, such as `flow_m3_per_h`.

        Up to `zero` is nothing, if the signal has no range to go by.
        """
        self.field = field
        self.input = owner.watch(signal)
        self.input.never_negative = True
        self.last_good: float | None = None
        self.counted: float | None = None
        """What the record takes: the reading, or else the last good one, or an operator's estimate."""
        self.is_read = self.is_estimated = False
        self.unchanged_s = 0.0
        """How much discharge its reading has outlasted, for those who count that."""
        self.is_doubted = False
        """It reads well, but has been found to miss what it should see."""
        self._zero = zero if self.input.top == inf else self.input.top * ZERO_SHARE

    @property
    def shows_nothing(self) -> Maybe:
        return None if self.input.value is None else self.input.value <= self._zero

    def follow(self) -> None:
        value = self.input.value
        self.is_read, self.is_estimated = value is not None, value is None
        if value is not None and value != self.last_good:
            self.last_good, self.unchanged_s = value, 0.0
        self.counted = self.last_good
        self.is_doubted &= self.shows_nothing is not False

    def estimate(self, value: float | None) -> None:
        """Stands in for the reading until the next `follow`."""
        self.counted, self.is_estimated = value, True
