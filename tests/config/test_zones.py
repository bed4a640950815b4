"""The ship's own zones, tried through the chart that the engine uses."""

import json
import subprocess
import sys

import pytest

from keelwatch.alarms.geo.chart import Chart
from keelwatch.alarms.position import Position
from keelwatch.daemon.doubts import further_doubts
from keelwatch.tests.support import SHIP_FILE


def box(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def polygon(*rings):
    return {"type": "Polygon", "coordinates": rings}


def collection(*geometries, **members):
    features = [{"type": "Feature", "properties": {"Name": "Bank"}, "geometry": each} for each in geometries]
    return {"type": "FeatureCollection", "features": features, **members}


def with_zones(ship, content, encoding="utf-8"):
    text = content if isinstance(content, str) else json.dumps(content)
    (ship.folder / "zones.geojson").write_text(text, encoding=encoding)
    return ship.add("navigation", 'zones = "zones.geojson"')


def inside(ship, *points):
    zones = ship.load().navigation.zones
    assert all(abs(lon) <= 180 for zone in zones for rings in zone.polygons for lon, _ in rings[0])
    chart = Chart(zones, with_land=False)
    return [any(area.is_zone for area in chart.place(Position(lat, lon)).areas) for lon, lat in points]


OUTLINE, HOLE = box(-42, 43, -38, 47), box(-41, 44, -39, 46)
QGIS_CRS = {"type": "name", "properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}


@pytest.mark.parametrize(
    "content",
    [
        collection(polygon(OUTLINE, HOLE)),
        collection(polygon(OUTLINE[::-1], HOLE[::-1])),
        collection({"type": "MultiPolygon", "coordinates": [[OUTLINE, HOLE]]}, crs=QGIS_CRS, name="layer"),
        collection({"type": "GeometryCollection", "geometries": [polygon(OUTLINE, HOLE)]}),
        {"type": "Feature", "properties": None, "geometry": polygon(OUTLINE[:-1], HOLE)},
        polygon([[*corner, 0.0] for corner in OUTLINE], HOLE),
    ],
)
def test_each_form_gives_the_same_zone(ship, content):
    with_zones(ship, content, encoding="utf-8-sig")
    assert inside(ship, (-41.5, 45), (-40, 45), (-37, 45)) == [True, False, False]


def test_features_of_one_name_are_one_zone(ship):
    [zone] = with_zones(ship, collection(polygon(OUTLINE), polygon(HOLE))).load().navigation.zones
    assert (zone.name, len(zone.polygons)) == ("Bank", 2)


@pytest.mark.parametrize(
    "geometry",
    [
        polygon(box(175, -5, -175, 5), box(-179, -1, -178, 1)),
        polygon(box(175, -5, 185, 5), box(181, -1, 182, 1)),
        polygon(box(-185, -5, -175, 5), box(-179, -1, -178, 1)),
        {
            "type": "MultiPolygon",
            "coordinates": [[box(175, -5, 180, 5)], [box(-180, -5, -175, 5), box(-179, -1, -178, 1)]],
        },
    ],
)
def test_a_zone_across_the_180th_meridian(ship, geometry):
    with_zones(ship, collection(geometry))
    assert inside(ship, (179, 0), (180, 0), (-180, 0), (-176, 0)) == [True] * 4
    assert inside(ship, (-178.5, 0), (0, 0), (174, 0), (-174, 0)) == [False] * 4


def test_a_band_around_the_earth(ship):
    with_zones(ship, polygon(box(-180, -90, 180, -55)))
    assert inside(ship, (0, -56), (179, -80), (0, -54)) == [True, True, False]


@pytest.mark.parametrize("edge", [179.9999, 179.9, 180.00000000000006])
@pytest.mark.parametrize("more", [[], [[0, 39]]])
def test_a_band_that_stops_just_short_of_the_meridian_is_whole(ship, edge, more):
    first, *rest = box(-edge, 40, edge, 50)
    with_zones(ship, polygon([first, *more, *rest]))
    assert inside(ship, (-40, 45), (180, 45), (-179.99995, 45), (0, 51), (0, 38)) == [True] * 3 + [False] * 2


def test_a_small_zone_on_the_meridian_stays_small(ship):
    with_zones(ship, polygon(box(179.9, -17, -179.9, -16.5)))
    assert inside(ship, (180, -16.8), (0, -16.8)) == [True, False]


COAST = [[lon, 72 + lon % 20 / 5] for lon in range(-170, 171, 10)]


@pytest.mark.parametrize(
    "outline",
    [
        [[-180, 72], *COAST, [179.9999, 72], [179.9999, 90], [-180, 90]],
        [[-180, 72], *COAST, [180, 72], [180, 90.00000000000003], [-179.9999, 89.9999]],
        [[-180, 73], *COAST, [180, 73]],
        COAST,
        COAST[::-1],
    ],
)
@pytest.mark.parametrize("side", [1, -1])
def test_an_ocean_over_a_pole_is_whole(ship, outline, side):
    rings = outline, box(175, 80, -175, 82)
    with_zones(ship, polygon(*([[lon, lat * side] for lon, lat in ring] for ring in rings)))
    assert inside(ship, *((lon, 85 * side) for lon in (-180, -170, 0, 100, 179.99995))) == [True] * 5
    assert inside(ship, (0, 89.99 * side), (0, 70 * side), (179, 81 * side)) == [True, False, False]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (collection(polygon(box(34, 139, 35, 140))), "swapped"),
        (collection(polygon(box(1.5e6, 4.1e6, 1.6e6, 4.2e6))), "projected"),
        (
            collection(polygon(OUTLINE), crs={"properties": {"name": "urn:ogc:def:crs:EPSG::3857"}}),
            "projected",
        ),
        (collection(polygon([[0, 0], [2, 2], [2, 0], [0, 2], [0, 0]])), "crosses itself near [1, 1]"),
        (collection(polygon(HOLE, OUTLINE)), "a hole"),
        (collection(polygon([[0, 0], [1, 1], [2, 2], [0, 0]])), "in a line"),
        (collection(polygon([[0, 0], [1, 1], [0, 0]])), "fewer than three"),
        (collection(polygon([[-170, 80], [0, 81], [170, 80], [-170, 80]])), "only once"),
        (collection(polygon([["1", "2"]] * 4)), "not two numbers"),
        (collection(polygon(box(0, 0, float("nan"), 1))), "not two numbers"),
        (collection(polygon(*OUTLINE)), "not two numbers"),
        (collection({"type": "LineString", "coordinates": OUTLINE}), "is a LineString"),
        (collection(None), "has no polygon"),
        (collection(), "holds no zone"),
        ([1, 2], "not GeoJSON"),
        ("<kml>", "line 1: is not valid JSON"),
        ("[" * 100_000, "nested too deeply"),
        (polygon([[1, 2]] * 200_001), "200,000 corners"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_bad_zone_names_the_cause(ship, content, words):
    problem = with_zones(ship, content).problem()
    assert problem.startswith("navigation.zones: ")
    assert "zones.geojson: " in problem
    assert words in problem


@pytest.mark.parametrize(("outline", "count"), [(box(55, 18, 56, 19), 1), (box(18, 55, 19, 56), 0)])
def test_a_baltic_zone_with_swapped_coordinates_lands_in_the_desert(ship, outline, count):
    doubts = list(further_doubts(with_zones(ship, polygon(outline)).load()))
    assert ["may be swapped" in str(doubt) for doubt in doubts] == [True] * count


def test_a_ship_without_zones_imports_neither_shapely_nor_numpy():
    code = (
        "import sys, pathlib; from keelwatch.config.load import load_ship; "
        "load_ship(pathlib.Path(sys.argv[1])); print({'shapely', 'numpy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-I", "-c", code, SHIP_FILE], text=True) == "set()\n"


@pytest.mark.parametrize(
    ("written", "bans", "is_doubted"),
    [
        (None, ("oil",), False),
        ("", ("oil",), False),
        (["sewage"], ("sewage",), False),
        ("Sewage; Oily water", ("oil", "sewage"), False),
        ('["nls", "wash_water"]', ("nls", "washwater"), False),
        ("sewage and NLS", ("sewage", "nls"), False),
        ("all", ("oil", "sewage", "nls", "washwater", "incineration"), False),
        ("sewage, anchoring", ("oil", "sewage"), True),
        (True, ("oil",), True),
    ],
)
def test_a_zone_bans_oil_unless_it_plainly_says_otherwise(ship, written, bans, is_doubted):
    feature = {"type": "Feature", "properties": {"Bans": written}, "geometry": polygon(OUTLINE)}
    loaded = with_zones(ship, feature).load()
    assert [zone.bans for zone in loaded.navigation.zones] == [bans]
    assert any("taken to mean oil" in warning for warning in loaded.warnings) == is_doubted
