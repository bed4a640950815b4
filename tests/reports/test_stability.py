"""The booklet and the drawings, of a box barge whose figures can be worked by hand."""

from math import radians, tan
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

from keelwatch import stability
from keelwatch.reports.stability import cuts, views, working
from keelwatch.reports.stability.triangle import _cell
from keelwatch.reports.stability.words import lever_rows
from keelwatch.stability import outlines
from keelwatch.stability.damaged.sweep import levers_of
from keelwatch.tests.reports.files import pages_of
from keelwatch.tests.stability.barge import CARGO, WINDAGE, barge, binary_stl, box, loading
from keelwatch.tests.support import keelwatch

NAME = "<b>Sand & ore</b>"
SPACES = """
[subdivision]
length_m = 100
deepest = { kg_m = 6 }
partial = { kg_m = 6 }
light = { draught_m = 4, kg_m = 6 }
[compartments]
aft = { kind = "machinery", x_m = [0, 40] }
tank = { kind = "tank", x_m = [40, 60], section_m = [[-10, 0], [0, 0], [0, 5], [-10, 10]] }
fore = { kind = "void", x_m = [60, 100] }
[tests.laden]
condition = "condition.toml"
displacement_t = 10250
"""


@pytest.fixture
def model(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model = barge(tmp_path, WINDAGE + SPACES)
    loading(model, f'name = "{NAME}"\n{CARGO}')
    return model


def test_outlines_have_the_areas_of_their_shapes(model):
    assert outlines.hull_outline(model, "profile").area == pytest.approx(1000, rel=1e-3)
    assert outlines.hull_outline(model, "plan").area == pytest.approx(2000, rel=1e-3)
    assert outlines.compartment_outline(model, "tank", "plan").bounds == pytest.approx(
        (40, -10, 60, 0), abs=1e-3
    )
    assert outlines.compartment_section(model, "tank", 50).area == pytest.approx(75)
    assert outlines.rings(outlines.compartment_section(model, "tank", 70)) == []


def test_a_plan_is_a_cut_and_shows_only_what_is_at_its_height(model):
    assert outlines.compartment_cut(model, "tank", "plan", 7.5).bounds == pytest.approx((40, -10, 60, -5))
    assert outlines.compartment_cut(model, "tank", "profile", -2).bounds == pytest.approx(
        (40, 0, 60, 6), abs=0.01
    )
    assert outlines.compartment_cut(model, "tank", "profile", 2).is_empty


def test_each_flooded_compartment_is_on_a_plan_and_the_section_goes_through_most(tmp_path):
    model = barge(
        tmp_path,
        '[compartments]\nhold = { kind = "void", x_m = [20, 80], z_m = [2, 10] }\n'
        'bottom = { kind = "tank", x_m = [20, 40], z_m = [0, 2] }\n',
    )
    assert cuts.section_x_m(model, ["hold", "bottom"]) == pytest.approx(30)
    _, upper, lower, _ = views.views(views.Scene(model, flooded=("hold", "bottom")))
    assert [[text for _, text, _, _ in each.words] for each in (upper, lower)] == [
        ["Plan at z = 6.0 m", "hold"],
        ["Plan at z = 1.0 m", "bottom"],
    ]


def test_levers_to_port_have_the_signs_of_their_curve():
    [rows] = lever_rows([(0, 0.2), (-10, -0.5), (-20, None)])
    assert rows == [["To port °", "0", "10", "20"], ["GZ m", "-0.200", "0.500", "-"]]


def test_a_heel_to_starboard_puts_the_right_of_the_section_deeper(model):
    sketch = views.section(views.Scene(model, (5, 5), heel_deg=10))
    [[hull]] = [rings for rings, ink in sketch.shapes if ink == views._HULL]
    [[water]] = [rings for rings, ink in sketch.shapes if ink == views._WATERLINE]
    wet = shapely.Polygon(hull) & shapely.box(0, 0, 1000, water[0][1])
    assert wet.area == pytest.approx(shapely.Polygon(hull).area / 2, rel=1e-3)
    (left, _), (right, _) = sorted(sorted(set(hull), key=lambda spot: spot[1])[:2])
    lowest = min(hull, key=lambda spot: spot[1])
    assert lowest[0] == right > left and wet.centroid.x > np.mean([water[0][0], water[1][0]])


def test_the_cells_of_the_triangle_diagram_tile_it(model):
    found = stability.index(model)
    cells = [_cell(group, found.zone_limits_m) & shapely.box(0, 0, 100, 20) for group in found.groups]
    assert (
        sum(each.area for each in cells)
        == pytest.approx(shapely.union_all(cells).area)
        == (100 + 80) / 2 * 20
    )


def test_the_curve_of_a_case_is_that_of_its_damage(model):
    condition = loading(model, CARGO.replace("8000", "3000"))
    case = next(each for each in stability.cases(model, condition).cases if each.fate == "floats")
    expected = stability.damage(model, condition, case.breached, heels_deg=[5, 15]).gz
    assert np.array(levers_of(model, condition, case, np.array([5.0, 15]))) == pytest.approx(
        np.array(expected)
    )


def test_the_worked_example_gives_the_wall_sided_lever(model):
    found = stability.judge_intact(model, loading(model, CARGO))
    steps, levers = working.by_hand(model, stability.booklet_tables(model, [0]).booklet, found)
    assert steps[-4:] == pytest.approx([5, 5, 9.167, 3.167], abs=0.002)
    assert levers[2][0] == pytest.approx(
        np.sin(radians(10)) * (3.167 + 3.333 * tan(radians(10)) ** 2), abs=0.002
    )


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("intact model.toml condition.toml", "GM 3.17 m"),
        ("damage model.toml condition.toml --flood tank", "Section at x = 50.0 m"),
        ("damage model.toml condition.toml --flood aft,fore", "She sinks"),
        ("cases model.toml condition.toml", "The worst: SOLAS"),
        ("index model.toml", "Length of damage"),
    ],
)
def test_each_result_is_drawn_with_its_notice_and_users_text_stays_text(model, command, words):
    for name in "out.pdf", "out.svg":
        keelwatch("stability", *command.split(), "-o", name)
    svg = " ".join(ElementTree.parse("out.svg").getroot().itertext())
    for text in svg, " ".join(pages_of("out.pdf")):
        assert words in text and "not an approved loading instrument" in text
        assert NAME in text or command.startswith("index")


