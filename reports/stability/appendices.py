"""The booklet's curves and long tables: ClassNK's Annex U1.2.1, 1.3.10."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

import numpy as np

from ...stability.booklet.limiting import KgLimit
from ...stability.booklet.making import WIDE_TANK_HEELS_DEG, WIDE_TANK_PERCENTS, BookletTables
from ...stability.intact.limits import SUBDIVISION_TRIM_SHARE
from ...stability.intact.verdict import Intact
from ...stability.model import Array, Booklet, CrossCurves, Model, Table
from ..pdf.document import Document
from ..pdf.pen import BOLD
from .chart import family
from .paper import Figures, grid, subheading, table
from .sketch import place
from .views import Scene, opening_views, views
from .words import HYDROSTATICS, figure

_COLUMNS = {
    **HYDROSTATICS,
    "draught_m": ("Moulded", "m", 3),
    "downflooding_deg": ("Flooding", "deg", 1),
    "deck_edge_deg": ("Deck edge", "deg", 1),
    "area_m2": ("Area", "m2", 1),
    "lever_m": ("Lever", "m", 3),
    "centre_m": ("Centre", "m", 3),
    "kg_m": ("Max KG0", "m", 3),
    "gm_m": ("Min G0M", "m", 3),
}
_GOVERNING = {
    "area_0_30": "area to 30°",
    "area_0_40": "area to 40°",
    "area_30_40": "area from 30° to 40°",
    "gz_30": "GZ from 30°",
    "peak_angle": "heel at the greatest GZ",
    "gm": "GM",
    "wind_heel": "heel in a steady wind",
    "weather": "wind and rolling",
}
_MOST_PLANS = 4

Trimmed = TypeVar("Trimmed", Table, CrossCurves, KgLimit)


def arrangement(model: Model, tables: BookletTables, document: Document) -> None:
    draught_m = model.ship.summer_draught_m
    for sketch in views(Scene(model, (draught_m, draught_m)), _MOST_PLANS):
        place(document, sketch)
    rows = [["Compartment", "Name", "Use", "Volume m3", "LCG m", "TCG m", "VCG m", "Max i m4"]]
    for name, capacity in tables.capacities.items():
        space, inertia = model.compartments[name], capacity.inertia_m4
        greatest_m4 = float(inertia.max()) if inertia is not None and space.kind == "tank" else None
        figures = figure(capacity.volume_m3[-1], 1), *(figure(each, 2) for each in capacity.centre_m[-1])
        rows.append(
            [
                space.label,
                name,
                space.kind if space.use == "other" else space.use,
                *figures,
                figure(greatest_m4, 0),
            ]
        )
    table(document, rows, "<<<>>>>>")


def limiting_kg(
    model: Model, tables: BookletTables, conditions: Sequence[Intact], document: Document
) -> None:
    if not tables.limits:
        if_none = "Her tables do not reach far enough to give a curve."
        _tables(document, "Limiting KG", None, tables.booklet.limiting_kg, if_none)
        return
    document.paragraph(
        "KG0 is KG with the correction for free surface. At or under the curve for her trim, an upright "
        "ship meets the IS Code's criteria, and any limit that the model gives for damage. Between rows, it "
        "is G0M that runs straight. The numbered marks are the loading conditions. Trim is positive by the "
        "stern."
    )
    for caution in _beyond_the_curve(model, tables.limits):
        document.paragraph(caution, BOLD)
    trims_m = dict.fromkeys(round(each.trim_m, 2) for each in _level_first(tables.limits))
    by_trim = {
        trim_m: [each for each in tables.limits if round(each.trim_m, 2) == trim_m] for trim_m in trims_m
    }
    for title, key, marks in (
        (
            "Greatest KG0, m",
            "kg_m",
            [(each.draught_mid_m, each.kg_m + each.free_surface_m) for each in conditions],
        ),
        ("Least G0M, m", "gm_m", [(each.draught_mid_m, each.gm_m) for each in conditions]),
    ):
        curves = {
            f"Trim {trim_m + 0:g} m": [(each.draught_m, getattr(each, key)) for each in limits]
            for trim_m, limits in by_trim.items()
        }
        chart = family("Draught amidships, moulded, m", title, curves, marks)
        chart.upright(model.ship.summer_draught_m, "Summer draught")
        place(document, chart.sketch)
    given = "her booklet's curve" if model.booklet.limiting_kg else "damage: the index's GM"
    causes = _GOVERNING | {
        "limiting_kg": "a given limit" if model.booklet.limiting_kg and model.subdivision else given
    }
    for trim_m, limits in by_trim.items():
        subheading(document, _title("Limiting KG", trim_m), 16 * len(limits))
        rows = [["Draught m", "Displacement t", "Greatest KG0 m", "Least G0M m", "Set by"]]
        for each in limits:
            cause = causes.get(each.governed_by, each.governed_by)
            figures = (
                f"{each.draught_m:.3f}",
                f"{each.displacement_t:.1f}",
                f"{each.kg_m:.3f}",
                f"{each.gm_m:.3f}",
            )
            rows.append([*figures, cause if each.kg_m else f"no KG meets {cause}"])
        table(document, rows, ">>>><")


def _beyond_the_curve(model: Model, limits: Sequence[KgLimit]) -> Iterator[str]:
    """What a master might take the curve to cover, and it does not."""
    if lacks := dict.fromkeys(name for each in limits for name in each.not_assessed):
        yield f"INCOMPLETE: the true limit may be lower. Not assessed: {', '.join(lacks)}."
    if model.booklet.limiting_kg:
        return
    if not model.subdivision:
        yield "The model gives no limit for damage, so the curve is for the intact ship alone."
        return
    yield (
        "The limit for damage is the GM that the model gives for the subdivision index, which "
        "'keelwatch stability index' checks. It holds to the deepest subdivision draught, and within "
        f"{SUBDIVISION_TRIM_SHARE * model.subdivision.length_m:.2f} m of the index's trims. "
        "Beyond those, the curve shows the same GM, and nothing proves it."
    )
    if model.ship.kind in ("tanker", "bulk-carrier") or model.ship.freeboard_type != "B":
        yield "It does not cover the damages of MARPOL, ICLL or SOLAS XII: run 'keelwatch stability cases'."


def hydrostatics(model: Model, booklet: Booklet, document: Document) -> None:
    nearest = _level_first(booklet.hydrostatics)[0]
    document.paragraph(
        f"Upright, in water of {booklet.density:g} t/m3. Draughts are amidships. "
        f"The curves are {_at(nearest.trim_m)}."
    )
    level = nearest.columns
    for title, keys in (
        ("Displacement, t", ["displacement_t"]),
        ("Height, m", ["kmt_m", "kb_m"]),
        ("x, m", ["lcb_m", "lcf_m"]),
    ):
        curves = {_COLUMNS[key][0]: _points(level["draught_m"], level[key]) for key in keys if key in level}
        place(document, family("Draught, moulded, m", title, curves, height_pt=215).sketch)
    _tables(document, "Hydrostatics", model, booklet.hydrostatics)


def cross_curves(model: Model, booklet: Booklet, document: Document) -> None:
    level = _level_first(booklet.cross_curves)[0]
    document.paragraph(
        f"KN in metres, from the baseline, in water of {booklet.density:g} t/m3. GZ = KN - KG0 × sin(heel). "
        + "She trims freely as she heels, from the upright trim of each table. " * (model.mesh is not None)
        + f"The curves are {_at(level.trim_m)}."
    )
    heels = [at for at, heel in enumerate(level.heel_deg) if heel and not heel % 10] or range(
        1, len(level.heel_deg)
    )
    curves = {f"{level.heel_deg[at]:g}°": _points(level.displacement_t, level.kn_m[:, at]) for at in heels}
    place(document, family("Displacement, t", "KN, m", curves, height_pt=300).sketch)
    for each in _level_first(booklet.cross_curves):
        first: list[Figures] = [("Displ.", "t", 0, each.displacement_t)]
        for upright in booklet.hydrostatics:
            if upright.trim_m == each.trim_m:
                known = (
                    upright.columns["displacement_t"],
                    upright.columns["draught_m"] + model.ship.keel_thickness_m,
                )
                first.insert(0, ("Extr.", "m", 2, np.interp(each.displacement_t, *known, np.nan, np.nan)))
        levers = [
            (f"{heel:g}°", "m", 3, kn_m)
            for heel, kn_m in zip(each.heel_deg, each.kn_m.T, strict=True)
            if heel
        ]
        for start in range(0, len(levers), 16):
            grid(document, _title("KN", each.trim_m), [*first, *levers[start : start + 16]])


def downflooding(model: Model, booklet: Booklet, document: Document) -> None:
    for sketch in opening_views(model):
        place(document, sketch)
    if model.openings:
        rows = [
            [
                str(number),
                name,
                each.kind,
                *(figure(m, 2) for m in each.at_m),
                each.into or " and ".join(each.joins or ()),
            ]
            for number, (name, each) in enumerate(model.openings.items(), 1)
        ]
        table(document, [["No.", "Opening", "Kind", "x m", "y m", "z m", "Leads to"], *rows], "><<>>><")
    document.paragraph(
        "The heels at which an unprotected opening and the deck edge dip. 90 means not before 90°."
    )
    _tables(
        document,
        "Angles",
        model,
        booklet.downflooding,
        "The model has no table of downflooding angles.",
        across=2,
    )


def windage(model: Model, booklet: Booklet, document: Document) -> None:
    document.paragraph("Her side above water, and the lever from its centre to half the draught.")
    _tables(document, "Windage", model, booklet.windage, "The model has no windage.", across=2)


def tank_tables(model: Model, tables: BookletTables, document: Document) -> None:
    document.paragraph(
        "Upright and on an even keel. A level is above the foot of the gauge. i is the free surface's "
        "inertia: times the liquid's density, it is the free-surface moment. Next to empty or full, take "
        "the nearest figure that is given."
    )
    for name, moments_m4 in tables.wide_tanks.items():
        heels = [
            (f"{heel:g}°", "m4", 0, each)
            for heel, each in zip(WIDE_TANK_HEELS_DEG, moments_m4.T, strict=True)
        ]
        title = f"{model.compartments[name].label}, a wide tank: GZ loses this moment × density / Δ"
        grid(document, title, [("Full", "%", 0, WIDE_TANK_PERCENTS), *heels])
    for name, each in tables.capacities.items():
        if model.compartments[name].kind in ("tank", "dry-cargo") and np.isfinite(each.level_m).all():
            columns: list[Figures] = [("Level", "m", 2, each.level_m), ("Vol.", "m3", 1, each.volume_m3)]
            centres_m = np.where(each.volume_m3 > 0, each.centre_m.T, np.nan)
            columns += [(axis, "m", 2, m) for axis, m in zip(("LCG", "TCG", "VCG"), centres_m, strict=True)]
            if each.inertia_m4 is not None:
                is_slack = (each.volume_m3 > 0) & (each.volume_m3 < each.volume_m3[-1])
                columns.append(("i", "m4", 0, np.where(is_slack, each.inertia_m4, np.nan)))
            grid(document, f"{model.compartments[name].label} ({name})", columns, across=3)


def _tables(
    document: Document,
    subject: str,
    model: Model | None,
    tables: Sequence[Table],
    if_none: str = "",
    across: int = 1,
) -> None:
    for each in _level_first(tables):
        columns: list[Figures] = [
            (*_COLUMNS[key], each.columns[key]) for key in _COLUMNS if key in each.columns
        ]
        if model and "draught_m" in each.columns:
            columns.insert(0, ("Extreme", "m", 3, each.columns["draught_m"] + model.ship.keel_thickness_m))
        grid(document, _title(subject, each.trim_m), columns, across)
    if not tables:
        document.paragraph(if_none)


def _points(across: Array, up: Array) -> list[tuple[float, float]]:
    return list(zip(across.tolist(), up.tolist(), strict=True))


def _level_first(tables: Sequence[Trimmed]) -> list[Trimmed]:
    """The table that is used most, and then the rest in their order."""
    level_m = min((each.trim_m for each in tables), key=abs, default=0)
    return sorted(tables, key=lambda each: each.trim_m != level_m)


def _title(subject: str, trim_m: float) -> str:
    return f"{subject} {_at(trim_m)}"


def _at(trim_m: float) -> str:
    end = "stern" if trim_m > 0 else "head"
    return f"at a trim of {abs(trim_m):g} m by the {end}" if trim_m else "on an even keel"
