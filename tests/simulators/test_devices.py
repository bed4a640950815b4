"""The simulated devices, heard through the daemon's own drivers on real sockets and ptys."""

import asyncio
from contextlib import asynccontextmanager

import pytest

from keelwatch.alarms.position import Position
from keelwatch.alarms.readings import Bad, fix_of, health_of
from keelwatch.drivers.modbus.link import ModbusLink
from keelwatch.drivers.nmea.link import NmeaLink
from keelwatch.simulators.faults import fault_readers
from keelwatch.simulators.local import write_local_copy
from keelwatch.simulators.modbus.faults import SIGNAL_FAULTS
from keelwatch.simulators.simulator import Simulator
from keelwatch.tests.support import SHIP_FILE, eventually

RECEIVERS = {
    "tcp": {},
    "udp": {"protocol": "nmea-udp"},
    "pty": {"protocol": "nmea-serial", "address": None, "device": "gps.pty"},
}


@asynccontextmanager
async def listening(ship, name):
    """Gives the driver, and the last reading of each name."""
    heard, link = {}, ship.links[name]

    def deliver(readings):
        heard.update({key: v for key, v in readings.items() if key != fix_of(name) or v.position})

    if link.is_modbus:
        driver = ModbusLink(link, ship.signals_on(name), ship.outputs_on(name), deliver, ship.permits)
    else:
        driver = NmeaLink(link, deliver)
    task = asyncio.create_task(driver.run())
    try:
        yield driver, heard
    finally:
        task.cancel()
        await asyncio.wait([task])


@pytest.fixture
def simulator(tmp_path):
    with Simulator(write_local_copy(SHIP_FILE, tmp_path)) as serving:
        yield serving


@pytest.mark.parametrize("receiver", RECEIVERS.values(), ids=RECEIVERS)
async def test_a_receiver_is_heard_also_after_it_was_unplugged(tmp_path, receiver):
    ship = write_local_copy(SHIP_FILE, tmp_path, {"links": {"gps": receiver}})
    with Simulator(ship) as simulator:
        async with listening(ship, "gps") as (_, heard):

            def is_at(lat, lon):
                return fix_of("gps") in heard and heard[fix_of("gps")].position == Position(lat, lon)

            await eventually(lambda: is_at(45, -40))
            simulator.set({"gps.down": True, "nav.position": "-33.5 151.25"})
            await eventually(lambda: isinstance(heard.get(health_of("gps")), Bad))
            assert is_at(45, -40)
            simulator.set({"gps.down": False})
            await eventually(lambda: is_at(-33.5, 151.25))


@pytest.mark.parametrize("link", ["engine_io", "hull_bus"])
async def test_a_silent_link_is_lost_and_found(simulator, link):
    async with listening(simulator.ship, link) as (_, heard):
        await eventually(lambda: heard.get(health_of(link)) is True)
        simulator.set({f"{link}.silent": True})
        await eventually(lambda: isinstance(heard[health_of(link)], Bad))
        simulator.set({f"{link}.silent": False})
        await eventually(lambda: heard[health_of(link)] is True)


async def test_a_fault_can_be_given_to_one_unit_or_one_signal(simulator):
    async with listening(simulator.ship, "hull_bus") as (_, heard):
        simulator.set({"hull_bus.exception": "unit 2", "hold3_level.no_value": True, "hold1_level": 1.25})
        await eventually(lambda: all(isinstance(heard.get(n), Bad) for n in ("store_wet", "hold3_level")))
        await eventually(lambda: (heard.get("hold1_level"), heard.get("side_closed")) == (1.25, True))


def test_every_fault_can_be_switched_on_and_off(simulator):
    names = [
        f"{link.name}.{fault}" for link in simulator.ship.links.values() for fault in fault_readers(link)
    ]
    for name in (*names, *(f"odme_oil.{fault}" for fault in SIGNAL_FAULTS), "horn.stuck"):
        owner, fault = name.split(".")
        simulator.set({name: 1})
        assert list(simulator.vessel.faults[owner]) == [fault]
        simulator.set({name: 0})
        assert not simulator.vessel.faults[owner]


async def test_the_valve_follows_a_real_coil_which_another_master_or_a_power_cut_can_change(simulator):
    simulator.set({"ows.pump_m3_per_h": 2, "ows.valve_travel_s": 0.2, "ows_permit.forced": True})
    await eventually(lambda: simulator.vessel.models["ows"].valve_is_open)
    async with listening(simulator.ship, "engine_io") as (driver, heard):
        await eventually(lambda: heard.get("ows_overboard") is False)
        driver.set_output("ows_permit", True, 0.0)
        await eventually(lambda: heard["ows_overboard"] is True)
        simulator.set({"engine_io.power_loss": "unit 1"})
        assert not simulator.coil("ows_permit")


def test_faults_of_the_computer_are_for_replay_alone(simulator):
    with pytest.raises(ValueError, match="only a replay"):
        simulator.set({"logbook.full": True})


async def test_a_frozen_receiver_goes_on_talking_but_is_not_believed(simulator):
    async with listening(simulator.ship, "gps") as (driver, heard):
        await eventually(lambda: fix_of("gps") in heard)
        simulator.set({"gps.frozen": True, "nav.position": "10 10"})
        await eventually(lambda: driver.counters()["frozen"] > 2)
        assert heard[fix_of("gps")].position == Position(45, -40)
