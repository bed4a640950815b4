"""A flooding ship afloat on the hull itself. The water really shifts as she heels and trims."""

from math import isnan

import numpy as np

from ...config.systems.stability.answer import Curve
from ..damaged.residual import Effort, come_to_rest, follow
from ..damaged.survival import RO_RO_RANGE_DEG
from ..flotation import Floating, Load, float_at, settle
from ..geometry import Flags, Floats
from ..shapes import shapes_of
from .flooded import CAPSIZED_DEG, CURVE_DEG, Flooded, Pose, Reserve

_TOLERANCE_M = 0.02  # of the last Newton step, which leaves an error of well under 1 mm
_EFFORT = Effort(
    step_deg=4.0, tolerance_m=_TOLERANCE_M, steepest_deg=CAPSIZED_DEG, enough_range_deg=RO_RO_RANGE_DEG
)
_UPRIGHT = (0.0, 0.0, 1.0)


class FloodedHull(Flooded):
    def pose(self, volumes_m3: Floats, near: Pose | None = None, heel_deg: float = 0.0) -> Pose:
        bodies, load = shapes_of(self.model).bodies, self._load(volumes_m3)
        before = near.start if near is not None and isinstance(near.start, Floating) else None
        heels_deg = np.full(len(load), heel_deg, float) if near is None else near.heel_deg
        start = float_at(bodies, load, heels_deg, before, _TOLERANCE_M)
        rest = settle(bodies, load, start, CAPSIZED_DEG, _TOLERANCE_M, _EFFORT.step_deg)
        afloat = rest.afloat
        up = np.where(afloat[:, None], rest.up, _UPRIGHT)
        levels_m = np.einsum("nrj,nj->nr", rest.pivots_m[:, self.rooms.bodies], up)
        return Pose(
            afloat=afloat,
            capsizes=~afloat & (np.abs(rest.heel_deg) >= CAPSIZED_DEG),
            beyond=np.zeros(len(load), bool),
            up=up,
            sea_m=np.nan_to_num(rest.level_m),
            heel_deg=rest.heel_deg,
            gm_m=rest.slope_m * self.intact_t / load.weight_t,
            water=self.rooms.surfaces(volumes_m3, up, levels_m),
            start=rest,
        )

    def reserve(self, volumes_m3: Floats, open_to_sea: Flags, threats: Flags, enough_gz_m: Floats) -> Reserve:
        bodies, load = shapes_of(self.model).bodies, self._load(volumes_m3, open_to_sea)
        curves, rest = come_to_rest(bodies, load, _EFFORT.upright(bodies, load, None), _EFFORT)
        follow(bodies, load, (curves, rest), (self.ways.points_m, threats), enough_gz_m, _EFFORT)
        gz_max_m, range_deg = np.full((2, len(load)), np.inf)
        np.minimum.at(gz_max_m, curves.state, curves.gz_max_m)
        np.minimum.at(range_deg, curves.state, curves.range_deg)
        first = np.arange(len(load))
        rest, curves = rest[first], curves[first]
        return Reserve(
            afloat=rest.afloat,
            capsizes=~rest.afloat & ~curves.sinks,
            beyond=np.zeros(len(load), bool),
            up=rest.up,
            sea_m=rest.level_m,
            heel_deg=rest.heel_deg,
            gm_m=curves.upright_gm_m,
            gz_max_m=gz_max_m,
            range_deg=range_deg,
        )

    def curve(self, volumes_m3: Floats, open_to_sea: Flags, side: float) -> Curve:
        heels_deg = side * CURVE_DEG + 0.0
        load = self._load(volumes_m3[None], open_to_sea[None])[[0] * len(heels_deg)]
        levers_m = float_at(shapes_of(self.model).bodies, load, heels_deg, None, _TOLERANCE_M).gz_m.round(3)
        return [(heel, None if isnan(gz) else gz) for heel, gz in np.array([heels_deg, levers_m]).T.tolist()]

    def _load(self, volumes_m3: Floats, open_to_sea: Flags | None = None) -> Load:
        """A room that is open to the sea counts as lost buoyancy."""
        shaped, bodies = self.rooms.shaped, self.rooms.bodies
        mass_t, moment_tm, surface_tm = self.as_solid(volumes_m3)
        load = Load.solid(shapes_of(self.model).bodies, mass_t, moment_tm / mass_t[:, None], self.sea_density)
        load.displacement_t[:], load.free_surface_tm[:] = self.intact_t, surface_tm
        is_held = volumes_m3 > self.rooms.capacity_m3 * 1e-8
        if open_to_sea is not None:
            is_held &= ~open_to_sea
            load.buoyancy_t_per_m3[:, bodies] = (open_to_sea * -self.permeability * self.sea_density)[
                :, shaped
            ]
        load.liquid_m3[:, bodies] = (volumes_m3 * is_held)[:, shaped]
        load.liquid_t[:, bodies] = (self.masses_t(volumes_m3) * is_held)[:, shaped]
        return load
