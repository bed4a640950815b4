"""Parts of the reasons why a discharge may not go overboard at a place, in a seafarer's words."""

from math import floor

from .chart import Area, Place


def offing_nm(place: Place) -> float:
    return 0.0 if place.is_inland or place.nearest_land_nm is None else place.nearest_land_nm


def inside(area: Area) -> str:
    return f"in {area.title}" if area.is_polar or area.is_zone else f"in {area.title}, a special area"


def areas_for(place: Place, kind: str) -> list[Area]:
    """Its areas, but for the zones that ban only other kinds of discharge."""
    return [area for area in place.areas if not area.is_zone or kind in area.bans]


def zone_bans(place: Place, kind: str) -> list[str]:
    return [inside(area) for area in areas_for(place, kind) if area.is_zone]


def polar_bans(place: Place) -> list[str]:
    return [inside(area) for area in place.areas if area.is_polar]


def too_near(place: Place, bound: str, needed_nm: float) -> str:
    if place.nearest_land_nm is None:
        return "the distance from land is unknown"
    if place.is_inland:
        return f"in inland waters; {bound} {needed_nm:g} nm from land needed"
    # Rounded down, as on the panel: 11.6 must not read as the 12 that is needed.
    return f"{floor(place.nearest_land_nm)} nm from land; {bound} {needed_nm:g} needed"
