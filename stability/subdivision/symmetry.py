"""Whether a ship is the same to port as to starboard, so that damage to one side stands for both."""

from __future__ import annotations

import numpy as np

from ..bodies import MOMENT
from ..model import Model, Opening
from ..shapes import shapes_of

_NEAR_M = 0.02
_NEAR_BOX_M = 0.1  # the two sides of a mesh are seldom cut into the same triangles
_MIRROR = np.array([1, -1, 1])


def is_symmetrical(model: Model) -> bool:
    twin = _twin_compartments(model)
    if twin is None:
        return False

    def mirrors(one: Opening, other: Opening) -> bool:
        return (
            (one.kind, one.area_m2, one.flow_factor) == (other.kind, other.area_m2, other.flow_factor)
            and twin.get(one.into or "") == other.into
            and {twin.get(name) for name in one.joins or ()} == set(other.joins or ())
            and np.abs(_MIRROR * one.at_m - other.at_m).max() < _NEAR_M
        )

    openings = [each for each in model.openings.values() if each.kind != "door"]  # doors count as shut
    return all(any(mirrors(one, other) for other in openings) for one in openings)


def _twin_compartments(model: Model) -> dict[str, str] | None:
    shapes = shapes_of(model)
    bodies, names = shapes.bodies, ["", *shapes.index]
    centres_m = bodies.whole[:, MOMENT] / bodies.volume_m3[:, None]
    middles_m, sizes_m = (bodies.low_m + bodies.high_m) / 2, bodies.high_m - bodies.low_m
    edges_m = np.cbrt(bodies.volume_m3)[:, None]
    figures = np.hstack([centres_m, middles_m, sizes_m, edges_m])
    mirrored = np.hstack([centres_m * _MIRROR, middles_m * _MIRROR, sizes_m, edges_m])
    near_m = np.repeat([_NEAR_M, _NEAR_BOX_M, _NEAR_BOX_M, _NEAR_M], [3, 3, 3, 1])
    alike = (np.abs(figures[:, None] - mirrored) < near_m).all(axis=2)
    sorts = [
        None,
        *((model.compartments[name].kind, model.compartments[name].permeability) for name in names[1:]),
    ]
    twin = {}
    for body, name in enumerate(names):
        matches = [other for other in np.flatnonzero(alike[body]) if sorts[other] == sorts[body]]
        if not matches:
            return None
        twin[name] = names[matches[0]]
    del twin[""]
    return twin
