"""Where the water goes from a breach, through ducts and open doors, and how long it takes."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from ...config.errors import BadInput
from ..bodies import VOLUME, Bodies
from ..flotation import Floating, Load, Rows
from ..geometry import Flags, Floats
from ..model import Model
from ..shapes import shapes_of
from .residual import Effort

INSTANT_S = 60.0
EQUALISED_S = 600.0  # SOLAS II-1/7-2.2
_GRAVITY_M_PER_S2 = 9.81


@dataclass(frozen=True)
class Breaches(Rows):
    """Damages, each to a ship of its own loading. The columns of the last two are bodies."""

    heeling_moment_tm: Floats
    breached: Flags
    permeability: Floats


class Openings:
    """A model's openings as arrays. A link is a duct or an open door."""

    def __init__(self, model: Model, open_doors: Collection[str] = (), with_ducts: bool = True) -> None:
        index = shapes_of(model).index
        kept = [
            each
            for each in model.openings.values()
            if (each.kind != "door" or each.name in open_doors) and (each.kind != "duct" or with_ducts)
        ]
        self.names = [each.name for each in kept]
        self.points_m = np.array([each.at_m for each in kept], float).reshape(-1, 3)
        self.kinds = np.array([each.kind for each in kept], str)
        self.is_link = np.isin(self.kinds, ("door", "duct"))
        self.is_unprotected = self.is_link | (self.kinds == "unprotected")
        self.flow_m2 = np.array([(each.area_m2 or 0) * each.flow_factor for each in kept], float)
        # Body 0, the hull, is never flooded. It stands for a space that has no shape, or no name.
        self.into = np.array([index.get(each.into or "", 0) for each in kept], np.intp)
        joined = [[index.get(name, 0) for name in each.joins or ("", "")] for each in kept]
        self.joins = np.array(joined, np.intp).reshape(-1, 2)

    def leading_on(self, flooded: Flags) -> Flags:
        """The links that have water on one side only, `(n, openings)`."""
        leading: Flags = flooded[:, self.joins[:, 0]] != flooded[:, self.joins[:, 1]]
        return leading

    def threats(self, flooded: Flags) -> Flags:
        """The openings through which more of her could flood."""
        return np.where(self.is_link, self.leading_on(flooded), ~flooded[:, self.into])


def check_doors(model: Model, names: Collection[str]) -> None:
    doors = [name for name, each in model.openings.items() if each.kind == "door"]
    for name in names:
        if name not in doors:
            raise BadInput(
                f"{model.path} has no door named {name!r}. Its doors: {', '.join(doors) or 'none'}."
            )


def opened(intact: Load, flooded: Flags, permeability: Floats) -> Load:
    """With those compartments open to the sea. They lose their liquids."""
    load = intact[np.arange(len(intact))]
    load.buoyancy_t_per_m3[:] -= flooded * permeability * intact.buoyancy_t_per_m3[:, :1]
    load.liquid_m3[flooded] = load.liquid_t[flooded] = 0
    return load


def part_filled(intact: Load, share: Floats, permeability: Floats, final_m3: Floats) -> Load:
    """With a share of each compartment's final water in it, as an added weight that takes the place of that
    share of its own liquid. One whose share is 1 is open to the sea."""
    load = opened(intact, share >= 1, permeability)
    share = np.where(share >= 1, 0, share)
    water_t = final_m3 * permeability * intact.buoyancy_t_per_m3[:, :1]
    load.liquid_m3[:] += share * (final_m3 - load.liquid_m3)
    load.liquid_t[:] += share * (water_t - load.liquid_t)
    return load


def wet_volumes_m3(bodies: Bodies, floating: Floating, flooded: Flags) -> Floats:
    """The moulded volume of each flooded compartment that is below the sea."""
    volumes_m3 = np.zeros(flooded.shape)
    state, body = (flooded & floating.afloat[:, None]).nonzero()
    cut = bodies.below(body, floating.axes[state], floating.level_m[state])
    volumes_m3[state, body] = np.where(cut[:, VOLUME] > 1e-6, cut[:, VOLUME], 0)
    return volumes_m3


