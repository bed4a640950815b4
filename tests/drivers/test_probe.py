import asyncio
import json
import os
import signal
import tempfile
from pathlib import Path

import pytest

from keelwatch.alarms.readings import Bad
from keelwatch.daemon.lock import daemon_is_running, hold_lock
from keelwatch.drivers.probe.findings import probe_ship
from keelwatch.tests.daemon.units import served_ship
from keelwatch.tests.support import KEELWATCH, PATIENCE_S

NOBODY = 65534
PATIENT = [
    (f"[links.{name}]", f"[links.{name}]\ntimeout_s = 5\nstale_s = 30") for name in ("engine_io", "hull_bus")
]


async def probed(rig):
    return {finding.signal: finding for finding in await probe_ship(rig.ship, daemon_is_running)}


def not_good(findings):
    return {name for name, finding in findings.items() if finding.quality != "good"}


async def test_shows_raw_words_value_and_quality_and_writes_nothing(tmp_path):
    async with served_ship(tmp_path, *PATIENT) as rig:
        rig.engine.set_signal("ows_oil", 15)
        rig.engine.set_signal("odme_oil", 15)
        table, as_json = await rig.cli("probe"), await rig.cli("probe", "--json")
    rows = {line.split()[0]: " ".join(line.split()[1:]) for line in table.stdout.splitlines()}
    assert table.returncode == as_json.returncode == 0
    assert rows["ows_oil"] == "engine_io 1 input_register 0 0x2EE0 (12000) 15 good"
    assert rows["odme_oil"] == "engine_io 2 holding_register 0 0x4170 0x0000 15 good"
    assert rows["ows_not_flushing"] == "engine_io 1 discrete_input 2 1 off good"
    findings = [json.loads(line) for line in as_json.stdout.splitlines()]
    assert [finding["signal"] for finding in findings] == list(rig.ship.signals)
    assert [findings[0][key] for key in ("raw", "value", "quality")] == [[12000], 15, "good"]
    assert {asked.function for asked in rig.engine.asked + rig.hull.asked} <= {1, 2, 3, 4}
    assert not rig.ship.logbook_directory.exists()


async def test_a_bad_signal_is_exit_1_with_its_cause(tmp_path):
    async with served_ship(tmp_path, *PATIENT) as rig:
        rig.engine.set_signal("ows_oil", Bad("failed"))
        result = await rig.cli("probe")
    assert result.returncode == 1
    assert "ows_oil: A broken loop: raw 0 is below the live zero." in result.stdout
    assert result.stderr == "1 of 22 signals is bad.\n"


@pytest.mark.parametrize(
    "faults, cause",
    [
        ({"silent": (2,)}, "No answer from unit 2, though the link works."),
        ({"silent": (2,), "echo": True}, "only the adapter's echo"),
        ({"half_frame": (2,)}, "Check the baud rate"),
        ({"exception": (2,)}, "Unit 2 reports a fault of its own."),
        ({"busy": True}, "Another program has the port"),
        ({"down": True}, "Check that the adapter is plugged in"),
    ],
)
async def test_names_the_cause_on_the_line(faults, cause, tmp_path):
    async with served_ship(tmp_path) as rig:
        for fault, extent in faults.items():
            rig.hull.set_fault(fault, extent)
        finding = (await probed(rig))["store_wet"]
    assert (finding.quality, finding.value) == ("bad", None)
    assert cause in finding.cause


async def test_remarks_on_an_echo_and_on_the_top_of_a_scale(tmp_path):
    async with served_ship(tmp_path, *PATIENT) as rig:
        rig.hull.set_fault("echo", True)
        rig.engine.set_signal("ows_oil", 30)
        findings = await probed(rig)
    assert not_good(findings) == set()
    assert "echo" in findings["hold1_level"].cause
    assert "30 or more" in findings["ows_oil"].cause


async def test_suggests_gap_s_for_a_unit_that_misses_a_request(tmp_path):
    async def miss_once(asked, reply, stream):
        rig.hull.mangle = None

    async with served_ship(tmp_path) as rig:
        rig.hull.mangle = miss_once
        finding = (await probed(rig))["hold1_level"]
    assert finding.quality == "good"
    assert "gap_s" in finding.cause


@pytest.mark.parametrize(
    "written, cause",
    [
        ("input_register = 11", "off by one, as addresses here count from 0"),
        (
            "input_register = 9",
            "off by one: unit 1 refuses input_register 9, but answers for input_register 10",
        ),
        ("input_register = 30011", "The manual's 30001 is address 0"),
        ("holding_register = 10", "The table may be wrong"),
        ("input_register = 77", "Check the address and the table"),
    ],
)
async def test_finds_the_slip_in_a_refused_address(written, cause, tmp_path):
    async with served_ship(tmp_path, *PATIENT, ("input_register = 10", written)) as rig:
        rig.hull.set_fault("unmapped", True)
        findings = await probed(rig)
    assert not_good(findings) == {"hold3_level"}
    assert cause in findings["hold3_level"].cause


async def test_finds_a_credible_value_next_door(tmp_path):
    loop = "input_register = 11, raw = [4000, 20000], range = [0, 4] } #"
    async with served_ship(tmp_path, *PATIENT, ("input_register = 10,", loop)) as rig:
        rig.hull.set_signal("hold3_level", 12)
        finding = (await probed(rig))["hold3_level"]
    assert "off by one: input_register 10 reads 2." in finding.cause


