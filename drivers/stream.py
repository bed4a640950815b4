"""One stream of bytes, over TCP or a serial port, that never blocks the event loop."""

import asyncio
import errno
import os
import socket
import struct
from collections.abc import Callable, Sequence
from contextlib import suppress
from math import inf

from aiohappyeyeballs import AddrInfoType, start_connection

from ..config.wiring import Address, SerialPort
from .serial_port import UnfitPort, close_port, has_unsent_bytes, open_port

MAX_BUFFER_BYTES = 16_384
_HEAD_START_S = 0.25

_CAUSE_OF_ERRNO = {
    errno.EACCES: "no permission",
    errno.EPERM: "no permission",
    errno.ENOENT: "no such device",
    errno.EBUSY: "in use by another program",
    errno.EAGAIN: "in use by another program",
    errno.EIO: "the device has gone",
    errno.ETIMEDOUT: "no answer",
}


class StreamError(Exception):
    """The stream could not be opened, or has been lost. The message names it and says why."""

    def __init__(self, endpoint: object, cause: str, code: int | None = None) -> None:
        super().__init__(f"{endpoint}: {cause}")
        self.cause = cause
        self.code = code
        """The system's error number, if there is one."""

    @classmethod
    def of(cls, endpoint: object, error: OSError) -> "StreamError":
        code = error.errno or (errno.ETIMEDOUT if isinstance(error, TimeoutError) else errno.EHOSTUNREACH)
        if isinstance(error, socket.gaierror):
            return cls(endpoint, "the host name cannot be looked up")
        return cls(endpoint, _CAUSE_OF_ERRNO.get(code) or os.strerror(code).lower(), code)


class Stream:
    """Takes over a non-blocking descriptor. One task at a time may read."""

    def __init__(self, name: object, descriptor: int, release: Callable[[], None]) -> None:
        self._name = name
        self._descriptor = descriptor
        self._release = release
        self._loop = asyncio.get_running_loop()
        self._buffer = b""
        self._loss: StreamError | None = None
        self._waiter: asyncio.Future[None] | None = None
        self._deadline_s = inf
        self._timer: asyncio.TimerHandle | None = None
        """Outlives the read that set it, and serves the next ones, which is cheaper than one for each."""
        self._loop.add_reader(descriptor, self._receive)

    async def read(self, timeout_s: float | None = None) -> bytes:
        """What has arrived, or nothing if `timeout_s` passes first. Raises StreamError once it is lost."""
        if not self._buffer and not self._loss:
            self._waiter = self._loop.create_future()
            self._deadline_s = inf if timeout_s is None else self._loop.time() + timeout_s
            if self._deadline_s < (self._timer.when() if self._timer else inf):
                self._set_timer()
            await self._waiter
        return self._hand_over()

    def read_now(self) -> bytes:
        """Like `read` without waiting. It includes what the event loop has not yet noticed."""
        if not self._loss and len(self._buffer) < MAX_BUFFER_BYTES:
            self._receive()
        return self._hand_over()

    def write(self, data: bytes) -> None:
        """Nothing is queued here: a peer that has let the system's buffer fill up counts as lost."""
        if self._loss:
            raise self._copy_of(self._loss)
        try:
            if os.write(self._descriptor, data) == len(data):
                return
        except BlockingIOError:
            pass
        except OSError as error:
            raise self._lose(StreamError.of(self._name, error)) from None
        raise self._lose(StreamError(self._name, "takes no more data"))

    def close(self) -> None:
        self._lose(StreamError(self._name, "closed"))

    def _hand_over(self) -> bytes:
        data, self._buffer = self._buffer, b""
        if self._loss:
            if not data:
                raise self._copy_of(self._loss)
        elif len(data) >= MAX_BUFFER_BYTES:
            self._loop.add_reader(self._descriptor, self._receive)
        return data

    def _receive(self) -> None:
        try:
            data = os.read(self._descriptor, MAX_BUFFER_BYTES - len(self._buffer))
        except BlockingIOError:
            return
        except OSError as error:
            self._lose(StreamError.of(self._name, error))
            return
        if not data:
            is_serial = isinstance(self._name, SerialPort)
            self._lose(StreamError(self._name, "the device has gone" if is_serial else "closed by the peer"))
            return
        self._buffer += data
        if len(self._buffer) >= MAX_BUFFER_BYTES:
            self._loop.remove_reader(self._descriptor)
        self._wake()

    def _set_timer(self) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = self._loop.call_at(self._deadline_s, self._on_timer, self._deadline_s)

    def _on_timer(self, set_for_s: float) -> None:
        self._timer = None
        if self._deadline_s <= set_for_s:
            self._wake()
        elif self._deadline_s < inf and self._waiter and not self._waiter.done():
            self._set_timer()

    def _wake(self) -> None:
        if self._waiter and not self._waiter.done():
            self._waiter.set_result(None)

    def _lose(self, loss: StreamError) -> StreamError:
        """Lets go at once: an adapter whose dead port is held open comes back under another name."""
        if not self._loss:
            self._loss = loss
            self._loop.remove_reader(self._descriptor)
            if self._timer:
                self._timer.cancel()
            with suppress(OSError):
                self._release()
            self._wake()
        return self._copy_of(self._loss)

    def _copy_of(self, loss: StreamError) -> StreamError:
        """To raise the one that we keep would tie its traceback and us into a cycle, at every reconnect."""
        return StreamError(self._name, loss.cause, loss.code)


async def open_stream(endpoint: Address | SerialPort, timeout_s: float = 3.0) -> Stream:
    """Connects, or opens the port for this process alone. Raises StreamError."""
    try:
        if isinstance(endpoint, SerialPort):
            port = await open_port(endpoint)
            return Stream(endpoint, port.fileno(), lambda: close_port(endpoint, port))
        return socket_stream(endpoint, await _connect(endpoint, timeout_s))
    except UnfitPort as error:
        raise StreamError(endpoint, str(error)) from None
    except OSError as error:
        raise StreamError.of(endpoint, error) from None


def socket_stream(name: object, connection: socket.socket) -> Stream:
    connection.setblocking(False)
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    # A peer that loses power says nothing. These find that out in about five seconds.
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_KEEPIDLE, 2)
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_KEEPINTVL, 1)
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_USER_TIMEOUT, 5000)
    return Stream(name, connection.fileno(), lambda: _close_socket(connection))


async def _connect(address: Address, timeout_s: float) -> socket.socket:
    """A name's addresses are tried side by side, each a little after the last, as a dead one says nothing."""
    found = await _look_up(address)
    async with asyncio.timeout(timeout_s):
        head_start_s = min(_HEAD_START_S, timeout_s / 2 / len(found))
        return await start_connection(found, happy_eyeballs_delay=head_start_s)


async def _look_up(address: Address) -> Sequence[AddrInfoType]:
    try:
        return socket.getaddrinfo(*address, type=socket.SOCK_STREAM, flags=socket.AI_NUMERICHOST)
    except socket.gaierror:
        return await asyncio.get_running_loop().getaddrinfo(*address, type=socket.SOCK_STREAM)
    except UnicodeError:
        raise socket.gaierror from None


def _close_socket(connection: socket.socket) -> None:
    """Drops what is unsent: an old "permit on" must not arrive when a cut cable is mended."""
    with connection:
        if has_unsent_bytes(connection.fileno()):
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
