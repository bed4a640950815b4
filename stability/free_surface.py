"""The booklet's ways of allowing for slack tanks, by IS Code B 3.1. Each holds the liquid still.

inertia      G rises by the sum of density times each surface's actual inertia, over the displacement.
greatest     The same, but a tank whose filling changes at sea takes its greatest inertia, and each kind of
             consumable has its worst centre tank or pair slack.
coefficient  GM as for `inertia`. GZ loses the moment of a half-full box that has the tank's outer dimensions.
"""

from collections.abc import Iterable, Iterator

import numpy as np
from msgspec.structs import replace

from . import tanks
from .model import Array, Condition, Fill, Model
from .shapes import shapes_of

FULL_SHARE = 0.98  # B 3.1.2: from here up, only a cargo tank is corrected
CARGO_HEEL_DEG = 5.0
SMALL_TANK_SHARE = 0.01  # of the lightship's mass, as a moment at 30°
CONSUMABLES = ("fuel", "lubricant", "fresh-water")


def as_weights(model: Model, condition: Condition) -> Condition:
    """The same condition, with each fill that has no shape as a weight and a free-surface moment."""
    return held_still(model, condition, [name for name in condition.fills if model.compartments[name].table])


def held_still(model: Model, condition: Condition, names: Iterable[str]) -> Condition:
    """Those fills become weights, each with the moment that the condition's method gives it."""
    fills = {name: condition.fills[name] for name in names}
    if not fills:
        return condition
    liquids = {name: fill for name, fill in fills.items() if fill.volume_m3 > 0 and not fill.solid}
    moments_tm = {name: fill.density * _inertia_m4(model, name, fill) for name, fill in liquids.items()}
    if condition.free_surface == "greatest":
        moments_tm |= _greatest_tm(model, liquids)
    return replace(
        condition,
        weights=condition.weights | {name: tanks.as_weight(model, condition, name) for name in fills},
        fills={name: fill for name, fill in condition.fills.items() if name not in fills},
        free_surface_tm=condition.free_surface_tm | moments_tm,
    )


def box_coefficient(breadth_over_height: float, heels_deg: Array) -> Array:
    """k, for heels from 0 to 90°."""
    beta, heel = breadth_over_height, np.radians(heels_deg).clip(1e-9, np.pi / 2)
    sin, cos, tan = np.sin(heel), np.cos(heel), np.tan(heel)
    clear_of_the_top = beta * sin * (1 + tan**2 / 2) / 12
    against_it = (cos + sin / beta) / 8 - cos * (1 + 1 / (2 * tan**2)) / (12 * beta**2)
    return np.asarray(np.where(beta * tan <= 1, clear_of_the_top, against_it))


def box_moments_tm(model: Model, name: str, density: float, heels_deg: Array) -> Array:
    """Mfs, with the sign of the heel. It is 0 for a tank that is too small to count."""
    low, high = shapes_of(model).span_m(name)
    (length_m, breadth_m, height_m), volume_m3 = high - low, tanks.capacity_m3(model, name)
    scale_tm = density * volume_m3 * breadth_m * np.sqrt(volume_m3 / (length_m * breadth_m * height_m))
    moments_tm = scale_tm * box_coefficient(breadth_m / height_m, np.abs(np.append(30, heels_deg)))
    counts = moments_tm[0] >= SMALL_TANK_SHARE * model.lightship.mass_t
    return np.asarray(moments_tm[1:] * np.sign(heels_deg) * counts)


def _is_full(model: Model, name: str, fill: Fill) -> bool:
    return fill.volume_m3 >= (FULL_SHARE - 1e-9) * tanks.capacity_m3(model, name)


def _inertia_m4(model: Model, name: str, fill: Fill) -> float:
    compartment = model.compartments[name]
    if not _is_full(model, name, fill):
        return tanks.sounding(model, name, fill.volume_m3).inertia_m4
    if compartment.use != "cargo":
        return 0.0
    volume_m3 = FULL_SHARE * tanks.capacity_m3(model, name)
    if compartment.table:
        return tanks.sounding(model, name, volume_m3).inertia_m4
    [moment_m4] = tanks.shifting_moments_m4(model, name, volume_m3, np.array([CARGO_HEEL_DEG]))
    return float(moment_m4 / np.sin(np.radians(CARGO_HEEL_DEG)))


def _greatest_tm(model: Model, liquids: dict[str, Fill]) -> dict[str, float]:
    worst_tm = {}
    for name, fill in liquids.items():
        inertias_m4 = tanks.capacity_table(model, name, 0.1).inertia_m4
        if model.compartments[name].use != "cargo" and inertias_m4 is not None:
            actual_m4 = tanks.sounding(model, name, fill.volume_m3).inertia_m4
            worst_tm[name] = fill.density * max(float(inertias_m4.max()), actual_m4)
    slack = {name for name in worst_tm if not _is_full(model, name, liquids[name])}
    for use in CONSUMABLES:
        names = [name for name in worst_tm if model.compartments[name].use == use]
        slack |= max(
            _pairs(model, names), key=lambda pair: sum(worst_tm[name] for name in pair), default=set()
        )
    return {name: worst_tm[name] for name in slack}


def _pairs(model: Model, names: list[str]) -> Iterator[set[str]]:
    """Each tank with the one that lies most nearly opposite. A centre tank is its own opposite."""
    centres_m = np.array(
        [tanks.sounding(model, name, tanks.capacity_m3(model, name)).centre_m for name in names]
    )
    for name, centre_m in zip(names, centres_m, strict=True):
        off_m = np.linalg.norm(centres_m - centre_m * [1, -1, 1], axis=1)
        yield {name, names[off_m.argmin()] if off_m.min() < abs(centre_m[1]) else name}
