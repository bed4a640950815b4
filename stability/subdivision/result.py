"""What the index gives."""

from msgspec import Struct

from ..criterion import Criterion


class IndexCase(Struct, frozen=True, kw_only=True):
    """It adds p * r * v * s to the partial index of its draught, or half of that if both sides are worked."""

    draught: str
    side: str
    zones: tuple[int, int]
    """The first and the last, counted from 1 aft."""
    x_m: tuple[float, float]
    inboard_m: float
    height_m: float
    p: float
    r: float
    v: float
    s: float
    compartments: tuple[str, ...]
    worst: tuple[str, ...]
    """What floods in the extent, whole or lesser, that gave s."""
    lost: float
    """How much more A would be if s were 1."""


class ZoneGroup(Struct, frozen=True, kw_only=True):
    """One cell of the p-triangle diagram."""

    zones: tuple[int, int]
    x_m: tuple[float, float]
    p: float
    s: float
    """The mean over draughts, sides and extents, as they are weighted in A."""
    lost: float


class IndexResult(Struct, frozen=True, kw_only=True):
    ship: str
    rules: int
    required: float
    attained: float
    partial: dict[str, float]
    passed: bool
    criteria: dict[str, Criterion]
    zone_limits_m: list[float]
    longest_damage_m: float
    sides: tuple[str, ...]
    groups: list[ZoneGroup]
    cases: list[IndexCase]
    notes: tuple[str, ...]
