"""Each field fault, on a real socket or pty. Every bench also asserts that no reading was ever wrong."""

import asyncio
import os
from pathlib import Path

import pytest

from keelwatch.alarms.readings import Bad
from keelwatch.drivers.modbus import values
from keelwatch.tests.drivers.modbus.bench import (
    LOOKALIKES,
    PROTOCOLS,
    RTU,
    RTU_OVER_TCP,
    TCP,
    WRITE_COIL,
    Bench,
    link_of,
    output,
    register,
)
from keelwatch.tests.support import PATIENCE_S, eventually

EVERY_PROTOCOL = pytest.mark.parametrize("protocol", PROTOCOLS)
COILS = output("horn", 1, 1), output("permit", 1, 0)
PATIENT = {"poll_s": 0.02, "timeout_s": PATIENCE_S, "stale_s": PATIENCE_S}
"""For a fault that must cost no timeout at all."""
HASTY = {"poll_s": 0.02, "timeout_s": 0.15, "stale_s": 0.6}


@EVERY_PROTOCOL
async def test_a_late_reply_is_never_taken_for_the_next(protocol, tmp_path):
    async def answer_after_the_timeout(asked, reply, stream):
        if (asked.unit, asked.address) == (1, 0):
            bench.units.mangle = None
            timeouts = bench.counted(1)["timeouts"]
            await eventually(lambda: bench.counted(1)["timeouts"] > timeouts)
            await asyncio.sleep(0.2)
        stream.write(reply)

    async with Bench(link_of(protocol, tmp_path, poll_s=0.02, timeout_s=0.3)).running() as bench:
        bench.units.mangle = answer_after_the_timeout
        await bench.fresh()
        assert bench.counted(1)["timeouts"] >= 1


async def test_an_old_transaction_just_ahead_of_the_reply_is_discarded(tmp_path):
    earlier = [b""]

    async def repeat(asked, reply, stream):
        stream.write(earlier[0])
        await asyncio.sleep(0.005)
        stream.write(reply + earlier[0])
        earlier[0] = reply

    async with Bench(link_of(TCP, tmp_path, **PATIENT)).running() as bench:
        bench.units.mangle = repeat
        await bench.fresh(polls=70)  # past transaction 256, whose low byte is 0
        assert bench.counted(1)["bad_frames"] == 0


async def test_an_rtu_reply_of_another_length_or_unit_is_not_the_answer(tmp_path):
    others = {}

    async def mix(asked, reply, stream):
        others[asked.unit, asked.address] = reply
        stream.write(b"".join(frame for frame in others.values() if frame != reply))
        await asyncio.sleep(0.005)
        stream.write(reply)

    signals = register("a", 1, 0), register("b", 1, 10, type="uint32"), register("d", 2, 0)
    async with Bench(link_of(RTU, tmp_path, **PATIENT), signals).running() as bench:
        bench.units.mangle = mix
        await bench.fresh(polls=5)


@EVERY_PROTOCOL
async def test_only_the_silent_three_of_eight_units_go_bad(protocol, tmp_path):
    signals = [register(f"s{unit}", unit, 0) for unit in range(1, 9)]
    live = ["s1", "s3", "s5", "s6", "s8"]
    async with Bench(link_of(protocol, tmp_path, **HASTY), signals).running() as bench:
        await bench.fresh()
        bench.units.set_fault("silent", (2, 4, 7))
        for unit in (2, 4, 7):
            assert await bench.bad(f"s{unit}") == f"unit {unit} does not answer"
        before = {unit: bench.counted(unit)["requests"] for unit in (1, 2)}
        await bench.fresh(live, polls=20)
        asked = {unit: bench.counted(unit)["requests"] - before[unit] for unit in (1, 2)}
        assert asked[2] * 3 < asked[1]
        bench.units.set_fault("silent", False)
        await bench.fresh()


