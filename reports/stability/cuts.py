"""Where to cut a ship, so that a few plans and one section show the compartments that matter."""

from collections.abc import Collection, Mapping
from itertools import pairwise

import numpy as np

from ...stability import outlines
from ...stability.model import Model
from ...stability.shapes import shapes_of

_THINNEST_M = 0.3
_OFF_M = 1e-3  # so that no cut runs along a bulkhead, a deck or a row of vertices


def plan_heights_m(model: Model, worth: Mapping[str, float], most: int) -> list[float]:
    """From the top down. Each shows the most that is not yet shown, by the worth of each compartment."""
    shapes = shapes_of(model)
    spans_m = {name: np.array(shapes.span_m(name))[:, 2] for name in worth if name in shapes.index}
    edges_m = np.unique([*spans_m.values()]).tolist()
    places_m = [
        round((low + high) / 2, 1) + _OFF_M for low, high in pairwise(edges_m) if high - low > _THINNEST_M
    ]
    cut = {z_m: {name for name, (low, high) in spans_m.items() if low < z_m < high} for z_m in places_m}
    heights_m: list[float] = []
    left, draught_m = set(spans_m), model.ship.summer_draught_m
    while len(heights_m) < most and any(names & left for names in cut.values()):
        best_m = max(
            cut, key=lambda z_m: (sum(worth[name] for name in cut[z_m] & left), -abs(z_m - draught_m))
        )
        heights_m.append(best_m)
        left -= cut[best_m]
    return sorted(heights_m, reverse=True) or [draught_m + _OFF_M]


def section_x_m(model: Model, flooded: Collection[str]) -> float:
    """Through as many flooded compartments as can be, where she is fullest. With none, it is amidships."""
    spans_m = [np.array(shapes_of(model).span_m(name))[:, 0] for name in flooded]
    if not spans_m:
        return model.ship.length_bp_m / 2

    def merit(x_m: float) -> tuple[int, float]:
        return sum(aft < x_m < fore for aft, fore in spans_m), round(outlines.hull_section(model, x_m).area)

    return max((float(np.mean(each)) for each in spans_m), key=merit)
