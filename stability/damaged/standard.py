"""The three loadings of SOLAS II-1/7.1, ready to be damaged."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...config.errors import BadInput
from ..flotation import Load
from ..geometry import Flags
from ..hydrostatics import load_at_draught
from ..model import Loading, Model, Subdivision
from ..shapes import shapes_of
from .survival import DRAUGHTS, heeling_moment_tm, permeability_at


def subdivision_of(model: Model, needed_by: str) -> Subdivision:
    if model.subdivision is None:
        raise BadInput(f"{model.path}: {needed_by} needs a [subdivision] table, with its three draughts.")
    return model.subdivision


class Standard:
    """Each array has a row for each of DRAUGHTS."""

    def __init__(self, model: Model, subdivision: Subdivision) -> None:
        self.loadings: list[Loading] = [getattr(subdivision, name) for name in DRAUGHTS]
        self.load = Load.joined(
            [load_at_draught(model, at.draught_m, at.kg_m, at.trim_m) for at in self.loadings]
        )
        self.moment_tm = np.array([heeling_moment_tm(model, at.draught_m, at.trim_m) for at in self.loadings])
        spaces = [model.compartments[name] for name in shapes_of(model).index]
        self.permeability = np.array(
            [[0, *(permeability_at(each, at) for each in spaces)] for at in DRAUGHTS]
        )
        # 7-3.1: a space for liquids is full or empty, whichever is worse.
        self.may_be_full = frozenset(
            body for body, each in enumerate(spaces, 1) if each.kind == "tank" and each.permeability is None
        )


def as_flags(sets: Iterable[frozenset[int]], body_count: int) -> Flags:
    rows = list(sets)
    flags = np.zeros((len(rows), body_count), bool)
    for row, bodies in enumerate(rows):
        flags[row, list(bodies)] = True
    return flags
