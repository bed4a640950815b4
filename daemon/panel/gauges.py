"""Which of a ship's readings get a trend, and the limits that are drawn across each."""

from collections.abc import Iterator
from itertools import chain, islice

from msgspec import Struct

from ...config.monitors import Watched
from ...config.ship import Ship
from ...config.systems.odme import RATE_LIMIT_L_PER_NM
from ...config.systems.outlets import OIL_LIMIT_PPM

MAX_GAUGES = 64
MAX_ALARM_GAUGES = 12


class Gauge(Struct, frozen=True):
    monitor: str
    label: str
    quantity: str
    measured_in: str
    signal: str
    """What it reads, or else the signal at whose pace `figure` changes."""
    limits: dict[str, float]
    figure: str | None = None
    """A field of the monitor's status, for what the engine computes."""


def gauges_of(ship: Ship) -> list[Gauge]:
    alarms = islice(_of_alarms(ship), MAX_ALARM_GAUGES)
    return list(islice(chain(_of_outlets(ship), _of_spaces(ship), _of_tanks(ship), alarms), MAX_GAUGES))


def _of_outlets(ship: Ship) -> Iterator[Gauge]:
    for odme in ship.odme.values():
        yield _gauge(odme, "Rate", "L/nm", odme.oil, {"Limit": RATE_LIMIT_L_PER_NM}, "rate_l_per_nm")
        yield _gauge(odme, "Total oil", "L", odme.oil, {}, "total_l")
        yield _gauge(odme, "Oil content", "ppm", odme.oil, {"Clean ballast": OIL_LIMIT_PPM})
    for separator in ship.separators.values():
        yield _gauge(separator, "Oil content", "ppm", separator.oil, {"Trip": separator.trip_ppm})


def _of_spaces(ship: Ship) -> Iterator[Gauge]:
    for space in ship.spaces.values():
        if space.level:
            limits = {"Pre-alarm": space.pre_alarm_m, "Main alarm": space.main_alarm_m}
            yield _gauge(space, "Water level", "m", space.level, limits)


def _of_tanks(ship: Ship) -> Iterator[Gauge]:
    for tank in ship.tanks.values():
        yield _gauge(tank, "Volume", "m³", tank.level, {"Full": tank.capacity_m3}, "volume_m3")


def _of_alarms(ship: Ship) -> Iterator[Gauge]:
    for alarm in ship.alarms.values():
        signal = ship.signals[alarm.signal]
        if not signal.is_digital:
            limits = {"High": alarm.above, "Low": alarm.below}
            yield _gauge(alarm, "Reading", signal.measured_in, signal.name, limits)


def _gauge(
    monitor: Watched,
    quantity: str,
    measured_in: str,
    signal: str,
    limits: dict[str, float | None],
    figure: str | None = None,
) -> Gauge:
    given = {title: value for title, value in limits.items() if value is not None}
    return Gauge(monitor.name, monitor.label, quantity, measured_in, signal, given, figure)