async def test_a_unit_that_the_gateway_cannot_reach_goes_bad_alone(tmp_path):
    link = link_of(TCP, tmp_path, **PATIENT | {"stale_s": 0.3})
    bench = Bench(link)
    bench.units = type(bench.units)(link, LOOKALIKES[3:], ())
    bench.units.set_signal("d", bench.truth["d"])
    async with bench.running():
        assert await bench.bad("b") == "unit 1 does not answer the gateway"
        await bench.fresh("d")
        assert not bench.was_ever_bad("d")
        assert not bench.was_ever_bad("bus.health")


@EVERY_PROTOCOL
async def test_an_exception_spoils_only_its_block(protocol, tmp_path, caplog):
    async with Bench(link_of(protocol, tmp_path, **PATIENT)).running() as bench:
        bench.units.set_signal_fault("b", "refused", True)
        assert await bench.bad("b") == "unit 1 answers with exception 4 (device failure)"
        await bench.fresh("acd", polls=5)
        assert not any(map(bench.was_ever_bad, [*"acd", "bus.health"]))
        assert bench.counted(1)["exceptions"] >= 4
        assert caplog.messages == [f"bus: unit 1, input_register 10: {bench.last('b').reason}"]
        bench.units.set_signal_fault("b", "refused", False)
        await bench.fresh()


@EVERY_PROTOCOL
async def test_only_declared_addresses_are_read_and_125_at_most(protocol, tmp_path):
    signals = [register(f"f{n}", 1, 2 * n, type="float32") for n in range(70)] + [register("apart", 1, 141)]
    bench = Bench(link_of(protocol, tmp_path, **PATIENT), signals)
    bench.units.set_fault("unmapped", True)
    async with bench.running():
        await bench.fresh()
    assert {(asked.address, asked.count) for asked in bench.units.asked} == {(0, 124), (124, 16), (141, 1)}


@EVERY_PROTOCOL
@pytest.mark.parametrize("zeros", [0, 1, 9])
async def test_a_reply_is_read_when_split_at_any_byte_or_followed_by_zeros(protocol, zeros, tmp_path):
    async def split(asked, reply, stream):
        reply += bytes(zeros)
        at = 1 + len(bench.units.asked) // 4 % (len(reply) - 1)
        stream.write(reply[:at])
        await asyncio.sleep(0.002)
        stream.write(reply[at:])

    async with Bench(link_of(protocol, tmp_path, **PATIENT)).running() as bench:
        bench.units.mangle = split
        await bench.fresh(polls=21)
        assert bench.counted(1)["bad_frames"] == 0


@EVERY_PROTOCOL
async def test_a_reply_is_found_behind_half_a_frame_or_a_flood_of_noise(protocol, tmp_path):
    async def precede(asked, reply, stream):
        count = len(bench.units.asked)
        for _ in range(100 if count == 5 else 0):
            stream.write(b"\x01\x04\x02\xff" * 250)
            await asyncio.sleep(0.001)
        stream.write(reply[: count % len(reply)] + reply)

    async with Bench(link_of(protocol, tmp_path, **PATIENT)).running() as bench:
        bench.units.mangle = precede
        await bench.fresh(polls=12)


@EVERY_PROTOCOL
@pytest.mark.parametrize("fault", ["half_frame", "garbled"])
async def test_recovers_after_broken_frames(protocol, fault, tmp_path):
    async with Bench(link_of(protocol, tmp_path, **HASTY), LOOKALIKES[:2]).running() as bench:
        bench.units.set_fault(fault, True)
        await bench.bad("a")
        await eventually(lambda: bench.counted(1)["bad_frames"])
        bench.units.set_fault(fault, False)
        await bench.fresh()


@pytest.mark.parametrize("protocol", [RTU, RTU_OVER_TCP])
async def test_replies_are_read_past_an_echo(protocol, tmp_path):
    bench = Bench(link_of(protocol, tmp_path, **PATIENT), outputs=COILS)
    for fault in ("echo", "split", "noise"):
        bench.units.set_fault(fault, True)
    async with bench.running():
        await bench.fresh()
        bench.set_output("horn", True)
        assert await bench.driver.settle(PATIENCE_S) == []
        assert bench.units.coil("horn")


