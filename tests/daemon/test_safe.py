import asyncio
import re

import pytest

from keelwatch.cli.safe import safe
from keelwatch.config.load import load_ship
from keelwatch.daemon.last_permits import keep_permits
from keelwatch.daemon.lock import hold_lock
from keelwatch.tests.daemon.units import served_ship
from keelwatch.tests.drivers.modbus.bench import Units
from keelwatch.tests.support import SHIP_FILE, free_port, keelwatch

PERMITS = "ows_permit", "odme_permit"
ON_THE_BUS = 'odme_permit = { link = "engine_io"', 'odme_permit = { link = "hull_bus"'


async def test_turns_off_the_permits_and_nothing_else(tmp_path):
    async with served_ship(tmp_path) as rig:
        for name in (*PERMITS, "horn"):
            rig.engine.set_coil(name, True)
        result = await rig.cli("safe")
        assert (result.returncode, result.stdout) == (0, "ows_permit: off\nodme_permit: off\n")
        assert [rig.engine.coil(name) for name in (*PERMITS, "horn")] == [False, False, True]
    assert not rig.ship.logbook_directory.exists()


async def test_goes_on_past_a_dead_link_and_names_its_permit(tmp_path):
    async with served_ship(tmp_path, ON_THE_BUS) as rig:
        rig.hull.set_fault("down", True)
        rig.engine.set_coil("ows_permit", True)
        result = await rig.cli("safe")
        assert (result.returncode, result.stdout) == (1, "ows_permit: off\n")
        assert "odme_permit: could not be turned off, and may still be ON" in result.stderr
        assert "no such device" in result.stderr
        assert not rig.engine.coil("ows_permit")


async def test_goes_on_past_a_silent_unit(tmp_path):
    async with served_ship(tmp_path) as rig:
        rig.engine.set_fault("silent", (1,))
        rig.engine.set_coil("odme_permit", True)
        result = await rig.cli("safe")
        assert (result.returncode, result.stdout) == (1, "odme_permit: off\n")
        assert "unit 1 does not answer" in result.stderr
        assert not rig.engine.coil("odme_permit")


async def test_a_coil_that_takes_the_write_and_stays_on_is_not_called_off(tmp_path):
    async with served_ship(tmp_path) as rig:
        rig.engine.set_coil("ows_permit", True)
        rig.engine.set_stuck("ows_permit", True)
        result = await rig.cli("safe")
        assert (result.returncode, result.stdout) == (1, "odme_permit: off\n")
        assert "reads back wrong" in result.stderr


async def test_writes_beside_a_daemon_but_warns_that_it_will_not_last(tmp_path):
    async with served_ship(tmp_path) as rig:
        rig.engine.set_coil("ows_permit", True)
        with hold_lock(rig.ship):
            result = await rig.cli("safe")
        assert result.returncode == 1
        assert "The daemon is running" in result.stderr
        assert not rig.engine.coil("ows_permit")


def test_says_so_if_it_cannot_see_whether_a_daemon_runs(monkeypatch, capsys):
    async def all_off(_):
        return {"ows_permit": None}

    def forbidden(_):
        raise PermissionError

    monkeypatch.setattr("keelwatch.daemon.safe.turn_permits_off", all_off)
    monkeypatch.setattr("keelwatch.daemon.lock.is_locked", forbidden)
    monkeypatch.setattr("logging.disable", lambda: None)
    safe(SHIP_FILE)
    assert "cannot see whether the daemon runs" in capsys.readouterr().err


@pytest.mark.parametrize(
    "spoil",
    [
        lambda path: path.write_text(path.read_text() + "\n[[oops"),
        lambda path: path.write_text(path.read_text().replace('oil = "ows_oil"', "")),
        lambda path: path.write_text(
            path.read_text()
            .replace("unit = 1, coil = 0", "unit = 1, coil = 3")
            .replace(
                'heartbeat = { link = "engine_io", unit = 1, coil = 3',
                'heartbeat = { link = "engine_io", unit = 1, coil = 9',
            )
        ),
        lambda path: path.unlink(),
    ],
    ids=["no TOML", "a key lost", "another coil", "gone"],
)
async def test_the_permits_of_the_last_good_start_go_off_whatever_became_of_the_file(tmp_path, spoil):
    async with served_ship(tmp_path) as rig:
        rig.ship.logbook_directory.mkdir()
        assert keep_permits(rig.ship)
        for name in PERMITS:
            rig.engine.set_coil(name, True)
        spoil(rig.ship.path)
        result = await rig.cli("safe")
        assert (result.returncode, "last" in result.stdout + result.stderr) == (0, True)
        assert not any(map(rig.engine.coil, PERMITS))


async def test_with_no_good_start_a_broken_file_is_still_an_error(tmp_path):
    async with served_ship(tmp_path) as rig:
        rig.ship.path.write_text("[[oops")
        assert (await rig.cli("safe")).returncode == 2


@pytest.mark.parametrize("lack", ["stray_zeros", "no_mask_write", "no_single_write"])
async def test_turns_off_a_permit_that_is_a_bit_of_a_register_and_no_other_bit(lack, tmp_path):
    ship = tmp_path / "ship.toml"
    text = SHIP_FILE.read_text().replace(":5020", f":{free_port()}")
    ship.write_text(re.sub(r"coil = (\d+) }", r"holding_register = 40, bit = \1 }", text))
    loaded = load_ship(ship)
    async with Units(loaded.links["engine_io"], (), loaded.outputs_on("engine_io")) as units:
        units.set_fault(lack, True)
        for name in (*PERMITS, "horn"):
            units.set_coil(name, True)
        result = await asyncio.to_thread(keelwatch, "safe", ship)
        assert [units.coil(name) for name in (*PERMITS, "horn")] == [False, False, True]
    assert result.returncode == 0
