"""Reads the tables that `[booklet]` names, into the model's own units and axes."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import TypeVar

import numpy as np

from ...config import tables
from ...config.errors import BadInput
from ...config.reading.document import Section
from ...config.tables import Column, Record, read_matrix, read_table, units
from ..model import Array, Booklet, CrossCurves, Table
from .columns import DISPLACEMENT, DRAUGHT, TRIM, VOLUME
from .conventions import Conventions
from .plausible import check_cross_curves, check_hydrostatics, check_ranges, spikes, trims_are_reversed
from .spaces import entries
from .values import distance

MAX_TRIMS = 20
LEAST_LAST_HEEL_DEG = 40

_M = units.LENGTH
_HEEL = Column("heel", r"heel|angle|θ|φ", units.ANGLE)
_LEVER = Column("KN", r"\b(kn|gz|ky|sz|lk)\b", _M, across=_HEEL)
_ASSUMED_KG = Column("assumed KG", r"assumed (kg|vcg)|pole height|\b(kg|vcg)(?= ?[=:])", _M)
_ANGLE = r"flood|θf|angle"

# For each table, the columns that it must have and those that it may, under the names that they are kept by.
_COLUMNS: dict[str, tuple[dict[str, Column], dict[str, Column]]] = {
    "hydrostatics": (
        {
            "kmt_m": Column("KMt", (r"\b(km ?t|tkm)\b", r"\bkm\b"), _M, unless=r"\bkm ?l\b|long"),
            "lcb_m": Column("LCB", r"\b(lcb|xb)\b", _M),
            "lcf_m": Column("LCF", r"\b(lcf|lca|xf)\b", _M),
            "mtc_tm_per_cm": Column("MTC", r"\b(mtc|mctc?|mct ?1 ?cm)\b|moment to", units.MOMENT_PER_CM),
        },
        {
            "volume_m3": VOLUME,
            "kb_m": Column("KB", r"\b(kb|vcb)\b", _M),
            "kml_m": Column("KMl", r"\b(km ?l|lkm)\b", _M),
            "tpc_t_per_cm": Column("TPC", r"\btpc(m|mi)?\b|immersion", units.MASS_PER_CM),
            "waterplane_m2": Column(
                "waterplane area", r"waterplane|\b(wpa|awp?)\b", units.AREA, unless="coef"
            ),
            "waterline_length_m": Column("waterline length", r"\blwl\b|waterline length", _M),
        },
    ),
    "downflooding": (
        {"downflooding_deg": Column("downflooding angle", _ANGLE, units.ANGLE, unless="deck")},
        {"deck_edge_deg": Column("deck-edge angle", "deck", units.ANGLE)},
    ),
    "windage": (
        {"area_m2": Column("wind area", r"area|^a\b", units.AREA, unless="centre|center|lever|under")},
        {
            "lever_m": Column("lever", r"lever|\barm\b|^z\b", _M, unless="heeling|lw"),
            "centre_m": Column("centre above the baseline", r"above (the )?(base|keel|bl\b)", _M),
        },
    ),
    "limiting_kg": (
        {},
        {
            "kg_m": Column("maximum KG", r"\b(kg|vcg)[0o]?\b|kg ?max|max ?kg", _M),
            "gm_m": Column("minimum GM", r"\bg[0o]?m\b|gm ?min|min ?gm", _M),
        },
    ),
}
_ONE_OF = {"windage": ("lever_m", "centre_m"), "limiting_kg": ("kg_m", "gm_m")}

Trimmed = TypeVar("Trimmed", Table, CrossCurves)


def read_booklet(section: Section, conventions: Conventions, has_hull: bool, notes: list[str]) -> Booklet:
    """Beside a hull, it may hold only what the hull cannot give."""
    if has_hull:
        section.forbid(["hydrostatics", "cross_curves", "downflooding"], "comes from [hull] in this model")
    elif section.given:
        section.require(hydrostatics="the path of that table", cross_curves="the path of that table")
    if not section.is_sound:
        return Booklet()
    reader = _Reader(section, conventions, notes)
    found = {kind: reader.each_file(kind, reader.plain_tables) for kind in _COLUMNS}
    if section.is_sound and trims_are_reversed(found["hydrostatics"]):
        section.fail(
            "hydrostatics",
            "has the LCB moving forward as she trims by the stern. Mend trim_positive or x_positive.",
        )
    if not section.is_sound:
        return Booklet()
    reader.hydrostatics = found["hydrostatics"]
    curves = reader.each_file("cross_curves", reader.cross_curves)
    return Booklet(density=conventions.density, cross_curves=curves, **found)


class _Reader:
    def __init__(self, section: Section, conventions: Conventions, notes: list[str]) -> None:
        self.section, self.conventions, self.notes = section, conventions, notes
        self.hydrostatics: tuple[Table, ...] = ()

    def each_file(
        self, kind: str, read: Callable[[str, Path, float | None], Iterator[Trimmed]]
    ) -> tuple[Trimmed, ...]:
        """A key holds one path, or a list of `{ file, trim_m }`."""
        section = self.section
        files: list[tuple[Path, float | None]] = []
        if isinstance(section.given.get(kind), list):
            for entry in entries(section, kind, MAX_TRIMS):
                entry.require(file="its path", trim_m="the trim that it is for, as the booklet counts it")
                values = entry.read({"file": entry.path, "trim_m": distance})
                section.is_sound &= entry.is_sound
                files += [(values["file"], values["trim_m"])] if entry.is_sound else []
        else:
            files = [(path, None) for path in section.read({kind: section.path}, section.given).values()]
        found: list[Trimmed] = []
        for path, trim_m in files:
            try:
                found += read(kind, path, trim_m)
            except BadInput as error:
                for problem in error.problems:
                    section.fail(kind, problem)
        found.sort(key=lambda table: table.trim_m)
        if len(found) > MAX_TRIMS or any(one.trim_m == other.trim_m for one, other in pairwise(found)):
            section.fail(kind, f"has a trim twice, or over {MAX_TRIMS} trims. Give each trim once.")
        return tuple(found)

    def plain_tables(self, kind: str, path: Path, trim_m: float | None) -> Iterator[Table]:
        required, optional = _COLUMNS[kind]
        keys = {"draught_m": DRAUGHT, "displacement_t": DISPLACEMENT}
        table = _read_keyed(path, [*required.values()], [*optional.values(), TRIM], kind == "hydrostatics")
        given = {name: column for name, column in (keys | required | optional).items() if column in table}
        if kind in _ONE_OF and given.keys().isdisjoint(_ONE_OF[kind]):
            either = " or ".join(optional[name].example for name in _ONE_OF[kind])
            raise BadInput(f"{table.where}: lacks a column. Add {either}.")
        if kind == "hydrostatics" and given.keys().isdisjoint(["displacement_t", "volume_m3"]):
            raise BadInput(f"{table.where}: lacks a column. Add {DISPLACEMENT.example}.")
        figures = {name: np.array(table.each(self._figure_of(name, each))) for name, each in given.items()}
        if "volume_m3" in figures:
            figures.setdefault("displacement_t", figures["volume_m3"] * self.conventions.density)
        for trim, rows in self._by_trim(table, trim_m, {key: figures[key] for key in keys if key in figures}):
            columns = {name: values[rows] for name, values in figures.items()}
            wheres = [table.records[row].where for row in rows]
            check_ranges(columns, wheres, self.conventions)
            if kind == "hydrostatics":
                self.notes += check_hydrostatics(columns, wheres, self.conventions)
            yield Table(path=path, trim_m=trim, columns=columns)

    def cross_curves(self, _: str, path: Path, trim_m: float | None) -> Iterator[CrossCurves]:
        try:
            matrix, is_by_draught = read_matrix(path, DISPLACEMENT, _LEVER, (DRAUGHT, TRIM, VOLUME)), False
        except tables.NoHeader:
            matrix, is_by_draught = read_matrix(path, DRAUGHT, _LEVER, (TRIM, VOLUME)), True
        table, heels = matrix.table, np.sort(matrix.across)
        levers_m, keys = np.array(matrix.cells, dtype=float), np.array(matrix.down)
        levers_m = levers_m.reshape(-1, len(heels))[:, np.argsort(matrix.across)]
        if heels[0] < 0 or not LEAST_LAST_HEEL_DEG <= heels[-1] <= 180:
            raise BadInput(
                f"{table.where}: the heels must run, in degrees, to {LEAST_LAST_HEEL_DEG} or more."
            )
        if np.diff(heels, prepend=0)[np.append(0, heels[:-1]) < 50].max() > 15:
            raise BadInput(f"{table.where}: the heels are over 15° apart. Add the columns between them.")
        if len(keys) and (empty := np.isnan(levers_m[:, heels > 0]).any(axis=1)).any():
            raise BadInput(f"{table.records[empty.argmax()].where}: has an empty cell. Give each lever.")
        assumed_m = self._assumed_kg_m(table)
        for trim, rows in self._by_trim(
            table, trim_m, {"draught" if is_by_draught else "displacement": keys}
        ):
            upright = min(self.hydrostatics, key=lambda each: abs(each.trim_m - trim)).columns
            wheres = [table.records[row].where for row in rows]
            masses_t = self._displacements_t(keys[rows], upright, path) if is_by_draught else keys[rows]
            heel_deg = np.append(0, heels[heels > 0])
            kn_m = np.pad(levers_m[rows][:, heels > 0], ((0, 0), (1, 0))) + assumed_m * np.sin(
                np.radians(heel_deg)
            )
            curves = CrossCurves(
                path=path, trim_m=trim, displacement_t=masses_t, heel_deg=heel_deg, kn_m=kn_m
            )
            check_cross_curves(curves, upright, self.conventions)
            for heel, column in zip(heel_deg[1:], kn_m.T[1:], strict=True):
                self.notes += spikes(f"lever at {heel:g}°", column, wheres)
            yield curves

    def _figure_of(self, name: str, column: Column) -> Callable[[Record], float]:
        def read(record: Record) -> float:
            if name in ("lcb_m", "lcf_m") and (x_m := self.conventions.axes.x_m(record, column)) is not None:
                return x_m
            return record.number(column) - (self.conventions.keel_m if column is DRAUGHT else 0)

        return read

    def _by_trim(
        self, table: tables.Table, trim_m: float | None, keys: dict[str, Array]
    ) -> Iterator[tuple[float, list[int]]]:
        """The rows at each trim, in deepening order."""
        self.notes += table.left_out
        if TRIM in table:
            trims = np.array(table.numbers(TRIM))
        else:
            trims = np.full(len(table.records), (table.stated(TRIM) or 0) if trim_m is None else trim_m)
        for trim in np.unique(trims).tolist() or [0.0]:
            rows = np.flatnonzero(trims == trim).tolist()
            if len(rows) < 2:
                raise BadInput(f"{table.path}: has too few figures. Give at least two rows at each trim.")
            first = next(iter(keys.values()))
            rows = rows[::-1] if first[rows[0]] > first[rows[-1]] else rows
            for name, values in keys.items():
                if (wrong := np.diff(values[rows]) <= 0).any():
                    raise BadInput(
                        f"{table.records[rows[wrong.argmax() + 1]].where}: the {name.partition('_')[0]} "
                        "repeats or turns back. Mend it, or the row beside it."
                    )
            yield trim * self.conventions.trim_sign + 0.0, rows

    def _assumed_kg_m(self, table: tables.Table) -> float:
        stated_m, given_m = table.stated(_ASSUMED_KG), self.conventions.assumed_kg_m
        if stated_m is not None and given_m is not None and abs(stated_m - given_m) > 1e-3:
            raise BadInput(f"{table.path}: its title assumes KG = {stated_m:g} m. Mend assumed_kg_m.")
        return given_m or stated_m or 0.0

    def _displacements_t(self, draughts_m: Array, upright: dict[str, Array], path: Path) -> Array:
        moulded_m, known_m = draughts_m - self.conventions.keel_m, upright["draught_m"]
        if moulded_m[0] < known_m[0] - 1e-6 or moulded_m[-1] > known_m[-1] + 1e-6:
            raise BadInput(f"{path}: has draughts beyond the hydrostatics. Add {DISPLACEMENT.example}.")
        return np.interp(moulded_m, known_m, upright["displacement_t"])


def _read_keyed(
    path: Path, required: list[Column], optional: list[Column], needs_draught: bool
) -> tables.Table:
    """A table that goes by draught or, failing that, by displacement."""
    try:
        return read_table(path, [DRAUGHT, *required], [DISPLACEMENT, *optional])
    except tables.NoHeader as error:
        if not needs_draught:
            with suppress(tables.NoHeader):
                return read_table(path, [DISPLACEMENT, *required], optional)
        raise error from None
