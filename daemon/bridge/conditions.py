"""Each door and space, as the fields of its DOR or WAT sentence."""

from collections.abc import Iterator

from msgspec import Struct

from ...alarms.status import DoorStatus, Status
from ...config.ship import Ship
from .sentences import legible

_HAS_CAUSE = ("active", "silenced", "acknowledged")


class Condition(Struct, frozen=True):
    kind: str
    fields: tuple[str, ...]
    """Those between the time and the text."""
    label: str


def conditions(ship: Ship, status: Status) -> Iterator[tuple[str, Condition]]:
    switch = "C" if status.voyage == "sea" else "O"
    for number, (name, door) in enumerate(ship.doors.items(), 1):
        fields = "WT", "", "", f"{number:03}", _door_code(status.doors[name]), switch
        yield name, Condition("DOR", fields, legible(door.label, name))
    for number, (name, space) in enumerate(ship.spaces.items(), 1):
        override = "O" if status.spaces[name].overridden else "N"
        fields = "WL", "", "", f"{number:03}", _water_code(name, status), override
        yield name, Condition("WAT", fields, legible(space.label, name))


def _door_code(door: DoorStatus) -> str:
    if door.state == "unknown" or door.shut is None:
        return "X"
    return "C" if door.shut else "O"


def _water_code(name: str, status: Status) -> str:
    """Follows the alerts, which ride out sloshing. An overridden space has none, so it follows the water."""
    space = status.spaces[name]

    def has_cause(suffix: str) -> bool:
        alert = status.alerts.get(f"{name}.{suffix}")
        return alert is not None and alert.state in _HAS_CAUSE

    if has_cause("main_alarm") or (space.overridden and space.main_wet):
        return "J"
    if has_cause("pre_alarm") or (space.overridden and space.pre_wet):
        return "H"
    is_unheard = space.main_wet is None and space.pre_wet is None
    return "X" if has_cause("fault") or is_unheard else "N"
