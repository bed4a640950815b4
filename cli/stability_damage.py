"""`keelwatch stability damage`, `cases` and `index`."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..config.text import printable
from .common import AsJson, print_json, warn
from .progress import progress_of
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
    from ..stability.damaged.single import DamageResult
    from ..stability.damaged.sweep import CasesResult
    from ..stability.subdivision.result import IndexResult

Flood = Annotated[
    list[str],
    typer.Option(metavar="A,B", help="The compartments that are open to the sea.", show_default=False),
]
OpenDoors = Annotated[list[str] | None, typer.Option("--open", metavar="DOOR", help="Doors that stand open.")]
AnyCondition = Annotated[
    Path | None,
    typer.Argument(
        metavar="[CONDITION]", help="The loading. Without it, the three draughts of [subdivision]."
    ),
]

_WORST_SHOWN = 10


def damage(
    model_file: ModelFile,
    condition_file: ConditionFile,
    flood: Flood,
    open_doors: OpenDoors = None,
    heel: Heels = None,
    as_json: AsJson = False,
) -> None:
    """Flood compartments, and judge what stability is left."""
    from .. import stability

    heels = None if heel is None else heels_of(heel)
    model = stability.load_model(model_file)
    condition = stability.load_condition(condition_file, model)
    found = stability.damage(model, condition, _names(flood), _names(open_doors or ()), heels)
    if as_json:
        print_json(found)
    else:
        print(
            printable(f"{found.ship}: {found.condition}, with {', '.join(found.breached)} open to the sea"),
            end="\n\n",
        )
        if found.fate == "floats":
            _print_flotation(found)
        elif reached := [name for name in found.flooded if name not in found.breached]:
            print(printable(f"The water also reaches {', '.join(reached)}."), end="\n\n")
        print_criteria(found.criteria)
        _print_verdict((*model.notes, *found.notes), found.because)
    if not found.passed:
        raise typer.Exit(1)


def cases(model_file: ModelFile, condition_file: AnyCondition = None, as_json: AsJson = False) -> None:
    """Try every damage that the rules assume for her kind, and list the worst first."""
    from .. import stability

    model = stability.load_model(model_file)
    condition = None if condition_file is None else stability.load_condition(condition_file, model)
    with progress_of("Flooding") as progress:
        found = stability.cases(model, condition, progress)
    if as_json:
        for note in found.notes:
            warn(printable(f"Note: {note}"))
        for case in found.cases:
            print_json(case)
    else:
        _print_cases(found, with_condition=condition is None)
        count = len(found.cases)
        verdict = f"She meets the criteria in all {count} cases."
        _print_verdict(
            (*model.notes, *found.notes),
            verdict if found.passed else f"FAILS {found.failed} of {count} cases.",
        )
    if not found.passed:
        raise typer.Exit(1)


def index(model_file: ModelFile, as_json: AsJson = False) -> None:
    """Work out the subdivision index of SOLAS II-1, and where it is lost."""
    from .. import stability

    model = stability.load_model(model_file)
    with progress_of("Flooding") as progress:
        found = stability.index(model, progress)
    if as_json:
        print_json(found)
    else:
        sides = "both sides" if len(found.sides) > 1 else "one side, as she is symmetrical"
        print(
            printable(f"{found.ship}: {len(found.cases)} cases by the {found.rules} rules, on {sides}"),
            end="\n\n",
        )
        _print_triangle(found)
        _print_losses(found)
        print_criteria(found.criteria)
        failed = "; ".join(each.label for each in found.criteria.values() if not each.passed)
        _print_verdict(
            (*model.notes, *found.notes), f"FAILS: {failed}." if failed else "She attains the required index."
        )
    if not found.passed:
        raise typer.Exit(1)


def _names(lists: Iterable[str]) -> list[str]:
    return [name.strip() for each in lists for name in each.split(",") if name.strip()]


def _print_verdict(notes: Iterable[str], verdict: str) -> None:
    print()
    for line in (*(f"Note: {note}" for note in notes), verdict):
        print(printable(line))
    print_notice()


def _print_flotation(found: DamageResult) -> None:
    water = [
        [
            name,
            "breached" if name in found.breached else "reached",
            f"{found.permeability[name]:.2f}",
            f"{m3:.0f}",
        ]
        for name, m3 in found.water_m3.items()
    ]
    print_table([["Flooded", "", "Permeability", "Water m3"], *water], "<<>>")
    until = f"{found.range_ended_by} dips" if found.range_ended_by else "GZ is spent"
    rows = [
        ["Displacement", f"{found.displacement_t:.1f} t, intact"],
        ["Draughts, m", f"{figure(found.draught_aft_m, 3)} aft, {figure(found.draught_fore_m, 3)} fore"],
        ["Heel", heel_in_words(found.heel_deg)],
        ["GM upright", f"{figure(found.gm_m, 3)} m"],
        ["Range", f"{found.range_deg:.1f}° to {found.side}, until {until}"],
        ["Greatest GZ", f"{found.gz_max_m:.3f} m"],
        ["s", f"{found.s:.3f}"],
    ]
    if found.clearance_m:
        height_m, name = min((height_m, name) for name, height_m in found.clearance_m.items())
        rows.append(
            ["Lowest opening", f"{name}, {abs(height_m):.2f} m {'above' if height_m > 0 else 'UNDER'} water"]
        )
    if found.cross_flooding_s:
        rows.append(["Cross-flooding", f"{found.cross_flooding_s:.0f} s"])
    print()
    print_table(rows, "<<")
    print()
    print_levers(found.gz)
    print()
    stages = [
        [
            each.name,
            heel_in_words(each.heel_deg),
            f"{each.range_deg:.1f}",
            f"{each.gz_max_m:.3f}",
            f"{each.s:.3f}",
        ]
        for each in found.stages
    ]
    print_table([["On the way", "Heel", "Range °", "GZ m", "s"], *stages], "<<>>>")
    print()


def _print_cases(found: CasesResult, with_condition: bool) -> None:
    print(printable(f"{found.ship}: {found.condition}"), end="\n\n")
    rows = [["", "Rule", "Heel °", "Range °", "GZ m", "s", "Breached"]]
    for case in found.cases:
        rule = f"{case.rule}, {case.condition}" if with_condition else case.rule
        figures = figure(case.heel_deg, 1), f"{case.range_deg:.1f}", f"{case.gz_max_m:.3f}", f"{case.s:.3f}"
        breached = ", ".join(case.breached) + ("" if case.passed else f". {case.because}")
        rows.append(["ok" if case.passed else "FAILS", rule, *figures, breached])
    print_table(rows, "<<>>>><")


def _print_triangle(found: IndexResult) -> None:
    count = len(found.zone_limits_m) - 1
    s_of = {group.zones: f"{group.s:.2f}" for group in found.groups}
    rows = [["Zone", "From x, m", *(f"+{more}" if more else "alone" for more in range(_widest(found)))]]
    for zone in range(1, count + 1):
        cells = (s_of.get((zone, zone + more), "") for more in range(_widest(found)))
        rows.append([str(zone), f"{found.zone_limits_m[zone - 1]:.2f}", *cells])
    print("Mean s of damage to each zone, alone and with those ahead of it:")
    print_table(rows, ">" * len(rows[0]))
    print()


def _widest(found: IndexResult) -> int:
    return max(last - first + 1 for first, last in (group.zones for group in found.groups))


def _print_losses(found: IndexResult) -> None:
    worst = sorted((group for group in found.groups if group.lost >= 5e-5), key=lambda group: -group.lost)
    rows = [["Most is lost in zones", "x, m", "p", "s", "Lost"]]
    for group in worst[:_WORST_SHOWN]:
        zones, x_m = " to ".join(map(str, dict.fromkeys(group.zones))), "{:.1f} to {:.1f}".format(*group.x_m)
        rows.append([zones, x_m, f"{group.p:.4f}", f"{group.s:.3f}", f"{group.lost:.4f}"])
    if worst:
        print_table(rows, "<>>>>")
        print()
