"""The ship as she floats: profile, plan and section. The sea is level, and she trims and heels in it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from math import atan, degrees

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from ...stability import outlines, tanks
from ...stability.model import Fill, Model, Opening
from ...stability.outlines import FAR_M
from ...stability.shapes import shapes_of
from ..pdf.pen import GREY, INK, RED, SMALL, TINT, Style
from .cuts import plan_heights_m, section_x_m
from .sketch import WIDTH_PT, Ink, Sketch, Spot

_HULL, _BULKHEAD, _UPPERWORKS = Ink(INK, width_pt=0.9), Ink("#8d98a3", width_pt=0.35), Ink(GREY, TINT, 0.4)
_SEA, _WATERLINE = Ink(fill="#dcedf9"), Ink("#1673b8", width_pt=0.8)
_FLOODED, _FLOODWATER = Ink(RED, RED, 0.8, 0.1), Ink(fill="#1673b8", opacity=0.45)
_UNDER_FLOODED = Ink(fill="#ffffff", opacity=0.6)
_CONTENTS = {
    "Cargo": Ink(fill="#c9a86a", opacity=0.55),
    "Ballast": Ink(fill="#3fae8c", opacity=0.45),
    "Oil and other": Ink(fill="#a8603a", opacity=0.45),
    "Fresh water": Ink(fill="#8f8fe0", opacity=0.5),
}
_CONTENTS_BY_USE = {"cargo": "Cargo", "ballast": "Ballast", "fresh-water": "Fresh water"}
_OPENINGS = {
    "Unprotected": Ink(RED, RED),
    "Weathertight": Ink("#c46a00", "#ffffff", 0.7),
    "Door or duct": Ink(INK, INK),
}
_OPENINGS_BY_KIND = {"unprotected": "Unprotected", "door": "Door or duct", "duct": "Door or duct"}
_NAME, _LINE_PT = Style(5.5, colour=INK), 5.4
_MAX_PROFILE_PT, _MAX_PLAN_PT, _SECTION_PT = 150.0, 110.0, 125.0
_SPAN_PT = 8, WIDTH_PT - 8
_FLOODED_WORTH = 1000
_BESIDE_CENTRE_M = -0.01  # clear of a bulkhead on the centreline

Placing = Callable[[BaseGeometry], BaseGeometry]


@dataclass(frozen=True)
class Scene:
    model: Model
    draughts_m: tuple[float, float] | None = None
    """Aft and fore. With none, no sea is drawn."""
    heel_deg: float = 0.0
    fills: Mapping[str, Fill] = field(default_factory=dict)
    flooded: tuple[str, ...] = ()
    is_numbered: bool = False
    """Whether its openings are. Only then are doors and ducts drawn."""

    def draught_m(self, x_m: float) -> float:
        aft_m, fore_m = self.draughts_m or (0, 0)
        return aft_m + (fore_m - aft_m) * x_m / self.model.ship.length_bp_m


def views(scene: Scene, most_plans: int = 2, span_pt: Spot = _SPAN_PT) -> list[Sketch]:
    """None for a ship that has no hull."""
    if scene.model.mesh is None:
        return []
    worth = dict.fromkeys(scene.flooded, _FLOODED_WORTH)
    worth = dict.fromkeys(_carried(scene) or scene.model.compartments, 1) | worth
    plans = [plan(scene, z_m, span_pt) for z_m in plan_heights_m(scene.model, worth, most_plans)]
    return [profile(scene, span_pt), *plans, section(scene)]


def opening_views(model: Model) -> list[Sketch]:
    """Each opening, numbered in the model's order."""
    if model.mesh is None:
        return []
    scene, hull = Scene(model, is_numbered=True), outlines.hull_outline(model, "plan")
    frame = _Frame(scene, lambda shape: shape, [hull], [0, 1], (*_SPAN_PT, _MAX_PLAN_PT), "Plan", foot_pt=28)
    frame.ship(hull, {}, has_levels=False)
    frame.sketch.key((0, 9), _key(scene))
    return [profile(scene), frame.sketch]


def profile(scene: Scene, span_pt: Spot = _SPAN_PT) -> Sketch:
    model, length_m = scene.model, scene.model.ship.length_bp_m
    trim_deg = degrees(atan((scene.draught_m(0) - scene.draught_m(length_m)) / length_m))

    def floated(shape: BaseGeometry) -> BaseGeometry:
        return affinity.rotate(affinity.translate(shape, 0, -scene.draught_m(0)), trim_deg, (0, 0))

    hull = outlines.hull_outline(model, "profile")
    corners = model.windage.profile_m if model.windage else ()
    upperworks = shapely.Polygon(corners) & shapely.box(-FAR_M, hull.bounds[3], FAR_M, FAR_M)
    title = "Profile on the centreline" + ", with all that is flooded" * bool(scene.flooded)
    frame = _Frame(scene, floated, [hull, upperworks], [0, 2], (*span_pt, _MAX_PROFILE_PT), title, foot_pt=20)
    frame.sea()
    frame.draw(upperworks, _UPPERWORKS)
    spaces = {
        name: outlines.compartment_cut(model, name, "profile", _BESIDE_CENTRE_M)
        for name in model.compartments
    }
    frame.ship(
        hull, spaces | {name: outlines.compartment_outline(model, name, "profile") for name in scene.flooded}
    )
    for x_m, name in (0, "AP"), (length_m, "FP"):
        x, y = frame.spot(x_m, 0)
        frame.sketch.line([(x, 14), (x, y)], Ink(GREY, width_pt=0.3))
        draught = f" {scene.draught_m(x_m):.2f} m" if scene.draughts_m else ""
        frame.sketch.write((x, 7), name + draught, align=x_m / length_m)
    return frame.sketch


