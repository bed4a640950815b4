import asyncio
import os
import socket
import time
import tty
from contextlib import asynccontextmanager
from itertools import count

import pytest

from keelwatch.alarms.position import Position
from keelwatch.alarms.readings import Bad
from keelwatch.config.wiring import Address, Link, SerialPort
from keelwatch.drivers.nmea.fields import time_field
from keelwatch.drivers.nmea.link import NmeaLink
from keelwatch.tests.drivers.nmea.speech import gga, rmc
from keelwatch.tests.support import eventually, free_port

HERE = Position(45.5, -40.25)


class Listener:
    def __init__(self, protocol, endpoint, **settings):
        self.fixes, self.health = [], []
        self.link = NmeaLink(
            Link(name="gps", protocol=protocol, endpoint=endpoint, **settings), self._deliver
        )
        self._seconds = count()

    def _deliver(self, readings):
        for name, value in readings.items():
            {"gps.fix": self.fixes, "gps.health": self.health}[name].append(value)

    async def hears_from(self, write):
        """Speaks until it is heard, as a port drops what came before it was opened."""
        before = len(self.fixes)

        def is_heard():
            write(rmc(next(self._seconds)))
            return len(self.fixes) > before

        await eventually(is_heard)
        assert self.fixes[-1].position == HERE

    async def fails_with(self, words):
        await eventually(lambda: any(isinstance(each, Bad) and words in each.reason for each in self.health))


@asynccontextmanager
async def listening(protocol, endpoint, **settings):
    listener = Listener(protocol, endpoint, **settings)
    task = asyncio.create_task(listener.link.run())
    try:
        yield listener
    finally:
        task.cancel()
        with pytest.raises(asyncio.CancelledError):
            await task


@asynccontextmanager
async def serving(port):
    """Gives the list of the connections that it has accepted."""
    writers = []
    async with await asyncio.start_server(lambda _, writer: writers.append(writer), "127.0.0.1", port):
        yield writers
        for writer in writers:
            writer.close()


def plug_in(path):
    master, slave = os.openpty()
    tty.setraw(slave)
    path.symlink_to(os.ttyname(slave))
    os.close(slave)
    return master


async def test_tcp_waits_for_its_server_and_comes_back_after_it(caplog):
    address = Address("127.0.0.1", free_port())
    async with listening("nmea-tcp", address) as gps:
        await gps.fails_with("connection refused")
        for _ in range(2):
            async with serving(address.port) as writers:
                await eventually(writers.copy)
                await gps.hears_from(writers[-1].write)
            await eventually(lambda: not gps.link.counters()["connected"])
    assert len([record for record in caplog.records if record.levelname == "WARNING"]) == 3


async def test_a_server_that_falls_silent_is_called_again():
    address = Address("127.0.0.1", free_port())
    async with serving(address.port) as writers, listening("nmea-tcp", address) as gps:
        await eventually(lambda: len(writers) == 2)
        await gps.fails_with("nothing arrives")
        await gps.hears_from(lambda data: writers[-1].write(data))


async def test_noise_alone_points_to_the_baud_rate(tmp_path):
    master = plug_in(tmp_path / "gps")
    async with listening("nmea-serial", SerialPort(device=tmp_path / "gps", baud=4800)) as gps:
        await eventually(
            lambda: os.write(master, b"\xfe$\x80") and gps.health and "baud" in gps.health[-1].reason
        )
    os.close(master)
    assert True not in gps.health


async def test_a_serial_adapter_may_be_unplugged_and_come_back(tmp_path):
    path = tmp_path / "gps"
    async with listening("nmea-serial", SerialPort(device=path, baud=4800)) as gps:
        await gps.fails_with("no such device")
        for _ in range(2):
            master = plug_in(path)
            await gps.hears_from(lambda data, master=master: os.write(master, data))
            path.unlink()
            os.close(master)
            await eventually(lambda: not gps.link.counters()["connected"])


async def test_udp_waits_for_a_port_that_is_taken_then_joins_split_sentences():
    with socket.socket(type=socket.SOCK_DGRAM) as squatter, socket.socket(type=socket.SOCK_DGRAM) as sender:
        squatter.bind(("127.0.0.1", 0))
        address = Address(*squatter.getsockname())
        async with listening("nmea-udp", address) as gps:
            await gps.fails_with("in use")
            squatter.close()
            await gps.hears_from(
                lambda data: [sender.sendto(part, address) for part in (data[:20], data[20:])]
            )


async def test_faults_in_a_feed_are_counted_and_withheld():
    address = Address("127.0.0.1", free_port())
    async with serving(address.port) as writers, listening("nmea-tcp", address) as gps:
        await eventually(writers.copy)
        writers[-1].write(rmc(0).replace(b"45", b"46") + rmc(1, status="V") + rmc(2) * 9)
        await eventually(lambda: True in gps.health)
    counters = gps.link.counters()
    assert (counters["sentences"], counters["dropped"], counters["void"]) == (10, 1, 1)
    assert counters["frozen"] == 9 - len(gps.fixes) >= 3


async def test_a_feed_with_no_date_still_checks_the_clock():
    address, ahead_s = Address("127.0.0.1", free_port()), round(time.time()) + 3600
    async with serving(address.port) as writers, listening("nmea-tcp", address) as gps:
        await eventually(writers.copy)
        writers[-1].write(gga(time_field(ahead_s)))
        [fix] = await eventually(lambda: gps.fixes)
    assert fix.utc_s == pytest.approx(ahead_s, abs=0.01)


async def test_a_backlog_lets_other_work_in_after_each_sentence():
    address = Address("127.0.0.1", free_port())
    async with serving(address.port) as writers, listening("nmea-tcp", address) as gps:
        await eventually(writers.copy)
        writers[-1].write(b"".join(map(rmc, range(500))))
        seen = set()
        async with asyncio.timeout(60):
            while 500 not in seen:
                await asyncio.sleep(0)
                seen.add(len(gps.fixes))
    assert seen >= set(range(1, 501))
