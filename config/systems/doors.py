"""`[doors.NAME]`: watertight doors. A setting may be stricter than its regulation, never looser."""

from collections.abc import Iterator
from typing import ClassVar, Literal

from ..doubts.doubt import Doubt
from ..doubts.places import beyond_the_bow
from ..monitors import SWITCH, Sensor, Sensors
from ..reading.document import Keys, Section
from ..reading.names import Names
from ..reading.values import (
    metres_along,
    one_of,
    positive,
    seconds,
    whole,
)
from ..ship import Ship
from .closures import Closure, read_closure, with_stuck_time
from .table import Table

HAND_CLOSING_S = 90.0  # SOLAS II-1/13: the time allowed to close a door by hand
MAX_OPEN_S = {"passage": 120.0, "closed": 0.0, "open": 0.0}
LONGEST_PASSAGE_S = 1800.0


class Door(Closure, frozen=True, kw_only=True):
    at_sea: Literal["passage", "closed", "open"]
    locked: str | None = None
    close_order: str | None = None
    max_open_s: float
    from_stern_m: float | None = None
    deck: int | None = None
    """Counted upwards from the tank top, which is 0."""

    SENSORS: ClassVar[Sensors] = {
        **Closure.SENSORS,
        "locked": SWITCH,
        "close_order": Sensor(shared=True),
    }


def _read(name: str, section: Section, names: Names) -> Door | None:
    keys: Keys = {
        "at_sea": one_of(*MAX_OPEN_S),
        "max_open_s": seconds,
        "stuck_s": positive(HAND_CLOSING_S, "looser than the regulation's time for closing by hand"),
        "from_stern_m": metres_along,
        "deck": whole(0, 30),
    }
    values = read_closure(name, section, names, Door, keys)
    section.require(at_sea=f"one of {', '.join(MAX_OPEN_S)}")
    if not section.is_sound:
        return None
    return Door(**{"max_open_s": MAX_OPEN_S[values["at_sea"]], **values})


def _limits(_: Ship, door: Door) -> Iterator[str]:
    if door.at_sea == "open":
        at_sea = "may stay open at sea"
    elif door.max_open_s:
        at_sea = f"may be open at sea for {door.max_open_s:g} s"
    else:
        at_sea = f"must be {'closed and locked' if door.locked else 'closed'} at sea"
    yield with_stuck_time(door, at_sea)


def _doubts(ship: Ship, door: Door) -> Iterator[Doubt]:
    yield from beyond_the_bow(ship, door.from_stern_m)
    if door.at_sea != "open" and door.max_open_s > LONGEST_PASSAGE_S:
        text = (
            f"lets it stand open at sea for {door.max_open_s / 60:.0f} min unannounced. "
            "Give the time in seconds."
        )
        yield Doubt("max_open_s", "long", text)


TABLE = Table(title="Doors", shape=Door, read=_read, limits=_limits, doubts=_doubts)
