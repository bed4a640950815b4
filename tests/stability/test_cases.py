"""Which damages the rules assume."""

from itertools import pairwise

import pytest

from keelwatch.stability import cases
from keelwatch.stability.damaged.assumed import Rules
from keelwatch.stability.shapes import shapes_of
from keelwatch.tests.stability.solids import EMPTY, barge, space


def in_a_row(length_m, *bulkheads_m, hold="dry-cargo", more=(), **particulars):
    """Spaces a, b, c ... from aft. b is the engine room."""
    spans = pairwise([0, *bulkheads_m, length_m])
    spaces = [
        space(name, "machinery" if name == "b" else hold, x_m=x_m)
        for name, x_m in zip("abcdefgh", spans, strict=False)
    ]
    return barge([*spaces, *more], size_m=(length_m, 30, 18), draught_m=8, kg_m=9, **particulars)


def assumed(model, rule):
    names = ["", *shapes_of(model).index]
    rules = [each for each in Rules(model).assumed() if rule in each.rule]
    return {
        "".join(sorted(names[body] for body in bodies))
        for each in rules
        for bodies in each.floodings
        if bodies
    }


@pytest.mark.parametrize(
    ("length_m", "wanted"), [(140, "a c d e"), (200, "a b c d e cd de"), (240, "a b c d e ab bc cd de")]
)
def test_a_tanker_is_damaged_by_her_length(length_m, wanted):
    model = in_a_row(length_m, 10, 35, 70, 110, hold="tank", kind="tanker")
    assert assumed(model, "side") == assumed(model, "I/28, bottom") == set(wanted.split())


def test_close_bulkheads_count_as_one():
    assert assumed(in_a_row(140, 10, 35, 70, 75, 110, kind="tanker"), "side") == {
        "a",
        "c",
        "d",
        "e",
        "f",
        "cd",
        "de",
    }
    assert "cde" in assumed(in_a_row(240, 10, 35, 70, 75, 110, kind="tanker"), "side")


@pytest.mark.parametrize(("step_m", "is_breached"), [(3, False), (3.2, True)])
def test_a_long_step_in_a_bulkhead_opens_both_sides_of_it(step_m, is_breached):
    spaces = [
        space("a", x_m=(0, 50), z_m=(0, 4)),
        space("b", x_m=(50, 100), z_m=(0, 4)),
        space("c", x_m=(0, 50 + step_m), z_m=(4, 10)),
        space("d", x_m=(50 + step_m, 100), z_m=(4, 10)),
    ]
    found = assumed(barge(spaces, kind="tanker"), "side")
    assert {"ac", "bd", "a", "c"} <= found and ("bc" in found) == is_breached


@pytest.mark.parametrize(
    ("wing_m", "bottom_m", "side", "bottom"), [(6.1, 2.1, False, False), (5.9, 1.9, True, True)]
)
def test_a_tankers_inner_skin_holds_only_beyond_the_damage(wing_m, bottom_m, side, bottom):
    inner_m = 15 - wing_m
    spaces = [
        space("c", "tank", y_m=(-inner_m, inner_m), z_m=(bottom_m, 18)),
        space("p", "tank", y_m=(inner_m, 15), z_m=(bottom_m, 18)),
        space("s", "tank", y_m=(-15, -inner_m), z_m=(bottom_m, 18)),
        space("u", "tank", z_m=(0, bottom_m)),
    ]
    model = barge(spaces, size_m=(240, 30, 18), kind="tanker", deadweight_t=30_000)
    assert assumed(model, "side") == {"u", "p", "s", "pu", "su"} | (
        {"cp", "cs", "cpu", "csu"} if side else set()
    )
    assert assumed(model, "I/28, bottom") == {"u"} | ({"pu", "su", "cu", "cpu", "csu"} if bottom else set())
    assert assumed(model, "raking") == {"u"}


@pytest.mark.parametrize(("deadweight_t", "longest"), [(19_000, ""), (20_000, "ef"), (75_000, "def")])
def test_raking_grows_with_deadweight(deadweight_t, longest):
    model = in_a_row(240, 10, 35, 90, 140, 200, hold="tank", kind="tanker", deadweight_t=deadweight_t)
    assert max(assumed(model, "raking"), key=len, default="") == longest


def test_bulk_carriers_and_reduced_freeboards():
    def model(length_m, freeboard_type):
        return in_a_row(length_m, 10, 35, 70, 110, kind="bulk-carrier", freeboard_type=freeboard_type)

    assert assumed(model(160, "B"), "XII/4") == assumed(model(140, "B-60"), "ICLL") == {"a", "c", "d", "e"}
    assert assumed(model(160, "B-100"), "ICLL") == {"a", "b", "c", "d", "e", "cd", "de"}


def test_a_passenger_ships_side_is_damaged_across_bulkheads_from_400_persons():
    few, many = (in_a_row(150, 10, 70, 140, kind="passenger", persons=persons) for persons in (399, 400))
    assert assumed(few, "side") == {"a", "b", "c", "d"}
    assert assumed(many, "side") == assumed(many, "bottom") == {"a", "b", "c", "d", "ab", "bc", "cd"}
    assert (assumed(few, "bow"), assumed(many, "bow"), assumed(few, "fore peak")) == (set(), {"cd"}, {"d"})


@pytest.mark.parametrize(("apart_m", "both_fail"), [(3.7, True), (3.8, False)])
def test_a_passenger_ships_damage_is_the_longer_of_the_two_readings(apart_m, both_fail):
    model = in_a_row(150, 10, 70, 70 + apart_m, kind="passenger", persons=218)
    assert ("bc" in assumed(model, "side")) == both_fail


def test_the_worst_comes_first_with_its_reason():
    found = cases(in_a_row(160, 10, 35, 55, 75, kind="bulk-carrier"), EMPTY)
    holds = [each for each in found.cases if "XII/4" in each.rule]
    assert [(each.breached, each.fate, each.passed) for each in holds[:1]] == [(("e",), "sinks", False)]
    assert all(each.passed and each.criteria["range"].value >= 20 for each in holds[1:]) and len(holds) == 4
    verdicts = [each.passed for each in found.cases]
    assert verdicts == sorted(verdicts) and (found.passed, found.failed) == (False, verdicts.count(False))


def test_with_no_condition_all_three_draughts_are_tried():
    found = cases(in_a_row(150, 10, 70, 140, kind="passenger", persons=100))
    assert {each.condition for each in found.cases} == {"deepest", "partial", "light"}