@pytest.mark.parametrize("value, quality", [(15, "bad"), (15.3, "bad"), (15.1, "good")])
async def test_shows_swapped_words_under_each_order(value, quality, tmp_path):
    async with served_ship(tmp_path, *PATIENT) as rig:
        rig.engine.set_signal("odme_oil", value)
        rig.engine.set_signal_fault("odme_oil", "swapped", True)
        finding = (await probed(rig))["odme_oil"]
    assert finding.quality == quality
    assert 'swapped: try order = "CDAB"' in finding.cause
    assert f"CDAB {value}," in finding.cause
    assert list(finding.orders) == ["ABCD", "CDAB", "BADC", "DCBA"]
    assert finding.orders["CDAB"] == value


async def test_names_a_port_that_the_user_may_not_open():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        await asyncio.to_thread(folder.chmod, 0o755)
        async with served_ship(folder, *PATIENT) as rig:
            (folder / "hull-bus").chmod(0)
            await probed(rig)  # imports all that it needs while we still may
            user = os.geteuid()
            os.seteuid(user or NOBODY)  # root may open anything
            try:
                finding = (await probed(rig))["hold1_level"]
            finally:
                os.seteuid(user)
    assert "no permission on the port" in finding.cause


async def test_leaves_a_serial_line_to_the_daemon(tmp_path):
    async with served_ship(tmp_path, *PATIENT) as rig:
        with hold_lock(rig.ship):
            result = await rig.cli("probe", "--json")
    qualities = {(each["link"], each["quality"]) for each in map(json.loads, result.stdout.splitlines())}
    assert qualities == {("engine_io", "good"), ("hull_bus", "unread")}
    assert (result.returncode, result.stderr) == (1, "hull_bus was not read, as the daemon is running.\n")
    assert rig.hull.asked == []


async def test_watch_follows_a_change_until_it_is_interrupted(tmp_path):
    async def sees(value):
        async for line in process.stdout:
            if (json.loads(line)["signal"], json.loads(line)["value"]) == ("hold1_level", value):
                return True
        return False

    async with served_ship(tmp_path, *PATIENT) as rig:
        words = "probe", rig.ship.path, "--watch", "--json"
        process = await asyncio.create_subprocess_exec(KEELWATCH, *words, stdout=asyncio.subprocess.PIPE)
        try:
            async with asyncio.timeout(PATIENCE_S):
                assert await sees(0)
                rig.hull.set_signal("hold1_level", 0.5)
                assert await sees(0.5)
        finally:
            process.send_signal(signal.SIGINT)
        await asyncio.wait_for(process.communicate(), PATIENCE_S)
    assert process.returncode == 0


@pytest.mark.parametrize("fault", ["unit_zero", "long_header", "slow_start"])
async def test_reads_an_odd_device(fault, tmp_path):
    async with served_ship(tmp_path, PATIENT[1]) as rig:
        rig.engine.set_fault(fault, True)
        assert not_good(await probed(rig)) == set()


async def test_reads_in_parts_what_is_not_given_whole(tmp_path, monkeypatch):
    monkeypatch.setattr("keelwatch.simulators.modbus.protocol.SHORT_READ", 2)
    async with served_ship(tmp_path, *PATIENT) as rig:
        rig.engine.set_signal("ows_overboard", True)
        whole = await probed(rig)
        rig.engine.set_fault("short_reads", True)
        parted = await probed(rig)
    assert [each.value for each in parted.values()] == [each.value for each in whole.values()]
    assert "refuses long reads" in parted["ows_overboard"].cause


async def test_names_a_wrong_header(tmp_path):
    async def as_unit_9(asked, reply, stream):
        stream.write(reply[:6] + b"\x09" + reply[7:] if asked.unit == 2 else reply)

    async with served_ship(tmp_path) as rig:
        rig.engine.mangle = as_unit_9
        assert "header of its reply is wrong, with unit 9" in (await probed(rig))["odme_oil"].cause


@pytest.mark.parametrize("dead, living", [("ows_oil", "odme_oil"), ("odme_oil", "ows_oil")])
async def test_names_a_gateway_that_waits_for_a_dead_unit(dead, living, tmp_path, monkeypatch):
    monkeypatch.setattr("keelwatch.simulators.modbus.units.GATEWAY_WAIT_S", 0.7)
    async with served_ship(tmp_path) as rig:
        rig.engine.set_fault("slow_gateway", True)
        rig.engine.set_fault("silent", (rig.ship.signals[dead].unit,))
        findings = await probed(rig)
    assert findings[living].quality == "good"
    assert "The gateway waits" in findings[dead].cause


async def test_names_a_second_reader_of_the_port(tmp_path):
    async with served_ship(tmp_path) as rig:
        port = os.open(tmp_path / "hull-bus", os.O_RDONLY | os.O_NOCTTY)
        reader = await asyncio.create_subprocess_exec("cat", stdin=port, stdout=asyncio.subprocess.DEVNULL)
        os.close(port)
        try:
            finding = (await probed(rig))["hold1_level"]
        finally:
            reader.kill()
            await reader.wait()
    assert f"cat (process {reader.pid})" in finding.cause
