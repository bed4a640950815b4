"""The other monitors on which an outlet depends, and where operators' commands find the outlets."""

from collections.abc import Callable

from msgspec import Struct

from ..health import LogbookHealth
from ..navigation import Navigation
from ..tanks import TankWatch
from ..voyage import Voyage
from .discharge import Facts
from .stop_order import StopOrder


class Surroundings(Struct, frozen=True):
    navigation: Navigation
    voyage: Voyage
    logbook: LogbookHealth
    tanks: dict[str, TankWatch]
    stop_orders: dict[str, StopOrder] = {}
    """By monitor. Each `Permit` enters its own, for `stop` and `resume`."""
    disown: dict[str, Callable[[Facts], None]] = {}
    """By monitor. Each `Outlet` enters its own, for `disown`."""
