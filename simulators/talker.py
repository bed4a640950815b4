"""A simulated GNSS receiver on a TCP port, a UDP address or a serial line."""

import socket
import time
from contextlib import suppress
from random import Random
from typing import Self

from ..config.errors import Refused
from ..config.wiring import Address, Link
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
        self._udp: socket.socket | None = None
        self._is_plugged_in = False
        self._listeners: set[Stream] = set()
        self._said = b""

    async def __aenter__(self) -> Self:
        if self._port is None:
            self._udp = _udp_socket(self._link)
        self._follow_plug()
        return self

    async def __aexit__(self, *_: object) -> None:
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
        for stream in self._listeners:
            with suppress(StreamError):
                stream.write(self._said)
        if self._udp:
            with suppress(OSError):  # nobody need be listening
                self._udp.send(self._said)

    def _follow_plug(self) -> None:
        is_wanted = "down" not in self._vessel.faults[self._link.name]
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


def _udp_socket(link: Link) -> socket.socket:
    """The link's address is the one that the daemon listens on."""
    assert isinstance(link.endpoint, Address)
    try:
        family, kind, _, _, target = socket.getaddrinfo(*link.endpoint, type=socket.SOCK_DGRAM)[0]
        sender = socket.socket(family, kind)
        sender.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        sender.setblocking(False)
        sender.connect(target)
    except OSError as error:
        raise Refused(f"Cannot send to {StreamError.of(link.endpoint, error)}.") from None
    return sender
