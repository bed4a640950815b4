"""Hull files as they come: each is read to the right solid, or refused with its cause."""

import numpy as np
import pytest

from keelwatch.config.errors import BadInput
from keelwatch.stability import hydrostatic_table
from keelwatch.stability.geometry import volume_and_centre
from keelwatch.tests.stability.barge import barge, binary_stl, box

FINE = box(cuts=4)
MIDDLES = FINE.mean(axis=1)
RANDOM = np.random.default_rng(1)
HALF = FINE[MIDDLES[:, 1] > 0]
OFFSETS = "x\\z,0,5,10\n0,10,10,10\n50,10,10,10\n100,10,10,10\n"


def text_stl(triangles):
    facet = "facet normal 0 0 0\nouter loop\n" + "  vertex {:e} {:e} {:e}\n" * 3 + "endloop\nendfacet\n"
    return f"solid hull\n{''.join(facet.format(*each.ravel()) for each in triangles)}endsolid hull\n"


def obj(triangles):
    face = "v {} {} {}\n" * 3 + "f -3/1/1 -2//1 -1  # a face\n"
    return "o hull\n" + "".join(face.format(*each.ravel()) for each in triangles)


def mixed(triangles):
    return np.where(RANDOM.random((len(triangles), 1, 1)) < 0.5, triangles, triangles[:, ::-1])


def meshed_apart():
    """The sides and ends are coarser than the deck and the bottom, so no edge between them is shared."""
    coarse = box(cuts=3)
    return np.concatenate(
        [coarse[np.ptp(coarse[:, :, 2], axis=1) > 0], FINE[np.ptp(FINE[:, :, 2], axis=1) == 0]]
    )


def with_deck_at(z_m):
    return np.concatenate([FINE, FINE[MIDDLES[:, 2] == 0] + [0, 0, z_m]])


SOUND = {
    "inside out": (FINE[:, ::-1], ""),
    "mixed": (mixed(FINE), ""),
    "no deck": (mixed(FINE[MIDDLES[:, 2] < 10]), ""),
    "meshed apart": (mixed(meshed_apart()), ""),
    "cracked at each edge": (FINE + RANDOM.uniform(-0.001, 0.001, FINE.shape), ""),
    "each face twice": (np.concatenate([FINE, FINE[:, ::-1]]), ""),
    "faces of no area": (np.concatenate([FINE, FINE[:5, [0, 1, 1]], FINE[:5, [0, 0, 0]]]), ""),
    "an inner skin": (np.concatenate([FINE, box((2, -8, 2), (98, 8, 9))[:, ::-1]]), ""),
    "an inner solid": (np.concatenate([FINE, box((20, -8, 2), (40, 8, 9))]), ""),
    "an inner deck on the shell's edges": (with_deck_at(2.5), ""),
    "an inner deck of its own": (with_deck_at(3.1), ""),
    "two blocks face to face": (np.concatenate([box(high=(40, 10, 10)), box(low=(40, -10, 0))]), ""),
    "an open half": (HALF, "mirror = true"),
    "a closed starboard half": (box(high=(100, 0, 10)), "mirror = true"),
    "a half with no deck": (mixed(HALF[HALF.mean(axis=1)[:, 2] < 10]), "mirror = true"),
    "millimetres": (FINE * 1000, 'units = "mm"'),
    "a model in feet": (FINE / 0.3048 / 40, 'units = "ft"\nscale = 40'),
    "from midships": (FINE - [50, 0, 6], "origin_m = [-50, 0, -6]"),
    "y up": (FINE[:, :, [0, 2, 1]], 'axes = ["x", "-z", "y"]'),
    "no deck and no transom": (FINE[(MIDDLES[:, 2] < 10) & (MIDDLES[:, 0] > 0)], "close_flat_holes = true"),
    "a loose sheet": (np.concatenate([FINE, FINE[MIDDLES[:, 2] == 0] + [0, 0, 12]]), ""),
    "no bottom": (FINE[MIDDLES[:, 2] > 0], "close_flat_holes = true"),
}


def assert_is_the_barge(model):
    volume_m3, centre_m = volume_and_centre(model.hull)
    assert volume_m3 == pytest.approx(20000, rel=3e-4)
    assert centre_m == pytest.approx([50, 0, 5], abs=0.01)
    [row] = hydrostatic_table(model, [5])
    assert [row["volume_m3"], row["kmt_m"]] == pytest.approx([10000, 9.1667], rel=5e-4)


