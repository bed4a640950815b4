"""Closes what is open in a surface: seams between patches that were meshed apart, cracks, and the deck."""

from collections import defaultdict
from collections.abc import Iterator
from math import dist

import numpy as np

from ..model import Array
from .topology import Edges, Indices, groups, pairs_within

MAX_FREE_EDGES = 30_000

_SKEW = np.array([0.8, 0.36, 0.48])  # no frame or waterline lies across it
_EDGES_AT_ONCE = 200


def sewn(points: Array, faces: Indices, patch: Indices, gap_m: float) -> tuple[Indices, Indices]:
    """Joins free edges that run within a gap of each other. A new face takes its neighbour's patch."""
    edges = Edges(faces)
    free = np.flatnonzero(edges.sharers == 1)
    if not free.size:
        return faces, patch
    start, end = edges.start[free], edges.end[free]
    edge, corner, share, distance_m = _near_edges(points, start, end, gap_m)
    # A corner is sewn to the nearest edge alone, and never to an edge of its own face.
    beside = (share > 0) & (share < 1) & (faces[free[edge] // 3] != corner[:, None]).all(axis=1)
    nearest = np.flatnonzero(beside)[np.argsort(distance_m[beside], kind="stable")]
    nearest = nearest[np.unique(corner[nearest], return_index=True)[1]]
    nearest = nearest[np.lexsort((share[nearest], edge[nearest]))]
    edge, corner = edge[nearest], corner[nearest]
    before = np.where(np.diff(edge, prepend=-1) == 0, np.roll(corner, 1), start[edge])
    slivers = np.stack([before, corner, end[edge]], axis=1)
    return np.concatenate([faces, slivers]), np.concatenate([patch, patch[free[edge] // 3]])


def loops(boundary: Indices) -> Iterator[list[int]]:
    """The rings that directed edges (m, 2) form. None passes a point twice."""
    onward = defaultdict(list)
    for start, end in boundary.tolist():
        onward[start].append(end)
    for first in list(onward):
        path = {first: None}
        while onward[last := next(reversed(path))]:
            point = onward[last].pop()
            if point in path:
                ring = [point]
                while next(reversed(path)) != point:
                    ring.append(path.popitem()[0])
                yield ring[::-1]
            else:
                path[point] = None


def transom_apart(points: Array, ring: list[int], flat_m: float) -> list[list[int]]:
    """A ring that runs round the deck and down an upright transom, as two. Any other is left whole."""
    is_aft = points[ring, 0] < points[:, 0].min() + flat_m
    starts = np.flatnonzero(is_aft & ~np.roll(is_aft, 1))
    if len(starts) != 1 or is_aft.sum() < 3 or np.ptp(points[ring][is_aft, 2]) < flat_m:
        return [ring]
    ring, count = ring[starts[0] :] + ring[: starts[0]], int(is_aft.sum())
    return [ring[:count], [*ring[count - 1 :], ring[0]]]


def lid(points: Array, ring: list[int]) -> Indices:
    """Faces that close a ring, as rungs from one end of it to the other."""
    corners = points[ring]
    first = int(np.linalg.norm(corners - corners.mean(axis=0), axis=1).argmax())
    ring = ring[first:] + ring[:first]
    at = points[ring].tolist()
    faces, left, right = [(ring[1], ring[0], ring[-1])], 1, len(ring) - 1
    while right - left > 1:
        if dist(at[left + 1], at[right]) < dist(at[left], at[right - 1]):
            faces.append((ring[left + 1], ring[left], ring[right]))
            left += 1
        else:
            faces.append((ring[left], ring[right], ring[right - 1]))
            right -= 1
    return np.array(faces)


def near_corners_joined(points: Array, faces: Indices, gap_m: float) -> Indices:
    edges = Edges(faces)
    start, end = edges.start[edges.sharers == 1], edges.end[edges.sharers == 1]
    if not start.size:
        return faces
    # Held to a part of its own edges, a corner cannot draw a fine curve into one point.
    reach_m = np.full(len(points), gap_m)
    for ends in (start, end):
        np.minimum.at(reach_m, ends, np.linalg.norm(points[start] - points[end], axis=1) / 3)
    corners = np.union1d(start, end)
    one, other, _, distance_m = _near_edges(points, corners, corners, gap_m)
    near = distance_m < np.minimum(reach_m[corners[one]], reach_m[other])
    return groups(len(points), corners[one[near]], other[near])[faces]


def _near_edges(
    points: Array, start: Indices, end: Indices, gap_m: float
) -> tuple[Indices, Indices, Array, Array]:
    """Each edge with every corner near it, how far along the edge that lies, and how far off."""
    corners = np.union1d(start, end)
    along = points @ _SKEW
    low, high = np.minimum(along[start], along[end]) - gap_m, np.maximum(along[start], along[end]) + gap_m
    found = []
    for first in range(0, len(start), _EDGES_AT_ONCE):
        some = slice(first, first + _EDGES_AT_ONCE)
        edge, corner = pairs_within(along[corners], low[some], high[some])
        edge, corner = edge + first, corners[corner]
        run, offset = points[end[edge]] - points[start[edge]], points[corner] - points[start[edge]]
        share = ((run * offset).sum(axis=1) / np.maximum((run * run).sum(axis=1), 1e-30)).clip(0, 1)
        distance_m = np.linalg.norm(offset - share[:, None] * run, axis=1)
        near = distance_m < gap_m
        found.append((edge[near], corner[near], share[near], distance_m[near]))
    edge, corner, share, distance_m = map(np.concatenate, zip(*found, strict=True))
    return edge, corner, share, distance_m
