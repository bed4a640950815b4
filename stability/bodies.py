"""The parts of many solids below many planes, in one pass.

Each triangle is a signed cone from the origin, whose volume and moment are stored once: the plane turns,
never the mesh. Triangles lie in a tree of boxes, eight to a box, and a wholly wet box adds its stored sum.
Only the triangles that a plane cuts are clipped. Their segments give the integrals over the waterplane,
and with those the cone on the waterplane that closes the solid.

A plane is given by `axes`, `(k, 3, 3)`, whose rows are the earth's forward, port and up in the ship's axes,
and by `level_m`: a point is wet where `up . p < level_m`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .geometry import LONE_CORNER, LONE_SIDE, Floats, Indices, cones
from .roots import rising_root

# The columns of a cut. x and y are the earth's forward and port, and all is about the ship's origin.
VOLUME, MOMENT, AREA, AREA_X, AREA_Y, AREA_XX, AREA_XY, AREA_YY = 0, slice(1, 4), 4, 5, 6, 7, 8, 9
COLUMNS = 10
NO_AREA_M2 = 1e-7

_FAN = 8
_GRAIN_M = 2.0**-30
_TRIANGLES_AT_ONCE = 15_000  # keeps the work in the processor's cache, and bounds the memory
_MOSTLY_WET = np.array([0.0, 0, 0, 1, 0, 1, 1, 1])
_CORNERS = (LONE_CORNER + np.arange(3)[:, None]) % 3 * _FAN
_DIVISORS = np.array([1, 4, 4, 4, 2, 6, 6, 24, 24, 24])


def earth_axes(heel_rad: Floats, trim_rad: Floats) -> Floats:
    """She heels to starboard about her own x axis, and then trims by the stern."""
    sin_heel, cos_heel, sin_trim, cos_trim = (
        np.sin(heel_rad),
        np.cos(heel_rad),
        np.sin(trim_rad),
        np.cos(trim_rad),
    )
    rows = [
        *(cos_trim, -sin_trim * sin_heel, -sin_trim * cos_heel),
        *(0 * sin_heel, cos_heel, -sin_heel),
        *(sin_trim, cos_trim * sin_heel, cos_trim * cos_heel),
    ]
    return np.array(rows).T.reshape(-1, 3, 3)


def upright_axes(count: int) -> Floats:
    return np.tile(np.eye(3), (count, 1, 1))


def surface(cut: Floats) -> tuple[Floats, Floats]:
    """Each waterplane's centre (x, y) and its second moments about that (xx, xy, yy), as rows."""
    area, first = cut[:, AREA], cut[:, AREA_X : AREA_Y + 1].T
    centre = first / np.where(area > NO_AREA_M2, area, np.inf)
    return centre, cut[:, AREA_XX:].T - centre[[0, 0, 1]] * first[[0, 1, 1]]


def to_ship(axes: Floats, x: Floats, y: Floats, z: Floats) -> Floats:
    vectors: Floats = np.einsum("ik,kij->kj", np.array([x, y, z]), axes)
    return vectors


@dataclass(frozen=True)
class _Tier:
    """One storey of the tree: for each box, the eight things in it."""

    shape: Floats  # (boxes, 6, 8): centres and half sizes; or (boxes, 3, 24): corners of triangles
    sums: Floats  # (boxes, 8, 4): volume and moments
    child: Indices  # (boxes,): the first of the eight, in the tier below
    root: Indices  # (bodies,): the box that holds all of a body, or -1 if it is in another tier