@pytest.mark.parametrize("oddity", SOUND)
def test_an_odd_mesh_gives_the_same_hull(tmp_path, oddity):
    triangles, keys = SOUND[oddity]
    assert_is_the_barge(barge(tmp_path, content=binary_stl(triangles), hull=keys))


@pytest.mark.parametrize(
    ("file", "content"),
    [
        ("a.STL", binary_stl(FINE, b"solid hull")),
        ("a.stl", text_stl(FINE).encode()),
        ("a.stl", text_stl(FINE).upper().replace("\n", "\r\n").replace(".", ",").encode("utf-16")),
        ("a.obj", obj(FINE).encode()),
        ("a.csv", OFFSETS.encode()),
        ("a.csv", b"Offsets\n;10;0,0\n100;10;10\n0;10;10,0\n"),
    ],
    ids=range(6),
)
def test_each_format_gives_the_same_hull(tmp_path, file, content):
    assert_is_the_barge(barge(tmp_path, file=file, content=content))


def test_what_was_mended_is_said(tmp_path):
    assert barge(tmp_path).notes == ()
    [note] = barge(tmp_path, content=binary_stl(SOUND["no deck"][0])).notes
    assert "no deck over 2,000 m2" in note


def test_twin_hulls_are_no_hollow(tmp_path):
    twins = np.concatenate([box(high=(100, -5, 10)), box(low=(0, 5, 0))])
    assert volume_and_centre(barge(tmp_path, content=binary_stl(twins)).hull)[0] == pytest.approx(10000)


def test_offsets_are_straight_between_their_points(tmp_path):
    model = barge(tmp_path, file="a.csv", content=b"x,0,10\n0,0,10\n50,10,10\n100,,4\n")
    assert volume_and_centre(model.hull)[0] == pytest.approx(2 * 500 * (7.5 + 6))


def cup():
    """Plating with a thickness: one solid, open at the top."""
    return np.concatenate([box(high=(100, 10, 1)), box((0, -10, 1), (100, -9, 10)), box((0, 9, 1))])


@pytest.mark.parametrize(
    ("file", "content", "cause"),
    [
        ("a.stl", binary_stl(FINE[1:]), "is open.*6.2 m2.*x = 0.00, y = -.*z = 0.00"),
        ("a.stl", binary_stl(HALF), "mirror = true"),
        ("a.stl", binary_stl(FINE * 1000), 'units = "mm"'),
        ("a.stl", binary_stl(FINE / 58), "scale of a model"),
        ("a.stl", binary_stl(FINE - [50, 0, 0]), "origin_m"),
        ("a.stl", binary_stl(FINE - [0, 0, 6]), "baseline"),
        (
            "a.stl",
            binary_stl(np.concatenate([FINE, box((10, -5, 7), (30, 5, 15))])),
            "overlap.*near x = [123]",
        ),
        ("a.stl", binary_stl(cup()), "hollow"),
        ("a.stl", binary_stl(FINE, b"solid")[:-70], "cut short: it holds 190 of its 192"),
        ("a.stl", binary_stl(FINE * [1, np.nan, 1]), "triangle 1: a corner is not a number"),
        ("a.stl", bytes(80) + (600_000).to_bytes(4, "little"), "limit of 500,000 triangles"),
        ("a.stl", text_stl(FINE).encode()[:3000], "cut short"),
        ("a.stl", text_stl(FINE).replace("e+00", "x", 1).encode(), "line 4: a vertex needs three"),
        ("a.stl", b"", "no triangles"),
        ("a.obj", b"v 0 0 0\nf 1 2 3\n", "line 2: a face names a vertex"),
        ("a.csv", OFFSETS.replace(",5,", ",n/a,").encode(), "column 3 has no height"),
        ("a.csv", b"x,0,5,10\n0,10,,10\n100,10,,10\n", "line 1: column 3, at height 5, has no figures"),
        ("a.csv", b"x,0,8,10\n0,10,10,-\n100,10,10\n", "column 4, at height 10, has no figures"),
        ("a.igs", b"S", "STL or OBJ"),
        (
            "a.csv",
            OFFSETS.replace("50,10,10", "50,10,").encode(),
            "line 3: the half-breadth at height 5 is empty",
        ),
        ("a.csv", OFFSETS.replace("50,", "500,").encode(), "line 4: the station 100"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_hull_is_refused_with_its_cause(tmp_path, file, content, cause):
    with pytest.raises(BadInput, match=cause):
        barge(tmp_path, file=file, content=content)
