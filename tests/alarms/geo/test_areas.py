import json
import runpy
from datetime import date
from math import asinh, atan, degrees, radians, sinh, tan

import pytest
import shapely

from keelwatch.alarms.geo.areas import AREAS_FILE, read_features
from keelwatch.alarms.geo.chart import Chart
from keelwatch.alarms.geo.shoreline import load_shoreline
from keelwatch.alarms.position import Position
from keelwatch.config.ship import Zone
from keelwatch.tests.support import ROOT

CHART = Chart((), with_land=False)

WATERS = {
    "mediterranean": """Alboran Sea 36 -4; Gulf of Lion 43.2 4; Gulf of Genoa 44.3 8.9;
        Gulf of Trieste 45.65 13.6; Thermaic Gulf 40.45 22.8; Dardanelles 40.3 26.6; Sea of Marmara 40.8 28;
        Gulf of Izmit 40.74 29.85; Gulf of Iskenderun 36.8 36.05; off Port Said 31.35 32.35;
        Gulf of Sidra 30.5 19; Gulf of Gabes 34 10.3""",
    "black-sea": """Gulf of Burgas 42.5 27.6; off Odesa 46.45 30.9; Kerch Strait 45.2 36.5; Azov 46 36.5;
        Taganrog Bay 47.1 38.9; off Batumi 41.7 41.5; off Giresun, south of 41 N 40.97 38.5""",
    "baltic": """Kattegat 57 11.3; Aalbaek Bay 57.6 10.55; Great Belt 55.4 11; Flensburg Firth 54.82 9.8;
        Bay of Luebeck 54.05 11; Gulf of Riga 57.3 24; Neva Bay 59.97 30; Bothnian Bay 65.5 24""",
    "north-west-europe": """Skagerrak 58.2 10; Tannis Bay, south of the Skaw's parallel 57.66 10.2;
        Oslofjord 59.3 10.57; Sognefjord 61.11 5.6; German Bight 54 8.3; Gulf of St Malo 48.75 -2.3;
        Bristol Channel 51.3 -3.7; Irish Sea 53.7 -5; the Minch 58 -6; Celtic Sea 50.5 -8""",
    "red-sea": """off Suez 29.85 32.53; Gulf of Aqaba 29.4 34.93; off Jeddah 21.5 38.8;
        Gulf of Zula 15.3 39.75; Bab el Mandeb 12.7 43.25""",
    "gulf-of-aden": """Gulf of Tadjoura 11.68 42.9; off Berbera 10.6 45; off Mukalla 14.3 49.2;
        Bab el Mandeb 12.45 43.5""",
    "gulfs": """Kuwait Bay 29.45 47.95; Gulf of Salwa 25.3 50.6; off Bandar Abbas 27.05 56.4;
        off Muscat 23.8 58.7; off Chabahar 25.2 60.5""",
    "southern-south-africa": """St Helena Bay -32.6 18.1; False Bay -34.2 18.65; Agulhas Bank -36 21;
        Algoa Bay -33.9 25.9""",
    "antarctic": """Weddell Sea -72 -45; Ross Sea -75 180; Ross Sea -75 -180; on the parallel -60 0""",
    "arctic": """North Pole 90 0; North Pole 90 -180; Chukchi Sea 70 180; Chukchi Sea 70 -180;
        Gulf of Anadyr 64 -178; Olyutorsky Gulf 60.2 168; Norton Sound 64 -163; Etolin Strait 60.3 -165.45;
        Beaufort Sea 71 -140; Hudson Bay 61 -86; Hudson Strait 62 -71; Davis Strait 62 -58;
        off Cape Farewell 59 -44; Greenland Sea 73 -5; off Bear Island 74 19; Chosha Bay 67.2 46.5;
        Pechora Sea 69.3 55; Gulf of Ob 68 73.8; Laptev Sea 74 130""",
    "": """Gulf of Cadiz 36.3 -7; Bay of Biscay 44 -2; Iroise Sea 48.2 -4.8; Rockall Trough 56 -13;
        Faroe Bank 61 -8.5; off Stad 62.3 4.8; Storfjord 62.42 6.45; Norwegian Sea 68 5; White Sea 65.5 37;
        Mezen Bay 66.8 43.3; Barents Sea 71 30; off Reykjavik 64.3 -22.8; north of Iceland 67 -18;
        south of Jan Mayen 70.7 -8; Hudson Bay 59 -86; James Bay 53 -80.3; Ungava Bay 59.3 -67.5;
        Labrador Sea 58 -55; Sea of Okhotsk 56 148; Shelikhov Gulf 60.5 158; Penzhina Bay 61.9 163.6;
        Karaginsky Gulf 59.5 164; Bering Sea 59.9 180; Bristol Bay 58 -159; Cook Inlet 60.9 -151.2;
        Prince William Sound 60.6 -147; Gulf of Alaska 58 -145; Arabian Sea 20 61; off Socotra 12.9 53.5;
        off Somalia 11 51.6; off Durban -30 31.5; off Namibia -29 15.5; Drake Passage -59 -65""",
}


