"""Decides which request goes out next. It has no clock and does no I/O.

A link carries one request at a time, so each that goes unanswered takes `timeout_s` from all the others.
The order is:

1. a dropped permit;
2. on RTU, after a timeout, nothing: the line is left quiet for the late reply;
3. other writes, then the reads of units that answer, by their deadlines;
4. one retry of something that went unanswered, but only once all of 3 has had a turn since the last timeout.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from typing import Generic, TypeVar

from ...config.beat import next_beat_s
from ...config.wiring import Link

PROMPT_RETRIES = 2
"""A lost frame must not let a reading go stale. Past this many misses, the fault is taken to last."""
_PROMPT_RETRY_S = 0.1
_SLOW_RETRY_S = 2.0
_REST_S = 0.4
"""The time between two slow retries that belongs to the units that answer."""
HOLD_FACTOR = 1.25
"""A unit that may still answer is left alone for a little longer than the line is."""


@dataclass(eq=False, kw_only=True)
class Turn:
    """A request's place in the schedule."""

    unit: int
    period_s: float
    """Infinite for a write, which is due only when it is made so."""
    patience_s: float
    """Of the turns that are due, the first is that whose last asking plus this is earliest."""
    due_s: float = -inf
    asked_s: float = -inf
    misses: int = 0
    """Those that cannot be blamed on the whole unit: some devices ignore a request that they dislike."""
    is_urgent: bool = False

    def hurry(self) -> None:
        self.is_urgent, self.misses, self.due_s = True, 0, -inf


@dataclass
class _Unit:
    misses: int = 0
    missed_s: float = -inf
    held_until_s: float = -inf


T = TypeVar("T", bound=Turn)


class Schedule(Generic[T]):
    def __init__(self, turns: Sequence[T], link: Link, quiet_s: float) -> None:
        self._quiet_s = quiet_s
        # The quiet is cut short before it would leave no room for two more timeouts and a round of polls.
        self._longest_wait_s = max(link.stale_s - 3 * link.timeout_s, link.stale_s / 2)
        self._units: defaultdict[int, _Unit] = defaultdict(_Unit)
        self._turns = [(turn, self._units[turn.unit]) for turn in turns]
        self._missed_s = self._quiet_until_s = -inf

    def is_silent(self, unit: int) -> bool:
        return self._units[unit].misses > PROMPT_RETRIES

    def has_any_answering(self) -> bool:
        return any(not (turn.misses or unit.misses) for turn, unit in self._turns)

    def next(self, now_s: float) -> T | float:
        """The turn to take now, or else the time at which to look again."""
        best: T | None = None
        best_deadline_s = wake_s = inf
        is_round_done = True
        doubtful: list[tuple[T, _Unit]] = []
        for turn, unit in self._turns:
            if turn.is_urgent and unit.misses < PROMPT_RETRIES:
                return turn
            if turn.misses or unit.misses:
                doubtful.append((turn, unit))
            elif (ready_s := max(turn.due_s, unit.held_until_s)) > now_s:
                wake_s = min(wake_s, ready_s)
            else:
                if turn.asked_s <= self._missed_s or turn.period_s == inf:
                    is_round_done = False
                if (deadline_s := turn.asked_s + turn.patience_s) < best_deadline_s:
                    best, best_deadline_s = turn, deadline_s
        if now_s < self._quiet_until_s:
            return self._quiet_until_s
        if doubtful and is_round_done:
            retry, retry_s = self._next_retry(doubtful, now_s)
            if retry_s <= now_s:
                return retry
            wake_s = min(wake_s, retry_s)
        return best or wake_s

    def taken(self, turn: T, now_s: float) -> None:
        turn.asked_s, turn.is_urgent = now_s, False
        turn.due_s = next_beat_s(now_s, turn.period_s) if turn.period_s < inf else inf

    def answered(self, turn: T) -> None:
        if self.is_silent(turn.unit):
            # Units that fell silent together tend to come back together.
            for unit in self._units.values():
                unit.missed_s = -inf
        turn.misses = self._units[turn.unit].misses = 0

    def missed(self, turn: T, now_s: float) -> None:
        unit = self._units[turn.unit]
        was_answering = not unit.misses
        if not (was_answering and turn.misses):
            unit.misses += 1
        turn.misses += was_answering
        turn.due_s = -inf
        unit.missed_s = self._missed_s = now_s
        unit.held_until_s = now_s + HOLD_FACTOR * self._quiet_s
        waiting = (
            other.asked_s
            for other, its_unit in self._turns
            if other.period_s < inf and its_unit is not unit and not (other.misses or its_unit.misses)
        )
        self._quiet_until_s = min(now_s + self._quiet_s, min(waiting, default=inf) + self._longest_wait_s)

    def _next_retry(self, doubtful: list[tuple[T, _Unit]], now_s: float) -> tuple[T, float]:
        rested_s = self._missed_s + self._quiet_s + _REST_S if self.has_any_answering() else -inf

        def rank(pair: tuple[T, _Unit]) -> tuple[float, bool, bool, float, float]:
            turn, unit = pair
            is_slow = max(turn.misses, unit.misses) > PROMPT_RETRIES and not turn.is_urgent
            missed_s = unit.missed_s if unit.misses else turn.asked_s
            retry_s = max(missed_s + _SLOW_RETRY_S, rested_s) if is_slow else missed_s + _PROMPT_RETRY_S
            ready_s = max(retry_s, turn.due_s, unit.held_until_s, now_s)
            return ready_s, not turn.is_urgent, is_slow, missed_s, turn.asked_s

        first = min(doubtful, key=rank)
        return first[0], rank(first)[0]
