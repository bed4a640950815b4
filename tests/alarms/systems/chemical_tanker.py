"""The example ship that has sewage and washings. She is allowed 15.3 m3/h of sewage at 12 kn."""

from functools import cache

from msgspec.structs import replace

from keelwatch.config.load import load_ship
from keelwatch.tests.alarms.ships import Trip
from keelwatch.tests.support import ROOT


@cache
def chemical_tanker():
    return load_ship(ROOT / "config/examples/chemical-tanker/ship.toml")


def aboard(table, name, particulars=None, **keys):
    """With that outlet alone, and no tank."""
    ship = chemical_tanker()
    outlet = replace(ship.tables[table][name], tank=None, **keys)
    return Trip(replace(ship, tables={table: {name: outlet}}, **(particulars or {})))


def is_on(trip, output):
    return trip.vessel.coils[output]
