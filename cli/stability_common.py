"""What the `keelwatch stability` commands share: their arguments, and printing."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .. import __version__
from ..config.errors import BadInput
from ..config.text import printable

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

_DECIMALS = {"m": 3, "m rad": 4, "deg": 1, "%": 0, "": 3}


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


def figure(value: float | None, decimals: int) -> str:
    return "-" if value is None else f"{round(value, decimals) + 0.0:.{decimals}f}"


def heel_in_words(heel_deg: float | None) -> str:
    if heel_deg is None:
        return "she capsizes"
    side = "starboard" if heel_deg > 0 else "port"
    return f"{abs(heel_deg):.1f}° to {side}" if abs(heel_deg) >= 0.05 else "upright"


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
    rows = [["Criterion", "Value", "Limit", "", "", ""]]
    for each in criteria.values():
        decimals = _DECIMALS.get(each.unit, 2)
        limit = f"{'min' if each.bound == 'least' else 'max'} {figure(each.limit, decimals)}"
        verdict = "ok" if each.passed else "FAILS"
        rows.append([each.label, figure(each.value, decimals), limit, each.unit, verdict, each.clause])
    print_table(rows, "<>><<<")


def print_levers(gz: Sequence[tuple[float, float | None]]) -> None:
    for first in range(0, len(gz), 13):
        some = gz[first : first + 13]
        rows = [
            ["Heel °", *(f"{heel:g}" for heel, _ in some)],
            ["GZ m", *(figure(gz_m, 3) for _, gz_m in some)],
        ]
        print_table(rows, "<" + ">" * len(some))


def print_notice() -> None:
    """IACS UR L5 4.1 asks for the time and the program's version on each result."""
    from ..stability.model import NOT_APPROVED, OUT_OF_SCOPE

    print(
        f"\n{NOT_APPROVED}\n{OUT_OF_SCOPE}\nkeelwatch {__version__}, {datetime.now(UTC):%Y-%m-%d %H:%M} UTC"
    )
