"""The ship as she floats: profile, plan and section. The sea is level, and she trims and heels in it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from math import atan, degrees

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from ...stability import outlines, tanks
from ...stability.model import Fill, Model
from ...stability.outlines import FAR_M
from ...stability.shapes import shapes_of
from ..pdf.pen import GREY, INK, RED, SMALL, TINT, Style
from .sketch import WIDTH_PT, Ink, Sketch, Spot

_HULL, _BULKHEAD, _UPPERWORKS = Ink(INK, width_pt=0.9), Ink("#8d98a3", width_pt=0.35), Ink(GREY, TINT, 0.4)
_SEA, _WATERLINE = Ink(fill="#dcedf9"), Ink("#1673b8", width_pt=0.8)
_FLOODED, _FLOODWATER = Ink(RED, RED, 0.8, 0.1), Ink(fill="#1673b8", opacity=0.6)
_CONTENTS = {
    "Cargo": Ink(fill="#c9a86a", opacity=0.55),
    "Ballast": Ink(fill="#3fae8c", opacity=0.45),
    "Oil and stores": Ink(fill="#a8603a", opacity=0.45),
    "Fresh water": Ink(fill="#8f8fe0", opacity=0.5),
}
_CONTENTS_BY_USE = {"cargo": "Cargo", "ballast": "Ballast", "fresh-water": "Fresh water"}
_OPENINGS = {
    "Unprotected": Ink(RED, RED),
    "Weathertight": Ink("#c46a00", "#ffffff", 0.7),
    "Door or duct": Ink(INK, INK),
}
_OPENINGS_BY_KIND = {"unprotected": "Unprotected", "door": "Door or duct", "duct": "Door or duct"}
_NAME = Style(5.5, colour=INK)
_MAX_PROFILE_PT, _MAX_PLAN_PT, _SECTION_PT = 150.0, 110.0, 125.0
_SPAN_PT = 8, WIDTH_PT - 8

Placing = Callable[[BaseGeometry], BaseGeometry]


@dataclass(frozen=True)
class Scene:
    model: Model
    draughts_m: tuple[float, float] | None = None
    """Aft and fore. With none, no sea is drawn."""
    heel_deg: float = 0.0
    fills: Mapping[str, Fill] = field(default_factory=dict)
    flooded: tuple[str, ...] = ()

    def draught_m(self, x_m: float) -> float:
        aft_m, fore_m = self.draughts_m or (0, 0)
        return aft_m + (fore_m - aft_m) * x_m / self.model.ship.length_bp_m


def views(scene: Scene) -> list[Sketch]:
    """None for a ship that has no hull."""
    return [] if scene.model.mesh is None else [profile(scene), plan(scene), section(scene)]


def profile(scene: Scene, span_pt: Spot = _SPAN_PT) -> Sketch:
    model, length_m = scene.model, scene.model.ship.length_bp_m
    trim_deg = degrees(atan((scene.draught_m(0) - scene.draught_m(length_m)) / length_m))

    def floated(shape: BaseGeometry) -> BaseGeometry:
        return affinity.rotate(affinity.translate(shape, 0, -scene.draught_m(0)), trim_deg, (0, 0))

    hull = outlines.hull_outline(model, "profile")
    corners = model.windage.profile_m if model.windage else ()
    upperworks = shapely.Polygon(corners) & shapely.box(-FAR_M, hull.bounds[3], FAR_M, FAR_M)
    frame = _Frame(scene, floated, [hull, upperworks], [0, 2], (*span_pt, _MAX_PROFILE_PT), "Profile")
    frame.sea()
    frame.draw(upperworks, _UPPERWORKS)
    frame.ship(
        hull, {name: outlines.compartment_outline(model, name, "profile") for name in model.compartments}
    )
    for x_m, name in (0, "AP"), (length_m, "FP"):
        x, y = frame.spot(x_m, 0)
        frame.sketch.line([(x, 11), (x, y)], Ink(GREY, width_pt=0.3))
        draught = f" {scene.draught_m(x_m):.2f} m" if scene.draughts_m else ""
        frame.sketch.write((x, 3), name + draught, align=x_m / length_m)
    return frame.sketch


def plan(scene: Scene) -> Sketch:
    model, hull = scene.model, outlines.hull_outline(scene.model, "plan")
    frame = _Frame(scene, lambda shape: shape, [hull], [0, 1], (*_SPAN_PT, _MAX_PLAN_PT), "Plan")
    spaces = {name: outlines.compartment_outline(model, name, "plan") for name in model.compartments}
    frame.ship(hull, spaces, has_levels=False)
    return frame.sketch


def section(scene: Scene) -> Sketch:
    """Seen from aft, through the largest flooded compartment or else amidships."""
    model, shapes = scene.model, shapes_of(scene.model)
    x_m = model.ship.length_bp_m / 2
    if sized := sorted(scene.flooded, key=shapes.capacity_m3):
        # A deck that runs her whole length would take the section away from the other spaces.
        local = [name for name in sized if np.ptp(shapes.span_m(name), axis=0)[0] < x_m] or sized
        x_m = float(np.mean(shapes.span_m(local[-1]), axis=0)[0])

    def floated(shape: BaseGeometry) -> BaseGeometry:
        from_aft = affinity.affine_transform(shape, [-1, 0, 0, 1, 0, -scene.draught_m(x_m)])
        return affinity.rotate(from_aft, -scene.heel_deg, (0, 0))

    hull, title = outlines.hull_section(model, x_m), f"Section at x = {x_m:.1f} m, from aft"
    frame = _Frame(
        scene, floated, [hull], [], (WIDTH_PT / 4, 3 * WIDTH_PT / 4, _SECTION_PT), title, foot_pt=26
    )
    frame.sea()
    frame.ship(hull, {name: outlines.compartment_section(model, name, x_m) for name in model.compartments})
    frame.sketch.write((WIDTH_PT * 0.2, 30), "Port", SMALL, align=1)
    frame.sketch.write((WIDTH_PT * 0.8, 30), "Starboard", SMALL)
    frame.sketch.key((0, 9), _key(scene))
    return frame.sketch


class _Frame:
    """One view, scaled to fit. `floated` takes a shape to axes in which the sea is at a height of 0."""

    def __init__(
        self,
        scene: Scene,
        floated: Placing,
        shapes: list[BaseGeometry],
        axes: list[int],
        room_pt: tuple[float, float, float],
        title: str,
        foot_pt: float = 16,
    ) -> None:
        self._scene, self._floated, self._axes, self._foot_pt = scene, floated, axes, foot_pt
        points = [shapely.Point(np.take(each.at_m, axes)) for each in scene.model.openings.values() if axes]
        left, low, right, high = floated(shapely.GeometryCollection([*shapes, *points])).bounds
        left_pt, right_pt, height_pt = room_pt
        self._scale = scale = min((right_pt - left_pt) / (right - left), height_pt / (high - low))
        self._origin = (left_pt + right_pt - scale * (left + right)) / 2, foot_pt - scale * low
        self.sketch = Sketch(foot_pt + scale * (high - low) + 14)
        self.sketch.write((0, self.sketch.height_pt - 9), title, SMALL)

    def spot(self, across_m: float, up_m: float) -> Spot:
        x, y = self._on_page(shapely.Point(across_m, up_m)).coords[0]
        return x, y

    def draw(self, shape: BaseGeometry, ink: Ink) -> None:
        self.sketch.shape(outlines.rings(self._on_page(shape)), ink)

    def sea(self) -> None:
        if self._scene.draughts_m:
            level_pt = min(max(self._origin[1], self._foot_pt - 4), self.sketch.height_pt)
            self.sketch.shape(outlines.rings(shapely.box(0, self._foot_pt - 4, WIDTH_PT, level_pt)), _SEA)

    def ship(self, hull: BaseGeometry, spaces: dict[str, BaseGeometry], has_levels: bool = True) -> None:
        scene, sketch = self._scene, self.sketch
        self.draw(hull, Ink(fill="#ffffff"))
        contents: dict[str, list[BaseGeometry]] = {}
        for name, fill in _carried(scene).items():
            top_m = _top_m(scene.model, name, fill) if has_levels else FAR_M
            filled = spaces[name] & shapely.box(-FAR_M, -FAR_M, FAR_M, top_m)
            contents.setdefault(_contents(scene.model, name, fill), []).append(filled)
        for kind, shapes in contents.items():
            self.draw(shapely.union_all(shapes), _CONTENTS[kind])
        for shape in spaces.values():
            self.draw(shape, _BULKHEAD)
        for name in scene.flooded:
            self.draw(spaces[name], _FLOODED)
        if has_levels and scene.draughts_m:
            flooded = self._on_page(shapely.union_all([spaces[name] for name in scene.flooded]))
            sketch.shape(outlines.rings(flooded & shapely.box(0, 0, WIDTH_PT, self._origin[1])), _FLOODWATER)
            if self._origin[1] < sketch.height_pt:
                sketch.line([(0, self._origin[1]), (WIDTH_PT, self._origin[1])], _WATERLINE)
        self.draw(hull, _HULL)
        taken = [self._on_page(shape).boundary for shape in spaces.values() if shape.area]
        for opening in scene.model.openings.values() if self._axes else ():
            spot = self.spot(*np.take(opening.at_m, self._axes))
            sketch.mark(spot, _OPENINGS[_OPENINGS_BY_KIND.get(opening.kind, "Weathertight")])
            taken.append(shapely.Point(spot).buffer(2))
        for name, shape in sorted(
            spaces.items(), key=lambda each: (each[0] not in scene.flooded, -each[1].area)
        ):
            # Of two that hide each other, as in a profile, neither is named unless it is flooded.
            twins = sum(np.allclose(shape.bounds, other.bounds) for other in spaces.values())
            if shape.area and (twins == 1 or name in scene.flooded):
                self._name(name, self._on_page(shape), taken)

    def _name(self, name: str, shape: BaseGeometry, taken: list[BaseGeometry]) -> None:
        """Only where it fits, clear of all else."""
        (x, middle), half_pt = shape.centroid.coords[0], _NAME.width_pt(name) / 2
        for y in middle, middle + 5, middle - 5, middle + 9:
            box = shapely.box(x - half_pt, y - 2.2, x + half_pt, y + 2.2)
            if shape.contains(box) and not shapely.intersects(box, taken).any():
                taken.append(shape.centroid.buffer(3) | box.buffer(2))
                self.sketch.write((x, y - 1.8), name, _NAME, align=0.5)
                return

    def _on_page(self, shape: BaseGeometry) -> BaseGeometry:
        return affinity.affine_transform(
            self._floated(shape), [self._scale, 0, 0, self._scale, *self._origin]
        )


def _carried(scene: Scene) -> dict[str, Fill]:
    """A flooded compartment keeps only solid cargo."""
    return {
        name: fill
        for name, fill in scene.fills.items()
        if fill.volume_m3
        and scene.model.compartments[name].parts
        and (fill.solid or name not in scene.flooded)
    }


def _top_m(model: Model, name: str, fill: Fill) -> float:
    return float(shapes_of(model).gauge_m(name)[2] + tanks.sounding(model, name, fill.volume_m3).level_m)


def _contents(model: Model, name: str, fill: Fill) -> str:
    return "Cargo" if fill.solid else _CONTENTS_BY_USE.get(model.compartments[name].use, "Oil and stores")


def _key(scene: Scene) -> list[tuple[str, Ink]]:
    model = scene.model
    shown = {_contents(model, name, fill) for name, fill in _carried(scene).items()}
    shown |= {_OPENINGS_BY_KIND.get(each.kind, "Weathertight") for each in model.openings.values()}
    key = [(name, ink) for name, ink in (_CONTENTS | _OPENINGS).items() if name in shown]
    return [("Flooded", _FLOODED)] * bool(scene.flooded) + key
