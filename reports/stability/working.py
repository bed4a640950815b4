"""The booklet's form for working out a condition by hand: once filled in from its tables, and once blank."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ...stability.booklet.lookup import Beyond, kn_m, look_up
from ...stability.intact import weather
from ...stability.intact.verdict import Intact
from ...stability.model import Booklet, Condition, Model
from ..pdf.document import Column, Document
from .chart import Chart
from .paper import ROW_PT, subheading, table
from .sketch import place
from .words import Rows, figure, wind_rows

HEELS_DEG = np.array([10.0, 20, 30, 40, 50, 60])
BLANK_LINES = 22

_WEIGHTS = ["Item", "Mass t", "LCG m", "Mass × LCG", "VCG m", "Mass × VCG", "FSM t m"]
_STEPS = {
    "Displacement Δ, t": "The sum of the masses",
    "LCG, m": "The sum of mass × LCG, over Δ",
    "KG, m": "The sum of mass × VCG, over Δ",
    "GG0, m": "The sum of FSM, over Δ. FSM is density × inertia, from the tank tables",
    "KG0, m": "KG + GG0. It must be under the limiting KG",
    "Draught at the LCF, m": "Hydrostatics at no trim, by Δ × the tables' density / the sea's",
    "LCB, m": "The same row",
    "LCF, m": "The same row",
    "MTC, t m/cm": "The same row, × the sea's density / the tables'",
    "Trim, m": "Δ × (LCB - LCG) / (100 × MTC)",
    "Draught aft, m": "Draught + trim × LCF / L",
    "Draught fore, m": "Draught aft - trim",
    "KMt, m": "Hydrostatics, between the trims on either side",
    "G0M, m": "KMt - KG0",
}
_LEVERS = ["KN, from the cross curves", "KG0 × sin(heel)", "GZ, the difference"]
_CRITERIA = [
    ["Area under GZ to 30°, m rad", "min 0.055"],
    ["Area to 40° or downflooding, m rad", "min 0.090"],
    ["Area from 30° to there, m rad", "min 0.030"],
    ["Greatest GZ from 30°, m", "min 0.20"],
    ["Heel at the greatest GZ, degrees", "min 25"],
    ["G0M, m", "min 0.15"],
    ["Area b over area a", "min 1"],
    ["Steady heel, degrees", "max 16, and 0.8 × the deck edge's angle"],
    ["KG0, m", "max the limiting KG"],
    ["Draught amidships, m", "max the load line"],
]
_ROLL_FACTORS = {
    ("B / d", "X1"): weather.X1_BY_BREADTH_OVER_DRAUGHT,
    ("Cb", "X2"): weather.X2_BY_BLOCK,
    ("Bilge keels, % of Lwl × B", "k"): weather.K_BY_KEEL_PERCENT,
    ("Roll period, s", "s"): weather.S_BY_PERIOD,
}
_PASSENGER_CRITERIA = [
    ["Heel with passengers to one side, degrees", "max 10"],
    ["Heel in a turn, degrees", "max 10"],
]


def forms(
    model: Model, booklet: Booklet, judged: Sequence[tuple[Condition, Intact]], document: Document
) -> None:
    for _, found in sorted(judged, key=lambda each: not each[1].free_surface_m):
        with suppress(Beyond):
            steps, levers = by_hand(model, booklet, found)
            subheading(document, f"Example: {found.condition}")
            table(document, _weights(found), "<>>>>>>", has_total=True)
            figures = [figure(steps[0], 1), *(figure(each, 3) for each in steps[1:])]
            _steps(document, figures, [[figure(m, 3) for m in row] for row in levers])
            document.paragraph(
                "This way takes each free surface as a rise of G at every heel. Where the condition's own "
                "pages let liquids shift, their levers differ, and most at large heels."
            )
            if found.wind:
                subheading(document, "The wind, on the condition's own curve", ROW_PT * 10)
                table(document, wind_rows(found.wind), "<<>")
                _roll_factors(document)
            document.new_page()
            break
    subheading(document, "Blank form. Condition:")
    columns = [Column(title, 2.5 if title == "Item" else 1, title != "Item") for title in _WEIGHTS]
    lightship = _weight("Lightship", model.lightship.mass_t, *model.lightship.centre_m[::2], 0)
    document.table(columns, [lightship, *[[" "]] * BLANK_LINES, ["Sum"]])
    _steps(document, [""] * len(_STEPS), [[""] * len(HEELS_DEG)] * len(_LEVERS))
    document.new_page()
    subheading(document, "Blank form, continued")
    most_m = max([1.0, *(gz_m or 0 for _, found in judged for _, gz_m in found.gz)])
    place(document, Chart(("Heel, degrees", [-30, 60]), ("GZ, m", [-most_m / 2, most_m]), 290).sketch)
    table(document, wind_rows(None), "<<>")
    criteria = _CRITERIA + _PASSENGER_CRITERIA * model.ship.carries_passengers
    table(
        document, [["Criterion", "Limit", "Found", "Verdict"], *([*row, "", ""] for row in criteria)], "<<>>"
    )


def by_hand(model: Model, booklet: Booklet, found: Intact) -> tuple[list[float], list[list[float]]]:
    """The figures of each step, and the rows of the table of levers."""
    mass_t, to_sea = found.displacement_t, found.sea_density / booklet.density
    rise_m = sum(each.free_surface_tm for each in found.items) / mass_t
    row, fluid_m = look_up(booklet.hydrostatics, 0.0, displacement_t=mass_t / to_sea), found.kg_m + rise_m
    mtc = row["mtc_tm_per_cm"] * to_sea
    trim_m = mass_t * (row["lcb_m"] - found.lcg_m) / (100 * mtc)
    aft_m = row["draught_m"] + trim_m * row["lcf_m"] / model.ship.length_bp_m
    kmt_m = look_up(booklet.hydrostatics, trim_m, displacement_t=mass_t / to_sea)["kmt_m"]
    heels = HEELS_DEG[min(each.heel_deg[-1] for each in booklet.cross_curves) >= HEELS_DEG]
    kn, lost = (
        kn_m(booklet.cross_curves, mass_t / to_sea, trim_m, kmt_m, heels),
        fluid_m * np.sin(np.radians(heels)),
    )
    steps = [
        mass_t,
        found.lcg_m,
        found.kg_m,
        rise_m,
        fluid_m,
        row["draught_m"],
        row["lcb_m"],
        row["lcf_m"],
        mtc,
    ]
    return [*steps, trim_m, aft_m, aft_m - trim_m, kmt_m, kmt_m - fluid_m], np.array(
        [kn, lost, kn - lost]
    ).tolist()


def _roll_factors(document: Document) -> None:
    subheading(document, "The roll's factors", ROW_PT * 11)
    for (by, factor), points in _ROLL_FACTORS.items():
        rows = [[by, *(f"{each:g}" for each in points)], [factor, *(f"{each:g}" for each in points.values())]]
        table(document, rows, "<" + ">" * len(points))
    document.paragraph(
        "Each runs straight between its points, and holds beyond them. "
        f"Sharp bilges have a k of {weather.SHARP_BILGE_K}."
    )


def _weights(found: Intact) -> Rows:
    lines = [(each.name, each.mass_t, *each.centre_m[::2], each.free_surface_tm) for each in found.items]
    lines.append(("Sum", found.displacement_t, found.lcg_m, found.kg_m, sum(line[-1] for line in lines)))
    return [_WEIGHTS, *(_weight(*line) for line in lines)]


def _weight(name: str, t: float, x_m: float, z_m: float, tm: float) -> list[str]:
    return [name, f"{t:.1f}", f"{x_m:.3f}", f"{t * x_m:.0f}", f"{z_m:.3f}", f"{t * z_m:.0f}", f"{tm:.0f}"]


def _steps(document: Document, figures: list[str], levers: Rows) -> None:
    rows = [[name, how, each] for (name, how), each in zip(_STEPS.items(), figures, strict=True)]
    document.table([Column("Step", 2), Column("How", 6), Column("Figure", 1.3, is_figure=True)], rows)
    heels = [f"{heel:g}°" for heel in HEELS_DEG[: len(levers[0])]]
    rows = [[name, *row] for name, row in zip(_LEVERS, levers, strict=True)]
    table(document, [["Levers, m", *heels], *rows], "<" + ">" * len(heels))
