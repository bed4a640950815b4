"""Whether a point can be on board."""

from collections.abc import Sequence

import numpy as np

from ..hulls.rays import extremes
from ..model import Array, Model, Point, Weight

_SLACK_M = 0.05
# Rays that stand a little aside, as one along an edge of the mesh meets no face.
_ASIDE = _SLACK_M * np.array([[0.97, 0.71, 0], [0.83, -0.93, 0], [-0.91, 0.79, 0], [-0.73, -0.89, 0]])
_AXES = (
    "x runs forward from the aft perpendicular",
    "y runs to port from the centreplane",
    "z is up from the keel",
)


def misplaced(model: Model, points: Sequence[Point], roughly: bool = False) -> list[str | None]:
    """For each point, why it is neither in the hull nor over it. `roughly` allows an overhang."""
    if not points:
        return []
    low, high = _box(model)
    margin_m = (high[1] - low[1]) * np.array([1, 1, 0]) if roughly else 0
    causes = [_outside(np.array(point), low - margin_m, high + margin_m) for point in points]
    if model.mesh is None or roughly:
        return causes
    rays = (np.array(points)[:, None] + _ASIDE).reshape(-1, 3)
    bottom_m = extremes(model.mesh, rays, 2)[0].reshape(len(points), -1).min(axis=1)
    # Between twin hulls there is nothing below, but a hull on each side.
    rays[:, 2] = np.minimum(rays[:, 2], model.ship.summer_draught_m) + 1e-4
    starboard_m, port_m = extremes(model.mesh, rays[:: len(_ASIDE)], 1)
    for at, (x, y, z) in enumerate(points):
        if not causes[at] and z < bottom_m[at] - _SLACK_M and not starboard_m[at] < y < port_m[at]:
            causes[at] = f"[{x:g}, {y:g}, {z:g}] is outside the hull, which is finer there. Mend it."
    return causes


def _box(model: Model) -> tuple[Array, Array]:
    """Cargo may stand on deck, so it reaches well above the hull."""
    ship = model.ship
    if model.mesh is None:
        half_m = ship.breadth_m / 2 or ship.length_bp_m / 4
        low = np.array([-0.1 * ship.length_bp_m, -half_m, 0])
        high = np.array([1.1 * ship.length_bp_m, half_m, ship.depth_m or 2 * ship.summer_draught_m])
    else:
        low, high = model.mesh.min(axis=(0, 1)), model.mesh.max(axis=(0, 1))
    profile = model.windage.profile_m if model.windage else ()
    high[2] = max([high[2] + 1.5 * (high[1] - low[1]), *(z for _, z in profile)])
    return low, high


def _outside(point: Array, low: Array, high: Array) -> str | None:
    for axis, name in enumerate("xyz"):
        if not low[axis] - _SLACK_M <= point[axis] <= high[axis] + _SLACK_M:
            return (
                f"{name} = {point[axis]:g} m is outside the hull and what can stand on it, which is from "
                f"{low[axis]:.1f} to {high[axis]:.1f} m. Mend it: {_AXES[axis]}."
            )
    return None


def unspread(model: Model, weight: Weight) -> str | None:
    """Why a weight cannot lie between the ends that it is given."""
    if weight.x_m is None:
        return None
    (aft_m, fore_m), (low, high) = weight.x_m, _box(model)
    if not aft_m < weight.centre_m[0] < fore_m:
        return (
            f"runs from {aft_m:g} to {fore_m:g} m, but its centre is at {weight.centre_m[0]:g} m. Mend one."
        )
    if aft_m < low[0] - _SLACK_M or fore_m > high[0] + _SLACK_M:
        return f"runs beyond the hull, which is from {low[0]:.1f} to {high[0]:.1f} m. Mend it."
    return None