def waters():
    for area, text in WATERS.items():
        for water in text.split(";"):
            *name, lat, lon = water.split()
            yield pytest.param(Position(float(lat), float(lon)), area, id=" ".join(name))


def names_at(lat, lon, chart=CHART):
    return " ".join(area.name for area in chart.place(Position(lat, lon)).areas)


@pytest.mark.parametrize(("position", "area"), list(waters()))
def test_each_water_is_in_its_own_area_and_no_other(position, area):
    assert not load_shoreline().is_inland(position)
    assert names_at(position.lat, position.lon) == area


@pytest.mark.parametrize(
    ("lat", "lon", "south", "north"),
    [
        (41, 28.995, "mediterranean", "black-sea"),
        (57 + 44.8 / 60, 11.2, "baltic", "north-west-europe"),
        (48 + 27 / 60, -5.5, "", "north-west-europe"),
        (62, 1, "north-west-europe", ""),
        (30.5, 32.34, "red-sea", "mediterranean"),
        (-60, 179.999, "antarctic", ""),
        (60, -179.999, "", "arctic"),
    ],
)
def test_a_parallel_parts_two_waters_within_metres(lat, lon, south, north):
    assert (names_at(lat - 0.0001, lon), names_at(lat + 0.0001, lon)) == (south, north)


def test_the_mediterranean_begins_at_its_meridian():
    assert (names_at(35.92, -5.6001), names_at(35.92, -5.5999)) == ("", "mediterranean")


def test_a_long_boundary_is_a_rhumb_line():
    mercator = 0.63 * asinh(tan(radians(56.5))) + 0.37 * asinh(tan(radians(62)))
    lat, lon = degrees(atan(sinh(mercator))), -12 + 0.37 * 9
    assert (names_at(lat - 0.0003, lon), names_at(lat + 0.0003, lon)) == ("north-west-europe", "")


def test_the_line_from_bear_island_is_a_great_circle():
    west, east = Position(73 + 31.6 / 60, 19 + 1 / 60), Position(68 + 38.29 / 60, 43 + 23.08 / 60)
    meridian = [Position(70 + step / 10000, 33) for step in range(30000)]
    lat = min(meridian, key=lambda via: west.distance_nm(via) + via.distance_nm(east)).lat
    assert (names_at(lat - 0.0005, 33), names_at(lat + 0.0005, 33)) == ("", "arctic")


def test_outlines_are_valid_and_do_not_overlap():
    shapes = [
        shapely.geometry.shape(each["geometry"]) for each in json.loads(AREAS_FILE.read_text())["features"]
    ]
    assert all(shape.is_valid for shape in shapes)
    assert shapely.union_all(shapes).area == pytest.approx(sum(shape.area for shape in shapes), abs=1e-6)


def test_the_packaged_outlines_are_those_of_the_script():
    for path, text in runpy.run_path(ROOT / "scripts" / "build_areas.py")["files"]().items():
        assert path.read_text() == text


def test_only_the_two_polar_areas_are_polar():
    areas = [feature.properties for feature in read_features(AREAS_FILE)]
    assert {area.name for area in areas if area.is_polar} == {"arctic", "antarctic"}
    assert {area.name for area in areas} == set(WATERS) - {""}


def test_an_area_counts_from_its_day():
    place = CHART.place(Position(20, 38.5))
    assert place.on(date(2024, 12, 31)).areas == ()
    assert [area.name for area in place.on(date(2025, 1, 1)).areas] == ["red-sea"]


def test_a_zone_has_parts_and_holes_and_no_date():
    def box(west, south, side):
        corners = (0, 0), (side, 0), (side, side), (0, side), (0, 0)
        return tuple((west + east, south + north) for east, north in corners)

    zone = Zone(name="Bank", polygons=((box(17, 35, 3), box(18, 36, 1)), (box(179, 0, 1),)))
    chart = Chart([zone], with_land=False)
    assert names_at(35.5, 17.5, chart) == "mediterranean Bank"
    assert names_at(36.5, 18.5, chart) == "mediterranean"
    assert names_at(0.5, -180, chart) == "Bank"
    [area] = chart.place(Position(0.5, 179.5)).on(date(1970, 1, 1)).areas
    assert (area.title, area.is_zone) == ("the zone Bank", True)
