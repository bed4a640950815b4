"""A ship known by her booklet's tables, and the tables that are made from a hull."""

import json
import subprocess
import sys

import numpy as np
import pytest

from keelwatch.config.errors import BadInput
from keelwatch.stability import booklet_tables, damage, judge_intact, load_model
from keelwatch.stability.tolerances import COMPARED, LEVER
from keelwatch.tests.stability.barge import CARGO, LIGHTSHIP, SHIP, TANK, WINDAGE, barge, loading, write_model
from keelwatch.tests.support import keelwatch

SHAPELY_HULL = b"x,0,1,3,10\n0,0,1,5,9\n20,6,9,10,10\n70,7,9.5,10,10\n90,2,4,5,8\n100,0,0,0,2\n"
VENT = "".join(f'[openings.vent{y_m}]\nkind = "unprotected"\nat_m = [30, {y_m}, 11]\n' for y_m in (-7, 7))
DRAUGHTS_M = np.arange(4, 6.01, 0.25)
AS_PRINTED = 'x_from = "midships"\nx_positive = "aft"\ndraughts = "extreme"\nassumed_kg_m = 5\n'


def typed_booklet(folder, settings=AS_PRINTED, change=lambda text: text):
    """The box barge, as a yard prints her: from midships, from under the keel, and for an assumed KG."""
    heels = np.radians([10, 20, 30, 40])
    rows = ["HYDROSTATIC TABLE", "Draft;Displ.;M.T.C.;L.C.B.;L.C.F.;TKM", "(m);(t);(t-m/cm);(m);(m);(m)"]
    curves = ["Draft (m);10°;20°;30°;40°"]
    for draught in DRAUGHTS_M:
        km_m = draught / 2 + 400 / (12 * draught)
        rows.append(f"{draught + 0.02:.2f};{2050 * draught:.1f};170.83;0.00;0.00 F;{km_m:.4f}")
        levers_m = np.sin(heels) * (km_m - 5 + (km_m - draught / 2) / 2 * np.tan(heels) ** 2)
        curves.append(f"{draught + 0.02:.2f};" + ";".join(f"{each:.4f}" for each in levers_m))
    files = {
        "hydrostatics": "\n".join(rows),
        "cross_curves": "\n".join(curves),
        "limiting_kg": "Displacement (t),Min GM (m)\n8200,1\n12300,2\n",
        "downflooding": "Draught (m),Flooding angle\n4.02,50\n6.02,30\n",
        "tank": "Sounding (cm),Volume (m3),LCG,TCG,VCG,IT (m4)\n0,0,,,,0\n"
        "250,250,10,0,1.25,833\n500,500,10,0,2.5,0",
    }
    for name, text in files.items():
        (folder / f"{name}.csv").write_text(change(text), encoding="utf-8")
    paths = "".join(f'{name} = "{name}.csv"\n' for name in files if name != "tank")
    (folder / "model.toml").write_text(
        f'[ship]\n{SHIP}kind = "cargo"\nkeel_thickness_m = 0.02\n{LIGHTSHIP}[booklet]\n{paths}{settings}'
        '[compartments.tank]\nkind = "tank"\ntable = "tank.csv"\n'
    )
    return load_model(folder / "model.toml")


def test_a_typed_booklet_gives_what_the_mate_works_by_hand(tmp_path):
    model = typed_booklet(tmp_path)
    condition = loading(
        model, CARGO.replace("8000", "7750") + "[fills]\ntank = { level_m = 2.5, density = 1 }"
    )
    found = judge_intact(model, condition, [15])
    gm_m = 9.1667 - (10000 * 6 + 250 * 1.25 + 833) / 10250
    trim_m = 250 * 10 / 17083
    assert (found.draught_aft_m, found.trim_m, found.gm_m) == pytest.approx(
        (5 + trim_m / 2, trim_m, gm_m), abs=1e-4
    )
    assert found.gz[0][1] == pytest.approx(0.25882 * (gm_m + 3.3333 * 0.26795**2), abs=0.002)
    assert (found.downflooding_deg, found.criteria["limiting_kg"].limit) == pytest.approx((40, 9.1667 - 1.5))


@pytest.mark.parametrize(
    ("settings", "old", "new", "cause"),
    [
        ('draughts = "extreme"\n', "", "", "line 4: .*x_from"),
        (AS_PRINTED.replace("assumed_kg_m = 5\n", ""), "", "", "set assumed_kg_m"),
        (AS_PRINTED, "10250.0", "1025.0", "line 8: the displacement repeats or turns back"),
        (AS_PRINTED, "170.83", "17083", "MTC does not fit"),
        (AS_PRINTED, "Sounding (cm)", "Sounding", "line 3: no compartment is so deep"),
        (AS_PRINTED, "TKM", "Other", "no header that names .*KMt"),
    ],
)
def test_a_slip_in_the_tables_is_refused(tmp_path, settings, old, new, cause):
    with pytest.raises(BadInput, match=cause):
        typed_booklet(tmp_path, settings, lambda text: text.replace(old, new))


