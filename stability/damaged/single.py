"""One damage, chosen by the user, to a ship in a real condition."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np
from msgspec.structs import asdict

from ...config.errors import BadInput
from ..afloat import Afloat
from ..flotation import Load, float_at
from ..free_surface import as_weights
from ..geometry import Floats
from ..model import Condition, Model
from ..shapes import shapes_of
from .flooding import Flooding
from .layout import without_openings
from .outcome import Judge, Outcome, demand_on
from .residual import Effort
from .spreading import Breaches, Openings, check_doors
from .standard import as_flags
from .survival import heeling_moment_tm, permeability_of


class DamageResult(Outcome, frozen=True, kw_only=True):
    ship: str
    condition: str
    displacement_t: float
    """Intact. GZ is the righting moment over this."""
    gz: list[tuple[float, float]]
    """Heel and lever, at those heels at which she floats."""
    downflooding_deg: float | None
    downflooding_opening: str | None
    permeability: dict[str, float]
    water_m3: dict[str, float]
    clearance_m: dict[str, float]
    """How far above the sea each opening is through which more of her could flood."""
    notes: tuple[str, ...]


def before_damage(model: Model, condition: Condition) -> tuple[Load, float, Floats]:
    """Her load, the heeling moment that s allows for, and each body's permeability."""
    afloat = Afloat(model, as_weights(model, condition))
    upright = afloat.at(0)
    aft_m, fore_m = float(upright.draught_m(0)[0]), float(upright.draught_m(model.ship.length_bp_m)[0])
    loaded = {name for name, fill in condition.fills.items() if fill.volume_m3 > 0}
    permeability = [
        permeability_of(model.compartments[name], name in loaded) for name in shapes_of(model).index
    ]
    return (
        afloat.load,
        heeling_moment_tm(model, (aft_m + fore_m) / 2, aft_m - fore_m),
        np.array([0, *permeability]),
    )


def damage(
    model: Model,
    condition: Condition,
    flood: Collection[str],
    open_doors: Collection[str] = (),
    heels_deg: Sequence[float] | Floats | None = None,
) -> DamageResult:
    """With those compartments open to the sea. Unless heels are given, GZ is to 60° on her worse side."""
    model.need_hull("Damage stability")
    _check_compartments(model, flood)
    check_doors(model, open_doors)
    shapes, openings = shapes_of(model), Openings(model, open_doors)
    intact, moment_tm, permeability = before_damage(model, condition)
    breached = as_flags([frozenset(shapes.index[name] for name in flood)], len(permeability))
    flooding = Flooding(
        model, openings, intact, Breaches(np.array([moment_tm]), breached, permeability[None]), Effort()
    )
    outcome = Judge(model, flooding).outcome(0, demand_on(model.ship))
    side = 1 if outcome.side == "starboard" else -1
    heels = np.array(side * np.arange(0, 61, 5) if heels_deg is None else heels_deg, float)
    curve = float_at(shapes.bodies, flooding.load[[0] * len(heels)], heels)
    threats = openings.threats(flooding.flooded)[0]
    dips, clearance_m, water_m3 = None, {}, {}
    unprotected = np.flatnonzero(threats & openings.is_unprotected)
    if outcome.fate == "floats":
        dips = Afloat(model, flooding.load).immersion(openings.points_m[unprotected], side)
        [heights_m] = flooding.final.rest[flooding.final.rows_of(0)[:1]].height_m(openings.points_m)
        clearance_m = {openings.names[each]: float(heights_m[each]) for each in np.flatnonzero(threats)}
        [volumes_m3] = flooding.water_m3()
        water_m3 = {name: float(volumes_m3[shapes.index[name]]) for name in outcome.flooded}
    return DamageResult(
        **asdict(outcome),
        ship=model.ship.name,
        condition=condition.name,
        displacement_t=float(intact.displacement_t[0]),
        gz=list(zip(heels[curve.afloat].tolist(), curve.gz_m[curve.afloat].tolist(), strict=True)),
        downflooding_deg=dips[0] if dips else None,
        downflooding_opening=openings.names[unprotected[dips[1]]] if dips else None,
        permeability={name: float(permeability[shapes.index[name]]) for name in outcome.flooded},
        water_m3=water_m3,
        clearance_m=clearance_m,
        notes=without_openings(model),
    )


def _check_compartments(model: Model, names: Collection[str]) -> None:
    if not names or isinstance(names, str):
        raise BadInput("Give a list of at least one compartment to flood.")
    for name in names:
        if name not in model.compartments:
            known = ", ".join(model.compartments) or "none"
            raise BadInput(f"{model.path} has no compartment named {name!r}. Its compartments: {known}.")
        if not model.compartments[name].parts:
            raise BadInput(
                f"{model.path}: compartments.{name} has only a capacity table. To flood it, "
                "give its x_m, y_m and z_m instead."
            )
