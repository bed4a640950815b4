"""Gathers the doubts about a ship file, less those that it says are meant."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from msgspec.structs import replace

from ..reading.document import Document
from ..reading.values import shown
from ..ship import Ship
from ..systems import TABLES
from .crossed import shared_addresses, shared_endpoints, shared_local_ids, shared_sensors, unused_signals
from .doubt import Doubt
from .places import equal_labels, unknown_bans
from .plant import navigation_doubts, output_doubts, port_doubts, slow_links
from .readings import loop_doubts, wrong_units

Doubter = Callable[[Ship], Iterable[Doubt]]


def _of_signals(ship: Ship) -> Iterator[Doubt]:
    return chain.from_iterable(map(loop_doubts, ship.signals.values()))


def _of_systems(ship: Ship) -> Iterator[Doubt]:
    for key, monitors in ship.tables.items():
        table = TABLES[key]
        alone = ((name, doubt) for name, each in monitors.items() for doubt in table.doubts(ship, each))
        for name, doubt in chain(alone, table.joint_doubts(monitors.values())):
            yield doubt if doubt.at else replace(doubt, at=key if table.single else f"{key}.{name}")


_DOUBTERS: tuple[Doubter, ...] = (
    *(port_doubts, shared_endpoints, slow_links),
    *(_of_signals, shared_addresses, shared_local_ids, unused_signals, shared_sensors, wrong_units),
    *(_of_systems, equal_labels, unknown_bans, navigation_doubts, output_doubts),
)


def doubts_about(ship: Ship, document: Document, further: Doubter | None = None) -> tuple[Doubt, ...]:
    """`further` knows what this package cannot. Only with it is an entry of `meant` known to be idle."""
    found = {doubt.id: doubt for doubter in filter(None, (*_DOUBTERS, further)) for doubt in doubter(ship)}
    doubts = [doubt for doubt in found.values() if doubt.id not in ship.meant]
    for idle in ship.meant if further else ():
        if idle not in found:
            text = f"lists {shown(idle)}, but there is no such doubt. Remove it, or it may hide a later slip."
            doubts.append(Doubt("meant", "idle", text, at="ship"))
    return tuple(replace(doubt, line=document.line_of(tuple(doubt.place.split(".")))) for doubt in doubts)
