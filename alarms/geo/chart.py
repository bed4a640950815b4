"""Says what the rules need to know about a position: its areas, and how far off the land is."""

from collections.abc import Iterable
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from ...config.ship import Zone
from ..position import Position
from .areas import AREAS_FILE, EMISSION_FILE, REEF_FILE, Area, read_features
from .outline import Polygon
from .shoreline import Shoreline, load_shoreline

__all__ = ["Allowance", "Area", "Chart", "Place"]

# Well beyond the usual limits, a distance serves for a short run. With the data's 0.71 nm, it stays within 1.
_OCEAN_NM = 100.0
_OCEAN_RUN_NM = 0.2


class Place(Struct, frozen=True):
    areas: tuple[Area, ...]
    nearest_land_nm: float | None
    """None from a chart without land."""
    is_inland: bool = False
    """On a lake, a river or land, where `nearest_land_nm` is the distance to the sea's shore."""
    emission_areas: tuple[str, ...] = ()
    """Their names, whatever their dates. They ban no discharge, and only a chart that has them gives any."""

    def on(self, day: date) -> "Place":
        """Without the areas that came into effect later."""
        return replace(self, areas=tuple(area for area in self.areas if (area.in_effect or day) <= day))


class Allowance(Struct, frozen=True):
    """Whether something may go overboard at a place, for someone who is planning a passage."""

    name: str
    what: str
    allowed: bool
    terms: str
    """What must hold besides the place."""
    reasons: list[str]


class Chart:
    """Loads all its data when it is made, so that no look-up waits for the disk."""

    def __init__(self, zones: Iterable[Zone], with_land: bool, with_emission_areas: bool = False) -> None:
        outlines = [(each.properties, each.geometry.coordinates) for each in read_features(AREAS_FILE)]
        outlines += [
            (Area(zone.name, f"the zone {zone.name}", is_zone=True, bans=zone.bans), zone.polygons)
            for zone in zones
        ]
        self._parts = [(area, Polygon(rings)) for area, polygons in outlines for rings in polygons]
        self._emission_parts = [
            (each.properties.name, Polygon(rings))
            for each in (read_features(EMISSION_FILE) if with_emission_areas else ())
            for rings in each.geometry.coordinates
        ]
        self._shoreline = load_shoreline() if with_land else None
        self._reef = Polygon(read_features(REEF_FILE)[0].geometry.coordinates[0])
        self._measured: tuple[Position, float] | None = None

    def place(self, position: Position) -> Place:
        """Every area counts as in effect, so that a wrong clock can turn none off."""
        areas = tuple({area: None for area, part in self._parts if part.covers(position)})
        emission_areas = self.emission_areas(position) if self._emission_parts else ()
        if not self._shoreline:
            return Place(areas, None, False, emission_areas)
        is_inland = self._shoreline.is_inland(position)
        if not is_inland and self._reef.covers(position):  # MARPOL I/1.10
            return Place(areas, 0.0, False, emission_areas)
        return Place(areas, self._distance_nm(self._shoreline, position), is_inland, emission_areas)

    def emission_areas(self, position: Position) -> tuple[str, ...]:
        return tuple(name for name, part in self._emission_parts if part.covers(position))

    def _distance_nm(self, shoreline: Shoreline, position: Position) -> float:
        if self._measured:
            measured_at, distance_nm = self._measured
            if distance_nm > _OCEAN_NM and measured_at.distance_nm(position) < _OCEAN_RUN_NM:
                return distance_nm
        self._measured = position, shoreline.distance_nm(position)
        return self._measured[1]
