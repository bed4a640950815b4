"""Holds floods that have been run forward against SOLAS II-1/7-2."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...config.systems.stability.answer import Waterline
from ..damaged import survival
from ..geometry import Flags, Floats, Indices
from .flooded import Attitude, Flooded, Reserve
from .flow import NO_VENT, Floods, Runs

LEVEL_WITH_THE_SEA_M = 0.05
CLEARANCE_M = 0.1
"""An opening that ends nearer to the sea than this may as well end under it."""
_MEETS = 1 - 1e-6


@dataclass(frozen=True, kw_only=True)
class Fate:
    verdict: Literal["lost", "unknown", "marginal", "survives"]
    cause: str
    """Words that follow "She"."""
    time_s: float
    worst_heel_deg: float
    final: Waterline | None = None
    s: float | None = None
    open_to_sea: Flags


def waterline_of(ship: Flooded, attitude: Attitude, row: int) -> Waterline:
    return Waterline(
        draught_aft_m=round(float(attitude.draught_m(0)[row]), 3),
        draught_fore_m=round(float(attitude.draught_m(ship.model.ship.length_bp_m)[row]), 3),
        heel_deg=round(float(attitude.heel_deg[row]), 1) + 0.0,
        gm_m=round(float(attitude.gm_m[row]), 3),
    )


class Judge:
    def __init__(
        self, ship: Flooded, floods: Floods, runs: Runs, heeling_lever_m: float, labels: dict[str, str]
    ) -> None:
        self._labels = labels
        self._ship, self._runs = ship, runs
        self._leads_to_unholed = ship.ways.vents_to_dry(floods.hole_m2 > 0)
        particulars, count = ship.model.ship, len(floods)
        is_full = runs.volumes_m3[-1] >= ship.rooms.capacity_m3 * (1 - 1e-6)
        is_level = (np.abs(runs.heads_m) < LEVEL_WITH_THE_SEA_M) | (is_full & (runs.heads_m < 0))
        self._open_to_sea = runs.flooded & is_level & runs.settled[:, None]
        is_ro_ro = np.array([ship.model.compartments[name].kind == "ro-ro" for name in ship.rooms.names])
        counts = particulars.kind == "ro-ro-passenger" and particulars.rules >= 2020
        ro_ro = np.asarray((runs.flooded & is_ro_ro).any(axis=1) & counts)
        enough_m = np.where(ro_ro, survival.RO_RO_GZ_M, survival.FINAL_GZ_M)
        enough_m = np.maximum(enough_m, survival.MOMENT_RESERVE_M + heeling_lever_m)

        rows = np.flatnonzero(runs.settled & (runs.vent == NO_VENT))
        self._place = dict(zip(rows.tolist(), range(len(rows)), strict=True))
        self._s, self._stages_s = np.zeros((2, count))
        if not len(rows):
            return
        # 7-2.1: the range ends as one of these dips.
        vents = ship.ways.vents_to_dry(runs.flooded) & floods.is_unprotected
        threats = np.hstack([vents, ship.ways.leading_on(self._open_to_sea, floods.is_open)])
        steps, of = self._stages(rows)
        both = np.concatenate([rows, of])
        self._reserve: Reserve = ship.reserve(
            np.concatenate([runs.volumes_m3[-1, rows], runs.volumes_m3[steps, of]]),
            np.concatenate([self._open_to_sea[rows], np.zeros_like(runs.flooded[of])]),
            threats[both],
            np.concatenate([enough_m[rows], np.full(len(of), survival.STAGE_GZ_M)]),
        )
        final, stages = self._reserve[np.arange(len(rows))], self._reserve[np.arange(len(rows), len(both))]
        s = survival.s_final(particulars, final.gz_max_m, final.range_deg, final.heel_deg, ro_ro[rows])
        self._s[rows] = s * survival.s_moment(final.gz_max_m, np.full(len(rows), heeling_lever_m))
        self._stages_s[rows] = 1
        s = survival.s_intermediate(particulars, stages.gz_max_m, stages.range_deg, stages.heel_deg)
        np.minimum.at(self._stages_s, of, s)

    def _label_of(self, vent: int) -> str:
        name = self._ship.ways.vents[vent].name
        return self._labels.get(name, name)

    def fate(self, row: int) -> Fate:
        ship, runs = self._ship, self._runs
        heels_deg = runs.heel_deg[:, row]
        worst_deg = round(float(heels_deg[np.abs(heels_deg).argmax()]), 1) + 0.0

        def ends(verdict: Literal["lost", "unknown"], cause: str, time_s: float = runs.end_s[row]) -> Fate:
            return Fate(
                verdict=verdict,
                cause=cause,
                time_s=float(time_s),
                worst_heel_deg=worst_deg,
                open_to_sea=np.zeros(len(ship.rooms), bool),
            )

        def is_lost(cause: str, time_s: float = runs.end_s[row]) -> Fate:
            """A weathertight opening is not trusted under water, so she is lost from when the first dips."""
            dips_s = np.where(self._leads_to_unholed[row], runs.dipped_s[row], np.inf)
            if dips_s.min(initial=np.inf) < time_s:
                cause, time_s = f"floods on through {self._label_of(int(dips_s.argmin()))}", dips_s.min()
            return ends("lost", cause, time_s)

        if runs.vent[row] != NO_VENT:
            return is_lost(f"floods on through {self._label_of(runs.vent[row])}")
        attitude, at = (self._reserve, self._place[row]) if row in self._place else (runs.ended, row)
        if attitude.beyond[at]:
            return ends("unknown", "goes deeper, or trims further, than the booklet's tables reach")
        if not attitude.afloat[at]:
            return is_lost("capsizes" if attitude.capsizes[at] else "sinks")
        if not runs.settled[row]:
            return ends("unknown", "is still taking water where the calculation ends")
        [heights_m] = attitude[[at]].height_m(ship.ways.vents_m)
        heights_m = np.append(
            np.where(ship.ways.vents_to_dry(runs.flooded[[row]])[0], heights_m, np.inf), np.inf
        )
        lowest = int(heights_m.argmin())
        if heights_m[lowest] < 0:
            return is_lost(f"floods on through {self._label_of(lowest)}")
        failing = self._failing(row, worst_deg)
        if not failing and heights_m[lowest] < CLEARANCE_M:
            failing = f"floats with {self._label_of(lowest)} all but under water"
        return Fate(
            verdict="marginal" if failing else "survives",
            cause=failing or "floats with s = 1, and keeps the criteria on the way",
            time_s=float(runs.end_s[row]),
            worst_heel_deg=worst_deg,
            final=waterline_of(ship, attitude, at),
            s=round(float(self._s[row]), 3),
            open_to_sea=self._open_to_sea[row],
        )

    def _failing(self, row: int, worst_deg: float) -> str:
        reserve, at = self._reserve, self._place[row]
        if self._s[row] < _MEETS:
            return (
                f"floats with too little in hand: s is {min(self._s[row], 0.99):.2f}, with "
                f"{abs(reserve.heel_deg[at]):.0f}° of heel, a range of {reserve.range_deg[at]:.0f}° and "
                f"a GZ of {reserve.gz_max_m[at]:.2f} m"
            )
        if self._stages_s[row] < _MEETS:
            return (
                f"floats in the end, but fails the criteria on the way, where she heels {abs(worst_deg):.0f}°"
            )
        return ""

    def _stages(self, rows: Indices) -> tuple[Indices, Indices]:
        """Steps and their floods: where she heels most, where she is least stiff, and half-way."""
        runs = self._runs
        moved_m3: Floats = np.abs(runs.volumes_m3[:, rows] - runs.volumes_m3[0, rows]).sum(axis=2)
        steps = [
            np.abs(runs.heel_deg[:, rows]).round(1).argmax(axis=0),
            runs.gm_m[:, rows].argmin(axis=0),
            (moved_m3 >= moved_m3[-1] / 2).argmax(axis=0),
        ]
        found = np.unique(np.column_stack([np.concatenate(steps), np.tile(rows, len(steps))]), axis=0)
        return found[:, 0], found[:, 1]
