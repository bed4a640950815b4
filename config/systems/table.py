"""How a system declares its table in the ship file."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from typing import Generic, TypeVar

from msgspec import Struct

from ..dates import Due
from ..doubts.doubt import Doubt
from ..monitors import Watched
from ..reading.document import Section
from ..reading.names import Names
from ..ship import Ship

W = TypeVar("W", bound=Watched)


class Table(Struct, Generic[W], frozen=True, kw_only=True):
    title: str
    shape: type[W]
    read: Callable[[str, Section, Names], W | None]
    """Reads one entry, given its name. It gives None once it has told the section what is wrong."""
    limits: Callable[[Ship, W], Iterator[str]]
    """What `check` prints of one entry: a line at least."""
    doubts: Callable[[Ship, W], Iterable[Doubt]] = lambda ship, entry: ()
    joint_doubts: Callable[[Iterable[W]], Iterable[tuple[str, Doubt]]] = lambda entries: ()
    """Those that come of comparing the entries, each with the name of the one to mend."""
    dates: Callable[[W, date | None], Iterable[Due]] = lambda entry, surveyed: ()
    """For `keelwatch calendar`, given the day of the last `surveyed` that an operator entered."""
    single: bool = False
    """It is written as [TABLE], not [TABLE.NAME], and its one monitor has the table's name."""
