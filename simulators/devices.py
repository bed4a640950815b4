"""All of a ship's devices, served in real time from her simulated truth."""

import asyncio
from collections.abc import Callable, Mapping
from contextlib import AsyncExitStack
from math import inf
from time import monotonic
from typing import Any

from ..config.ship import Ship
from .modbus.bank import OnCoil
from .modbus.faults import SIGNAL_FAULTS
from .modbus.units import SimulatedUnits
from .physics.vessel import Vessel
from .quiet import quiet_values
from .talker import CYCLE_S, Talker

TICK_S = 0.1


class Devices:
    """They start as those of a sound ship at sea. Everything here is called on one event loop."""

    def __init__(self, ship: Ship, on_coil: OnCoil) -> None:
        self.vessel = vessel = Vessel(ship)
        self._ship = ship
        self._on_coil = on_coil
        self._started_s = monotonic()
        self._spoke_s = -inf
        self._units = {
            name: SimulatedUnits(link, ship.signals_on(name), ship.outputs_on(name), self._hear_coil)
            for name, link in ship.links.items()
            if link.is_modbus
        }
        self._talkers = [Talker(link, vessel) for link in ship.links.values() if not link.is_modbus]
        for name, value in quiet_values(ship).items():
            vessel.set(name, value)
        self._advance()

    async def serve(self, on_ready: Callable[[], None]) -> None:
        """For ever. Raises Refused if a port cannot be had."""
        async with AsyncExitStack() as serving:
            for units in self._units.values():
                await serving.enter_async_context(units)
            for talker in self._talkers:
                await serving.enter_async_context(talker)
            on_ready()
            while True:
                self._advance()
                if self.vessel.time_s - self._spoke_s >= CYCLE_S:
                    self._speak()
                await asyncio.sleep(min(TICK_S, self.vessel.due_s - self.vessel.time_s))

    def set(self, values: Mapping[str, Any]) -> None:
        """Values that take effect together, as `names.Names` reads them."""
        self._advance()
        for name, value in values.items():
            self.vessel.set(name, value)
            self._switch_fault(*name.partition(".")[::2], value)
        self._advance()
        if any(name.startswith("nav.") or name.endswith(".down") for name in values):
            self._speak()

    def _switch_fault(self, owner: str, fault: str, extent: Any) -> None:
        ship = self._ship
        if fault in SIGNAL_FAULTS:
            self._units[ship.signals[owner].link].set_signal_fault(owner, fault, extent)
        elif fault == "stuck":
            self._units[ship.outputs[owner].link].set_stuck(owner, extent)
        elif fault == "forced":
            self._units[ship.outputs[owner].link].set_coil(owner, extent)
        elif fault and owner in self._units:
            self._units[owner].set_fault(fault, extent)

    def _hear_coil(self, output: str, on: bool) -> None:
        self.vessel.coils[output] = on
        self._advance()
        self._on_coil(output, on)

    def _advance(self) -> None:
        self.vessel.advance(monotonic() - self._started_s)
        for name, value in self.vessel.take_changes().items():
            self._units[self._ship.signals[name].link].set_signal(name, value)

    def _speak(self) -> None:
        self._spoke_s = self.vessel.time_s
        for talker in self._talkers:
            talker.speak()
