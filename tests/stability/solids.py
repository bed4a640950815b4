"""Ships built in memory, and manifold3d as a second opinion on them."""

from pathlib import Path

import numpy as np
from manifold3d import Manifold

from keelwatch.stability.model import (
    Compartment,
    Condition,
    Lightship,
    Loading,
    Model,
    Opening,
    Part,
    Particulars,
    Subdivision,
)

EMPTY = Condition(name="empty")


def triangles_of(solid):
    mesh = solid.to_mesh64()
    return np.array(mesh.vert_properties)[:, :3][np.array(mesh.tri_verts)]


def block(x_m, y_m, z_m):
    low, high = np.transpose([x_m, y_m, z_m])
    return Manifold.cube(high - low).translate(low)


def lumpy(rng):
    """About 100 by 20 by 12 m, with hollows and a tunnel."""
    points = rng.uniform((0, -10, 0), (100, 10, 12), (60, 3))
    bulb = Manifold.sphere(1, 24).scale((30, 7, 5)).translate(rng.uniform((30, -4, 4), (70, 4, 8)))
    return (
        Manifold.hull_points(points) + bulb - block((-1, 60), rng.uniform(-3, 0) + np.array([0, 2]), (3, 5))
    )


def below(solid, up, level_m):
    """The volume below a plane, and its centre."""
    wet = solid.trim_by_plane(-np.asarray(up), -level_m)
    if wet.is_empty():
        return 0.0, np.zeros(3)
    triangles = triangles_of(wet)
    shares = np.linalg.det(triangles)
    return wet.volume(), shares @ triangles.sum(axis=1) / 4 / shares.sum()


def space(name, kind="void", permeability=None, **spans):
    return Compartment(name=name, label=name, kind=kind, parts=(Part(**spans),), permeability=permeability)


def opening(name, kind, at_m, **more):
    return Opening(name=name, kind=kind, at_m=at_m, **more)


def ship(solid, mass_t, centre_m, spaces=(), openings=(), subdivision=None, **particulars):
    _, low_y, _, length_m, high_y, _ = solid.bounding_box()
    given = {"kind": "cargo", "summer_draught_m": 5.0, "length_m": length_m, "breadth_m": high_y - low_y}
    return Model(
        path=Path("model.toml"),
        ship=Particulars(name="Test", length_bp_m=length_m, **(given | particulars)),
        lightship=Lightship(mass_t=mass_t, centre_m=tuple(centre_m)),
        mesh=triangles_of(solid),
        compartments={each.name: each for each in spaces},
        openings={each.name: each for each in openings},
        subdivision=subdivision,
    )


def barge(spaces=(), openings=(), size_m=(100, 20, 10), draught_m=5.0, kg_m=6.0, tcg_m=0.0, **particulars):
    """A box that floats at that draught with nothing aboard."""
    length_m, breadth_m, depth_m = size_m
    solid = block((0, length_m), (-breadth_m / 2, breadth_m / 2), (0, depth_m))
    loadings = [Loading(draught_m=draught_m * share, kg_m=kg_m) for share in (1, 0.84, 0.6)]
    subdivision = Subdivision(
        length_m=length_m, aft_terminal_m=0, deepest=loadings[0], partial=loadings[1], light=loadings[2]
    )
    mass_t, centre_m = 1.025 * length_m * breadth_m * draught_m, (length_m / 2, tcg_m, kg_m)
    return ship(
        solid, mass_t, centre_m, spaces, openings, subdivision, summer_draught_m=draught_m, **particulars
    )
