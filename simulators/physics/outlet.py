"""A separator or ODME: a pump, a meter at the end of a sample line, and an overboard valve."""

from collections import deque
from math import inf
from typing import Any, Literal

from ...config.systems.odme import Odme
from ...config.systems.outlets import OilyOutlet as Outlet
from ...config.systems.separator import Separator
from .model import Model, Shown, Surroundings

ODME_LAG_S = 10.0
VALVE_TRAVEL_S = 3.0


class OutletModel(Model):
    def __init__(self, outlet: Separator | Odme, around: Surroundings) -> None:
        self._running = outlet.running if isinstance(outlet, Separator) else None
        drives = {
            "pump_m3_per_h": (self._running, outlet.flow, outlet.overboard),
            "effluent_ppm": (outlet.oil,),
            "meter_lag_s": (),
            "valve": (outlet.overboard,),
            "valve_travel_s": (outlet.overboard,),
        }
        super().__init__(around, drives)
        self._outlet: Outlet = outlet
        self.pump_m3_per_h = 0.0
        self.effluent_ppm = 0.0
        self.meter_ppm = 0.0
        self.meter_lag_s = outlet.lag_s if isinstance(outlet, Separator) else ODME_LAG_S
        self.valve: Literal["free", "open", "shut"] = "free"
        self.valve_travel_s = min(VALVE_TRAVEL_S, outlet.stop_s / 2)
        self.valve_is_open = False
        self.has_suction = True
        self.overboard_m3 = 0.0
        self.overboard_oil_l = 0.0
        self._valve_follows = outlet.overboard is None
        self._valve_arrives_s = inf
        self._sample_line: deque[tuple[float, float]] = deque()

    @property
    def flow_m3_per_h(self) -> float:
        """What passes the flow meter, on its way overboard or back to the tank."""
        return self.pump_m3_per_h if self.has_suction else 0.0

    @property
    def overboard_m3_per_h(self) -> float:
        return self.flow_m3_per_h if self.valve_is_open else 0.0

    @property
    def due_s(self) -> float:
        return min(self._valve_arrives_s, self._sample_arrives_s)

    @property
    def _sample_arrives_s(self) -> float:
        return self._sample_line[0][0] + self.meter_lag_s if self._sample_line else inf

    def set(self, key: str, value: Any) -> None:
        super().set(key, value)
        if key == "effluent_ppm":
            self._sample_line.append((self._around.time_s, value))
        elif key != "meter_lag_s":
            self._valve_follows = True

    def adopt(self, signal: str, value: float | bool) -> None:
        if signal == self._outlet.oil:
            self.effluent_ppm = self.meter_ppm = max(value, 0.0)
        elif signal == self._outlet.flow:
            self.pump_m3_per_h = max(value, 0.0)
        elif signal == self._outlet.overboard:
            self.valve_is_open = bool(value)

    def advance(self, elapsed_s: float) -> None:
        volume_m3 = self.overboard_m3_per_h * elapsed_s / 3600
        self.overboard_m3 += volume_m3
        self.overboard_oil_l += volume_m3 * self.effluent_ppm / 1000
        while self._sample_arrives_s <= self._around.time_s:
            _, self.meter_ppm = self._sample_line.popleft()
        if self._valve_follows:
            self._move_valve()

    def shown(self) -> Shown:
        return {
            self._outlet.oil: self.meter_ppm,
            self._outlet.flow: self.flow_m3_per_h,
            self._outlet.overboard: self.valve_is_open,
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
        outlet = self._outlet
        if self.valve != "free":
            return self.valve == "open"
        if outlet.permit:
            return self._around.coils[outlet.permit]
        own_stop = isinstance(outlet, Separator) and self.meter_ppm >= outlet.trip_ppm
        return self.pump_m3_per_h > 0 and not own_stop
