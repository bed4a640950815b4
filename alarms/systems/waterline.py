"""Whether water stands at one height, on a ship that rolls.

A wave now and then must raise nothing, and a trough must hide nothing. So the water counts as there once the
mark has been wet for a delay without a break, or for half of the last three delays. It counts as gone after a
delay of dryness; but if it has been swinging, only after three, and never within one roll.
"""

from collections import deque
from math import inf

from msgspec import Struct

from ..engine.logic import Maybe
from ..engine.monitor import Monitor
from ..engine.timers import Stopwatch, Timer

DELAYS_IN_A_WINDOW = 3
# Polled, a quick roll about the mark can seem wet for just under half the time. A longer window asks less.
LONG_WINDOWS, LONG_WET_SHARE = 2, 0.45
SWINGING_S = 60.0
"""Two rises within this make a swing."""
LONGEST_ROLL_S = 30.0
MAX_SPELLS = 500


class KeptWaterline(Struct):
    wet_spells_ago_s: list[tuple[float, float]] = []
    swinging: bool = False
    rose_lately: bool = False


class Waterline:
    def __init__(self, owner: Monitor, name: str, delay_s: float) -> None:
        self._context, self._delay_s = owner.context, delay_s
        self._window_s = DELAYS_IN_A_WINDOW * delay_s
        self.reached = False
        self._is_wet = self._is_swinging = False
        self._rose_s = -inf
        self._wet_spells_s: deque[tuple[float, float]] = deque(maxlen=MAX_SPELLS)
        """From each rise to its fall, while the mark has yet to be reached."""
        self._wet_for = Timer(owner, name)
        self._dry_for = Stopwatch(owner.context)

    @property
    def due_in_s(self) -> float:
        """Until it is reached, if it is wet from now on."""
        wet_s = self._wet_for.elapsed_s or 0.0
        return self._needed_s(self._context.now_s - wet_s) - wet_s

    def update(self, wet: Maybe) -> bool:
        """While `wet` is unknown, the wait for it goes on and the wait for its end starts over."""
        now_s = self._context.now_s
        if wet and not self._is_wet:
            self._is_swinging, self._rose_s = now_s - self._rose_s <= SWINGING_S, now_s
        if wet is not None:
            self._is_wet = wet
        if self.reached:
            dry_s = max(self._window_s, LONGEST_ROLL_S) if self._is_swinging else self._delay_s
            self.reached = not self._dry_for.held(wet is False, dry_s)
        elif self._is_wet:
            self._count(wet)
        elif (wet_s := self._wet_for.elapsed_s) is not None:
            self._wet_spells_s.append((now_s - wet_s, now_s))
            self._wet_for.reset()
        return self.reached

    def _count(self, wet: Maybe) -> None:
        rose_s = self._context.now_s - (self._wet_for.elapsed_s or 0.0)
        if self._wet_for.held(wet, self._needed_s(rose_s)):
            self.reached = True
            self._wet_spells_s.clear()
            self._wet_for.reset()
            self._dry_for.reset()

    def _needed_s(self, rose_s: float) -> float:
        """How long a spell that began at `rose_s` must last."""
        usual_s = self._to_fill_s(rose_s, self._window_s, 0.5)
        long_s = self._to_fill_s(rose_s, LONG_WINDOWS * self._window_s, LONG_WET_SHARE)
        return round(min(usual_s, long_s, self._delay_s), 6)

    def _to_fill_s(self, rose_s: float, window_s: float, wet_share: float) -> float:
        spare_dry_s, start_s = window_s * (1 - wet_share), rose_s
        for wet_from_s, wet_until_s in reversed(self._wet_spells_s):
            if start_s - wet_until_s > spare_dry_s + 1e-6:
                break
            spare_dry_s -= start_s - wet_until_s
            start_s = wet_from_s
        return start_s - spare_dry_s + window_s - rose_s

    def kept(self) -> KeptWaterline | None:
        now_s, spells = self._context.now_s, self._wet_spells_s
        while spells and now_s - spells[0][1] > LONG_WINDOWS * self._window_s + self._delay_s:
            spells.popleft()
        ago_s = [(round(now_s - rose_s, 3), round(now_s - fell_s, 3)) for rose_s, fell_s in spells]
        rose_lately = now_s - self._rose_s <= SWINGING_S
        is_swinging = self._is_swinging and (self.reached or rose_lately)
        return KeptWaterline(ago_s, is_swinging, rose_lately) if ago_s or is_swinging or rose_lately else None

    def restore(self, reached: bool, kept: KeptWaterline | None) -> None:
        now_s, kept = self._context.now_s, kept or KeptWaterline()
        self.reached, self._is_swinging = reached, kept.swinging
        self._is_wet = reached or self._wet_for.elapsed_s is not None
        self._wet_spells_s.extend(
            (now_s - rose_s, now_s - fell_s) for rose_s, fell_s in kept.wet_spells_ago_s
        )
        if kept.swinging or kept.wet_spells_ago_s or kept.rose_lately:
            self._rose_s = now_s
