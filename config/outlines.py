"""Checks a zone's outline, and cuts it at the 180th meridian into plain polygons."""

import re
from collections.abc import Iterator
from itertools import pairwise
from math import ceil, floor

import shapely
from shapely.affinity import translate

from .reading.values import Wrong
from .ship import Ring

Corner = tuple[float, float]

# A web map that is dragged past the 180th meridian gives longitudes past 180.
MAX_LONGITUDE = 720
# GeoJSON takes an edge from 170 to -170 the long way, but whoever wrote it meant the short one.
LONGEST_EDGE = 270


def polygons_of(coordinates: object) -> list[tuple[Ring, ...]]:
    """From a GeoJSON polygon, one or more whose longitudes lie within -180 to 180."""
    if not isinstance(coordinates, list) or not coordinates:
        raise Wrong("has a polygon with no outline. Draw it again.")
    outline, *holes = (_unwrapped(_corners(ring)) for ring in coordinates)
    west = min(lon for lon, _ in outline)
    polygon = shapely.Polygon(outline, [_east_of(west, hole) for hole in holes])
    if not polygon.is_valid:
        raise Wrong(_why_invalid(polygon))
    return [
        tuple(
            tuple((point[0], point[1]) for point in ring.coords) for ring in (part.exterior, *part.interiors)
        )
        for part in _cut(polygon)
    ]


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
            return lon, lat
    raise Wrong("has a corner that is not two numbers. Give each as [longitude, latitude], with no quotes.")


def _unwrapped(corners: list[Corner]) -> list[Corner]:
    """Lets longitudes run on past the 180th meridian, where an edge jumps across it."""
    unwrapped, turns = [corners[0]], 0
    for (last_lon, _), (lon, lat) in pairwise(corners):
        if LONGEST_EDGE < abs(lon - last_lon) < 360:  # an edge of 360 is a band around the Earth
            turns += 1 if lon < last_lon else -1
        unwrapped.append((lon + 360 * turns, lat))
    if turns == 0:
        return unwrapped
    # Either it circles a pole, or one of its edges is meant to go the long way.
    raise Wrong(
        "is ambiguous, as its outline crosses the 180th meridian only once. "
        "Add corners until no edge spans over 180 degrees; around a pole, draw a box from -180 to 180."
    )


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
