"""A ship's model and a loading condition, once they are loaded and found sound.

Metres, tonnes and degrees. x runs forward from the aft perpendicular, y to port and z up from the baseline.
Heel is positive to starboard. Trim is the aft draught less the fore one. Draughts are moulded.
"""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from ..config.errors import BadInput

Array = NDArray[np.float64]
Point = tuple[float, float, float]
Span = tuple[float, float]
Outline = tuple[tuple[float, float], ...]

ShipKind = Literal["cargo", "bulk-carrier", "tanker", "passenger", "ro-ro-passenger"]
CompartmentKind = Literal["void", "tank", "dry-cargo", "ro-ro", "machinery", "stores", "accommodation"]
OpeningKind = Literal["unprotected", "weathertight", "escape", "door", "duct"]
FreeboardType = Literal["A", "B", "B-60", "B-100"]
TankUse = Literal["cargo", "ballast", "fuel", "lubricant", "fresh-water", "other"]
FreeSurface = Literal["shift", "inertia", "greatest", "coefficient"]

SEA_DENSITY = 1.025
MAX_TRIANGLES = 500_000
MAX_COMPARTMENTS = 300

NOT_APPROVED = "keelwatch is not an approved loading instrument: the ship's approved booklet governs."
OUT_OF_SCOPE = "Grain, liquefaction, icing and the strength of bulkheads are not assessed."


class Particulars(Struct, frozen=True, kw_only=True):
    name: str
    kind: ShipKind
    length_bp_m: float
    summer_draught_m: float
    length_m: float
    """The load line length. Unless it is given, that between perpendiculars."""
    breadth_m: float
    """Moulded. Unless it is given, the hull's greatest below the summer draught, or 0 with no hull."""
    depth_m: float | None = None
    """To the freeboard deck, at the side amidships."""
    imo: int | None = None
    deadweight_t: float | None = None
    keel_thickness_m: float = 0.0
    freeboard_type: FreeboardType = "B"
    rules: int = 2020
    persons: int = 0
    passengers: int = 0
    lifeboat_persons: int = 0
    service_speed_kn: float | None = None
    crowding_moment_tm: float | None = None
    survival_craft_moment_tm: float = 0.0
    max_trim_m: float | None = None
    min_draught_fore_m: float | None = None
    details: dict[str, str] = {}
    """Words for the booklet's first page, such as the builder, flag and class."""

    @property
    def carries_passengers(self) -> bool:
        return self.kind in ("passenger", "ro-ro-passenger")


class Weight(Struct, frozen=True, kw_only=True):
    mass_t: float
    centre_m: Point
    x_m: Span | None = None
    """What it is spread over, for shear and bending. With none, it stands at its centre."""


class Lightship(Struct, frozen=True, kw_only=True):
    mass_t: float
    centre_m: Point
    distribution: tuple[Weight, ...] = ()
    """Its blocks, each with a span."""


class Part(Struct, frozen=True, kw_only=True):
    """A convex piece of a compartment. The hull bounds whatever is None."""

    x_m: Span | None = None
    y_m: Span | None = None
    z_m: Span | None = None
    section_m: Outline | None = None
    """Convex, in (y, z), and anticlockwise with y to the right and z up."""


class Capacity(Struct, frozen=True, kw_only=True, eq=False):
    """A capacity table, from empty to full."""

    level_m: Array
    volume_m3: Array
    centre_m: Array
    """(n, 3)"""
    inertia_m4: Array | None
    """Of the free surface, about its own fore-and-aft axis."""


class Compartment(Struct, frozen=True, kw_only=True):
    """It has either parts or a table."""

    name: str
    label: str
    kind: CompartmentKind
    parts: tuple[Part, ...] = ()
    table: Capacity | None = None
    permeability: float | None = None
    """For floodwater. With none, the kind decides."""
    gauge_m: Point | None = None
    use: TankUse = "other"
    x_m: Span | None = None
    """The ends of one that has only a table, for shear and bending."""


class Opening(Struct, frozen=True, kw_only=True):
    name: str
    kind: OpeningKind
    at_m: Point
    into: str | None = None
    joins: tuple[str, str] | None = None
    area_m2: float | None = None
    flow_factor: float = 0.6


