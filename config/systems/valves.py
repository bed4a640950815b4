"""`[valves.NAME]`: a valve through which water could pass from one space to another."""

from collections.abc import Iterator
from typing import Literal

from ..reading.document import Keys, Section
from ..reading.names import Names
from ..reading.values import one_of, positive
from ..ship import Ship
from .closures import Closure, read_closure, with_stuck_time
from .table import Table

SLOWEST_TRAVEL_S = 1800.0


class Valve(Closure, frozen=True, kw_only=True):
    at_sea: Literal["closed", "any"] = "closed"


def _read(name: str, section: Section, names: Names) -> Valve | None:
    keys: Keys = {
        "at_sea": one_of("closed", "any"),
        "stuck_s": positive(SLOWEST_TRAVEL_S, "longer than any valve takes, in seconds"),
    }
    values = read_closure(name, section, names, Valve, keys)
    return Valve(**values) if section.is_sound else None


def _limits(_: Ship, valve: Valve) -> Iterator[str]:
    yield with_stuck_time(
        valve, "must be closed at sea" if valve.at_sea == "closed" else "may be open at sea"
    )


TABLE = Table(title="Valves", shape=Valve, read=_read, limits=_limits)
