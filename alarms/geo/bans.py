"""Why a discharge may not go overboard at a place, in a seafarer's words. No reason means that it may."""

from math import floor

from ...config.systems.odme import CARGO_MIN_LAND_NM
from .chart import Area, Place


def bilge_bans(place: Place, min_land_nm: float, automatic_stop: bool) -> list[str]:
    """For bilge water through 15 ppm equipment: MARPOL I/15, and Polar Code II-A/1.1."""
    bans = []
    for area in place.areas:
        if area.is_polar or area.is_zone:
            bans.append(_inside(area))
        elif not automatic_stop:
            bans.append(f"{_inside(area)}, with no automatic stop")
    if min_land_nm > 0 and _offing_nm(place) < min_land_nm:
        bans.append(_too_near(place, "at least", min_land_nm))
    return bans


def cargo_bans(place: Place, margin_nm: float) -> list[str]:
    """For oily water from a tanker's cargo area: MARPOL I/34, and Polar Code II-A/1.1."""
    bans = [_inside(area) for area in place.areas]
    needed_nm = CARGO_MIN_LAND_NM + margin_nm
    if _offing_nm(place) <= needed_nm:
        bans.append(_too_near(place, "more than", needed_nm))
    return bans


def _offing_nm(place: Place) -> float:
    return 0.0 if place.is_inland or place.nearest_land_nm is None else place.nearest_land_nm


def _inside(area: Area) -> str:
    return f"in {area.title}" if area.is_polar or area.is_zone else f"in {area.title}, a special area"


def _too_near(place: Place, bound: str, needed_nm: float) -> str:
    if place.nearest_land_nm is None:
        return "the distance from land is unknown"
    if place.is_inland:
        return f"in inland waters; {bound} {needed_nm:g} nm from land needed"
    shown_nm = round(place.nearest_land_nm)
    if shown_nm >= needed_nm:  # 11.6 must not read as the 12 that is needed
        shown_nm = floor(place.nearest_land_nm)
    return f"{shown_nm} nm from land; {bound} {needed_nm:g} needed"
