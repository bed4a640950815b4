"""Each monitor that has a sentence of its own, as that sentence's fields."""

from collections.abc import Iterator

from msgspec import Struct

from ...alarms.fitting import systems_of
from ...alarms.status import Status
from ...config.ship import Ship
from .sentences import legible


class Condition(Struct, frozen=True):
    kind: str
    fields: tuple[str, ...]
    """Those between the time and the text."""
    label: str


def conditions(ship: Ship, status: Status) -> Iterator[tuple[str, Condition]]:
    for _, system, entries in systems_of(ship):
        if system.sentence:
            for number, (name, entry) in enumerate(entries.items(), 1):
                kind, *fields = system.sentence(status, name, number)
                yield name, Condition(kind, tuple(fields), legible(entry.label, name))
