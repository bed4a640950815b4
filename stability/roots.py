"""Newton's method for many equations at once, kept safe by a bracket."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .geometry import Floats, Indices

_TRUSTED_STEPS = 8
_MOST_STEPS = 400


def rising_root(
    evaluate: Callable[[Indices, Floats], tuple[Floats, Floats]],
    guess: Floats,
    limits: tuple[Floats | float, Floats | float],
    stride: Floats | float,
    tolerance: float,
) -> Floats:
    """Where each function rises through zero, going from its guess the way that its sign points.

    That is the way a ship moves, so the root is the stable one at which she would come to rest.
    `evaluate(rows, x)` gives values and slopes, and is last called for each row at the x that is returned.
    The answer is NaN where the search reaches a limit, or the function is NaN: there is no such root.
    """
    low, high, strides = (np.broadcast_to(each, guess.shape) for each in (*limits, stride))
    found = np.full(len(guess), np.nan)
    rows, x = np.arange(len(guess)), np.clip(guess, low, high)
    below, above = np.full(len(x), -np.inf), np.full(len(x), np.inf)
    for count in range(_MOST_STEPS):
        if not len(rows):
            return found
        value, slope = evaluate(rows, x)
        rises = value <= 0
        below, above = np.where(rises, x, below), np.where(rises, above, x)
        reach = strides[rows]
        with np.errstate(all="ignore"):
            step = np.where(slope > 0, -value / slope, np.where(rises, reach, -reach))
            middle = (below + above) / 2
        ahead = np.clip(x + np.clip(step, -reach, reach), low[rows], high[rows])
        stray = (ahead <= below) | (ahead >= above) | (count > _TRUSTED_STEPS and count % 2 == 1)
        ahead = np.where(stray & np.isfinite(middle), middle, ahead)
        done = ((np.abs(step) < tolerance) | (above - below < tolerance)) & ~np.isnan(value)
        found[rows[done]] = x[done]
        live = ~done & (ahead != x) & ~np.isnan(value)
        rows, x, below, above = rows[live], ahead[live], below[live], above[live]
    raise ArithmeticError("the search for an equilibrium did not end")
