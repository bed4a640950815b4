"""Devices that have only part of the standard, or bend it."""

import asyncio
from asyncio import get_running_loop, sleep
from contextlib import closing

import pytest

from keelwatch.alarms.readings import Bad
from keelwatch.config.wiring import Output, Signal
from keelwatch.drivers.stream import open_stream
from keelwatch.tests.drivers.modbus.bench import (
    ASCII,
    RTU,
    RTU_OVER_TCP,
    TCP,
    Bench,
    link_of,
    output,
    register,
)
from keelwatch.tests.drivers.modbus.test_field_faults import PATIENT
from keelwatch.tests.drivers.modbus.test_timing import BOTH, bench_of, time_until_s
from keelwatch.tests.drivers.modbus.virtual import in_virtual_time
from keelwatch.tests.simulators.test_modbus_units import mbpoll
from keelwatch.tests.support import PATIENCE_S, eventually

LONG_BLOCK = [register("first", 1, 0)] + [register(f"f{n}", 1, 1 + 2 * n, type="float32") for n in range(60)]
WORD = 1, "holding_register", 7
WRITES = {(): 22, ("no_mask_write",): 6, ("no_single_write",): 16}


def bit(name, number):
    return Output(name=name, link="bus", unit=1, holding_register=7, bit=number)


def with_faults(bench, faults):
    for fault in faults:
        bench.units.set_fault(fault, True)
    return bench


@BOTH
@in_virtual_time
async def test_a_device_that_allows_50_registers_is_read_in_parts_with_no_bad_reading(protocol):
    guarded = register("guarded", 1, 121, status_register=122)
    async with with_faults(bench_of(protocol, [*LONG_BLOCK, guarded]), ["short_reads"]).running() as bench:
        await sleep(2)
        assert {name: bench.last(name) for name in bench.truth} == bench.truth
        assert not any(map(bench.was_ever_bad, bench.truth))
        assert len({asked[2:] for asked in bench.units.asked[-20:]}) == 4
        bench.units.set_signal_fault("guarded", "broken_loop", True)
        await sleep(1)
        assert isinstance(bench.last("guarded"), Bad)


@BOTH
@in_virtual_time
async def test_a_device_that_ignores_a_long_read_is_read_in_parts_too(protocol):
    async def ignore(asked, reply, stream):
        if asked.count <= 50:
            stream.write(reply)

    bench = bench_of(protocol, LONG_BLOCK)
    bench.units.mangle = ignore
    async with bench.running():
        assert await time_until_s(lambda: all(bench.last(n) == bench.truth[n] for n in bench.truth)) < 15


@pytest.mark.parametrize("fault", ["silent", "exception"])
@pytest.mark.parametrize("away_s", [0.1, 5, 9])
@in_virtual_time
async def test_a_unit_that_was_only_away_is_read_whole(fault, away_s):
    async with with_faults(bench_of(TCP, LONG_BLOCK), [fault]).running() as bench:
        await sleep(away_s)
        bench.units.set_fault(fault, False)
        await sleep(5)
        assert {asked.count for asked in bench.units.asked[-4:]} == {121}


@in_virtual_time
async def test_a_block_with_a_wrong_address_stays_bad_as_a_whole_and_floods_nothing():
    bench = bench_of(TCP, LONG_BLOCK)
    bench.units.set_signal_fault("f59", "refused", True)
    async with bench.running():
        await sleep(10)
    assert isinstance(bench.last("first"), Bad)
    assert not any(map(bench.good_times_s, bench.truth))
    assert len(bench.units.asked) < 60


@BOTH
@pytest.mark.parametrize("faults", [["no_single_write"], ["no_single_write", "echo"]])
@in_virtual_time
async def test_function_15_is_used_once_5_is_refused(protocol, faults):
    coils = output("permit", 1, 0), output("horn", 1, 1)
    async with with_faults(bench_of(protocol, [], coils), faults).running() as bench:
        bench.set_output("horn", True)
        assert await bench.driver.settle(1) == []
        assert (bench.units.coil("permit"), bench.units.coil("horn")) == (False, True)
    assert [asked.function for asked in bench.units.asked if asked.function != 1] == [5, 15, 15]
    assert not bench.was_ever_bad("permit.health")


