"""A hull's hydrostatics at a draught and trim, and its cross curves."""

from __future__ import annotations

import numpy as np
from msgspec import Struct
from numpy.typing import ArrayLike

from ..config.errors import BadInput
from .bodies import AREA, MOMENT, NO_AREA_M2, VOLUME, earth_axes, surface, to_ship
from .flotation import STEEPEST_TRIM_DEG, Load, float_at
from .geometry import Floats, outline
from .model import SEA_DENSITY, Model
from .shapes import NO_VOLUME_M3, shapes_of


class Hydrostatics(Struct, frozen=True, kw_only=True):
    """Upright. The draught is amidships, and places are in the ship's axes."""

    draught_m: float
    volume_m3: float
    displacement_t: float
    lcb_m: float
    tcb_m: float
    kb_m: float
    waterplane_m2: float
    lcf_m: float
    kmt_m: float
    kml_m: float
    tpc_t_per_cm: float
    mtc_tm_per_cm: float
    """With BML for GML, as booklets have it."""
    waterline_length_m: float
    waterline_breadth_m: float
    block_coefficient: float
    """On the length between perpendiculars and the moulded breadth."""


def waterplanes(model: Model, draughts_m: Floats, trim_m: float) -> tuple[Floats, Floats]:
    """The axes and levels of upright waterplanes, from their draughts amidships."""
    length_m = model.ship.length_bp_m
    axes = earth_axes(np.zeros(len(draughts_m)), np.full(len(draughts_m), np.arctan(trim_m / length_m)))
    return axes, axes[:, 2, 0] * length_m / 2 + axes[:, 2, 2] * draughts_m


def hydrostatics(
    model: Model, draughts_m: ArrayLike, trim_m: float = 0.0, sea_density: float = SEA_DENSITY
) -> list[Hydrostatics]:
    bodies, ship = shapes_of(model).bodies, model.ship
    draughts = np.array(draughts_m, float, ndmin=1)
    if not np.isfinite([*draughts, trim_m]).all():
        raise BadInput("A draught or a trim must be a finite number.")
    axes, levels_m = waterplanes(model, draughts, trim_m)
    cuts = bodies.below(np.zeros(len(draughts), np.intp), axes, levels_m)
    centres, inertias = surface(cuts)
    lcfs_m = to_ship(axes, centres[0], centres[1], levels_m)[:, 0]
    heights_m = (model.hull @ axes[0, 2]).T if len(draughts) else np.zeros((3, 0))
    lowest_m, highest_m = heights_m.min(axis=0), heights_m.max(axis=0)
    rows = []
    for row, draught_m in enumerate(draughts.tolist()):
        volume_m3, area_m2, up = float(cuts[row, VOLUME]), float(cuts[row, AREA]), axes[row, 2]
        if volume_m3 < NO_VOLUME_M3 or area_m2 < NO_AREA_M2 or draught_m <= 0:
            raise BadInput(
                f"{model.path}: a draught of {draught_m:g} m is beyond the hull, "
                f"which reaches from {max(bodies.low_m[0, 2], 0):.3f} to {bodies.high_m[0, 2]:.3f} m."
            )
        lcb_m, tcb_m, kb_m = (cuts[row, MOMENT] / volume_m3).tolist()
        bml_m, _, bmt_m = (inertias[:, row] / volume_m3).tolist()
        near = (lowest_m < levels_m[row]) & (highest_m > levels_m[row] - 1e-6)
        length_m, breadth_m, _ = np.ptp(
            outline(model.hull[near], up, levels_m[row]) @ axes[row].T, axis=(0, 1)
        )
        rows.append(
            Hydrostatics(
                draught_m=draught_m,
                volume_m3=volume_m3,
                displacement_t=volume_m3 * sea_density,
                lcb_m=lcb_m,
                tcb_m=tcb_m,
                kb_m=kb_m,
                waterplane_m2=area_m2,
                lcf_m=float(lcfs_m[row]),
                kmt_m=kb_m + bmt_m * float(up[2]),
                kml_m=kb_m + bml_m * float(up[2]),
                tpc_t_per_cm=area_m2 * sea_density / 100,
                mtc_tm_per_cm=volume_m3 * sea_density * bml_m / (100 * ship.length_bp_m),
                waterline_length_m=float(length_m),
                waterline_breadth_m=float(breadth_m),
                block_coefficient=volume_m3 / (ship.length_bp_m * ship.breadth_m * draught_m),
            )
        )
    return rows


def load_at_draught(model: Model, draught_m: float, kg_m: float, trim_m: float = 0.0) -> Load:
    """The solid weight that floats her upright at that draught and trim: G stands plumb over B."""
    [row] = hydrostatics(model, draught_m, trim_m)
    lcg_m = row.lcb_m + (kg_m - row.kb_m) * trim_m / model.ship.length_bp_m
    return Load.solid(shapes_of(model).bodies, row.displacement_t, (lcg_m, row.tcb_m, kg_m), SEA_DENSITY)


def cross_curves(
    model: Model, displacements_t: ArrayLike, heels_deg: ArrayLike, trim_m: float = 0.0
) -> Floats:
    """KN, `(displacements, heels)`, at free trim from an upright trim of `trim_m`.

    The trim is found with G at the height of the upright waterline, which is nearer the truth than the keel.
    """
    bodies = shapes_of(model).bodies
    masses_t, heels = np.array(displacements_t, float, ndmin=1), np.array(heels_deg, float, ndmin=1)
    most_t = bodies.volume_m3[0] * SEA_DENSITY
    if not ((masses_t > 0) & (masses_t < most_t)).all():
        raise BadInput(f"{model.path}: the hull floats only a displacement between 0 and {most_t:.0f} t.")
    axes, _ = waterplanes(model, np.zeros(len(masses_t)), trim_m)
    levels_m, cuts = bodies.fill(np.zeros(len(masses_t), np.intp), axes, masses_t / SEA_DENSITY)
    centres_m, up = cuts[:, MOMENT] / cuts[:, :1], axes[:, 2]
    centres_m += up * (levels_m - (centres_m * up).sum(axis=1))[:, None]
    centres_m[:, 1] = 0
    rows, heels = np.repeat(np.arange(len(masses_t)), len(heels)), np.tile(heels, len(masses_t))
    found = float_at(bodies, Load.solid(bodies, masses_t, centres_m, SEA_DENSITY)[rows], heels)
    if not found.afloat.all():
        lost = int(found.afloat.argmin())
        raise BadInput(
            f"{model.path}: at {masses_t[rows[lost]]:.0f} t and {heels[lost]:g}° of heel "
            f"she trims by more than {STEEPEST_TRIM_DEG:g}°, so there is no cross curve."
        )
    kn_m: Floats = found.gz_m + centres_m[rows, 2] * np.sin(np.radians(heels))
    return kn_m.reshape(len(masses_t), -1)
