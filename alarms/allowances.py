"""What may go overboard at a place, by each of a ship's outlets."""

from ..config.ship import Ship
from .fitting import systems_of
from .geo.chart import Allowance, Place
from .systems import SYSTEMS


def allowances_at(place: Place, ship: Ship | None) -> list[Allowance]:
    if ship:
        outlets = [(system, each) for _, system, entries in systems_of(ship) for each in entries.values()]
    else:
        outlets = [(system, system.usual) for system in SYSTEMS.values() if system.usual]
    found = (each for system, entry in outlets for each in system.allowances(place, ship, entry))
    return list({each.name: each for each in found}.values())
