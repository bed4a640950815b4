import asyncio
import fcntl
import os
import socket
import struct
import threading
import time
import weakref
from contextlib import closing, suppress
from pathlib import Path

import pytest
import serial
from msgspec.structs import replace
from serial.serialposix import TIOCGRS485, TIOCSRS485

from keelwatch.config.wiring import Address, SerialPort
from keelwatch.drivers.stream import MAX_BUFFER_BYTES, StreamError, open_stream
from keelwatch.tests.support import PATIENCE_S, eventually, free_port

TIOCGEXCL = 0x80045440


@pytest.fixture
async def ends():
    with (
        socket.create_server(("127.0.0.1", 0)) as listener,
        closing(await open_stream(Address("localhost", listener.getsockname()[1]), PATIENCE_S)) as stream,
        listener.accept()[0] as peer,
    ):
        yield stream, peer


async def test_gives_all_that_came_before_the_peer_closed(ends):
    stream, peer = ends
    assert await stream.read(0.01) == b""
    peer.sendall(b"last words")
    peer.close()
    assert await stream.read() == b"last words"
    with pytest.raises(StreamError, match="closed by the peer"):
        await stream.read()


async def test_holds_a_bounded_amount_and_loses_nothing(ends):
    stream, peer = ends
    sent, received = os.urandom(3 * MAX_BUFFER_BYTES), b""
    peer.sendall(sent)
    while len(received) < len(sent):
        await asyncio.sleep(0.02)
        data = await stream.read()
        assert len(data) <= MAX_BUFFER_BYTES
        received += data
    assert received == sent


async def test_a_peer_that_never_reads_is_lost_and_blocks_nothing(ends):
    stream, _ = ends
    with pytest.raises(StreamError, match="takes no more data"):
        for _ in range(10_000):
            stream.write(bytes(10_000))


async def test_a_serial_port_has_one_user_and_shows_when_it_has_gone():
    far, near = os.openpty()
    port = SerialPort(device=Path(os.ttyname(near)), baud=9600)
    os.close(near)
    stream = await open_stream(port)
    assert stream.read_now() == b""
    with pytest.raises(StreamError, match="in use by another program"):
        await open_stream(port)
    os.write(far, b"\r\x00\x03")
    assert await stream.read() == b"\r\x00\x03"
    os.close(far)
    with pytest.raises(StreamError, match="the device has gone"):
        await stream.read()


@pytest.mark.parametrize(
    "endpoint, cause",
    [
        (lambda _: Address("127.0.0.1", free_port()), "connection refused"),
        (lambda _: Address("a" * 70, 502), "cannot be looked up"),
        (lambda folder: SerialPort(device=folder / "absent", baud=9600), "no such device"),
        (lambda folder: SerialPort(device=folder / "file", baud=9600), "is no serial port"),
    ],
)
async def test_says_why_it_cannot_open(endpoint, cause, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(StreamError, match=cause):
        await open_stream(endpoint(tmp_path), PATIENCE_S)


async def test_a_lost_stream_is_freed_without_the_cycle_collector():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        stream = await open_stream(Address(*listener.getsockname()), PATIENCE_S)
        listener.accept()[0].close()
    with suppress(StreamError):
        await stream.read()
    await asyncio.sleep(0)
    reference = weakref.ref(stream)
    del stream
    assert reference() is None


@pytest.fixture
def pty():
    """The port, and a descriptor of it that was opened before ours."""
    far, near = os.openpty()
    yield SerialPort(device=Path(os.ttyname(near)), baud=9600), near
    os.close(far)
    os.close(near)


def is_exclusive(descriptor):
    return any(fcntl.ioctl(descriptor, TIOCGEXCL, bytes(4)))


async def test_the_kernel_shuts_others_out_until_the_port_is_closed(pty, monkeypatch):
    port, other = pty
    monkeypatch.setattr("keelwatch.drivers.serial_port._is_pty", lambda _: False)
    with closing(await open_stream(port)):
        assert is_exclusive(other)
    await eventually(lambda: not is_exclusive(other))


async def test_a_pty_is_not_left_shut_against_its_own_user(pty):
    port, other = pty
    os.fchmod(other, 0o666)
    user = os.geteuid()
    os.seteuid(user or 65534)
    try:
        with closing(await open_stream(port)):
            assert not is_exclusive(other)
    finally:
        os.seteuid(user)


async def test_a_slow_close_is_off_the_loop_and_done_before_the_next_opening(pty, monkeypatch):
    def close_slowly(self):
        if self.is_open:
            closers.append(threading.current_thread())
            time.sleep(0.1)
        close(self)

    close, closers = serial.Serial.close, []
    monkeypatch.setattr(serial.Serial, "close", close_slowly)
    for _ in range(2):
        (await open_stream(pty[0])).close()
    assert closers
    assert threading.current_thread() not in closers


async def test_rs485_mode_keeps_the_boards_polarity_and_is_refused_by_name_where_there_is_none(
    pty, monkeypatch
):
    def ioctl(descriptor, request, *data):
        if request == TIOCSRS485:
            return given.append(struct.unpack("8I", *data))
        return (
            struct.pack("8I", 0b100, 2, 3, *[0] * 5)
            if request == TIOCGRS485
            else real(descriptor, request, *data)
        )

    port, real, given = replace(pty[0], rs485=True), fcntl.ioctl, []
    with pytest.raises(StreamError, match="has no RS-485 mode"):
        await open_stream(port)
    monkeypatch.setattr(fcntl, "ioctl", ioctl)
    (await open_stream(port)).close()
    assert given == [(0b101, 2, 3, 0, 0, 0, 0, 0)]


async def test_a_name_whose_first_address_says_nothing_is_reached_at_its_second(monkeypatch):
    async def look_up(*_, **__):
        return [(socket.AF_INET, socket.SOCK_STREAM, 6, "", each.getsockname()) for each in (dead, live)]

    with (
        socket.create_server(("127.0.0.1", 0), backlog=0) as dead,
        socket.create_connection(dead.getsockname()),  # fills its queue, so that the next call is ignored
        socket.create_server(("127.0.0.1", 0)) as live,
    ):
        monkeypatch.setattr(asyncio.get_running_loop(), "getaddrinfo", look_up)
        with closing(await open_stream(Address("gateway", 502), 3)) as stream, live.accept()[0] as peer:
            peer.sendall(b"here")
            assert await stream.read() == b"here"
