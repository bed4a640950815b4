"""Whether the water in one space gains on a pump.

The rise is counted from the lowest mean level since the pump started, or since it last won back as much.
A little of the ship's motion stays in a mean, so the rise must also clear that.
"""

from collections import deque

from msgspec import Struct

from ....config.systems.pumps import LOSING_RISE_M
from ...engine.logic import Maybe
from ...engine.monitor import Monitor
from ...engine.timers import Debounce
from ..ingress import Ingress
from ..waterline import LONGEST_ROLL_S

LOOK_S = 5.0
SWING_LEFT_IN_A_MEAN = 0.03
RISEN_S = 20.0
"""Longer than half a roll, for which a first wave looks like a rise."""


class KeptRace(Struct):
    low_m: float | None = None
    high_m: float = 0.0
    is_lost: bool = False


class Race:
    def __init__(self, owner: Monitor, space: Ingress) -> None:
        self.space = space
        self._kept = KeptRace()
        self._risen = Debounce(owner, f"risen_in_{space.name}")
        self._looks: deque[tuple[float, float]] = deque(maxlen=round(LONGEST_ROLL_S / LOOK_S))
        """Means with their swings. Each waits for a roll, which shows whether it was just a first wave."""

    @property
    def is_lost(self) -> bool:
        return self._risen.on

    def reset(self) -> None:
        self._kept = KeptRace()
        self._looks.clear()
        self._risen.update(False)

    def look(self) -> None:
        """Every `LOOK_S` while the pump runs."""
        if self.space.is_overridden:  # it is being ballasted
            self.reset()
        else:
            self._risen.update(self._has_risen(), RISEN_S, LONGEST_ROLL_S)

    def _has_risen(self) -> Maybe:
        mean_m, swing_m, looks = self.space.mean_level_m, self.space.swing_m, self._looks
        if mean_m is None or self.space.rise_m_per_min is None:
            looks.clear()
            return None
        doubt_m = SWING_LEFT_IN_A_MEAN * swing_m
        if len(looks) == looks.maxlen and swing_m <= 2 * looks[0][1] + LOSING_RISE_M / 2:
            self._note(looks[0][0], SWING_LEFT_IN_A_MEAN * max(swing_m, looks[0][1]))
        looks.append((mean_m, swing_m))
        if self._kept.low_m is None:
            return False
        needed_m = LOSING_RISE_M / 2 if self.is_lost else LOSING_RISE_M + doubt_m
        return round(mean_m - self._kept.low_m, 6) >= needed_m

    def _note(self, mean_m: float, doubt_m: float) -> None:
        kept, most_m, least_m = self._kept, round(mean_m + doubt_m, 3), round(mean_m - doubt_m, 3)
        if kept.low_m is None or most_m <= kept.high_m - LOSING_RISE_M:
            kept.low_m, kept.high_m = most_m, least_m
        kept.low_m, kept.high_m = min(kept.low_m, most_m), max(kept.high_m, least_m)

    def kept(self) -> KeptRace:
        self._kept.is_lost = self.is_lost
        return self._kept

    def restore(self, kept: KeptRace) -> None:
        self._kept, self._risen.on = kept, kept.is_lost
