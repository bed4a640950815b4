import random
from math import cos, sin, tau

import pytest
import shapely
from hypothesis import assume, given
from hypothesis import strategies as st

from keelwatch.alarms.geo.areas import AREAS_FILE, REEF_FILE, read_features
from keelwatch.alarms.geo.outline import Polygon
from keelwatch.alarms.position import Position

GRID = [(lon / 2, lat / 2) for lon in range(-1, 14) for lat in range(-1, 14)]


def assert_agrees_with_shapely(rings, points):
    ours, theirs = Polygon(rings), shapely.Polygon(rings[0], rings[1:])
    expected = shapely.covers(theirs, shapely.points(points)).tolist()
    assert [ours.covers(Position(lat, lon)) for lon, lat in points] == expected
    assert set(expected) == {True, False}


@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=3, max_size=5, unique=True))
def test_corners_edges_and_their_latitudes_are_judged_as_shapely_does(corners):
    assume(shapely.Polygon(corners).is_valid)
    assert_agrees_with_shapely([(*corners, corners[0])], GRID)


@pytest.mark.parametrize("corners", [63, 64, 65, 1000])
@pytest.mark.parametrize("winding", [1, -1])
def test_a_ragged_outline_with_a_hole(corners, winding):
    chance = random.Random(corners)

    def star(least, most):
        radii = [chance.uniform(least, most) for _ in range(corners)]
        ring = [
            (r * cos(tau * i / corners), r * sin(winding * tau * i / corners)) for i, r in enumerate(radii)
        ]
        return (*ring, ring[0])

    points = [(chance.uniform(-10, 10), chance.uniform(-10, 10)) for _ in range(2000)]
    assert_agrees_with_shapely([star(5, 9), star(1, 4)], points)


@pytest.mark.parametrize(
    "feature", read_features(AREAS_FILE) + read_features(REEF_FILE), ids=lambda each: each.properties.name
)
def test_the_packaged_areas_near_their_corners(feature):
    chance = random.Random(1)
    [rings] = feature.geometry.coordinates
    near = [(lon + chance.gauss(0, 0.5), lat + chance.gauss(0, 0.5)) for lon, lat in rings[0] * 20]
    assert_agrees_with_shapely(rings, [(lon, lat) for lon, lat in near if abs(lon) < 180])
