"""A space's level gauge: the mean level and its rise, their record, and the sign that it has frozen."""

from math import inf

from msgspec import Struct

from ...engine.alerts import Kind
from ...engine.averages import Trend
from ...engine.monitor import Monitor
from ...engine.timers import Timer
from ..outlets.discharge import larger
from ..waterline import LONGEST_ROLL_S

SAMPLE_S = 30.0
STEADY_M = 0.05
STEADY_AFTER_S = 300.0
STEADY_SAMPLE_S = 600.0

# Water that has swung this far for this long does not stop dead, though a gauge that hangs does.
SWING_M = 0.1
SWUNG_S = 120.0
FROZEN_S = 120.0

# Beyond the error of a sound gauge's zero, and for longer than a spike.
BELOW_FLOOR_M = -0.3
BELOW_FLOOR_S = 30.0

FROZEN = Kind("frozen", "caution", "Sound the space by hand, and have its gauge checked.")


class KeptGauge(Struct):
    peak_m: float | None = None
    """Of the flood that is going on."""
    lost: tuple[float, float] | None = None
    """The last good level, and the UTC time at which it was lost."""
    hung_at_m: float | None = None
    """Where it stopped in the middle of a swing."""


class Gauge:
    def __init__(self, owner: Monitor, signal: str, depth_m: float | None) -> None:
        self._owner, self._context = owner, owner.context
        self.input = owner.watch(signal)
        self._top_m = min(self.input.full_scale, depth_m or inf)
        self._trend = Trend()
        self.kept = KeptGauge()
        self._reading_m: float | None = None
        self._changed_s = self._next_look_s = -inf
        self._swinging_since_s = inf
        self._still_for = Timer(owner, "gauge_still")
        self._below_floor_for = Timer(owner, "gauge_below_floor")
        self._frozen = owner.alert(FROZEN)
        self._sampled_s = self._moved_s = -inf
        self._moved_to_m = inf

    @property
    def mean_m(self) -> float | None:
        mean_m = self._trend.mean(self._context.now_s)
        return None if mean_m is None else round(mean_m, 3)

    @property
    def rise_m_per_min(self) -> float | None:
        m_per_s = self._trend.per_s(self._context.now_s)
        return None if m_per_s is None else round(m_per_s * 60, 3) + 0.0

    @property
    def swing_m(self) -> float:
        return self._trend.swing(self._context.now_s)

    def follow(self) -> None:
        level_m, now_s = self.input.value, self._context.now_s
        if level_m != self._reading_m:
            if level_m is None and self._reading_m is not None:
                self.kept.lost = round(self._trend.mean(now_s) or 0.0, 3), self._context.utc_s
            self._trend.add(now_s, level_m)
            self._reading_m = level_m
            if level_m is not None:
                self._note_movement(level_m)
        self._judge_frozen()

    def is_below_floor(self) -> bool:
        level_m = self.input.value
        return self._below_floor_for.held(None if level_m is None else level_m < BELOW_FLOOR_M, BELOW_FLOOR_S)

    def record(self, is_flooded: bool) -> None:
        """Samples the level while a level alert has its cause, and once more when that has gone."""
        if not (is_flooded or self.kept.peak_m is not None):
            return
        context, mean_m = self._context, self.mean_m
        if not is_flooded:
            self._sample(mean_m, ended=True)
            self.kept.peak_m, self._sampled_s, self._moved_to_m = None, -inf, inf
            return
        self.kept.peak_m = larger(self.kept.peak_m, mean_m)
        if mean_m is not None and abs(mean_m - self._moved_to_m) >= STEADY_M:
            self._moved_s, self._moved_to_m = context.now_s, mean_m
        is_steady = self._sampled_s - self._moved_s >= STEADY_AFTER_S
        if not self.input.awaited and context.reached(
            self._sampled_s + (STEADY_SAMPLE_S if is_steady else SAMPLE_S)
        ):
            self._sample(mean_m)
            context.wake_at(context.now_s + SAMPLE_S)

    def _sample(self, mean_m: float | None, **facts: bool) -> None:
        self._sampled_s = self._context.now_s
        figures = {"level_m": mean_m, "rise_m_per_min": self.rise_m_per_min, "peak_m": self.kept.peak_m}
        self._context.record("sample", self._owner.name, **figures, **facts)

    def _note_movement(self, level_m: float) -> None:
        now_s, kept = self._context.now_s, self.kept
        kept.lost = None
        if level_m == kept.hung_at_m and self._still_for.elapsed_s is not None:
            return  # back after a bad poll or a restart, and still the same
        if now_s >= self._next_look_s:
            is_swinging = now_s - self._changed_s < LONGEST_ROLL_S and self._trend.swing(now_s) >= SWING_M
            self._swinging_since_s = min(self._swinging_since_s, now_s) if is_swinging else inf
            self._next_look_s = now_s + LONGEST_ROLL_S / 2
        self._changed_s, kept.hung_at_m = now_s, None
        self._still_for.reset()

    def _judge_frozen(self) -> None:
        level_m, kept = self._reading_m, self.kept
        # A gauge in a dry space, or under more water than it can measure, is rightly still.
        could_hang = level_m is not None and SWING_M < level_m < self._top_m
        has_swung = self._changed_s - self._swinging_since_s >= SWUNG_S
        if could_hang and has_swung and self._context.reached(self._changed_s + LONGEST_ROLL_S):
            kept.hung_at_m = level_m
        if self._still_for.held(kept.hung_at_m is not None, FROZEN_S - LONGEST_ROLL_S):
            self._frozen.judge(True, f"the gauge stopped dead at {kept.hung_at_m:.2f} m as the water swung")
        else:
            self._frozen.clear()
