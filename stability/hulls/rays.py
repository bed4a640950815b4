"""Tells inside from outside, by rays along the axes.

Along a ray, each face that is entered from the front adds 1 and each that is left takes 1 away. A sound
solid counts 1 inside and 0 outside. Anything else is an overlap, or a part that is inside out.
"""

from typing import NamedTuple

import numpy as np

from ..model import Array
from .topology import Indices, Mask, pairs_within, place

MAX_OVERLAP = 0.002
MAX_HOLLOW = 0.01

_STATIONS, _HEIGHTS = 97, 41
_PAIRS_AT_ONCE = 1_000_000


class Hits(NamedTuple):
    """In order of ray, and along each."""

    ray: Indices
    at_m: Array
    entering: Array
    """1 or -1"""


def hits(triangles: Array, through: Array, axis: int) -> Hits:
    """Where the lines along one axis, through points (p, 3), meet the faces."""
    across = [(axis + 1) % 3, (axis + 2) % 3]
    sweep, other = sorted(across)
    found = []
    step = max(_PAIRS_AT_ONCE // len(through), 1000)
    for some in (triangles[first : first + step] for first in range(0, len(triangles), step)):
        low, high = some.min(axis=1), some.max(axis=1)
        face, ray = pairs_within(through[:, sweep], low[:, sweep], high[:, sweep])
        near = (low[face, other] <= through[ray, other]) & (through[ray, other] <= high[face, other])
        corners, ray = some[face[near]], ray[near]
        u, v = (corners[:, :, each] - through[ray, each, None] for each in across)
        shares = np.roll(u, -1, 1) * np.roll(v, -2, 1) - np.roll(u, -2, 1) * np.roll(v, -1, 1)
        met = (shares > 0).all(axis=1) | (shares < 0).all(axis=1)
        whole = shares[met].sum(axis=1)
        found.append((ray[met], (shares[met] * corners[met, :, axis]).sum(axis=1) / whole, -np.sign(whole)))
    ray, at_m, entering = map(np.concatenate, zip(*found, strict=True))
    order = np.lexsort((at_m, ray))
    return Hits(ray[order], at_m[order], entering[order])


def extremes(triangles: Array, points: Array, axis: int) -> tuple[Array, Array]:
    """The first and last face on the line through each point. They are infinite where it meets none."""
    met = hits(triangles, points, axis)
    first, last = np.full(len(points), np.inf), np.full(len(points), -np.inf)
    np.minimum.at(first, met.ray, met.at_m)
    np.maximum.at(last, met.ray, met.at_m)
    return first, last


def hidden(triangles: Array, points: Array, margin_m: float) -> Mask:
    """Which points have a face before them from each of the six sides."""
    result = np.ones(len(points), dtype=bool)
    for axis in range(3):
        first, last = extremes(triangles, points, axis)
        result &= (first < points[:, axis] - margin_m) & (last > points[:, axis] + margin_m)
    return result


def unsoundness(triangles: Array, draught_m: float) -> str | None:
    """Why a closed surface is not that of a hull, if it is not."""
    low, high = triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))
    # Odd shares keep the rays off the edges of a regular mesh.
    x, z = np.meshgrid((np.arange(_STATIONS) + 0.5137) / _STATIONS, (np.arange(_HEIGHTS) + 0.4729) / _HEIGHTS)
    through = low + (high - low) * np.stack([x.ravel(), np.zeros(x.size), z.ravel()], axis=1)
    met = hits(triangles, through, 1)
    whole_rays = (np.bincount(met.ray, met.entering, len(through)) == 0)[met.ray]
    ray, at_m, entering = (each[whole_rays] for each in met)
    count = entering.cumsum()[:-1]
    length_m = np.diff(at_m) * (ray[1:] == ray[:-1])
    middle = through[ray[1:].astype(int)]
    middle[:, 1] = at_m[1:] - length_m / 2
    solid_m = length_m[count != 0].sum()
    if solid_m <= 0:
        return "encloses no volume. Is it only a sheet? Export the hull's whole outer surface."
    twice_m = length_m * ((count > 1) | (count < 0))
    if twice_m.sum() > MAX_OVERLAP * solid_m:
        return (
            f"has solids that overlap or faces that cross, near {place(middle[twice_m.argmax()])}. "
            "Join the solids into one, or leave out the appendage."
        )
    gaps = np.flatnonzero((count == 0) & (length_m > 0) & (middle[:, 2] < draught_m))
    if gaps.size:
        # The gap between twin hulls or skegs is open from below.
        gaps = gaps[extremes(triangles, middle[gaps], 2)[0] < middle[gaps, 2]]
        if length_m[gaps].sum() > MAX_HOLLOW * solid_m:
            return (
                f"is hollow near {place(middle[gaps[length_m[gaps].argmax()]])}: it has an inner skin, which "
                "would count as open to the sea. Export the outer surface alone."
            )
    return None
