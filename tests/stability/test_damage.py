"""One flooding: lost buoyancy, openings, stages and s."""

import numpy as np
import pytest
from msgspec.structs import replace

from keelwatch.config.errors import BadInput
from keelwatch.stability import damage
from keelwatch.stability.damaged import survival
from keelwatch.stability.model import Condition, Fill
from keelwatch.tests.stability.solids import EMPTY, barge, opening, space

MIDDLE = space("middle", x_m=(40, 60))
WINGS = [space("port", x_m=(35, 65), y_m=(6, 10)), space("starboard", x_m=(35, 65), y_m=(-10, -6))]
DRAUGHT_M = 5 * 100 / 81  # with the middle flooded


def test_the_factor_s_by_its_worked_values():
    cargo = barge().ship
    liner = replace(cargo, kind="passenger")
    assert survival.s_final(cargo, 0.08, 12, 27, False) == pytest.approx(0.651356, abs=1e-6)
    assert survival.s_final(liner, 0.10, 12, -9, False) == pytest.approx(0.770018, abs=1e-6)
    assert survival.s_final(liner, 0.10, 12, 9, True) == pytest.approx(0.640931, abs=1e-6)
    assert survival.s_final(liner, 1, 50, 15.1, False) == 0
    assert survival.s_intermediate(liner, 0.03, 5, 12) == pytest.approx(0.809107, abs=1e-6)
    assert survival.s_intermediate(liner, 1, 50, 15.1) == 0
    s_moment = survival.s_moment(0.10, 1215 / 15_000)
    assert (s_moment, s_moment * 0.770018) == pytest.approx((0.740741, 0.570383), abs=1e-6)


def test_a_box_open_amidships_has_the_textbook_draught_and_gm():
    found = damage(barge([MIDDLE]), EMPTY, ["middle"])
    assert (found.draught_aft_m, found.draught_fore_m, found.heel_deg) == pytest.approx(
        (DRAUGHT_M, DRAUGHT_M, 0)
    )
    assert found.gm_m == pytest.approx(DRAUGHT_M / 2 + 81 * 20**3 / 12 / 10_000 - 6, abs=1e-4)
    assert found.water_m3 == pytest.approx({"middle": 0.95 * 400 * DRAUGHT_M})
    assert (found.fate, found.s, found.passed) == ("floats", 1, True)


def test_range_peak_and_area_are_those_of_a_fine_curve():
    model = barge(WINGS, kg_m=7, kind="tanker")
    found = damage(model, EMPTY, ["port"])
    offsets_deg = np.arange(0, 60, 0.05)
    gz_m = -np.array(damage(model, EMPTY, ["port"], heels_deg=found.heel_deg - offsets_deg).gz)[:, 1]
    assert found.heel_deg < -5 and found.side == "port" and gz_m[0] == pytest.approx(0, abs=1e-6)
    assert found.range_deg == pytest.approx(offsets_deg[gz_m > 0][-1], abs=0.05)
    assert found.gz_max_m == pytest.approx(gz_m.max(), abs=1e-3)
    assert found.criteria["area"].value == pytest.approx(
        np.trapezoid(gz_m[:401], dx=np.radians(0.05)), abs=1e-4
    )


def test_a_breached_tank_loses_its_liquid_and_gz_stays_on_the_intact_displacement():
    model = barge([replace(MIDDLE, kind="tank")])
    full = damage(model, Condition(name="", fills={"middle": Fill(volume_m3=3000, density=1)}), ["middle"])
    empty = damage(model, EMPTY, ["middle"])
    assert full.draught_aft_m == pytest.approx(DRAUGHT_M)
    assert full.gm_m * 13_250 == pytest.approx(empty.gm_m * 10_250)


def test_a_hold_with_cargo_keeps_it_and_takes_less_water():
    model = barge([replace(MIDDLE, kind="dry-cargo")])
    ore = Condition(name="", fills={"middle": Fill(volume_m3=410, density=2.5, solid=True)})
    assert damage(model, ore, ["middle"]).draught_aft_m == pytest.approx(5.5 * 100 / 82)


@pytest.mark.parametrize(
    ("spans", "kg_m", "because"),
    [
        ({"x_m": (20, 80)}, 6, "too little buoyancy"),
        ({"x_m": (60, 100)}, 6, "by one end"),
        ({"y_m": (-10, -3)}, 8, "capsizes"),
    ],
)
def test_a_lost_ship_says_how(spans, kg_m, because):
    found = damage(barge([space("hole", **spans)], kg_m=kg_m, kind="tanker"), EMPTY, ["hole"])
    assert because in found.because and found.fate in found.because
    assert (found.s, found.passed, found.heel_deg, found.draught_aft_m) == (0, False, None, None)