class Windage(Struct, frozen=True, kw_only=True):
    profile_m: Outline = ()
    """In (x, z). It is empty where the booklet's table stands for it."""
    bilge: Literal["round", "sharp"] = "round"
    keel_area_m2: float = 0.0


class Loading(Struct, frozen=True, kw_only=True):
    """One of the three draughts of SOLAS II-1/7."""

    draught_m: float
    kg_m: float
    trim_m: float = 0.0


class Subdivision(Struct, frozen=True, kw_only=True):
    length_m: float
    aft_terminal_m: float
    deepest: Loading
    partial: Loading
    light: Loading


class StrengthLimit(Struct, frozen=True, kw_only=True):
    """What the loading manual permits in still water at one place. Each is a size, with no sign."""

    x_m: float
    shear_t: float | None = None
    hogging_tm: float | None = None
    sagging_tm: float | None = None


class Table(Struct, frozen=True, kw_only=True, eq=False):
    """One of a booklet's tables at one trim, in the model's units and axes. Its rows deepen."""

    path: Path
    trim_m: float = 0.0
    columns: dict[str, Array]


class CrossCurves(Struct, frozen=True, kw_only=True, eq=False):
    path: Path
    trim_m: float = 0.0
    displacement_t: Array
    """In water of the booklet's density."""
    heel_deg: Array
    """Rising from 0."""
    kn_m: Array
    """(displacements, heels), with any assumed KG taken out."""


class Booklet(Struct, frozen=True, kw_only=True, eq=False):
    """The tables of a stability booklet. Where there are several of a kind, their trims rise."""

    density: float = SEA_DENSITY
    hydrostatics: tuple[Table, ...] = ()
    cross_curves: tuple[CrossCurves, ...] = ()
    downflooding: tuple[Table, ...] = ()
    windage: tuple[Table, ...] = ()
    limiting_kg: tuple[Table, ...] = ()


class StoredTest(Struct, frozen=True, kw_only=True):
    """A test condition of IACS UR L5, with the results that were approved for it."""

    name: str
    condition: Path
    flood: tuple[str, ...] = ()
    approved: dict[str, float] = {}
    gz: tuple[tuple[float, float], ...] = ()


@dataclass(frozen=True, kw_only=True, eq=False)
class Model:
    """It is known by its identity, so that what is prepared from it can be kept beside it."""

    path: Path
    ship: Particulars
    lightship: Lightship
    mesh: Array | None = field(default=None, repr=False)
    """The hull, closed and facing outward: (n, 3, 3). A ship known by her booklet has none."""
    booklet: Booklet = field(default_factory=Booklet, repr=False)
    compartments: dict[str, Compartment] = field(default_factory=dict)
    openings: dict[str, Opening] = field(default_factory=dict)
    windage: Windage | None = None
    subdivision: Subdivision | None = None
    strength: tuple[StrengthLimit, ...] = ()
    tests: dict[str, StoredTest] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    """What loading mended or took on trust."""

    @property
    def hull(self) -> Array:
        return self.need_hull("This calculation")

    def need_hull(self, what: str) -> Array:
        if self.mesh is None:
            raise BadInput(
                f"{self.path}: {what} needs the hull's shape, and this model has only the booklet's tables. "
                "Give a hull file or a table of offsets in [hull]."
            )
        return self.mesh


class Fill(Struct, frozen=True, kw_only=True):
    volume_m3: float
    density: float
    solid: bool = False
    """Bulk cargo, which is trimmed level and stays where it is."""

    @property
    def mass_t(self) -> float:
        return self.volume_m3 * self.density


class Condition(Struct, frozen=True, kw_only=True):
    """What she carries, beside her lightship."""

    name: str
    sea_density: float = SEA_DENSITY
    weights: dict[str, Weight] = {}
    fills: dict[str, Fill] = {}
    in_port: bool = False
    free_surface: FreeSurface | None = None
    """How intact stability allows for slack tanks. With none, those that have a shape really shift."""
    mark_draught_m: float | None = None
    """The seasonal load line in force, if it is not the summer one."""
    free_surface_tm: dict[str, float] = {}
    """The free-surface moments of weights that are liquids in no compartment of the model."""
