"""The limits that are this ship's own: her load line, her trim and her limiting KG."""

from contextlib import suppress

import numpy as np

from ..booklet.lookup import Beyond, look_up
from ..criterion import Criterion, at_least, at_most
from ..hydrostatics import hydrostatics
from ..model import SEA_DENSITY, Condition, Model
from .stance import Stance

MARK_ROUNDING_M = 0.0005
SUBDIVISION_SLACK_M = 0.01
SUBDIVISION_TRIM_SHARE = 0.005  # of the subdivision length: SOLAS II-1/7.2


def upright(model: Model, draught_m: float, trim_m: float = 0.0) -> dict[str, float]:
    """The hydrostatics in sea water, from the hull or the booklet. They hold at least those used here."""
    if model.mesh is not None:
        [row] = hydrostatics(model, draught_m, trim_m)
        return {"displacement_t": row.displacement_t, "tpc_t_per_cm": row.tpc_t_per_cm, "kmt_m": row.kmt_m}
    tables, to_sea = model.booklet.hydrostatics, SEA_DENSITY / model.booklet.density
    found = look_up(tables, trim_m, draught_m=draught_m)
    if "tpc_t_per_cm" not in found:
        gain_t = (
            found["displacement_t"] - look_up(tables, trim_m, draught_m=draught_m - 0.01)["displacement_t"]
        )
        found["tpc_t_per_cm"] = gain_t
    return found | {key: found[key] * to_sea for key in ("displacement_t", "tpc_t_per_cm")}


def dock_water_allowance_m(model: Model, sea_density: float) -> float:
    """ICLL 40: in fresh water the mark may be Δ / 40 TPC centimetres under, and in between in proportion."""
    share = (SEA_DENSITY - max(sea_density, 1.0)) / (SEA_DENSITY - 1.0)
    if share > 0:
        # With tables that end short of her mark she gets no allowance, which is the safe side.
        with suppress(Beyond):
            summer = upright(model, model.ship.summer_draught_m)
            return share * summer["displacement_t"] / (40 * summer["tpc_t_per_cm"]) / 100
    return 0.0


def draught_criteria(model: Model, condition: Condition, stance: Stance) -> dict[str, Criterion]:
    ship = model.ship
    mark_m = condition.mark_draught_m or ship.summer_draught_m
    most_m = mark_m + dock_water_allowance_m(model, condition.sea_density)
    draught_m = most_m if 0 < stance.draught_m - most_m < MARK_ROUNDING_M else stance.draught_m
    found = {"load_line": at_most("Draught amidships", draught_m, most_m, "m", "ICLL article 12")}
    if ship.max_trim_m is not None:
        found["trim"] = at_most("Trim", abs(stance.trim_m), ship.max_trim_m, "m", "Her booklet")
    if ship.min_draught_fore_m is not None:
        fore_m = stance.draught_m - stance.trim_m / 2
        found["draught_fore"] = at_least(
            "Draught forward", fore_m, ship.min_draught_fore_m, "m", "Her booklet"
        )
    return found


def given_kg_limit(model: Model, stance: Stance) -> Criterion | None:
    """The stricter of the booklet's curve and the subdivision's. Raises `Beyond` past their ends."""
    limits_m = {}
    if model.booklet.limiting_kg:
        mass_t = stance.displacement_t * model.booklet.density / stance.sea_density
        row = look_up(
            model.booklet.limiting_kg, stance.trim_m, draught_m=stance.draught_m, displacement_t=mass_t
        )
        limits_m["Her booklet"] = min(row.get("kg_m", np.inf), stance.kmt_m - row.get("gm_m", -np.inf))
    if model.subdivision:
        limits_m["SOLAS II-1/5-1"] = stance.kmt_m - subdivision_gm_m(model, stance.draught_m)
    if not limits_m:
        return None
    clause = min(limits_m, key=lambda each: limits_m[each])
    return at_most("KG, fluid", stance.kg_m + stance.free_surface_m, limits_m[clause], "m", clause)


def is_beyond_the_index_trims(model: Model, trim_m: float, draught_m: float) -> bool:
    """The GM that the index gives is proved only near the trims at which it was worked."""
    if not (subdivision := model.subdivision):
        return False
    loadings = subdivision.light, subdivision.partial, subdivision.deepest
    worked_m = np.interp(draught_m, [each.draught_m for each in loadings], [each.trim_m for each in loadings])
    return bool(abs(trim_m - worked_m) > SUBDIVISION_TRIM_SHARE * subdivision.length_m)


def subdivision_gm_m(model: Model, draught_m: float) -> float:
    """It is GM, and not KG, that runs straight between the three draughts."""
    assert model.subdivision
    loadings = model.subdivision.light, model.subdivision.partial, model.subdivision.deepest
    if draught_m < loadings[0].draught_m - SUBDIVISION_SLACK_M:
        raise Beyond(f"she is lighter than the lightest service draught of {loadings[0].draught_m:g} m")
    gms_m = [upright(model, each.draught_m, each.trim_m)["kmt_m"] - each.kg_m for each in loadings]
    return float(np.interp(draught_m, [each.draught_m for each in loadings], gms_m))
