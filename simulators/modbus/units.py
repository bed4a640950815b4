"""Serves the units of one Modbus link, with whatever faults are switched on."""

import asyncio
from collections.abc import Iterable
from math import inf
from time import monotonic
from typing import Self

from ...alarms.readings import Bad
from ...config.wiring import Address, Link, Output, Signal
from ...drivers.stream import Stream
from .bank import Bank, OnCoil
from .faults import DEAF_S, GATEWAY_WAIT_S, LATE_FACTOR, SIGNAL_FAULTS, SLOW_START_S, Extent, Faults
from .ports import port_at
from .protocol import Conversation, Question

_PAUSE_IN_REPLY_S = 0.003
_END_OF_FRAME_S = 0.2
"""After this much silence, a request that has only partly arrived is forgotten."""


class SimulatedUnits:
    """Serves while its `async with` lasts. `on_coil(output, on)` hears of each change of a coil."""

    def __init__(
        self,
        link: Link,
        signals: Iterable[Signal],
        outputs: Iterable[Output],
        on_coil: OnCoil = lambda output, on: None,
        seed: int = 0,
    ) -> None:
        self._link = link
        self._is_rtu = link.protocol != "modbus-tcp"
        self._bank = Bank(signals, outputs, on_coil)
        self._faults = Faults(self._is_rtu, seed)
        self._port = port_at(link.endpoint, self._serve)
        self._is_serving = False
        self._serial_side = asyncio.Lock()
        """Of a gateway, which all its connections share."""
        self._replied_s: dict[int, float] = {}

    async def __aenter__(self) -> Self:
        self._plug_in()
        self._is_serving = True
        return self

    async def __aexit__(self, *_: object) -> None:
        self._is_serving = False
        await self._port.close()

    def set_signal(self, name: str, value: float | bool | Bad) -> None:
        """A signal whose words cannot show that it is bad, such as a switch, has its whole read refused."""
        self._bank.set_signal(name, value)

    def coil(self, output: str) -> bool:
        return self._bank.coil(output)

    def set_coil(self, output: str, on: bool) -> None:
        """As another master would."""
        self._bank.set_coil(output, on)

    def set_stuck(self, output: str, is_stuck: bool) -> None:
        (self._bank.stuck.add if is_stuck else self._bank.stuck.discard)(output)

    def set_signal_fault(self, name: str, fault: str, on: bool) -> None:
        if fault not in SIGNAL_FAULTS:
            raise KeyError(fault)
        self._bank.set_signal_fault(name, fault, on)

    def set_fault(self, fault: str, extent: Extent) -> None:
        """Switches one of LINK_FAULTS or UNIT_FAULTS."""
        before = self._port_state()
        self._faults.set(fault, extent)
        if fault == "power_loss":
            self._bank.forget_coils([unit for unit in self._bank.units if self._faults.has(fault, unit)])
        if self._is_serving and self._port_state() != before:
            self._port.unplug()
            self._plug_in()

    def _port_state(self) -> tuple[bool, bool]:
        is_serial = not isinstance(self._link.endpoint, Address)
        return self._faults.has("down"), self._faults.has("busy") and is_serial

    def _plug_in(self) -> None:
        is_down, is_busy = self._port_state()
        if not is_down:
            self._port.plug_in(is_busy)

    async def _serve(self, stream: Stream) -> None:
        conversation = Conversation(self._bank, self._link, self._faults)
        connected_s = monotonic()
        while True:
            data = await stream.read(min(_END_OF_FRAME_S, conversation.next_due_s - monotonic()))
            if late := conversation.take_due(monotonic()):
                stream.write(late)
            elif not data:
                conversation.forget()
            if data and self._is_rtu and self._faults.has("echo"):
                stream.write(data)
            if self._faults.has("slow_start") and monotonic() - connected_s < SLOW_START_S:
                continue
            for question in conversation.questions_in(data):
                if self._faults.has("slow_gateway") and not self._is_rtu:
                    await self._pass_on(stream, conversation, question)
                elif self._is_heard(question.unit):
                    await self._answer(stream, conversation, question)
                    if self._faults.has("hang_up") and isinstance(self._link.endpoint, Address):
                        return

    async def _pass_on(self, stream: Stream, conversation: Conversation, question: Question) -> None:
        async with self._serial_side:
            if self._is_heard(question.unit) and question.unit in self._bank.units:
                await self._answer(stream, conversation, question)
            else:
                await asyncio.sleep(GATEWAY_WAIT_S)
                stream.write(conversation.reply(question, is_reached=False))

    def _is_heard(self, unit: int) -> bool:
        has = self._faults.has
        if has("silent", unit) or has("power_loss", unit) or (self._is_rtu and unit not in self._bank.units):
            return False
        return not (has("deaf", unit) and monotonic() - self._replied_s.get(unit, -inf) < DEAF_S)

    async def _answer(self, stream: Stream, conversation: Conversation, question: Question) -> None:
        unit, has = question.unit, self._faults.has
        reply = conversation.reply(question)
        pieces = self._faults.pieces_of(reply, unit)
        if has("late", unit):  # meanwhile the other units go on answering
            conversation.put_off(b"".join(pieces), monotonic() + LATE_FACTOR * self._link.timeout_s)
            return
        for number, piece in enumerate(pieces):
            if number:
                await asyncio.sleep(_PAUSE_IN_REPLY_S)
            self._replied_s[unit] = monotonic()
            stream.write(piece)
