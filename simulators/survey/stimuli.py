"""Test values that a ship's own sensors can really send."""

from collections.abc import Callable, Iterable

from ...config.ship import Ship
from ...config.wiring import Signal
from ...drivers.modbus.values import decoder_of, words_of

CRUISING_KN = 12.0
_DOUBLINGS = 16


def at_least(signal: Signal, limit: float) -> float:
    """The limit itself if the signal can hold it. A sensor that ends short of it gives its last value."""
    return _nearest(signal, limit, limit / 10_000, lambda value: value >= limit)


def at_most(signal: Signal, limit: float) -> float:
    return _nearest(signal, limit, -limit / 10_000, lambda value: value <= limit)


def just_below(signal: Signal, limit: float, by: float) -> float:
    return _nearest(signal, limit - by, -by, lambda value: value < limit)


def just_above(signal: Signal, limit: float, by: float) -> float:
    return _nearest(signal, limit + by, by, lambda value: value > limit)


def top_of(signal: Signal) -> float:
    return max(signal.range) if signal.range else _as_sent(signal, 1e6)


def cruising_kn(ship: Ship) -> float:
    return max(CRUISING_KN, ship.navigation.en_route_kn)


def fitted(*names: str | None) -> frozenset[str]:
    return frozenset(filter(None, names))


def units_of(ship: Ship, signals: Iterable[str]) -> frozenset[str]:
    """A switch can fail only with its whole unit, so a test of a failure takes the unit for itself."""
    return frozenset(f"{ship.signals[name].link} unit {ship.signals[name].unit}" for name in signals)


def _nearest(signal: Signal, start: float, step: float, suits: Callable[[float], bool]) -> float:
    tries = (start, *(start + step * 2**doubling for doubling in range(_DOUBLINGS)))
    sent = [_as_sent(signal, round(value, 9)) for value in tries]
    return next(filter(suits, sent), sent[0])


def _as_sent(signal: Signal, value: float) -> float:
    sent = decoder_of(signal, signal.address)(words_of(signal, value))
    return sent if isinstance(sent, float) else value
