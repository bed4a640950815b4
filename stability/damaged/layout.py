"""Which compartments a damage reaches.

The ends of the compartments cut the ship into zones, and each part of a compartment into a piece for each
zone that it lies in. A piece counts as reached when the box round it is, which errs towards more flooding.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...config.errors import BadInput
from ..flotation import Rows
from ..geometry import Flags, Floats, Indices, carve, outline, volume_and_centre
from ..model import Model, Part
from ..shapes import NO_VOLUME_M3, planes_of, shapes_of

SAME_M = 0.01
SIDES = ("starboard", "port")
HIGHEST_DAMAGE_M = 12.5  # above the waterline: SOLAS II-1/7.5

_STATIONS = 17


@dataclass(frozen=True)
class Pieces(Rows):
    body: Indices
    zone: Indices
    low_m: Floats  # (n, 3)
    high_m: Floats
    mean_inboard_m: Floats  # (n, 2): b of SOLAS II-1/7-1.1.2, from each of SIDES
    least_inboard_m: Floats  # (n, 2)
    on_bottom: Flags

    def bodies(self, chosen: Flags | None = None) -> frozenset[int]:
        return frozenset((self.body if chosen is None else self.body[chosen]).tolist())


class Layout:
    def __init__(self, model: Model, draught_m: float, ends_m: tuple[float, float] | None = None) -> None:
        """Distances inboard are taken at that draught. The first and last zones reach to `ends_m`."""
        _check(model)
        self._model, self._shapes = model, shapes_of(model)
        self._waterline = outline(model.hull, (0, 0, 1), draught_m)
        hull_m = float(self._shapes.bodies.low_m[0, 0]), float(self._shapes.bodies.high_m[0, 0])
        aft_m, fore_m = ends_m or hull_m
        parts = [(name, part) for name, each in model.compartments.items() for part in each.parts]
        ends = [x_m for _, part in parts for x_m in part.x_m or ()]
        inner = [
            x_m for x_m in ends if max(aft_m, hull_m[0]) + SAME_M < x_m < min(fore_m, hull_m[1]) - SAME_M
        ]
        self.limits_m = np.array([aft_m, *distinct(np.array(inner)), fore_m])
        rows = [row for name, part in parts for row in self._pieces(name, part)]
        self.pieces = Pieces(*map(np.array, zip(*rows, strict=True)))

    def _pieces(self, name: str, part: Part) -> Iterator[tuple[object, ...]]:
        mesh = self._shapes.mesh(name)
        if len(self._model.compartments[name].parts) > 1:
            mesh = carve(mesh, planes_of(part))
        cuts_m = [-1e6, *self.limits_m[1:-1], 1e6]
        for zone, (aft_m, fore_m) in enumerate(pairwise(cuts_m)):
            if not len(mesh) or min(fore_m, mesh[..., 0].max()) - max(aft_m, mesh[..., 0].min()) <= SAME_M:
                continue
            piece = carve(mesh, planes_of(Part(x_m=(aft_m, fore_m))))
            if volume_and_centre(piece)[0] < NO_VOLUME_M3:
                continue
            low_m, high_m = piece.min(axis=(0, 1)), piece.max(axis=(0, 1))
            (starboard_m, port_m), floor_m = _walls_m(part)
            mean_m, least_m = zip(
                self._inboard_m(-1, -low_m[1], -starboard_m, (low_m[0], high_m[0])),
                self._inboard_m(1, high_m[1], port_m, (low_m[0], high_m[0])),
                strict=True,
            )
            on_bottom = low_m[2] > floor_m + SAME_M or low_m[2] < SAME_M
            yield self._shapes.index[name], zone, low_m, high_m, mean_m, least_m, on_bottom

    def _inboard_m(
        self, sign: int, outer_m: float, wall_m: float, x_m: tuple[float, float]
    ) -> tuple[float, float]:
        """The mean distance from the shell, but at most twice the least; and the least."""
        if 0 < outer_m < wall_m - SAME_M:
            return 0.0, 0.0  # the shell bounds it before its wall does
        stations_m = np.linspace(x_m[0] + 1e-4, x_m[1] - 1e-4, _STATIONS)
        (x0, y0, _), (x1, y1, _) = self._waterline.transpose(1, 2, 0)
        with np.errstate(all="ignore"):
            along = (stations_m[:, None] - x0) / (x1 - x0)
            shell_m = np.where((along >= 0) & (along <= 1), sign * (y0 + along * (y1 - y0)), 0)
        distance_m = shell_m.max(axis=1, initial=0) - outer_m
        least_m = max(float(distance_m.min()), 0.0)
        return min(max(float(np.trapezoid(distance_m)) / (_STATIONS - 1), 0.0), 2 * least_m), least_m


def distinct(values: Floats) -> list[float]:
    """In order, less those within SAME_M of the one before."""
    ordered = np.sort(values)
    return list(ordered[np.diff(ordered, prepend=-np.inf) > SAME_M].tolist())


def reaching_down(pieces: Pieces, top_m: float) -> list[frozenset[int]]:
    """What floods when a damage reaches down from a height: to the keel first, and then to each deck."""
    under = pieces.low_m[:, 2] < top_m - SAME_M
    tops_m = pieces.high_m[:, 2]
    floors_m = [-np.inf, *distinct(tops_m[under & (tops_m < top_m - SAME_M)])]
    found = (pieces.bodies(under & (tops_m > floor_m + SAME_M)) for floor_m in floors_m)
    return [bodies for bodies in dict.fromkeys(found) if bodies]


def unaccounted(model: Model) -> tuple[str, ...]:
    """Notes on what the model leaves out, which makes her look safer than she is."""
    volumes_m3 = shapes_of(model).bodies.volume_m3
    missing = 1 - volumes_m3[1:].sum() / volumes_m3[0]
    notes = [f"{missing:.0%} of the hull is in no compartment, and is taken never to flood."] * int(
        missing > 0.02
    )
    return (*notes, *without_openings(model))


def without_openings(model: Model) -> tuple[str, ...]:
    if any(each.kind not in ("door", "duct") for each in model.openings.values()):
        return ()
    return ("The model has no openings, so the hull is taken as watertight at any heel.",)


def _walls_m(part: Part) -> tuple[tuple[float, float], float]:
    """The least and greatest y, and the least z, that a part's own planes allow."""
    corners = np.array(part.section_m or ((-np.inf, -np.inf), (np.inf, np.inf)))
    (starboard_m, port_m), (floor_m, _) = part.y_m or (-np.inf, np.inf), part.z_m or (-np.inf, np.inf)
    (least_y, least_z), (most_y, _) = corners.min(axis=0), corners.max(axis=0)
    return (max(starboard_m, least_y), min(port_m, most_y)), max(floor_m, least_z)


def _check(model: Model) -> None:
    if not model.compartments:
        raise BadInput(f"{model.path} has no [compartments] to damage.")
    for name, each in model.compartments.items():
        if not each.parts:
            raise BadInput(
                f"{model.path}: compartments.{name} has only a capacity table, so it is not known "
                "which damages reach it. Give its x_m, y_m and z_m instead."
            )
