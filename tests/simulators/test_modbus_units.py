"""The simulated units, read by `mbpoll`, whose libmodbus shares no code with keelwatch."""

import asyncio
import os
import re
import subprocess
import tty

import pytest

from keelwatch.alarms.readings import Bad
from keelwatch.config.errors import Refused
from keelwatch.config.wiring import Signal
from keelwatch.drivers.stream import Stream
from keelwatch.simulators.modbus.units import SimulatedUnits
from keelwatch.tests.drivers.modbus.bench import RTU, TCP, link_of, output, register
from keelwatch.tests.support import PATIENCE_S

BOTH = pytest.mark.parametrize("protocol", [TCP, RTU])
SIGNALS = (
    register("oil", 1, 0, raw=(4000, 20000), range=(0, 30), valid=(3601, 20999)),
    register("level", 1, 1, scale=0.001, no_value=(65535,)),
    register("low", 1, 2, bit=0),
    register("high", 1, 2, bit=3),
    Signal(name="flow", link="bus", unit=2, table="holding_register", address=4, type="float32"),
    Signal(name="shut", link="bus", unit=2, table="discrete_input", address=9, invert=True),
)
OUTPUTS = output("permit", 1, 0), output("horn", 1, 1)


async def mbpoll(link, options, *written):
    """The values that it prints, or else its complaint."""
    if link.protocol == RTU:
        place = f"-m rtu -b 19200 -P none {link.endpoint}"
    else:
        place = f"-p {link.endpoint.port} {link.endpoint.host}"
    call = ["mbpoll", *f"-0 -1 -q -o 10 {options} {place}".split(), *written]
    result = await asyncio.to_thread(subprocess.run, call, capture_output=True, text=True, check=False)
    return result.stderr or [float(value) for value in re.findall(r"^\[\d+\]:\s+(\S+)", result.stdout, re.M)]


@BOTH
async def test_mbpoll_reads_the_values_that_were_set(protocol, tmp_path):
    link = link_of(protocol, tmp_path)
    async with SimulatedUnits(link, SIGNALS, OUTPUTS) as units:
        for name, value in {"oil": 15, "level": 0.5, "low": True, "high": True, "flow": 1200.5}.items():
            units.set_signal(name, value)
        assert await mbpoll(link, "-a 1 -t 3 -r 0 -c 3") == [12000, 500, 0b1001]
        assert await mbpoll(link, "-a 2 -t 4:float -B -r 4") == [1200.5]
        assert await mbpoll(link, "-a 2 -t 1 -r 9") == [1]


@BOTH
async def test_mbpoll_writes_one_coil_or_several(protocol, tmp_path):
    link, heard = link_of(protocol, tmp_path), []
    async with SimulatedUnits(link, SIGNALS, OUTPUTS, lambda *change: heard.append(change)):
        await mbpoll(link, "-a 1 -t 0 -r 0", "1")
        await mbpoll(link, "-a 1 -t 0 -r 0", "0", "1")
        assert await mbpoll(link, "-a 1 -t 0 -r 0 -c 2") == [0, 1]
    assert heard == [("permit", True), ("permit", False), ("horn", True)]


@BOTH
async def test_each_signal_goes_bad_in_its_own_way(protocol, tmp_path):
    link = link_of(protocol, tmp_path)
    async with SimulatedUnits(link, SIGNALS, OUTPUTS) as units:
        for name in ("oil", "level", "flow", "shut"):
            units.set_signal(name, Bad("failed"))
        assert await mbpoll(link, "-a 1 -t 3 -r 0 -c 2") == [0, 65535]
        assert await mbpoll(link, "-a 2 -t 4 -r 4 -c 2") == [0x7FC0, 0]
        assert "failure" in await mbpoll(link, "-a 2 -t 1 -r 9")


async def test_refuses_what_a_strict_unit_would(tmp_path):
    link = link_of(TCP, tmp_path)
    async with SimulatedUnits(link, SIGNALS, OUTPUTS) as units:
        assert len(await mbpoll(link, "-a 1 -t 3 -r 0 -c 4")) == 4
        units.set_fault("unmapped", True)
        assert "Illegal data address" in await mbpoll(link, "-a 1 -t 3 -r 0 -c 4")
        units.set_fault("no_single_write", True)
        assert "Illegal function" in await mbpoll(link, "-a 2 -t 4 -r 4", "7")


async def test_a_port_that_is_taken_is_refused_by_name(tmp_path):
    link = link_of(TCP, tmp_path)
    async with SimulatedUnits(link, SIGNALS, OUTPUTS):
        with pytest.raises(Refused, match=f"{link.endpoint}: address already in use"):
            await SimulatedUnits(link, SIGNALS, OUTPUTS).__aenter__()


async def test_a_link_left_by_a_killed_run_is_replaced_but_a_file_never_is(tmp_path):
    link = link_of(RTU, tmp_path)
    device = link.endpoint.device
    far, near = os.openpty()
    device.symlink_to(os.ttyname(near))
    os.utime(device, (0, 0), follow_symlinks=False)
    async with SimulatedUnits(link, SIGNALS, OUTPUTS):
        assert str(device.readlink()) != os.ttyname(near)
    os.close(far)
    os.close(near)
    assert not device.is_symlink()
    device.write_text("notes")
    with pytest.raises(Refused, match="Cannot put a pty"):
        await SimulatedUnits(link, SIGNALS, OUTPUTS).__aenter__()
    assert device.read_text() == "notes"


async def test_a_serial_port_that_exists_is_served_as_it_is(tmp_path):
    link = link_of(RTU, tmp_path)
    far, near = os.openpty()
    tty.setraw(near)
    os.set_blocking(far, False)
    link.endpoint.device.symlink_to(os.ttyname(near))
    stream = Stream("far end", far, lambda: os.close(far))
    units = SimulatedUnits(link, SIGNALS, OUTPUTS)
    units.set_signal("oil", 15)
    async with units, asyncio.timeout(PATIENCE_S):
        while not (reply := await stream.read(0.1)):
            stream.write(bytes.fromhex("01 04 0000 0001 31ca"))
    stream.close()
    os.close(near)
    assert reply.startswith(bytes.fromhex("01 04 02 2ee0"))
    assert link.endpoint.device.is_symlink()
