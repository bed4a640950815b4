"""A model's hull and compartments as solids, prepared once. A compartment is the hull clipped by planes."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from ..config.errors import BadInput
from .bodies import MOMENT, VOLUME, Bodies, surface, upright_axes
from .geometry import Floats, carve, clip, merge_flat_faces, volume_and_centre
from .model import Compartment, Model, Part

NO_VOLUME_M3 = 1e-6

Plane = tuple[Floats, float]


@dataclass(frozen=True)
class Sounding:
    """A compartment's contents with the ship upright and on an even keel."""

    level_m: float  # above the foot of the gauge
    volume_m3: float
    centre_m: Floats
    inertia_m4: float  # of the free surface, about its own fore-and-aft axis


class Shapes:
    """Body 0 is the hull, and `index` gives the body of each compartment that has a shape."""

    def __init__(self, model: Model) -> None:
        self._path, self._hull = model.path, model.hull
        self._compartments = {name: each for name, each in model.compartments.items() if each.parts}
        self._meshes = {name: self._carve(each) for name, each in self._compartments.items()}
        self.index = {name: body for body, name in enumerate(self._meshes, 1)}
        # From one condition to the next, most tanks hold what they held.
        self._holding = lru_cache(maxsize=256)(self._find_level)

    @cached_property
    def bodies(self) -> Bodies:
        return Bodies([self._hull, *self._meshes.values()])

    def mesh(self, name: str) -> Floats:
        return self._meshes[name]

    def capacity_m3(self, name: str) -> float:
        return volume_and_centre(self._meshes[name])[0]

    def span_m(self, name: str) -> tuple[Floats, Floats]:
        """Its least and greatest x, y and z."""
        return self._meshes[name].min(axis=(0, 1)), self._meshes[name].max(axis=(0, 1))

    def gauge_m(self, name: str) -> Floats:
        """The foot of its level gauge: unless it is given, at the bottom, aft, and at mid-breadth."""
        low, high = self.span_m(name)
        return np.array(self._compartments[name].gauge_m or (low[0], (low[1] + high[1]) / 2, low[2]))

    def sounding(
        self, name: str, *, level_m: float | None = None, volume_m3: float | None = None
    ) -> Sounding:
        """Give either the level or the volume."""
        if level_m is not None:
            return self.soundings(name, [level_m])[0]
        return self._holding(name, volume_m3)

    def _find_level(self, name: str, volume_m3: float | None) -> Sounding:
        body, volume = np.array([self.index[name]]), np.array([volume_m3], float)
        height_m, cut = self.bodies.fill(body, upright_axes(1), volume)
        return self._soundings(name, height_m, cut)[0]

    def soundings(self, name: str, levels_m: ArrayLike) -> list[Sounding]:
        heights_m = np.asarray(levels_m, float) + self.gauge_m(name)[2]
        cut = self.bodies.below(
            np.full(len(heights_m), self.index[name]), upright_axes(len(heights_m)), heights_m
        )
        return self._soundings(name, heights_m, cut)

    def overlap_m3(self, first: str, second: str) -> float:
        (low, high), (other_low, other_high) = self.span_m(first), self.span_m(second)
        if (np.minimum(high, other_high) - np.maximum(low, other_low)).min() < 1e-6:
            return 0.0
        return volume_and_centre(_within(self._meshes[first], self._compartments[second].parts))[0]

    def volumes_aft_of(self, name: str | None, x_m: ArrayLike, up: ArrayLike, level_m: float) -> Floats:
        """The volume below a plane that lies aft of each x. With no name, it is the hull's."""
        return self.cuts_aft_of(name, x_m, up, level_m)[:, 0]

    def cuts_aft_of(self, name: str | None, x_m: ArrayLike, up: ArrayLike, level_m: float) -> Floats:
        """Those volumes with their moments in x, y and z, `(n, 4)`."""
        wet = clip(self._hull if name is None else self._meshes[name], up, level_m)
        stations = np.array(x_m, float, ndmin=1)
        if not len(wet):
            return np.zeros((len(stations), 4))
        bow_up = np.tile(np.eye(3)[[1, 2, 0]], (len(stations), 1, 1))
        return Bodies([wet]).below(np.zeros(len(stations), np.intp), bow_up, stations)[:, :4]

    def _soundings(self, name: str, heights_m: Floats, cuts: Floats) -> list[Sounding]:
        low, high = self.span_m(name)
        foot_m, found = self.gauge_m(name)[2], []
        for height_m, cut, inertia_m4 in zip(heights_m, cuts, surface(cuts)[1][2], strict=True):
            empty, full = cut[VOLUME] < NO_VOLUME_M3, height_m >= high[2] - 1e-6
            centre_m = np.append((low + high)[:2] / 2, low[2]) if empty else cut[MOMENT] / cut[VOLUME]
            volume_m3 = 0.0 if empty else float(cut[VOLUME])
            found.append(
                Sounding(float(height_m - foot_m), volume_m3, centre_m, 0.0 if full else float(inertia_m4))
            )
        return found

    def _carve(self, compartment: Compartment) -> Floats:
        mesh = _within(self._hull, compartment.parts)
        if volume_and_centre(mesh)[0] < NO_VOLUME_M3:
            raise BadInput(f"{self._path}: compartments.{compartment.name} lies wholly outside the hull.")
        return mesh


_PREPARED: WeakKeyDictionary[Model, Shapes] = WeakKeyDictionary()


def shapes_of(model: Model) -> Shapes:
    if model not in _PREPARED:
        _PREPARED[model] = Shapes(model)
    return _PREPARED[model]


def planes_of(part: Part) -> list[Plane]:
    """A part is where `normal . p <= offset` for each of these."""
    planes = []
    for axis, span in zip(np.eye(3), (part.x_m, part.y_m, part.z_m), strict=True):
        if span:
            planes += [(-axis, -span[0]), (axis, span[1])]
    corners = np.reshape(part.section_m or (), (-1, 2))
    for corner, (along_y, along_z) in zip(corners, np.roll(corners, -1, axis=0) - corners, strict=True):
        if length := np.hypot(along_y, along_z):
            normal = np.array([0, along_z, -along_y]) / length
            planes.append((normal, float(normal[1:] @ corner)))
    return planes


def _within(mesh: Floats, parts: tuple[Part, ...]) -> Floats:
    """What is in any of the parts. Where two overlap, the overlap is added once more, inside out."""
    union = carve(mesh, planes_of(parts[0]))
    for part in parts[1:]:
        planes = planes_of(part)
        union = merge_flat_faces(np.concatenate([union, carve(mesh, planes), carve(union, planes)[:, ::-1]]))
    return union
