"""Limit alarms, tank gauges, links, coils and the logbook."""

from math import inf

from ....config.systems.limits import Limit
from ....config.systems.tanks import Tank
from .check import Check, Scene, or_as_before
from .timing import Due, Maybe


class LimitCheck(Check):
    def __init__(self, scene: Scene, limit: Limit) -> None:
        super().__init__(scene, limit.name, [limit.signal])
        self._limit = limit

    def look(self) -> None:
        limit = self._limit
        comes = self.after("beyond", or_as_before(self._is_beyond(0.0)), limit.delay_s)
        self.alert("limit", comes, self.after("back", self._is_beyond(limit.hysteresis) is False))
        self.plain_alert("fault", self.any_bad(limit.signal))

    def _is_beyond(self, inset: float) -> Maybe:
        limit, value = self._limit, self.value(self._limit.signal)
        if value is None:
            return None
        if limit.when is not None:
            return bool(value == limit.when)
        low, high = -inf if limit.below is None else limit.below, inf if limit.above is None else limit.above
        return not low + inset <= value <= high - inset


class TankCheck(Check):
    def __init__(self, scene: Scene, tank: Tank) -> None:
        super().__init__(scene, tank.name, [tank.level])
        self._tank = tank

    def look(self) -> None:
        tank, level_m = self._tank, self.value(self._tank.level)
        if level_m is None:
            self.plain_alert("fault", self.any_bad(tank.level))
        else:
            self.plain_alert("fault", not tank.levels_m[0] <= level_m <= tank.levels_m[-1])


class HealthCheck(Check):
    """A failure begins somewhere between the last success and the first report of it."""

    def __init__(self, scene: Scene, name: str, word: str, delay_s: float) -> None:
        super().__init__(scene, name, [f"{name}.health"])
        self._word = word
        self._delay_s = delay_s

    def look(self) -> None:
        senses, [reading] = self.scene.senses, self.signals
        is_well = senses.health.get(reading)
        last_well_s = senses.well_s.get(reading, self.scene.started_s)
        failing = self.after("failing", is_well is False, self._delay_s)
        comes = Due(last_well_s + self._delay_s, failing.latest_s)
        self.alert(self._word, comes, self.after("well", is_well is True))