@dataclass(frozen=True)
class Spread(Rows):
    """For each damage and body: whether it floods, and if that is through links, how."""

    flooded: Flags
    wave: Floats  # how many links lie between it and the breach
    flow_m2: Floats  # the section of its links, times their flow factors
    head_m: Floats  # over those links, as they begin to run


def spread(
    bodies: Bodies, openings: Openings, intact: Load, breaches: Breaches, effort: Effort
) -> tuple[Spread, Floating]:
    """Water passes a link that is below the sea once she has settled with what is flooded so far.
    It also gives how she floats upright at the end."""
    wave, flow_m2, head_m = np.zeros((3, *breaches.breached.shape))
    flooded, rows = breaches.breached.copy(), np.arange(len(intact))
    upright = effort.upright(bodies, opened(intact, flooded, breaches.permeability), None)
    for number in range(1, len(bodies)):
        rows = rows[openings.leading_on(flooded[rows]).any(axis=1) & upright.afloat[rows]]
        if not len(rows):
            break
        load = opened(intact[rows], flooded[rows], breaches.permeability[rows])
        rest = effort.settle(bodies, load, upright[rows])
        rest[~rest.afloat] = upright[rows[~rest.afloat]]  # cross-flooding may be quick enough to save her
        depth_m = -rest.height_m(openings.points_m)
        running = openings.leading_on(flooded[rows]) & (depth_m > 0) & openings.joins.all(axis=1)
        state, link = running.nonzero()
        first, second = openings.joins[link].T
        reached = rows[state], np.where(flooded[rows[state], first], second, first)
        np.add.at(flow_m2, reached, openings.flow_m2[link])
        np.add.at(head_m, reached, openings.flow_m2[link] * depth_m[state, link])
        flooded[reached], wave[reached] = True, number
        rows = rows[running.any(axis=1)]
        load = opened(intact[rows], flooded[rows], breaches.permeability[rows])
        upright[rows] = effort.upright(bodies, load, upright[rows])
    return Spread(flooded, wave, flow_m2, head_m / np.maximum(flow_m2, 1e-12)), upright


def cross_flooding_s(water_m3: Floats, flow_m2: Floats, first_head_m: Floats, last_head_m: Floats) -> Floats:
    """MSC.362(92)."""
    speed_m_per_s = np.sqrt(2 * _GRAVITY_M_PER_S2) * (np.sqrt(first_head_m) + np.sqrt(last_head_m))
    time_s: Floats = 2 * water_m3 / np.maximum(flow_m2 * speed_m_per_s, 1e-12)
    return time_s


@dataclass(frozen=True)
class Timetable(Rows):
    """When each compartment begins to fill and how long it takes. One that is breached takes no time."""

    start_s: Floats
    takes_s: Floats
    slowing: Floats  # 1 where the head falls to nothing, and 0 where it does not fall

    @classmethod
    def of(cls, bodies: Bodies, found: Spread, rest: Floating, water_m3: Floats) -> Timetable:
        state, body = (found.wave * rest.afloat[:, None]).nonzero()
        first_m = found.head_m[state, body]
        last_m = np.maximum(rest.level_m[state] - bodies.levels_m(body, rest.up[state])[1], 0)
        start_s, takes_s, slowing = np.zeros((3, *found.wave.shape))
        takes_s[state, body] = cross_flooding_s(
            water_m3[state, body], found.flow_m2[state, body], first_m, last_m
        )
        slowing[state, body] = (np.sqrt(first_m) - np.sqrt(last_m)) / (np.sqrt(first_m) + np.sqrt(last_m))
        for wave in range(1, int(found.wave.max(initial=0))):
            start_s += (found.wave > wave) * (takes_s * (found.wave == wave)).max(axis=1, keepdims=True)
        return cls(start_s, takes_s, slowing)

    @property
    def total_s(self) -> Floats:
        total_s: Floats = (self.start_s + self.takes_s).max(axis=1)
        return total_s

    def shares_at(self, time_s: Floats) -> Floats:
        """Of each compartment's final water. The root of the head falls evenly with time."""
        gone = np.clip((time_s[:, None] - self.start_s) / np.maximum(self.takes_s, 1e-9), 0, 1)
        done = (self.start_s + self.takes_s <= INSTANT_S) | (gone == 1)
        return np.where(done, 1, gone * (1 + self.slowing * (1 - gone)))
