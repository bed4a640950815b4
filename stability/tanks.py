"""A compartment's contents, whether it is known by its shape or by its capacity table."""

import numpy as np

from .bodies import MOMENT, earth_axes
from .model import Array, Capacity, Condition, Model, Weight
from .shapes import Sounding, shapes_of


def capacity_m3(model: Model, name: str) -> float:
    table = model.compartments[name].table
    return float(table.volume_m3[-1]) if table else shapes_of(model).capacity_m3(name)


def levels_m(model: Model, name: str) -> tuple[float, float]:
    """The least and greatest level that mean anything. They are NaN if its table has none."""
    if table := model.compartments[name].table:
        return float(table.level_m[0]), float(table.level_m[-1])
    shapes = shapes_of(model)
    low, high = (float(corner[2] - shapes.gauge_m(name)[2]) for corner in shapes.span_m(name))
    return min(low, 0.0), high


def volume_at_m3(model: Model, name: str, level_m: float) -> float:
    if table := model.compartments[name].table:
        return float(np.interp(level_m, table.level_m, table.volume_m3))
    return shapes_of(model).sounding(name, level_m=level_m).volume_m3


def sounding(model: Model, name: str, volume_m3: float) -> Sounding:
    """Upright, on an even keel."""
    table = model.compartments[name].table
    if not table:
        return shapes_of(model).sounding(name, volume_m3=volume_m3)
    inertia_m4 = np.zeros(len(table.volume_m3)) if table.inertia_m4 is None else table.inertia_m4
    columns = table.level_m, inertia_m4, *table.centre_m.T
    level_m, inertia, *centre_m = (float(np.interp(volume_m3, table.volume_m3, each)) for each in columns)
    is_slack = 0 < volume_m3 < table.volume_m3[-1]
    return Sounding(level_m, volume_m3, np.array(centre_m), inertia if is_slack else 0.0)


def capacity_table(model: Model, name: str, step_m: float) -> Capacity:
    if table := model.compartments[name].table:
        return table
    low_m, high_m = levels_m(model, name)
    steps = np.arange(np.floor(low_m / step_m + 1e-6), np.ceil(high_m / step_m - 0.02))
    rows = shapes_of(model).soundings(name, [*(steps * step_m), high_m])
    return Capacity(
        level_m=np.array([row.level_m for row in rows]),
        volume_m3=np.array([row.volume_m3 for row in rows]),
        centre_m=np.array([row.centre_m for row in rows]),
        inertia_m4=np.array([row.inertia_m4 for row in rows]),
    )


def shifting_moments_m4(model: Model, name: str, volume_m3: float, heels_deg: Array) -> Array:
    """The heeling moment of a liquid of unit density, as it really shifts in a compartment with a shape."""
    shapes, heels = shapes_of(model), np.radians(np.append(0, heels_deg))
    bodies = np.full(len(heels), shapes.index[name])
    _, cuts = shapes.bodies.fill(bodies, earth_axes(heels, 0 * heels), np.full(len(heels), volume_m3))
    _, across, up = (cuts[1:, MOMENT] - cuts[0, MOMENT]).T
    return np.asarray(up * np.sin(heels[1:]) - across * np.cos(heels[1:]))


def as_weight(model: Model, condition: Condition, name: str) -> Weight:
    fill = condition.fills[name]
    x_m, y_m, z_m = sounding(model, name, fill.volume_m3).centre_m.tolist()
    return Weight(mass_t=fill.mass_t, centre_m=(x_m, y_m, z_m), x_m=model.compartments[name].x_m)
