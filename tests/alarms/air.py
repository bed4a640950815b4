"""A ship with a fuel system, an engine and a scrubber, and waters to sail her in."""

from functools import cache
from pathlib import Path

from msgspec.structs import replace

from keelwatch.alarms.position import Position
from keelwatch.alarms.records import parse_time
from keelwatch.config.load import load_ship
from keelwatch.simulators.quiet import quiet_values
from keelwatch.tests.alarms.ships import Trip

AIR_SHIP_FILE = Path(__file__).with_name("air-ship") / "ship.toml"
ATLANTIC, NORTH_SEA, BISCAY = Position(45, -40), Position(54.8, 2), Position(45.5, -5)
OFF_NEW_YORK, OFF_NORWAY, AEGEAN = Position(39.5, -72), Position(66, 8), Position(38.8, 25.2)
JUMP_S = 12


@cache
def air_ship():
    return load_ship(AIR_SHIP_FILE)


def trip_at(position, day="2026-01-01", values=None, ship=None, **changes):
    """The position and the values are the first that the engine hears of."""
    first = {"nav.position": position, "on_low_sulphur": False, "fuel_flow": 1.2, "gas_oil_level": 2.0}

    class AirTrip(Trip):
        def quiet(self):
            self.set(quiet_values(self.ship) | first | (values or {}))

    return AirTrip(replace(air_ship(), **ship or {}), parse_time(f"{day}T00:00:00Z"), **changes)
