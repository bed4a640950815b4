"""How a ship floats at a given heel, free to sink and trim: for many loads and heels at once.

The unknowns are the sea's level and the trim. One cut of the hull gives the unbalanced force and moment and
their exact derivatives, so Newton's method ends in three or four cuts. Where it does not, as when she is
nearly sunk, a bracketed search takes over. She is said to be lost only on evidence: all the buoyancy that she
has is less than her weight, or the trimming moment keeps its sign all the way to `STEEPEST_TRIM_DEG`.

Body 0 is the hull. A compartment open to the sea is a body that displaces minus its permeability. A liquid
keeps its volume under a level surface of its own.
"""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from .bodies import (
    AREA,
    COLUMNS,
    MOMENT,
    NO_AREA_M2,
    VOLUME,
    Bodies,
    earth_axes,
    surface,
    to_ship,
)
from .geometry import Flags, Floats, Indices
from .roots import rising_root

STEEPEST_TRIM_DEG = 30.0
CAPSIZED_DEG = 90.0
# The last step is still applied, so the error that remains is of the order of this one's square.
TOLERANCE_M = 1e-4

_USUAL_DRAUGHT_M = 4.0  # the tolerance shrinks with a mean draught under this
_NEWTON_STEPS = 9
_STRIDE_RAD = np.radians(2.5)


@dataclass(frozen=True)
class Rows:
    """A struct of arrays, each with one row for each state."""

    def __len__(self) -> int:
        return len(getattr(self, fields(self)[0].name))

    def __getitem__(self, rows: Indices | Flags | list[int]) -> Self:
        return type(self)(*(column[rows] for column in vars(self).values()))

    def __setitem__(self, rows: Indices | Flags | list[int], other: Self) -> None:
        for column, new in zip(vars(self).values(), vars(other).values(), strict=True):
            column[rows] = new

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        return cls(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))


@dataclass(frozen=True)
class Load(Rows):
    """What is in the ship and what is open to the sea."""

    solid_t: Floats  # (n,)
    solid_moment_tm: Floats  # (n, 3)
    displacement_t: Floats  # (n,): GZ is the righting moment over this, which damage does not change
    buoyancy_t_per_m3: Floats  # (n, bodies): the sea's density for the hull, times -permeability for a breach
    liquid_m3: Floats  # (n, bodies): the moulded volume under the liquid's surface
    liquid_t: Floats  # (n, bodies)
    free_surface_tm: Floats  # (n,): of liquids that have no shape, and count as a rise of G

    @classmethod
    def solid(cls, bodies: Bodies, mass_t: ArrayLike, centre_m: ArrayLike, sea_density: float) -> Load:
        mass = np.array(mass_t, float, ndmin=1)
        buoyancy, volume, liquid = np.zeros((3, len(mass), len(bodies)))
        buoyancy[:, 0] = sea_density
        moment = mass[:, None] * np.asarray(centre_m, float)
        return cls(mass, moment, mass.copy(), buoyancy, volume, liquid, np.zeros(len(mass)))

    @property
    def weight_t(self) -> Floats:
        weight: Floats = self.solid_t + self.liquid_t.sum(axis=1)
        return weight

    def sinks(self, bodies: Bodies) -> Flags:
        """Whether she is heavier than all the water that she could displace."""
        sinks: Flags = self.buoyancy_t_per_m3 @ bodies.volume_m3 <= self.weight_t * (1 + 1e-9)
        return sinks


