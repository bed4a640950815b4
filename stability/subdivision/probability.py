"""The required index, and the chances of a damage's extent: SOLAS II-1/6, 7-1 and 7-2.6.

The short names are the regulation's own. x is measured from the aft terminal.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import log, sqrt

from ..model import Particulars


def required_index(ship: Particulars, length_m: float) -> float:
    """R of regulation 6.2, for a subdivision length."""
    persons = ship.persons
    if not ship.carries_passengers:
        r0 = 1 - 128 / (length_m + 152)
        return r0 if length_m > 100 else 1 - 1 / (1 + length_m / 100 * r0 / (1 - r0))
    if ship.rules < 2020:
        in_boats = min(ship.lifeboat_persons, persons)
        return 1 - 5000 / (length_m + 2.5 * (in_boats + 2 * (persons - in_boats)) + 15225)
    if persons < 400:
        return 0.722
    if persons <= 1350:
        return persons / 7580 + 0.66923
    if persons <= 6000:
        return 0.0369 * log(persons + 89.048) + 0.579
    return 1 - (852.5 + 0.03875 * persons) / (persons + 5000)


def v(height_m: float, draught_m: float) -> float:
    """The chance that a damage stays below a deck."""
    above_m = height_m - draught_m
    chance = 0.8 * above_m / 7.8 if above_m <= 7.8 else 0.8 + 0.2 * (above_m - 7.8) / 4.7
    return min(max(chance, 0.0), 1.0)


def _knuckle(j: float) -> float:
    return j / 2 + (1 - sqrt(1 - 55 * j / 6 + 121 * j**2 / 4)) / 11


class Chances:
    """p and r for one ship."""

    def __init__(self, length_m: float, breadth_m: float) -> None:
        self.length_m, self.breadth_m = length_m, breadth_m
        self.jm = jm = min(10 / 33, 60 / length_m)
        self.jk = jk = _knuckle(jm) if length_m <= 260 else _knuckle(3 / 13) * 260 / length_m
        self.b12 = 11 if length_m <= 260 else (11 / jk - 1 / (jm - jk)) / 6
        self.b11 = (2 / ((jm - jk) * jk) - 11 / jk**2) / 6
        self.b21 = -1 / (6 * (jm - jk) ** 2)
        self.b22 = -self.b21 * jm

    def p(self, aft_m: float, fore_m: float) -> float:
        """That a damage lies wholly between two places."""
        j = (fore_m - aft_m) / self.length_m
        jk, jn = self.jk, min(j, self.jm)
        inner = self._short(j, min(j, jk))
        if j > jk:
            inner -= self.b21 * (jn**3 - jk**3) / 3
            inner += (self.b21 * j - self.b22) * (jn**2 - jk**2) / 2 + self.b22 * j * (jn - jk)
        return (inner, (inner + j) / 2, 1.0)[self._terminals(aft_m, fore_m)]

    def r(self, aft_m: float, fore_m: float, inboard_m: float) -> float:
        """That such a damage goes no further inboard than that."""
        j, jb = (fore_m - aft_m) / self.length_m, min(inboard_m / self.breadth_m, 0.5) / 15
        c = 12 * jb * (4 - 45 * jb)
        g1, g2 = self.b11 * jb**2 / 2 + self.b12 * jb, self._short(j, min(j, jb))
        g = (g2, (g2 + g1 * j) / 2, g1)[self._terminals(aft_m, fore_m)]
        return 1 - (1 - c) * (1 - g / self.p(aft_m, fore_m))

    def of_group(self, limits_m: Sequence[float], inboard_m: float | None = None) -> float:
        """That a damage opens just the zones between these limits, and goes no further inboard than that."""

        def within(first: int, last: int) -> float:
            if first >= last:
                return 0.0
            span = limits_m[first], limits_m[last]
            return self.p(*span) * (1 if inboard_m is None else self.r(*span, inboard_m))

        end = len(limits_m) - 1
        return within(0, end) - within(0, end - 1) - within(1, end) + within(1, end - 1)

    def _short(self, j: float, j0: float) -> float:
        return -self.b11 * j0**3 / 3 + (self.b11 * j - self.b12) * j0**2 / 2 + self.b12 * j * j0

    def _terminals(self, aft_m: float, fore_m: float) -> int:
        return int(aft_m < 1e-6) + int(fore_m > self.length_m - 1e-6)
