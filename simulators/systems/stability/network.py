"""Water running between compartments and the sea, by Torricelli's law, while the ship holds still.

A step is implicit, as a large opening levels two small rooms far sooner than anything else happens. The
unknowns are the heads. A compartment has a thin pipe on top and another below, so that a full one passes the
pressure on, and a pump in an empty one draws nothing. Every height is measured along the earth's vertical.
"""

from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt

import numpy as np

GRAVITY_M_PER_S2 = 9.81
SEA = -1

_PIPE_M2 = 1e-3
_LAMINAR_M = 1e-3
"""Under this head the flow is linear, so that it has a slope at rest."""
_MOST_TRIES = 40
_CLOSE_M3 = 1e-4


@dataclass(frozen=True)
class Store:
    """The water that a compartment holds at each of some rising levels, from empty to full."""

    levels_m: list[float]
    water_m3: list[float]

    def at(self, level_m: float) -> tuple[float, float]:
        """The water, and the area of its surface."""
        levels, water = self.levels_m, self.water_m3
        above = bisect(levels, level_m)
        below = max(above - 1, 0)
        area_m2 = _PIPE_M2
        if 0 < above < len(levels):
            area_m2 = max((water[above] - water[below]) / (levels[above] - levels[below]), _PIPE_M2)
        return water[below] + area_m2 * (level_m - levels[below]), area_m2


@dataclass(frozen=True)
class Orifice:
    """Its ends are places in the list of stores, or SEA."""

    source: int
    sink: int
    sill_m: float
    flow_m2: float

    def head_m(self, levels_m: Sequence[float]) -> float:
        """The sea's level is the last."""
        return max(levels_m[self.source], self.sill_m) - max(levels_m[self.sink], self.sill_m)


def levels_after(
    stores: list[Store], orifices: list[Orifice], water_m3: list[float], levels_m: list[float], step_s: float
) -> list[float]:
    """Newton's method from `levels_m`, whose last is the sea's, with each stride halved until it helps."""

    def imbalance(levels: list[float]) -> tuple[list[float], list[list[float]]]:
        excess, slopes = [0.0] * len(levels), [[0.0] * len(levels) for _ in levels]
        for place, store in enumerate(stores):
            held_m3, slopes[place][place] = store.at(levels[place])
            excess[place] = held_m3 - water_m3[place]
        for each in orifices:
            head_m = each.head_m(levels)
            size_m2 = head_m * head_m + _LAMINAR_M**2
            ease_m2 = step_s * each.flow_m2 * sqrt(2 * GRAVITY_M_PER_S2) / size_m2**0.25
            slope_m2 = ease_m2 * (1 - head_m * head_m / size_m2 / 2)
            for end, other, sign in ((each.source, each.sink, 1), (each.sink, each.source, -1)):
                excess[end] += sign * ease_m2 * head_m
                if levels[end] >= each.sill_m:
                    slopes[end][end] += slope_m2
                    slopes[other][end] -= slope_m2
        return excess[:SEA], [row[:SEA] for row in slopes[:SEA]]

    excess, slopes = imbalance(levels_m)
    for _ in range(_MOST_TRIES):
        if (error_m3 := sum(map(abs, excess))) < _CLOSE_M3:
            break
        stride_m = [*np.linalg.solve(slopes, excess).tolist(), 0.0]
        for halvings in range(_MOST_TRIES):
            tried = [level - fall / 2**halvings for level, fall in zip(levels_m, stride_m, strict=True)]
            excess, slopes = imbalance(tried)
            if sum(map(abs, excess)) < error_m3 * (1 - 0.25 / 2**halvings):
                break
        levels_m = tried
    return levels_m
