"""Holds a receiver's speed against the track that its own positions make good."""

from collections import deque
from typing import NamedTuple

from ...alarms.position import Position

SPAN_S = 600.0
LEG_S = 20.0
"""Long enough that the jitter of a fix adds little way, and short enough to follow a turn."""
_LONGEST_LEG_S = 60.0
_SPEED_GOOD_S = 5.0
_LEAST_SHARE = 0.75
_SLACK_NM = 0.03
_MOST_FACTOR, _SLACK_KN = 2.0, 3.0


class _Leg(NamedTuple):
    took_s: float
    claimed_nm: float
    made_nm: float


class MadeGood:
    def __init__(self) -> None:
        self.denies_speed = False
        self._legs: deque[_Leg] = deque()
        self._start: tuple[Position, float] | None = None
        self._claimed_s = self._claimed_nm = 0.0
        self._speed_s: float | None = None

    def hear_speed(self, speed_kn: float, now_s: float) -> None:
        if self._speed_s is not None:
            held_s = min(now_s - self._speed_s, _SPEED_GOOD_S)
            self._claimed_s += held_s
            self._claimed_nm += speed_kn * held_s / 3600
        self._speed_s = now_s

    def hear_position(self, position: Position, now_s: float) -> None:
        if self._start:
            start, start_s = self._start
            took_s = now_s - start_s
            if took_s < LEG_S:
                return
            if took_s <= _LONGEST_LEG_S and self._claimed_s:
                claimed_nm = self._claimed_nm * took_s / self._claimed_s
                self._add(_Leg(took_s, claimed_nm, position.distance_nm(start)))
        self._start, self._claimed_s, self._claimed_nm = (position, now_s), 0.0, 0.0

    def _add(self, leg: _Leg) -> None:
        legs = self._legs
        legs.append(leg)
        while (span_s := sum(each.took_s for each in legs)) - legs[0].took_s >= SPAN_S:
            legs.popleft()
        if span_s < SPAN_S:
            return
        # A jump in the position is no way made, so no leg counts for much more than was claimed.
        made_nm = sum(min(each.made_nm, _MOST_FACTOR * each.claimed_nm) for each in legs)
        is_too_high = made_nm + _SLACK_NM < _LEAST_SHARE * sum(each.claimed_nm for each in legs)
        excess_kn = [(each.made_nm - _MOST_FACTOR * each.claimed_nm) * 3600 / each.took_s for each in legs]
        self.denies_speed = is_too_high or sorted(excess_kn)[len(legs) // 2] > _SLACK_KN
