"""Reads the mate's spreadsheet, which has a row for each weight or fill."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ...config.errors import BadInput
from ...config.reading.values import Wrong, closest, shown
from ...config.tables import Column, NoHeader, Record, Table, read_table, units
from ..model import SEA_DENSITY, Condition, Fill, Model, Weight
from . import columns
from .bounds import misplaced, unspread
from .fills import AMOUNTS, FIGURES, fill_of
from .values import moment, point, sea_density, tonnes

MAX_WEIGHTS = 5000

_NAME = Column("name", (r"\bname\b|description|designation", r"\bitem|compartment|\btank|\bspace|\bload\b"))
_SOLID = Column("solid", r"\bsolid\b")
_FILL = {
    "volume_m3": columns.VOLUME,
    "mass_t": columns.MASS,
    "level_m": columns.LEVEL,
    "percent": Column("percent", r"%|per ?cent|^fill(ing)?$", units.PERCENT),
    "density": columns.DENSITY,
}
_CAPACITY = Column("capacity", r"capacity|(max[a-z.]*|total|full|100 ?%) vol", units.VOLUME)
_PLACE = (columns.LCG, columns.TCG, columns.VCG, columns.FREE_SURFACE, columns.AFT_END, columns.FORE_END)
_SEA = Column(
    "sea density", r"^(sea ?(water)?|dock ?water|water) density|^density of (the )?sea", units.DENSITY
)
_SUM = re.compile(r"(sub|grand)? ?-?totals?\b.*|.*\b(sub)?totals?:?|sum|dead ?weight|dwt|displacement")
_LIGHTSHIP = re.compile(r"light ?(ship|weight)( weight)?")
_ANSWERS = dict.fromkeys(("yes", "y", "true", "x", "1", "solid"), True) | dict.fromkeys(
    ("no", "n", "false", "0", "liquid", "", "-"), False
)


def read_loading_sheet(path: Path, model: Model) -> Condition:
    return _Sheet(_table(path), model).condition()


def _table(path: Path) -> Table:
    optional = [_CAPACITY, *_FILL.values(), _SOLID, *_PLACE]
    # A name alone would let a title pass for the header.
    for key in ("mass_t", "percent", "volume_m3", "level_m"):
        with suppress(NoHeader):
            return read_table(
                path, [_NAME, _FILL[key]], [each for each in optional if each is not _FILL[key]]
            )
    raise NoHeader(
        f'{path}: has no header. Put a row such as "Name", "Mass (t)", "LCG (m)", "TCG (m)", "VCG (m)", '
        '"Percent", "Density (t/m3)" above the figures. A condition in TOML has a name that ends in .toml.'
    )


class _Sheet:
    def __init__(self, table: Table, model: Model) -> None:
        self.table, self.model = table, model
        self.compartments = {_squeezed(each.label): name for name, each in model.compartments.items()}
        self.compartments |= {_squeezed(name): name for name in model.compartments}
        self.sea_density = table.stated(_SEA) or SEA_DENSITY
        self.weights: dict[str, Weight] = {}
        self.fills: dict[str, Fill] = {}
        self.moments_tm: dict[str, float] = {}
        self.rows: list[Record] = []
        """That of each weight."""

    def condition(self) -> Condition:
        table = self.table
        if table.left_out:
            raise BadInput(*table.left_out)
        if not 0 < len(table.records) <= MAX_WEIGHTS:
            raise BadInput(f"{table.path}: has {len(table.records):,} rows. Give from 1 to {MAX_WEIGHTS:,}.")
        if any(re.search(r"mid|⊗|\bfp\b", heading.text) for heading in table.headings(columns.LCG)):
            raise BadInput(f"{table.where}: the LCG must be from the aft perpendicular. Convert it.")
        table.each(self._read)
        causes = misplaced(self.model, [weight.centre_m for weight in self.weights.values()])
        if problems := [
            f"{_place(row)}: {cause}" for row, cause in zip(self.rows, causes, strict=True) if cause
        ]:
            raise BadInput(*problems[:10])
        with _at(f"{table.path}: the sea density"):
            return Condition(
                name=table.sheet.name or table.path.stem,
                sea_density=sea_density(self.sea_density),
                weights=self.weights,
                fills=self.fills,
                free_surface_tm=self.moments_tm,
            )

    def _read(self, record: Record) -> None:
        name = units.plain(record.text(_NAME))
        compartment = self.compartments.get(_squeezed(name))
        if _SUM.fullmatch(name) and not compartment:
            return
        given = {key: figure for key, column in _FILL.items() if (figure := record.get(column)) is not None}
        with _at(_place(record)):
            if _SEA.patterns[0].match(name):
                [self.sea_density] = given.values() if len(given) == 1 else [record.number(columns.DENSITY)]
            elif _LIGHTSHIP.fullmatch(name):
                self._check_lightship(record.number(columns.MASS))
            elif compartment and self._is_fill(record, compartment, given):
                self._add_fill(record, compartment, given)
            elif any(given.get(key) for key in AMOUNTS) or record.get(columns.FREE_SURFACE):
                self._add_weight(record, given)
            elif "mass_t" not in given and not compartment and record.text(columns.VCG).strip("-"):
                raise Wrong("has a centre but no mass. Give its mass, or 0.")

    def _check_lightship(self, mass_t: float) -> None:
        if abs(mass_t / self.model.lightship.mass_t - 1) > 0.001:
            raise Wrong(
                f"is {mass_t:g} t, but the model's is {self.model.lightship.mass_t:g} t, "
                "which is always counted. Remove the row, or mend the model."
            )

    def _is_fill(self, record: Record, name: str, given: dict[str, float]) -> bool:
        """What is in a hold or a store may be a plain weight. What is in a tank never is."""
        is_plain = given.keys() == {"mass_t"} and bool(record.text(columns.VCG))
        return bool(given.keys() & AMOUNTS) and (self.model.compartments[name].kind == "tank" or not is_plain)

    def _add_fill(self, record: Record, name: str, given: dict[str, float]) -> None:
        if name in self.fills:
            raise Wrong("is filled twice. Give each compartment one row.")
        if (solid := _ANSWERS.get(record.text(_SOLID).lower())) is None:
            raise Wrong(f"has {shown(record.text(_SOLID))} under solid. Write yes or no.")
        for key, figure in given.items():
            with _at(f"{_place(record)}: the {_FILL[key].name}"):
                FIGURES[key](figure)
        self.fills[name] = fill_of(self.model, name, given, solid)

    def _add_weight(self, record: Record, given: dict[str, float]) -> None:
        axes, name = columns.Axes(), record.text(_NAME)
        if not name:
            raise Wrong("has no name, so it may be a total. Name it, or remove it.")
        x_m, z_m = axes.x_m(record, columns.LCG), record.get(columns.VCG)
        moment_tm = record.get(columns.FREE_SURFACE)
        is_liquid = bool(given.keys() - {"mass_t"}) and not _ANSWERS.get(record.text(_SOLID).lower())
        if x_m is None or z_m is None or "mass_t" not in given or (is_liquid and moment_tm is None):
            guess = closest(name, self.model.compartments)
            raise Wrong(
                f"is no compartment of {self.model.path.name}, so it needs a mass, an LCG and a VCG"
                + (", and a free-surface moment as it is a liquid. " if is_liquid else ". ")
                + (f"Did you mean {shown(guess)}?" if guess else "Give them, or mend the name.")
            )
        aft_m, fore_m = record.get(columns.AFT_END), record.get(columns.FORE_END)
        weight = Weight(
            mass_t=tonnes(given["mass_t"]),
            centre_m=point([x_m, axes.y_m(record, columns.TCG) or 0.0, z_m]),
            x_m=None if aft_m is None or fore_m is None else (aft_m, fore_m),
        )
        if cause := unspread(self.model, weight):
            raise Wrong(cause)
        is_taken = name in self.weights or name in self.model.compartments
        name = f"{name} (weight {len(self.rows) + 1})" if is_taken else name
        if moment_tm:
            self.moments_tm[name] = moment(moment_tm)
        self.weights[name] = weight
        self.rows.append(record)


def _squeezed(name: str) -> str:
    """So that "No. 1 Hold" is `no1_hold`."""
    return re.sub(r"[\W_]", "", units.plain(name))


def _place(record: Record) -> str:
    return f"{record.where}: {shown(record.text(_NAME))}"


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except Wrong as error:
        raise BadInput(f"{place}: {error}") from None
