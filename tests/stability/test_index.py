"""The subdivision index: its formulas by their worked values, and whole ships."""

from dataclasses import replace as changed
from itertools import combinations, pairwise

import numpy as np
import pytest
from msgspec.structs import replace

from keelwatch.config.errors import BadInput
from keelwatch.stability import damage, index
from keelwatch.stability.subdivision.probability import Chances, required_index, v
from keelwatch.tests.stability.solids import EMPTY, barge, opening, space

LIMITS_M = [0, 15, 40, 70, 100, 130, 150]


def near(value):
    return pytest.approx(value, abs=1e-6)


def test_the_required_index():
    cargo = barge().ship
    assert [required_index(cargo, length_m) for length_m in (90, 150)] == near([0.444926, 0.576159])
    liners = [replace(cargo, kind="passenger", persons=persons) for persons in (399, 1000, 3000, 8000)]
    assert [required_index(each, 150) for each in liners] == near([0.722, 0.801156, 0.875514, 0.910577])
    older = replace(cargo, kind="passenger", rules=2009, persons=2000, lifeboat_persons=1500)
    assert required_index(older, 200) == near(0.769319)


def test_p_r_and_v():
    chances, longer, longest = (Chances(length_m, 24) for length_m in (150, 230, 300))
    assert (longer.jk, longest.b12) == near((0.147082, 12.692308))
    assert [chances.p(*x_m) for x_m in ((60, 75), (40, 70), (40, 100), (0, 15))] == near(
        [0.044110, 0.133983, 0.332660, 0.072055]
    )
    assert (longer.p(100, 140), longest.p(100, 140)) == near((0.109683, 0.079134))
    assert [chances.r(*x_m, 2.4) for x_m in ((40, 70), (0, 15), (0, 150))] == near(
        [0.370288, 0.365068, 0.346604]
    )
    assert (chances.of_group(LIMITS_M[2:5]), chances.of_group(LIMITS_M[2:5], 2.4)) == near(
        (0.064693, 0.019317)
    )
    assert chances.of_group(LIMITS_M[:4]) == near(0.003039)
    sums = [
        sum(chances.of_group(LIMITS_M[aft : aft + size + 1]) for aft in range(7 - size)) for size in (1, 2, 3)
    ]
    assert sums == near([0.679049, 0.313942, 0.007009])
    assert (v(12, 8), v(18, 8), v(7, 8), v(30, 8)) == near((0.410256, 0.893617, 0, 1))
    assert 0.1 * np.diff([0, v(12, 8), v(18, 8), 1]) @ [1, 0.8, 0.3] == near(0.082886)


@pytest.mark.parametrize("seed", range(20))
def test_the_chances_of_any_layout_add_up_to_one(seed):
    rng = np.random.default_rng(seed)
    length_m, inboard_m = rng.uniform((80, 0.5), (350, 12))
    limits_m, chances = [0, *np.sort(rng.uniform(0, length_m, 9)), length_m], Chances(length_m, 24)
    groups = [limits_m[aft : fore + 1] for aft, fore in combinations(range(11), 2)]
    whole, wing = (np.array([chances.of_group(each, b) for each in groups]) for b in (12, inboard_m))
    assert whole.sum() == near(1) and (wing > -1e-12).all() and (wing < whole + 1e-12).all()


def ferry(port_kind="void", **particulars):
    """Five zones. The middle has a double bottom, wings and a deck."""
    spaces = [
        space(f"end{aft_m}", x_m=(aft_m, fore_m))
        for aft_m, fore_m in [(0, 12), (12, 35), (65, 88), (88, 100)]
    ]
    for name, kind, y_m, z_m in [
        ("bottom", "void", None, (0, 1.5)),
        ("hold", "void", (-7, 7), (1.5, 8)),
        ("port", port_kind, (7, 10), (1.5, 8)),
        ("starboard", "void", (-10, -7), (1.5, 8)),
        ("deck", "accommodation", None, (8, 12)),
    ]:
        spaces.append(space(name, kind, x_m=(35, 65), y_m=y_m, z_m=z_m))
    vents = [opening(f"vent{y_m}", "unprotected", (20, y_m, 11)) for y_m in (-9, 9)]
    return barge(spaces, vents, size_m=(100, 20, 12), **{"kg_m": 7.9, **particulars})


def test_wing_bulkheads_and_decks_divide_a_zones_chance():
    found = index(ferry())
    middle = [each for each in found.cases if (each.zones, each.draught) == ((3, 3), "deepest")]
    assert [(each.inboard_m, each.height_m, " ".join(each.compartments)) for each in middle] == [
        (near(3), 8, "bottom starboard"),
        (near(3), 17.5, "bottom starboard deck"),
        (10, 8, "bottom hold starboard"),
        (10, 17.5, "bottom hold starboard deck"),
    ]
    assert (middle[0].r, middle[0].v) == near((Chances(100, 20).r(35, 65, 3), v(8, 5)))
    assert sum(each.p * each.r * each.v for each in found.cases) == near(3)
    assert found.attained + sum(each.lost for each in found.groups) == near(1)


@pytest.mark.parametrize("particulars", [{}, {"kind": "passenger", "persons": 1500, "kg_m": 7.4}])
def test_each_s_is_that_of_its_worst_extent_flooded_alone(particulars):
    model = ferry(**particulars)
    deepest = [each for each in index(model).cases if each.draught == "deepest"]
    for worst, s in {each.worst: each.s for each in deepest}.items():
        assert s == pytest.approx(damage(model, EMPTY, worst).s, abs=0.005)
    assert any(0 < each.s < 1 for each in deepest)
    lesser = [each for each in deepest if each.worst != each.compartments]
    assert damage(model, EMPTY, lesser[0].compartments).s > lesser[0].s


def test_an_unsymmetrical_ship_gets_the_mean_of_her_sides():
    even, uneven = index(ferry()), index(ferry("stores"))
    assert (even.sides, uneven.sides) == (("starboard",), ("starboard", "port"))
    assert uneven.attained != near(even.attained)
    assert uneven.attained + sum(each.lost for each in uneven.cases) == near(1)


def test_a_full_tank_counts_where_that_is_worse():
    def worst(kind):
        spaces = [
            space("wing", x_m=(25, 75), y_m=(-10, -4)),
            space("middle", kind, x_m=(40, 60), y_m=(-4, 10)),
        ]
        found = index(barge(spaces, size_m=(100, 20, 16), kg_m=6, kind="passenger", persons=50, draught_m=2))
        return {each.worst for each in found.cases if each.compartments == ("wing", "middle")}

    assert worst("void") == {("wing", "middle")}
    assert ("wing",) in worst("tank")


def test_progress_rises_to_one():
    shares = []
    index(ferry(), shares.append)
    assert shares == sorted(shares) and shares[0] < shares[-1] == 1


def test_what_the_index_lacks_is_named():
    crowded = barge(
        [space(f"s{aft_m}", x_m=(aft_m, fore_m)) for aft_m, fore_m in pairwise(np.linspace(0, 100, 102))]
    )
    for model, message in [
        (changed(ferry(), subdivision=None), r"\[subdivision\]"),
        (changed(ferry(), mesh=None), "needs the hull"),
        (ferry(kind="passenger"), "ship.persons"),
        (barge(), r"no \[compartments\]"),
        (crowded, "101 zones"),
    ]:
        with pytest.raises(BadInput, match=message):
            index(model)
    assert "80% of the hull is in no compartment" in index(barge([space("a", x_m=(40, 60))])).notes[0]
