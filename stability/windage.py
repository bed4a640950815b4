"""The side that the wind blows on."""

import numpy as np

from .model import Array, Model, Outline


def windage(model: Model, draught_m: float, trim_m: float = 0.0) -> tuple[float, float]:
    """The area above water and the height of its centre. With no profile, the box round the hull serves."""
    profile = model.windage.profile_m if model.windage and model.windage.profile_m else _envelope(model)
    points = np.array(profile, dtype=float)
    water_m = draught_m + trim_m * (0.5 - points[:, 0] / model.ship.length_bp_m)
    return area_and_height(_above(points, points[:, 1] - water_m))


def area_and_height(outline: Array) -> tuple[float, float]:
    """Of an outline (n, 2) that runs either way round."""
    (x, z), (next_x, next_z) = outline.T, np.roll(outline, -1, axis=0).T
    twice = x * next_z - next_x * z
    if abs(twice.sum()) < 1e-9:
        return 0.0, 0.0
    return float(abs(twice.sum()) / 2), float((twice * (z + next_z)).sum() / (3 * twice.sum()))


def _above(points: Array, height_m: Array) -> Array:
    kept = []
    for this in range(len(points)):
        last = this - 1
        if (height_m[last] > 0) != (height_m[this] > 0):
            share = height_m[last] / (height_m[last] - height_m[this])
            kept.append(points[last] + share * (points[this] - points[last]))
        if height_m[this] > 0:
            kept.append(points[this])
    return np.array(kept).reshape(-1, 2)


def _envelope(model: Model) -> Outline:
    corners = model.need_hull("The wind's lever, with no profile in [windage],").reshape(-1, 3)
    (aft, _, low), (fore, _, high) = corners.min(axis=0), corners.max(axis=0)
    return (aft, low), (fore, low), (fore, high), (aft, high)
