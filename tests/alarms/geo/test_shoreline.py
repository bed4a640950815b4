import random
import subprocess
import sys
from math import asin, degrees

import numpy as np
import pytest

from keelwatch.alarms.geo.areas import DATA
from keelwatch.alarms.geo.chart import Chart
from keelwatch.alarms.geo.shoreline import load_shoreline
from keelwatch.alarms.position import EARTH_RADIUS_NM, Position


def unit_vectors(lat_deg, lon_deg):
    lat, lon = np.radians(lat_deg), np.radians(lon_deg)
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1)


def place_at(lat, lon):
    return Chart((), with_land=True).place(Position(lat, lon))


def test_the_distance_is_that_of_a_search_through_every_cell():
    shoreline, chance = load_shoreline(), random.Random(3)
    rows = list(shoreline.rows)
    lats = np.repeat(np.arange(len(rows)), [len(row) for row in rows]) / 60 - 90
    lons = np.concatenate(rows) // 2 / 60
    cells = unit_vectors(lats, lons)
    anywhere = [(degrees(asin(chance.uniform(-1, 1))), chance.uniform(-180, 180)) for _ in range(300)]
    seams = [(chance.uniform(-90, 90), lon) for lon in (-180, -179.999, -0.001, 0, 179.999, 180) * 15]
    poles = [(side * lat, chance.uniform(-180, 180)) for side in (1, -1) for lat in (90, 89.99, 88, 85) * 4]
    inshore = [
        (lats[cell] + chance.gauss(0, 0.05), (lons[cell] + chance.gauss(0, 0.05) + 180) % 360 - 180)
        for cell in chance.sample(range(len(cells)), 100)
    ]
    positions = anywhere + seams + poles + inshore
    vectors = unit_vectors(*np.transpose(positions))
    parts = [part.T.copy() for part in np.array_split(cells, 2000)]
    cosines = np.max([np.einsum("pi,ic->pc", vectors, part).max(axis=1) for part in parts], axis=0)
    expected_nm = np.arccos(np.minimum(cosines, 1)) * EARTH_RADIUS_NM
    found_nm = [shoreline.distance_nm(Position(lat, lon)) for lat, lon in positions]
    assert found_nm == pytest.approx(expected_nm, abs=0.001)


@pytest.mark.parametrize(
    ("lat", "lon"),
    [
        pytest.param(57.596, -13.687, id="Rockall"),
        pytest.param(20.425, 136.08, id="Okinotorishima"),
        pytest.param(0.917, -29.346, id="St Peter and St Paul"),
        pytest.param(67.149, -18.687, id="Kolbeinsey"),
        pytest.param(-67.38, -179.91, id="Scott Island"),
        pytest.param(-26.47, -105.36, id="Salas y Gomez"),
    ],
)
def test_a_lone_rock_is_land(lat, lon):
    assert place_at(lat, lon).nearest_land_nm < 1


def test_off_north_east_australia_the_distance_is_from_the_reef_line():
    assert place_at(-12, 145.5).nearest_land_nm == pytest.approx(29.4, abs=0.5)
    for inside in ((-12, 144.9), (-21.5, 152), (-10, 143), (-24.9, 152.8)):
        assert place_at(*inside).nearest_land_nm == 0


def test_only_far_out_does_a_distance_serve_for_a_short_run():
    def worst_error_nm(lat, lon):
        chart, track = Chart((), with_land=True), [Position(lat, lon + step / 2000) for step in range(100)]
        return max(abs(chart.place(at).nearest_land_nm - load_shoreline().distance_nm(at)) for at in track)

    assert worst_error_nm(42.9, -10.5) == 0
    assert 0 < worst_error_nm(42.9, -14) < 0.2


def test_the_land_behind_the_reef_is_no_part_of_it():
    charters_towers = place_at(-20.08, 146.26)
    assert charters_towers.is_inland
    assert 50 < charters_towers.nearest_land_nm < 65


@pytest.mark.parametrize(
    ("lat", "lon", "is_inland"),
    [
        pytest.param(42, 51, True, id="Caspian Sea"),
        pytest.param(47.7, -87.5, True, id="Lake Superior"),
        pytest.param(-3.15, -60, True, id="the Amazon at Manaus"),
        pytest.param(25, 0, True, id="Sahara, at Greenwich"),
        pytest.param(67, 180, True, id="Chukotka"),
        pytest.param(-90, 0, True, id="South Pole"),
        pytest.param(90, 0, False, id="North Pole"),
        pytest.param(-58, 100, False, id="a parallel with no land"),
        pytest.param(0, 0, False, id="Gulf of Guinea"),
        pytest.param(-12, 145.1, False, id="east of the reef line"),
        pytest.param(0.917, -29, False, id="east of an added rock"),
    ],
)
def test_inland_is_told_from_the_sea(lat, lon, is_inland):
    assert place_at(lat, lon).is_inland == is_inland


def test_it_fits_on_disk_and_in_memory_without_numpy():
    program = """
import sys, tracemalloc
from keelwatch.alarms.geo.chart import Chart
tracemalloc.start()
Chart((), with_land=True)
print(tracemalloc.get_traced_memory()[1], "numpy" in sys.modules or "shapely" in sys.modules)
"""
    peak_bytes, is_heavy = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert int(peak_bytes) < 6 * 2**20
    assert is_heavy == "False"
    assert sum(path.stat().st_size for path in DATA.iterdir()) < 1_500_000
