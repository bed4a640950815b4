"""Equilibrium and GZ, against the wall-sided formula and manifold3d."""

import numpy as np
import pytest

from keelwatch.stability import flotation, gz_curve
from keelwatch.stability.afloat import Afloat, Sinks
from keelwatch.stability.damaged.spreading import opened
from keelwatch.stability.flotation import float_at
from keelwatch.stability.model import Condition, Fill
from keelwatch.tests.stability.solids import EMPTY, barge, below, block, lumpy, ship, space


@pytest.mark.parametrize("seed", range(10))
def test_a_box_with_a_slack_tank_follows_the_wall_sided_formula(seed):
    rng = np.random.default_rng(seed)
    breadth_m, draught_m, kg_m, wide_m, density = rng.uniform((12, 5, 4, 4, 0.7), (24, 8, 9, 10, 1.5))
    tank = space("tank", "tank", x_m=(40, 60), y_m=(-wide_m / 2, wide_m / 2), z_m=(1, 9))
    model = barge([tank], size_m=(100, breadth_m, 20), draught_m=draught_m, kg_m=kg_m)
    fill = Fill(volume_m3=20 * wide_m * 4, density=density)
    mass_t = model.lightship.mass_t + fill.mass_t
    draught_m, kg_m = mass_t / (102.5 * breadth_m), (model.lightship.mass_t * kg_m + fill.mass_t * 3) / mass_t
    bm_m = breadth_m**2 / (12 * draught_m) - density * 20 * wide_m**3 / 12 / mass_t
    gm_m, heels = draught_m / 2 + bm_m - kg_m, np.radians([0, -20, 5, 12, 22])
    found = Afloat(model, Condition(name="slack", fills={"tank": fill})).at(np.degrees(heels))
    assert found.gz_m == pytest.approx(np.sin(heels) * (gm_m + bm_m / 2 * np.tan(heels) ** 2), abs=1e-6)
    assert (found.slope_m[0], found.draught_m(0)[0]) == pytest.approx((gm_m, draught_m), abs=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_a_damaged_ship_with_a_slack_tank_balances_in_manifold(seed):
    rng = np.random.default_rng(seed)
    hull, room, tank = lumpy(rng), block((55, 65), (-20, 2), (-1, 20)), block((35, 50), (-20, 20), (-1, 7))
    spaces = [space("room", x_m=(55, 65), y_m=(-20, 2)), space("tank", "tank", x_m=(35, 50), z_m=(-1, 7))]
    mass_t = hull.volume() * rng.uniform(0.2, 0.7)
    centre_m = below(hull, (0, 0, 1), 99)[1] + rng.uniform(-1, 1, 3)
    fill = Fill(volume_m3=(hull ^ tank).volume() * rng.uniform(0.05, 0.95), density=0.9)
    afloat = Afloat(ship(hull, mass_t, centre_m, spaces), Condition(name="", fills={"tank": fill}))
    load = opened(afloat.load, np.array([[False, True, False]]), np.full((1, 3), 0.85))
    found = float_at(afloat.bodies, load[[0] * 6], rng.uniform(-180, 180, 6))
    for (forward, port, up), level_m, gz_m, pivots_m in zip(
        found.axes, found.level_m, found.gz_m, found.pivots_m, strict=True
    ):
        wet = [
            below(hull, up, level_m),
            below(hull ^ room, up, level_m),
            below(hull ^ tank, up, up @ pivots_m[2]),
        ]
        lifts_t = np.array([1.025, -0.85 * 1.025, -0.9]) * [volume_m3 for volume_m3, _ in wet]
        moment_tm = lifts_t @ [at_m for _, at_m in wet] - mass_t * centre_m
        assert (wet[2][0], lifts_t.sum()) == pytest.approx((fill.volume_m3, mass_t), rel=1e-5)
        assert (moment_tm @ forward, -moment_tm @ port) == pytest.approx(
            (0, gz_m * afloat.displacement_t), abs=0.5
        )


@pytest.mark.parametrize("seed", range(5))
def test_the_quick_public_curve_is_within_half_a_millimetre(seed):
    rng = np.random.default_rng(seed)
    hull, heels = lumpy(rng), range(0, 91, 3)
    centre_m = below(hull, (0, 0, 1), 99)[1] + rng.uniform(-1, 1, 3)
    for model in (
        ship(hull, hull.volume() * rng.uniform(0.2, 0.8), centre_m),
        barge(draught_m=rng.uniform(1, 9)),
    ):
        assert gz_curve(model, EMPTY, heels) == pytest.approx(
            Afloat(model, EMPTY).at(heels, 1e-7).gz_m, abs=5e-4
        )


def test_the_slopes_are_those_of_the_curves():
    hull = lumpy(np.random.default_rng(0))
    afloat, points_m = Afloat(ship(hull, 6000, (46, 0.3, 5)), EMPTY), [(5, -8, 12), (90, 3, 9)]
    before, at, after = (afloat.at(np.array([0, 25, 70]) + step, 1e-7) for step in (-0.01, 0, 0.01))
    assert at.slope_m == pytest.approx((after.gz_m - before.gz_m) / np.radians(0.02), abs=1e-4)
    rise_m = (after.height_m(points_m) - before.height_m(points_m)) / np.radians(0.02)
    assert at.rise_m(points_m) == pytest.approx(rise_m, abs=1e-3)


def test_the_bracketed_search_finds_what_newton_does(monkeypatch):
    afloat, heels = Afloat(ship(lumpy(np.random.default_rng(3)), 9000, (56, 0, 5)), EMPTY), range(0, 181, 15)
    quick = afloat.at(heels)
    monkeypatch.setattr(flotation, "_NEWTON_STEPS", 0)
    assert afloat.at(heels).gz_m == pytest.approx(quick.gz_m, abs=1e-6)


@pytest.mark.parametrize("draught_m", [0.001, 9.9, 9.9999])
def test_a_box_that_is_nearly_dry_or_nearly_sunk_floats_at_every_heel(draught_m):
    found = Afloat(barge(draught_m=draught_m, kg_m=3), EMPTY).at(range(0, 91, 10))
    assert found.afloat.all()
    assert (found.draught_m(0)[0], found.gz_m[-1]) == pytest.approx((draught_m, 2), abs=1e-4)


def test_she_sinks_only_when_too_heavy_or_standing_on_end():
    with pytest.raises(Sinks, match="displaces only 20,500 t"):
        Afloat(barge(draught_m=10.001), EMPTY)
    with pytest.raises(Sinks, match="trim her by more than 30"):
        Afloat.solid(barge(), 18_000, (60, 0, 6)).at(0)


def test_list_loll_and_capsize():
    bm_m, slant = 400 / 60, np.tan(np.radians(10))
    listing = barge(tcg_m=slant * (2.5 + bm_m - 6 + bm_m / 2 * slant**2))
    assert Afloat(listing, EMPTY).equilibrium().heel_deg == pytest.approx([-10], abs=1e-4)
    lolling = barge(kg_m=2.5 + bm_m + bm_m / 2 * slant**2)
    assert Afloat(lolling, EMPTY).equilibrium().heel_deg == pytest.approx([10], abs=1e-4)
    assert Afloat(barge(kg_m=12), EMPTY).equilibrium() is None


def test_solid_cargo_stays_where_a_liquid_shifts():
    model = barge([space("hold", "dry-cargo", x_m=(40, 60))])
    solid, liquid = (
        Afloat(model, Condition(name="", fills={"hold": Fill(volume_m3=1200, density=1.5, solid=is_solid)}))
        for is_solid in (True, False)
    )
    assert solid.centre_m == pytest.approx([50, 0, (10_250 * 6 + 1800 * 1.5) / 12_050])
    assert liquid.centre_m == pytest.approx(solid.centre_m)
    assert solid.at(0).slope_m - liquid.at(0).slope_m == pytest.approx(
        [1.5 * 20 * 20**3 / 12 / 12_050], abs=1e-4
    )


def test_the_first_opening_to_dip_on_each_side():
    afloat = Afloat(barge(), EMPTY)
    points_m = [(50, 10, 7), (50, -10, 9), (20, -8, 8)]
    assert afloat.immersion(points_m, 1) == pytest.approx((np.degrees(np.arctan(3 / 8)), 2), abs=1e-3)
    assert afloat.immersion(points_m, -1) == pytest.approx((np.degrees(np.arctan(0.2)), 0), abs=1e-3)
    assert afloat.immersion([(50, 0, 4)]) == (0, 0)
    assert afloat.immersion([(50, 10, 9)]) is None
