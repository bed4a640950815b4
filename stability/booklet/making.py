"""Works out a booklet's tables, to the ranges and steps of ClassNK's Annex U1.2.1, 1.3.10."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
from msgspec import Struct, structs

from ...config.errors import BadInput
from .. import tanks
from ..afloat import Afloat
from ..geometry import volume_and_centre
from ..hydrostatics import Hydrostatics, cross_curves, hydrostatics, load_at_draught
from ..intact.on_hull import OnHull, amidships_edge_m
from ..intact.on_tables import OnTables
from ..intact.stance import SIDES, Stance
from ..model import SEA_DENSITY, Array, Booklet, Capacity, Condition, CrossCurves, Lightship, Model, Table
from ..shapes import shapes_of
from .limiting import KgLimit, kg_limits
from .lookup import Beyond, look_up

DRAUGHT_STEP_M = 0.05
DEEPEST_SHARE = 1.15  # of the summer draught
LEVEL_STEP_M = 0.1
HEELS_DEG = np.arange(0.0, 81.0, 5.0)
TRIM_SHARES = (-0.02, -0.01, 0.0, 0.01, 0.02, 0.03)  # of her length
CURVE_POINTS = 13
WIDE_TANK_SHARE = 0.6  # of her breadth
WIDE_TANK_HEELS_DEG = np.arange(10.0, 81.0, 10.0)
WIDE_TANK_PERCENTS = (10, 25, 50, 75, 90, 98)
MAX_TRIMS = 20

_NOTHING = Condition(name="")


class BookletTables(Struct, frozen=True, kw_only=True, eq=False):
    booklet: Booklet
    limits: list[KgLimit]
    """The limiting KG curves, with what governs each point."""
    capacities: dict[str, Capacity]
    wide_tanks: dict[str, Array]
    """Each one's shifting moment in m4, (WIDE_TANK_PERCENTS, WIDE_TANK_HEELS_DEG)."""


def booklet_tables(
    model: Model, trims_m: Sequence[float] = (), progress: Callable[[float], None] = lambda share: None
) -> BookletTables:
    """A ship that is known by her tables keeps them, and gains what follows from them."""
    trims = _trims_m(model, trims_m)
    booklet, limits = model.booklet, []
    made: dict[str, list[Table]] = {"hydrostatics": [], "downflooding": [], "windage": [], "limiting_kg": []}
    curves = []
    draughts_m = _draughts_m(model)
    for done, trim_m in enumerate(trims):
        progress(done / len(trims))
        stances = list(_stances(model, _few(model, draughts_m), trim_m))
        curve = list(kg_limits(model, stances))
        limits += curve
        for kind, columns in _columns(stances, curve, has_hull=model.mesh is not None):
            made[kind].append(_table(model, trim_m, columns))
        if model.mesh is not None:
            rows = hydrostatics(model, draughts_m, trim_m)
            made["hydrostatics"].append(_table(model, trim_m, _fields(rows, Hydrostatics.__struct_fields__)))
            curves.append(_cross_curves(model, made["hydrostatics"][-1]))
    # The limiting KG takes in any that was given. Any other given table stands.
    tables = {kind: tuple(each) for kind, each in made.items() if each and not getattr(booklet, kind)}
    tables["limiting_kg"] = tuple(made["limiting_kg"]) or booklet.limiting_kg
    return BookletTables(
        booklet=structs.replace(booklet, cross_curves=tuple(curves) or booklet.cross_curves, **tables),
        limits=limits,
        capacities={name: tanks.capacity_table(model, name, LEVEL_STEP_M) for name in model.compartments},
        wide_tanks=dict(_wide_tanks(model)),
    )


def _trims_m(model: Model, asked_m: Sequence[float]) -> list[float]:
    length_m = model.ship.length_bp_m
    if model.mesh is None:
        if asked_m:
            model.need_hull("A table at a trim of your own")
        return [table.trim_m for table in model.booklet.hydrostatics]
    if len(asked_m) > MAX_TRIMS or not all(abs(trim_m) <= 0.1 * length_m for trim_m in asked_m):
        raise BadInput(f"Give at most {MAX_TRIMS} trims, in metres, and none of over {0.1 * length_m:g} m.")
    return sorted(set(asked_m) or {round(share * length_m, 1) for share in TRIM_SHARES})


