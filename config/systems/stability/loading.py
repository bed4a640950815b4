"""A loading as plain data. It has the keys of a condition file, so that either can be made from the other."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

Name = Annotated[str, Meta(min_length=1, max_length=200)]
Amount = Annotated[float, Meta(ge=0, le=1e7)]
Metres = Annotated[float, Meta(ge=-1000, le=1000)]
Point = tuple[Metres, Metres, Metres]


class Weight(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    mass_t: Amount
    centre_m: Point
    x_m: tuple[Metres, Metres] | None = None
    free_surface_tm: Amount = 0.0
    outboard: bool = False


class Fill(Struct, frozen=True, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    """It needs one of the four amounts."""

    volume_m3: Amount | None = None
    mass_t: Amount | None = None
    level_m: Metres | None = None
    percent: Annotated[float, Meta(ge=0, le=100)] | None = None
    density: Annotated[float, Meta(gt=0, le=10)] | None = None
    solid: bool = False


class Loading(Struct, frozen=True, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    name: Name
    sea_density: Annotated[float, Meta(ge=0.95, le=1.3)] | None = None
    mark_draught_m: Annotated[float, Meta(gt=0, le=50)] | None = None
    free_surface: Literal["shift", "inertia", "greatest", "coefficient"] | None = None
    weights: dict[Name, Weight] = {}
    fills: dict[Name, Fill] = {}


Season = Literal["summer", "winter", "tropical"]


class Entries(Struct, frozen=True, kw_only=True):
    """All that the operators have said of her loading."""

    loading: Loading | None = None
    """With none, the ship file's first condition holds."""
    loads: dict[str, tuple[float, Point | None]] = {}
    """Later changes to single weights: the mass, and perhaps a new centre."""
    mark: Season | float | None = None
    sea_density: float | None = None
