"""What a page needs of a model to draw her, and to ask for her loading.

Compartments go as the convex pieces that the model gives. Whoever draws them clips them to the hull.
"""

import numpy as np
from msgspec import Struct
from shapely.geometry.base import BaseGeometry

from .. import tanks
from ..geometry import Floats
from ..model import Capacity, Compartment, Model, Part, Point, Span
from ..outlines import hull_outline, hull_section, rings
from ..shapes import shapes_of

Polygon = list[tuple[float, float]]

_ALONG = np.linspace(0.01, 0.99, 41)
_LEVELS = np.linspace(0, 1, 9)
_ALWAYS_OPEN = ("duct", "unprotected")
_DETAIL_M = 0.03


class Piece(Struct):
    x_m: Span
    section_m: Polygon
    """Convex, in (y, z)."""


class Room(Struct):
    label: str
    kind: str
    capacity_m3: float
    pieces: list[Piece]
    heights_m: Polygon
    """Volumes, each with the height of its surface above the baseline."""


class Sketch(Struct, kw_only=True):
    length_bp_m: float
    summer_draught_m: float
    has_hull: bool
    profile_m: Polygon
    upperworks_m: Polygon
    sections_m: list[tuple[float, Polygon]]
    """Each with its x."""
    compartments: dict[str, Room]
    doors: dict[str, Point]


def sketch_of(model: Model) -> Sketch:
    profile_m, sections_m = _plain_box(model) if model.mesh is None else _hull(model)
    return Sketch(
        length_bp_m=model.ship.length_bp_m,
        summer_draught_m=model.ship.summer_draught_m,
        has_hull=model.mesh is not None,
        profile_m=profile_m,
        upperworks_m=list(model.windage.profile_m) if model.windage else [],
        sections_m=sections_m,
        compartments={name: _room(model, each) for name, each in model.compartments.items()},
        doors={name: each.at_m for name, each in model.openings.items() if each.kind not in _ALWAYS_OPEN},
    )


def _hull(model: Model) -> tuple[Polygon, list[tuple[float, Polygon]]]:
    profile = hull_outline(model, "profile")
    places_m = np.interp(_ALONG, (0, 1), profile.bounds[::2]).round(2).tolist()
    sections = [(x_m, _joined(hull_section(model, x_m).simplify(_DETAIL_M))) for x_m in places_m]
    return _joined(profile), [(x_m, section) for x_m, section in sections if section]


def _joined(shape: BaseGeometry) -> Polygon:
    """Its borders as one. Each further one is reached from the first, and left by the same way."""
    borders = rings(shape)
    return _rounded([point for border in borders for point in (*border, borders[0][0])])


def _plain_box(model: Model) -> tuple[Polygon, list[tuple[float, Polygon]]]:
    ship, half_m = model.ship, _breadth_m(model) / 2
    height_m = (0.0, ship.depth_m or 1.4 * ship.summer_draught_m)
    section = _rectangle((-half_m, half_m), height_m)
    return _rectangle((0, ship.length_bp_m), height_m), [(ship.length_bp_m / 2, section)]


def _breadth_m(model: Model) -> float:
    return model.ship.breadth_m or model.ship.length_bp_m / 6.5


def _room(model: Model, compartment: Compartment) -> Room:
    name = compartment.name
    if table := compartment.table:
        pieces = [_block(table, compartment.x_m, _breadth_m(model))]
        (_, floor_m), _, (_, top_m), _ = pieces[0].section_m
        heights_m = [(0.0, floor_m), (float(table.volume_m3[-1]), top_m)]
    else:
        shapes = shapes_of(model)
        low, high = shapes.span_m(name)
        pieces = [_piece(part, low, high) for part in compartment.parts]
        z_m = low[2] + _LEVELS * (high[2] - low[2])
        soundings = shapes.soundings(name, z_m - shapes.gauge_m(name)[2])
        heights_m = [(each.volume_m3, z) for each, z in zip(soundings, z_m, strict=True)]
    capacity_m3 = tanks.capacity_m3(model, name)
    return Room(compartment.label, compartment.kind, capacity_m3, pieces, _rounded(heights_m))


def _piece(part: Part, low: Floats, high: Floats) -> Piece:
    x_m, y_m, z_m = (
        (float(max(span[0], least)), float(min(span[1], most))) if span else (float(least), float(most))
        for span, least, most in zip((part.x_m, part.y_m, part.z_m), low, high, strict=True)
    )
    if not part.section_m:
        return Piece(x_m, _rectangle(y_m, z_m))
    return Piece(x_m, _rounded([(np.clip(y, *y_m), np.clip(z, *z_m)) for y, z in part.section_m]))


def _block(table: Capacity, x_m: Span | None, ship_breadth_m: float) -> Piece:
    """A capacity table tells no shape, so this is a block of the same volume about the same centre."""
    volume_m3, (x, y, z) = float(table.volume_m3[-1]), table.centre_m[-1].tolist()
    height_m = float(np.nan_to_num(np.ptp(table.level_m))) or volume_m3 ** (1 / 3)
    floor_m2, widest_m = volume_m3 / height_m, max(ship_breadth_m - 2 * abs(y), 1.0)
    length_m = x_m[1] - x_m[0] if x_m else floor_m2 / min(floor_m2**0.5, widest_m)
    half_m = min(floor_m2 / length_m, widest_m) / 2
    section = _rectangle((y - half_m, y + half_m), (z - height_m / 2, z + height_m / 2))
    return Piece(x_m or (x - length_m / 2, x + length_m / 2), section)


def _rectangle(across: Span, up: Span) -> Polygon:
    return _rounded([(across[0], up[0]), (across[1], up[0]), (across[1], up[1]), (across[0], up[1])])


def _rounded(points: Polygon) -> Polygon:
    return [(round(float(first), 2), round(float(second), 2)) for first, second in points]
