"""The example ships' models behave as real ships' would, and agree with their ship files."""

import runpy
import tomllib
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from keelwatch import stability
from keelwatch.config import examples
from keelwatch.stability import tanks
from keelwatch.stability.shapes import shapes_of

EXAMPLES = Path(examples.__file__).parent
MODELLED = "bulk-carrier", "tanker", "ferry"
each_ship = pytest.mark.parametrize("kind", MODELLED)


@cache
def model_of(kind):
    return stability.load_model(EXAMPLES / kind / "stability" / "model.toml")


def condition_of(kind, name="loaded"):
    return stability.load_condition(EXAMPLES / kind / "stability" / f"{name}.toml", model_of(kind))


def test_init_writes_a_model_that_loads(tmp_path):
    examples.write_example("ferry", tmp_path)
    assert stability.load_model(tmp_path / "stability" / "model.toml").ship.name == "Example Ferry"


def test_the_hulls_are_those_that_the_script_draws():
    hulls = runpy.run_path(str(Path(__file__).parents[2] / "scripts" / "draw_hulls.py"))["HULLS"]
    for kind in MODELLED:
        assert (EXAMPLES / kind / "stability" / "hull.csv").read_text() == hulls[kind].offsets()


@each_ship
def test_her_stored_tests_hold_and_each_condition_passes(kind):
    found = stability.check_model(model_of(kind))
    assert (found.passed, found.doubts) == (True, [])
    for name in "loaded", "arrival", "ballast":
        judged = stability.judge_intact(model_of(kind), condition_of(kind, name))
        assert (judged.passed, judged.not_assessed) == (True, {})


@each_ship
def test_her_spaces_doors_and_tanks_are_those_of_her_ship_file(kind):
    model, ship = model_of(kind), tomllib.loads((EXAMPLES / kind / "ship.toml").read_text())
    stern_m = model.hull[:, :, 0].min()
    for name, space in ship["spaces"].items():
        low, high = shapes_of(model).span_m(name)
        expected_m = space["from_stern_m"], space["length_m"]
        assert (low[0] - stern_m, high[0] - low[0]) == pytest.approx(expected_m, abs=0.01)
    for name, door in ship["doors"].items():
        assert model.openings[name].at_m[0] - stern_m == pytest.approx(door["from_stern_m"])
    for name in ship["tanks"].keys() & model.compartments.keys():
        table = np.loadtxt(EXAMPLES / kind / ship["tanks"][name]["table"], delimiter=",", skiprows=2)
        volumes_m3 = [tanks.volume_at_m3(model, name, level_cm / 100) for level_cm in table[:, 0]]
        assert volumes_m3 == pytest.approx(table[:, 1], abs=0.02 * table[-1, 1])


@pytest.mark.parametrize(
    ("kind", "space", "door"), [("bulk-carrier", "hold2", "tunnel"), ("ferry", "lower_hold", "wtd7")]
)
def test_one_door_decides_whether_she_survives(kind, space, door):
    shut = stability.damage(model_of(kind), condition_of(kind), [space])
    assert (shut.passed, shut.s) == (True, 1)
    assert shut.draught_fore_m > shut.draught_aft_m + 1
    assert stability.damage(model_of(kind), condition_of(kind), [space], [door]).s == 0


@pytest.mark.parametrize("kind", ["bulk-carrier", "ferry"])
def test_she_meets_the_damage_rules(kind):
    assert stability.cases(model_of(kind), condition_of(kind)).passed
    assert stability.index(model_of(kind)).passed