@BOTH
@in_virtual_time
async def test_a_write_that_is_echoed_wrongly_is_no_success(protocol):
    async with with_faults(
        bench_of(protocol, [], [output("permit", 1, 0)]), ["wrong_echo"]
    ).running() as bench:
        await sleep(4)
        assert bench.last("permit.health") == Bad("unit 1 echoes another value than was written")
        assert bench.good_times_s("permit.health") == []
        assert len(bench.units.asked) < 25
        bench.units.set_fault("wrong_echo", False)
        assert await bench.driver.settle(1) == []


@pytest.mark.parametrize("protocol", [TCP, RTU_OVER_TCP, "modbus-ascii-over-tcp"])
@pytest.mark.parametrize("faults, function", WRITES.items())
@in_virtual_time
async def test_a_bit_of_a_register_is_written_without_touching_its_neighbours(protocol, faults, function):
    async with with_faults(
        bench_of(protocol, [], [bit("permit", 0), bit("horn", 9)]), faults
    ).running() as bench:
        cells = bench.units._bank.cells
        for others, permit, horn in [(0x8010, True, False), (0x00F0, True, True), (0xFDFE, False, True)]:
            cells[WORD] = cells[WORD] & 0x0201 | others
            bench.set_output("permit", permit)
            bench.set_output("horn", horn)
            assert await bench.driver.settle(1) == []
            assert cells[WORD] == others | permit | horn << 9
        bench.units.set_coil("permit", True)
        assert await time_until_s(lambda: cells[WORD] == 0xFFFE) < 1
    assert [asked.function for asked in bench.units.asked if asked.function != 3][-1] == function


@in_virtual_time
async def test_a_permit_dropped_between_the_read_and_the_write_is_not_written_back_on():
    async def drop_permit(asked, reply, stream):
        if asked.function == 3:
            bench.units.mangle = None
            bench.units.set_coil("permit", False)
            bench.set_output("permit", False)
        stream.write(reply)

    bench = with_faults(bench_of(TCP, [], [bit("permit", 0), bit("horn", 1)]), ["no_mask_write"])
    async with bench.running():
        bench.set_output("permit", True)
        await sleep(1.1)
        before, bench.units.mangle = len(bench.units.asked), drop_permit
        bench.set_output("horn", True)
        await sleep(1)
    assert {asked.count for asked in bench.units.asked[before:] if asked.function == 6} == {0b10}


@pytest.mark.parametrize("late_s", [0.52, 0.6, 0.8])
@in_virtual_time
async def test_a_late_rtu_reply_is_not_taken_for_the_register_that_is_written_back(late_s):
    async def stall(asked, reply, stream):
        if asked.address == 0 and not stalled:
            stalled.append(get_running_loop().call_later(0.3, bench.set_output, "permit", False))
            await sleep(late_s)
        await sleep(0.15)
        stream.write(reply)

    level, stalled = Signal(name="level", link="bus", unit=1, table="holding_register", address=0), []
    async with with_faults(
        bench_of(RTU_OVER_TCP, [level], [bit("permit", 0)]), ["no_mask_write"]
    ).running() as bench:
        bench.set_output("permit", True)
        await sleep(1)
        bench.units.mangle = stall
        await sleep(5)
    assert {asked.count for asked in bench.units.asked if asked.function == 6} == {0, 1}
    assert bench.units._bank.cells[WORD] == 0


