"""A gas main whose oxygen and pressure creep to their settings, and a washing line behind its permit."""

from math import exp
from typing import Literal

from ....config.systems.inert_gas import InertGas
from ...physics.model import Model, Shown, Surroundings
from ...values import number, switch, word
from ..interlocked import is_allowed

SETTINGS = {
    "plant": switch,
    "wash": switch,
    "supply_percent": number(0, 21),
    "supply_kpa": number(-50, 100),
    "wash_valve": word("free", "open"),
}
MIXING_S = 8.0
BREATHING_SHARE = 0.02
"""By which the pressure moves as the cargo rolls."""


def usual_percent(main: InertGas) -> float:
    return round(0.7 * min(main.oxygen_alarm_percent, 5), 2)


def usual_kpa(main: InertGas) -> float:
    return round((max(main.low_kpa, 0) + main.high_kpa) / 2, 2)


def inerted(main: InertGas) -> dict[str, float | bool]:
    values: Shown = {main.oxygen: usual_percent(main), main.pressure: usual_kpa(main)}
    return {signal: value for signal, value in values.items() if signal} | dict.fromkeys(main.healthy, True)


class GasModel(Model):
    def __init__(self, main: InertGas, around: Surroundings) -> None:
        signals = main.oxygen, main.pressure, main.running, main.washing
        super().__init__(around, dict.fromkeys(SETTINGS, signals))
        self._main = main
        self.plant = self.wash = False
        self.wash_valve: Literal["free", "open"] = "free"
        self.supply_percent = self.oxygen_percent = usual_percent(main)
        self.supply_kpa = self.kpa = usual_kpa(main)
        self._goals = self.supply_percent, self.supply_kpa

    @property
    def is_washing(self) -> bool:
        return self.wash and (self.wash_valve == "open" or is_allowed(self._around, self._main.permit))

    def advance(self, elapsed_s: float) -> None:
        left, (percent, kpa) = exp(-elapsed_s / MIXING_S), self._goals
        self.oxygen_percent = percent + (self.oxygen_percent - percent) * left
        self.kpa = kpa + (self.kpa - kpa) * left
        self._goals = self.supply_percent, self.supply_kpa
        off_by = abs(self.oxygen_percent - self.supply_percent) + abs(self.kpa - self.supply_kpa)
        self.is_at_rest = not (self.plant or self.wash) and off_by < 0.005

    def shown(self) -> Shown:
        main = self._main
        return {
            main.oxygen: round(self.oxygen_percent, 2),
            main.pressure: round(self.kpa * (1 + BREATHING_SHARE * self._around.roll), 2),
            main.running: self.plant,
            main.washing: self.is_washing,
        }
