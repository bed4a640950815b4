"""The booklet's form for working out a condition by hand: once filled in from its tables, and once blank."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ...stability.booklet.lookup import Beyond, kn_m, look_up
from ...stability.intact.verdict import Intact
from ...stability.model import Booklet, Condition, Model
from ..pdf.document import Column, Document
from .paper import subheading, table
from .words import Rows, figure

HEELS_DEG = np.array([10.0, 20, 30, 40, 50, 60])
BLANK_LINES = 12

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
    ["Area under GZ to 30°, m rad", "0.055"],
    ["Area to 40° or downflooding, m rad", "0.090"],
    ["Area from 30° to there, m rad", "0.030"],
    ["Greatest GZ from 30°, m", "0.20"],
    ["Heel at the greatest GZ, degrees", "25"],
    ["G0M, m", "0.15"],
    ["Wind: area b over area a, for a gust of 1.5 × 0.0514 × area × lever / Δ", "1"],
]


def forms(
    model: Model, booklet: Booklet, judged: Sequence[tuple[Condition, Intact]], document: Document
) -> None:
    for _, found in sorted(judged, key=lambda each: not each[1].free_surface_m):
        with suppress(Beyond):
            steps, levers = by_hand(model, booklet, found)
            subheading(document, f"Example: {found.condition}")
            table(document, _weights(found), "<>>>>>>")
            _steps(
                document, [figure(each, 3) for each in steps], [[figure(m, 3) for m in row] for row in levers]
            )
            document.paragraph(
                "This way holds liquids still and the trim fixed, so it differs a little from the "
                "condition's own pages."
            )
            document.new_page()
            break
    subheading(document, "Blank form. Condition:")
    columns = [Column(title, 2.5 if title == "Item" else 1, title != "Item") for title in _WEIGHTS]
    document.table(columns, [["Lightship"], *[[" "]] * BLANK_LINES, ["Sum"]])
    _steps(document, [""] * len(_STEPS), [[""] * len(HEELS_DEG)] * len(_LEVERS))
    table(
        document,
        [["Criterion", "At least", "Found", "Verdict"], *([*row, "", ""] for row in _CRITERIA)],
        "<>>>",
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


def _weights(found: Intact) -> Rows:
    lines = [(each.name, each.mass_t, *each.centre_m[::2], each.free_surface_tm) for each in found.items]
    lines.append(("Sum", found.displacement_t, found.lcg_m, found.kg_m, sum(line[-1] for line in lines)))
    return [_WEIGHTS] + [
        [name, f"{t:.1f}", f"{x:.3f}", f"{t * x:.0f}", f"{z:.3f}", f"{t * z:.0f}", f"{tm:.0f}"]
        for name, t, x, z, tm in lines
    ]


def _steps(document: Document, figures: list[str], levers: Rows) -> None:
    rows = [[name, how, each] for (name, how), each in zip(_STEPS.items(), figures, strict=True)]
    document.table([Column("Step", 2), Column("How", 6), Column("Figure", 1.3, is_figure=True)], rows)
    heels = [f"{heel:g}°" for heel in HEELS_DEG[: len(levers[0])]]
    rows = [[name, *row] for name, row in zip(_LEVERS, levers, strict=True)]
    table(document, [["Levers, m", *heels], *rows], "<" + ">" * len(heels))
