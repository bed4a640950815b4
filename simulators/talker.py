"""A simulated GNSS receiver on a TCP port, a UDP address or a serial line."""

import time
from contextlib import suppress
from random import Random
from typing import Self

from ..config.errors import Refused
from ..config.wiring import Address, Link
from ..drivers.nmea.datagrams import Datagrams
from ..drivers.stream import Stream, StreamError
from .modbus.ports import port_at
from .physics.vessel import Vessel
from .sentences import cycle

CYCLE_S = 1.0


class Talker:
    """Serves while its `async with` lasts, and speaks when it is told to."""

    def __init__(self, link: Link, vessel: Vessel) -> None:
        self._link = link
        self._vessel = vessel
        self._random = Random(0)
        self._port = None if link.protocol == "nmea-udp" else port_at(link.endpoint, self._serve)
        self._udp: Datagrams | None = None
        self._is_serving = False
        self._is_plugged_in = False
        self._listeners: set[Stream] = set()
        self._said = b""

    async def __aenter__(self) -> Self:
        if self._port is None and isinstance(self._link.endpoint, Address):
            try:
                self._udp = await Datagrams.open(self._link.endpoint, listen=False)
            except StreamError as error:
                raise Refused(f"Cannot send to {error}.") from None
        self._is_serving = True
        self._follow_plug()
        return self

    async def __aexit__(self, *_: object) -> None:
        self._is_serving = False
        if self._port:
            await self._port.close()
        if self._udp:
            self._udp.close()

    def speak(self) -> None:
        self._follow_plug()
        faults = self._vessel.faults[self._link.name]
        fix = self._vessel.fix(self._link.name, time.time())
        if not fix or "silent" in faults or "down" in faults:
            self._said = b""
            return
        if "frozen" not in faults or not self._said:
            self._said = cycle(fix, self._vessel.track.course_deg, faults, self._random)
        for stream in (self._udp,) if self._udp else self._listeners:
            with suppress(StreamError):
                stream.write(self._said)

    def _follow_plug(self) -> None:
        is_wanted = self._is_serving and "down" not in self._vessel.faults[self._link.name]
        if self._port and is_wanted != self._is_plugged_in:
            self._is_plugged_in = is_wanted
            if is_wanted:
                self._port.plug_in()
            else:
                self._port.unplug()

    async def _serve(self, stream: Stream) -> None:
        self._listeners.add(stream)
        try:
            stream.write(self._said)
            while True:
                await stream.read()
        finally:
            self._listeners.discard(stream)
