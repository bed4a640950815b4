"""A meter whose figure is still needed for the record when it fails."""

from ...engine.monitor import Monitor


class Meter:
    def __init__(self, owner: Monitor, signal: str, field: str) -> None:
        """`field` names its figure in kept state, such as `flow_m3_per_h`."""
        self.field = field
        self.input = owner.watch(signal)
        self.input.never_negative = True
        self.last_good: float | None = None
        self.counted: float | None = None
        """What the record takes: the reading, or else the last good one, or an operator's estimate."""
        self.is_estimated = False

    def follow(self) -> None:
        self.is_estimated = self.input.value is None
        if not self.is_estimated:
            self.last_good = self.input.value
        self.counted = self.last_good

    def estimate(self, value: float | None) -> None:
        """Stands in for the reading until the next `follow`."""
        self.counted, self.is_estimated = value, True
