import csv
import json
import runpy
from itertools import pairwise

import pytest
import shapely

from keelwatch.alarms.geo.areas import EMISSION_FILE, read_features
from keelwatch.alarms.geo.chart import Chart
from keelwatch.alarms.geo.emission_areas import EMISSION_AREAS
from keelwatch.alarms.geo.shoreline import load_shoreline
from keelwatch.alarms.position import Position
from keelwatch.simulators.physics.track import Track
from keelwatch.tests.support import ROOT, keelwatch

CHART = Chart((), with_land=False, with_emission_areas=True)

# The places are model-labelled.
WATERS = {
    "baltic": "Kattegat 57.74 11; Kiel 54.4 10.2; Neva Bay 59.97 30; Lulea 65.5 22.3; Gdansk 54.42 18.7",
    "north-sea": """Skagerrak 57.75 11; Oslo 59.88 10.7; Hamburg 53.54 9.9; Antwerp 51.3 4.3;
        Rouen 49.44 1.05; Thames 51.47 0.3; Grangemouth 56.04 -3.68; Inverness 57.5 -4.24;
        Pentland Firth 58.72 -3.2; Plymouth 50.34 -4.15; by 5 W 49.3 -4.999; by 62 N 61.999 -3.999;
        St Malo 48.65 -2.03; Sognefjord 61.2 7.1""",
    "north-american": """San Diego 32.68 -117.23; Stockton 37.95 -121.33; Portland 45.6 -122.78;
        Kitimat 53.98 -128.68; Skagway 59.45 -135.33; Anchorage 61.24 -149.9; Kamishak Bay 59.2 -153.9;
        Honolulu 21.28 -157.88; Brownsville 26.06 -97.14; Baton Rouge 30.44 -91.2; Key West 24.5 -81.8;
        Montreal 45.55 -73.52; Duluth 46.78 -92.05; Goose Bay 53.4 -60.1; Grand Banks 45.5 -51;
        off Labrador 59.9 -62""",
    "us-caribbean": "San Juan 18.48 -66.13; St Croix 17.68 -64.75; Ponce 17.9 -66.6",
    "mediterranean": """Tarifa 35.97 -5.7; Tangier 35.81 -5.79; Barbate 36.15 -5.92;
        Gulf of Saros 40.58 26.7; off the Dardanelles 40.02 26.15; Trieste 45.65 13.72;
        Damietta 31.5 31.75; Bay of Tina 31.15 32.6; north of Port Said 31.5 32.35;
        Iskenderun 36.8 36.05; Gulf of Sidra 30.5 19""",
    "canadian-arctic": """Beaufort Sea 70.5 -135; Churchill 58.85 -94.2; James Bay 52 -80;
        Ungava Bay 59 -67; Iqaluit 63.7 -68.5; off Labrador 60.3 -62; Lincoln Sea 83.5 -65;
        Baffin Bay 72 -72""",
    "norwegian-sea": """Alesund 62.48 6.1; Geiranger 62.1 7.19; Trondheim 63.45 10.4;
        Narvik 68.42 17.38; Kirkenes 69.75 30.06; Barents Sea 73 30; by 62 N 62.001 3""",
    "north-east-atlantic": """Falmouth 50.14 -5.04; by 5 W 49.3 -5.001; Brest 48.35 -4.5;
        Avonmouth 51.5 -2.73; Liverpool 53.45 -3.02; Glasgow 55.87 -4.32; Loch Eriboll 58.52 -4.67;
        by 62 N 62.001 -2; Bordeaux 44.88 -0.54; Seville 37.35 -6; Cadiz 36.55 -6.3;
        by the Mediterranean's line 35.965 -5.969; Reykjavik 64.17 -21.95; Scoresby Sound 70.5 -24;
        Thule 76.55 -69.2; Baffin Bay 72 -60""",
    "": """Canakkale 40.15 26.39; Dardanelles 40.03 26.22; Gelibolu 40.4 26.7; Marmara 40.8 28;
        Port Said 31.35 32.35; East Port Said 31.21 32.35; Suez Canal 30.85 32.31; Suez 29.9 32.55;
        Casablanca 33.65 -7.6; Madeira 32.6 -16.9; Azores 37.7 -25.7; Rockall, far out 55 -20;
        Jan Mayen 70.9 -8.5; Bear Island 74.5 19; Murmansk 69.3 33.5; Prudhoe Bay 70.6 -148.3;
        Dutch Harbor 54 -166.5; Bristol Bay 58.5 -158; Ensenada 31.83 -116.7;
        Gulf of California 31 -114.3; Tampico 22.3 -97.7; Havana 23.2 -82.4; Nassau 25.1 -77.3;
        Tortola 18.41 -64.6; Midway 28.2 -177.4; date line 52 180; date line 52 -180;
        date line 21 179.99; date line 86 -180; pole 90 0""",
}
PLACES = [
    (area, *place.strip().rsplit(maxsplit=2)) for area, text in WATERS.items() for place in text.split(";")
]


