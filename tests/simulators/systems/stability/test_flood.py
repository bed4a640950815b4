"""The flooding physics on a box barge at 5 m, against what can be worked by hand."""

from math import sqrt

import pytest

from keelwatch.simulators.systems.stability.flood import Flood
from keelwatch.simulators.systems.stability.holes import Hole
from keelwatch.simulators.systems.stability.loaded import Loaded
from keelwatch.stability import damage
from keelwatch.tests.stability.barge import CARGO, barge, loading

ROOMS = """
[compartments]
middle = { kind = "void", permeability = 1, x_m = [40, 60] }
next = { kind = "void", permeability = 1, x_m = [60, 100] }
bottom = { kind = "void", permeability = 1, x_m = [30, 40], z_m = [0, 1] }
above = { kind = "void", permeability = 0.5, x_m = [30, 40], z_m = [1, 10] }
wing = { kind = "void", x_m = [10, 30], y_m = [6, 10] }
[openings]
hatch = { kind = "door", at_m = [35, 0, 1], joins = ["bottom", "above"], area_m2 = 1 }
low = { kind = "door", at_m = [60, 0, 0], joins = ["middle", "next"], area_m2 = 2 }
high = { kind = "door", at_m = [60, 0, 7], joins = ["middle", "next"], area_m2 = 2 }
"""
SPEED = 0.6 * sqrt(2 * 9.81)


def holed(folder, holes, ajar=None, openings=""):
    model = barge(folder, ROOMS + openings)
    flood = Flood(Loaded(model, loading(model, CARGO)))
    flood.open(holes, ajar or {})
    return flood


def ended(*given, **more):
    flood = holed(*given, **more)
    flood.run_to_the_end()
    return flood


@pytest.mark.parametrize("area_m2", [0.01, 0.5, 20])
def test_a_low_hole_follows_torricelli_while_she_sinks(tmp_path, area_m2):
    """She sinks by a fifth of the rise, so the head is 5 - 0.8 h, and its root falls evenly."""
    fall_per_s = 0.8 * SPEED * area_m2 / 400 / 2
    flood = holed(tmp_path, {"middle": Hole(area_m2)})
    flood.run(sqrt(5) / 2 / fall_per_s)
    assert flood.gauge_m("middle") == pytest.approx((5 - 5 / 4) / 0.8, rel=0.01)
    flood.run_to_the_end()
    assert flood.waterline == pytest.approx((6.25, 6.25, 0), abs=0.002)
    assert flood.settled_s == pytest.approx((sqrt(5) - 0.1) / fall_per_s, rel=0.04)
    assert flood.loss is None


def test_a_high_hole_has_only_the_head_above_it_and_one_above_the_sea_has_none(tmp_path):
    flood = holed(tmp_path, {"middle": Hole(0.1, 4), "next": Hole(5, 6)})
    flood.run(60)
    assert flood.water_m3 == pytest.approx({"middle": 60 * 0.1 * SPEED, "next": 0}, rel=0.01)


@pytest.mark.parametrize(("ajar", "is_lost"), [({}, False), ({"high": 1}, False), ({"low": 0.1}, True)])
def test_water_passes_only_a_door_that_is_open_and_under_it(tmp_path, ajar, is_lost):
    flood = ended(tmp_path, {"middle": Hole(1)}, ajar)
    assert (flood.loss is not None, bool(flood.water_m3.get("next"))) == (is_lost, is_lost)


def test_a_full_compartment_passes_the_pressure_on(tmp_path):
    flood = ended(tmp_path, {"bottom": Hole(1)}, {"hatch": 1})
    lost_buoyancy = damage(flood.ship.model, flood.ship.condition, ["bottom", "above"])
    assert flood.waterline[:2] == pytest.approx(
        (lost_buoyancy.draught_aft_m, lost_buoyancy.draught_fore_m), abs=0.002
    )
    assert flood.gauge_m("bottom") == 1


def test_she_heels_and_trims_towards_a_flooded_wing_as_by_lost_buoyancy(tmp_path):
    flood = ended(tmp_path, {"wing": Hole(1, side="port")})
    right = damage(flood.ship.model, flood.ship.condition, ["wing"])
    assert right.heel_deg < -5
    assert flood.waterline == pytest.approx(
        (right.draught_aft_m, right.draught_fore_m, right.heel_deg), abs=0.01
    )


def test_a_pump_holds_the_level_at_which_it_matches_the_hole(tmp_path):
    flood = holed(tmp_path, {"middle": Hole(0.1)})
    flood.pumped_m3_per_h = {"middle": 3600 * 0.1 * SPEED * sqrt(3)}
    flood.run_to_the_end()
    assert flood.gauge_m("middle") == pytest.approx((5 - 3) / 0.8, abs=0.01)
    flood.open({}, {})
    flood.run(flood.time_s + 7200)
    assert (flood.gauge_m("middle"), flood.waterline[0]) == pytest.approx((0, 5), abs=0.002)


@pytest.mark.parametrize("kind", ["unprotected", "weathertight"])
def test_she_is_lost_from_when_an_opening_dips(tmp_path, kind):
    vent = f'vent = {{ kind = "{kind}", at_m = [50, 10, 5.5] }}'
    loss = ended(tmp_path, {"middle": Hole(1)}, openings=vent).loss
    assert str(loss) == "she floods on through vent"
    assert loss.time_s == pytest.approx((sqrt(5) - sqrt(3)) * 2 * 400 / 0.8 / SPEED, rel=0.04)