@dataclass(frozen=True)
class Floating(Rows):
    """Where she floats. All but the heel is NaN where she does not."""

    heel_deg: Floats
    trim_deg: Floats  # positive by the stern
    level_m: Floats
    gz_m: Floats  # positive where it turns her to port
    slope_m: Floats  # of GZ, for each radian of heel
    trim_per_heel: Floats
    pivots_m: Floats  # (n, bodies, 3): the centre of the waterplane, then of each liquid's surface, or NaN

    @classmethod
    def unknown(cls, heel_deg: Floats, bodies: Bodies) -> Floating:
        trim, level, gz, slope, turn = np.full((5, len(heel_deg)), np.nan)
        return cls(
            heel_deg.copy(), trim, level, gz, slope, turn, np.full((len(trim), len(bodies), 3), np.nan)
        )

    @property
    def afloat(self) -> Flags:
        return ~np.isnan(self.gz_m)

    @property
    def axes(self) -> Floats:
        return earth_axes(np.radians(self.heel_deg), np.radians(self.trim_deg))

    @property
    def up(self) -> Floats:
        return self.axes[:, 2]

    def draught_m(self, x_m: float) -> Floats:
        """On the centreplane, along the ship's z."""
        up = self.up
        return (self.level_m - up[:, 0] * x_m) / up[:, 2]

    def height_m(self, points_m: ArrayLike) -> Floats:
        """Of each point above the sea, `(n, points)`."""
        heights: Floats = self.up @ np.reshape(points_m, (-1, 3)).T - self.level_m[:, None]
        return heights

    def rise_m(self, points_m: ArrayLike) -> Floats:
        """How fast those heights change, for each radian of heel."""
        axes = self.axes
        turn = axes[:, 1] * axes[:, :1, 0] + axes[:, 0] * self.trim_per_heel[:, None]
        rise: Floats = (
            turn @ np.reshape(points_m, (-1, 3)).T - (turn * self.pivots_m[:, 0]).sum(axis=1)[:, None]
        )
        return rise


def float_at(
    bodies: Bodies,
    load: Load,
    heel_deg: Floats,
    near: Floating | None = None,
    tolerance_m: float = TOLERANCE_M,
) -> Floating:
    """Each load at its heel. `near` is a like state for each, from which to start."""
    solver = _Solver(bodies, load, heel_deg, near, tolerance_m)
    hard = solver.newton(np.flatnonzero(~load.sinks(bodies)))
    if len(hard):
        solver.search(hard)
    return solver.found


def settle(
    bodies: Bodies,
    load: Load,
    start: Floating,
    steepest_deg: float = CAPSIZED_DEG,
    tolerance_m: float = TOLERANCE_M,
    stride_deg: float = 2.0,
) -> Floating:
    """Where each load comes to rest, let go from `start`, which is what `float_at` gave for it. Balanced and
    unstable, she lolls to starboard. Where she is lost, the heel is the last that was tried."""
    state = start[np.arange(len(start))]

    def lever(rows: Indices, heel_deg: Floats) -> tuple[Floats, Floats]:
        if (heel_deg != state.heel_deg[rows]).any():
            state[rows] = float_at(bodies, load[rows], heel_deg, state[rows], tolerance_m)
        gz_m = state.gz_m[rows]
        return np.where(np.abs(gz_m) < 1e-9, 0, gz_m), np.radians(state.slope_m[rows])

    close_deg = min(10 * tolerance_m, 0.25)
    lost = np.isnan(rising_root(lever, start.heel_deg, (-steepest_deg, steepest_deg), stride_deg, close_deg))
    # Newton's last step is short, so it is taken along the tangent.
    step_deg = -np.degrees(state.gz_m / np.where(state.slope_m > 0, state.slope_m, np.inf))
    step_deg = np.where(lost, 0, step_deg.clip(-close_deg, close_deg))
    state.heel_deg[:] += step_deg
    state.trim_deg[:] += step_deg * state.trim_per_heel
    state.gz_m[:] += np.radians(step_deg) * state.slope_m
    state.level_m[:] = np.einsum("ij,ij->i", state.up, state.pivots_m[:, 0])
    state[lost] = Floating.unknown(state.heel_deg[lost], bodies)
    return state


