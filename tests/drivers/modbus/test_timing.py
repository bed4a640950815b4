"""The limits in seconds, with the default settings, in virtual time."""

import logging
from asyncio import get_running_loop, sleep
from itertools import combinations, pairwise

import pytest

from keelwatch.alarms.readings import Bad
from keelwatch.config.wiring import Address, Link
from keelwatch.tests.drivers.modbus.bench import RTU_OVER_TCP, TCP, WRITE_COIL, Bench, output, register
from keelwatch.tests.drivers.modbus.virtual import TURNAROUND_S, in_virtual_time, now_s

BOTH = pytest.mark.parametrize("protocol", [TCP, RTU_OVER_TCP])
UNITS = range(1, 9)
EIGHT = [register(f"s{unit}_{address}", unit, address) for unit in UNITS for address in (0, 10)]
COILS = output("permit", 1, 0), output("heartbeat", 1, 1), output("horn", 2, 0)
STALE_S = 3


def bench_of(protocol, *wiring, **settings):
    return Bench(Link(name="bus", protocol=protocol, endpoint=Address("gateway", 502), **settings), *wiring)


def longest_gap_s(bench, name, since_s):
    return max(b - a for a, b in pairwise([since_s, *bench.good_times_s(name), now_s()]))


async def time_until_s(holds):
    start_s = now_s()
    while not holds():
        assert now_s() - start_s < 60
        await sleep(0.01)
    return now_s() - start_s


@BOTH
@pytest.mark.parametrize("fall_s", [0, 1.0, 1.13, 1.27])
@in_virtual_time
async def test_five_units_stay_fresh_whichever_three_fall_silent_and_whenever(protocol, fall_s):
    for silent in combinations(UNITS, 3):
        async with bench_of(protocol, EIGHT, COILS).running() as bench:
            start_s = now_s()
            if fall_s:
                await sleep(fall_s)
            bench.units.set_fault("silent", silent)
            await sleep(7)
            watched = [signal.name for signal in EIGHT if signal.unit not in silent]
            watched += [f"{coil.name}.health" for coil in COILS if coil.unit not in silent]
            for name in watched:
                assert longest_gap_s(bench, name, start_s) < STALE_S - 0.1, (silent, name)


@BOTH
@pytest.mark.parametrize("back", [(2,), (5,), (7,), (2, 5, 7)])
@in_virtual_time
async def test_silent_units_are_asked_less_often_and_are_back_within_five_seconds(protocol, back):
    for away_s in range(30, 36):
        async with bench_of(protocol, EIGHT).running() as bench:
            bench.units.set_fault("silent", (2, 5, 7))
            await sleep(away_s)
            assert bench.last("s5_10") == Bad("unit 5 does not answer")
            assert bench.last("bus.health") is True
            assert bench.counted(5)["requests"] * 4 < bench.counted(1)["requests"]
            assert bench.driver.counters()["reconnects"] == 0
            bench.units.set_fault("silent", {2, 5, 7} - set(back))
            await sleep(5)
            assert [bench.last(f"s{unit}_10") for unit in back] == [bench.truth[f"s{u}_10"] for u in back]


@BOTH
@pytest.mark.parametrize("fault", ["down", "silent"])
@in_virtual_time
async def test_an_hour_away_makes_no_busy_loop_and_two_log_lines(protocol, fault, caplog):
    caplog.set_level(logging.INFO)
    async with bench_of(protocol, [register("a", 1, 0)]).running() as bench:
        await sleep(1)
        bench.units.set_fault(fault, True)
        await sleep(3600)
        assert isinstance(bench.last("a"), Bad)
        assert len(bench.history["bus.health"]) < 2.1 * 3600
        bench.units.set_fault(fault, False)
        assert await time_until_s(lambda: bench.last("a") == 100) < 3
    assert [record.levelname for record in caplog.records] == ["WARNING", "INFO"]


@in_virtual_time
async def test_a_fault_that_comes_and_goes_does_not_fill_the_log(caplog):
    caplog.set_level(logging.INFO)
    async with bench_of(TCP).running() as bench:
        for second in range(200):
            bench.units.set_signal_fault("b", "refused", second % 2 == 0)
            await sleep(1)
        assert len(caplog.records) == 3
        await sleep(60)
    assert [record.levelname for record in caplog.records] == ["WARNING", "INFO"] * 2


