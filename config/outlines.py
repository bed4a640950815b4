"""Checks a zone's outline, and cuts it at the 180th meridian into plain polygons."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from math import ceil, copysign, floor

import shapely
from shapely.affinity import translate

from .reading.values import Wrong
from .ship import Ring

Corner = tuple[float, float]

# A web map that is dragged past the 180th meridian gives longitudes past 180.
MAX_LONGITUDE = 720
# GeoJSON takes an edge from 170 to -170 the long way, but whoever wrote it meant the short one.
LONGEST_EDGE = 270
# Programs stop an outline this little short of the 180th meridian or a pole, when they mean to reach it.
SEAM_DEG = 0.125


def polygons_of(coordinates: object) -> list[tuple[Ring, ...]]:
    """From a GeoJSON polygon, one or more whose longitudes lie within -180 to 180."""
    if not isinstance(coordinates, list) or not coordinates:
        raise Wrong("has a polygon with no outline. Draw it again.")
    outline, *holes = (_unwrapped(_corners(ring)) for ring in coordinates)
    west = min(lon for lon, _ in outline)
    polygon = shapely.Polygon(outline, [_east_of(west, hole) for hole in holes])
    if not polygon.is_valid and _is_band_with_holes(outline, holes):
        polygons = _cut(shapely.Polygon(outline))
        gaps = shapely.union_all([part for hole in holes for part in _cut(shapely.Polygon(hole))])
        return [_rings(part) for each in polygons for part in shapely.get_parts(each - gaps) if part.area]
    if not polygon.is_valid:
        raise Wrong(_why_invalid(polygon))
    return list(map(_rings, _cut(polygon)))


def _rings(polygon: shapely.Polygon) -> tuple[Ring, ...]:
    rings = polygon.exterior, *polygon.interiors
    return tuple(tuple((point[0], point[1]) for point in ring.coords) for ring in rings)


def _is_band_with_holes(outline: list[Corner], holes: list[list[Corner]]) -> bool:
    """Its holes may lie across the cut in it, or go round the pole themselves."""
    west, _, east, _ = shapely.MultiPoint(outline).bounds
    return east - west >= 360 and all(shapely.Polygon(ring).is_valid for ring in (outline, *holes))


def _corners(ring: object) -> list[Corner]:
    corners = [_corner(point) for point in ring] if isinstance(ring, list) else []
    if len(set(corners)) < 3:
        raise Wrong("has an outline with fewer than three corners. Draw it again.")
    if any(abs(lon) > MAX_LONGITUDE or abs(lat) > 180 for lon, lat in corners):
        raise Wrong(
            "its coordinates are projected, not in degrees. Export it with the CRS EPSG:4326 (WGS 84)."
        )
    for lon, lat in corners:
        if abs(lat) > 90:
            raise Wrong(
                f"[{lon:g}, {lat:g}] has a latitude over 90, so the coordinates seem to be swapped. "
                "GeoJSON gives [longitude, latitude]."
            )
    return corners if corners[0] == corners[-1] else [*corners, corners[0]]


def _corner(point: object) -> Corner:
    match point:
        case [float(lon), float(lat), *_] if lon == lon and lat == lat:  # not NaN
            # A projection leaves the like of 90.00000000000003.
            return lon, copysign(90, lat) if 90 < abs(lat) < 90.000001 else lat
    raise Wrong("has a corner that is not two numbers. Give each as [longitude, latitude], with no quotes.")


def _unwrapped(corners: list[Corner]) -> list[Corner]:
    """Lets longitudes run on past the 180th meridian, where an edge jumps across it."""
    unwrapped, turns = [corners[0]], 0
    for (last_lon, _), (lon, lat) in pairwise(corners):
        if _jumps(last_lon, lon):
            turns += 1 if lon < last_lon else -1
        unwrapped.append((lon + 360 * turns, lat))
    if turns == 0 and unwrapped == corners:
        return corners if shapely.Polygon(corners).is_valid else _round_a_pole(corners) or corners
    if turns == 0 and not _is_sliver(unwrapped):
        return unwrapped
    if _follows_the_maps_edge(corners):
        return [(_out_to(180, lon), _out_to(90, lat)) for lon, lat in corners]
    if turns == 0:
        return unwrapped
    if cap := _round_a_pole(corners):
        return cap
    raise Wrong(
        "is ambiguous, as its outline crosses the 180th meridian only once. "
        "Add corners until no edge spans over 90 degrees; around a pole, draw a box from -180 to 180."
    )


def _jumps(from_lon: float, to_lon: float) -> bool:
    return LONGEST_EDGE < abs(to_lon - from_lon) < 360  # an edge of 360 is a band around the Earth


def _is_sliver(corners: list[Corner]) -> bool:
    """A strip along the 180th meridian that nobody would draw: it is the gap in a band."""
    west, south, east, north = shapely.MultiPoint(corners).bounds
    return east - west <= 2 * SEAM_DEG and north - south >= max(10 * (east - west), 0.1)


def _out_to(limit: float, degrees: float) -> float:
    return copysign(limit, degrees) if abs(degrees) >= limit - SEAM_DEG else degrees


def _follows_the_maps_edge(corners: list[Corner]) -> bool:
    """Whether each jump runs along a pole, or between two sides that run along a meridian."""
    ring = [corner for corner, _ in groupby(corners)][:-1]
    for index in range(len(ring)):
        before, start, end, after = (ring[(index + step) % len(ring)] for step in range(4))
        if _jumps(start[0], end[0]):
            is_at_pole = min(abs(start[1]), abs(end[1])) >= 90 - SEAM_DEG
            sides = (before, start), (end, after)
            if not (is_at_pole or all(abs(a[0] - b[0]) < 0.01 * abs(a[1] - b[1]) for a, b in sides)):
                return False
    return True


def _round_a_pole(corners: list[Corner]) -> list[Corner] | None:
    """The cap within an outline that goes once round the Earth in short steps, all in one hemisphere."""
    ring = [corners[0]]
    for lon, lat in corners[1:]:
        ring.append((lon + 360 * round((ring[-1][0] - lon) / 360), lat))
    lats = [lat for _, lat in ring]
    has_short_steps = all(abs(a[0] - b[0]) <= 120 for a, b in pairwise(ring))
    if round(abs(ring[-1][0] - ring[0][0])) != 360 or min(lats) * max(lats) <= 0 or not has_short_steps:
        return None
    # It is opened where it is nearest to the pole, so that the cut crosses no other part of it.
    nearest, turn = lats.index(max(lats, key=abs)), ring[-1][0] - ring[0][0]
    ring = [*ring[nearest:], *((lon + turn, lat) for lon, lat in ring[1 : nearest + 1])]
    pole = copysign(90, lats[0])
    return [*ring, (ring[-1][0], pole), (ring[0][0], pole), ring[0]]


def _east_of(west: float, ring: list[Corner]) -> list[Corner]:
    turns = floor((ring[0][0] - west) / 360)
    return [(lon - 360 * turns, lat) for lon, lat in ring] if turns else ring


def _why_invalid(polygon: shapely.Polygon) -> str:
    reason = shapely.is_valid_reason(polygon) or ""
    spot = re.search(r"\[(\S+) (\S+)\]", reason)
    near = f" near [{(float(spot[1]) + 180) % 360 - 180:.6g}, {float(spot[2]):.6g}]" if spot else ""
    if polygon.convex_hull.area == 0:
        return "encloses no water, as its corners lie in a line. Draw it again."
    if not polygon.exterior.is_simple:
        return f"its outline crosses itself{near}. Put the corners in order around the zone."
    return f"a hole crosses itself, another hole or the outline, or lies outside it{near}. Draw it again."


def _cut(polygon: shapely.Polygon) -> Iterator[shapely.Polygon]:
    west, _, east, _ = polygon.bounds
    if west >= -180 and east <= 180:
        yield polygon
        return
    for turn in range(floor((west + 180) / 360), ceil((east + 180) / 360)):
        piece = translate(polygon, xoff=-360 * turn).intersection(shapely.box(-180, -90, 180, 90))
        yield from (part for part in shapely.get_parts(piece) if isinstance(part, shapely.Polygon))
