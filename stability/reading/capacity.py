"""Reads a compartment's capacity table."""

from pathlib import Path

import numpy as np

from ...config.errors import BadInput
from ...config.tables import Column, Record, Table, read_table, units
from ..model import Array, Capacity, Point
from .columns import DENSITY, FREE_SURFACE, LCG, LEVEL, TCG, VCG, VOLUME
from .conventions import Conventions

MAX_LEVEL_M = 60

_INERTIA = Column(
    "inertia", r"inertia|^(it|i|ixx?|imom)\b|\bfsmt?\b|free.?surface", units.INERTIA, needs_unit=True
)


def summary_capacity(volume_m3: float, centre_m: Point, inertia_m4: float | None) -> Capacity:
    """From one line of a tank summary. The full centre and the greatest inertia err on the safe side."""
    return Capacity(
        level_m=np.full(2, np.nan),
        volume_m3=np.array([0, volume_m3]),
        centre_m=np.array([centre_m, centre_m]),
        inertia_m4=None if inertia_m4 is None else np.full(2, inertia_m4),
    )


def read_capacity(
    path: Path, conventions: Conventions, centre_m: Point | None, inertia_m4: float | None, notes: list[str]
) -> Capacity:
    """The centre and the inertia stand in for columns that the table lacks."""
    centres = [] if centre_m else [LCG, VCG]
    optional = [each for each in (LEVEL, LCG, TCG, VCG, _INERTIA, FREE_SURFACE) if each not in centres]
    table = read_table(path, [VOLUME, *centres], optional)
    notes += table.left_out
    if TCG not in table and not centre_m:
        notes.append(f"{path.name} has no TCG, so that compartment is taken to lie on the centreplane.")

    def read(record: Record) -> list[float | None]:
        level_m = record.number(LEVEL) if LEVEL in table else None
        given = conventions.axes.x_m(record, LCG), conventions.axes.y_m(record, TCG), record.get(VCG)
        centre = [
            figure if column in table else other
            for column, figure, other in zip((LCG, TCG, VCG), given, centre_m or (0, 0, 0), strict=True)
        ]
        if None in centre and record.number(VOLUME) > 0:
            raise BadInput(f"{record.where}: has an empty cell. Give the centre of each volume.")
        return [record.line, level_m, record.number(VOLUME), *centre, _inertia_m4(record, inertia_m4)]

    rows = np.array(table.each(read), dtype=float).reshape(-1, 7)
    if len(rows) < 2 or rows[:, 2].max() <= 0:
        raise BadInput(f"{path}: has too few figures. Give at least two rows, from empty to full.")
    rows = rows[::-1] if rows[0, 2] > rows[-1, 2] else rows
    _check_shape(table, rows)
    holding = rows[rows[:, 2] > 0]
    rows[: -len(holding), 3:6] = holding[0, 3:6]
    return Capacity(
        level_m=rows[:, 1], volume_m3=rows[:, 2], centre_m=rows[:, 3:6], inertia_m4=_inertias_m4(table, rows)
    )


def _inertia_m4(record: Record, otherwise: float | None) -> float | None:
    table = record.table
    if _INERTIA in table or FREE_SURFACE not in table:
        return record.get(_INERTIA) if _INERTIA in table else otherwise
    if not (density := table.stated(DENSITY)) or not 0.3 < density < 3:
        raise BadInput(
            f"{table.where}: its free-surface moments are for some density. Put a title such as "
            '"Density 1.025 t/m3" above the header or, if it is 1, head the column "Inertia (m4)".'
        )
    moment_tm = record.get(FREE_SURFACE)
    return None if moment_tm is None else moment_tm / density


def _inertias_m4(table: Table, rows: Array) -> Array | None:
    inertia_m4 = rows[:, 6]
    if np.isnan(inertia_m4).all():
        return None
    slack = (rows[:, 2] > 0) & (rows[:, 2] < rows[-1, 2])
    if (wrong := slack & ~(inertia_m4 >= 0)).any():
        where = table.sheet.where(int(rows[wrong.argmax(), 0]))
        raise BadInput(f"{where}: the inertia is empty or negative. Give it for each level.")
    # Tables give none when empty and full, but a surface is there right up to both.
    known = inertia_m4 > 0
    return np.interp(rows[:, 2], rows[known, 2], inertia_m4[known]) if known.any() else np.zeros(len(rows))


def _check_shape(table: Table, rows: Array) -> None:
    steps = np.diff(rows, axis=0, prepend=np.nan)
    for wrong, cause in (
        (rows[:, 2] < 0, "the volume is negative. Mend it"),
        (steps[:, 2] < 0, "the volume turns back. Mend it, or the row before"),
        (steps[:, 1] <= 0, "the level does not rise with the volume. Mend it; ullages will not do"),
        (rows[:, 1] > MAX_LEVEL_M, "no compartment is so deep. Name the level's unit in the header"),
    ):
        if wrong.any():
            raise BadInput(f"{table.sheet.where(int(rows[wrong.argmax(), 0]))}: {cause}.")