@BOTH
@in_virtual_time
async def test_a_unit_that_is_always_late_goes_bad_alone(protocol):
    async with bench_of(protocol).running() as bench:
        start_s = now_s()
        bench.units.set_fault("late", (1,))
        await sleep(20)
        assert [bench.good_times_s(name) for name in "abc"] == [[]] * 3
        assert longest_gap_s(bench, "d", start_s) < STALE_S / 2


@pytest.mark.parametrize("delay_s", [0.51, 0.6, 0.75, 0.9, 1.0])
@pytest.mark.parametrize("always", [False, True])
@in_virtual_time
async def test_the_line_is_quiet_until_a_late_rtu_reply_has_come(delay_s, always):
    late = []

    async def delay(asked, reply, stream):
        if asked.address == 0 and asked.unit == 1 and (always or not late):
            late.append(asked)
            get_running_loop().call_later(delay_s - TURNAROUND_S, stream.write, reply)
        else:
            stream.write(reply)

    async with bench_of(RTU_OVER_TCP).running() as bench:
        start_s = now_s()
        await sleep(1)
        bench.units.mangle = delay
        await sleep(20)
        assert all(longest_gap_s(bench, name, start_s) < STALE_S for name in ("bcd" if always else "abcd"))
        bench.units.mangle = None
        await sleep(2)
    after = bench.units.asked[bench.units.asked.index(late[0]) + 1]
    assert after.time_s - late[0].time_s >= 1


@pytest.mark.parametrize("stall_s", [1.2, 1.7, 2.3, 3.1, 4.4, 9])
@in_virtual_time
async def test_a_stalled_rtu_unit_that_then_answers_all_at_once_shifts_no_reply(stall_s):
    async def stall(asked, reply, stream):
        if len(bench.units.asked) == 9:
            await sleep(stall_s)
        await sleep(0.03)
        stream.write(reply)

    async with bench_of(RTU_OVER_TCP).running() as bench:
        bench.units.mangle = stall
        await sleep(20)
        assert {name: bench.last(name) for name in bench.truth} == bench.truth


@BOTH
@pytest.mark.parametrize("every", [5, 7, 12])
@in_virtual_time
async def test_lost_frames_let_nothing_go_stale(protocol, every):
    async def lose(asked, reply, stream):
        if len(bench.units.asked) % every:
            stream.write(reply)

    async with bench_of(protocol).running() as bench:
        start_s, bench.units.mangle = now_s(), lose
        await sleep(60)
        assert all(longest_gap_s(bench, name, start_s) < STALE_S for name in bench.truth)


@BOTH
@pytest.mark.parametrize("silent, limit_s", [((), 1), ((8,), 2), ((3, 4, 5), 2)])
@pytest.mark.parametrize("poll_s", [0.25, 5])
@in_virtual_time
async def test_a_wrong_coil_is_put_right_in_time(protocol, silent, limit_s, poll_s):
    async with bench_of(protocol, EIGHT, COILS, poll_s=poll_s, stale_s=max(3, 3 * poll_s)).running() as bench:
        bench.set_output("horn", True)
        await sleep(1)
        bench.units.set_fault("silent", silent)
        for trial in range(60):
            bench.units.set_coil("permit", True)
            bench.units.set_coil("horn", False)
            taken_s = await time_until_s(lambda: bench.units.coil("horn") and not bench.units.coil("permit"))
            assert taken_s < limit_s, trial
            await sleep(trial % 7 * 0.09)


@BOTH
@in_virtual_time
async def test_a_permit_drops_within_one_timeout_while_units_are_silent(protocol):
    async with bench_of(protocol, EIGHT, COILS).running() as bench:
        bench.units.set_fault("silent", (3, 4, 5))
        for trial in range(50):
            bench.set_output("permit", True)
            await time_until_s(lambda: bench.units.coil("permit"))
            await sleep(trial * 0.037)
            bench.set_output("permit", False)
            assert await time_until_s(lambda: not bench.units.coil("permit")) < 0.55


@BOTH
@in_virtual_time
async def test_a_permit_goes_off_on_a_unit_that_hears_but_cannot_answer(protocol):
    async with bench_of(protocol, EIGHT, COILS).running() as bench:
        bench.set_output("permit", True)
        await sleep(1)
        bench.units.set_fault("half_frame", (1,))
        await sleep(10)
        bench.set_output("permit", False)
        assert await time_until_s(lambda: not bench.units.coil("permit")) < 1.7


