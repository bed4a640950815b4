"""The real driver against the simulated units, with a record of all that passes between them."""

import asyncio
from collections import defaultdict
from contextlib import asynccontextmanager
from typing import NamedTuple

from keelwatch.alarms.readings import Bad
from keelwatch.config.wiring import Address, Link, Output, SerialPort, Signal
from keelwatch.drivers.modbus.link import ModbusLink
from keelwatch.simulators.modbus.units import SimulatedUnits
from keelwatch.tests.support import eventually, free_port

TCP, RTU, RTU_OVER_TCP, ASCII = PROTOCOLS = "modbus-tcp", "modbus-rtu", "modbus-rtu-over-tcp", "modbus-ascii"
WRITE_COIL = 5


def link_of(protocol, folder, **settings):
    is_serial = protocol in (RTU, ASCII)
    endpoint = (
        SerialPort(device=folder / "bus", baud=19200) if is_serial else Address("127.0.0.1", free_port())
    )
    return Link(name="bus", protocol=protocol, endpoint=endpoint, **settings)


def register(name, unit, address, **settings):
    return Signal(name=name, link="bus", unit=unit, table="input_register", address=address, **settings)


def output(name, unit, coil):
    return Output(name=name, link="bus", unit=unit, coil=coil)


LOOKALIKES = register("a", 1, 0), register("b", 1, 10), register("c", 1, 20), register("d", 2, 0)
"""On RTU, nothing but its timing tells the replies for a, b and c apart."""


class Asked(NamedTuple):
    time_s: float
    unit: int
    function: int
    address: int
    count: int


class Units(SimulatedUnits):
    """`await mangle(asked, reply, stream)` may take the place of sending the reply."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.asked = []
        self.mangle = None

    async def _answer(self, stream, conversation, question):
        fields = question.pdu[0], int.from_bytes(question.pdu[1:3]), int.from_bytes(question.pdu[3:5])
        asked = Asked(asyncio.get_running_loop().time(), question.unit, *fields)
        self.asked.append(asked)
        if self.mangle:
            await self.mangle(asked, conversation.reply(question), stream)
        else:
            await super()._answer(stream, conversation, question)


class Bench:
    """Each signal has a number of its own, so a reply that is taken for another's shows."""

    def __init__(self, link, signals=LOOKALIKES, outputs=()):
        self.truth = {signal.name: 100.0 + number for number, signal in enumerate(signals)}
        self.units = Units(link, signals, outputs)
        for name, value in self.truth.items():
            self.units.set_signal(name, value)
        permits = [each.name for each in outputs if each.name.startswith("permit")]
        self.driver = ModbusLink(link, signals, outputs, self._deliver, permits, "heartbeat")
        self.history = defaultdict(list)
        self.on_readings = lambda readings: None

    @asynccontextmanager
    async def running(self):
        async with self.units:
            task = asyncio.create_task(self.driver.run())
            try:
                yield self
            finally:
                assert task.cancel(), task.exception()
                await asyncio.wait([task])
        for name, value in self.truth.items():
            assert {each for _, each in self.history[name] if not isinstance(each, Bad)} <= {value}, name

    def last(self, name):
        return self.history[name][-1][1] if self.history[name] else None

    def good_times_s(self, name):
        return [time_s for time_s, value in self.history[name] if not isinstance(value, Bad)]

    def was_ever_bad(self, name):
        return any(isinstance(value, Bad) for _, value in self.history[name])

    def counted(self, unit):
        return self.driver.counters()["units"][str(unit)]

    def set_output(self, name, on):
        self.driver.set_output(name, on, asyncio.get_running_loop().time())

    async def fresh(self, names=None, polls=3):
        """Waits for so many more good readings of each."""
        wanted = {name: len(self.good_times_s(name)) + polls for name in names or self.truth}
        await eventually(lambda: all(len(self.good_times_s(name)) >= wanted[name] for name in wanted))

    async def bad(self, name):
        await eventually(lambda: isinstance(self.last(name), Bad))
        return self.last(name).reason

    def _deliver(self, readings):
        for name, value in readings.items():
            self.history[name].append((asyncio.get_running_loop().time(), value))
        self.on_readings(readings)
