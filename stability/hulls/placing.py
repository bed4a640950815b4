"""Brings a hull file into the ship's own axes and metres, and sees that it is this ship's."""

from pathlib import Path

import numpy as np
from msgspec import Struct

from ...config.errors import BadInput
from ..model import Array, Point
from .files import check_count, read_obj, read_stl
from .mending import Unsound, solid_of
from .offsets import read_offsets

UNITS_M = {"m": 1.0, "mm": 0.001, "cm": 0.01, "ft": 0.3048, "in": 0.0254}
LENGTH_RATIOS = (0.85, 1.4)
"""The least and most that a hull's whole length may be, over that between perpendiculars."""

_OTHER_FORMATS = (".igs", ".iges", ".stp", ".step", ".3dm", ".dxf", ".dwg", ".fbm", ".msd", ".ply", ".gf")


class HullFile(Struct, frozen=True, kw_only=True):
    file: Path
    units: str = "m"
    scale: float = 1.0
    axes: tuple[str, ...] = ("x", "y", "z")
    """The file's directions for forward, to port and up."""
    origin_m: Point = (0.0, 0.0, 0.0)
    """Where the file has the aft perpendicular's foot, once it is scaled and turned."""
    mirror: bool = False
    close_flat_holes: bool = False


def load_hull(source: HullFile, length_bp_m: float, draught_m: float) -> tuple[Array, list[str]]:
    """The hull (n, 3, 3), and words for whatever was mended."""
    path, suffix = source.file, source.file.suffix.lower()
    if suffix in _OTHER_FORMATS:
        raise BadInput(f"{path}: is in a format that is not read. Export the hull as STL or OBJ.")
    read = {".stl": read_stl, ".obj": read_obj}.get(suffix, read_offsets)
    triangles = read(path)[:, :, ["xyz".index(axis[-1]) for axis in source.axes]]
    triangles *= [UNITS_M[source.units] * source.scale * (-1 if "-" in axis else 1) for axis in source.axes]
    triangles -= source.origin_m
    try:
        _check_length(np.ptp(triangles, axis=(0, 1)), source, length_bp_m)
        if source.mirror and read is not read_offsets:
            check_count(path, 2 * len(triangles))
            triangles = _mirrored(triangles)
        _check_place(triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1)), length_bp_m, draught_m)
        solid, notes = solid_of(triangles, draught_m, source.close_flat_holes)
    except Unsound as error:
        raise BadInput(f"{path}: {error}") from None
    solid = np.ascontiguousarray(solid)
    solid.flags.writeable = False
    return solid, [f"{path.name} {note}" for note in notes]


def _check_length(size_m: Array, source: HullFile, length_bp_m: float) -> None:
    least, most = LENGTH_RATIOS
    if size_m[0] < size_m.max():
        raise Unsound(
            f"is longest along {'xyz'[size_m.argmax()]}, but x must run forward. Give the file's "
            'directions for forward, to port and up in [hull], as in axes = ["y", "-x", "z"].'
        )
    ratio = size_m[0] / length_bp_m
    if least <= ratio <= most:
        return
    as_drawn = ratio / UNITS_M[source.units]
    units = [name for name, unit_m in UNITS_M.items() if least <= as_drawn * unit_m <= most]
    mend = f'units = "{units[0]}"' if units else "its units, or the scale of a model,"
    raise Unsound(f"is {size_m[0]:,.6g} m long, but length_bp_m is {length_bp_m:g}. Set {mend} in [hull].")


def _mirrored(half: Array) -> Array:
    side = 1 if half[:, :, 1].max() > -half[:, :, 1].min() else -1
    out_m = half[:, :, 1] * side
    slack_m = 2e-5 * np.ptp(half[:, :, 0])
    if out_m.min() < -10 * slack_m:
        raise Unsound(
            f"lies on both sides of y = 0, by {-out_m.min():.2f} m or more, so it is no half hull. "
            "Remove mirror, or set origin_m."
        )
    half[:, :, 1] *= out_m > slack_m
    half = half[half[:, :, 1].any(axis=1)]
    return np.concatenate([half, half[:, ::-1] * [1, -1, 1]])


def _check_place(low: Array, high: Array, length_bp_m: float, draught_m: float) -> None:
    size_m, off_centre_m = high - low, np.abs(low + high) / 2
    if off_centre_m[1] > 0.05 * size_m[1]:
        is_y_up = off_centre_m[2] < 0.05 * size_m[2]
        raise Unsound(
            f"runs from y = {low[1]:.2f} to {high[1]:.2f} m, but the centreplane must be y = 0. "
            "In [hull], set "
            + ('axes = ["x", "-z", "y"] if y is up, ' if is_y_up else "")
            + "mirror = true if it is a half hull, or else origin_m."
        )
    if low[0] > 0.1 * length_bp_m or high[0] < 0.9 * length_bp_m:
        raise Unsound(
            f"runs from x = {low[0]:.2f} to {high[0]:.2f} m, but the perpendiculars are at 0 and "
            f"{length_bp_m:g}. Set origin_m in [hull] to where the file has the aft one."
        )
    if not -0.75 * draught_m < low[2] < 0.25 * draught_m or high[2] <= draught_m:
        raise Unsound(
            f"runs from z = {low[2]:.2f} to {high[2]:.2f} m, but the baseline must be z = 0, with the "
            f"deck above the summer draught of {draught_m:g} m. Set origin_m in [hull], or mend the draught."
        )