class Bodies:
    """Solids made ready to be cut. They are known by their place in the list."""

    def __init__(self, meshes: Sequence[Floats]) -> None:
        _keep_the_heap()
        self.low_m = np.array([mesh.min(axis=(0, 1)) for mesh in meshes])
        self.high_m = np.array([mesh.max(axis=(0, 1)) for mesh in meshes])
        trees = [_tree(mesh) for mesh in meshes]
        self._tiers = _join(trees)
        self.whole = np.array([tree[-1][1][0].sum(axis=0) for tree in trees])
        self.volume_m3 = self.whole[:, VOLUME]
        self._work = 8 * np.sqrt(
            [len(mesh) for mesh in meshes]
        )  # about how many triangles a plane comes near

    def __len__(self) -> int:
        return len(self.whole)

    def rough_draught_m(self, share: Floats) -> Floats:
        """About where body 0, upright, has that share of its volume under water."""
        return np.interp(share, *self._shares)

    @cached_property
    def _shares(self) -> tuple[Floats, Floats]:
        draughts_m = np.linspace(self.low_m[0, 2], self.high_m[0, 2], 13)
        cut = self.below(np.zeros(13, np.intp), upright_axes(13), draughts_m)
        return cut[:, VOLUME] / self.volume_m3[0], draughts_m

    def levels_m(self, which: Indices, up: Floats) -> tuple[Floats, Floats]:
        """Levels at which each body is sure to be dry, and sure to be under water."""
        ends = self.low_m[which] * up, self.high_m[which] * up
        return np.minimum(*ends).sum(axis=1) - 1e-6, np.maximum(*ends).sum(axis=1) + 1e-6

    def below(self, which: Indices, axes: Floats, level_m: Floats) -> Floats:
        """The cut, `(k, COLUMNS)`, of each body by its plane."""
        work = np.cumsum(self._work[which])
        if len(work) == 0 or work[-1] <= 2 * _TRIANGLES_AT_ONCE:
            return self._below(which, axes, level_m)
        ends = np.unique([0, *np.searchsorted(work, np.arange(0, work[-1], _TRIANGLES_AT_ONCE)), len(work)])
        parts = map(slice, ends[:-1], ends[1:])
        return np.concatenate([self._below(which[part], axes[part], level_m[part]) for part in parts])

    def fill(
        self, which: Indices, axes: Floats, volume_m3: Floats, guess_m: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """The level at which each body holds a volume, and the cut there. A guess may be NaN."""
        low, high = self.levels_m(which, axes[:, 2])
        share = volume_m3 / self.volume_m3[which]
        level = low + (high - low) * share
        if guess_m is not None:
            level = np.where((guess_m > low) & (guess_m < high), guess_m, level)
        cut = np.zeros((len(which), COLUMNS))
        full = share > 1 - 1e-9
        cut[full, :AREA], level[full] = self.whole[which[full]], high[full]
        slack = np.flatnonzero(~full & (share > 1e-9))

        def excess(rows: Indices, at_m: Floats) -> tuple[Floats, Floats]:
            rows = slack[rows]
            cut[rows] = found = self.below(which[rows], axes[rows], at_m)
            return found[:, VOLUME] - volume_m3[rows], found[:, AREA]

        low, high = low[slack], high[slack]
        level[slack] = rising_root(excess, level[slack], (low, high), (high - low) / 2, 1e-5)
        short = np.where(cut[:, AREA] > NO_AREA_M2, volume_m3 - cut[:, VOLUME], 0)
        (x, y), _ = surface(cut)
        cut[:, MOMENT] += short[:, None] * to_ship(axes, x, y, level)
        cut[:, VOLUME] += short
        return level + np.clip(short / np.maximum(cut[:, AREA], NO_AREA_M2), -1e-5, 1e-5), cut

    def _below(self, which: Indices, axes: Floats, level_m: Floats) -> Floats:
        # A hair lower, by an odd amount, so that no row of vertices lies within rounding of the plane.
        level_m = (np.floor(level_m / _GRAIN_M) - 0.382) * _GRAIN_M
        up = axes[:, 2]
        probe = np.zeros((len(which), 2, 6))  # gives the heights of a box's top and bottom
        probe[:, :, :3], probe[:, 0, 3:], probe[:, 1, 3:] = up[:, None], np.abs(up), -np.abs(up)
        cut = np.zeros((len(which), COLUMNS))
        plane = box = np.zeros(0, np.intp)
        for tier in reversed(self._tiers):
            roots = tier.root[which]
            if len(joining := (roots >= 0).nonzero()[0]):
                plane, box = np.concatenate([plane, joining]), np.concatenate([box, roots[joining]])
            if not len(plane):
                continue
            if tier is self._tiers[0]:
                _cut_triangles(cut, tier, plane, box, axes, level_m)
                break
            wet = probe.take(plane, 0) @ tier.shape.take(box, 0) < level_m.take(plane)[:, None, None]
            _add(cut[:, :AREA], plane, (wet[:, :1].astype(float) @ tier.sums.take(box, 0))[:, 0])
            crossed = (wet[:, 0] != wet[:, 1]).ravel().nonzero()[0]
            parent = crossed >> 3
            plane, box = plane.take(parent), tier.child.take(box.take(parent)) + (crossed & 7)
        lid = to_ship(axes, cut[:, AREA_X], cut[:, AREA_Y], cut[:, AREA] * level_m)
        cut[:, VOLUME] += cut[:, AREA] * level_m / 3
        cut[:, MOMENT] += lid * (level_m / 4)[:, None]
        return cut


def _keep_the_heap() -> None:
    """Once a block this large has been freed, glibc stops handing smaller ones back to the kernel. Otherwise
    each cut's arrays are paged in anew, which takes longer than the arithmetic."""
    np.empty(16 << 20, np.uint8)


def _add(totals: Floats, plane: Indices, terms: Floats, divisors: Floats | Indices | int = 1) -> None:
    """Each plane's terms stand together."""
    is_first = np.ones(len(plane), bool)
    np.not_equal(plane[1:], plane[:-1], out=is_first[1:])
    first = is_first.nonzero()[0]
    totals[plane.take(first)] += np.add.reduceat(terms, first) / divisors


def _cut_triangles(
    cut: Floats, tier: _Tier, plane: Indices, box: Indices, axes: Floats, level_m: Floats
) -> None:
    """A triangle with two wet corners counts whole, less its dry tip. One with a wet corner adds that tip."""
    corners = axes.take(plane, 0) @ tier.shape.take(box, 0)  # in the earth's axes
    wet = (corners[:, 2] < level_m.take(plane)[:, None]).view(np.uint8).reshape(-1, 3, _FAN)
    code = (wet[:, 0] + 2 * wet[:, 1] + 4 * wet[:, 2]).astype(np.intp)
    sums = tier.sums.take(box, 0)
    _add(cut[:, :AREA], plane, (_MOSTLY_WET.take(code)[:, None] @ sums)[:, 0])
    crossed = ((code > 0) & (code < 7)).ravel().nonzero()[0]
    if not len(crossed):
        return
    code, plane = code.take(crossed), plane.take(crossed >> 3)
    places = _CORNERS.take(code, 1) + (crossed + (crossed >> 3) * (8 * _FAN))
    points = corners.take(
        places[:, None] + np.arange(0, 9 * _FAN, 3 * _FAN)[:, None]
    )  # corner, axis, triangle
    lone, edges = points[0], points[1:]
    edges -= lone
    share = (level_m.take(plane) - lone[2]) / edges[:, 2]
    edges *= share[:, None]
    edges += lone
    (px, py, _), (qx, qy, _) = edges
    side = LONE_SIDE.take(code)
    terms = np.empty((COLUMNS, len(code)))
    terms[VOLUME] = side * share[0] * share[1] * sums.take(crossed * 4)
    np.multiply(points.sum(axis=0), terms[VOLUME], out=terms[MOMENT])
    terms[AREA] = twice = side * (qx * py - px * qy)
    x, y, dx, dy = px + qx, py + qy, px - qx, py - qy
    terms[AREA_X], terms[AREA_Y] = twice * x, twice * y
    terms[AREA_XX] = twice * (1.5 * x * x + 0.5 * dx * dx)
    terms[AREA_XY] = twice * (1.5 * x * y + 0.5 * dx * dy)
    terms[AREA_YY] = twice * (1.5 * y * y + 0.5 * dy * dy)
    tips = np.zeros_like(cut)
    _add(tips, plane, terms.T, _DIVISORS)
    tips[:, MOMENT] = (tips[:, None, MOMENT] @ axes)[:, 0]
    cut += tips


def _neighbours_together(mesh: Floats) -> Indices:
    """An order of triangles in which each aligned run of 8, 16, 32 ... is compact."""
    centres = mesh.sum(axis=1).T
    centres = centres / np.maximum(np.ptp(centres, axis=1), 1e-9)[:, None]
    size = 1 << (len(mesh) - 1).bit_length()
    order = np.arange(size)
    centres = np.pad(centres, ((0, 0), (0, size - len(mesh))), constant_values=np.nan)  # NaN sorts last
    while size > _FAN:
        runs = centres.take(order, 1).reshape(3, -1, size)
        spread = np.nan_to_num(np.fmax.reduce(runs, axis=2) - np.fmin.reduce(runs, axis=2))
        key = runs[spread.argmax(axis=0), np.arange(runs.shape[1])]
        order = np.take_along_axis(order.reshape(-1, size), key.argsort(axis=1), axis=1).ravel()
        size //= 2
    return order[order < len(mesh)]


def _in_eights(items: Floats, filler: float) -> Floats:
    padding = np.full((-len(items) % _FAN, *items.shape[1:]), filler)
    return np.concatenate([items, padding]).reshape(-1, _FAN, *items.shape[1:])


def _tree(mesh: Floats) -> list[tuple[Floats, Floats]]:
    """Shapes and sums of one body, from its triangles up to one box. The fillers are never cut."""
    mesh = mesh[_neighbours_together(mesh)]
    shape, sums = _in_eights(mesh, np.nan), _in_eights(cones(mesh), 0)
    low, high = np.fmin.reduce(shape, axis=(1, 2)), np.fmax.reduce(shape, axis=(1, 2))
    tiers = [(np.nan_to_num(shape).transpose(0, 3, 2, 1).reshape(-1, 3, 3 * _FAN), sums)]
    while len(sums) > 1:
        low, high, sums = _in_eights(low, np.nan), _in_eights(high, np.nan), _in_eights(sums.sum(axis=1), 0)
        boxes = np.concatenate([(low + high) / 2, (high - low) / 2 + _GRAIN_M], axis=2)
        tiers.append((np.nan_to_num(boxes).transpose(0, 2, 1), sums))
        low, high = np.fmin.reduce(low, axis=1), np.fmax.reduce(high, axis=1)
    return tiers


def _join(trees: list[list[tuple[Floats, Floats]]]) -> list[_Tier]:
    tiers = []
    starts_below = np.zeros(len(trees), np.intp)
    heights = np.array([len(tree) for tree in trees])
    for height in range(heights.max()):
        counts = np.array([len(tree[height][1]) if height < len(tree) else 0 for tree in trees])
        starts = np.cumsum(counts) - counts
        shapes, sums = zip(*(tree[height] for tree in trees if height < len(tree)), strict=True)
        child = np.repeat(starts_below - starts * _FAN, counts) + np.arange(counts.sum()) * _FAN
        root = np.where(heights == height + 1, starts, -1)
        tiers.append(_Tier(np.ascontiguousarray(np.concatenate(shapes)), np.concatenate(sums), child, root))
        starts_below = starts
    return tiers
