"""Catches the slips of typing a booklet in: a wrong unit, a wrong origin, a digit out of place."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...config.errors import BadInput
from ..model import Array, CrossCurves, Table
from .conventions import Conventions

SPIKE_SHARE = 0.03
MAX_DOUBTS = 3

_SMOOTH = {"kmt_m": "KMt", "lcb_m": "LCB", "lcf_m": "LCF", "mtc_tm_per_cm": "MTC"}


def check_ranges(columns: dict[str, Array], wheres: list[str], conventions: Conventions) -> None:
    length_m = conventions.length_bp_m
    unit = "Name its unit in the header, or mend it"
    origin = "If the booklet measures from midships, set x_from and x_positive in [booklet]"
    for name, word, least, most, mend in (
        ("draught_m", "draught", -1, 3 * conventions.summer_draught_m, unit),
        ("displacement_t", "displacement", 0, 2e6, unit),
        ("lcb_m", "LCB from the aft perpendicular", 0.08 * length_m, length_m, origin),
        ("lcf_m", "LCF from the aft perpendicular", 0.08 * length_m, length_m, origin),
        ("kmt_m", "KMt", 1e-3, 100 * length_m, unit),
        ("mtc_tm_per_cm", "MTC", 1e-6, 1e6, unit),
        ("downflooding_deg", "downflooding angle", 0, 180, unit),
        ("deck_edge_deg", "deck-edge angle", 0, 180, unit),
        ("area_m2", "wind area", 1e-3, length_m**2, unit),
        ("lever_m", "lever", 1e-3, length_m, unit),
        ("centre_m", "centre", 1e-3, length_m, unit),
        ("kg_m", "KG", 0, length_m, unit),
        ("gm_m", "GM", 0, 100 * length_m, unit),
    ):
        if name in columns and (wrong := (columns[name] < least) | (columns[name] > most)).any():
            row = wrong.argmax()
            raise BadInput(
                f"{wheres[row]}: the {word} cannot be {columns[name][row]:g} in this ship. {mend}."
            )


def check_hydrostatics(columns: dict[str, Array], wheres: list[str], conventions: Conventions) -> list[str]:
    """Raises what cannot be, and gives what is only doubtful."""
    draught_m, mass_t = columns["draught_m"], columns["displacement_t"]
    row = int(np.abs(draught_m - conventions.summer_draught_m).argmin())
    # A box has BML = L² / 12d, and every ship is within a small factor of that.
    bml_m = 100 * conventions.length_bp_m * columns["mtc_tm_per_cm"][row] / max(mass_t[row], 1e-9)
    if not 0.35 < bml_m * 12 * draught_m[row] / conventions.length_bp_m**2 < 2.5:
        raise BadInput(
            f"{wheres[row]}: the MTC does not fit the displacement, the draught and length_bp_m. "
            "Name their units in the header: MTC is in tm/cm."
        )
    doubts = [doubt for name, word in _SMOOTH.items() for doubt in spikes(word, columns[name], wheres)]
    gain_t_per_cm = np.diff(mass_t) / np.diff(draught_m) / 100
    if "tpc_t_per_cm" in columns:
        ends = np.stack([columns["tpc_t_per_cm"][:-1], columns["tpc_t_per_cm"][1:]])
        beyond = np.maximum(gain_t_per_cm - 1.05 * ends.max(axis=0), 0.95 * ends.min(axis=0) - gain_t_per_cm)
        wrong = beyond * 100 * np.diff(draught_m) > 1 + 0.002 * mass_t[1:]
        doubts += [
            f"{wheres[row + 1]}: the displacement does not fit the row before and the TPC. Is it mistyped?"
            for row in np.flatnonzero(wrong)[:MAX_DOUBTS]
        ]
    return doubts


def trims_are_reversed(hydrostatics: Sequence[Table]) -> bool:
    """B moves aft as she trims by the stern."""

    def lcb_m(table: Table, mass_t: float) -> float:
        return float(np.interp(mass_t, table.columns["displacement_t"], table.columns["lcb_m"]))

    masses_t = [float(np.median(table.columns["displacement_t"])) for table in hydrostatics]
    return any(lcb_m(one, masses_t[0]) <= lcb_m(other, masses_t[0]) for one, other in pairwise(hydrostatics))


def check_cross_curves(curves: CrossCurves, upright: dict[str, Array], conventions: Conventions) -> None:
    """At a small heel, KN is nearly KM sin(heel)."""
    masses_t, known_t = curves.displacement_t, upright["displacement_t"]
    least_t, most_t = max(masses_t[0], known_t[0]), min(masses_t[-1], known_t[-1])
    if least_t >= most_t:
        raise BadInput(
            f"{curves.path}: runs from {masses_t[0]:g} to {masses_t[-1]:g} t, and the hydrostatics from "
            f"{known_t[0]:g} to {known_t[-1]:g} t. Name the displacement's unit in the header."
        )
    # Well between the draughts at which the bilge comes out and the deck goes under.
    usual_t = np.interp(0.75 * conventions.summer_draught_m, upright["draught_m"], known_t)
    mass_t = float(np.clip(usual_t, least_t, most_t))
    kn_m, heel_deg = np.interp(mass_t, masses_t, curves.kn_m[:, 1]), curves.heel_deg[1]
    expected_m = np.interp(mass_t, known_t, upright["kmt_m"]) * np.sin(np.radians(heel_deg))
    if abs(kn_m / expected_m - 1) > 0.15:
        raise BadInput(
            f"{curves.path}: gives KN = {kn_m:.3f} m at {heel_deg:g}° and {mass_t:,.0f} t, but the "
            f"hydrostatics' KMt gives {expected_m:.3f} m. If these levers are for an assumed KG, set "
            "assumed_kg_m in [booklet]. Otherwise name their unit in the header."
        )


def spikes(word: str, values: Array, wheres: list[str]) -> list[str]:
    """Figures that stand well above or below both their neighbours, where the column runs on smoothly."""
    steps = np.diff(values)
    height = np.minimum(np.abs(steps[:-1]), np.abs(steps[1:])) * (steps[:-1] * steps[1:] < 0)
    usual = np.median(np.abs(steps))
    wrong = np.flatnonzero((height > SPIKE_SHARE * np.abs(values[2:])) & (height > 3 * usual)) + 1
    return [
        f"{wheres[row]}: the {word} is unlike those beside it. Is it mistyped?" for row in wrong[:MAX_DOUBTS]
    ]
