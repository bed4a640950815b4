"""Runs a bench in virtual time, so that limits in seconds can be asserted however busy the machine is."""

import asyncio
import errno
import functools
import selectors
import socket
from unittest.mock import patch

from keelwatch.drivers.stream import Stream, StreamError
from keelwatch.simulators.modbus.ports import Port

TURNAROUND_S = 0.02
"""What a short request and its reply take at 9600 baud."""


class _Selector(selectors.DefaultSelector):
    now_s = 1000.0

    def select(self, timeout=None):
        ready = super().select(0)
        self.now_s += 1e-6 if ready else timeout + 1e-6
        return ready


class _Loop(asyncio.SelectorEventLoop):
    def __init__(self):
        self.clock = _Selector()
        super().__init__(self.clock)

    def time(self):
        return self.clock.now_s


class _SlowStream(Stream):
    def write(self, data):
        asyncio.get_running_loop().call_later(TURNAROUND_S, self._arrive, data)

    def _arrive(self, data):
        if not self._loss:
            super().write(data)


class _Cable(Port):
    """A pair of Unix sockets, as these deliver at once, which a pty does not."""

    def __init__(self):
        super().__init__(None)
        self.is_plugged_in = False

    def serving(self, endpoint, serve):
        self._serve = serve
        return self

    def plug_in(self, is_busy=False):
        self.is_plugged_in = True

    def unplug(self):
        super().unplug()
        self.is_plugged_in = False

    async def open(self, endpoint, timeout_s):
        if not self.is_plugged_in:
            raise StreamError(endpoint, "connection refused", errno.ECONNREFUSED)
        near, far = socket.socketpair(type=socket.SOCK_STREAM | socket.SOCK_NONBLOCK)
        self._attend(Stream(endpoint, far.fileno(), far.close))
        return _SlowStream(endpoint, near.fileno(), near.close)


def now_s():
    return asyncio.get_running_loop().time()


def in_virtual_time(test):
    @functools.wraps(test)
    def run(*arguments, **fixtures):
        cable = _Cable()
        with (
            patch("keelwatch.drivers.modbus.link.monotonic", now_s),
            patch("keelwatch.drivers.modbus.client.monotonic", now_s),
            patch("keelwatch.drivers.modbus.fault_log.monotonic", now_s),
            patch("keelwatch.drivers.modbus.client.open_stream", cable.open),
            patch("keelwatch.simulators.modbus.units.monotonic", now_s),
            patch("keelwatch.simulators.modbus.units.port_at", cable.serving),
            asyncio.Runner(loop_factory=_Loop) as runner,
        ):
            runner.run(test(*arguments, **fixtures))

    return run
