"""Some of a model's compartments as arrays, whether each is known by its shape or by its capacity table.

A volume is the moulded one under the water's surface. Arrays are `(states, rooms)`.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...config.errors import BadInput
from ...config.systems.stability.request import DRY_M
from .. import tanks
from ..bodies import AREA, VOLUME, earth_axes
from ..flotation import Rows
from ..geometry import Floats
from ..model import Capacity, Model
from ..shapes import shapes_of


@dataclass(frozen=True)
class Surfaces(Rows):
    """Heights along the earth's vertical, from the ship's origin."""

    level_m: Floats
    low_m: Floats
    high_m: Floats
    area_m2: Floats


class Rooms:
    def __init__(self, model: Model, names: Sequence[str]) -> None:
        self.names = list(names)
        self.capacity_m3 = np.array([tanks.capacity_m3(model, name) for name in names])
        self.tables = {
            at: table for at, name in enumerate(names) if (table := model.compartments[name].table)
        }
        self.shaped = np.array([at for at in range(len(names)) if at not in self.tables], np.intp)
        self._shapes = shapes = shapes_of(model) if len(self.shaped) else None
        self.bodies = np.array([shapes.index[names[at]] for at in self.shaped] if shapes else [], np.intp)
        self.middles_m, self._feet_m = np.zeros((2, len(names), 3))
        self._corners_m = {}
        for at, name in enumerate(names):
            if table := self.tables.get(at):
                self.middles_m[at], self._feet_m[at] = table.centre_m[-1], _foot_m(model, name, table)
            elif shapes:
                self.middles_m[at], self._feet_m[at] = (
                    np.mean(shapes.span_m(name), axis=0),
                    shapes.gauge_m(name),
                )
                self._corners_m[at] = shapes.mesh(name).reshape(-1, 3).T

    def __len__(self) -> int:
        return len(self.names)

    def volumes_at_m3(self, levels_m: Floats, up: Floats) -> Floats:
        """For those readings of the gauges, with the earth's vertical along `up`."""
        volumes_m3 = np.zeros(levels_m.shape)
        heights_m = up @ self._feet_m.T + levels_m * up[:, 2:]
        volumes_m3[:, self.shaped] = self._cut(heights_m, up)[..., VOLUME]
        for at, table in self.tables.items():
            volumes_m3[:, at] = np.interp(levels_m[:, at], table.level_m, table.volume_m3)
        return np.where(levels_m < DRY_M, 0, volumes_m3.clip(0, self.capacity_m3))

    def surfaces(self, volumes_m3: Floats, up: Floats, shaped_levels_m: Floats) -> Surfaces:
        """Whoever floats the ship has found the levels in those that have a shape."""
        level_m, low_m, high_m, area_m2 = np.zeros((4, *volumes_m3.shape))
        level_m[:, self.shaped] = shaped_levels_m
        for at, corners_m in self._corners_m.items():
            heights_m = up @ corners_m
            low_m[:, at], high_m[:, at] = heights_m.min(axis=1), heights_m.max(axis=1)
        for at, table in self.tables.items():
            floor_m = up @ np.append(self.middles_m[at, :2], self._feet_m[at, 2])
            low_m[:, at], high_m[:, at] = floor_m + table.level_m[[0, -1], None] * up[:, 2]
            level_m[:, at] = floor_m + np.interp(volumes_m3[:, at], table.volume_m3, table.level_m) * up[:, 2]
            area_m2[:, at] = np.interp(
                volumes_m3[:, at], table.volume_m3, np.gradient(table.volume_m3, table.level_m)
            )
        is_full, is_dry = volumes_m3 >= self.capacity_m3 * (1 - 1e-6), volumes_m3 <= self.capacity_m3 * 1e-8
        level_m = np.where(is_full, high_m, np.where(is_dry | np.isnan(level_m), low_m, level_m))
        area_m2[:, self.shaped] = self._cut(level_m, up)[..., AREA]
        return Surfaces(level_m, low_m, high_m, area_m2)

    def _cut(self, heights_m: Floats, up: Floats) -> Floats:
        if not self._shapes:
            return np.zeros((len(up), 0, AREA + 1))
        axes = earth_axes(np.arctan2(up[:, 1], up[:, 2]), np.arcsin(up[:, 0]))
        cut = self._shapes.bodies.below(
            np.tile(self.bodies, len(up)), axes.repeat(len(self.bodies), 0), heights_m[:, self.shaped].ravel()
        )
        return cut.reshape(len(up), len(self.bodies), -1)


def _foot_m(model: Model, name: str, table: Capacity) -> Floats:
    """The table's levels count from a floor that lies as far under its centre as their mean."""
    if np.isnan(table.level_m).any():
        raise BadInput(f"The model's capacity table for {name} has no levels. Add them.")
    mean_level_m = np.trapezoid(table.level_m, table.volume_m3) / np.ptp(table.volume_m3)
    foot_m: Floats = table.centre_m[-1] - [0, 0, mean_level_m]
    return foot_m
