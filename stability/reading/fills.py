"""Turns what is said of a compartment's contents into a volume and a density."""

from collections.abc import Mapping
from math import isnan

from ...config.reading.document import Keys
from ...config.reading.values import Wrong, amount
from .. import tanks
from ..model import SEA_DENSITY, Fill, Model
from .values import density, distance, tonnes

AMOUNTS: Keys = {
    "volume_m3": amount(1e6),
    "mass_t": tonnes,
    "level_m": distance,
    "percent": amount(100, "more than full"),
}
FIGURES: Keys = {**AMOUNTS, "density": density}

MAX_LIQUID_DENSITY = 3.2
MAX_DISAGREEMENT = 0.02  # of the capacity, as IACS UR L5 allows for a volume
ROUNDING = 1.001

_USUAL_DENSITY = {"ballast": SEA_DENSITY, "fresh-water": 1.0}


def fill_of(model: Model, name: str, given: Mapping[str, float], solid: bool) -> Fill:
    """Several amounts must agree. A mass beside another amount gives the density. Raises `Wrong`."""
    if given.keys().isdisjoint(AMOUNTS):
        raise Wrong(f"has no amount. Give one of {', '.join(AMOUNTS)}.")
    capacity_m3 = tanks.capacity_m3(model, name)
    volumes_m3 = {
        key: _volume_m3(model, name, key, given[key]) for key in AMOUNTS if key in given and key != "mass_t"
    }
    mass_t = given.get("mass_t")
    if not mass_t and not any(volumes_m3.values()):
        return Fill(volume_m3=0.0, density=given.get("density", SEA_DENSITY), solid=solid)
    t_per_m3 = _density(model, name, given, next(iter(volumes_m3.values()), 0.0), solid)
    if mass_t is not None:
        volumes_m3 = {"mass_t": mass_t / t_per_m3, **volumes_m3}
    volume_m3 = next(iter(volumes_m3.values()))
    if (share := volume_m3 / capacity_m3) > ROUNDING:
        raise Wrong(
            f"is {volume_m3:,.1f} m3, which is {share:.1%} of the {capacity_m3:,.1f} m3 that it holds. "
            "Mend the amount or the density."
        )
    if max(volumes_m3.values()) - min(volumes_m3.values()) > MAX_DISAGREEMENT * capacity_m3:
        each = " and ".join(f"{volume:,.1f} m3 by {key}" for key, volume in volumes_m3.items())
        raise Wrong(f"has amounts that disagree: {each}. Mend one, or give only one.")
    table = model.compartments[name].table
    if table and table.inertia_m4 is None and not solid and volume_m3 < capacity_m3:
        raise Wrong(
            "is slack, but the model has no inertia for it. Add that to its table, or give inertia_m4."
        )
    return Fill(volume_m3=min(volume_m3, capacity_m3), density=t_per_m3, solid=solid)


def _volume_m3(model: Model, name: str, key: str, figure: float) -> float:
    if key != "level_m":
        return figure if key == "volume_m3" else figure / 100 * tanks.capacity_m3(model, name)
    low_m, high_m = tanks.levels_m(model, name)
    if isnan(low_m):
        raise Wrong(
            "has a level, but the model has no table of its levels. Give its volume, mass or percent."
        )
    if not low_m <= figure <= high_m + 0.005:
        raise Wrong(
            f"has a level of {figure:g} m, but its levels run from {low_m:g} to {high_m:.2f} m. Mend it."
        )
    return tanks.volume_at_m3(model, name, figure)


def _density(model: Model, name: str, given: Mapping[str, float], volume_m3: float, solid: bool) -> float:
    found = given.get("density")
    if found is None and given.get("mass_t") and volume_m3:
        found = given["mass_t"] / volume_m3
    if found is None and not solid:
        found = _USUAL_DENSITY.get(model.compartments[name].use)
    if found is None:
        raise Wrong("has no density. Give it in t/m3, as in 1.025.")
    if found > (10 if solid else MAX_LIQUID_DENSITY):
        raise Wrong(
            f"has a density of {found:.4g} t/m3, which is too high. Mend it, or mark bulk cargo as solid."
        )
    return found
