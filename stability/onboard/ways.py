"""The ways by which water passes between some of a model's compartments, or in from outside."""

from collections.abc import Collection, Iterable, Sequence

import numpy as np

from ..geometry import Flags
from ..model import Model, Opening

ROOT_2G = float(np.sqrt(2 * 9.81))
HOLE_FLOW_FACTOR = 0.6


def links_of(model: Model, open_doors: Collection[str]) -> list[Opening]:
    """The ducts, and those doors."""
    return [
        each
        for each in model.openings.values()
        if each.kind == "duct" or (each.joins and each.name in open_doors)
    ]


def reached_from(rooms: Iterable[str], links: Sequence[Opening]) -> set[str]:
    reached, count = set(rooms), -1
    while count != len(reached):
        count = len(reached)
        for link in links:
            if not reached.isdisjoint(link.joins or ()):
                reached.update(link.joins or ())
    return reached


class Ways:
    """A link is a door or a duct between two of the rooms. A vent is any opening to the weather."""

    def __init__(self, model: Model, rooms: Sequence[str]) -> None:
        index = {name: at for at, name in enumerate(rooms)}
        self.links = [
            each for each in model.openings.values() if each.joins and index.keys() >= set(each.joins)
        ]
        self.joins = np.array(
            [[index[name] for name in each.joins or ()] for each in self.links], np.intp
        ).reshape(-1, 2)
        self.sills_m = np.array([each.at_m for each in self.links], float).reshape(-1, 3)
        self.flow_m2 = np.array([(each.area_m2 or 0) * each.flow_factor for each in self.links], float)
        self.vents = [each for each in model.openings.values() if not each.joins]
        self.vents_m = np.array([each.at_m for each in self.vents], float).reshape(-1, 3)
        self._into = np.array([index.get(each.into or "", -1) for each in self.vents], np.intp)
        self.points_m = np.concatenate([self.vents_m, self.sills_m])

    def open_links(self, open_doors: Collection[str]) -> Flags:
        return np.array([each.kind == "duct" or each.name in open_doors for each in self.links], bool)

    def open_vents(self, open_doors: Collection[str]) -> Flags:
        """A door in the shell that stands open is as good as unprotected."""
        return np.array([each.kind == "unprotected" or each.name in open_doors for each in self.vents], bool)

    def vents_to_dry(self, flooded: Flags) -> Flags:
        """`(n, vents)`: those through which more of her could flood."""
        return ~np.pad(flooded, ((0, 0), (0, 1)))[:, self._into]

    def leading_on(self, open_to_sea: Flags, is_open: Flags) -> Flags:
        """`(n, links)`: those that have the sea on one side only."""
        leading: Flags = is_open & (open_to_sea[:, self.joins[:, 0]] != open_to_sea[:, self.joins[:, 1]])
        return leading
