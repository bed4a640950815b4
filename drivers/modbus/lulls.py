"""Tells a dead unit from the living ones that it holds up. It has no clock and does no I/O.

A gateway puts requests on its serial line one at a time, and may wait up to 3 s for a dead unit, long after
we have given up. Meanwhile every unit seems silent, and each further request to the dead one adds as much
again. A **lull** runs from an unanswered request to the next sign that the line is free. The unit that began
it is a **suspect**, and is not asked during it. One of the others, the **scout**, is asked until it answers.
"""

from collections.abc import Collection
from dataclasses import dataclass
from math import inf

LONGEST_HOLD_UP_S = 3.5
_REST_FACTOR = 8
"""A dead unit that holds the others up may have one part in nine of the line's time."""
_LONG_RESTS_S = 60.0, 120.0, 300.0
"""For one that cannot be asked without the others going stale."""
_ROUND_SHARE = 0.1
"""Of `stale_s`, for polling the living before and after a hold-up."""


@dataclass
class _Record:
    is_suspect: bool = False
    hold_ups: int = 0
    """How many of the lulls that it began were long, in a row."""
    answered_s: float = -inf
    rests_until_s: float = -inf


class Lulls:
    def __init__(self, units: Collection[int], with_outputs: Collection[int], stale_s: float) -> None:
        self._records = {unit: _Record() for unit in units}
        self._with_outputs = with_outputs
        self._stale_s = stale_s
        self._suspect: _Record | None = None
        self._lasted_s = 0.0
        self._scouting_until_s = -inf
        self._witness: int | None = None

    @property
    def is_on(self) -> bool:
        return self._suspect is not None

    def is_suspect(self, unit: int) -> bool:
        return self._records[unit].is_suspect

    def is_costly(self, unit: int) -> bool:
        return self._records[unit].hold_ups > 0

    def rests_until_s(self, unit: int) -> float:
        return self._records[unit].rests_until_s

    def scout(self, now_s: float) -> int | None:
        """The unit that is most likely alive, for as long as the lull may be a hold-up."""
        innocent = [unit for unit in self._records if not self.is_suspect(unit)]
        if not (self.is_on and innocent and now_s < self._scouting_until_s):
            return None
        records, witness = self._records, self._witness
        return max(innocent, key=lambda u: (u == witness, u in self._with_outputs, records[u].answered_s))

    def missed(self, unit: int, asked_s: float, now_s: float) -> None:
        if not self._suspect:
            self._suspect, self._lasted_s, self._witness = self._records[unit], 0.0, None
            self._suspect.is_suspect = True
            self._scouting_until_s = asked_s + LONGEST_HOLD_UP_S
        self._lasted_s += now_s - asked_s

    def heard_late(self, unit: int, is_alive: bool, now_s: float) -> None:
        """The gateway is working through a queue, which more requests to dead units would only lengthen."""
        if is_alive and self.is_suspect(unit):
            return
        self._scouting_until_s = now_s + LONGEST_HOLD_UP_S
        if is_alive:
            self._witness = unit
            self._scouting_until_s += LONGEST_HOLD_UP_S
        else:
            self._records[unit].is_suspect = True

    def answered(self, unit: int, asked_s: float, now_s: float) -> None:
        if self._suspect:
            self._lasted_s += now_s - asked_s
            self.end(now_s)
        record = self._records[unit]
        record.is_suspect, record.hold_ups, record.answered_s, record.rests_until_s = False, 0, now_s, -inf

    def end(self, now_s: float) -> None:
        """One long lull earns no rest, as the whole link may have stalled, with nobody to blame."""
        suspect, self._suspect, lasted_s = self._suspect, None, self._lasted_s
        if not suspect or lasted_s > 2 * LONGEST_HOLD_UP_S:
            return
        suspect.hold_ups = suspect.hold_ups + 1 if lasted_s > self._stale_s / 4 else 0
        if suspect.hold_ups > 1:
            is_bearable = lasted_s < (1 - _ROUND_SHARE) * self._stale_s
            long_rest_s = _LONG_RESTS_S[min(suspect.hold_ups - 2, len(_LONG_RESTS_S) - 1)]
            suspect.rests_until_s = now_s + (_REST_FACTOR * lasted_s if is_bearable else long_rest_s)
