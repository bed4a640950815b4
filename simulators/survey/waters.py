"""A few places whose status under MARPOL Annex I is plain without the engine's chart."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise
from math import inf

from msgspec import Struct

from ...alarms.position import Position
from ...config.ship import Ring, Zone

ANTARCTIC_LAT = -60.0  # MARPOL I/1.11


class Waters(Struct, frozen=True):
    """No area's boundary lies within `REACH_NM` of the position, except that of the Antarctic."""

    title: str
    position: Position
    land_nm: tuple[float, float]
    """The nearest land is between these."""
    is_special: bool = False
    is_arctic: bool = False


REACH_NM = 40.0

ATLANTIC = Waters("the mid Atlantic", Position(45.0, -40.0), (480, 530))
PACIFIC = Waters("the South Pacific", Position(-48.9, -123.4), (1440, 1460))
MEDITERRANEAN = Waters("the Mediterranean", Position(35.5, 18.5), (140, 200), is_special=True)
NORTH_SEA = Waters("the North Sea", Position(56.0, 3.0), (145, 160), is_special=True)
OFF_FINISTERRE = Waters("waters 48 nm off Cape Finisterre", Position(42.875, -10.389), (47, 49))
OFF_LAGOS = Waters("waters 12 nm off Lagos", Position(6.184, 3.4), (11, 14))
ARCTIC = Waters("Arctic waters", Position(74.0, -5.0), (170, 260), is_arctic=True)
ANTARCTIC = Waters("the Antarctic area", Position(-62.0, 20.0), (350, 520))
NORTH_OF_ANTARCTIC = Waters("the Southern Ocean", Position(-59.98, 20.0), (500, 700))

KNOWN = (
    *(ATLANTIC, PACIFIC, MEDITERRANEAN, NORTH_SEA, OFF_FINISTERRE),
    *(OFF_LAGOS, ARCTIC, ANTARCTIC, NORTH_OF_ANTARCTIC),
)
INSHORE = Waters("waters a mile off Lagos", Position(6.37, 3.4), (0, 2))
BALTIC = Waters("the Baltic Sea", Position(57.0, 19.8), (30, 45), is_special=True)


class Whereabouts(Struct, frozen=True):
    """What is beyond doubt of where the ship is. The defaults are those of the open ocean."""

    most_land_nm: float = inf
    is_special: bool = False
    is_polar: bool = False
    is_baltic: bool = False
    banned: frozenset[str] = frozenset()
    """What the ship's own zones ban there."""

    @property
    def is_in_zone(self) -> bool:
        """In one that bans oil."""
        return "oil" in self.banned


@lru_cache(maxsize=16)
def whereabouts(position: Position, zones: tuple[Zone, ...]) -> Whereabouts:
    waters = min((*KNOWN, INSHORE, BALTIC), key=lambda each: each.position.distance_nm(position))
    off_nm = waters.position.distance_nm(position)
    is_near = off_nm <= REACH_NM
    return Whereabouts(
        most_land_nm=waters.land_nm[1] + off_nm,
        is_special=is_near and waters.is_special,
        is_baltic=is_near and waters is BALTIC,
        is_polar=position.lat < ANTARCTIC_LAT or (is_near and waters.is_arctic),
        banned=frozenset(kind for zone in zones if is_in_zone(position, [zone]) for kind in zone.bans),
    )


def is_in_zone(position: Position, zones: Iterable[Zone]) -> bool:
    """Inside an outline and outside its holes, which is inside an odd number of rings."""
    polygons = (rings for zone in zones for rings in zone.polygons)
    return any(sum(_crossings(position, ring) for ring in rings) % 2 for rings in polygons)


def point_in(zone: Zone) -> Position | None:
    """Tries the middles of neighbouring corners, one of which lies inside any ordinary outline."""
    corners = zone.polygons[0][0]
    for three in zip(corners, corners[1:], corners[2:], strict=False):
        middle = Position(*(round(sum(corner[axis] for corner in three) / 3, 5) for axis in (1, 0)))
        if is_in_zone(middle, [zone]):
            return middle
    return None


def _crossings(position: Position, ring: Ring) -> int:
    """Of its edges, by a line that runs due east."""
    return sum(
        position.lon < lon + (position.lat - lat) / (next_lat - lat) * (next_lon - lon)
        for (lon, lat), (next_lon, next_lat) in pairwise(ring)
        if (lat > position.lat) != (next_lat > position.lat)
    )
