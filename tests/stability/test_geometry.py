"""Solids cut by planes, against manifold3d and against boxes."""

import numpy as np
import pytest
from msgspec.structs import replace

from keelwatch.config.errors import BadInput
from keelwatch.stability.bodies import AREA, MOMENT, VOLUME, Bodies, earth_axes, surface, upright_axes
from keelwatch.stability.geometry import carve, volume_and_centre
from keelwatch.stability.hydrostatics import cross_curves, hydrostatics
from keelwatch.stability.model import Part
from keelwatch.stability.shapes import planes_of, shapes_of
from keelwatch.tests.stability.solids import barge, below, block, lumpy, space, triangles_of


def any_axes(rng, count):
    return earth_axes(rng.uniform(-np.pi, np.pi, count), rng.uniform(-0.4, 0.4, count))


@pytest.mark.parametrize("seed", range(4))
def test_cuts_of_large_and_small_bodies_together_agree_with_manifold(seed):
    rng = np.random.default_rng(seed)
    solids = [lumpy(rng).refine(3), block((40, 60), (-5, 5), (2, 8)), lumpy(rng)]
    which, axes = rng.integers(0, 3, 30), any_axes(rng, 30)
    levels_m = axes[:, 2] @ (50, 0, 6) + rng.uniform(-9, 9, 30)
    cuts = Bodies([triangles_of(each) for each in solids]).below(which, axes, levels_m)
    for body, turn, level_m, cut in zip(which, axes, levels_m, cuts, strict=True):
        volume_m3, centre_m = below(solids[body], turn[2], level_m)
        assert cut[VOLUME] == pytest.approx(volume_m3, abs=1e-4)
        assert cut[MOMENT] == pytest.approx(volume_m3 * centre_m, abs=1e-2)
        section = solids[body].transform(np.column_stack([turn, np.zeros(3)])).slice(level_m)
        assert cut[AREA] == pytest.approx(section.area(), abs=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_a_carved_compartment_agrees_with_manifold_in_volume_and_extent(seed):
    rng = np.random.default_rng(seed)
    hull, (x_m, y_m, z_m) = lumpy(rng), rng.uniform([(0, 55), (-9, 1), (0, 7)], [(45, 99), (-1, 9), (5, 12)])
    carved = carve(triangles_of(hull), planes_of(Part(x_m=tuple(x_m), y_m=tuple(y_m), z_m=tuple(z_m))))
    theirs = hull ^ block(x_m, y_m, z_m)
    assert volume_and_centre(carved)[0] == pytest.approx(theirs.volume(), rel=1e-7)
    assert [*carved.min(axis=(0, 1)), *carved.max(axis=(0, 1))] == pytest.approx(
        theirs.bounding_box(), abs=1e-5
    )
    [axes] = any_axes(rng, 1)
    level_m = axes[2] @ volume_and_centre(carved)[1]
    [cut] = Bodies([carved]).below(np.array([0]), axes[None], np.array([level_m]))
    assert cut[VOLUME] == pytest.approx(below(theirs, axes[2], level_m)[0], rel=1e-6)


def test_a_waterline_through_rows_of_vertices_and_a_hull_under_water_are_ordinary():
    bodies = Bodies([triangles_of(block((0, 100), (-10, 10), (0, 20)).refine(4))])
    cuts = bodies.below(np.zeros(6, int), upright_axes(6), np.array([-1.0, 0, 5, 10, 20, 25]))
    assert cuts[:, VOLUME] == pytest.approx([0, 0, 10_000, 20_000, 40_000, 40_000], abs=1e-4)
    assert cuts[:, AREA] == pytest.approx([0, 0, 2000, 2000, 2000, 0])
    assert surface(cuts)[1][:, 3] == pytest.approx([20 * 100**3 / 12, 0, 100 * 20**3 / 12], abs=1e-5)
    corner_to_corner = earth_axes(np.radians([45.0]), np.zeros(1))
    [cut] = bodies.below(np.array([0]), corner_to_corner, corner_to_corner[:, 2] @ (0, 0, 10))
    assert (cut[VOLUME], cut[AREA]) == pytest.approx((20_000, 2000 * 2**0.5))


def test_a_fill_finds_its_level_from_a_drop_to_the_brim():
    rng = np.random.default_rng(1)
    solid = lumpy(rng)
    volumes_m3, axes = solid.volume() * np.array([1e-6, 0.01, 0.3, 0.98, 0.999999, 1]), any_axes(rng, 6)
    levels_m, cuts = Bodies([triangles_of(solid)]).fill(np.zeros(6, int), axes, volumes_m3)
    for turn, level_m, cut, volume_m3 in zip(axes, levels_m, cuts, volumes_m3, strict=True):
        found_m3, centre_m = below(solid, turn[2], level_m)
        assert found_m3 == pytest.approx(volume_m3, rel=1e-5)
        assert cut[MOMENT] / cut[VOLUME] == pytest.approx(centre_m, abs=1e-4)


def test_hoppers_overlapping_parts_and_soundings():
    hopper = space("hopper", x_m=(10, 30), section_m=((4, 0), (10, 0), (10, 6)))
    ell = replace(space("ell"), parts=(Part(x_m=(20, 50), z_m=(0, 2)), Part(x_m=(40, 50))))
    shapes = shapes_of(barge([hopper, ell]))
    assert shapes.capacity_m3("hopper") == pytest.approx(20 * 18)
    assert shapes.capacity_m3("ell") == pytest.approx(20 * 20 * 2 + 10 * 20 * 10)
    assert shapes.overlap_m3("hopper", "ell") == pytest.approx(10 * 10)
    sounding = shapes.sounding("hopper", volume_m3=200)
    assert (sounding.level_m, sounding.inertia_m4) == pytest.approx((2, 20 * 4**3 / 12), rel=1e-4)
    assert shapes.volumes_aft_of(None, [-5, 25, 200], (0, 0, 1), 4) == pytest.approx([0, 2000, 8000])


def test_a_compartment_outside_the_hull_is_refused():
    with pytest.raises(BadInput, match="loft lies wholly outside the hull"):
        shapes_of(barge([space("loft", z_m=(10, 12))]))


def test_hydrostatics_and_cross_curves_of_a_box():
    level, trimmed = hydrostatics(barge(), 4)[0], hydrostatics(barge(), 4, trim_m=2)[0]
    assert (level.volume_m3, level.kb_m, level.lcf_m, level.block_coefficient) == pytest.approx(
        (8000, 2, 50, 1)
    )
    assert (level.kmt_m, level.kml_m) == pytest.approx((2 + 400 / 48, 2 + 10_000 / 48))
    assert (level.tpc_t_per_cm, level.mtc_tm_per_cm) == pytest.approx((20.5, 8200 * 10_000 / 48 / 10_000))
    assert (trimmed.volume_m3, trimmed.lcb_m) == pytest.approx((8000, 50 - 2 * 100 / 48))
    heel = np.radians(15)
    kn_m = np.sin(heel) * (level.kmt_m + 400 / 96 * np.tan(heel) ** 2)
    assert cross_curves(barge(), [8200], [15, 90])[0] == pytest.approx([kn_m, 5])


@pytest.mark.parametrize("draught_m", [-1, 0, 10.01, float("nan")])
def test_a_draught_beyond_the_hull_is_refused(draught_m):
    with pytest.raises(BadInput, match="draught"):
        hydrostatics(barge(), draught_m)
