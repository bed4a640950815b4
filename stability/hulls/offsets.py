"""Makes a hull from a table of offsets: heights across, stations down, and half-breadths in the cells."""

from pathlib import Path

import numpy as np

from ...config.errors import BadInput
from ...config.tables import Column, Matrix, read_matrix, units
from ..model import Array
from .files import check_count

# `units` in [hull] speaks for the figures, but for those whose heading names a unit.
_STATION = Column("station", r"^x\b|station|distance", units.LENGTH)
_HEIGHT = Column("height", r"\bz\b|height|waterline|\bwl\b", units.LENGTH)
_HALF_BREADTH = Column("half-breadth", r"half.?breadth", units.LENGTH, across=_HEIGHT)


def read_offsets(path: Path) -> Array:
    """Straight between its points, and flat at the ends, the bottom and the deck."""
    matrix = read_matrix(path, _STATION, _HALF_BREADTH)
    check_count(path, 8 * len(matrix.down) * len(matrix.across))
    if len(matrix.down) < 2 or len(matrix.across) < 2:
        raise BadInput(f"{path}: has too few figures. Give at least two stations and two heights.")
    if matrix.table.left_out:
        raise BadInput(*matrix.table.left_out)
    _check_columns(matrix)
    _check_order(matrix)
    down, across = np.argsort(matrix.down), np.argsort(matrix.across)
    x, z = np.meshgrid(np.array(matrix.down)[down], np.array(matrix.across)[across], indexing="ij")
    port = np.stack([x, _half_breadths(matrix)[down][:, across], z], axis=2)
    starboard = port * [1, -1, 1]
    side = _surface(port)
    side = side[side[:, :, 1].any(axis=1)]
    rims = (np.s_[:, 0], np.s_[-1, :], np.s_[::-1, -1], np.s_[0, ::-1])
    flats = [_surface(np.stack([starboard[rim], port[rim]], axis=1)) for rim in rims]
    return np.concatenate([side, side[:, ::-1] * [1, -1, 1], *flats])


def _check_columns(matrix: Matrix) -> None:
    """A waterline that is lost would leave another hull, and a plausible one."""
    table = matrix.table
    first = table.records[0]
    read = {heading.index for headings in first.block.values() for heading in headings}
    for heading in table.empty_headings:
        if heading.figure:
            raise BadInput(
                f"{table.where}: column {heading.index + 1}, at height {heading.figure[0]}, has no figures. "
                "Give its half-breadths, or remove it."
            )
    for index, cell in enumerate(first.row.cells):
        if index > min(read) and index not in read and cell[:1].isdigit():
            raise BadInput(
                f"{table.where}: column {index + 1} has no height. Head it with one, or remove it."
            )


def _check_order(matrix: Matrix) -> None:
    """A figure out of its order is a slip, which sorting would hide."""
    if (turn := _turn(matrix.down)) is not None:
        raise BadInput(
            f"{matrix.table.records[turn].where}: the station {matrix.down[turn]:g} repeats or turns back. "
            "Give each once, in order."
        )
    if (turn := _turn(matrix.across)) is not None:
        raise BadInput(f"{matrix.table.where}: the height {matrix.across[turn]:g} is out of order. Mend it.")


def _turn(figures: list[float]) -> int | None:
    wrong = np.diff(figures) * np.sign(figures[-1] - figures[0]) <= 0
    return int(wrong.argmax()) + 1 if wrong.any() else None


def _half_breadths(matrix: Matrix) -> Array:
    """An empty cell is beyond the stem, the stern or the keel, unless there is hull on both sides of it."""
    cells = np.array(matrix.cells, dtype=float)
    solid = cells > 0

    def between(axis: int) -> Array:
        return np.asarray(solid.cumsum(axis) * np.flip(np.flip(solid, axis).cumsum(axis), axis))

    for wrong, cause in (
        (cells < 0, "is negative. Give its distance from the centreplane"),
        (
            np.isnan(cells) & (between(0) + between(1) > 0),
            "is empty. Give it, or 0 if there is no hull there",
        ),
    ):
        if wrong.any():
            row, column = np.argwhere(wrong)[0]
            where, height = matrix.table.records[row].where, matrix.across[column]
            raise BadInput(f"{where}: the half-breadth at height {height:g} {cause}.")
    return np.where(solid, cells, 0.0)


def _surface(grid: Array) -> Array:
    """Over points (rows, columns, 3). A twisted cell is split at its middle, as neither diagonal is true."""
    cells = np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], axis=2).reshape(-1, 4, 3)
    twist = np.abs(np.linalg.det(cells[:, 1:] - cells[:, :1]))
    is_flat = twist <= 1e-12 * np.ptp(grid) ** 3
    flat, twisted = cells[is_flat], cells[~is_flat]
    middle = np.broadcast_to(twisted.mean(axis=1, keepdims=True), twisted.shape)
    fans = np.stack([twisted, np.roll(twisted, -1, axis=1), middle], axis=2).reshape(-1, 3, 3)
    return np.concatenate([flat[:, [0, 1, 2]], flat[:, [0, 2, 3]], fans])