@pytest.mark.parametrize("is_stuck", [False, True])
@in_virtual_time
async def test_the_heartbeat_floods_nothing_and_a_stuck_one_never_passes_for_sound(is_stuck):
    async with bench_of(TCP, [], COILS[:2]).running() as bench:
        await sleep(0.3)
        bench.units.set_stuck("heartbeat", is_stuck)
        start_s = now_s()
        for second in range(60):
            bench.set_output("heartbeat", second % 2 == 0)
            await sleep(1)
        writes = [
            asked for asked in bench.units.asked if asked.function == WRITE_COIL and asked.time_s > start_s
        ]
        assert len(writes) == (120 if is_stuck else 60)
        assert len(bench.units.asked) < 250
        sound_s = [time_s for time_s in bench.good_times_s("heartbeat.health") if time_s > start_s]
        assert len(sound_s) == (0 if is_stuck else 120)


@BOTH
@in_virtual_time
async def test_a_line_that_gap_s_fills_starves_neither_polls_nor_coils(protocol):
    async with bench_of(protocol, EIGHT[:8], COILS, gap_s=0.1).running() as bench:
        start_s = now_s()
        bench.units.set_fault("deaf", True)
        for second in range(30):
            bench.set_output("heartbeat", second % 2 == 0)
            bench.units.set_coil("permit", True)
            await sleep(1)
            assert not bench.units.coil("permit")
        assert all(longest_gap_s(bench, name, start_s) < STALE_S for name in bench.truth)
        assert bench.counted(1)["timeouts"] == 0


@BOTH
@in_virtual_time
async def test_a_device_that_hangs_up_and_is_slow_to_listen_again_stays_fresh(protocol):
    async def hang_up(asked, reply, stream):
        stream.write(reply)
        bench.units.set_fault("down", True)
        get_running_loop().call_later(0.02, bench.units.set_fault, "down", False)

    async with bench_of(protocol, EIGHT[:6], COILS).running() as bench:
        start_s, bench.units.mangle = now_s(), hang_up
        await sleep(20)
        for name in (*bench.truth, "permit.health", "horn.health"):
            assert longest_gap_s(bench, name, start_s) < STALE_S, name


@BOTH
@pytest.mark.parametrize("absent", [(1,), UNITS])
@in_virtual_time
async def test_a_gateway_that_hangs_up_for_an_absent_unit_still_serves_the_others(protocol, absent):
    async def hang_up(asked, reply, stream):
        if asked.unit in absent:
            stream.close()
        else:
            stream.write(reply)

    async with bench_of(protocol, EIGHT[:6], COILS).running() as bench:
        start_s, bench.units.mangle = now_s(), hang_up
        await sleep(60)
        assert bench.last("s1_0") == Bad("unit 1 does not answer; the connection is closed instead")
        assert bench.counted(1)["requests"] < 40
        if 2 not in absent:
            assert all(longest_gap_s(bench, name, start_s) < STALE_S for name in ("s2_0", "horn.health"))


@in_virtual_time
async def test_a_coil_that_cannot_be_read_back_is_written_blind_and_never_called_sound():
    async def refuse_reads(asked, reply, stream):
        stream.write(reply if asked.function == WRITE_COIL else reply[:5] + b"\x03\x01\x81\x01")

    async with bench_of(TCP, [], COILS[:1]).running() as bench:
        bench.units.mangle = refuse_reads
        await sleep(2)
        bench.units.set_coil("permit", True)
        assert await time_until_s(lambda: not bench.units.coil("permit")) < 1
        assert bench.good_times_s("permit.health") == []


@in_virtual_time
async def test_the_echo_of_a_write_is_not_taken_for_its_acknowledgement():
    async def slowly(asked, reply, stream):
        await sleep(0.2)
        stream.write(reply)

    bench = bench_of(RTU_OVER_TCP, [], COILS[:1])
    bench.units.set_fault("echo", True)
    async with bench.running():
        await sleep(1.2)
        bench.units.mangle = slowly
        bench.set_output("permit", True)
        await sleep(1)
    delays = bench.driver.counters()["reading_to_coil"]
    assert (delays["count"], delays["buckets"]["0.1"]) == (1, 0)


@in_virtual_time
async def test_a_sound_link_is_polled_every_poll_s():
    async with bench_of(TCP).running() as bench:
        await sleep(10)
    assert [len(bench.good_times_s(name)) for name in "abcd"] == [40] * 4
