"""What the `keelwatch stability` commands share: their arguments, and printing."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..config.errors import BadInput
from ..config.text import printable
from ..reports.stability.words import criterion_row, lever_rows, stamp
from .common import warn

if TYPE_CHECKING:
    from ..stability.criterion import Criterion

MAX_HEELS = 1000

ModelFile = Annotated[Path, typer.Argument(metavar="MODEL", help="The stability model.", show_default=False)]
ConditionFile = Annotated[
    Path,
    typer.Argument(metavar="CONDITION", help="The loading: TOML, CSV or a workbook.", show_default=False),
]
Heels = Annotated[
    str | None,
    typer.Option("--heel", metavar="FROM:TO:STEP", help="The heels to print GZ at. [default: 0:60:5]"),
]
Drawing = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="Draw the result too: .pdf or .svg.")
]


def heels_of(words: str) -> list[float]:
    """From a range such as 0:60:5, or a list such as 10,20,30."""
    try:
        if ":" in words:
            first, last, step = map(float, words.split(":"))
            count = min(int((last - first) / step + 1e-9), MAX_HEELS) + 1 if first <= last and step > 0 else 0
            heels = [round(first + step * each, 9) for each in range(count)]
        else:
            heels = [float(word) for word in words.split(",")]
    except (ValueError, OverflowError):
        heels = []
    if not 0 < len(heels) <= MAX_HEELS or not all(abs(heel) <= 180 for heel in heels):
        raise BadInput(
            f"--heel: is {printable(words[:80])!r}. Give degrees, as in 0:60:5 or 10,20,30: "
            f"at most {MAX_HEELS} heels, from -180 to 180."
        )
    return heels


def check_drawing(output: Path | None) -> None:
    """Before the work, which may be long."""
    if output and output.suffix.lower() not in (".pdf", ".svg"):
        raise BadInput(printable(f"{output}: cannot be drawn. Give a name that ends in .pdf or .svg."))


def print_written(output: Path, warnings: Iterable[str]) -> None:
    """Apart from the result, which may be JSON."""
    sys.stdout.flush()
    for line in (*warnings, f"Wrote {output}."):
        warn(printable(line))


def print_table(rows: Iterable[Sequence[str]], align: str) -> None:
    """`align` has < or > for each column."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        print(
            "  ".join(
                f"{cell:{way}{width}}" for cell, way, width in zip(row, align, widths, strict=True)
            ).rstrip()
        )


def print_criteria(criteria: Mapping[str, Criterion]) -> None:
    rows = [["Criterion", "Value", "Limit", "", "", ""], *map(criterion_row, criteria.values())]
    print_table(rows, "<>><<<")


def print_levers(gz: Sequence[tuple[float, float | None]]) -> None:
    for rows in lever_rows(gz):
        print_table(rows, "<" + ">" * (len(rows[0]) - 1))


def print_notice() -> None:
    from ..stability.model import NOT_APPROVED, OUT_OF_SCOPE

    print(f"\n{NOT_APPROVED}\n{OUT_OF_SCOPE}\n{stamp()}")