def test_a_booklet_from_the_hull_and_one_from_its_tables(model, tmp_path):
    keelwatch("stability", "booklet", "model.toml", "--trim", "0", "-o", "hull.pdf")
    keelwatch("stability", "booklet", "model.toml", "condition.toml", "--trim", "0", "-o", "tables")
    keelwatch("stability", "booklet", "tables/model.toml", "-o", "tables.pdf")
    for name in "hull.pdf", "tables.pdf":
        cover, *pages = pages_of(name)
        text = " ".join(pages)
        assert "not approved" in cover and ("need her hull" in cover) == (name == "tables.pdf")
        assert all("Not an approved loading instrument" in page for page in pages)
        number = next(at for at, page in enumerate(pages, 2) if "9. Cross curves" in page)
        assert f"9. Cross curves {number} " in cover
        assert f"Condition 1: {NAME}" in text and f"Example: {NAME}" in text and "): holds" in text
        assert "5.000 5.000 10000.0 10250.0 50.000 2.500" in text
        assert "1.00 200.0 50.00 -5.00 0.50" in text  # a tank to starboard keeps its sign
    # The curve must not leap up where the given limit ends, at her lightest service draught.
    limits = stability.booklet_tables(stability.load_model("tables/model.toml")).limits
    assert min(each.draught_m for each in limits) == pytest.approx(4, abs=0.01)


def test_an_unknown_kind_of_drawing_is_refused_before_any_work(model, tmp_path):
    done = keelwatch("stability", "index", "missing.toml", "-o", "out.png")
    assert "ends in .pdf or .svg" in done.stderr and not (tmp_path / "out.png").exists()


def test_no_output_passes_a_ship_whose_windage_is_unknown(model, tmp_path):
    barge(tmp_path, SPACES[SPACES.index("[compartments]") :])
    for name in "out.pdf", "out.svg":
        done = keelwatch("stability", "intact", "model.toml", "condition.toml", "-o", name)
    keelwatch("stability", "booklet", "model.toml", "--trim", "0", "-o", "booklet.pdf")
    booklet = " ".join(pages_of("booklet.pdf"))
    for text in done.stdout, " ".join(pages_of("out.pdf")), (tmp_path / "out.svg").read_text(), booklet:
        assert "INCOMPLETE" in text and "wind_heel, weather" in text and "She meets" not in text
    assert done.returncode == 1 and "the true limit may be lower" in booklet


def test_a_ship_that_lists_to_port_has_her_curve_and_its_table_to_port(model):
    condition = loading(model, CARGO.replace("50, 0,", "50, 0.5,"))
    keelwatch("stability", "intact", "model.toml", "condition.toml", "--heel", "10,20", "-o", "out.pdf")
    text, levers_m = " ".join(pages_of("out.pdf")), -stability.gz_curve(model, condition, [-10, -20])
    assert "Heel to port" in text and "To port ° 10 20 GZ m {:.3f} {:.3f}".format(*levers_m) in text


def test_a_drawing_says_that_the_hull_was_mended(model, tmp_path):
    barge(tmp_path, content=binary_stl(box()[box()[:, :, 2].min(axis=1) < 10]))
    keelwatch("stability", "intact", "model.toml", "condition.toml", "-o", "out.svg")
    assert "no deck" in (tmp_path / "out.svg").read_text()
