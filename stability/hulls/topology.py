"""How faces join. A mesh is its points (p, 3) and its faces (n, 3), which index them."""

import numpy as np
from numpy.typing import NDArray

from ..model import Array

Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]

_STEPS = 2**21 - 1  # so that three coordinates fit in one integer


def welded(triangles: Array) -> tuple[Array, Indices]:
    """Corners that agree to half a millionth of the hull's length become one point."""
    corners = triangles.reshape(-1, 3)
    low = corners.min(axis=0)
    steps = np.rint((corners - low) * (_STEPS / (corners.max(axis=0) - low).max())).astype(np.int64)
    keys = steps[:, 0] << 42 | steps[:, 1] << 21 | steps[:, 2]
    _, first, index = np.unique(keys, return_index=True, return_inverse=True)
    faces = index.reshape(-1, 3)
    return corners[first], faces[has_three_corners(faces)]


def has_three_corners(faces: Indices) -> Mask:
    return np.asarray((faces != np.roll(faces, 1, axis=1)).all(axis=1))


class Edges:
    """The three edges of each face in turn, so that edge e belongs to face e // 3."""

    def __init__(self, faces: Indices) -> None:
        self.start, self.end = faces.ravel(), np.roll(faces, -1, axis=1).ravel()
        keys = np.minimum(self.start, self.end) << 32 | np.maximum(self.start, self.end)
        self._keys, self._key_of, counts = np.unique(keys, return_inverse=True, return_counts=True)
        self.sharers = counts[self._key_of]
        """How many faces have each edge."""

    def pairs(self) -> tuple[Indices, Indices, Mask]:
        """The edges that just two faces share, and whether those face opposite ways."""
        shared = np.flatnonzero(self.sharers == 2)
        one, other = shared[np.argsort(self._key_of[shared], kind="stable")].reshape(-1, 2).T
        return one, other, self.start[one] == self.start[other]

    def boundary(self) -> Indices:
        """(m, 2): what is left when edges that run opposite ways cancel. A closed surface has none."""
        net = np.bincount(self._key_of, np.where(self.start < self.end, 1, -1)).astype(np.int64)
        ends = np.stack([self._keys >> 32, self._keys & 0xFFFFFFFF], axis=1)
        return np.repeat(np.where(net[:, None] > 0, ends, ends[:, ::-1]), np.abs(net), axis=0)


def groups(count: int, one: Indices, other: Indices) -> Indices:
    """For each of `count` things, the least of those that the links join it to."""
    label = np.arange(count)
    while (apart := label[one] != label[other]).any():
        one, other = one[apart], other[apart]
        low, high = np.minimum(label[one], label[other]), np.maximum(label[one], label[other])
        np.minimum.at(label, high, low)
        while (label != (nearer := label[label])).any():
            label = nearer
    return label


def patches(faces: Indices) -> tuple[Indices, Mask]:
    """Each face's patch, and whether to turn it to agree with that. Face f's back is known as f + n."""
    one, other, disagree = Edges(faces).pairs()
    count, one, other = len(faces), one // 3, other // 3
    fronts = np.concatenate([one, one + count])
    label = groups(2 * count, fronts, np.concatenate([other + count * disagree, other + count * ~disagree]))
    front, back = label[:count], label[count:]
    return np.minimum(front, back), back < front


def turned(faces: Indices, which: Mask) -> Indices:
    return np.where(which[:, None], faces[:, ::-1], faces)


def pairs_within(values: Array, low: Array, high: Array) -> tuple[Indices, Indices]:
    """Every span from `low` to `high`, with each of the values that lies in it."""
    order = np.argsort(values)
    first, last = np.searchsorted(values[order], low), np.searchsorted(values[order], high, side="right")
    counts = last - first
    span = np.repeat(np.arange(len(low)), counts)
    return span, order[np.arange(counts.sum()) + np.repeat(first - counts.cumsum() + counts, counts)]


def area_vectors(triangles: Array) -> Array:
    return np.asarray(np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2)


def cone_volumes(triangles: Array) -> Array:
    """Signed. Over a closed surface they add up to its volume."""
    return np.asarray(np.einsum("ij,ij->i", triangles[:, 0], area_vectors(triangles)) / 3)


def place(point: Array) -> str:
    x, y, z = point.round(2) + 0.0
    return f"x = {x:.2f}, y = {y:.2f}, z = {z:.2f} m"