@pytest.mark.parametrize("area", WATERS)
def test_ports_and_coasts_are_in_their_own_area_alone(area):
    found = {
        f"{name} {lat}": CHART.emission_areas(Position(float(lat), float(lon)))
        for each, name, lat, lon in PLACES
        if each == area
    }
    assert {name: areas for name, areas in found.items() if list(areas) != area.split()} == {}


def legal_points(boundary):
    with (ROOT / "scripts/emission-boundaries.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["area"] == boundary]
    return [Position(float(row["lat"]), float(row["lon"])) for row in rows]


@pytest.mark.parametrize(
    ("boundary", "other_lines"),
    [
        *((f"north-american-{part}", ()) for part in ("pacific", "atlantic", "hawaii")),
        *((name, ()) for name in ("us-caribbean", "canadian-arctic")),
        ("norwegian-sea", (28,)),
        ("north-east-atlantic", (27, 29, 30)),
    ],
)
def test_each_legal_edge_has_its_area_on_just_one_side_within_a_cable(boundary, other_lines):
    area = next(name for name in EMISSION_AREAS if boundary.startswith(name))
    sides = set()
    for number, (start, end) in enumerate(pairwise(legal_points(boundary)), 1):
        length_nm = start.distance_nm(end)
        if number in other_lines or length_nm < 0.01:
            continue
        track = Track()
        track.position, track.speed_kn = start, length_nm / 4
        track.follow([end])
        for _ in range(3):
            track.advance(3600)
            track.advance(1e-6)  # for the course at this point
            aside_nm = min(0.05, length_nm / 20)
            abeam = (track.position.after(track.course_deg + turn, aside_nm) for turn in (-90, 90))
            sides.add(tuple(area in CHART.emission_areas(each) for each in abeam))
    assert sides in ({(True, False)}, {(False, True)})


@pytest.fixture(scope="module")
def script():
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(ROOT / "scripts")
        return runpy.run_path(ROOT / "scripts" / "build_emission_areas.py")


def test_the_packaged_outlines_are_the_scripts_and_none_crosses_itself(script):
    assert EMISSION_FILE.read_text() == script["text"]()
    features = read_features(EMISSION_FILE)
    assert {each.properties.name for each in features} == set(EMISSION_AREAS)
    outlines = [(each.properties.name, shapely.Polygon(*each.geometry.coordinates[0])) for each in features]
    assert [(name, shapely.is_valid_reason(each)) for name, each in outlines if not each.is_valid] == []


def test_our_own_closing_lines_cross_no_open_water(script):
    shoreline, afloat = load_shoreline(), []
    legal = {(round(float(row["lon"]), 6), round(float(row["lat"]), 6)) for row in script["ROWS"]}
    for name, ring in script["OUTLINES"][1:]:
        for a, b in pairwise(ring):
            if a in legal or b in legal or any(round(each, 3) != each for each in (*a, *b)):
                continue
            steps = [
                Position(a[1] + (b[1] - a[1]) * n / 40, a[0] + (b[0] - a[0]) * n / 40) for n in range(41)
            ]
            afloat += [
                (name, str(each))
                for each in steps
                if not shoreline.is_inland(each) and shoreline.distance_nm(each) > 1
            ]
    assert afloat == []


@pytest.mark.parametrize(
    ("day", "areas", "percent"),
    [
        ("2026-02-28", [], 0.5),
        ("2026-03-01", ["canadian-arctic"], 0.5),
        ("2027-03-01", ["canadian-arctic"], 0.1),
    ],
)
def test_where_gives_the_areas_of_that_day_beside_those_for_oil(day, areas, percent):
    found = json.loads(keelwatch("where", "--lat=74.2", "--lon=-84", f"--date={day}", "--json").stdout)
    assert (found["areas"], found["emission_areas"], found["sulphur_limit_percent"]) == (
        ["arctic"],
        areas,
        percent,
    )
