"""When something may happen, and when it must.

A condition is True, False or None. None stands where the rules leave the engine a choice, as for a moment
after a jump in position. So a rule falls due over a span of time, and the engine is right anywhere in it.
"""

from collections.abc import Iterable
from math import inf
from typing import Final, Literal, NamedTuple

Maybe = bool | None
AS_BEFORE: Final = "as before"
"""For a condition whose reading is bad, and whose delay therefore goes on as it was."""
Condition = Maybe | Literal["as before"]

TIE_S = 1e-4


class Due(NamedTuple):
    earliest_s: float
    latest_s: float

    def __or__(self, other: "Due") -> "Due":
        return Due(min(self[0], other[0]), min(self[1], other[1]))

    def __and__(self, other: "Due") -> "Due":
        return Due(max(self[0], other[0]), max(self[1], other[1]))


NEVER = Due(inf, inf)


class Spell:
    """Since when a condition may have held, and since when it surely has."""

    def __init__(self, outlasts_restart: bool) -> None:
        self._outlasts_restart = outlasts_restart
        self._maybe_s = self._surely_s = inf

    def follow(self, holds: Condition, now_s: float, delay_s: float) -> Due:
        """A spell that ends just now still counts for this moment, as its delay may end with it."""
        if holds is True or holds is None:
            self._maybe_s = min(self._maybe_s, now_s)
            if holds:
                self._surely_s = min(self._surely_s, now_s)
        due = Due(self._maybe_s + delay_s, self._surely_s + delay_s)
        if holds is False:
            self._maybe_s = self._surely_s = inf
        elif holds is None:
            self._surely_s = inf
        return due

    def restart(self, down_s: float) -> None:
        """Downtime counts towards no delay. Most delays may start over."""
        self._maybe_s += down_s
        self._surely_s = self._surely_s + down_s if self._outlasts_restart else inf


def between(surely: object, maybe: object) -> Maybe:
    return True if surely else None if maybe else False


def all_of(*conditions: Maybe) -> Maybe:
    return False if False in conditions else None if None in conditions else True


def any_of(*conditions: Maybe) -> Maybe:
    return True if True in conditions else None if None in conditions else False


def no(condition: Maybe) -> Maybe:
    return None if condition is None else not condition


def agreed(answers: Iterable[Maybe]) -> Maybe:
    different = set(answers)
    return different.pop() if len(different) == 1 else None
