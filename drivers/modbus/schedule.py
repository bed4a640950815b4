"""Decides which request goes out next, and how long it may take. It has no clock and does no I/O.

A link carries one request at a time, so each that goes unanswered takes its timeout from all the others.
The order is:

1. a dropped permit;
2. on RTU, after a timeout, nothing: the line is left quiet for the late reply;
3. other writes, then the reads of units that answer, by their deadlines;
4. one retry of something that went unanswered, but only once all of 3 has had a turn since the last timeout.

Behind a gateway, `lulls` has a say in 4.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from typing import Generic, TypeVar

from ...config.beat import next_beat_s
from ...config.wiring import Link
from .lulls import LONGEST_HOLD_UP_S, Lulls

PROMPT_RETRIES = 2
"""A lost frame must not let a reading go stale. Past this many misses, the fault is taken to last."""
_PROMPT_RETRY_S = 0.1
_SLOW_RETRY_S = 2.0
_REST_S = 0.4
"""The time between two slow retries that belongs to the units that answer."""
HOLD_FACTOR = 1.25
"""A unit that may still answer is left alone for a little longer than the line is."""
_USABLE_SHARE = 0.85
"""Of `stale_s`, by which every unit should have been asked."""
_REPLY_MARGIN_S = 0.05
_UNKNOWN_REPLY_S = 0.075
_HEARTBEAT_S = 1.1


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
    reply_s: float | None = None
    """The longest of late."""


T = TypeVar("T", bound=Turn)


class Schedule(Generic[T]):
    def __init__(self, turns: Sequence[T], link: Link, quiet_s: float) -> None:
        self._link, self._quiet_s = link, quiet_s
        # The quiet is cut short before it would leave no room for two more timeouts and a round of polls.
        self._longest_wait_s = max(link.stale_s - 3 * link.timeout_s, link.stale_s / 2)
        self._units: defaultdict[int, _Unit] = defaultdict(_Unit)
        self._turns = [(turn, self._units[turn.unit]) for turn in turns]
        self._missed_s = self._quiet_until_s = self._written_s = self._waking_until_s = -inf
        self._round_from_s = -inf
        self._is_clearing_the_way = False
        self._may_be_held_up = link.protocol == "modbus-tcp" and len(self._units) > 1
        with_outputs = {turn.unit for turn in turns if turn.period_s == inf}
        self.lulls = Lulls(self._units, with_outputs, link.stale_s)

    def replace(self, old: T, new: Sequence[T]) -> None:
        self._units[old.unit].misses = 0
        self._turns = [pair for pair in self._turns if pair[0] is not old]
        self._turns += [(turn, self._units[turn.unit]) for turn in new]

    def is_silent(self, unit: int) -> bool:
        return self._units[unit].misses > PROMPT_RETRIES

    def has_any_answering(self) -> bool:
        return any(not (turn.misses or unit.misses) for turn, unit in self._turns)

    def connected(self, now_s: float) -> None:
        """Some devices are deaf for their first seconds on a connection, so retries stay prompt that long."""
        self._waking_until_s = now_s + LONGEST_HOLD_UP_S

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
            elif turn.due_s > now_s or unit.held_until_s > now_s:
                if turn.due_s < wake_s:
                    wake_s = min(wake_s, max(turn.due_s, unit.held_until_s))
            else:
                if turn.asked_s <= self._round_from_s or turn.period_s == inf:
                    is_round_done = False
                if (deadline_s := turn.asked_s + turn.patience_s) < best_deadline_s:
                    best, best_deadline_s = turn, deadline_s
        if now_s < self._quiet_until_s:
            return self._quiet_until_s
        if doubtful and is_round_done:
            retry, retry_s = self._next_retry(doubtful, now_s)
            if retry_s <= now_s:
                return self._before_a_hold_up(retry, now_s) or best or min(wake_s, now_s + _PROMPT_RETRY_S)
            wake_s = min(wake_s, retry_s)
        return best or wake_s

    def taken(self, turn: T, now_s: float) -> float:
        """Gives its timeout. After a miss, the units still to be asked share the time until they go stale."""
        timeout_s, unit = self._link.timeout_s, self._units[turn.unit]
        if turn.asked_s <= self._missed_s and not (turn.is_urgent or turn.misses or unit.misses):
            waiting, stale_at_s = self._waiting(unit)
            share_s = (stale_at_s - now_s) / (len(waiting) + 1)
            timeout_s = min(timeout_s, max(share_s, self._least_timeout_s(unit)))
        turn.asked_s, turn.is_urgent = now_s, False
        turn.due_s = next_beat_s(now_s, turn.period_s) if turn.period_s < inf else inf
        return timeout_s

    def answered(self, turn: T, now_s: float) -> None:
        unit = self._units[turn.unit]
        if unit.misses > PROMPT_RETRIES:
            # Units that fell silent together tend to come back together.
            for each in self._units.values():
                each.missed_s = -inf
        if self._may_be_held_up:
            self.lulls.answered(turn.unit, turn.asked_s, now_s)
        if turn.period_s == inf:
            self._written_s = now_s
        turn.misses = unit.misses = 0
        unit.reply_s = max(now_s - turn.asked_s, 0.9 * (unit.reply_s or 0.0))
        self._waking_until_s = -inf

    def missed(self, turn: T, now_s: float, is_line_free: bool = False) -> None:
        """The line is known to be free if a gateway has said that the unit does not answer."""
        unit = self._units[turn.unit]
        was_answering = not unit.misses
        if not (was_answering and turn.misses):
            unit.misses += 1
        turn.misses += was_answering
        turn.due_s = -inf
        unit.missed_s = self._missed_s = self._round_from_s = now_s
        self._is_clearing_the_way = False
        if self._may_be_held_up:
            self.lulls.missed(turn.unit, turn.asked_s, now_s)
        if is_line_free:
            self.lulls.end(now_s)
            self._waking_until_s = -inf
        if self._quiet_s:
            given_up_s = max(now_s, turn.asked_s + self._link.timeout_s)
            unit.held_until_s = given_up_s + HOLD_FACTOR * self._quiet_s
            waiting, stale_at_s = self._waiting(unit)
            oldest_s = stale_at_s - _USABLE_SHARE * self._link.stale_s
            needed_s = sum(map(self._least_timeout_s, waiting))
            latest_s = min(oldest_s + self._longest_wait_s, stale_at_s - needed_s)
            self._quiet_until_s = min(now_s + self._quiet_s, latest_s)

    def _waiting(self, but: _Unit) -> tuple[list[_Unit], float]:
        """The units thought to answer that have a read outstanding since the last miss, and by when."""
        reads = [
            turn
            for turn, unit in self._turns
            if turn.period_s < inf and unit is not but and not (turn.misses or unit.misses)
            if turn.asked_s <= self._missed_s
        ]
        oldest_s = min((turn.asked_s for turn in reads), default=inf)
        units = [self._units[number] for number in {turn.unit for turn in reads}]
        return units, oldest_s + _USABLE_SHARE * self._link.stale_s

    def _least_timeout_s(self, unit: _Unit) -> float:
        known = (each.reply_s for each in self._units.values() if each.reply_s)
        return 2 * (unit.reply_s or max(known, default=_UNKNOWN_REPLY_S)) + _REPLY_MARGIN_S

    def _before_a_hold_up(self, retry: T, now_s: float) -> T | None:
        """A retry that will hold up the living comes just after a heartbeat and a fresh round of polls."""
        if self.lulls.is_on or self._is_clearing_the_way or not self.lulls.is_costly(retry.unit):
            return retry
        sound = [turn for turn, unit in self._turns if not (turn.misses or unit.misses)]
        living = [turn for turn in sound if turn.period_s < inf]
        is_write_due = any(turn.period_s == inf and turn.due_s < inf for turn in sound)
        if is_write_due or _PROMPT_RETRY_S < now_s - self._written_s < _HEARTBEAT_S:
            return None
        for turn in living:
            turn.due_s = -inf
        self._is_clearing_the_way, self._round_from_s = True, now_s
        return min(living, key=lambda turn: turn.asked_s, default=retry)

    def _next_retry(self, doubtful: list[tuple[T, _Unit]], now_s: float) -> tuple[T, float]:
        is_any_answering = self.has_any_answering()
        rested_s = self._missed_s + self._quiet_s + _REST_S if is_any_answering else -inf
        scout, is_waking = self.lulls.scout(now_s), now_s < self._waking_until_s
        scouting = [turn for turn, _ in doubtful if turn.unit == scout and turn.due_s <= now_s]
        if scouting and not any(t.is_urgent and not self.lulls.is_suspect(t.unit) for t, _ in doubtful):
            # A read, if there is one: a write that waits in the gateway's queue is carried out late.
            first = min(scouting, key=lambda turn: (turn.period_s == inf, turn.asked_s))
            return first, min(first.asked_s, self._missed_s) + _REPLY_MARGIN_S

        def rank(pair: tuple[T, _Unit]) -> tuple[float, bool, bool, bool, float, float, int]:
            turn, unit = pair
            is_slow = max(turn.misses, unit.misses) > PROMPT_RETRIES and not (turn.is_urgent or is_waking)
            missed_s = unit.missed_s if unit.misses else turn.asked_s
            retry_s = max(missed_s + _SLOW_RETRY_S, rested_s) if is_slow else missed_s + _PROMPT_RETRY_S
            is_suspect = self.lulls.is_suspect(turn.unit)
            if is_suspect and not turn.is_urgent:
                retry_s = max(retry_s, self.lulls.rests_until_s(turn.unit))
            elif self._may_be_held_up and not is_slow and not self.lulls.is_on:
                retry_s = now_s
            ready_s = max(retry_s, turn.due_s, unit.held_until_s, now_s)
            is_first = turn.is_urgent and not self.lulls.is_costly(turn.unit)
            return ready_s, not is_first, is_slow, is_suspect, missed_s, turn.asked_s, turn.misses

        first_pair = min(doubtful, key=rank)
        return first_pair[0], rank(first_pair)[0]
