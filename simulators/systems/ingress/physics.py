"""A hold or other space that fills, is pumped out and sloshes."""

from collections.abc import Mapping
from math import inf

from ....config.systems.ingress import Space
from ...physics.model import Model, Shown, Surroundings, clamp

USUAL_LENGTH_M = 10.0
USUAL_BREADTH_M = 20.0


class Suction(Model):
    """Takes water from the spaces among whose `drains` it has put itself."""

    pumped_m3_per_h: Mapping[str, float] = {}
    """By space."""


class SpaceModel(Model):
    def __init__(self, space: Space, around: Surroundings) -> None:
        sensors = space.level, space.pre_switch, space.main_switch
        super().__init__(
            around, dict.fromkeys(("water_m", "inflow_m_per_min", "slosh_m", "floor_m2"), sensors)
        )
        self._space = space
        self.water_m = 0.0
        self.inflow_m_per_min = 0.0
        self.slosh_m = 0.0
        self.floor_m2 = (space.length_m or USUAL_LENGTH_M) * USUAL_BREADTH_M
        self.drains: list[Suction] = []
        self.needs = self.drains
        self.is_floated = False
        """The sea can reach it, so the ship's flooding physics keeps its water and works its pumps."""
        self._switches_m = {space.pre_switch: space.pre_alarm_m or inf, space.main_switch: space.main_alarm_m}

    @property
    def surface_m(self) -> float:
        """The height of the water at the sensors, as the ship rolls."""
        return self._contained(self.water_m + self.slosh_m * self._around.roll) if self.water_m else 0.0

    @property
    def pumped_m3_per_h(self) -> float:
        return sum(drain.pumped_m3_per_h.get(self._space.name, 0.0) for drain in self.drains)

    def adopt(self, signal: str, value: float | bool) -> None:
        space = self._space
        if signal == space.level:
            self.water_m = self._contained(value)
        elif not space.level:
            held = self._around.held
            wet = [level_m for switch, level_m in self._switches_m.items() if held.get(switch or "")]
            self.water_m = max(wet, default=0.0)

    def advance(self, elapsed_s: float) -> None:
        rise_m_per_min = self.inflow_m_per_min - self.pumped_m3_per_h / self.floor_m2 / 60
        if not self.is_floated:
            self.water_m = self._contained(self.water_m + rise_m_per_min * elapsed_s / 60)
        self.is_at_rest = not (self.inflow_m_per_min or (self.water_m and self.slosh_m))

    def shown(self) -> Shown:
        surface_m = self.surface_m
        shown: Shown = {switch: surface_m >= level_m for switch, level_m in self._switches_m.items()}
        shown[self._space.level] = round(surface_m, 4)
        return shown

    def _contained(self, level_m: float) -> float:
        return clamp(level_m, 0.0, self._space.depth_m or inf)
