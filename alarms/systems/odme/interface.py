"""The height of the oil's underside in the slop tank: MARPOL I/32.

A fixed detector gives it all the time. A portable one gives it once, and from there it sinks with the water
that has left the tank, by the flow meter or the gauge, whichever saw more go.
"""

from msgspec import Struct

from ....config.errors import Refused
from ....config.systems.odme import Odme
from ....config.systems.tanks import Tank
from ...engine.alerts import Kind
from ...engine.inputs import Input
from ...engine.logic import all_of
from ...phrases import Facts
from ..outlets.discharge import Discharge, Witness, rounded
from ..outlets.outlet import Outlet
from ..tanks import TankWatch
from ..waterline import LONGEST_ROLL_S
from .modes import Modes

LOOK_S = 1.0

INTERFACE = Kind("interface", "warning", "The oil is near the suction. Stop decanting, or let it settle.")


class Entry(Struct):
    height_m: float
    tank_m3: float | None
    """What the tank held at the time."""
    metered_m3: float = 0.0


class Interface(Witness):
    def __init__(self, outlet: Outlet, modes: Modes, odme: Odme) -> None:
        owner = outlet.owner
        self._context, self._modes, self._log, self._odme = owner.context, modes, outlet.log, odme
        outlet.log.witnesses.append(self)
        self._detector = owner.watch_if_fitted(odme.interface)
        self._table = owner.context.ship.of(Tank).get(odme.tank or "")
        self._tank = owner.context.each(TankWatch).get(odme.tank or "")
        self._alert = owner.alert(INTERFACE)
        self.entry: Entry | None = None

    @property
    def needed(self) -> list[Input]:
        """An entry stands in for a detector that has failed."""
        return [self._detector] if self._detector and self._modes.is_dirty and not self.entry else []

    @property
    def height_m(self) -> float | None:
        heights_m = self._detector.value if self._detector else None, self._reckoned_m()
        return rounded(min((each for each in heights_m if each is not None), default=None))

    def enter(self, height_m: float) -> None:
        table = self._table
        if height_m < 0 or (table and not table.unread and height_m > table.levels_m[-1]):
            raise Refused("That is outside the tank. Give the height above its bottom, in metres.")
        self._log.account()
        self.entry = Entry(height_m, self._tank.volume_m3() if self._tank else None)

    def judge(self) -> list[str]:
        height_m, least_m, is_dirty = self.height_m, self._odme.least_interface_m, self._modes.is_dirty
        if is_dirty and self.entry and self._tank:
            self._context.wake_at(self._context.now_s + LOOK_S)
        if height_m is None and not self._odme.watches_interface:
            self._alert.clear()
            return []
        is_near = None if height_m is None else height_m < least_m
        near = f"the oil is {height_m or 0:.2f} m above the tank's bottom; {least_m:g} m needed"
        self._alert.judge(all_of(is_dirty, is_near), near, clear_s=LONGEST_ROLL_S if is_dirty else 0.0)
        if is_near is None:
            return [f"the interface is not known; measure it, and enter: interface {self._odme.name} M"]
        return [near] if is_near else []

    def _reckoned_m(self) -> float | None:
        entry, table = self.entry, self._table
        if entry is None or table is None or table.unread or self._tank is None:
            return entry.height_m if entry else None
        tank_m3 = self._tank.volume_m3()
        gauged_m3 = 0.0 if tank_m3 is None or entry.tank_m3 is None else entry.tank_m3 - tank_m3
        if (gone_m3 := max(entry.metered_m3, gauged_m3)) <= 0:
            return entry.height_m
        return min(table.level_m(table.volume_m3(entry.height_m) - gone_m3), entry.height_m)

    def book(self, discharge: Discharge, span_s: float) -> None:
        if self.entry and not discharge.is_suspected and not self._modes.is_clean:
            self.entry.metered_m3 += self._log.m3_per_s * span_s

    def confirm(self, discharge: Discharge) -> None:
        if self.entry and not self._modes.is_clean:
            self.entry.metered_m3 += discharge.volume_m3 or 0.0

    def facts(self, discharge: Discharge) -> Facts:
        return {"interface_m": self.height_m}