def _draughts_m(model: Model) -> Array:
    """Moulded, but in round steps from the underside of the keel."""
    if model.mesh is None:
        return model.booklet.hydrostatics[0].columns["draught_m"]
    ship, hull_t = model.ship, SEA_DENSITY * volume_and_centre(model.mesh)[0]

    def level_m(mass_t: float) -> float:
        floating = Afloat.solid(model, mass_t, volume_and_centre(model.hull)[1] * [1, 1, 0]).at([0])
        return float(floating.draught_m(ship.length_bp_m / 2)[0])

    # A trim changes the lightship's draught amidships, and the table must still reach her.
    first_m = max(level_m(0.75 * model.lightship.mass_t), DRAUGHT_STEP_M)
    last_m = min(DEEPEST_SHARE * ship.summer_draught_m, max(level_m(0.95 * hull_t), ship.summer_draught_m))
    if first_m >= last_m:
        raise BadInput(f"{model.path}: her lightship floats deeper than her summer draught. Mend one.")
    first, last = np.ceil((np.array([first_m, last_m]) + ship.keel_thickness_m) / DRAUGHT_STEP_M - 1e-6)
    return np.arange(first, last + 1) * DRAUGHT_STEP_M - ship.keel_thickness_m


def _few(model: Model, draughts_m: Array) -> Array:
    """Enough draughts for a curve, with those at which it may have a corner."""
    marks_m = [model.ship.summer_draught_m]
    if given := model.subdivision:
        marks_m += [each.draught_m for each in (given.light, given.partial, given.deepest)]
    for table in model.booklet.limiting_kg:
        marks_m += table.columns.get("draught_m", np.zeros(0)).tolist()
    even_m = draughts_m[np.linspace(0, len(draughts_m) - 1, CURVE_POINTS).round().astype(int)]
    apart = np.abs(even_m[:, None] - marks_m).min(axis=1) > 0.02
    return np.unique(np.append(even_m[apart], marks_m).round(3))


def _stances(model: Model, draughts_m: Array, trim_m: float) -> Iterator[Stance]:
    """Upright and solid, at each draught that the model's own tables reach."""
    edge_m = None if model.mesh is None else amidships_edge_m(model)
    for draught_m in draughts_m.tolist():
        with suppress(Beyond):
            if model.mesh is not None:
                load = load_at_draught(model, draught_m, draught_m, trim_m)
                yield OnHull(model, _NOTHING, load).stance(edge_m)
            else:
                row = look_up(model.booklet.hydrostatics, trim_m, draught_m=draught_m)
                centre_m = row["lcb_m"], 0.0, row.get("kb_m", draught_m)
                whole = replace(model, lightship=Lightship(mass_t=row["displacement_t"], centre_m=centre_m))
                yield OnTables(whole, Condition(name="", sea_density=model.booklet.density)).stance()


def _columns(
    stances: list[Stance], curve: list[KgLimit], has_hull: bool
) -> Iterator[tuple[str, dict[str, list[float]]]]:
    if len(curve) > 1:
        yield "limiting_kg", _fields(curve, ("draught_m", "kg_m", "gm_m"))
    if len(stances) < 2:
        return
    draughts = _fields(stances, ["draught_m"])
    if has_hull:
        angles = {
            "downflooding_deg": [min(90.0, *map(each.flooding_deg, SIDES)) for each in stances],
            "deck_edge_deg": [min(each.deck_edge_deg.values(), default=90.0) for each in stances],
        }
        yield "downflooding", draughts | angles
    if all(each.wind for each in stances):
        areas_m2, levers_m = zip(*(each.wind for each in stances if each.wind), strict=True)
        yield "windage", draughts | {"area_m2": list(areas_m2), "lever_m": list(levers_m)}


def _fields(rows: Sequence[object], names: Sequence[str]) -> dict[str, list[float]]:
    return {name: [getattr(row, name) for row in rows] for name in names}


def _table(model: Model, trim_m: float, columns: dict[str, list[float]]) -> Table:
    return Table(
        path=model.path, trim_m=trim_m, columns={name: np.array(each) for name, each in columns.items()}
    )


def _cross_curves(model: Model, upright: Table) -> CrossCurves:
    masses_t = upright.columns["displacement_t"]
    # One heel at a time, so that a fine mesh needs little memory.
    kn_m = np.hstack([cross_curves(model, masses_t, [heel], upright.trim_m) for heel in HEELS_DEG[1:]])
    return CrossCurves(
        path=model.path,
        trim_m=upright.trim_m,
        displacement_t=masses_t,
        heel_deg=HEELS_DEG,
        kn_m=np.pad(kn_m, ((0, 0), (1, 0))),
    )


def _wide_tanks(model: Model) -> Iterator[tuple[str, Array]]:
    for name, compartment in model.compartments.items():
        if compartment.kind == "tank" and compartment.parts:
            low, high = shapes_of(model).span_m(name)
            if high[1] - low[1] >= WIDE_TANK_SHARE * model.ship.breadth_m:
                volumes_m3 = np.array(WIDE_TANK_PERCENTS) / 100 * tanks.capacity_m3(model, name)
                moments = [
                    tanks.shifting_moments_m4(model, name, each, WIDE_TANK_HEELS_DEG) for each in volumes_m3
                ]
                yield name, np.array(moments)
