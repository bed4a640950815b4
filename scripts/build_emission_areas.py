"""Writes the packaged outlines of the emission control areas from the points in emission-boundaries.csv.

    .venv/bin/python scripts/build_emission_areas.py

The points are those of MARPOL Annex VI, appendix VII, and for the Norwegian Sea of Annex II, regulation
13.9.4. Their edges are geodesics, but where the text names a parallel. The points over land are ours: they
close each outline round its ports, rivers and lakes, and keep it clear of other seas.
"""

import csv
from itertools import pairwise
from pathlib import Path

from build_areas import BALTIC, JUTLAND, Point, ashore, collection, feature, great_circle

from keelwatch.alarms.geo.areas import EMISSION_FILE
from keelwatch.alarms.geo.emission_areas import EMISSION_AREAS

with Path(__file__).with_name("emission-boundaries.csv").open() as file:
    ROWS = list(csv.DictReader(file))


def listed(boundary: str, first: int = 1, last: int | None = None) -> list[Point]:
    """By the numbers of the legal list."""
    return [(float(row["lon"]), float(row["lat"])) for row in ROWS if row["area"] == boundary][
        first - 1 : last
    ]


def geodesics(corners: list[Point]) -> list[Point]:
    return [corners[0], *(point for a, b in pairwise(corners) for point in great_circle(a, b)[1:])]


# Neighbours share these, so that no water falls between two areas.
BRITAIN = ashore(
    "50.35 -4.95, 50.45 -4.7, 50.75 -3.9, 50.95 -3, 51.3 -2.2, 52 -1.7, 53.5 -1.8, 54.8 -2.4, 55.6 -3.5,"
    "55.95 -4, 56.3 -4.3, 57.6 -4.8, 58.1 -4.6, 58.45 -4"
)
CHANNEL = [*ashore("48.2 -1.5, 48.35 -3, 48.52 -4.1"), *reversed(listed("north-sea-channel")), *BRITAIN]
LABRADOR = ashore("49.7 -85, 49.5 -77, 54 -70, 58 -64.3, 59 -64.6, 59.6 -64.65, 60 -64.6")
TRAFALGAR, SPARTEL = listed("mediterranean-gibraltar")
ANDALUSIA = [TRAFALGAR, *ashore("36.25 -5.95, 36.6 -5.5")]
NORWAY_AT_62N = ashore("62 8")

NORTH_SEA = [
    *listed("north-sea-north"),
    *NORWAY_AT_62N,
    *ashore("60.3 11.3, 59 12.3"),
    *reversed(JUTLAND),
    *ashore("52.5 8, 50.7 4.5, 49 1.5"),
    *CHANNEL,
]
PACIFIC_COAST = [
    *geodesics(listed("north-american-pacific")),
    *ashore("58.85 -153.5, 58.8 -154.5, 59.6 -155, 62 -152, 62.5 -148, 61 -135, 56 -125, 50 -118, 46 -116"),
    *ashore("38 -118, 32.72 -114.72"),
]
ATLANTIC_COAST = [
    *geodesics(listed("north-american-atlantic")),
    *ashore("25.87 -97.45, 26.1 -98.3, 29 -100, 36 -100, 46 -97, 49.5 -92"),
    *LABRADOR,
]
MEDITERRANEAN = [
    *ANDALUSIA,
    *ashore("37.5 -4, 38.5 -1.5, 41 -0.5, 44 3, 44.8 8, 46.2 12, 46.2 14.5, 42.5 20.5, 41.3 26.6, 40.68 27"),
    *ashore("40.58 26.87, 40.52 26.76, 40.42 26.55, 40.3 26.35, 40.2 26.31, 40.1 26.23"),  # Gallipoli
    *listed("mediterranean-canakkale"),
    *ashore("39.95 26.3, 39.8 27.2, 38 32, 37.3 36.8, 34 36.8, 31 35, 30.8 33.5, 30.95 32.6, 31.1 32.42"),
    *ashore("31.233333 32.36"),
    *reversed(listed("mediterranean-suez-excluded", 1, 3)),
    *listed("mediterranean-suez-excluded", 4),
    *ashore("31 32.25, 30.5 31.5, 30.2 28, 31 23, 29.7 19, 32.5 10, 35.8 8, 35.5 1, 34.5 -3, 35.3 -5.5"),
    *ashore("35.72 -5.85"),
    SPARTEL,
]
CANADIAN_ARCTIC = [
    *geodesics(listed("canadian-arctic")),
    *reversed(LABRADOR),
    *ashore("55 -97, 60 -110, 65 -130, 67 -136.5, 68.5 -137"),
]
NORWEGIAN_SEA = [
    *geodesics(listed("norwegian-sea", 1, 28)),
    *NORWAY_AT_62N,
    *ashore("63 12, 65 14.3, 68 18, 69 21, 69.3 26, 69.4 29.5, 69.55 30.5, 69.7 30.9"),
]
# Its point 31 lies 0.3 nm short of the Mediterranean's line, so the outline is carried on to that line.
IN_THE_STRAIT = ashore("35.959833 -5.9653")
NORTH_EAST_ATLANTIC = [
    *geodesics(listed("north-east-atlantic", 1, 27)),
    *listed("north-east-atlantic", 28, 29),
    *reversed(CHANNEL),
    *ashore("47 0, 44.5 0.5, 42.5 -1, 40 -4, 37.8 -5"),
    *reversed(ANDALUSIA),
    *IN_THE_STRAIT,
    *geodesics([*listed("north-east-atlantic", 31), *reversed(listed("canadian-arctic", 23, 173))])[:-1],
]

OUTLINES = [
    ("baltic", BALTIC),
    ("north-sea", NORTH_SEA),
    ("north-american", PACIFIC_COAST),
    ("north-american", ATLANTIC_COAST),
    ("north-american", geodesics(listed("north-american-hawaii"))[:-1]),
    ("us-caribbean", geodesics(listed("us-caribbean"))[:-1]),
    ("mediterranean", MEDITERRANEAN),
    ("canadian-arctic", CANADIAN_ARCTIC),
    ("norwegian-sea", NORWEGIAN_SEA),
    ("north-east-atlantic", NORTH_EAST_ATLANTIC),
]


def text() -> str:
    """Each is `in_effect` from the day of its sulphur limit, for a map to show."""
    areas = [(EMISSION_AREAS[name], ring) for name, ring in OUTLINES]
    return collection(
        [feature(ring, name=a.name, title=a.title, in_effect=str(a.sulphur_from)) for a, ring in areas]
    )


if __name__ == "__main__":
    EMISSION_FILE.write_text(text())
    print(f"{EMISSION_FILE}: {len(text().splitlines())} lines")
