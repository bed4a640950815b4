"""Tables whose headings are figures, such as cross curves and offsets."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..errors import BadInput
from .columns import Column
from .sheet import NoHeader
from .table import Table, read_table


class Matrix(NamedTuple):
    down: list[float]
    across: list[float]
    cells: list[list[float | None]]
    """A list for each figure of `down`, with None for an empty cell or a dash."""
    table: Table
    """For `records[row].where`, `stated` and `left_out`."""


def read_matrix(path: Path, down: Column, cells: Column, beside: tuple[Column, ...] = ()) -> Matrix:
    """`cells.across` is what the headings count. Without a heading that names `down`, the column to the
    left of the figures is taken, unless it names one of `beside`: other columns that the table may have.
    """
    assert cells.across
    try:
        table = read_table(path, [down, cells], beside)
    except NoHeader:
        corner = replace(down, names=())
        no_header = NoHeader(
            f"{path}: has no header. Put a row above the figures with {down.example}, "
            f"and then the {cells.across.name} of each column."
        )
        try:
            table = read_table(path, [corner, cells], beside)
        except NoHeader:
            raise no_header from None
        if any(table.headings(corner) == table.headings(other) for other in beside):
            raise no_header from None
        down = corner
    across = table.steps(cells)
    if len(set(across)) < len(across):
        raise BadInput(f"{table.where}: two columns have the same {cells.across.name}. Keep one of them.")
    return Matrix(table.numbers(down), across, table.each(lambda record: record.series(cells)), table)
