"""A float switch beside a level gauge. Either raises the alarm, and each shows when the other has failed."""

from ...engine.inputs import Input
from ...engine.monitor import Monitor
from ...engine.timers import Timer
from ...figures import number
from .gauge import Gauge

# Two rolls: wherever the two are fitted, a sound switch changes within each if the water swings past it.
DISAGREEMENT_S = 60.0
# For a float's travel, and for a list or a trim between the two.
MARGIN_M = 0.3
LOOK_S = 5.0


class CrossCheck:
    def __init__(self, owner: Monitor, switch: Input, height_m: float, gauge: Gauge) -> None:
        self._context, self._switch, self._height_m, self._gauge = owner.context, switch, height_m, gauge
        self._disagreeing_for = Timer(owner, f"switch_{switch.signal.name}_{height_m:g}")

    def disagreement(self) -> str:
        """Empty unless the switch has stood against the gauge's mean level for a while."""
        is_wet, level_m, timer = self._switch.on, self._gauge.mean_m, self._disagreeing_for
        differs = None
        if is_wet is not None and level_m is not None:
            lowest_m = max(self._height_m - MARGIN_M, self._height_m / 4)
            differs = level_m < lowest_m if is_wet else level_m > self._height_m + MARGIN_M
            if level_m != round(self._gauge.input.value or 0.0, 3):
                self._context.wake_at(self._context.now_s + LOOK_S)  # the mean moves on by itself
            state = "wet" if is_wet else "dry"
            timer.note = (
                f"the switch at {self._height_m:g} m is {state}, but the gauge shows {number(level_m, 2)} m"
            )
        return timer.note if timer.held(differs, DISAGREEMENT_S) else ""
