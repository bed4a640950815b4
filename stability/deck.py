"""Where the deck meets the side."""

import numpy as np

from .geometry import Floats, outline
from .model import Model


def deck_edge_m(model: Model) -> Floats:
    """Points along both edges, `(n, 3)`: of the freeboard deck where the hull rises above the ship's
    `depth_m`, and otherwise the upper outer corners of its sections."""
    hull, depth_m = model.hull, model.ship.depth_m
    low_x, high_x = hull[:, :, 0].min(axis=1), hull[:, :, 0].max(axis=1)
    edge = []
    for x_m in np.linspace(low_x.min() + 0.01, high_x.max() - 0.01, 21):
        segments = outline(hull[(low_x <= x_m) & (high_x >= x_m)], (1, 0, 0), x_m)
        points = segments.reshape(-1, 3)
        if depth_m is not None and (points[:, 2] < depth_m).any():
            at_depth = outline(segments[:, [0, 1, 1]], (0, 0, 1), depth_m).reshape(-1, 3)
            points = at_depth if len(at_depth) else points
        if len(points):
            edge += [points[(points[:, 2] + side * points[:, 1]).argmax()] for side in (1, -1)]
    return np.array(edge)
