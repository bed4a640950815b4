"""Many damages followed to their end, through their stages, with the factor s of each."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..flotation import Floating, Load
from ..geometry import Flags, Floats, Indices
from ..model import Model
from ..shapes import shapes_of
from . import survival
from .residual import NO_OPENING, Curves, Effort, come_to_rest, follow
from .spreading import (
    EQUALISED_S,
    INSTANT_S,
    Breaches,
    Openings,
    Timetable,
    opened,
    part_filled,
    spread,
    wet_volumes_m3,
)

FILLING_SHARES = (0.25, 0.5, 0.75)
_STAGE_TIMES = (0.0, 0.2, 0.45)  # of the whole time, by which about a third and two thirds have passed


@dataclass(frozen=True)
class Phase:
    """States of one kind, with a row for each side to which each was heeled."""

    damage: Indices
    mark: Floats  # which stage it is: a time in seconds, or a share of the water
    curves: Curves
    rest: Floating
    covered: Indices  # the opening under water that makes s zero, or NO_OPENING
    s: Floats

    def least_s(self, count: int) -> Floats:
        least = np.ones(count)
        np.minimum.at(least, self.damage, self.s)
        return least

    def rows_of(self, damage: int) -> Indices:
        """The worst first."""
        rows = np.flatnonzero(self.damage == damage)
        return rows[np.lexsort((self.curves.range_deg[rows].round(2), self.s[rows].round(6)))]


class Flooding:
    """Row n of `intact` suffers row n of `breaches`."""

    def __init__(
        self, model: Model, openings: Openings, intact: Load, breaches: Breaches, effort: Effort
    ) -> None:
        self._ship, self._bodies = model.ship, shapes_of(model).bodies
        self.openings, self._intact, self._breaches, self._effort = openings, intact, breaches, effort
        self._spread, self._upright = spread(self._bodies, openings, intact, breaches, effort)
        self.breached, self.flooded = breaches.breached, self._spread.flooded
        self._ro_ro = self._floods_a_ro_ro_space(model)
        self._lever_m = breaches.heeling_moment_tm / intact.displacement_t
        self.load = opened(intact, self.flooded, breaches.permeability)
        count = len(intact)
        self.final = self._as_final(np.arange(count), np.ones(count), self.load)
        self._rest = self.final.rest[np.arange(count)]
        self._timetable = self._time(self._spread.wave > 0)
        self.cross_flooding_s = self._timetable.total_s

    def s(self) -> Floats:
        """7-2.1: the least of the final stage, of ten minutes into slow cross-flooding, and of the stages."""
        count = len(self._intact)
        s = self.final.least_s(count)
        slow = np.flatnonzero((self.cross_flooding_s > EQUALISED_S) & (s > 0))
        times_s = np.full(len(slow), EQUALISED_S)
        s = np.minimum(s, self._as_final(slow, times_s, self._after(slow, times_s)).least_s(count))
        if self._ship.carries_passengers or self._ship.rules >= 2020:
            for share in _STAGE_TIMES:  # one by one, as the first is often fatal
                s = np.minimum(s, self.equalising(s > 0, (share,)).least_s(count))
        return s

    def equalising(self, wanted: Flags, time_shares: tuple[float, ...] = _STAGE_TIMES) -> Phase:
        """The stages of cross-flooding that takes more than a minute."""
        slow = np.flatnonzero(wanted & (self.cross_flooding_s > INSTANT_S))
        damage = np.repeat(slow, len(time_shares))
        times_s = np.outer(self.cross_flooding_s[slow], time_shares).ravel()
        return self._as_stage(damage, times_s, self._after(damage, times_s))

    def filling(self, wanted: Flags) -> Phase:
        """The stages in which what floods at once is still filling."""
        afloat = np.flatnonzero(wanted & self._rest.afloat)
        damage, share = np.repeat(afloat, len(FILLING_SHARES)), np.tile(FILLING_SHARES, len(afloat))
        at_once = self._timetable[damage].shares_at(np.zeros(len(damage))) >= 1
        return self._as_stage(damage, share, self._part_filled(damage, at_once * share[:, None]))

    def water_m3(self) -> Floats:
        """In each body, at the end."""
        return wet_volumes_m3(self._bodies, self._rest, self.flooded) * self._breaches.permeability

    def _time(self, through_links: Flags) -> Timetable:
        water_m3 = wet_volumes_m3(self._bodies, self._rest, through_links) * self._breaches.permeability
        return Timetable.of(self._bodies, self._spread, self._rest, water_m3)

    def _after(self, damage: Indices, times_s: Floats) -> Load:
        return self._part_filled(damage, self._timetable[damage].shares_at(times_s))

    def _part_filled(self, damage: Indices, share: Floats) -> Load:
        share = share * self.flooded[damage]
        final_m3 = wet_volumes_m3(self._bodies, self._rest[damage], (share > 0) & (share < 1))
        return part_filled(self._intact[damage], share, self._breaches.permeability[damage], final_m3)

    def _floods_a_ro_ro_space(self, model: Model) -> Flags:
        counts = self._ship.kind == "ro-ro-passenger" and self._ship.rules >= 2020
        spaces = [
            body for name, body in shapes_of(model).index.items() if model.compartments[name].kind == "ro-ro"
        ]
        return np.asarray(self.flooded[:, spaces].any(axis=1) & counts)

    def _as_final(self, damage: Indices, mark: Floats, load: Load) -> Phase:
        ro_ro, lever_m = self._ro_ro[damage], self._lever_m[damage]
        enough_m = np.where(ro_ro, survival.RO_RO_GZ_M, survival.FINAL_GZ_M)
        enough_m = np.maximum(enough_m, survival.MOMENT_RESERVE_M + lever_m)
        fatal = np.ones(len(self.openings.names), bool)  # 7-2.5.2
        curves, rest, covered = self._trace(damage, load, enough_m, fatal, self._effort)
        s = survival.s_final(
            self._ship, curves.gz_max_m, curves.range_deg, rest.heel_deg, ro_ro[curves.state]
        )
        s *= survival.s_moment(curves.gz_max_m, lever_m[curves.state]) * (covered == NO_OPENING)
        return Phase(damage[curves.state], mark[curves.state], curves, rest, covered, s)

    def _as_stage(self, damage: Indices, mark: Floats, load: Load) -> Phase:
        fatal = (self.openings.kinds == "escape") & self._ship.carries_passengers  # 7-2.5.3
        effort = self._effort
        if np.isfinite(effort.enough_range_deg):
            effort = replace(effort, enough_range_deg=survival.STAGE_RANGE_DEG)
        curves, rest, covered = self._trace(
            damage, load, np.full(len(damage), survival.STAGE_GZ_M), fatal, effort
        )
        s = survival.s_intermediate(self._ship, curves.gz_max_m, curves.range_deg, rest.heel_deg)
        return Phase(
            damage[curves.state], mark[curves.state], curves, rest, covered, s * (covered == NO_OPENING)
        )

    def _trace(
        self, damage: Indices, load: Load, enough_gz_m: Floats, fatal: Flags, effort: Effort
    ) -> tuple[Curves, Floating, Indices]:
        openings = self.openings
        upright = self._upright
        if load is not self.load:
            upright = effort.upright(self._bodies, load, upright[damage])
        curves, rest = come_to_rest(self._bodies, load, upright, effort)
        threats = openings.threats(self.flooded[damage])
        depth_m = np.where(threats[curves.state] & fatal, -rest.height_m(openings.points_m), -1)
        deepest = np.pad(np.nan_to_num(depth_m, nan=-1), ((0, 0), (1, 0))).argmax(axis=1)
        unprotected = threats & openings.is_unprotected
        follow(self._bodies, load, (curves, rest), (openings.points_m, unprotected), enough_gz_m, effort)
        return curves, rest, deepest + NO_OPENING
