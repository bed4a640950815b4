"""Models and conditions: what is read, and where a mistake is said to be."""

import pytest

from keelwatch.config.errors import BadInput
from keelwatch.stability import check_model
from keelwatch.tests.stability.barge import CARGO, TANK, barge, loading

HEADER = "Name,Mass (t),LCG (m),TCG (m),VCG (m),Percent,Density,FSM (tm)\n"


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    return barge(tmp_path_factory.mktemp("barge"), TANK + 'label = "No. 2 D.B."\n')


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        (TANK.replace("[45, 55]", "[55, 45]"), "line 15: compartments.tank.x_m: runs from 55 to 45"),
        (TANK.replace("[45, 55]", "[145, 155]"), "compartments.tank.* wholly outside the hull"),
        (TANK + "permeability = 95", "line 18: .*more than the whole"),
        (TANK + "section_m = [[0, 0], [4, 0], [1, 1], [0, 4]]", "not convex"),
        (TANK + '[openings.a]\nkind = "door"\nat_m = [1, 0, 1]\njoins = ["tank", "tnak"]', 'mean "tank"'),
        ('[openings.a]\nkind = "unprotected"\nat_m = [600, 0, 11]', "openings.a.at_m: x = 600"),
        ("distribution = [{ x_m = [0, 100], mass_t = 2000 }]", "adds up to 2,000.0 t"),
        ("[strength]\nlimits = [{ x_m = 50, shear_t = 9 }]", "distribution: is missing"),
        ("".join(f"[compartments.c{each}]\n" for each in range(301)), "over the limit of 300"),
    ],
    ids=range(9),
)
def test_a_bad_model_is_refused_with_the_place(tmp_path, more, cause):
    with pytest.raises(BadInput, match=cause):
        barge(tmp_path, more)


@pytest.mark.parametrize("amount", ["percent = 40", "level_m = 2", "volume_m3 = 200", "mass_t = 180"])
def test_a_fill_may_be_given_in_any_way(model, amount):
    fill = loading(model, f"[fills]\ntank = {{ {amount}, density = 0.9 }}").fills["tank"]
    assert (fill.volume_m3, fill.mass_t) == pytest.approx((200, 180))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[fills]\ntank = { percent = 101, density = 1 }", "line 2: fills.tank.percent: .*more than full"),
        ("[fills]\ntank = { mass_t = 510, density = 1 }", "102.0% of the 500.0 m3"),
        ("[fills]\ntank = { level_m = 6, density = 1 }", "from 0 to 5.00 m"),
        ("[fills]\ntank = { percent = 50, level_m = 1, density = 1 }", "disagree"),
        ("[fills]\ntank = { percent = 50 }", "no density"),
        ("[fills]\ntank = { percent = 50, density = 1025 }", "not in t/m3"),
        ("[fills]\ntnak = { percent = 50, density = 1 }", 'mean "tank"'),
        (CARGO.replace("50, 0, 6", "120, 0, 6"), "line 2: weights.cargo.centre_m: x = 120 m is outside"),
        (CARGO.replace("50, 0, 6", "50, 11, 6"), "y = 11 m is outside"),
        (CARGO.replace("50, 0, 6", "50, 0, 600"), "z = 600 m is outside"),
        (CARGO.replace("8000", "-8000"), "negative"),
        ("", "is empty"),
    ],
)
def test_a_bad_condition_is_refused_with_the_place(model, text, cause):
    with pytest.raises(BadInput, match=cause):
        loading(model, text)


def test_a_weight_may_stand_on_deck_but_not_beside_a_fine_bow(tmp_path):
    model = barge(tmp_path, file="a.csv", content=b"x,0,10\n0,10,10\n80,10,10\n100,0,0\n")
    assert loading(model, CARGO.replace("50, 0, 6", "50, 10, 18")).weights["cargo"].centre_m == (50, 10, 18)
    with pytest.raises(BadInput, match="finer there"):
        loading(model, CARGO.replace("50, 0, 6", "95, 8, 6"))


@pytest.mark.parametrize(
    "text",
    [
        "Sea density 1.01\n" + HEADER + "cargo,8000,50,-1.5,6\ntank,,,,,40,0.9\n",
        "Departure\nItem;Weight [t];L.C.G.;TCG (m, + stbd);KG;Sounding (cm);SG\nLightship;2250;50;0;6\n"
        "cargo;8000;50;1,5;6\n\nNo 2 DB;;;;;200;0,9\nTotal;10430;50;1,1;5,9\nSea density;;;;;;1,01\n",
        HEADER + "cargo,8000,50,1.5 S,6\nTANK,180,50,0,1,40\nWater density,,,,,,1.01",
    ],
    ids=["plain", "as a mate keeps it", "with sides"],
)
def test_the_spreadsheet_gives_the_same_condition(model, text):
    condition = loading(model, text, "sheet.csv")
    assert [(each.mass_t, each.centre_m) for each in condition.weights.values()] == [(8000, (50, -1.5, 6))]
    fill = condition.fills["tank"]
    assert (fill.volume_m3, fill.density, condition.sea_density) == pytest.approx((200, 0.9, 1.01))


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("tnak,180,50,0,1,40,0.9", 'line 2: "tnak": is no compartment.*mean "tank"'),
        (",,,,,40,1", "line 2: .*has no name"),
        ("tank,180,50,0,1", "no density"),
        ("tank,,,,,140,1", "line 2: .*more than full"),
        ("tank,,,,,40,1\ntank,,,,,50,1", "line 3: .*twice"),
        ("cargo,8000,50,0,", "needs a mass, an LCG and a VCG"),
        ("cargo,,50,0,6", "no mass"),
        ("cargo,8000,-20,0,6", "line 2: .*outside the hull"),
        ("Lightship,2000,50,0,6", "the model's is 2250"),
    ],
)
def test_a_bad_spreadsheet_is_refused_with_its_line(model, rows, cause):
    with pytest.raises(BadInput, match=cause):
        loading(model, HEADER + rows, "sheet.csv")


def test_check_doubts_overlaps_and_gaps(tmp_path):
    spans = {"a": "[0, 30]", "b": "[28, 60]", "c": "[62, 100]"}
    spaces = "".join(f'[compartments.{name}]\nkind = "void"\nx_m = {span}\n' for name, span in spans.items())
    doubts = "\n".join(check_model(barge(tmp_path, spaces)).doubts)
    assert "a and b overlap by 400.0 m3" in doubts
    assert "gap from x = 60 to 62 m: 240.0 m3" in doubts
    assert (doubts.count("overlap"), doubts.count("gap")) == (1, 1)


@pytest.mark.parametrize(
    ("approved", "holds"),
    [
        ("gm_m = 3.21", True),
        ("gm_m = 3.22", False),
        ("displacement_t = 10450\narea_0_30 = 0.49\ngz = [[10, 0.6]]", True),
        ("gz = [[10, 0.63]]", False),
        ("downflooding_deg = 40", False),
        ('flood = ["tank"]\ndraught_aft_m = 5.24', True),
        ('flood = ["tank"]\ndraught_aft_m = 5', False),
    ],
)
def test_a_stored_test_holds_within_ur_l5(tmp_path, approved, holds):
    model = barge(tmp_path, f'{TANK}[tests.laden]\ncondition = "condition.toml"\n{approved}')
    loading(model, CARGO)
    assert check_model(model).passed is holds
