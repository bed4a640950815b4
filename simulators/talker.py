"""A simulated GNSS receiver on a TCP port, a UDP address or a serial line."""

import time
from contextlib import suppress
from math import tau
from random import Random
from typing import Self

from msgspec.structs import replace

from ..alarms.position import FASTEST_SHIP_KN, Position
from ..alarms.readings import Fix
from ..config.errors import Refused
from ..config.wiring import Address, Link
from ..drivers.nmea.datagrams import Datagrams
from ..drivers.stream import Stream, StreamError
from .modbus.ports import port_at
from .physics.track import moved
from .physics.vessel import Vessel
from .sentences import cycle

CYCLE_S = 1.0
_LAP_S = 90.0
_STILL_S = 30.0
"""She lies exactly where she was put for this long, which the driver forgives."""
_LEAST_DRIFT_KN = 10.0


class Circling:
    """A ship with a speed and no course goes round her position, or the driver would deny that speed."""

    def __init__(self) -> None:
        self._radius_nm = 0.0
        self._centre: Position | None = None
        self._put_s = self._last_s = 0.0

    def of(self, fix: Fix, now_s: float) -> Fix:
        if fix.position != self._centre:
            self._centre, self._put_s, self._radius_nm = fix.position, now_s, 0.0
        elapsed_s, self._last_s = now_s - self._last_s, now_s
        if now_s - self._put_s < _STILL_S:
            return fix
        speed_kn = min(fix.speed_kn or 0.0, FASTEST_SHIP_KN) if fix.course_deg is None else 0.0
        # The circle grows and shrinks at a ship's pace, so that it never looks like a jump.
        reach_nm = max(speed_kn, _LEAST_DRIFT_KN) * elapsed_s / 3600
        wanted_nm = speed_kn * _LAP_S / 3600 / tau
        self._radius_nm = min(max(wanted_nm, self._radius_nm - reach_nm), self._radius_nm + reach_nm)
        if not (fix.position and self._radius_nm):
            return fix
        return replace(fix, position=moved(fix.position, 360 * now_s / _LAP_S, self._radius_nm))


class Talker:
    """Serves while its `async with` lasts, and speaks when it is told to."""

    def __init__(self, link: Link, vessel: Vessel) -> None:
        self._link = link
        self._vessel = vessel
        self._circling = Circling()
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
            self._said = cycle(self._circling.of(fix, self._vessel.time_s), faults, self._random)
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
