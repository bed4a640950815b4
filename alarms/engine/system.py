"""How a system declares itself. Status, commands, panel, metrics, bridge and shore work from this alone."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, Generic, TypeVar

from msgspec import Struct

from ...config.monitors import Watched
from ...config.ship import Ship
from ..figures import Figure, Headline, Metric
from ..geo.chart import Allowance, Place
from ..phrases import Facts
from ..status import Status
from .context import Context
from .monitor import Monitor
from .orders import Order
from .work import Worker

W = TypeVar("W", bound=Watched)
M = TypeVar("M", bound=Monitor)

Wording = Callable[[Facts], str | None]
"""Puts a record's data into words. It gives None for data of another system's, under the same kind."""


class System(Struct, Generic[W, M], frozen=True, kw_only=True):
    title: str
    noun: str
    """What one monitor is called in a sentence."""
    watch: Callable[[Context, W], M]
    """Makes the monitor of one entry in the ship file. Those of systems earlier in the list exist by then."""
    alerts: Mapping[str, tuple[int, str]]
    """By suffix: the number by which other equipment knows it, and a title of 16 characters at most.
    Installers rely on these, so they are only ever added to."""
    figures: Callable[[Ship, W], Iterable[Figure]] = lambda ship, entry: ()
    """What people are shown of one monitor's status, the most telling first."""
    in_status: bool = True
    """False if its signals say all that there is to say."""
    orders: tuple[Order[M], ...] = ()
    records: Mapping[str, Wording] = {}
    """By kind."""
    worker: Worker | None = None
    """For a system whose monitors are `WorkingMonitor`s."""

    drawn: Callable[[Ship, W], Facts] = lambda ship, entry: {}
    """The settings that a picture of its own on the panel needs."""
    metrics: tuple[Metric, ...] = ()
    """Every figure is a metric anyway. These have names of their own as well."""
    summary: Callable[[Mapping[str, M]], Facts] | None = None
    """Keys for the top of the status, which the record of each departure and arrival also gets."""
    headline: Callable[[Any], Headline | None] | None = None
    """From one monitor's status. It goes ashore with every status, so it is None while all is quiet."""
    sentence: Callable[[Status, str, int], tuple[str, ...]] | None = None
    """For the monitor of that name and number: a sentence's type, and its fields between time and text."""
    allowances: Callable[[Place, Ship | None, W], Iterable[Allowance]] = lambda place, ship, entry: ()
    """For `keelwatch where`. Only `usual` comes with no ship."""
    usual: W | None = None
    """What `where` assumes when it is given no ship file."""


AnySystem = System[Any, Any]


def settings(*keys: str) -> Callable[[Ship, Watched], Facts]:
    """For `drawn`."""
    return lambda ship, entry: {key: getattr(entry, key) for key in keys}
