import numpy as np
import pytest

from keelwatch.stability import booklet_files, booklet_tables, load_model
from keelwatch.stability.onboard.sketch import sketch_of
from keelwatch.tests.stability.barge import TANK, barge


def bounds(polygon):
    return pytest.approx([*np.min(polygon, axis=0), *np.max(polygon, axis=0)], abs=0.02)


def test_a_barge_is_sketched_as_she_is_built(tmp_path):
    sketch = sketch_of(barge(tmp_path, TANK))
    assert bounds(sketch.profile_m) == [0, 0, 100, 10]
    assert all(bounds(section) == [-10, 0, 10, 10] for _, section in sketch.sections_m)
    tank = sketch.compartments["tank"]
    assert (tank.pieces[0].x_m, bounds(tank.pieces[0].section_m)) == ((45, 55), [-5, 0, 5, 5])
    assert (250, 2.5) in tank.heights_m


def test_a_ship_known_by_her_tables_is_a_box_with_a_block_for_each_tank(tmp_path):
    model = barge(tmp_path, TANK)
    for name, text in booklet_files(model, booklet_tables(model)).items():
        (tmp_path / "tables" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "tables" / name).write_text(text)
    sketch = sketch_of(load_model(tmp_path / "tables" / "model.toml"))
    assert not sketch.has_hull
    assert len(sketch.profile_m) == 4
    [block] = sketch.compartments["tank"].pieces
    assert block.x_m == pytest.approx((45, 55))
    assert bounds(block.section_m) == [-5, 0, 5, 5]
