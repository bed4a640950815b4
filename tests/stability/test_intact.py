"""The intact criteria, against figures worked by hand for a box."""

from math import cos, radians, sin, sqrt, tan

import numpy as np
import pytest

from keelwatch.stability import gz_curve, judge_intact
from keelwatch.stability.free_surface import box_coefficient
from keelwatch.tests.stability.barge import CARGO, LIGHTSHIP, TANK, WINDAGE, barge, loading

BM_M, GM_M, MASS_T = 20**2 / 60, 2.5 + 20**2 / 60 - 6, 10250
HALF_FULL = "[fills]\ntank = { percent = 50, density = 1 }\n"


def wall_sided_m(heel_deg, gm_m=GM_M):
    heel = radians(heel_deg)
    return sin(heel) * (gm_m + BM_M / 2 * tan(heel) ** 2)


def wall_sided_area(heel_deg):
    heel = radians(heel_deg)
    return GM_M * (1 - cos(heel)) + BM_M / 2 * (1 / cos(heel) + cos(heel) - 2)


def vent(y_m, z_m):
    return f'[openings.vent]\nkind = "unprotected"\nat_m = [50, {y_m}, {z_m}]\n'


def judged(folder, condition, *more, **parts):
    model = barge(folder, *more, **parts)
    return judge_intact(model, loading(model, condition))


def test_levers_follow_the_wall_sided_formula(tmp_path):
    model, heels = barge(tmp_path), [-20, 0, 5, 26]
    assert gz_curve(model, loading(model, CARGO), heels) == pytest.approx(
        [*map(wall_sided_m, heels)], abs=1e-5
    )


@pytest.mark.parametrize("y_m", [10, -10])
def test_an_opening_on_either_side_cuts_the_areas_short(tmp_path, y_m):
    found = judged(tmp_path, CARGO, vent(y_m, 5 + 10 * tan(radians(25))))
    assert (found.downflooding_deg, found.downflooding_opening) == (pytest.approx(25, abs=0.01), "vent")
    assert found.criteria["area_0_40"].value == pytest.approx(wall_sided_area(25), abs=2e-4)
    assert [name for name, each in found.criteria.items() if not each.passed] == ["area_30_40"]
    assert not found.passed


def test_the_weather_criterion(tmp_path):
    found = judged(tmp_path, CARGO, WINDAGE + vent(10, 5 + 10 * tan(radians(25))))
    steady_m = 504 * 1000 * 7.5 / (1000 * 9.81 * MASS_T)
    period_s = 2 * (0.373 + 0.023 * 4 - 0.043) * 20 / sqrt(GM_M)
    roll_deg = 109 * 0.7 * 0.8 * 1.0 * sqrt((0.73 + 0.6 / 5) * (0.093 - 0.007 * (period_s - 8)))
    steady_deg, gust_deg = np.degrees([steady_m / GM_M, 1.5 * steady_m / GM_M])

    def over_the_gust(start, end):
        return wall_sided_area(end) - wall_sided_area(start) - 1.5 * steady_m * radians(end - start)

    b_over_a = over_the_gust(gust_deg, 25) / -over_the_gust(steady_deg - roll_deg, gust_deg)
    assert (found.wind.side, found.wind.roll_deg) == (-1, pytest.approx(roll_deg))
    assert found.criteria["wind_heel"].value == pytest.approx(steady_deg, abs=0.005)
    assert found.criteria["weather"].value == pytest.approx(b_over_a, rel=2e-3)


def test_a_low_deck_edge_limits_the_steady_heel(tmp_path):
    found = judged(tmp_path, CARGO, WINDAGE, ship="depth_m = 7")
    assert found.criteria["wind_heel"].limit == pytest.approx(0.8 * np.degrees(np.arctan(0.2)), abs=0.01)


def test_what_cannot_be_assessed_is_named(tmp_path):
    found = judged(tmp_path, CARGO, kind="passenger")
    assert set(found.not_assessed) == {"wind_heel", "weather", "crowding", "turning"}
    assert found.criteria.keys().isdisjoint(found.not_assessed)
    assert all(each.passed for each in found.criteria.values())
    assert (found.passed, found.verdict) == (False, "incomplete")
    assert judged(tmp_path, CARGO, WINDAGE).verdict == "passed"


def test_passengers_crowding_and_turning(tmp_path):
    criteria = judged(
        tmp_path, CARGO, kind="passenger", ship="persons = 2000\nservice_speed_kn = 20"
    ).criteria
    crowding_deg, turning_deg = criteria["crowding"].value, criteria["turning"].value
    crowd_m = 0.075 * 2000 * 9 / MASS_T * cos(radians(crowding_deg))
    turn_m = 0.2 * (20 * 0.514444) ** 2 / 100 * (6 - 2.5) / 9.81
    assert [wall_sided_m(crowding_deg), wall_sided_m(turning_deg)] == pytest.approx(
        [crowd_m, turn_m], abs=1e-4
    )


def test_a_negative_gm_lolls_and_a_worse_one_capsizes(tmp_path):
    lolling = judged(tmp_path, CARGO.replace("6]", "10.3]"))
    assert lolling.heel_deg == pytest.approx(np.degrees(np.arctan(sqrt(-2 * lolling.gm_m / BM_M))), abs=0.05)
    capsized = judged(tmp_path, CARGO.replace("6]", "15]"), WINDAGE)
    assert (capsized.heel_deg, capsized.criteria["weather"].value) == (None, None)
    assert not lolling.passed and not capsized.passed and lolling.verdict == capsized.verdict == "failed"


