"""Writes the packaged outlines of the sea areas from the corner points below.

    .venv/bin/python scripts/build_areas.py

The boundaries across water are those of MARPOL I/1.10 and 1.11 and the Polar Code. GeoJSON draws an edge
straight in longitude and latitude, so rhumb lines and great circles get points in between. The points
over land are ours: they only close each outline, and keep it clear of other seas.
"""

import json
from collections.abc import Callable
from itertools import pairwise
from math import asinh, atan, atan2, cos, degrees, hypot, radians, sin, sinh, tan
from pathlib import Path

from keelwatch.alarms.geo.areas import AREAS_FILE, REEF_FILE

Point = tuple[float, float]
"""Longitude and latitude, as in GeoJSON."""

TOLERANCE_NM = 0.005


def at(text: str) -> Point:
    """Reads a position as the regulations give it: "12 28.5 N 43 19.6 E"."""
    lat, lat_minutes, north, lon, lon_minutes, east = text.split()
    return (
        (int(lon) + float(lon_minutes) / 60) * (1 if east == "E" else -1),
        (int(lat) + float(lat_minutes) / 60) * (1 if north == "N" else -1),
    )


def rhumb(*corners: str | Point) -> list[Point]:
    def middle(a: Point, b: Point) -> Point:
        mercator = (asinh(tan(radians(a[1]))) + asinh(tan(radians(b[1])))) / 2
        return (a[0] + b[0]) / 2, degrees(atan(sinh(mercator)))

    points = [at(corner) if isinstance(corner, str) else corner for corner in corners]
    return [points[0], *(point for a, b in pairwise(points) for point in _after(a, b, middle))]


def great_circle(start: Point, end: Point) -> list[Point]:
    def middle(a: Point, b: Point) -> Point:
        ends = [(radians(lon), radians(lat)) for lon, lat in (a, b)]
        x = sum(cos(lat) * cos(lon) for lon, lat in ends)
        y = sum(cos(lat) * sin(lon) for lon, lat in ends)
        return degrees(atan2(y, x)), degrees(atan2(sum(sin(lat) for _, lat in ends), hypot(x, y)))

    return [start, *_after(start, end, middle)]


def _after(a: Point, b: Point, middle: Callable[[Point, Point], Point]) -> list[Point]:
    """Halves a line until straight edges follow it closely."""
    lon, lat = half = middle(a, b)
    east, north = (b[0] - a[0]) * cos(radians(lat)), b[1] - a[1]
    aside_deg = abs(east * (lat - a[1]) - north * (lon - a[0]) * cos(radians(lat))) / hypot(east, north)
    return [b] if aside_deg * 60 < TOLERANCE_NM else _after(a, half, middle) + _after(half, b, middle)


def ashore(text: str) -> list[Point]:
    """Reads "LAT LON, LAT LON", in degrees."""
    return [(float(lon), float(lat)) for lat, lon in (pair.split() for pair in text.split(","))]


# Neighbours share these, so that no strait or canal falls between two areas.
BOSPORUS = ashore("41.5 26.5, 41.25 28.3, 41.1 28.8, 41 28.93, 41 29.1, 40.95 30, 40.5 31.5")
SUEZ_CANAL = ashore("30.5 33.5, 30.5 31.5")
BAB_EL_MANDEB = [
    *ashore("12.2 42.5, 12.4 43.25"),
    *rhumb("12 28.5 N 43 19.6 E", "12 40.4 N 43 30.2 E"),
    *ashore("12.69 43.505, 12.74 43.51, 13.2 43.8, 14.5 44.5"),
]
JUTLAND = [
    *ashore("53.4 10.5, 54.2 9.5, 54.6 9.25, 56 9, 56.4 9.5, 56.9 9.6, 57.15 9.6, 57.45 10.2, 57.62 10.36"),
    *ashore("57.7 10.49, 57.735 10.58"),
    *rhumb("57 44.8 N 10 36 E", "57 44.8 N 12 30 E"),
]

