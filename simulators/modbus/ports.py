"""Where a simulated device is reached: a TCP port, a pty or a real serial port. Each can be unplugged."""

import asyncio
import fcntl
import os
import socket
import tty
from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable, Coroutine
from contextlib import suppress
from pathlib import Path

from ...config.errors import Refused
from ...config.wiring import Address, SerialPort
from ...drivers.stream import Stream, StreamError, open_stream, socket_stream

Serve = Callable[[Stream], Awaitable[None]]
"""Talks on one connection. It is closed when this returns or raises StreamError."""

_MOST_CONNECTIONS = 32
_REOPEN_S = 0.5


class Port(ABC):
    def __init__(self, serve: Serve) -> None:
        self._serve = serve
        self._tasks: set[asyncio.Task[None]] = set()

    @abstractmethod
    def plug_in(self, is_busy: bool = False) -> None:
        """A busy serial port is there, but locked. Raises Refused if the port cannot be had."""

    def unplug(self) -> None:
        for task in self._tasks:
            task.cancel()

    async def close(self) -> None:
        self.unplug()
        if self._tasks:
            await asyncio.wait(self._tasks)

    def _start(self, work: Coroutine[None, None, None]) -> asyncio.Task[None]:
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task

    def _attend(self, stream: Stream) -> None:
        self._start(self._talk(stream)).add_done_callback(lambda _: stream.close())

    async def _talk(self, stream: Stream) -> None:
        with suppress(StreamError):
            await self._serve(stream)


class _TcpPort(Port):
    def __init__(self, address: Address, serve: Serve) -> None:
        super().__init__(serve)
        self._address = address
        self._listener: socket.socket | None = None

    def plug_in(self, is_busy: bool = False) -> None:
        family = socket.AF_INET6 if ":" in self._address.host else socket.AF_INET
        try:
            self._listener = self._listener or socket.create_server(self._address, family=family)
            self._listener.listen()
        except OSError as error:
            raise Refused(f"Cannot serve {StreamError.of(self._address, error)}.") from None
        self._listener.setblocking(False)
        asyncio.get_running_loop().add_reader(self._listener, self._accept, self._listener)

    def unplug(self) -> None:
        super().unplug()
        if self._listener and asyncio.get_running_loop().remove_reader(self._listener):
            self._listener.shutdown(socket.SHUT_RD)  # refuses connections, yet keeps the port ours

    async def close(self) -> None:
        await super().close()
        if self._listener:
            self._listener.close()
            self._listener = None

    def _accept(self, listener: socket.socket) -> None:
        with suppress(OSError):
            connection, _ = listener.accept()
            if len(self._tasks) < _MOST_CONNECTIONS:
                self._attend(socket_stream(self._address, connection))
            else:
                connection.close()


class _Pty(Port):
    """A pty, and a symbolic link to it at the device's path."""

    def __init__(self, port: SerialPort, serve: Serve) -> None:
        super().__init__(serve)
        self._port = port
        self._is_linked = False

    def plug_in(self, is_busy: bool = False) -> None:
        ours, theirs = os.openpty()

        def release() -> None:
            os.close(ours)
            os.close(theirs)

        tty.setraw(theirs)
        os.set_blocking(ours, False)
        if is_busy:
            fcntl.flock(theirs, fcntl.LOCK_EX)
        try:
            if self._port.device.is_symlink():
                self._port.device.unlink()
            self._port.device.symlink_to(os.ttyname(theirs))
        except OSError as error:
            release()
            raise Refused(f"Cannot put a pty at {self._port}: {os.strerror(error.errno or 0)}.") from None
        self._is_linked = True
        self._attend(Stream(self._port, ours, release))

    def unplug(self) -> None:
        super().unplug()
        if self._is_linked:
            self._is_linked = False
            self._port.device.unlink(missing_ok=True)


class _RealPort(Port):
    """Cannot be unplugged by software, so it falls silent instead."""

    def __init__(self, port: SerialPort, serve: Serve) -> None:
        super().__init__(serve)
        self._port = port

    def plug_in(self, is_busy: bool = False) -> None:
        if not os.access(self._port.device, os.R_OK | os.W_OK):
            raise Refused(f"Cannot serve {self._port}: no permission.")
        if not is_busy:
            self._start(self._keep_open())

    async def _keep_open(self) -> None:
        while True:
            with suppress(StreamError):
                stream = await open_stream(self._port)
                try:
                    await self._serve(stream)
                finally:
                    stream.close()
            await asyncio.sleep(_REOPEN_S)


def port_at(endpoint: Address | SerialPort, serve: Serve) -> Port:
    """A serial device that exists is opened as it is. In place of one that does not, a pty is made."""
    if isinstance(endpoint, Address):
        return _TcpPort(endpoint, serve)
    is_real = endpoint.device.is_char_device() and not _is_left_over(endpoint.device)
    return _RealPort(endpoint, serve) if is_real else _Pty(endpoint, serve)


def _is_left_over(device: Path) -> bool:
    """A link that is older than its pty was left by a killed run, and now points at somebody's terminal."""
    return device.resolve().is_relative_to("/dev/pts") and device.lstat().st_mtime < device.stat().st_ctime
