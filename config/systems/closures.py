"""What the tables of all that opens and shuts have in common."""

from typing import Any, ClassVar

from ..monitors import SWITCH, Sensors, Watched
from ..reading.document import Keys, Section
from ..reading.monitors import read_monitor
from ..reading.names import Names


class Closure(Watched, frozen=True, kw_only=True):
    closed: str
    open: str | None = None
    stuck_s: float = 90.0

    SENSORS: ClassVar[Sensors] = {"closed": SWITCH, "open": SWITCH}


def read_closure(
    name: str, section: Section, names: Names, shape: type[Closure], keys: Keys
) -> dict[str, Any]:
    values = read_monitor(name, section, names, shape, keys)
    section.require(closed="the signal that is on when it is closed")
    if "open" in values and values["open"] == values.get("closed"):
        section.fail("open", "is the same signal as closed. Name the other switch, or remove it.")
    return values


def with_stuck_time(closure: Closure, at_sea: str) -> str:
    """Its line for `check`."""
    return f"{at_sea}; stuck after {closure.stuck_s:g} s between its switches" if closure.open else at_sea
