"""Dead units and slow starts, with the default settings, in virtual time."""

from asyncio import create_task, sleep
from itertools import count, pairwise

import pytest

from keelwatch.alarms.readings import Bad
from keelwatch.tests.drivers.modbus.bench import RTU_OVER_TCP, TCP, WRITE_COIL, output, register
from keelwatch.tests.drivers.modbus.test_timing import (
    BOTH,
    COILS,
    STALE_S,
    bench_of,
    longest_gap_s,
    time_until_s,
)
from keelwatch.tests.drivers.modbus.virtual import in_virtual_time, now_s

LIVING = "s1", "permit.health", "heartbeat.health"


def one_each(units):
    return [register(f"s{unit}", unit, 0) for unit in range(1, units + 1)]


@pytest.fixture
def behind_gateway(monkeypatch):
    def make(wait_s, units=2, coils=()):
        monkeypatch.setattr("keelwatch.simulators.modbus.units.GATEWAY_WAIT_S", wait_s)
        bench = bench_of(TCP, one_each(units), (*COILS[:2], *coils))
        bench.units.set_fault("slow_gateway", True)
        return bench

    return make


async def beat(bench):
    for second in count():
        bench.set_output("heartbeat", second % 2 == 0)
        await sleep(1)


def gaps_s(times_s):
    return [later - earlier for earlier, later in pairwise(times_s)]


@pytest.mark.parametrize("wait_s", [1, 1.5, 2])
@pytest.mark.parametrize("units, fall_s", [(2, 0), (2, 1.1), (4, 1.7)])
@in_virtual_time
async def test_a_unit_that_holds_up_a_gateway_lets_no_other_go_stale(behind_gateway, wait_s, units, fall_s):
    async with behind_gateway(wait_s, units).running() as bench:
        start_s, beating = now_s(), create_task(beat(bench))
        if fall_s:
            await sleep(fall_s)
        bench.units.set_fault("silent", (2,))
        await sleep(40)
        assert isinstance(bench.last("s2"), Bad)
        for name in (*LIVING, *(f"s{unit}" for unit in range(3, units + 1))):
            assert longest_gap_s(bench, name, start_s) < STALE_S, name
        bench.units.set_fault("silent", False)
        assert await time_until_s(lambda: bench.last("s2") == bench.truth["s2"]) < 9 * wait_s + 3
        beating.cancel()


@pytest.mark.parametrize("wait_s", [1, 1.5, 2, 2.4])
@in_virtual_time
async def test_the_heartbeat_outlasts_each_retry_of_the_dead_unit(behind_gateway, wait_s):
    async with behind_gateway(wait_s).running() as bench:
        beating = create_task(beat(bench))
        bench.units.set_fault("silent", (2,))
        await sleep(60)
        beating.cancel()
    beats = [asked for asked in bench.units.asked if (asked.function, asked.address) == (WRITE_COIL, 1)]
    edges_s = [later.time_s for earlier, later in pairwise(beats) if later.count != earlier.count]
    assert max(gaps_s(edges_s)) < wait_s + 0.5
    assert all(max(gaps_s(bench.good_times_s(name))) < STALE_S for name in LIVING)


@pytest.mark.parametrize("wait_s", [1.2, 2])
@pytest.mark.parametrize("fall_s", [1.1, 1.4, 1.8])
@in_virtual_time
async def test_the_dead_units_own_permit_is_written_off_without_a_double_hold_up(
    behind_gateway, wait_s, fall_s
):
    async with behind_gateway(wait_s, coils=[output("permit2", 2, 0)]).running() as bench:
        start_s, beating = now_s(), create_task(beat(bench))
        bench.set_output("permit2", True)
        await sleep(fall_s)
        bench.units.set_fault("silent", (2,))
        await sleep(bench.good_times_s("s2")[-1] + STALE_S - now_s())
        before = bench.counted(2)["requests"]
        bench.set_output("permit2", False)
        await sleep(4)
        assert bench.counted(2)["requests"] > before
        await sleep(6)
        beating.cancel()
        for name in LIVING:
            assert longest_gap_s(bench, name, start_s) < STALE_S, name


@pytest.mark.parametrize("wait_s, dead", [(3, (2,)), (2, (2, 3)), (3, (2, 4)), (2, (2, 3, 4))])
@in_virtual_time
async def test_what_cannot_be_avoided_is_soon_over_and_seldom_repeated(behind_gateway, wait_s, dead):
    async with behind_gateway(wait_s, units=4).running() as bench:
        await sleep(1)
        bench.units.set_fault("silent", dead)
        await sleep(40)
        start_s = now_s()
        await sleep(100)
        fresh_s = [start_s, *(time_s for time_s in bench.good_times_s("s1") if time_s > start_s), now_s()]
        stale = [gap_s for gap_s in gaps_s(fresh_s) if gap_s >= STALE_S]
        assert len(stale) <= (len(dead) if wait_s == 3 else 0)
        assert max(stale, default=0) < wait_s + 0.3


@pytest.mark.parametrize("stall_s", [0.7, 1.2, 2.2])
@in_virtual_time
async def test_a_stall_of_the_whole_link_is_held_against_no_unit(stall_s):
    async with bench_of(TCP, one_each(3), COILS).running() as bench:
        start_s = now_s()
        for _ in range(3):
            await sleep(3.1)
            bench.units.set_fault("silent", True)
            await sleep(stall_s)
            bench.units.set_fault("silent", False)
        await sleep(3)
        assert all(longest_gap_s(bench, name, start_s) < STALE_S for name in bench.truth)


@in_virtual_time
async def test_a_stall_during_the_retry_of_a_dead_unit_does_not_put_off_its_return():
    async with bench_of(TCP, one_each(2)).running() as bench:
        bench.units.set_fault("silent", (2,))
        await sleep(20)
        before = bench.counted(2)["requests"]
        await time_until_s(lambda: bench.counted(2)["requests"] > before)
        await sleep(0.1)
        bench.units.set_fault("silent", True)
        await sleep(3)
        bench.units.set_fault("silent", False)
        assert await time_until_s(lambda: bench.last("s2") == bench.truth["s2"]) < 4


@BOTH
@pytest.mark.parametrize("fall_s", [0, 1.0, 1.13])
@pytest.mark.parametrize(
    "units, silent", [(8, range(1, 8)), (8, range(2, 6)), (12, range(1, 13, 2)), (12, range(2, 12))]
)
@in_virtual_time
async def test_the_living_stay_fresh_however_many_fall_silent(protocol, fall_s, units, silent):
    async with bench_of(protocol, one_each(units)).running() as bench:
        start_s = now_s()
        if fall_s:
            await sleep(fall_s)
        bench.units.set_fault("silent", silent)
        await sleep(25)
        for unit in set(range(1, units + 1)) - set(silent):
            assert longest_gap_s(bench, f"s{unit}", start_s) < STALE_S, unit


@pytest.mark.parametrize("protocol", [TCP, RTU_OVER_TCP])
@pytest.mark.parametrize("units, coils", [(1, ()), (1, COILS[:2]), (2, COILS[:2])])
@in_virtual_time
async def test_a_device_that_is_deaf_after_a_connect_is_read_before_any_alert(protocol, units, coils):
    bench = bench_of(protocol, one_each(units), coils)
    bench.units.set_fault("slow_start", True)
    async with bench.running():
        start_s = now_s()
        await sleep(10)
        assert longest_gap_s(bench, "s1", start_s) < STALE_S
        assert bench.last(f"s{units}") == bench.truth[f"s{units}"]
        assert bench.driver.counters()["reconnects"] == 0