class _Solver:
    def __init__(
        self, bodies: Bodies, load: Load, heel_deg: Floats, near: Floating | None, tolerance_m: float
    ) -> None:
        self.bodies, self.load, self.tolerance_m = bodies, load, tolerance_m
        self.found = Floating.unknown(heel_deg, bodies)
        self.heel_rad, self.weight_t = np.radians(heel_deg), load.weight_t
        self.has_liquids = bool(load.liquid_t.any())
        low, high = bodies.low_m[0], bodies.high_m[0]
        self.half_length_m, self.depth_m = (high[0] - low[0]) / 2, high[2] - low[2]
        self.first_trim_rad = np.zeros(len(heel_deg))
        self.pivots_m = self.found.pivots_m
        share = self.weight_t / np.maximum(load.buoyancy_t_per_m3 @ bodies.volume_m3, self.weight_t)
        self.pivots_m[:, 0] = (low + high) / 2
        self.pivots_m[:, 0, 2] = bodies.rough_draught_m(share)
        if near is not None:
            known = near.afloat
            turn = near.trim_per_heel * (heel_deg - near.heel_deg)
            self.first_trim_rad[known] = np.radians(near.trim_deg + np.clip(turn, -1, 1))[known]
            self.pivots_m[known] = near.pivots_m[known]

    def newton(self, rows: Indices) -> Indices:
        """Solves what it can, and returns the rest."""
        trim_rad, hard = self.first_trim_rad[rows], []
        for _ in range(_NEWTON_STEPS):
            if not len(rows):
                break
            axes = earth_axes(self.heel_rad[rows], trim_rad)
            level_m = np.einsum("ij,ij->i", axes[:, 2], self.pivots_m[rows, 0])
            sea = self._sea(rows, axes, level_m)
            balance = self._balance(rows, axes, level_m, sea)
            sound = (balance.stiffness_tm > 0) & (np.abs(trim_rad) < np.radians(STEEPEST_TRIM_DEG))
            sound &= np.abs(balance.sinkage_m) < self.depth_m
            step_m = np.abs(balance.sinkage_m) + np.abs(balance.turn_rad) * self.half_length_m
            shallowness = np.maximum(_USUAL_DRAUGHT_M * sea[:, AREA] / self.weight_t[rows], 1)
            done = sound & (step_m * shallowness < self.tolerance_m)
            if done.any():
                self._keep(rows[done], trim_rad[done], balance[done])
            hard.append(rows[~sound])
            live = sound & ~done
            rows, trim_rad = rows[live], (trim_rad + balance.turn_rad.clip(-_STRIDE_RAD, _STRIDE_RAD))[live]
        return np.concatenate([*hard, rows])

    def search(self, hard: Indices) -> None:
        """Follows the trimming moment from the first trim, with her weight afloat at every step."""

        def moment(some: Indices, trim_rad: Floats) -> tuple[Floats, Floats]:
            rows = hard[some]
            axes = earth_axes(self.heel_rad[rows], trim_rad)
            balance = self._balance(rows, axes, *self._level(rows, axes))
            close = np.abs(balance.turn_rad) < tolerance_rad
            balance.turn_rad[~close] = 0
            self._keep(rows, trim_rad, balance)
            return -balance.trimming_tm, balance.stiffness_tm

        steepest, tolerance_rad = np.radians(STEEPEST_TRIM_DEG), self.tolerance_m / self.half_length_m
        trim_rad = rising_root(
            moment, self.first_trim_rad[hard], (-steepest, steepest), _STRIDE_RAD, tolerance_rad
        )
        lost = hard[np.isnan(trim_rad)]
        self.found[lost] = Floating.unknown(self.found.heel_deg[lost], self.bodies)

    def _level(self, rows: Indices, axes: Floats) -> tuple[Floats, Floats]:
        sea = np.empty((len(rows), COLUMNS))

        def excess(some: Indices, level_m: Floats) -> tuple[Floats, Floats]:
            sea[some] = found = self._sea(rows[some], axes[some], level_m)
            return found[:, VOLUME] - self.weight_t[rows[some]], found[:, AREA]

        low, high = self.bodies.levels_m(np.zeros_like(rows), axes[:, 2])
        guess = np.einsum("ij,ij->i", axes[:, 2], self.pivots_m[rows, 0])
        return rising_root(excess, guess, (low, high), (high - low) / 4, self.tolerance_m), sea

    def _sea(self, rows: Indices, axes: Floats, level_m: Floats) -> Floats:
        """The cut of all that is buoyant, in tonnes."""
        density = self.load.buoyancy_t_per_m3[rows]
        state, body = density.nonzero()
        cut = self.bodies.below(body, axes[state], level_m[state]) * density[state, body, None]
        return cut if len(state) == len(rows) else np.add.reduceat(cut, (body == 0).nonzero()[0])

    def _liquids(self, rows: Indices, axes: Floats) -> tuple[Floats, Floats]:
        """Their moment, `(n, 3)`, and their free surfaces' second moments, `(3, n)`, in tonnes."""
        state, body = self.load.liquid_t[rows].nonzero()
        tanks, axes = (rows[state], body), axes[state]
        guess_m = np.einsum("ij,ij->i", axes[:, 2], self.pivots_m[tanks])
        level_m, cut = self.bodies.fill(body, axes, self.load.liquid_m3[tanks], guess_m)
        (x, y), inertia = surface(cut)
        self.pivots_m[tanks] = to_ship(axes, x, y, level_m)
        density = self.load.liquid_t[tanks] / self.load.liquid_m3[tanks]
        totals = np.zeros((len(rows), 6))
        np.add.at(totals, state, np.hstack([cut[:, MOMENT], inertia.T]) * density[:, None])
        return totals[:, :3], totals[:, 3:].T

    def _balance(self, rows: Indices, axes: Floats, level_m: Floats, sea: Floats) -> _Balance:
        """Sinks her to her weight, along the waterplane that she has, and finds the moments that are left."""
        moment = sea[:, MOMENT] - self.load.solid_moment_tm[rows]
        (x, y), inertia = surface(sea)
        if self.has_liquids:
            liquid_moment, free_surface = self._liquids(rows, axes)
            moment, inertia = moment - liquid_moment, inertia - free_surface
        short_t = self.weight_t[rows] - sea[:, VOLUME]
        sinkage_m = short_t / np.maximum(sea[:, AREA], NO_AREA_M2)
        forward, port, up = np.einsum("kij,kj->ik", axes, moment) + short_t * np.array([x, y, level_m])
        reach_m = self.depth_m / 3
        self.pivots_m[rows, 0] = to_ship(axes, x, y, level_m + sinkage_m.clip(-reach_m, reach_m))
        stiffness = inertia[0] + up
        turn_rad = forward / np.where(stiffness > 0, stiffness, np.inf)
        return _Balance(sinkage_m, turn_rad, forward, stiffness, port, inertia[2] + up, inertia[1])

    def _keep(self, rows: Indices, trim_rad: Floats, balance: _Balance) -> None:
        found, displacement_t = self.found, self.load.displacement_t[rows]
        trim_rad = trim_rad + balance.turn_rad
        heeling_tm = balance.heeling_tm - balance.coupling_tm * balance.turn_rad
        axes = earth_axes(self.heel_rad[rows], trim_rad)
        cos_trim, sin_trim = axes[:, 0, 0], axes[:, 2, 0]
        stiffness_tm = np.where(balance.stiffness_tm > 0, balance.stiffness_tm, np.inf)
        trim_per_heel = -(balance.coupling_tm * cos_trim + heeling_tm * sin_trim) / stiffness_tm
        found.trim_deg[rows] = np.degrees(trim_rad)
        found.level_m[rows] = np.einsum("ij,ij->i", axes[:, 2], self.pivots_m[rows, 0])
        slope_tm = balance.righting_tm * cos_trim + balance.coupling_tm * trim_per_heel
        free_surface_tm, (_, cos_heel, minus_sin_heel) = self.load.free_surface_tm[rows], axes[:, 1].T
        found.gz_m[rows] = (free_surface_tm * minus_sin_heel - heeling_tm) / displacement_t
        found.slope_m[rows] = (slope_tm - free_surface_tm * cos_heel) / displacement_t
        found.trim_per_heel[rows] = trim_per_heel


@dataclass(frozen=True)
class _Balance(Rows):
    sinkage_m: Floats
    turn_rad: Floats  # Newton's step in trim
    trimming_tm: Floats
    stiffness_tm: Floats  # against trim: displacement times GML
    heeling_tm: Floats
    righting_tm: Floats  # against heel, at a fixed trim: displacement times GMT
    coupling_tm: Floats  # the product of inertia, by which heel makes trim
