import json
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from keelwatch.alarms.geo.angles import latitude_deg, longitude_deg
from keelwatch.alarms.position import Position
from keelwatch.config.errors import BadInput
from keelwatch.tests.support import SHIP_FILE, keelwatch


def where(*words):
    return json.loads(keelwatch("where", *words, "--json").stdout)


@pytest.mark.parametrize(
    "text",
    [
        *("35.208333", "+35,208333", "35.208333°N", "35 12.5 N", "35 12,5n", "N35 12.5", "N 35° 12.5'"),
        *("35°12'30\"N", "35° 12′ 30″ N", "35º12’30”N", "35°12'30''N", "35°12'.5N", "35-12.5N", "35:12:30"),
    ],
)
def test_a_latitude_as_navigators_write_it(text):
    assert latitude_deg(text, "--lat") == pytest.approx(35.208333)


@pytest.mark.parametrize("text", ["-0.5", "-.5", "−0.5", "-0 30", "000 30.0 W", "w0°30'", "-5e-01"])
def test_west_is_negative_also_within_a_degree_of_greenwich(text):
    assert longitude_deg(text, "--lon") == -0.5


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *((text, "is no angle") for text in ("", "nan", "inf", "N", "3512.5N", "35 12 30 5", "35.1.2")),
        ("90 00.1 N", "more than 90°"),
        ("1e+999", "more than 90°"),
        ("35 60 N", "60 or more"),
        ("35.5 12 N", "fraction"),
        ("35 12 E", "E where N or S belongs"),
        ("-35 12 S", "hemisphere twice"),
    ],
)
def test_a_doubtful_angle_is_refused_with_its_cause(text, cause):
    with pytest.raises(BadInput, match=f"^--lat: .*{cause}.* Write it as"):
        latitude_deg(text, "--lat")


@given(st.text("0123456789.,-+ °'\"NSEWe:", max_size=12))
def test_any_text_is_an_angle_or_is_refused(text):
    with suppress(BadInput):
        assert abs(longitude_deg(text, "--lon")) <= 180


@given(st.floats(-90, 90), st.floats(-180, 180))
def test_it_reads_the_positions_that_keelwatch_prints(lat, lon):
    north, east = str(Position(lat, lon)).split()
    assert (latitude_deg(north, ""), longitude_deg(east, "")) == pytest.approx((lat, lon), abs=1e-4)


def test_it_says_what_may_be_discharged_and_why_not():
    text = keelwatch("where", "--lat", "35 12.5 N", "--lon", "018°30'E").stdout
    assert "35°12.50'N 018°30.00'E" in text
    assert "Allowed en route, below 15 ppm, with an automatic stop." in text
    assert "Forbidden: in the Mediterranean Sea, a special area." in text


def test_json_gives_areas_distance_and_verdicts():
    found = where("--lat=-62", "--lon=-100")
    assert found["areas"] == ["antarctic"]
    assert 400 < found["nearest_land_nm"] < 500
    allowed = {each["name"]: each["allowed"] for each in found["discharges"]}
    assert allowed == {"bilge": False, "cargo": False, "clean_ballast": True}


def test_a_date_leaves_out_later_areas():
    assert where("--lat=20", "--lon=38.5")["areas"] == ["red-sea"]
    assert where("--lat=20", "--lon=38.5", "--date=2024-12-31")["areas"] == []


def test_a_ship_file_brings_its_own_zones(tmp_path):
    outline = [[-41, 44], [-39, 44], [-39, 46], [-41, 46], [-41, 44]]
    zone = {"type": "Feature", "properties": {"name": "Bank"}}
    zone["geometry"] = {"type": "Polygon", "coordinates": [outline]}
    (tmp_path / "zones.geojson").write_text(json.dumps(zone))
    ship = tmp_path / "ship.toml"
    ship.write_text(SHIP_FILE.read_text().replace("[navigation]", '[navigation]\nzones = "zones.geojson"'))
    found = where("--lat=45", "--lon=-40", "--ship", ship)
    reasons = {each["name"]: each["reasons"] for each in found["discharges"]}
    assert reasons["ows"] == reasons["slop"] == ["in the zone Bank"]


@pytest.mark.parametrize("bad", ["--lat=91", "--lon=east", "--date=yesterday"])
def test_a_bad_option_is_named(bad):
    result = keelwatch("where", "--lat=1", "--lon=1", bad)
    assert (result.returncode, result.stdout) == (2, "")
    assert result.stderr.startswith(bad.split("=")[0])
