"""Shear force and bending moment in still water.

At each station, the shear is the weight less the buoyancy of all that lies aft of it, and the bending moment
is the moment of both about the station. Hogging is positive.
"""

import numpy as np
from msgspec import Struct

from .afloat import Afloat
from .bodies import upright_axes
from .criterion import Criterion, at_most
from .free_surface import as_weights
from .model import Array, Condition, Model, Weight
from .shapes import shapes_of

STATIONS = 101

_BESIDE_M = 1e-4  # so that the shear is seen on both sides of a weight that stands at one point


class Strength(Struct, frozen=True, kw_only=True):
    x_m: list[float]
    shear_t: list[float]
    bending_tm: list[float]


def still_water(model: Model, condition: Condition) -> Strength:
    """Upright, at her trim."""
    model.need_hull("Shear and bending")
    condition = as_weights(model, condition)
    shapes, floating = shapes_of(model), Afloat(model, condition).at([0])
    weights = [*_lightship(model), *condition.weights.values()]
    x_m = _stations_m(model, weights)

    def aft_of(name: str | None, up: Array, level_m: float, density: float) -> Array:
        volume_m3, moment_m4 = shapes.cuts_aft_of(name, x_m, up, level_m).T[:2]
        return np.multiply(density, [volume_m3, volume_m3 * x_m - moment_m4])

    buoyancy = aft_of(None, floating.up[0], floating.level_m[0], condition.sea_density)
    loads = sum(_weight_aft_of(weight, x_m) for weight in weights) - buoyancy
    for name, fill in condition.fills.items():
        if fill.volume_m3 > 0:
            axes = upright_axes(1) if fill.solid else floating.axes
            [level_m], _ = shapes.bodies.fill(
                np.array([shapes.index[name]]), axes, np.array([fill.volume_m3])
            )
            loads += aft_of(name, axes[0, 2], level_m, fill.density)
    # Trim leans the plumb line, and leaves a small couple at the bow. It is shared out as the buoyancy is.
    shear_t, bending_tm = loads - loads[:, -1:] * buoyancy[0] / buoyancy[0, -1]
    return Strength(x_m=x_m.tolist(), shear_t=shear_t.tolist(), bending_tm=bending_tm.tolist())


def strength_criteria(model: Model, found: Strength) -> dict[str, Criterion]:
    """The greatest share of what is permitted. Limits run straight between their stations, and no further."""
    x_m, shear_t, bending_tm = np.array([found.x_m, found.shear_t, found.bending_tm])
    criteria = {}
    for name, key, words, loads in (
        ("shear", "shear_t", "Shear force", np.abs(shear_t)),
        ("hogging", "hogging_tm", "Hogging moment", bending_tm.clip(min=0)),
        ("sagging", "sagging_tm", "Sagging moment", (-bending_tm).clip(min=0)),
    ):
        if limits := {limit.x_m: size for limit in model.strength if (size := getattr(limit, key))}:
            percent = 100 * loads / np.interp(x_m, list(limits), list(limits.values()), np.inf, np.inf)
            label = f"{words} at x = {x_m[percent.argmax()]:.1f} m" if percent.any() else words
            criteria[name] = at_most(label, float(percent.max()), 100.0, "%", "Her loading manual")
    return criteria


def _lightship(model: Model) -> list[Weight]:
    blocks = model.lightship.distribution
    scale = model.lightship.mass_t / sum(block.mass_t for block in blocks)
    return [Weight(mass_t=scale * block.mass_t, centre_m=block.centre_m, x_m=block.x_m) for block in blocks]


def _stations_m(model: Model, weights: list[Weight]) -> Array:
    """Even steps, and each place where the load changes suddenly."""
    shapes = shapes_of(model)
    places_m = [limit.x_m for limit in model.strength]
    places_m += [corner[0] for name in shapes.index for corner in shapes.span_m(name)]
    for weight in weights:
        places_m += weight.x_m or (weight.centre_m[0] - _BESIDE_M, weight.centre_m[0] + _BESIDE_M)
    even_m = np.linspace(model.hull[:, :, 0].min(), model.hull[:, :, 0].max(), STATIONS)
    return np.union1d(even_m, places_m)


def _weight_aft_of(weight: Weight, x_m: Array) -> Array:
    """Its mass aft of each station, and the moment of that. A spread weight is a trapezium."""
    centre_m = weight.centre_m[0]
    if weight.x_m is None:
        return np.multiply(weight.mass_t, [x_m > centre_m, (x_m - centre_m).clip(min=0)])
    aft_m, fore_m = weight.x_m
    # A centre beyond the middle third would need a negative load, so it makes a shorter triangle.
    aft_m, fore_m = max(aft_m, 3 * centre_m - 2 * fore_m), min(fore_m, 3 * centre_m - 2 * aft_m)
    length_m = fore_m - aft_m
    on, lean = ((x_m - aft_m) / length_m).clip(0, 1), 6 * ((centre_m - aft_m) / length_m - 0.5)
    share = on + lean * (on**2 - on)
    lever_m = length_m * (on**2 / 2 + lean * (on**3 / 3 - on**2 / 2)) + (x_m - fore_m).clip(min=0)
    return np.multiply(weight.mass_t, [share, lever_m])
