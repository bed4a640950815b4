"""A ship with water in some of her compartments: how she floats, and what stability she has left.

The liquid that a room has in the condition is the first of its water. Other tanks are held still, with their
free surfaces as a rise of G.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from msgspec.structs import replace

from ...config.systems.stability.answer import Curve
from ..damaged.survival import heeling_moment_tm, permeability_of
from ..flotation import Rows
from ..free_surface import held_still
from ..geometry import Flags, Floats
from ..model import Condition, Lightship, Model, Weight
from .rooms import Rooms, Surfaces
from .ways import Ways

CAPSIZED_DEG = 50.0
CURVE_DEG = np.arange(0.0, 61.0, 5.0)


@dataclass(frozen=True)
class Attitude(Rows):
    """It means nothing where she is not afloat."""

    afloat: Flags
    capsizes: Flags
    beyond: Flags  # the booklet's tables do not reach so far
    up: Floats  # (n, 3): the earth's vertical in the ship's axes
    sea_m: Floats  # along that
    heel_deg: Floats
    gm_m: Floats

    def draught_m(self, x_m: float) -> Floats:
        return (self.sea_m - self.up[:, 0] * x_m) / self.up[:, 2]

    def height_m(self, points_m: Floats) -> Floats:
        """Of each point above the sea, `(n, points)`."""
        heights_m: Floats = self.up @ points_m.T - self.sea_m[:, None]
        return heights_m


@dataclass(frozen=True)
class Pose(Attitude):
    water: Surfaces
    start: Rows  # from which the next pose is sought


@dataclass(frozen=True)
class Reserve(Attitude):
    """Where she rests, and her GZ curve beyond that, on its worse side."""

    gz_max_m: Floats
    range_deg: Floats


class Flooded(ABC):
    def __init__(self, model: Model, condition: Condition, names: Sequence[str]) -> None:
        self.model, self.rooms, self.ways = model, Rooms(model, names), Ways(model, names)
        self.sea_density = condition.sea_density
        liquids = {name: fill for name, fill in condition.fills.items() if name in names and not fill.solid}
        self.liquid_m3 = np.array([liquids[name].volume_m3 if name in liquids else 0.0 for name in names])
        self._liquid_density = np.array([liquids[name].density if name in liquids else 0.0 for name in names])
        loaded = {name for name, fill in condition.fills.items() if fill.volume_m3 > 0}
        self.permeability = np.array(
            [permeability_of(model.compartments[name], name in loaded) for name in names]
        )
        others = {name: fill for name, fill in condition.fills.items() if name not in liquids}
        self.dry = held_still(model, replace(condition, fills=others, free_surface=None), others)
        """Her condition with those rooms empty, all as weights."""
        weights: list[Lightship | Weight] = [model.lightship, *self.dry.weights.values()]
        self.dry_t = sum(each.mass_t for each in weights)
        self.dry_tm = np.array([each.mass_t for each in weights]) @ np.array(
            [each.centre_m for each in weights]
        )
        self.dry_surface_tm = sum(self.dry.free_surface_tm.values())
        self.intact_t = self.dry_t + float(self.liquid_m3 @ self._liquid_density)

    @abstractmethod
    def pose(self, volumes_m3: Floats, near: Pose | None = None, heel_deg: float = 0.0) -> Pose:
        """At rest, with the water as an added weight. Without `near`, she is let go from that heel."""

    @abstractmethod
    def reserve(self, volumes_m3: Floats, open_to_sea: Flags, threats: Flags, enough_gz_m: Floats) -> Reserve:
        """GZ is on the intact displacement. `threats` are the openings that end its range as they dip."""

    @abstractmethod
    def curve(self, volumes_m3: Floats, open_to_sea: Flags, side: float) -> Curve:
        """GZ in one state."""

    def heeling_lever_m(self, intact: Attitude) -> float:
        """That of SOLAS II-1/7-2.4."""
        aft_m, fore_m = (float(intact.draught_m(x_m)[0]) for x_m in (0, self.model.ship.length_bp_m))
        return heeling_moment_tm(self.model, (aft_m + fore_m) / 2, aft_m - fore_m) / self.intact_t

    def floodwater_m3(self, volumes_m3: Floats) -> Floats:
        water_m3: Floats = np.maximum(volumes_m3 - self.liquid_m3, 0) * self.permeability
        return water_m3

    def masses_t(self, volumes_m3: Floats) -> Floats:
        liquid_t = np.minimum(volumes_m3, self.liquid_m3) * self._liquid_density
        masses_t: Floats = liquid_t + self.floodwater_m3(volumes_m3) * self.sea_density
        return masses_t

    def as_solid(self, volumes_m3: Floats) -> tuple[Floats, Floats, Floats]:
        """Her mass, moments and free-surface moment, with the water of the rooms that have no shape."""
        count, masses_t = len(volumes_m3), self.masses_t(volumes_m3)
        mass_t, surface_tm = np.full(count, self.dry_t), np.full(count, float(self.dry_surface_tm))
        moment_tm = np.tile(self.dry_tm, (count, 1))
        for at, table in self.rooms.tables.items():
            volume_m3 = volumes_m3[:, at]
            centre_m = np.array([np.interp(volume_m3, table.volume_m3, each) for each in table.centre_m.T]).T
            mass_t += masses_t[:, at]
            moment_tm += masses_t[:, at, None] * centre_m
            if table.inertia_m4 is not None:
                inertia_m4 = np.interp(volume_m3, table.volume_m3, table.inertia_m4)
                is_slack = volume_m3 < table.volume_m3[-1] * (1 - 1e-6)
                surface_tm += is_slack * inertia_m4 * masses_t[:, at] / np.maximum(volume_m3, 1e-9)
        return mass_t, moment_tm, surface_tm
