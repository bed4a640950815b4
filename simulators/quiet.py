"""The values of a sound ship at sea: dry, shut, nothing discharging, and no limit passed."""

from math import inf

from ..alarms.position import Position
from ..config.ship import Ship
from ..config.systems.limits import Limit
from ..config.wiring import Signal, Span

MID_ATLANTIC = Position(45.0, -40.0)
SPEED_KN = 12.0


def quiet_values(ship: Ship) -> dict[str, float | bool | Position]:
    """A value for every signal, and for the position and speed, by their names in a scenario."""
    values: dict[str, float | bool] = {
        name: False if signal.is_digital else _at_rest(signal) for name, signal in ship.signals.items()
    }
    for outlet in ship.outlets.values():
        values.update(dict.fromkeys(outlet.healthy, True))
    for door in ship.doors.values():
        values.update({switch: True for switch in (door.closed, door.locked) if switch})
    for tank in ship.tanks.values():
        values[tank.level] = round((tank.levels_m[0] + tank.levels_m[-1]) / 2, 2)
    limits_of: dict[str, list[Limit]] = {}
    for limit in ship.alarms.values():
        limits_of.setdefault(limit.signal, []).append(limit)
    for name, limits in limits_of.items():
        values[name] = _within(limits, ship.signals[name], values[name])
    return {"nav.position": MID_ATLANTIC, "nav.speed_kn": SPEED_KN, **values}


def _at_rest(signal: Signal) -> float:
    low, high = _span(signal)
    return min(max(0.0, low), high)


def _span(signal: Signal) -> Span:
    """What the sensor can show."""
    ends = signal.range or (-inf, inf)
    if signal.valid and not signal.range:
        ends = signal.valid[0] * signal.scale + signal.offset, signal.valid[1] * signal.scale + signal.offset
    return min(ends), max(ends)


def _within(limits: list[Limit], signal: Signal, value: float | bool) -> float | bool:
    if signal.is_digital:
        return not limits[0].when
    floor = max((limit.below for limit in limits if limit.below is not None), default=-inf)
    ceiling = min((limit.above for limit in limits if limit.above is not None), default=inf)
    if floor <= value <= ceiling:
        return value
    low, high = _span(signal)
    low, high = max(low, floor), min(high, ceiling)
    if high == inf:
        return low + max(abs(low) / 2, 1.0)
    if low == -inf:
        return high - max(abs(high) / 2, 1.0)
    return (low + high) / 2