@pytest.mark.parametrize(("density", "holds"), [(1.025, False), (1.0, True), (1.01, True)])
def test_the_load_line_allows_for_dock_water(tmp_path, density, holds):
    mass_t = 10060 if density > 1.02 else 10040  # she is at her marks with 10,050 t
    found = judged(tmp_path, f"sea_density = {density}\n" + CARGO.replace("8000", str(mass_t)))
    assert found.criteria["load_line"].limit == pytest.approx(6 + 0.15 * (1.025 - density) / 0.025)
    assert found.criteria["load_line"].passed is holds


def test_only_gm_binds_a_tanker_in_port(tmp_path):
    in_port, low_vent = "in_port = true\n" + CARGO, vent(10, 7)
    tanker = judged(tmp_path, in_port, low_vent, kind="tanker")
    assert tanker.passed and not tanker.before_sailing["area_30_40"].passed
    assert judged(tmp_path, CARGO, low_vent, kind="tanker").verdict == "failed"
    assert judged(tmp_path, in_port, low_vent).verdict == "failed"


def test_the_subdivision_limits_gm_between_its_draughts(tmp_path):
    given = "[subdivision]\nlength_m = 100\ndeepest.kg_m = 7\npartial.kg_m = 8\n"
    given += "light = { draught_m = 3, kg_m = 8 }"
    gms_m = [draught / 2 + 400 / (12 * draught) - kg for draught, kg in ((4.8, 8), (6, 7))]
    limit_m = judged(tmp_path, CARGO, given).criteria["limiting_kg"].limit
    assert limit_m == pytest.approx(2.5 + BM_M - np.interp(5, [4.8, 6], gms_m))
    assert "lightest service draught" in judged(tmp_path, 'name = "Light"', given).not_assessed["limiting_kg"]


@pytest.mark.parametrize(("x_m", "is_told"), [(50.5, False), (52, True), (48, True)])
def test_a_trim_that_the_index_did_not_cover_is_told(tmp_path, x_m, is_told):
    given = "[subdivision]\nlength_m = 100\ndeepest.kg_m = 7\npartial.kg_m = 8\n"
    given += "light = { draught_m = 3, kg_m = 8 }"
    notes = judged(tmp_path, CARGO.replace("[50,", f"[{x_m},"), given).notes
    assert any("limiting KG is not proved" in note for note in notes) == is_told


def test_the_box_coefficient_is_that_of_the_is_code():
    assert box_coefficient(1, np.array([30.0, 60.0])) == pytest.approx([0.0486, 0.1221], abs=1e-4)


def test_the_free_surface_methods(tmp_path):
    model, heels = barge(tmp_path, TANK), np.array([-40.0, 10, 40, 60])

    def levers_m(method, fills=HALF_FULL):
        return gz_curve(model, loading(model, f'free_surface = "{method}"\n{CARGO}{fills}'), heels)

    solid_m = levers_m("shift", HALF_FULL.replace("1 }", "1, solid = true }"))
    assert solid_m - levers_m("inertia") == pytest.approx(
        10**4 / 12 / 10500 * np.sin(np.radians(heels)), abs=1e-5
    )
    # The coefficient is exact for a half-full box.
    assert levers_m("coefficient") == pytest.approx(levers_m("shift"), abs=1e-5)


@pytest.mark.parametrize(
    ("method", "use", "percent", "moment_tm"),
    [
        ("inertia", "ballast", 97, 833.3),
        ("inertia", "ballast", 98, 0),
        ("inertia", "cargo", 100, 390.2),  # 10 m3 of air move 3.401 m, over sin 5°
        ("inertia", "fuel", 100, 0),
        ("greatest", "fuel", 100, 833.3),
    ],
)
def test_nearly_full_tanks(tmp_path, method, use, percent, moment_tm):
    condition = f'free_surface = "{method}"\n' + CARGO + HALF_FULL.replace("50", str(percent))
    found = judged(tmp_path, condition, f'{TANK}use = "{use}"')
    assert found.items[-1].free_surface_tm == pytest.approx(moment_tm, rel=1e-3)


def test_shear_and_bending(tmp_path):
    blocks = LIGHTSHIP + "distribution = [{ x_m = [0, 100], mass_t = 2250 }]\n"
    limits = (
        "[strength]\nlimits = [{ x_m = 40, shear_t = 400 }, { x_m = 50, shear_t = 400, sagging_tm = 5000 }]\n"
    )
    weight = "[weights]\na = { mass_t = 500, centre_m = [50, 0, 2], x_m = [45, 55] }"
    for condition in (weight, HALF_FULL.replace("50", "100")):
        found = judged(tmp_path, condition, TANK + limits, lightship=blocks)
        assert max(found.strength.shear_t) == pytest.approx(225)
        assert min(found.strength.bending_tm) == pytest.approx(-250 * (25 - 2.5))
        assert [found.criteria[name].value for name in ("shear", "sagging")] == pytest.approx([56.25, 112.5])
        assert not found.passed
