import asyncio
import os
import socket
import weakref
from contextlib import closing, suppress
from pathlib import Path

import pytest

from keelwatch.config.wiring import Address, SerialPort
from keelwatch.drivers.stream import MAX_BUFFER_BYTES, StreamError, open_stream
from keelwatch.tests.support import PATIENCE_S, free_port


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
