"""A ship's systems as plain data, for those who show them and know none: the panel, `status` and shore."""

from collections.abc import Mapping
from itertools import islice
from typing import Any

from msgspec import Struct

from ..config.monitors import Watched
from ..config.ship import Ship
from .engine.orders import Order, Word
from .engine.system import AnySystem
from .figures import Figure
from .fitting import systems_of
from .phrases import Facts

MAX_LISTED = 100
"""Of one system. Further monitors show only as alerts, and among the signals."""


class OrderDescription(Struct, frozen=True):
    verb: str
    words: tuple[Word, ...]
    title: str
    about: str
    named: bool
    needs_login: bool
    when: Mapping[str, object]
    unless: Mapping[str, object]
    seldom: bool
    plausible: Mapping[str, tuple[float, float]]


class MonitorDescription(Struct, frozen=True):
    name: str
    label: str
    figures: list[Figure]
    orders: list[OrderDescription]
    drawn: Facts


class SystemDescription(Struct, frozen=True):
    table: str
    title: str
    monitors: list[MonitorDescription]
    kinds: list[str] = []
    """Of the records that it writes."""


def describe_systems(ship: Ship) -> list[SystemDescription]:
    return [
        SystemDescription(
            table,
            system.title,
            [_monitor(ship, system, each) for each in islice(entries.values(), MAX_LISTED)],
            list(system.records),
        )
        for table, system, entries in systems_of(ship)
    ]


def value_of(figure: Figure, status: Mapping[str, Any], table: str, monitor: str) -> object:
    """From the status object, as JSON has it."""
    if not figure.field:
        return status["signals"].get(figure.signal)
    return status.get(table, {}).get(monitor, {}).get(figure.field)


def _order(ship: Ship, order: Order[Any]) -> OrderDescription:
    declared = {field: getattr(order, field) for field in OrderDescription.__struct_fields__}
    declared["plausible"] = order.plausible(ship)
    return OrderDescription(**declared)


def _monitor(ship: Ship, system: AnySystem, entry: Watched) -> MonitorDescription:
    orders = [_order(ship, each) for each in system.orders if each.offered(entry)]
    return MonitorDescription(
        entry.name, entry.label, list(system.figures(ship, entry)), orders, system.drawn(ship, entry)
    )
