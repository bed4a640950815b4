"""A pump that shares its capacity among those of its spaces that hold water."""

from ....config.systems.pumps import Pump
from ...physics.model import Shown, Surroundings
from ..closures import ClosureModel
from ..ingress.physics import SpaceModel, Suction

USUAL_M3_PER_H = 50.0


class PumpModel(Suction):
    def __init__(self, pump: Pump, around: Surroundings) -> None:
        super().__init__(around, dict.fromkeys(("run", "m3_per_h"), (pump.running,)))
        self._pump = pump
        self.run = False
        self.m3_per_h = pump.rated_m3_per_h or USUAL_M3_PER_H
        models = {name: around.models[name] for name in pump.spaces}
        self.spaces = {name: model for name, model in models.items() if isinstance(model, SpaceModel)}
        self.needs = self.spaces.values()
        for space in self.spaces.values():
            space.drains.append(self)

    def adopt(self, signal: str, value: float | bool) -> None:
        self.run = bool(value)

    def advance(self, elapsed_s: float) -> None:
        wet = [name for name, space in self.spaces.items() if space.water_m] if self._draws else []
        self.pumped_m3_per_h = dict.fromkeys(wet, self.m3_per_h / (len(wet) or 1))
        self.is_at_rest = not self.run
        for space in self.spaces.values():
            space.is_at_rest &= self.is_at_rest

    @property
    def _draws(self) -> bool:
        """Through any one of its valves, as each may serve another space."""
        valves = [self._around.models[name] for name in self._pump.valves]
        is_shut_off = valves and all(isinstance(each, ClosureModel) and each.is_shut for each in valves)
        return self.run and not is_shut_off

    def shown(self) -> Shown:
        return {self._pump.running: self.run}
