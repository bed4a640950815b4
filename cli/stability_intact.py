"""`keelwatch stability intact`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import typer

from ..config.text import printable
from ..reports.stability import words
from .common import AsJson, print_json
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
    from ..stability.intact.verdict import Intact


def intact(
    model_file: ModelFile,
    condition_file: ConditionFile,
    heel: Heels = None,
    output: Drawing = None,
    as_json: AsJson = False,
) -> None:
    """Judge a loading condition by the intact criteria. It exits with 1 if one fails or is not assessed."""
    from ..stability import judge_intact, load_condition, load_model

    check_drawing(output)
    heels = None if heel is None else heels_of(heel)
    model = load_model(model_file)
    condition = load_condition(condition_file, model)
    found = judge_intact(model, condition, heels)
    if as_json:
        print_json(found)
    else:
        print(printable(f"{found.ship}: {found.condition}"))
        print()
        print_table(words.item_rows(found), "<>>>>>>")
        print()
        print_table(words.floating_rows(found, model.ship.keel_thickness_m), "<<")
        print()
        print_levers(found.gz)
        print()
        _print_verdict(found)
        print_notice()
    if output:
        from ..reports.stability.results import intact_result, write_result

        print_written(output, write_result(model, intact_result(model, condition, found), output))
    if not found.passed:
        raise typer.Exit(1)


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
    print(words.intact_verdict(found))