async def test_an_echo_is_not_taken_for_a_reply_and_is_named(tmp_path):
    bench = Bench(link_of(RTU, tmp_path, **HASTY), LOOKALIKES[:1], COILS)
    bench.units.set_fault("echo", True)
    bench.units.set_fault("silent", True)
    async with bench.running():
        await eventually(lambda: "only the echo" in getattr(bench.last("a"), "reason", ""))
        assert await bench.driver.settle(0.3) == ["permit", "horn"]


@EVERY_PROTOCOL
async def test_a_deaf_device_works_with_gap_s(protocol, tmp_path):
    bench = Bench(link_of(protocol, tmp_path, gap_s=0.1, **PATIENT), outputs=COILS[:1])
    bench.units.set_fault("deaf", True)
    async with bench.running():
        await bench.fresh(polls=2)
        assert bench.counted(1)["timeouts"] == 0


@pytest.mark.parametrize("protocol", [TCP, RTU_OVER_TCP])
async def test_a_device_that_hangs_up_after_each_reply_gets_every_poll(protocol, tmp_path, caplog):
    bench = Bench(link_of(protocol, tmp_path, **PATIENT), outputs=COILS)
    bench.units.set_fault("hang_up", True)
    async with bench.running():
        bench.set_output("permit", True)
        await bench.fresh(polls=10)
        assert bench.units.coil("permit")
        assert bench.counted(1)["reconnects"] >= 39
    assert not any(map(bench.was_ever_bad, list(bench.history)))
    assert caplog.messages == []


@pytest.mark.parametrize("fault, reason", [("silent", "does not answer"), ("down", "connection refused")])
async def test_a_peer_that_is_mute_or_refuses_is_read_again_once_it_is_back(fault, reason, tmp_path):
    async with Bench(link_of(TCP, tmp_path, **HASTY)).running() as bench:
        await bench.fresh()
        bench.units.set_fault(fault, True)
        await eventually(lambda: reason in getattr(bench.last("a"), "reason", ""))
        await bench.bad("bus.health")
        bench.units.set_fault(fault, False)
        await bench.fresh()


async def test_a_connection_that_has_hung_is_replaced(tmp_path):
    async def hang(asked, reply, stream):
        bench.units.mangle = None
        await asyncio.Event().wait()

    async with Bench(link_of(TCP, tmp_path, **HASTY)).running() as bench:
        bench.units.mangle = hang
        await bench.fresh()
        assert bench.counted(1)["reconnects"] >= 1


@EVERY_PROTOCOL
async def test_coils_are_put_right_after_a_power_loss_or_another_master(protocol, tmp_path):
    async with Bench(link_of(protocol, tmp_path, **HASTY), outputs=COILS).running() as bench:
        bench.set_output("horn", True)
        assert await bench.driver.settle(PATIENCE_S) == []
        bench.units.set_fault("power_loss", True)
        bench.units.set_fault("power_loss", False)
        bench.units.set_coil("permit", True)
        assert not bench.units.coil("horn")
        await eventually(lambda: bench.units.coil("horn") and not bench.units.coil("permit"))


async def test_a_coil_that_will_not_move_or_refuses_writes_is_reported(tmp_path):
    async def refuse_writes(asked, reply, stream):
        stream.write(reply[:5] + b"\x03\x01\x85\x04" if asked.function == WRITE_COIL else reply)

    async with Bench(link_of(TCP, tmp_path, **PATIENT), outputs=COILS).running() as bench:
        bench.units.set_stuck("horn", True)
        bench.set_output("horn", True)
        assert await bench.bad("horn.health") == "the coil reads back wrong"
        assert "horn" in await bench.driver.settle(0.2)
        bench.units.set_stuck("horn", False)
        await eventually(lambda: bench.last("horn.health") is True)
        bench.units.mangle = refuse_writes
        bench.set_output("permit", True)
        assert "exception 4" in await bench.bad("permit.health")
        bench.units.mangle = None
        await eventually(lambda: bench.last("permit.health") is True)