def plan(scene: Scene, z_m: float, span_pt: Spot = _SPAN_PT) -> Sketch:
    model, deck = scene.model, outlines.hull_outline(scene.model, "plan")
    title = f"Plan at z = {z_m:.1f} m"
    frame = _Frame(scene, lambda shape: shape, [deck], [], (*span_pt, _MAX_PLAN_PT), title, foot_pt=4)
    frame.draw(deck, _UPPERWORKS)
    spaces = {name: outlines.compartment_cut(model, name, "plan", z_m) for name in model.compartments}
    frame.ship(outlines.hull_waterplane(model, z_m), spaces, has_levels=False)
    return frame.sketch


def section(scene: Scene) -> Sketch:
    """Seen from aft."""
    model, x_m = scene.model, section_x_m(scene.model, scene.flooded)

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
        points = [shapely.Point(np.take(each.at_m, axes)) for each in _openings(scene) if axes]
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
            self.draw(spaces[name], _UNDER_FLOODED)
        for name in scene.flooded:
            self.draw(spaces[name], _FLOODED)
        if has_levels and scene.draughts_m:
            flooded = self._on_page(shapely.union_all([spaces[name] for name in scene.flooded]))
            sketch.shape(outlines.rings(flooded & shapely.box(0, 0, WIDTH_PT, self._origin[1])), _FLOODWATER)
            if self._origin[1] < sketch.height_pt:
                sketch.line([(0, self._origin[1]), (WIDTH_PT, self._origin[1])], _WATERLINE)
        self.draw(hull, _HULL)
        taken: list[BaseGeometry] = []
        if has_levels and scene.draughts_m:
            taken.append(shapely.LineString([(0, self._origin[1]), (WIDTH_PT, self._origin[1])]))
        placed = {name: self._on_page(shape) for name, shape in spaces.items() if shape.area}
        if scene.is_numbered:
            self._mark_openings([each.boundary for each in (self._on_page(hull), *placed.values())])
            return
        self._mark_openings(taken)
        # In a profile, a flooded wing hides what is on the centreline, and a small one a larger.
        for name in sorted(placed, key=lambda name: (name not in scene.flooded, placed[name].area)):
            self._name(name, placed[name], taken)
            taken.append(placed[name])

    def _mark_openings(self, taken: list[BaseGeometry]) -> None:
        numbers: dict[Spot, list[str]] = {}
        for number, opening in enumerate(_openings(self._scene) if self._axes else (), 1):
            spot = self.spot(*np.take(opening.at_m, self._axes))
            self.sketch.mark(spot, _OPENINGS[_OPENINGS_BY_KIND.get(opening.kind, "Weathertight")])
            taken.append(shapely.Point(spot).buffer(2))
            numbers.setdefault(spot, []).append(str(number))
        for (x, y), some in numbers.items() if self._scene.is_numbered else ():
            text = ", ".join(some)
            beside_pt = _NAME.width_pt(text) / 2 + 3
            spots = [(x + way * beside_pt, y + up_pt) for up_pt in (5.5, -5.5, 0) for way in (0, 1, -1)]
            if not self._write([text], spots, shapely.box(0, 0, WIDTH_PT, self.sketch.height_pt), taken):
                self.sketch.write((x, y + 4), text, _NAME, align=0.5)

    def _name(self, name: str, shape: BaseGeometry, taken: list[BaseGeometry]) -> None:
        middles = shape.centroid.coords[0], shape.representative_point().coords[0]
        spots = [(x, y + up_pt) for x, y in middles for up_pt in (0, -3, 3, -6, 6, -10, 10)]
        if not self._write([name], spots, shape, taken) and "_" in name:
            self._write(name.rsplit("_", 1), spots, shape, taken)

    def _write(
        self, lines: list[str], spots: list[Spot], room: BaseGeometry, taken: list[BaseGeometry]
    ) -> bool:
        """At the first spot where it fits, clear of all else, if there is one."""
        wide_pt, high_pt = max(map(_NAME.width_pt, lines)) / 2 + 0.5, len(lines) * _LINE_PT / 2
        for x, y in spots:
            box = shapely.box(x - wide_pt, y - high_pt, x + wide_pt, y + high_pt)
            if room.contains(box) and not shapely.intersects(box, taken).any():
                taken.append(box)
                for row, line in enumerate(lines, 1):
                    self.sketch.write((x, y + high_pt - row * _LINE_PT + 1), line, _NAME, align=0.5)
                return True
        return False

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


def _openings(scene: Scene) -> list[Opening]:
    return [each for each in scene.model.openings.values() if scene.is_numbered or not each.joins]


def _top_m(model: Model, name: str, fill: Fill) -> float:
    return float(shapes_of(model).gauge_m(name)[2] + tanks.sounding(model, name, fill.volume_m3).level_m)


def _contents(model: Model, name: str, fill: Fill) -> str:
    return "Cargo" if fill.solid else _CONTENTS_BY_USE.get(model.compartments[name].use, "Oil and other")


def _key(scene: Scene) -> list[tuple[str, Ink]]:
    model = scene.model
    shown = {_contents(model, name, fill) for name, fill in _carried(scene).items()}
    shown |= {_OPENINGS_BY_KIND.get(each.kind, "Weathertight") for each in _openings(scene)}
    key = [(name, ink) for name, ink in (_CONTENTS | _OPENINGS).items() if name in shown]
    flood = [("Open to the sea", _FLOODED), *[("Floodwater", _FLOODWATER)] * bool(scene.draughts_m)]
    return flood * bool(scene.flooded) + key
