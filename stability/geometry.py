"""Solids as plain arrays of triangles, `(n, 3, 3)`, closed and facing outward.

Every integral over a solid is a sum over signed cones from the origin to its triangles. So triangles need
share no vertices, and may overlap with opposite signs: a cut is closed by a fan from any point of its plane,
whatever its shape and however many holes it has.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

# A triangle's corners, coded by which are below a plane (1, 2 and 4): the corner that is alone on its side.
LONE_CORNER = np.array([0, 0, 1, 2, 2, 1, 0, 0])
# +1 where the lone corner is below, -1 where it is above, and 0 where the plane misses the triangle.
LONE_SIDE = np.array([0.0, 1, 1, -1, 1, -1, -1, 0])

_SAME_M = 1e-7
_NO_AREA_M2 = 1e-11
_SKEW = np.array([0.8017837, 0.5345225, 0.2672612]) ** 1.1  # square to no line or plane that people draw


def cones(triangles: Floats) -> Floats:
    """The volume and the three first moments of each triangle's cone, `(n, 4)`."""
    a, b, c = triangles.transpose(1, 0, 2)
    volume = np.einsum("ij,ij->i", a, np.cross(b, c))[:, None] / 6
    return np.hstack([volume, volume * (a + b + c) / 4])


def volume_and_centre(triangles: Floats) -> tuple[float, Floats]:
    total = cones(triangles).sum(axis=0)
    return float(total[0]), total[1:] / total[0] if total[0] else np.zeros(3)


def outline(triangles: Floats, normal: ArrayLike, offset: float) -> Floats:
    """The segments, `(n, 2, 3)`, in which the plane `normal . p = offset` meets the solid's skin."""
    return _split(triangles, np.asarray(normal, float), offset)[1]


def clip(triangles: Floats, normal: ArrayLike, offset: float) -> Floats:
    """The closed part of a solid where `normal . p <= offset`. It may be empty."""
    kept, rim = _split(triangles, np.asarray(normal, float), offset)
    if not len(rim):
        return kept
    lid = np.concatenate([np.broadcast_to(rim[0, 0], (len(rim), 1, 3)), rim], axis=1)
    return merge_flat_faces(np.concatenate([kept, lid]))


def carve(triangles: Floats, planes: Sequence[tuple[ArrayLike, float]]) -> Floats:
    """The part of a solid that is behind all of the planes."""
    for normal, offset in planes:
        triangles = clip(triangles, normal, offset)
    return triangles


def _split(triangles: Floats, normal: Floats, offset: float) -> tuple[Floats, Floats]:
    """The skin below a plane, and its open rim, which runs anticlockwise as seen from above."""
    height = (triangles * normal).sum(axis=2) - offset
    height[np.abs(height) < _SAME_M / 100] = 0
    code = (height < 0) @ np.array([1, 2, 4])
    cut = np.flatnonzero(LONE_SIDE[code])
    order = (LONE_CORNER[code[cut]][:, None] + np.arange(3)) % 3
    a, b, c = triangles[cut[:, None], order].transpose(1, 0, 2)
    at_a, at_b, at_c = height[cut[:, None], order].T[:, :, None]
    p = a + (b - a) * at_a / (at_a - at_b)
    q = a + (c - a) * at_a / (at_a - at_c)
    tip = LONE_SIDE[code[cut]] > 0
    kept = [
        triangles[code == 7],
        np.stack([a, p, q], axis=1)[tip],
        np.stack([p, b, c], axis=1)[~tip],
        np.stack([p, c, q], axis=1)[~tip],
    ]
    rim = np.where(tip[:, None, None], np.stack([q, p], axis=1), np.stack([p, q], axis=1))
    return np.concatenate(kept), rim


def merge_flat_faces(triangles: Floats) -> Floats:
    """The same solid, with each flat face as one fan over its corners. Overlaps of opposite sign vanish."""
    triangles, normal = _with_area(triangles)
    normal = _one_way(normal)
    face = _labels(np.column_stack([normal, np.einsum("ij,ij->i", normal, triangles[:, 0]) / 100]))
    shared = np.bincount(face)[face] > 1
    if not shared.any():
        return triangles
    start, end, face = _borders(triangles[shared], face[shared])
    _, first, face = np.unique(face, return_index=True, return_inverse=True)
    fans, _ = _with_area(np.stack([start[first][face], start, end], axis=1))
    return np.concatenate([triangles[~shared], fans])


def _borders(triangles: Floats, face: Indices) -> tuple[Floats, Floats, Indices]:
    """What is left of each face's edges when those on one line have cancelled or joined."""
    start, end = triangles.reshape(-1, 3), np.roll(triangles, -1, axis=1).reshape(-1, 3)
    along = _one_way(end - start)
    face = np.repeat(face, 3)
    line = _labels(np.column_stack([face, along, np.cross(start, along) / 100]))
    points, line, face = np.concatenate([start, end]), np.tile(line, 2), np.tile(face, 2)
    _, first, place = np.unique(
        _labels(np.column_stack([line, points])), return_index=True, return_inverse=True
    )
    leaving = np.bincount(place, np.repeat([1, -1], len(start))).astype(np.intp)
    # On one line, any pairing of the starts with the ends adds up to the same border.
    order = np.lexsort((points[first] @ _SKEW, line[first]))
    first, leaving = first[order], leaving[order]
    starts, ends = np.repeat(first, np.maximum(leaving, 0)), np.repeat(first, np.maximum(-leaving, 0))
    return points[starts], points[ends], face[starts]


def _with_area(triangles: Floats) -> tuple[Floats, Floats]:
    normal = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    real = np.linalg.norm(normal, axis=1) > _NO_AREA_M2
    return triangles[real], normal[real]


def _one_way(vectors: Floats) -> Floats:
    """Unit vectors, the same for a vector and its opposite."""
    unit: Floats = vectors / np.copysign(np.linalg.norm(vectors, axis=1), vectors @ _SKEW)[:, None]
    return unit


def _labels(rows: Floats) -> Indices:
    """Numbers from 0, the same for rows that agree to within rounding."""
    grid = np.floor(rows / _SAME_M + 0.382)
    order = np.lexsort(grid.T)
    grid = grid[order]
    labels = np.zeros(len(rows), np.intp)
    labels[order[1:]] = np.cumsum((grid[1:] != grid[:-1]).any(axis=1))
    return labels
