"""The values of a sound ship at sea: dry, shut, nothing discharging, and no limit passed."""

from ..alarms.position import Position
from ..config.ship import Ship
from .physics.model import clamp
from .physics.sensor import span_of
from .systems import monitors_of

MID_ATLANTIC = Position(45.0, -40.0)
SPEED_KN = 12.0


def quiet_values(ship: Ship) -> dict[str, float | bool | Position]:
    """A value for every signal, and for the position and speed, by their names in a scenario."""
    values: dict[str, float | bool] = {
        name: False if signal.is_digital else clamp(0.0, *span_of(signal))
        for name, signal in ship.signals.items()
    }
    for system, monitor in monitors_of(ship):
        values |= system.quiet(ship, monitor, values)
    return {"nav.position": MID_ATLANTIC, "nav.speed_kn": SPEED_KN, **values}
