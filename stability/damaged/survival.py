"""The factor s of SOLAS II-1/7-2, and the permeabilities of 7-3. Each formula takes arrays."""

from __future__ import annotations

import numpy as np

from ..geometry import Flags, Floats
from ..model import Compartment, Model, Particulars
from ..windage import windage

FINAL_GZ_M, FINAL_RANGE_DEG = 0.12, 16.0
RO_RO_GZ_M, RO_RO_RANGE_DEG = 0.20, 20.0
STAGE_GZ_M, STAGE_RANGE_DEG = 0.05, 7.0
MOMENT_RESERVE_M = 0.04

DRAUGHTS = ("deepest", "partial", "light")
_PERMEABILITY = {"stores": 0.60, "machinery": 0.85, "accommodation": 0.95, "void": 0.95, "tank": 0.95}
_BY_DRAUGHT = {"dry-cargo": (0.70, 0.80, 0.95), "ro-ro": (0.90, 0.90, 0.95)}


def permeability_at(compartment: Compartment, draught: str) -> float:
    """At one of the three draughts of the index."""
    if compartment.permeability is not None:
        return compartment.permeability
    if compartment.kind in _BY_DRAUGHT:
        return _BY_DRAUGHT[compartment.kind][DRAUGHTS.index(draught)]
    return _PERMEABILITY[compartment.kind]


def permeability_of(compartment: Compartment, has_cargo: bool) -> float:
    """In a real condition. A space for cargo is empty unless the condition fills it."""
    if compartment.permeability is not None:
        return compartment.permeability
    return _PERMEABILITY.get(compartment.kind, 0.90 if has_cargo else 0.95)


def heel_limits_deg(ship: Particulars) -> tuple[float, float]:
    """s falls from 1 at the first to 0 at the second."""
    return (7.0, 15.0) if ship.carries_passengers else (25.0, 30.0)


def s_final(ship: Particulars, gz_max_m: Floats, range_deg: Floats, heel_deg: Floats, ro_ro: Flags) -> Floats:
    """7-2.3. `ro_ro` marks the damages that are held to the higher figures."""
    least_deg, most_deg = heel_limits_deg(ship)
    k = np.sqrt(np.clip((most_deg - np.abs(heel_deg)) / (most_deg - least_deg), 0, 1))
    gz_share = gz_max_m / np.where(ro_ro, RO_RO_GZ_M, FINAL_GZ_M)
    return k * _fourth_root(gz_share, range_deg / np.where(ro_ro, RO_RO_RANGE_DEG, FINAL_RANGE_DEG))


def s_intermediate(ship: Particulars, gz_max_m: Floats, range_deg: Floats, heel_deg: Floats) -> Floats:
    """7-2.2."""
    s = _fourth_root(gz_max_m / STAGE_GZ_M, range_deg / STAGE_RANGE_DEG)
    return np.where(np.abs(heel_deg) > heel_limits_deg(ship)[1], 0, s)


def s_moment(gz_max_m: Floats, heeling_lever_m: Floats) -> Floats:
    """7-2.4, with the heeling moment over the intact displacement. With no moment it is 1."""
    s = np.clip((gz_max_m - MOMENT_RESERVE_M) / np.maximum(heeling_lever_m, 1e-12), 0, 1)
    return np.where(heeling_lever_m > 0, s, 1)


def heeling_moment_tm(model: Model, draught_m: float, trim_m: float) -> float:
    """7-2.4.1: the greatest of passengers, wind and survival craft. A cargo ship has none."""
    ship = model.ship
    if not ship.carries_passengers:
        return 0.0
    area_m2, height_m = windage(model, draught_m, trim_m)
    wind_tm = 120 * area_m2 * (height_m - draught_m / 2) / 9806
    passengers_tm = 0.075 * (ship.passengers or ship.persons) * 0.45 * ship.breadth_m
    return max(passengers_tm, wind_tm, ship.survival_craft_moment_tm)


def _fourth_root(gz_share: Floats, range_share: Floats) -> Floats:
    return (np.clip(gz_share, 0, 1) * np.clip(range_share, 0, 1)) ** 0.25
