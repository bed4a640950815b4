"""A box barge, 100 by 20 by 10 m, whose every figure can be worked by hand."""

import itertools

import numpy as np

from keelwatch.stability import load_condition, load_model

SHIP = 'name = "Barge"\nlength_bp_m = 100\nsummer_draught_m = 6\n'
LIGHTSHIP = "[lightship]\nmass_t = 2250\ncentre_m = [50, 0, 6]\n"
WINDAGE = '[windage]\nprofile_m = [[0, 0], [100, 0], [100, 15], [0, 15]]\nbilge = "sharp"\n'
TANK = '[compartments.tank]\nkind = "tank"\nx_m = [45, 55]\ny_m = [-5, 5]\nz_m = [0, 5]\n'
CARGO = "[weights]\ncargo = { mass_t = 8000, centre_m = [50, 0, 6] }\n"
"""With it she floats at 5 m, where KM is 9.167 m."""


def box(low=(0, -10, 0), high=(100, 10, 10), cuts=1):
    """Facing outward, with each side in `cuts` by `cuts` squares."""
    triangles = []
    for axis, top, row, column in itertools.product(range(3), (0, 1), range(cuts), range(cuts)):
        square = [(top * cuts, row + u, column + v) for u, v in ((0, 0), (1, 0), (1, 1), (0, 1))]
        corners = np.roll(square, axis, axis=1)[:: 1 if top else -1] / cuts
        triangles += [corners[[0, 1, 2]], corners[[0, 2, 3]]]
    return low + np.array(triangles) * np.subtract(high, low)


def binary_stl(triangles, header=b""):
    facets = np.zeros(len(triangles), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    facets["corners"] = triangles
    return header.ljust(80) + len(triangles).to_bytes(4, "little") + facets.tobytes()


def write_model(
    folder, more="", ship="", kind="cargo", hull="", file="hull.stl", content=None, lightship=LIGHTSHIP
):
    (folder / file).write_bytes(binary_stl(box()) if content is None else content)
    path = folder / "model.toml"
    path.write_text(
        f'[ship]\n{SHIP}kind = "{kind}"\n{ship}\n[hull]\nfile = "{file}"\n{hull}\n{lightship}{more}'
    )
    return path


def barge(folder, *more, **parts):
    return load_model(write_model(folder, *more, **parts))


def loading(model, text, name="condition.toml"):
    path = model.path.with_name(name)
    path.write_text(text)
    return load_condition(path, model)
