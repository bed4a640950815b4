"""A tank that its outlets drain, that rolls with the ship, and that may have a bypass pipe."""

from bisect import bisect
from collections.abc import Sequence

from ...config.systems.tanks import Tank
from .model import Model, Shown, Surroundings, clamp
from .outlet import OutletModel


class TankModel(Model):
    def __init__(self, tank: Tank, outlets: list[OutletModel], around: Surroundings) -> None:
        keys = "volume_m3", "inflow_m3_per_h", "bypass_m3_per_h", "slosh_m"
        super().__init__(around, dict.fromkeys(keys, (tank.level,)))
        self._tank = tank
        self.outlets = outlets
        self.volume_m3 = tank.capacity_m3 / 2
        self.inflow_m3_per_h = 0.0
        self.bypass_m3_per_h = 0.0
        self.slosh_m = 0.0
        self.bypassed_m3 = 0.0
        self._outflow_m3_per_h = 0.0

    def adopt(self, signal: str, value: float | bool) -> None:
        self.volume_m3 = _between(value, self._tank.levels_m, self._tank.volumes_m3)

    def advance(self, elapsed_s: float) -> None:
        hours, empty_m3 = elapsed_s / 3600, self._tank.volumes_m3[0]
        volume_m3 = self.volume_m3 + (self.inflow_m3_per_h - self._outflow_m3_per_h) * hours
        bypassed_m3 = clamp(volume_m3 - empty_m3, 0.0, self.bypass_m3_per_h * hours)
        self.bypassed_m3 += bypassed_m3
        self.volume_m3 = clamp(volume_m3 - bypassed_m3, empty_m3, self._tank.capacity_m3)
        for outlet in self.outlets:
            outlet.has_suction = self.volume_m3 > empty_m3
        self._outflow_m3_per_h = sum(outlet.overboard_m3_per_h for outlet in self.outlets)

    def shown(self) -> Shown:
        levels_m = self._tank.levels_m
        level_m = _between(self.volume_m3, self._tank.volumes_m3, levels_m) + self.slosh_m * self._around.roll
        return {self._tank.level: clamp(round(level_m, 4), levels_m[0], levels_m[-1])}


def _between(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Reads a table, and gives its first or last row beyond its ends."""
    above = bisect(xs, x)
    if above in (0, len(xs)):
        return ys[0] if above == 0 else ys[-1]
    share = (x - xs[above - 1]) / (xs[above] - xs[above - 1])
    return ys[above - 1] + share * (ys[above] - ys[above - 1])
