"""An outlet: a pump, and an overboard valve that follows the permit's coil."""

from math import inf
from typing import Any, Literal

from ....config.systems.outlets import Outlet
from ...physics.model import Model, Shown, Surroundings
from ...values import AMOUNT, SECONDS, word

SETTINGS = {"pump_m3_per_h": AMOUNT, "valve": word("free", "open", "shut"), "valve_travel_s": SECONDS}
SEIZURES = ("valve", "open"), ("valve", "shut")
VALVE_TRAVEL_S = 3.0


def all_healthy(ship: object, outlet: Outlet, so_far: object) -> dict[str, bool]:
    """An outlet's quiet values."""
    return dict.fromkeys(outlet.healthy, True)


class Drain(Model):
    """Takes from a tank, whose model comes later in the list and finds it unaided."""

    tank: str | None = None
    meter: str | None = None
    """The signal of the flow meter that sees what it takes."""
    counted_by: tuple[str | None, ...] = ()
    """The parts whose failure can make it seem to take more than it does."""
    has_suction = True
    """The tank turns this off while it is empty."""
    pump_m3_per_h = 0.0

    @property
    def drawn_m3_per_h(self) -> float:
        return self.pump_m3_per_h if self.has_suction else 0.0


class OutletModel(Drain):
    def __init__(
        self, outlet: Outlet, around: Surroundings, running: str | None, stop_s: float = inf
    ) -> None:
        """`running` is the pump's signal, and `stop_s` the time that the valve is allowed."""
        valve = dict.fromkeys(("valve", "valve_travel_s"), (outlet.overboard,))
        super().__init__(around, {"pump_m3_per_h": (running, outlet.flow, outlet.overboard), **valve})
        self.outlet, self._running = outlet, running
        self.tank, self.meter = outlet.tank, outlet.flow
        self.counted_by = outlet.flow, outlet.overboard, outlet.permit, f"{outlet.name}.valve"
        self.valve: Literal["free", "open", "shut"] = "free"
        self.valve_travel_s = min(VALVE_TRAVEL_S, stop_s / 2)
        self.valve_is_open = False
        self.overboard_m3 = 0.0
        self._valve_follows = outlet.overboard is None
        self._valve_arrives_s = inf

    @property
    def flow_m3_per_h(self) -> float:
        """What passes the flow meter, on its way overboard or back to the tank."""
        return self.pump_m3_per_h if self.has_suction else 0.0

    @property
    def overboard_m3_per_h(self) -> float:
        return self.pump_m3_per_h if self.valve_is_open and self.has_suction else 0.0

    @property
    def drawn_m3_per_h(self) -> float:
        return self.overboard_m3_per_h

    @property
    def stops_itself(self) -> bool:
        """Whether its own controls hold the valve shut, where keelwatch has no permit to do it with."""
        return False

    def set(self, key: str, value: Any) -> None:
        super().set(key, value)
        self._valve_follows |= key in SETTINGS

    def adopt(self, signal: str, value: float | bool) -> None:
        if signal == self.outlet.flow:
            self.pump_m3_per_h = max(value, 0.0)
        elif signal == self.outlet.overboard:
            self.valve_is_open = bool(value)

    def advance(self, elapsed_s: float) -> None:
        self.overboard_m3 += self.overboard_m3_per_h * elapsed_s / 3600
        if self._valve_follows:
            self._move_valve()
        self.due_s = self._valve_arrives_s

    def shown(self) -> Shown:
        return {
            self.outlet.flow: self.flow_m3_per_h,
            self.outlet.overboard: self.valve_is_open,
            self._running: self.pump_m3_per_h > 0,
        }

    def _move_valve(self) -> None:
        now_s = self._around.time_s
        if self._valve_arrives_s <= now_s:
            self.valve_is_open, self._valve_arrives_s = not self.valve_is_open, inf
        if self._is_told_to_open() == self.valve_is_open:
            self._valve_arrives_s = inf
        elif self.valve_travel_s == 0:
            self.valve_is_open = not self.valve_is_open
        elif self._valve_arrives_s == inf:
            self._valve_arrives_s = now_s + self.valve_travel_s

    def _is_told_to_open(self) -> bool:
        if self.valve != "free":
            return self.valve == "open"
        if self.outlet.permit:
            return self._around.coils[self.outlet.permit]
        return self.pump_m3_per_h > 0 and not self.stops_itself
