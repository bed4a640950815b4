"""`keelwatch stability intact`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import typer

from ..config.text import printable
from .common import AsJson, print_json
from .stability_common import (
    ConditionFile,
    Heels,
    ModelFile,
    figure,
    heel_in_words,
    heels_of,
    print_criteria,
    print_levers,
    print_notice,
    print_table,
)

if TYPE_CHECKING:
    from ..stability.intact.verdict import Intact


def intact(
    model_file: ModelFile, condition_file: ConditionFile, heel: Heels = None, as_json: AsJson = False
) -> None:
    """Judge a loading condition by the intact criteria."""
    from ..stability import judge_intact, load_condition, load_model

    heels = None if heel is None else heels_of(heel)
    model = load_model(model_file)
    found = judge_intact(model, load_condition(condition_file, model), heels)
    if as_json:
        print_json(found)
    else:
        print(printable(f"{found.ship}: {found.condition}"))
        for part in (_print_items, _print_floating, _print_levers, _print_verdict):
            print()
            part(found)
        print_notice()
    if not found.passed:
        raise typer.Exit(1)


def _print_items(found: Intact) -> None:
    def row(
        name: str, percent: float | None, mass_t: float, centre_m: tuple[float, ...], tm: float
    ) -> list[str]:
        full = "" if percent is None else figure(percent, 1)
        return [
            name,
            full,
            figure(mass_t, 1),
            *(figure(each, 3) for each in centre_m),
            figure(tm, 1) if tm else "",
        ]

    centre_m, moment_tm = (found.lcg_m, found.tcg_m, found.kg_m), found.free_surface_m * found.displacement_t
    rows = [
        ["", "% full", "Mass t", "LCG m", "TCG m", "VCG m", "FSM tm"],
        *(
            row(each.name, each.percent, each.mass_t, each.centre_m, each.free_surface_tm)
            for each in found.items
        ),
        row("Displacement", None, found.displacement_t, centre_m, moment_tm),
    ]
    print_table(rows, "<>>>>>>")


def _print_floating(found: Intact) -> None:
    end = "stern" if found.trim_m > 0 else "head"
    through = f", through {found.downflooding_opening}" if found.downflooding_opening else ""
    draughts = (
        f"{found.draught_aft_m:.3f} aft, {found.draught_mid_m:.3f} amidships, {found.draught_fore_m:.3f} fore"
    )
    correction = f"{found.free_surface_m:.3f} for free surface, by {found.free_surface}"
    rows = [
        ["Deadweight", f"{found.deadweight_t:.1f} t"],
        ["Draughts, m", f"{draughts} (moulded, in water of {found.sea_density:g} t/m3)"],
        ["Trim", f"{abs(found.trim_m):.3f} m by the {end}" if abs(found.trim_m) >= 5e-4 else "even keel"],
        ["Heel", heel_in_words(found.heel_deg)],
        ["GM, m", f"{found.gm_m:.3f} (KM {found.kmt_m:.3f}, less KG {found.kg_m:.3f} and {correction})"],
        [
            "Downflooding",
            "none" if found.downflooding_deg is None else f"{found.downflooding_deg:.1f}°{through}",
        ],
    ]
    if strength := found.strength:
        shear_t, shear_x_m = max(zip(map(abs, strength.shear_t), strength.x_m, strict=True))
        bending_tm, x_m = max(
            zip(strength.bending_tm, strength.x_m, strict=True), key=lambda each: abs(each[0])
        )
        way = "hogging" if bending_tm > 0 else "sagging"
        rows.append(["Shear", f"{shear_t:.0f} t at most, at x = {shear_x_m:.1f} m"])
        rows.append(["Bending", f"{abs(bending_tm):.0f} tm {way} at most, at x = {x_m:.1f} m"])
    print_table(rows, "<<")


def _print_levers(found: Intact) -> None:
    print_levers(found.gz)


def _print_verdict(found: Intact) -> None:
    print_criteria(found.criteria)
    if found.before_sailing:
        print("\nShe is in port. Before she sails she must also meet:")
        print_criteria(found.before_sailing)
    print()
    for note in found.notes:
        print(printable(f"Note: {note}"))
    for name, reason in found.not_assessed.items():
        print(printable(f"NOT ASSESSED: {name}: {reason.rstrip('.')}."))
    if not found.passed:
        failed = [each.label for each in found.criteria.values() if not each.passed]
        print(f"FAILS: {'; '.join(failed) or 'she capsizes'}.")
    elif found.not_assessed:
        print("She meets the criteria that could be assessed, but not all could be.")
    else:
        print(f"She meets the criteria{' for port' if found.before_sailing else ''}.")
