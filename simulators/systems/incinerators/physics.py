"""A fire that warms and cools, with a waste screw and a sludge pump that follow their coils."""

from math import exp
from typing import Literal

from ....config.systems.incinerators import Incinerator
from ...physics.model import Shown, Surroundings
from ...values import AMOUNT, number, switch, word
from ..interlocked import is_allowed
from ..outlets.physics import Drain

SETTINGS = {
    "burner": switch,
    "waste": switch,
    "pump_m3_per_h": AMOUNT,
    "fire_c": number(0, 2000),
    "warming_s": number(0.1, 36000),
    "oxygen_percent": number(0, 21),
    "feeder": word("free", "on"),
}
AIR_C, AIR_OXYGEN_PERCENT = 20.0, 20.9
OUTLET_SHARE = 0.97
"""Of the chamber's warmth, this much is left at the outlet."""


def cold(incinerator: Incinerator) -> dict[str, float | bool]:
    values: Shown = {
        incinerator.outlet_temperature: AIR_C,
        incinerator.chamber_temperature: AIR_C,
        incinerator.oxygen: AIR_OXYGEN_PERCENT,
        **dict.fromkeys(incinerator.healthy, True),
    }
    return {signal: value for signal, value in values.items() if signal}


class IncineratorModel(Drain):
    def __init__(self, incinerator: Incinerator, around: Surroundings) -> None:
        signals = [signal for key, signal in incinerator.signals() if key != "healthy"]
        super().__init__(around, dict.fromkeys(SETTINGS, signals))
        self._incinerator = incinerator
        self.tank, self.meter = incinerator.tank, incinerator.flow
        self.counted_by = (incinerator.flow,)
        self.burner = self.waste = False
        self.fire_c, self.warming_s, self.oxygen_percent = 1000.0, 90.0, 9.0
        self.feeder: Literal["free", "on"] = "free"
        self.chamber_c = self._goal_c = AIR_C

    @property
    def outlet_c(self) -> float:
        return AIR_C + OUTLET_SHARE * (self.chamber_c - AIR_C)

    @property
    def takes_waste(self) -> bool:
        return self.waste and self._is_let(self._incinerator.permit)

    @property
    def drawn_m3_per_h(self) -> float:
        return super().drawn_m3_per_h if self._is_let(self._incinerator.sludge_permit) else 0.0

    def _is_let(self, permit: str | None) -> bool:
        return self.feeder == "on" or is_allowed(self._around, permit)

    def advance(self, elapsed_s: float) -> None:
        self.chamber_c = self._goal_c + (self.chamber_c - self._goal_c) * exp(-elapsed_s / self.warming_s)
        self._goal_c = self.fire_c if self.burner else AIR_C
        self.is_at_rest = (
            not (self.burner or self.waste or self.pump_m3_per_h) and self.chamber_c < AIR_C + 0.5
        )

    def shown(self) -> Shown:
        incinerator = self._incinerator
        return {
            incinerator.running: self.burner,
            incinerator.feeding: self.takes_waste,
            incinerator.sludge_feeding: self.drawn_m3_per_h > 0,
            incinerator.flow: self.drawn_m3_per_h,
            incinerator.outlet_temperature: round(self.outlet_c),
            incinerator.chamber_temperature: round(self.chamber_c),
            incinerator.oxygen: self.oxygen_percent if self.burner else AIR_OXYGEN_PERCENT,
        }