def test_what_each_kind_of_opening_does():
    def with_opening(kind, height_m, **more):
        return damage(
            barge([MIDDLE], [opening("vent", kind, (30, 10, DRAUGHT_M + height_m), **more)]),
            EMPTY,
            ["middle"],
        )

    dipping = with_opening("unprotected", 1)
    assert (dipping.side, dipping.range_ended_by) == ("port", "vent")
    assert (dipping.range_deg, dipping.downflooding_deg) == pytest.approx(
        [np.degrees(np.arctan(0.1))] * 2, abs=1e-3
    )
    assert dipping.s == pytest.approx((dipping.range_deg / 16) ** 0.25)
    assert with_opening("weathertight", 1).s == with_opening("unprotected", -1, into="middle").s == 1
    drowned = with_opening("weathertight", -0.01)
    assert drowned.s == 0 and "floods on through vent" in drowned.because


def test_a_lolling_ship_is_judged_on_her_worse_side():
    found = damage(
        barge([MIDDLE], [opening("vent", "weathertight", (30, 10, 7))], kg_m=8.55), EMPTY, ["middle"]
    )
    assert found.gm_m < 0 and found.heel_deg < -5 and found.s == 0


def test_an_open_door_floods_the_next_space_only_once_its_sill_is_wet():
    def with_sill(height_m, doors):
        door = opening("door", "door", (60, -9, height_m), joins=("middle", "next"), area_m2=2)
        return damage(barge([MIDDLE, space("next", x_m=(60, 65))], [door]), EMPTY, ["middle"], doors)

    assert with_sill(2, []).flooded == ("middle",)
    assert with_sill(2, ["door"]).flooded == ("middle", "next")
    high = with_sill(7, ["door"])
    assert (high.flooded, high.range_ended_by) == (("middle",), "door")


def crossed(area_m2, **particulars):
    duct = opening("duct", "duct", (50, 0, 0.5), joins=("port", "starboard"), area_m2=area_m2)
    return damage(
        barge(WINGS, [duct], **{"kind": "passenger", "kg_m": 7.6, **particulars}), EMPTY, ["starboard"]
    )


def test_cross_flooding_counts_by_the_time_that_it_takes():
    alone = damage(barge(WINGS, kind="passenger", kg_m=7.6), EMPTY, ["starboard"])
    quick, slow = crossed(4), crossed(1)
    head_m = (alone.draught_aft_m - 0.5) * np.cos(np.radians(alone.heel_deg))
    assert slow.cross_flooding_s == pytest.approx(
        2 * slow.water_m3["port"] / (0.6 * (2 * 9.81 * head_m) ** 0.5), rel=1e-3
    )
    assert quick.cross_flooding_s < 60 < slow.cross_flooding_s < 600 and alone.heel_deg > 15
    assert (quick.s, slow.s, slow.heel_deg) == pytest.approx((1, 0, 0), abs=1e-6)
    heels_deg = [each.heel_deg for each in slow.stages if "cross-flooding" in each.name]
    assert heels_deg[0] == pytest.approx(alone.heel_deg) and heels_deg == sorted(heels_deg, reverse=True)


def test_past_ten_minutes_s_is_taken_where_she_then_is():
    assert crossed(1, kg_m=6.5).s == 1
    alone = damage(barge(WINGS, kind="passenger", kg_m=6.5), EMPTY, ["starboard"])
    assert alone.s < crossed(0.01, kg_m=6.5).s < 0.9


def test_passengers_crowding_lowers_s():
    found = damage(
        barge([MIDDLE], kg_m=8, kind="passenger", persons=9000, passengers=8000), EMPTY, ["middle"]
    )
    assert found.s == pytest.approx((found.gz_max_m - 0.04) * 10_250 / (0.075 * 8000 * 0.45 * 20))
    assert 0 < found.s < 1


@pytest.mark.parametrize(
    ("flood", "doors", "message"),
    [
        (["midle"], [], "no compartment named 'midle'"),
        ([], [], "at least one"),
        (["middle"], ["d"], "no door named 'd'"),
    ],
)
def test_unknown_names_are_refused(flood, doors, message):
    with pytest.raises(BadInput, match=message):
        damage(barge([MIDDLE]), EMPTY, flood, doors)