@BOTH
@in_virtual_time
async def test_a_unit_that_ignores_function_22_has_its_permit_turned_off_within_the_time_of_safe(protocol):
    async def ignore(stream, conversation, question):
        if question.pdu[0] != 22:
            await answer(stream, conversation, question)

    bench = bench_of(protocol, [], [bit("permit", 3)])
    answer, bench.units._answer = bench.units._answer, ignore
    bench.units._bank.cells[WORD] = 0xFF
    async with bench.running():
        assert await bench.driver.settle(2) == []
    assert bench.units._bank.cells[WORD] == 0xF7


@pytest.mark.parametrize("at, byte, named", [(6, 9, "unit 9"), (5, 99, "length 99"), (3, 1, "protocol id 1")])
@in_virtual_time
async def test_a_reply_that_may_be_anothers_is_no_reading_and_its_header_is_named(at, byte, named):
    async def bend(asked, reply, stream):
        stream.write(reply[:at] + bytes([byte]) + reply[at + 1 :])

    bench = bench_of(TCP, [register("a", 1, 0)])
    bench.units.mangle = bend
    async with bench.running():
        await sleep(6)
    assert bench.good_times_s("a") == []
    assert bench.last("a").reason.endswith(f"the header of its reply is wrong, with {named}")


async def test_ascii_frames_are_as_the_standard_spells_them(tmp_path):
    async def answer(reader, writer):
        heard.append(await reader.readline())
        writer.write(b":010402012BCD\r\n:020402012ccb\r\n:010402012ccc\r\n")
        writer.close()

    heard, link = [], link_of("modbus-ascii-over-tcp", tmp_path, **PATIENT)
    bench = Bench(link, [register("a", 1, 8)])
    async with await asyncio.start_server(answer, *link.endpoint):
        task = asyncio.create_task(bench.driver.run())
        await eventually(lambda: bench.last("a"))
        task.cancel()
        await asyncio.wait([task])
    assert (heard[0], bench.last("a")) == (b":010400080001F2\r\n", 300)


@pytest.mark.parametrize(
    "protocol, fault",
    [(TCP, "unit_zero"), (TCP, "long_header"), (TCP, "slow_gateway")]
    + [
        (protocol, fault)
        for protocol in (TCP, RTU)
        for fault in ("short_reads", "no_single_write", "no_mask_write")
    ],
)
async def test_mbpoll_and_keelwatch_agree_on_an_odd_device(protocol, fault, tmp_path):
    link, signals = link_of(protocol, tmp_path, **PATIENT), [register(f"r{n}", 1, n) for n in range(60)]
    bench = with_faults(Bench(link, signals, [output("horn", 1, 0), bit("lamp", 2)]), [fault])
    async with bench.units:
        task = asyncio.create_task(bench.driver.run())
        bench.set_output("horn", True)
        bench.set_output("lamp", True)
        assert await bench.driver.settle(PATIENCE_S) == []
        await bench.fresh(polls=1)
        task.cancel()
        await asyncio.wait([task])
        with closing(await open_stream(link.endpoint)) as stream:
            await stream.read(0.1)  # the reply to the driver's last request
        await sleep(0.05)
        theirs = [value for start in (0, 30) for value in await mbpoll(link, f"-a 1 -t 3 -r {start} -c 30")]
        assert theirs == [bench.last(signal.name) for signal in signals]
        assert (await mbpoll(link, "-a 1 -t 0 -r 0"), await mbpoll(link, "-a 1 -t 4 -r 7")) == ([1], [4])


@pytest.mark.parametrize("protocol", [RTU, ASCII])
async def test_a_port_on_which_nothing_answers_stays_open(protocol, tmp_path):
    link = link_of(protocol, tmp_path, timeout_s=0.02, stale_s=0.3)
    async with Bench(link, [register("a", 1, 0)]).running() as bench:
        await bench.fresh(polls=1)
        bench.units.set_fault("silent", True)
        before = bench.counted(1)["timeouts"]
        await eventually(lambda: bench.counted(1)["timeouts"] > before + 2)
        assert bench.counted(1)["reconnects"] == 0
