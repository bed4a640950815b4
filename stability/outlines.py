"""A ship's outlines for drawing, as polygons: a profile in (x, z), a plan in (x, y), a section in (y, z)."""

from functools import lru_cache
from typing import Literal

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from .geometry import carve, outline
from .model import Array, Model, Part
from .shapes import planes_of

View = Literal["profile", "plan"]

AXES: dict[View, list[int]] = {"profile": [0, 2], "plan": [0, 1]}
FAR_M = 1e4

_SLICES = 120
# Of her length. A table of offsets has a stem and a stern in steps, which the profile smooths away.
_DETAIL_SHARES = {"profile": 0.0045, "plan": 0.0003}


@lru_cache(maxsize=4)
def hull_outline(model: Model, view: View) -> BaseGeometry:
    """Slices up her height show a bulb and a counter, and slices along her length show a sheer."""
    hull, (along, across) = model.need_hull("A drawing of the ship"), AXES[view]
    shape: BaseGeometry = shapely.Polygon(_envelope(hull, along, across)).buffer(0)
    if view == "profile":
        shape &= shapely.Polygon(_envelope(hull, across, along)[:, ::-1]).buffer(0)
    return shape.simplify(_DETAIL_SHARES[view] * model.ship.length_bp_m)


@lru_cache(maxsize=4)
def hull_section(model: Model, x_m: float) -> BaseGeometry:
    return _cut(model, 0, x_m)


@lru_cache(maxsize=16)
def hull_waterplane(model: Model, z_m: float) -> BaseGeometry:
    return _cut(model, 2, z_m)


def compartment_outline(model: Model, name: str, view: View) -> BaseGeometry:
    """It is empty for one that has only a capacity table."""
    pieces = [shapely.MultiPoint(each[:, AXES[view]]).convex_hull for each in _corners(model, name)]
    return shapely.union_all(pieces, grid_size=1e-4).buffer(0) & hull_outline(model, view)


def compartment_cut(model: Model, name: str, view: View, place_m: float) -> BaseGeometry:
    """A plan at that height, or a profile at that y, which must be near the centreplane."""
    across = AXES[view][1] - 1
    line = shapely.LineString(np.roll([(-FAR_M, place_m), (FAR_M, place_m)], across, axis=1))
    boxes = []
    for part in model.compartments[name].parts:
        if (cut := _bounds(part) & line).length:
            aft_m, fore_m = part.x_m or (-FAR_M, FAR_M)
            boxes.append(shapely.box(aft_m, cut.bounds[across], fore_m, cut.bounds[across + 2]))
    hull = hull_waterplane(model, place_m) if view == "plan" else hull_outline(model, view)
    return shapely.union_all(boxes) & hull


def compartment_section(model: Model, name: str, x_m: float) -> BaseGeometry:
    parts = [
        part for part in model.compartments[name].parts if not part.x_m or part.x_m[0] <= x_m < part.x_m[1]
    ]
    return shapely.union_all([_bounds(part) for part in parts]) & hull_section(model, x_m)


def rings(shape: BaseGeometry) -> list[list[tuple[float, float]]]:
    """Each border of each of its areas, to be filled by the even-odd rule."""
    areas = [each for each in shapely.get_parts(shape) if each.geom_type == "Polygon" and not each.is_empty]
    return [[(x, y) for x, y in ring.coords] for area in areas for ring in (area.exterior, *area.interiors)]


def _cut(model: Model, axis: int, place_m: float) -> BaseGeometry:
    segments = np.delete(outline(model.need_hull("A drawing of the ship"), np.eye(3)[axis], place_m), axis, 2)
    return shapely.build_area(shapely.union_all(shapely.linestrings(segments), grid_size=1e-4))


def _corners(model: Model, name: str) -> list[Array]:
    """Of each part."""
    return [carve(model.hull, planes_of(part)).reshape(-1, 3) for part in model.compartments[name].parts]


def _bounds(part: Part) -> BaseGeometry:
    (starboard_m, port_m), (low_m, high_m) = part.y_m or (-FAR_M, FAR_M), part.z_m or (-FAR_M, FAR_M)
    box = shapely.box(starboard_m, low_m, port_m, high_m)
    return box & shapely.Polygon(part.section_m) if part.section_m else box


def _envelope(hull: Array, along: int, across: int) -> Array:
    """Round the least and the greatest of one axis, at places along another that crowd towards its ends."""
    lows, highs = hull[:, :, along].min(axis=1), hull[:, :, along].max(axis=1)
    shares = ((1 - np.cos(np.linspace(0, np.pi, _SLICES))) / 2).clip(1e-6, 1 - 1e-6)
    least, greatest = [], []
    for place_m in lows.min() + shares * (highs.max() - lows.min()):
        cut = outline(hull[(lows <= place_m) & (place_m <= highs)], np.eye(3)[along], place_m)[:, :, across]
        if cut.size:
            least.append((place_m, cut.min()))
            greatest.append((place_m, cut.max()))
    return np.array(least + greatest[::-1])
