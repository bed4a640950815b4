"""A slop tank whose oil has settled, well clear of the suction."""

from ....config.ship import Ship
from ....config.systems.odme import Odme
from ....config.systems.tanks import Tank
from ...physics.sensor import span_of

_CLEAR_M = 5.0


def settled_m(ship: Ship, odme: Odme) -> float:
    tank = ship.of(Tank).get(odme.tank or "")
    height_m = tank.levels_m[-1] if tank else odme.least_interface_m + _CLEAR_M
    return min(height_m, span_of(ship.signals[odme.interface])[1]) if odme.interface else height_m


def soundings(ship: Ship, odme: Odme) -> list[str]:
    """What the mate enters before decanting, where there is only a portable detector."""
    is_portable = odme.watches_interface and not odme.interface
    return [f"interface {odme.name} {settled_m(ship, odme)}"] if is_portable else []