@EVERY_PROTOCOL
async def test_permits_are_written_off_first_at_the_start_and_when_dropped(protocol, tmp_path):
    def trip(readings):
        if "a" in readings and not tripped_at:
            tripped_at.append(len(bench.units.asked))
            bench.set_output("horn", True)
            bench.set_output("permit", False)

    tripped_at = []
    bench = Bench(link_of(protocol, tmp_path, **PATIENT), outputs=COILS)
    bench.units.set_coil("permit", True)
    async with bench.running():
        await bench.fresh()
        assert bench.units.asked[0][1:] == (1, WRITE_COIL, 0, 0)
        bench.set_output("permit", True)
        await eventually(lambda: bench.units.coil("permit"))
        bench.on_readings = trip
        await bench.fresh()
        next_two = [asked[1:] for asked in bench.units.asked[tripped_at[0] :][:2]]
        assert next_two == [(1, WRITE_COIL, 0, 0), (1, WRITE_COIL, 1, 0xFF00)]
        assert bench.driver.counters()["reading_to_coil"]["count"] == 3


def descriptors_of_dead_ptys():
    folder = Path("/proc/self/fd")
    targets = [str(entry.readlink()) for entry in folder.iterdir() if os.path.lexists(entry)]
    return [target for target in targets if target.startswith("/dev/pts/") and target.endswith("(deleted)")]


async def test_a_port_that_is_busy_at_first_and_later_unplugged_is_opened_by_its_path(tmp_path):
    link = link_of(RTU, tmp_path, **HASTY)
    async with Bench(link).running() as bench:
        bench.units.set_fault("busy", True)
        assert "in use by another program" in await bench.bad("bus.health")
        bench.units.set_fault("busy", False)
        await bench.fresh()
        bench.units.set_fault("down", True)
        await eventually(lambda: "no such device" in getattr(bench.last("a"), "reason", ""))
        assert descriptors_of_dead_ptys() == []
        bench.units.set_fault("down", False)
        await bench.fresh()


LOOP = {"raw": (4000, 20000), "range": (0, 30), "valid": (3601, 20999)}


@pytest.mark.parametrize(
    "settings, value, fault, wanted",
    [
        ({"type": "float32"}, 15.0, "swapped", values.SUBNORMAL),
        ({"type": "int16", "no_value": (0x8000,)}, 3, "no_value", values.NO_VALUE),
        ({"no_value": (0xFFFF,)}, 3, "no_value", values.NO_VALUE),
        (LOOP, 3, "broken_loop", values.BROKEN_LOOP),
        (
            {"status_bits": 7, "fault_bits": 3, "status_meanings": {3: "broken wire"}},
            8,
            "broken_loop",
            Bad("broken wire"),
        ),
        ({"status_register": 60, "status_meanings": {1: "burn-out"}}, 3, "broken_loop", Bad("burn-out")),
    ],
)
async def test_a_failed_sensor_reads_bad_and_never_zero(settings, value, fault, wanted, tmp_path):
    bench = Bench(link_of(RTU, tmp_path, **PATIENT), [register("oil", 1, 0, **settings)])
    bench.truth["oil"] = value
    bench.units.set_signal("oil", value)
    async with bench.running():
        await bench.fresh()
        bench.units.set_signal_fault("oil", fault, True)
        await eventually(lambda: bench.last("oil") == wanted)
        bench.units.set_signal_fault("oil", fault, False)
        await bench.fresh()


async def test_a_meter_at_the_top_of_its_scale_reads_exactly_the_top(tmp_path):
    bench = Bench(link_of(TCP, tmp_path, **PATIENT), [register("oil", 1, 0, **LOOP)])
    bench.truth["oil"] = 30
    bench.units.set_signal("oil", 30)
    async with bench.running():
        await bench.fresh()
    assert bench.last("oil") == 30.0