MEDITERRANEAN = [
    *rhumb("35 30 N 5 36 W", "36 30 N 5 36 W"),
    *ashore("37.5 -4, 38.5 -1.5, 41 -0.5, 44 3, 44.8 8, 46.2 12, 46.2 14.5, 42.5 20.5"),
    *BOSPORUS,
    *ashore("38 32, 37.3 36.8, 34 36.8, 31 35"),
    *SUEZ_CANAL,
    *ashore("30.2 28, 31 23, 29.7 19, 32.5 10, 35.8 8, 35.5 1, 34.5 -3"),
]
BLACK_SEA = [
    *reversed(BOSPORUS),
    *ashore("43 27, 45.5 28, 47.3 31.5, 47 35, 47.7 39.8, 46.5 40, 44.8 39.5, 42.5 42.5, 40.5 42, 40.5 37"),
]
BALTIC = [
    *JUTLAND,
    *ashore("58 14.5, 59.6 15.5, 62.5 16.5, 66.2 21.5, 66.2 26, 64.8 26.5, 62.5 23, 61 24, 61 29, 60.2 30.7"),
    *ashore("59.5 30.7, 59.1 27, 56.6 24.8, 54 21.5, 53.2 14.8"),
]
RED_SEA = [
    *SUEZ_CANAL,
    *ashore("28 32, 23.5 34.7, 18.5 36.8, 14.8 39.2"),
    *BAB_EL_MANDEB,
    *ashore("17.5 43.3, 21 40.2, 24.5 38.7, 28.3 35.7, 29.9 35.3"),
]
GULF_OF_ADEN = [
    *reversed(BAB_EL_MANDEB),
    *ashore("11.3 42.2, 10 44, 10.3 47, 11 50.3, 11.75 51.15"),
    *rhumb("11 50 N 51 16.9 E", "15 35 N 52 13.8 E"),
    *ashore("15.66 52.2, 15.8 51.8, 15.3 49"),
]
GULFS = [
    *ashore("22.3 59.6"),
    *rhumb("22 30 N 59 48 E", "25 04 N 61 25 E"),
    *ashore("25.075 61.395, 25.2 61.4, 26 61, 26.2 58, 27.6 56.8, 27.6 53.5, 31 50, 31 47.3, 29 47.2"),
    *ashore("23.5 51, 23.5 56, 23 58"),
]
NORTH_WEST_EUROPE = [
    *rhumb(
        *("48 27 N 4 30 W", "48 27 N 6 25 W", "49 52 N 7 44 W", "50 30 N 12 00 W"),
        *("56 30 N 12 00 W", "62 00 N 3 00 W", "62 00 N 8 00 E"),
    ),
    *ashore("60.3 11.3, 59 12.3"),
    *reversed(JUTLAND),
    *ashore("52.5 8, 50.7 4.5, 49 1.5, 48.2 -1.5, 48.35 -3, 48.52 -4.1"),
]
SOUTHERN_SOUTH_AFRICA = [
    *ashore("-31.1 18.1"),
    *rhumb(
        *("31 14 S 17 50 E", "31 30 S 17 12 E", "32 00 S 17 06 E", "32 32 S 16 52 E", "34 06 S 17 24 E"),
        *("36 58 S 20 54 E", "36 00 S 22 30 E", "35 14 S 22 54 E", "34 30 S 26 00 E", "33 48 S 27 25 E"),
        "33 27 S 27 12 E",
    ),
    *ashore("-33.25 27.08, -33.3 25, -33.5 19.5"),
]
ANTARCTIC = ashore("-60 -180, -90 -180, -90 180, -60 180")
ARCTIC = [
    *ashore("60 -180, 60 -163.7, 60.6 -162.9, 61.3 -162, 63.5 -157, 66.5 -150, 67 -135, 65.5 -105, 60 -96"),
    *rhumb(
        *("60 00 N 56 37.1 W", "58 00 N 42 00 W", "64 37 N 35 27 W", "67 03.9 N 26 33.4 W"),
        "70 49.56 N 8 59.61 W",
    ),
    *ashore("70.87 -8.93, 70.945 -8.69, 70.985 -8.5, 71 -8.2"),  # Jan Mayen
    *rhumb((-7.99, 71.025), "73 31.6 N 19 01 E"),
    *great_circle(at("73 31.6 N 19 01 E"), at("68 38.29 N 43 23.08 E"))[1:],
    *ashore(
        "68.4 44.3, 68.1 44.9, 67.5 44.5, 66.9 44.75, 66.2 46, 66.5 60, 65.5 70, 66.5 80, 69 90, 69.5 130"
    ),
    *ashore("67.5 160, 63.5 169, 61.5 166, 60.4 164, 60 163, 60 180, 90 180, 90 -180"),
]
REEF = [
    *rhumb(
        *("11 00 S 142 08 E", "10 35 S 141 55 E", "10 00 S 142 00 E", "9 10 S 143 52 E", "9 00 S 144 30 E"),
        *("10 41 S 145 00 E", "13 00 S 145 00 E", "15 00 S 146 00 E", "17 30 S 147 00 E", "21 00 S 152 55 E"),
        *("24 30 S 154 00 E", "24 42 S 153 15 E"),
    ),
    *ashore("-24.8 153.22, -25 153.3, -25.4 153.12, -25.75 153.04, -26.1 152.9, -24 150, -20 146, -14 142.7"),
    *ashore("-11.1 142.3"),
]

