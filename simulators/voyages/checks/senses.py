"""What the engine has been told, and which of that can still be trusted."""

from math import inf, isfinite

from ....alarms.readings import Bad, Fix, Readings
from ....config.ship import Ship
from .timing import TIE_S

LIVE_ZERO = -1.0


class Senses:
    def __init__(self, ship: Ship) -> None:
        self._stale_s = {name: ship.links[signal.link].stale_s for name, signal in ship.signals.items()}
        self._never_negative = {name for each in ship.outlets.values() for name in (each.oil, each.flow)}
        self.values: dict[str, float | bool | None] = {}
        """None is a bad reading. One that has not arrived, and is not yet overdue, is missing."""
        self.health: dict[str, bool] = {}
        self.well_s: dict[str, float] = {}
        """When each link, coil or other part was last found well."""
        self.fixes: dict[str, Fix] = {}
        """Those of this step."""
        self.changed: set[str] = set()
        self._heard_s: dict[str, float] = {}
        self._expiry_s = 0.0

    def start(self, now_s: float) -> None:
        self.values, self.health, self.well_s, self.fixes = {}, {}, {}, {}
        self._heard_s = dict.fromkeys(self._stale_s, now_s)
        self._expiry_s = now_s

    def hear(self, readings: Readings, now_s: float) -> None:
        self.fixes = {}
        for name, value in readings.items():
            if isinstance(value, Fix):
                self.fixes[name] = value
            elif name in self._stale_s:
                self._heard_s[name] = now_s
                if self.values.get(name) != value:
                    self._take(name, self._trusted(name, value))
            else:
                self._take_health(name, value is True, now_s)
        if now_s >= self._expiry_s - TIE_S:
            self._expire(now_s)

    def _trusted(self, name: str, value: float | bool | Bad) -> float | bool | None:
        if isinstance(value, Bad) or not isfinite(value):
            return None
        if value < 0 and name in self._never_negative:
            return 0.0 if value >= LIVE_ZERO else None
        return value

    def _take(self, name: str, value: float | bool | None) -> None:
        if self.values.get(name, inf) != value:
            self.values[name] = value
            self.changed.add(name)

    def _take_health(self, name: str, is_well: bool, now_s: float) -> None:
        if is_well:
            self.well_s[name] = now_s
        if self.health.get(name) is not is_well:
            self.health[name] = is_well
            self.changed.add(name)

    def _expire(self, now_s: float) -> None:
        self._expiry_s = now_s + min(self._stale_s.values(), default=inf)
        for name, heard_s in self._heard_s.items():
            expiry_s = heard_s + self._stale_s[name]
            if now_s >= expiry_s - TIE_S:
                self._take(name, None)
            elif expiry_s < self._expiry_s:
                self._expiry_s = expiry_s
