"""One intact ship in one condition: her levers, where she comes to rest, and when a point dips."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..config.errors import BadInput
from .bodies import MOMENT, upright_axes
from .flotation import CAPSIZED_DEG, STEEPEST_TRIM_DEG, TOLERANCE_M, Floating, Load, float_at, settle
from .geometry import Floats
from .model import SEA_DENSITY, Condition, Model
from .roots import rising_root
from .shapes import shapes_of

# Of a fine curve, a few heels are solved first. The others start from those, and need half the cuts.
_MANY_HEELS, _COARSE_STEP = 100, 7


class Sinks(BadInput):
    """She cannot float, even intact."""


def load_of(model: Model, condition: Condition) -> Load:
    """Each fill must be in a compartment that has a shape."""
    shapes = shapes_of(model)
    weights = [(model.lightship.mass_t, np.array(model.lightship.centre_m))]
    weights += [(each.mass_t, np.array(each.centre_m)) for each in condition.weights.values()]
    fills = {name: fill for name, fill in condition.fills.items() if fill.volume_m3 > 0}
    for name, fill in fills.items():
        if fill.solid:
            weights.append((fill.mass_t, shapes.sounding(name, volume_m3=fill.volume_m3).centre_m))
    solid_t = sum(mass_t for mass_t, _ in weights)
    centre_m = sum(mass_t * centre_m for mass_t, centre_m in weights) / solid_t
    load = Load.solid(shapes.bodies, solid_t, centre_m, condition.sea_density)
    for name, fill in fills.items():
        if not fill.solid:
            load.liquid_m3[0, shapes.index[name]] = fill.volume_m3
            load.liquid_t[0, shapes.index[name]] = fill.mass_t
    load.displacement_t[:] = load.weight_t
    load.free_surface_tm[:] = sum(condition.free_surface_tm.values())
    return load


class Afloat:
    def __init__(self, model: Model, condition: Condition | Load) -> None:
        self.bodies = shapes_of(model).bodies
        self.load = condition if isinstance(condition, Load) else load_of(model, condition)
        self.displacement_t = float(self.load.displacement_t[0])
        if self.load.sinks(self.bodies)[0]:
            raise Sinks(
                f"She sinks: she weighs {self.displacement_t:,.0f} t, and the whole hull displaces only "
                f"{self.bodies.volume_m3[0] * self.load.buoyancy_t_per_m3[0, 0]:,.0f} t."
            )

    @classmethod
    def solid(
        cls, model: Model, mass_t: float, centre_m: ArrayLike, sea_density: float = SEA_DENSITY
    ) -> Afloat:
        """The whole ship as one weight, lightship and all."""
        return cls(model, Load.solid(shapes_of(model).bodies, mass_t, centre_m, sea_density))

    @cached_property
    def centre_m(self) -> Floats:
        """G, with the liquids as they lie when she is upright on an even keel."""
        [tanks] = self.load.liquid_t[0].nonzero()
        volumes_m3 = self.load.liquid_m3[0, tanks]
        _, cuts = self.bodies.fill(tanks, upright_axes(len(tanks)), volumes_m3)
        moment_tm: Floats = (
            self.load.solid_moment_tm[0] + self.load.liquid_t[0, tanks] / volumes_m3 @ cuts[:, MOMENT]
        )
        return moment_tm / self.displacement_t

    def at(self, heels_deg: ArrayLike, tolerance_m: float = TOLERANCE_M) -> Floating:
        """At free trim. GZ is NaN at a heel at which she would go down by the head or the stern."""
        heels = np.array(heels_deg, float, ndmin=1)
        if not np.isfinite(heels).all():
            raise BadInput("An angle of heel must be a finite number.")
        near = None
        if len(heels) >= _MANY_HEELS:
            coarse = self.at(heels[_COARSE_STEP // 2 :: _COARSE_STEP], tolerance_m)
            near = coarse[np.abs(heels[:, None] - coarse.heel_deg).argmin(axis=1)]
        found = float_at(self.bodies, self.load[np.zeros(len(heels), np.intp)], heels, near, tolerance_m)
        if not found.afloat.all() and not self._upright.afloat[0]:
            raise Sinks(f"She sinks: her weights trim her by more than {STEEPEST_TRIM_DEG:g}°.")
        return found

    def equilibrium(self) -> Floating | None:
        """Upright, listing or lolling; or None if she capsizes."""
        found = settle(self.bodies, self.load, self._upright)
        return found if found.afloat[0] else None

    def immersion(
        self, points_m: ArrayLike, side: int = 1, sweep: Floating | None = None
    ) -> tuple[float, int] | None:
        """The least heel, to starboard (1) or to port (-1), at which one of the points dips, and which one.

        The angle has no sign. It is 0 if one is under water upright, and None if all stay dry to 90°.
        `sweep` is how she floats from upright to 90° on that side, where that is known already.
        """
        points = np.reshape(np.asarray(points_m, float), (-1, 3))
        if not len(points):
            return None
        if sweep is None:
            sweep = self.at(side * np.linspace(0, CAPSIZED_DEG, 46))
        wet = (sweep.height_m(points) <= 0).any(axis=1)
        if not wet.any():
            return None
        first = int(wet.argmax())
        state = sweep[[first]]

        def depth(_: object, angle_deg: Floats) -> tuple[Floats, Floats]:
            state[[0]] = float_at(self.bodies, self.load, side * angle_deg, state)
            lowest = state.height_m(points).argmin()
            return -state.height_m(points)[:, lowest], -side * np.radians(state.rise_m(points)[:, lowest])

        wet_deg, dry_deg = np.abs(sweep.heel_deg[[first, max(first - 1, 0)]]).tolist()
        [angle_deg] = rising_root(depth, np.array([wet_deg]), (dry_deg, wet_deg), 2.0, 1e-4)
        if np.isnan(angle_deg):
            return dry_deg, int(sweep.height_m(points)[first].argmin())
        return float(angle_deg), int(state.height_m(points).argmin())

    @cached_property
    def _upright(self) -> Floating:
        return float_at(self.bodies, self.load, np.zeros(1))
