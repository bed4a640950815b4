"""Looks figures up in a booklet's tables: straight between rows and trims, and never beyond the rows."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from ...config.errors import BadInput
from ..model import Array, CrossCurves, Model, Table
from ..windage import windage

Trimmed = TypeVar("Trimmed", Table, CrossCurves)

_ROUNDING = 2e-4  # of a table's last figure


class Beyond(BadInput):
    """The tables do not reach so far."""


def around(tables: Sequence[Trimmed], trim_m: float) -> list[tuple[Trimmed, float]]:
    """The tables on either side of a trim, each with its share. Beyond them, the nearest alone."""
    trims_m = [table.trim_m for table in tables]
    shares = (float(np.interp(trim_m, trims_m, one)) for one in np.eye(len(tables)))
    return [(table, share) for table, share in zip(tables, shares, strict=True) if share > 1e-9]


def check_within(table: Table | CrossCurves, key: str, known: Array, figure: float) -> None:
    slack = _ROUNDING * known[-1]
    if not known[0] - slack <= figure <= known[-1] + slack:
        word, _, unit = key.partition("_")
        at_trim = f" at a trim of {table.trim_m:g} m" if table.trim_m else ""
        raise Beyond(
            f"{table.path}: a {word} of {figure:,.6g} {unit} is beyond the table, which runs from "
            f"{known[0]:,.6g} to {known[-1]:,.6g} {unit}{at_trim}. Mend it, or add the booklet's rows."
        )


def row_of(table: Table, key: str, figure: float) -> dict[str, float]:
    check_within(table, key, table.columns[key], figure)
    return {name: float(np.interp(figure, table.columns[key], each)) for name, each in table.columns.items()}


def look_up(tables: Sequence[Table], trim_m: float, **keys: float) -> dict[str, float]:
    """By the first of the keys that each table has. Only the columns that both trims have are given."""
    rows = []
    for table, share in around(tables, trim_m):
        key = next(key for key in keys if key in table.columns)
        rows.append((row_of(table, key, keys[key]), share))
    names = [name for name in rows[0][0] if name in rows[-1][0]]
    return {name: sum(row[name] * share for row, share in rows) for name in names}


def kn_m(
    curves: Sequence[CrossCurves], mass_t: float, trim_m: float, kmt_m: float, heels_deg: Array
) -> Array:
    """What KN has over KM sin(heel) starts flat, and a cubic spline follows it between the table's heels."""
    size_deg = np.abs(heels_deg)
    levers_m = kmt_m * np.sin(np.radians(size_deg))
    for table, share in around(curves, trim_m):
        check_within(table, "displacement_t", table.displacement_t, mass_t)
        if size_deg.max(initial=0) > table.heel_deg[-1]:
            raise Beyond(
                f"{table.path}: a heel of {size_deg.max():g}° is beyond the table, "
                f"which ends at {table.heel_deg[-1]:g}°."
            )
        row_m = np.array([np.interp(mass_t, table.displacement_t, column) for column in table.kn_m.T])
        levers_m += share * _spline(
            table.heel_deg, row_m - kmt_m * np.sin(np.radians(table.heel_deg)), size_deg
        )
    return np.asarray(levers_m * np.sign(heels_deg))


def wind_of(model: Model, draught_m: float, trim_m: float, volume_m3: float) -> tuple[float, float] | None:
    """The area above water and its lever from half the draught, by the booklet or else the profile."""
    if model.booklet.windage:
        mass_t = volume_m3 * model.booklet.density
        row = look_up(model.booklet.windage, trim_m, draught_m=draught_m, displacement_t=mass_t)
        return row["area_m2"], row["lever_m"] if "lever_m" in row else row["centre_m"] - draught_m / 2
    if not (model.windage and model.windage.profile_m):
        return None
    area_m2, centre_m = windage(model, draught_m, trim_m)
    if not area_m2:
        return None
    return area_m2, centre_m - draught_m / 2


def _spline(knots: Array, values: Array, at: Array) -> Array:
    """The cubic spline that is level at the first knot, and a parabola over the last step."""
    steps, slopes = np.diff(knots), np.diff(values) / np.diff(knots)
    matrix = np.diag(2 * (np.append(steps, 0) + np.append(0, steps))) + np.diag(steps, 1) + np.diag(steps, -1)
    matrix[-1, -2:] = -1, 1
    bends = np.linalg.solve(matrix, 6 * np.append(np.diff(slopes, prepend=0), 0))
    step = np.clip(np.searchsorted(knots, at) - 1, 0, len(steps) - 1)
    on = (at - knots[step]) / steps[step]
    left = 1 - on
    bow = ((left**3 - left) * bends[step] + (on**3 - on) * bends[step + 1]) * steps[step] ** 2 / 6
    return np.asarray(left * values[step] + on * values[step + 1] + bow)