def test_a_mistyped_figure_is_doubted(tmp_path):
    assert typed_booklet(tmp_path).notes == ()
    [note] = typed_booklet(tmp_path, change=lambda text: text.replace("9.1667", "19.1667")).notes
    assert "line 8: the KMt" in note


def test_nothing_is_read_beyond_the_tables(tmp_path):
    model = typed_booklet(tmp_path)
    for text, heel, cause in (
        (CARGO.replace("8000", "11000"), 0, "13,250 t is beyond the table"),
        (CARGO.replace("50,", "35,"), 0, "trim of 7.02 m"),
        (CARGO, 50, "heel of 50°"),
    ):
        with pytest.raises(BadInput, match=cause):
            judge_intact(model, loading(model, text), [heel])
    with pytest.raises(BadInput, match="needs the hull"):
        damage(model, loading(model, CARGO), ["tank"])


def test_the_tables_read_back_give_the_hulls_results_within_ur_l5(tmp_path):
    path = write_model(
        tmp_path, TANK + WINDAGE + VENT, "keel_thickness_m = 0.02", file="a.csv", content=SHAPELY_HULL
    )
    trims = ("--trim", -1, "--trim", 0.5, "--trim", 2)
    assert keelwatch("stability", "booklet", path, "-o", tmp_path / "out", *trims).returncode == 0
    models, random = (load_model(path), load_model(tmp_path / "out/model.toml")), np.random.default_rng(2)
    assert models[1].mesh is None and models[1].notes == ()
    for _ in range(8):
        mass_t, x_m, y_m, z_m, percent = random.uniform([2000, 44, -0.3, 4, 5], [7000, 50, 0.3, 7, 95])
        text = (
            f'sea_density = 1.015\nfree_surface = "inertia"\n'
            f"fills.tank = {{ percent = {percent}, density = 0.9 }}\n"
            f"weights.a = {{ mass_t = {mass_t}, centre_m = [{x_m}, {y_m}, {z_m}] }}"
        )
        hull, tables = (judge_intact(model, loading(model, text)) for model in models)
        for key in COMPARED.keys() - {"range_deg", "gz_max_m"}:
            wanted, got = (
                each.criteria[key].value if "area" in key else getattr(each, key) for each in (hull, tables)
            )
            assert got == pytest.approx(wanted, abs=COMPARED[key].around(wanted, 20)), key
        for (_, wanted), (_, got) in zip(hull.gz, tables.gz, strict=True):
            assert got == pytest.approx(wanted, abs=LEVER.around(wanted, 20))
        assert tables.criteria["weather"].value == pytest.approx(hull.criteria["weather"].value, rel=0.05)
    assert "is there already" in keelwatch("stability", "booklet", path, "-o", tmp_path).stderr


def test_the_limiting_kg_parts_what_passes_from_what_fails(tmp_path):
    model = barge(tmp_path, WINDAGE + VENT)
    limit = next(each for each in booklet_tables(model, [0]).limits if each.draught_m == pytest.approx(6))
    for over_m, failed in ((-0.005, []), (0.005, [limit.governed_by])):
        z_m = (12300 * (limit.kg_m + over_m) - 2250 * 6) / 10050
        found = judge_intact(
            model, loading(model, f"weights.a = {{ mass_t = 10050, centre_m = [50, 0, {z_m}] }}")
        )
        assert [name for name, each in found.criteria.items() if not each.passed] == failed


def test_the_commands_print_their_verdict_and_its_limits(tmp_path):
    model = barge(tmp_path)
    condition = tmp_path / "condition.toml"
    loading(model, CARGO.replace("6]", "10.3]"))
    failed = keelwatch("stability", "intact", model.path, condition)
    assert failed.returncode == 1
    for words in ("FAILS: ", "NOT ASSESSED: weather", "not an approved loading instrument", "Grain"):
        assert words in failed.stdout
    assert keelwatch("stability", "intact", model.path, condition, "--heel", "0:60:0").returncode == 2
    rows = keelwatch("stability", "hydrostatics", model.path, "--draught", 2, "--draught", 5, "--json").stdout
    assert [json.loads(row)["volume_m3"] for row in rows.splitlines()] == pytest.approx([4000, 10000])
    assert "model.toml is valid" in keelwatch("stability", "check", model.path).stdout


def test_listing_the_commands_imports_no_numpy_for_stability():
    code = "import sys, keelwatch.cli.stability; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_the_tables_of_a_ship_with_strength_limits_can_pass_and_say_what_they_leave_out(tmp_path):
    lightship = LIGHTSHIP + "distribution = [{ x_m = [0, 100], mass_t = 2250 }]\n"
    path = write_model(
        tmp_path, WINDAGE + "[strength]\nlimits = [{ x_m = 50, shear_t = 9000 }]", lightship=lightship
    )
    keelwatch("stability", "booklet", path, "-o", tmp_path / "out", "--trim", 0)
    (tmp_path / "laden.toml").write_text(CARGO)
    done = keelwatch("stability", "intact", tmp_path / "out/model.toml", tmp_path / "laden.toml")
    assert done.returncode == 0 and "Shear and bending are not among them" in done.stdout, done.stderr
