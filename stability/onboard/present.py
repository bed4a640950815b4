"""The water that is in her now: by the gauges, and where they are blind, by the last forecast."""

import numpy as np

from ...config.systems.stability.request import Course, Findings, Level, Request
from ..geometry import Flags, Floats
from .flooded import Flooded

LIKELY, WORST, EARLIER, LEAST = range(4)
"""The rows of its states. The third is the likely one a moment ago, and the last has only what is seen."""
MOMENT_S = 10.0
_ROUNDS = 4
_MOST_PACE = 1.5
_PACES = np.array(sorted(_MOST_PACE ** np.linspace(-1, 1, 15), key=lambda pace: abs(pace - 1)))
_TELLING_SHARE = 0.1

_UNSEEN = Level(by="lost")


class Present:
    def __init__(self, ship: Flooded, request: Request) -> None:
        rooms, findings = ship.rooms, request.findings
        self.levels = [request.levels.get(name, _UNSEEN) for name in rooms.names]
        self.is_gauged: Flags = np.array([each.by == "gauge" for each in self.levels], bool)
        least_m = np.tile([each.level_m for each in self.levels], (4, 1))
        rises = np.array([each.rise_m_per_s or 0.0 for each in self.levels]) * self.is_gauged
        # The rate is taken over a moment to come where the room was dry a moment ago.
        self._sign = np.where(least_m[0] - rises * MOMENT_S > 0.03, -1.0, 1.0)
        least_m[EARLIER] += self._sign * rises * MOMENT_S
        most_m = np.array([[1e3 if each.most_m is None else each.most_m for each in self.levels]] * 4)

        self._ship, self._findings, self._age_s = ship, findings or Findings(), request.findings_age_s
        heel_deg = request.measured.heel_deg or 0.0
        self.intact = ship.pose(ship.liquid_m3[None], heel_deg=heel_deg)
        self.pose = self.intact[[0] * 4]
        # A gauge's level gives a volume only once her trim and heel are known, and they depend on it.
        for _ in range(_ROUNDS):
            least_m3, most_m3 = (rooms.volumes_at_m3(each, self.pose.up) for each in (least_m, most_m))
            foreseen_m3 = self._foreseen_m3(least_m3[LIKELY])
            blind_m3 = np.minimum(np.maximum(foreseen_m3, least_m3), np.maximum(most_m3, ship.liquid_m3))
            self.volumes_m3: Floats = np.where(self.is_gauged, least_m3, blind_m3)
            self.pose = ship.pose(self.volumes_m3, self.pose if self.pose.afloat.all() else None, heel_deg)
        change_m3 = (self.volumes_m3[EARLIER] - self.volumes_m3[LIKELY]) * self._sign
        self.rates_m3_per_s: Floats = change_m3 * ship.permeability / MOMENT_S
        self.heads_m: Floats = self.pose.water.level_m[LIKELY] - self.pose.sea_m[LIKELY]

    def pace(self, room: int) -> float:
        """How much faster a gauged room fills than was foreseen. It is 1 where the room tells little."""
        course = self._findings.likely
        before_m3, after_m3 = (_at_m3(self._ship, course, self._due_s + by_s) for by_s in (0, MOMENT_S))
        foreseen_m3_per_s = (after_m3 - before_m3) * self._ship.permeability / MOMENT_S
        if foreseen_m3_per_s[room] <= _TELLING_SHARE * np.abs(foreseen_m3_per_s).sum():
            return 1.0
        return float(np.clip(self.rates_m3_per_s[room] / foreseen_m3_per_s[room], 1 / _MOST_PACE, _MOST_PACE))

    def _foreseen_m3(self, gauged_m3: Floats) -> Floats:
        """The last forecast's course is read where it has the water that the gauges show, if that is near."""
        ship, findings = self._ship, self._findings
        is_telling = self.is_gauged & np.isin(ship.rooms.names, list(findings.holes))
        times_s = self._age_s * _PACES
        misses_m3 = [
            abs((_at_m3(ship, findings.likely, each) - gauged_m3)[is_telling].sum()) for each in times_s
        ]
        self._due_s = float(times_s[np.argmin(misses_m3)])
        likely_m3 = _at_m3(ship, findings.likely, self._due_s)
        worst_m3 = _at_m3(ship, findings.worst, self._age_s)
        is_all_measured = is_telling.sum() == len(findings.holes)
        return np.array([likely_m3, likely_m3 if is_all_measured else worst_m3, likely_m3, ship.liquid_m3])


def _at_m3(ship: Flooded, course: Course, time_s: float) -> Floats:
    return np.array(
        [
            np.interp(time_s, course.times_s, course.volumes_m3[name])
            if name in course.volumes_m3
            else liquid_m3
            for name, liquid_m3 in zip(ship.rooms.names, ship.liquid_m3, strict=True)
        ]
    )
