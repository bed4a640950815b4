"""Which of a ship's figures get a trend, and the limits that are drawn across each."""

from collections.abc import Iterator
from itertools import chain, islice, zip_longest

from msgspec import Struct

from ...alarms.description import SystemDescription, describe_systems
from ...config.monitors import Watched
from ...config.ship import Ship

MAX_GAUGES = 64
MAX_GAUGES_OF_A_SYSTEM = 12


class Gauge(Struct, frozen=True):
    monitor: str
    label: str
    quantity: str
    measured_in: str
    signal: str | None
    """What it reads, or else a signal at whose pace `figure` changes."""
    limits: dict[str, float]
    figure: str | None = None
    """A field of the monitor's status, for what the engine computes."""


def gauges_of(ship: Ship) -> list[Gauge]:
    """If there are too many, each system loses its last."""
    monitors = ship.monitors
    by_system = [list(islice(_of(each, monitors), MAX_GAUGES_OF_A_SYSTEM)) for each in describe_systems(ship)]
    in_turns = list(islice(filter(None, chain(*zip_longest(*by_system))), MAX_GAUGES))
    return [gauge for gauge in chain(*by_system) if gauge in in_turns]


def _of(system: SystemDescription, entries: dict[str, Watched]) -> Iterator[Gauge]:
    for monitor in system.monitors:
        pace = next((signal for _, signal in entries[monitor.name].signals()), None)
        for each in monitor.figures:
            if each.trend:
                field = None if each.signal else each.field
                yield Gauge(
                    monitor.name,
                    monitor.label,
                    each.label,
                    each.unit,
                    each.signal or pace,
                    each.limits,
                    field,
                )
