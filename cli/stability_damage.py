"""`keelwatch stability damage`, `cases` and `index`."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..config.text import printable
from ..reports.stability import words
from .common import AsJson, print_json, warn
from .progress import progress_of
from .stability_common import (
    ConditionFile,
    Drawing,
    Heels,
    ModelFile,
    check_drawing,
    heels_of,
    print_criteria,
    print_levers,
    print_notice,
    print_table,
    print_written,
)

if TYPE_CHECKING:
    from ..stability.damaged.single import DamageResult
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
    output: Drawing = None,
    as_json: AsJson = False,
) -> None:
    """Flood compartments, and judge what stability is left."""
    from .. import stability

    check_drawing(output)
    heels = None if heel is None else heels_of(heel)
    model = stability.load_model(model_file)
    condition = stability.load_condition(condition_file, model)
    doors = _names(open_doors or ())
    found = stability.damage(model, condition, _names(flood), doors, heels)
    if as_json:
        print_json(found)
    else:
        print(printable(f"{found.ship}: {words.damage_subject(found, doors)}"), end="\n\n")
        if found.fate == "floats":
            _print_flotation(found)
        elif reached := [name for name in found.flooded if name not in found.breached]:
            print(printable(f"The water also reaches {', '.join(reached)}."), end="\n\n")
        print_criteria(found.criteria)
        _print_verdict((*model.notes, *found.notes), found.because)
    if output:
        from ..reports.stability.results import damage_result, write_result

        print_written(output, write_result(model, damage_result(model, condition, found, doors), output))
    if not found.passed:
        raise typer.Exit(1)


def cases(
    model_file: ModelFile,
    condition_file: AnyCondition = None,
    output: Drawing = None,
    as_json: AsJson = False,
) -> None:
    """Try every damage that the rules assume for her kind, and list the worst first."""
    from .. import stability

    check_drawing(output)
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
        print(printable(f"{found.ship}: {found.condition}"), end="\n\n")
        print_table(words.case_rows(found, with_condition=condition is None), "<<>>>><")
        _print_verdict((*model.notes, *found.notes), words.cases_verdict(found))
    if output:
        from ..reports.stability.results import cases_result, write_result

        print_written(output, write_result(model, cases_result(model, condition, found), output))
    if not found.passed:
        raise typer.Exit(1)


def index(model_file: ModelFile, output: Drawing = None, as_json: AsJson = False) -> None:
    """Work out the subdivision index of SOLAS II-1, and where it is lost."""
    from .. import stability

    check_drawing(output)
    model = stability.load_model(model_file)
    with progress_of("Flooding") as progress:
        found = stability.index(model, progress)
    if as_json:
        print_json(found)
    else:
        print(printable(f"{found.ship}: {words.index_scope(found)}"), end="\n\n")
        _print_triangle(found)
        _print_losses(found)
        print_criteria(found.criteria)
        _print_verdict((*model.notes, *found.notes), words.index_verdict(found))
    if output:
        from ..reports.stability.results import index_result, write_result

        print_written(output, write_result(model, index_result(model, found), output))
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
    print_table(words.water_rows(found), "<<>>")
    print()
    print_table(words.damaged_rows(found), "<<")
    print()
    print_levers(found.gz)
    print()
    print_table(words.stage_rows(found), "<<>>>")
    print()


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
    rows = words.group_rows(worst[:_WORST_SHOWN])
    if worst:
        print("Most is lost in these zones:")
        print_table(rows, "<>>>>")
        print()
