"""What is left of the GZ curve beyond equilibrium, for many flooded states at once.

Each is heeled on in steps from where she rests, until GZ turns negative or an unprotected opening dips. The
solver gives the slopes of GZ and of the openings' heights too, so cubics between the steps find the peak,
the area and the end.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..bodies import Bodies
from ..flotation import CAPSIZED_DEG, TOLERANCE_M, Floating, Load, Rows, float_at, settle
from ..geometry import Flags, Floats, Indices

WINDOW_DEG = 20.0  # MARPOL I/28.3.3 and ICLL 27(13)(e) look at this much of the range
NO_OPENING = -1

_BALANCED_M = 1e-3
_UPRIGHT_DEG = 0.1
_FINE = np.linspace(0, 1, 17)
_CUBIC = (
    np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]]) @ _FINE ** np.arange(4)[:, None]
)


@dataclass(frozen=True)
class Effort:
    """How far and how finely to look. The default follows each curve to its end."""

    step_deg: float = 2.0  # a divisor of WINDOW_DEG
    tolerance_m: float = TOLERANCE_M
    steepest_deg: float = CAPSIZED_DEG  # an equilibrium beyond it is not sought
    enough_range_deg: float = np.inf  # a curve is left once it has this, and the GZ that its caller wants
    both_sides: bool = True  # whether a ship that floats upright is heeled to port as well

    def upright(self, bodies: Bodies, load: Load, near: Floating | None) -> Floating:
        return float_at(bodies, load, np.zeros(len(load)), near, self.tolerance_m)

    def settle(self, bodies: Bodies, load: Load, start: Floating) -> Floating:
        return settle(bodies, load, start, self.steepest_deg, self.tolerance_m, self.step_deg)


@dataclass(frozen=True)
class Curves(Rows):
    """A state that floats upright, or may loll either way, has a row for each side."""

    state: Indices
    side: Floats  # 1 to starboard, -1 to port
    sinks: Flags
    upright_gm_m: Floats
    range_deg: Floats
    gz_max_m: Floats
    window_gz_m: Floats
    window_area_m_rad: Floats
    ended_by: Indices  # the opening that dips, or NO_OPENING


def come_to_rest(bodies: Bodies, load: Load, upright: Floating, effort: Effort) -> tuple[Curves, Floating]:
    """The equilibrium of each row, with its curve still blank."""
    balanced = np.abs(upright.gz_m) < _BALANCED_M
    twins = np.flatnonzero(balanced & effort.both_sides)
    state = np.concatenate([np.arange(len(load)), twins])
    side = np.concatenate([np.where(~balanced & (upright.gz_m > 0), -1.0, 1.0), -np.ones(len(twins))])
    rest = upright[state]
    sinks, gm_m = ~rest.afloat, rest.slope_m.copy()
    lolls = balanced[state] & (gm_m <= 0)
    rest[lolls] = float_at(bodies, load[state[lolls]], side[lolls] / 2, rest[lolls], effort.tolerance_m)
    rest = effort.settle(bodies, load[state], rest)
    side = np.where(np.abs(rest.heel_deg) > _UPRIGHT_DEG, np.sign(rest.heel_deg), side)
    range_deg, gz_m, window_m, area = np.zeros((4, len(state)))
    return Curves(
        state, side, sinks, gm_m, range_deg, gz_m, window_m, area, np.full(len(state), NO_OPENING)
    ), rest


def follow(
    bodies: Bodies,
    load: Load,
    at_rest: tuple[Curves, Floating],
    openings: tuple[Floats, Flags],
    enough_gz_m: Floats,
    effort: Effort,
) -> None:
    """Fills in the curves. `openings` are points, and for each state which of them end its range."""
    (curves, rest), (points_m, counts) = at_rest, openings
    used = np.flatnonzero(counts.any(axis=0))
    points_m, counts = points_m[used], counts[:, used]
    rows = np.flatnonzero(rest.afloat)
    last, reached_deg = rest[rows], 0.0
    while len(rows):
        state, side = curves.state[rows], curves.side[rows]
        here = float_at(bodies, load[state], last.heel_deg + side * effort.step_deg, last, effort.tolerance_m)
        step_rad = side * np.radians(effort.step_deg)
        gz_m = (
            _between(last.gz_m, last.slope_m * step_rad, here.gz_m, here.slope_m * step_rad) * side[:, None]
        )
        gz_m[:, 0] = np.maximum(gz_m[:, 0], 1e-12) if reached_deg else 1e-12
        share = np.where(here.afloat, _share_positive(gz_m), 0)  # where she would plunge, the range has ended
        dry_share, opening = _share_dry(last, here, step_rad, points_m, counts[state])
        dips = dry_share < share
        curves.ended_by[rows[dips]] = used[opening[dips]]
        share = np.minimum(share, dry_share)
        peak_m, mean_m = _peak_and_mean(np.nan_to_num(gz_m), share)
        curves.range_deg[rows] = reached_deg + share * effort.step_deg
        curves.gz_max_m[rows] = np.maximum(curves.gz_max_m[rows], peak_m)
        reached_deg += effort.step_deg
        if reached_deg <= WINDOW_DEG:
            curves.window_gz_m[rows] = curves.gz_max_m[rows]
            curves.window_area_m_rad[rows] += mean_m * np.radians(effort.step_deg)
        enough = (reached_deg >= effort.enough_range_deg) & (curves.gz_max_m[rows] >= enough_gz_m[state])
        going = (share == 1) & ~enough & (np.abs(here.heel_deg) < CAPSIZED_DEG)
        rows, last = rows[going], here[going]


def _between(first: Floats, first_rise: Floats, second: Floats, second_rise: Floats) -> Floats:
    values: Floats = np.stack([first, first_rise, second, second_rise], axis=-1) @ _CUBIC
    return values


def _share_positive(values: Floats) -> Floats:
    """How far along each row its values stay above zero, from 0 to 1."""
    fallen = values <= 0
    rows, first = np.arange(len(values)), fallen.argmax(axis=1)
    before, after = values[rows, first - 1], values[rows, first]
    with np.errstate(all="ignore"):
        share = np.where(first > 0, (first - 1 + before / (before - after)) * _FINE[1], 0)
    return np.where(fallen.any(axis=1), share, 1)


def _share_dry(
    last: Floating, here: Floating, step_rad: Floats, points_m: Floats, counts: Flags
) -> tuple[Floats, Indices]:
    """How far through a step the openings stay dry, and which dips first."""
    if not len(points_m):
        return np.ones(len(last)), np.zeros(len(last), np.intp)
    before, after = last.height_m(points_m), here.height_m(points_m)
    wet = (counts & ((before <= 0) | (after <= 0))).nonzero()
    rises = [each.rise_m(points_m)[wet] * step_rad[wet[0]] for each in (last, here)]
    share = np.ones(counts.shape)
    share[wet] = _share_positive(_between(before[wet], rises[0], after[wet], rises[1]))
    return share.min(axis=1), share.argmin(axis=1)


def _peak_and_mean(gz_m: Floats, share: Floats) -> tuple[Floats, Floats]:
    """Over the first share of each row. The mean is over the whole row, with the rest as nothing."""
    covered = np.clip((share[:, None] - _FINE[:-1]) / _FINE[1], 0, 1)
    ends_m = gz_m[:, :-1] + np.diff(gz_m, axis=1) * covered
    peak_m = np.where(covered > 0, ends_m, 0).max(axis=1)
    return peak_m, ((gz_m[:, :-1] + ends_m) / 2 * covered).mean(axis=1)
