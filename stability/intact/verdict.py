"""Judges one loading condition."""

from collections.abc import Iterator
from math import isnan
from typing import Literal

import numpy as np
from msgspec import Struct
from numpy.typing import ArrayLike

from ...config.errors import BadInput
from .. import tanks
from ..booklet.lookup import Beyond
from ..criterion import Criterion
from ..model import NOT_APPROVED, OUT_OF_SCOPE, Array, Condition, FreeSurface, Model, Point
from ..strength import Strength, still_water, strength_criteria
from .criteria import code_criteria, lacking
from .limits import draught_criteria, given_kg_limit, is_beyond_the_index_trims
from .on_hull import OnHull
from .on_tables import OnTables
from .stance import SIDES, Stance
from .weather import Weather, outside_its_ships, weather

USUAL_HEELS_DEG = np.arange(0.0, 61.0, 5.0)
IN_PORT = ("gm", "load_line", "shear", "hogging", "sagging", "strength")
"""What binds a tanker in port: of her stability, only GM (MARPOL I/27.1.1)."""


class Item(Struct, frozen=True, kw_only=True):
    """One line of the loading table."""

    name: str
    mass_t: float
    centre_m: Point
    free_surface_tm: float = 0.0
    percent: float | None = None
    density: float | None = None


class Intact(Struct, frozen=True, kw_only=True):
    ship: str
    condition: str
    passed: bool
    """Whether each criterion that binds her was assessed, and is met."""
    verdict: Literal["passed", "failed", "incomplete"]
    """`incomplete`: none fails, but one that binds her is in `not_assessed`."""
    displacement_t: float
    deadweight_t: float
    sea_density: float
    draught_aft_m: float
    draught_mid_m: float
    draught_fore_m: float
    trim_m: float
    heel_deg: float | None
    """None if she capsizes. The draughts are then the upright ones."""
    lcg_m: float
    tcg_m: float
    kg_m: float
    kmt_m: float
    free_surface: FreeSurface
    free_surface_m: float
    gm_m: float
    gz: list[tuple[float, float | None]]
    downflooding_deg: float | None
    downflooding_opening: str | None
    deck_edge_deg: float | None
    criteria: dict[str, Criterion]
    before_sailing: dict[str, Criterion]
    """For a tanker in port, the criteria that will bind her at sea."""
    not_assessed: dict[str, str]
    wind: Weather | None
    strength: Strength | None
    items: list[Item]
    notes: list[str]
    notice: str = f"{NOT_APPROVED} {OUT_OF_SCOPE}"


def loaded(model: Model, condition: Condition) -> OnHull | OnTables:
    return OnTables(model, condition) if model.mesh is None else OnHull(model, condition)


def gz_curve(model: Model, condition: Condition, heels_deg: ArrayLike) -> Array:
    """The righting levers at free trim. One is NaN where she would go down by the head or the stern."""
    heels = np.array(heels_deg, dtype=float, ndmin=1)
    if not np.isfinite(heels).all():
        raise BadInput("An angle of heel must be a finite number.")
    return loaded(model, condition).gz_m(heels.ravel()).reshape(heels.shape)