AREAS = [
    ("mediterranean", "the Mediterranean Sea", "1983-10-02", MEDITERRANEAN),
    ("baltic", "the Baltic Sea", "1983-10-02", BALTIC),
    ("black-sea", "the Black Sea", "1983-10-02", BLACK_SEA),
    ("red-sea", "the Red Sea", "2025-01-01", RED_SEA),
    ("gulf-of-aden", "the Gulf of Aden", "2025-01-01", GULF_OF_ADEN),
    ("gulfs", "the Gulfs", "2008-08-01", GULFS),
    ("north-west-europe", "North West European waters", "1999-08-01", NORTH_WEST_EUROPE),
    ("southern-south-africa", "Southern South African waters", "2008-08-01", SOUTHERN_SOUTH_AFRICA),
    ("antarctic", "Antarctic waters", "1992-03-17", ANTARCTIC),
    ("arctic", "Arctic waters", "2017-01-01", ARCTIC),
]


def feature(outline: list[Point], **properties: object) -> str:
    """One point a line, anticlockwise as RFC 7946 asks."""
    ring = [*outline, outline[0]]
    if sum((b[0] - a[0]) * (b[1] + a[1]) for a, b in pairwise(ring)) > 0:
        ring.reverse()
    points = ",\n".join(f"    [{round(lon, 6)}, {round(lat, 6)}]" for lon, lat in ring)
    return (
        f'  {{"type": "Feature",\n   "properties": {json.dumps(properties)},\n'
        f'   "geometry": {{"type": "MultiPolygon", "coordinates": [[[\n{points}\n  ]]]}}}}'
    )


def collection(features: list[str]) -> str:
    return '{"type": "FeatureCollection", "features": [\n' + ",\n".join(features) + "\n]}\n"


def files() -> dict[Path, str]:
    areas = [
        feature(outline, name=name, title=title, in_effect=since, is_polar=name.endswith("arctic"))
        for name, title, since, outline in AREAS
    ]
    reef = feature(REEF, name="reef", title="the waters inside the line off north-east Australia")
    return {AREAS_FILE: collection(areas), REEF_FILE: collection([reef])}


if __name__ == "__main__":
    for path, text in files().items():
        path.write_text(text)
        print(f"{path}: {len(text.splitlines())} lines")
