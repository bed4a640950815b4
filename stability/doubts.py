"""What is unlikely in a model, though it can be worked with."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from .booklet.lookup import Beyond
from .hulls.topology import place
from .hydrostatics import hydrostatics
from .intact.limits import upright
from .model import Array, Model
from .shapes import shapes_of

LEAST_TESTS = 4  # IACS UR L5, 6
SLIVER_SHARE = 0.001
GAP_SHARE = 0.02
NEAR_M = 0.5


def doubts_about(model: Model) -> list[str]:
    doubts = [*model.notes, *_lacks(model), *_deadweight(model)]
    if model.mesh is not None:
        doubts += [*_dimensions(model), *_overlaps(model), *_gaps(model), *_strays(model)]
    return doubts


def _lacks(model: Model) -> Iterator[str]:
    ship, booklet = model.ship, model.booklet
    if not (model.windage or booklet.windage):
        yield "There is no windage, so the weather criterion cannot be assessed."
    elif not ship.breadth_m:
        yield "ship.breadth_m is not given, so the weather criterion cannot be assessed."
    if model.mesh is None and not booklet.downflooding:
        yield "There is no table of downflooding angles, so no heel is taken to flood her."
    if model.mesh is not None and all(each.kind != "unprotected" for each in model.openings.values()):
        yield "There is no unprotected opening, so no heel is taken to flood her."
    if ship.carries_passengers and not (ship.persons and ship.service_speed_kn):
        yield "A passenger ship's criteria need persons and service_speed_kn in [ship]."
    if len(model.tests) < LEAST_TESTS:
        yield f"[tests] has {len(model.tests)} conditions. IACS UR L5 asks for at least {LEAST_TESTS}."


def _deadweight(model: Model) -> Iterator[str]:
    try:
        summer_t = upright(model, model.ship.summer_draught_m)["displacement_t"]
    except Beyond:
        yield "The hydrostatics do not reach her summer draught."
        return
    deadweight_t, stated_t = summer_t - model.lightship.mass_t, model.ship.deadweight_t
    if deadweight_t < -GAP_SHARE * summer_t:
        yield f"The lightship weighs more than her summer displacement of {summer_t:,.0f} t."
    elif stated_t and abs(deadweight_t - stated_t) > GAP_SHARE * summer_t:
        yield f"At her summer draught she carries {deadweight_t:,.0f} t, but deadweight_t is {stated_t:,.0f}."


def _dimensions(model: Model) -> Iterator[str]:
    ship, hull = model.ship, model.hull
    [summer] = hydrostatics(model, ship.summer_draught_m)
    low, high = hull.min(axis=(0, 1)), hull.max(axis=(0, 1))
    if not 0.97 < summer.waterline_length_m / ship.length_bp_m < 1.08:
        yield f"Her waterline is {summer.waterline_length_m:.2f} m, but length_bp_m is {ship.length_bp_m:g}."
    if not 0.99 * summer.waterline_breadth_m < ship.breadth_m < 1.01 * (high[1] - low[1]):
        yield f"The hull is {high[1] - low[1]:.2f} m broad, but breadth_m is {ship.breadth_m:g}."
    if ship.depth_m and ship.depth_m > 1.01 * high[2]:
        yield f"The hull ends at z = {high[2]:.2f} m, but depth_m is {ship.depth_m:g}."
    if abs(summer.tcb_m) > 0.001 * ship.breadth_m:
        yield f"The hull is not symmetrical: upright, its buoyancy is {abs(summer.tcb_m):.3f} m off centre."
    if abs(low[2]) > 0.02 * ship.summer_draught_m:
        yield f"The hull's foot is at z = {low[2]:.2f} m. Draughts count from z = 0: is that her baseline?"
    if (given := model.subdivision) and not 0.9 < given.length_m / (high[0] - low[0]) < 1.01:
        yield f"The hull is {high[0] - low[0]:.2f} m long, but subdivision.length_m is {given.length_m:g}."


def _overlaps(model: Model) -> Iterator[str]:
    shapes = shapes_of(model)
    for one, other in combinations(shapes.index, 2):
        shared_m3 = shapes.overlap_m3(one, other)
        if shared_m3 and shared_m3 > SLIVER_SHARE * min(shapes.capacity_m3(one), shapes.capacity_m3(other)):
            yield f"{one} and {other} overlap by {shared_m3:,.1f} m3, which would count twice."


def _gaps(model: Model) -> Iterator[str]:
    """Below the summer waterline, between each bulkhead and the next."""
    shapes = shapes_of(model)
    if not shapes.index:
        return
    ends_m = [corner[0] for name in shapes.index for corner in shapes.span_m(name)]
    x_m = np.unique(np.round([model.hull[:, :, 0].min(), *ends_m, model.hull[:, :, 0].max()], 3))

    def slices_m3(name: str | None) -> Array:
        return np.diff(shapes.volumes_aft_of(name, x_m, (0, 0, 1), model.ship.summer_draught_m))

    hull_m3 = slices_m3(None)
    free_m3 = hull_m3 - sum(map(slices_m3, shapes.index))
    is_gap = (free_m3 > GAP_SHARE * hull_m3) & (free_m3 > 1e-5 * hull_m3.sum())
    for first, last in np.flatnonzero(np.diff(is_gap, prepend=False, append=False)).reshape(-1, 2):
        yield (
            f"There is a gap from x = {x_m[first]:g} to {x_m[last]:g} m: {free_m3[first:last].sum():,.1f} m3 "
            "under water is in no compartment, so no damage can flood it."
        )


def _strays(model: Model) -> Iterator[str]:
    shapes = shapes_of(model)
    points = [(f"The gauge of {name}", each.gauge_m, [name]) for name, each in model.compartments.items()]
    for name, each in model.openings.items():
        # A door is in a wall of both spaces. A duct may run anywhere between them.
        groups = (
            [[*each.joins]] if each.joins and each.kind == "duct" else [[one] for one in each.joins or ()]
        )
        points += [(name, each.at_m, names) for names in groups]
    for what, point, names in points:
        if point and all(name in shapes.index for name in names):
            corners = np.concatenate([shapes.span_m(name) for name in names])
            if np.maximum(corners.min(axis=0) - point, point - corners.max(axis=0)).max() > NEAR_M:
                yield f"{what} is at {place(np.array(point))}, which is away from {' and '.join(names)}."
    for name, opening in model.openings.items():
        if opening.kind == "unprotected" and opening.at_m[2] <= model.ship.summer_draught_m:
            yield f"{name} is unprotected, and under water at her summer draught."