def judge_intact(model: Model, condition: Condition, heels_deg: ArrayLike | None = None) -> Intact:
    """The heels are only those to report: the criteria use a finer curve of their own, to both sides."""
    ship = loaded(model, condition)
    stance = ship.stance()
    usual = USUAL_HEELS_DEG[ship.most_heel_deg >= USUAL_HEELS_DEG]
    heels = usual if heels_deg is None else np.array(heels_deg, dtype=float, ndmin=1)
    strength = (
        still_water(model, condition) if model.lightship.distribution and model.mesh is not None else None
    )
    criteria, not_assessed = _criteria(model, condition, stance, strength)
    is_eased = condition.in_port and model.ship.kind == "tanker"
    binding = {name: each for name, each in criteria.items() if name in IN_PORT or not is_eased}
    heel_deg = stance.levers.rest_deg()
    aft_m, fore_m = ship.draughts_m(heel_deg or 0.0)
    flooding_deg, opening = min(stance.downflooding.values(), key=lambda dip: dip[0], default=(None, None))
    winds = [weather(model, stance, side) for side in SIDES if "weather" in criteria]
    fails = heel_deg is None or not all(each.passed for each in binding.values())
    is_incomplete = any(name in IN_PORT or not is_eased for name in not_assessed)
    return Intact(
        ship=model.ship.name,
        condition=condition.name,
        passed=not (fails or is_incomplete),
        verdict="failed" if fails else "incomplete" if is_incomplete else "passed",
        displacement_t=stance.displacement_t,
        deadweight_t=stance.displacement_t - model.lightship.mass_t,
        sea_density=condition.sea_density,
        draught_aft_m=aft_m,
        draught_mid_m=(aft_m + fore_m) / 2,
        draught_fore_m=fore_m,
        trim_m=aft_m - fore_m,
        heel_deg=heel_deg,
        lcg_m=stance.lcg_m,
        tcg_m=stance.tcg_m,
        kg_m=stance.kg_m,
        kmt_m=stance.kmt_m,
        free_surface=condition.free_surface or ("inertia" if model.mesh is None else "shift"),
        free_surface_m=stance.free_surface_m,
        gm_m=stance.gm_m,
        gz=[(heel, None if isnan(gz) else gz) for heel, gz in np.array([heels, ship.gz_m(heels)]).T.tolist()],
        downflooding_deg=flooding_deg,
        downflooding_opening=opening,
        deck_edge_deg=min(stance.deck_edge_deg.values(), default=None),
        criteria=binding,
        before_sailing={name: each for name, each in criteria.items() if name not in binding},
        not_assessed=not_assessed,
        wind=min(winds, key=lambda each: round(each.b_over_a or 0, 3), default=None),
        strength=strength,
        items=list(_items(model, condition, ship.moments_tm())),
        notes=[*model.notes, *stance.notes, *_cautions(model, condition, stance, bool(winds))],
    )


def _criteria(
    model: Model, condition: Condition, stance: Stance, strength: Strength | None
) -> tuple[dict[str, Criterion], dict[str, str]]:
    criteria = code_criteria(model, stance) | draught_criteria(model, condition, stance)
    not_assessed = lacking(model, stance)
    try:
        if limit := given_kg_limit(model, stance):
            criteria["limiting_kg"] = limit
    except Beyond as error:
        not_assessed["limiting_kg"] = str(error)
    if strength:
        criteria |= strength_criteria(model, strength)
    elif model.strength:
        not_assessed["strength"] = "needs the hull's shape, and this model has only the booklet's tables"
    return criteria, not_assessed


def _items(model: Model, condition: Condition, moments_tm: dict[str, float]) -> Iterator[Item]:
    yield Item(name="Lightship", mass_t=model.lightship.mass_t, centre_m=model.lightship.centre_m)
    for name, each in condition.weights.items():
        yield Item(
            name=name, mass_t=each.mass_t, centre_m=each.centre_m, free_surface_tm=moments_tm.get(name, 0)
        )
    for name, fill in condition.fills.items():
        if fill.volume_m3 > 0:
            yield Item(
                name=model.compartments[name].label,
                mass_t=fill.mass_t,
                centre_m=tanks.as_weight(model, condition, name).centre_m,
                free_surface_tm=moments_tm.get(name, 0),
                percent=100 * fill.volume_m3 / tanks.capacity_m3(model, name),
                density=fill.density,
            )


def _cautions(model: Model, condition: Condition, stance: Stance, has_wind: bool) -> Iterator[str]:
    if stance.gm_m < 0:
        yield "GM is negative, so any heel is a loll. Lower G: do not move weights to the high side."
    if is_beyond_the_index_trims(model, stance.trim_m, stance.draught_m):
        yield "Her trim is over 0.5 % of her length from the index's, so its limiting KG is not proved here."
    if has_wind and (differences := outside_its_ships(model, stance)):
        yield f"The weather criterion's tables were drawn from other ships: {'; '.join(differences)}."
    if has_wind and not stance.deck_edge_deg and model.mesh is None:
        yield "The deck-edge angle is unknown, so wind heel is held only to 16°. Give depth_m in [ship]."
    for name, fill in condition.fills.items():
        if fill.volume_m3 and not fill.solid and model.compartments[name].kind == "dry-cargo":
            yield f"What is in {name} is taken for a liquid. If it is bulk cargo, mark it as solid."
    if model.lightship.distribution and model.mesh is not None:
        weights = condition.weights.items()
        if points := [
            name for name, each in weights if not each.x_m and each.mass_t > 0.02 * stance.displacement_t
        ]:
            yield f"For shear and bending, these stand at one point: {', '.join(points)}. Give each its x_m."
