"""What the monitors of one engine share: the time, the inputs, and all that a step gives out."""

from collections.abc import Callable, Mapping
from math import inf
from typing import Any, Protocol, TypeVar

from ...config.ship import Ship
from ..position import Position
from ..readings import Value
from ..records import Record, format_time
from .alerts import Alert
from .inputs import Inputs
from .timers import Timers

M = TypeVar("M")


class Evaluated(Protocol):
    """A monitor, as the engine drives it."""

    name: str
    horn: str | None

    def start(self) -> None: ...
    def evaluate(self) -> None: ...
    def stop(self) -> None: ...


class Context:
    def __init__(self, ship: Ship) -> None:
        self.ship = ship
        self.now_s = 0.0
        self.utc_s = 0.0
        self.run_offset_s = 0.0
        """Added to `now_s`, it gives a clock that stands still between one run and the next."""
        self.timers = Timers()
        self.position: Position | None = None
        self.inputs = Inputs(ship)
        self.listeners: dict[str, Callable[[Value], None]] = {}
        """Who takes each reading that is no signal."""

        self.monitors: list[Evaluated] = []
        """In the order of evaluation. A monitor's place here is its rank."""
        self._by_class: dict[type, dict[str, Any]] = {}
        self.touched: set[int] = set()
        """The ranks of the monitors that this step has still to evaluate."""
        self.wake_s = inf
        """When the monitor that is being evaluated wants its next turn."""

        self.alerts: dict[str, Alert] = {}
        self.raised: dict[str, Alert] = {}
        """The alerts that are not `normal`."""
        self.changed_alerts: dict[str, Alert] = {}
        """Those that have changed since they were last remembered."""
        self.on_alert_change: Callable[[Alert], None] = lambda alert: None

        self.records: list[Record] = []
        self.wanted_outputs: dict[str, bool] = {}
        self.jobs: dict[str, bytes] = {}

    def enter(self, monitor: Evaluated) -> int:
        """Gives its rank."""
        self._by_class.setdefault(type(monitor), {})[monitor.name] = monitor
        self.monitors.append(monitor)
        return len(self.monitors) - 1

    def each(self, kind: type[M]) -> Mapping[str, M]:
        """The monitors of exactly that class, by name."""
        return self._by_class.setdefault(kind, {})

    def one(self, kind: type[M]) -> M:
        """The monitor of a class of which every ship has one."""
        [monitor] = self.each(kind).values()
        return monitor

    def reached(self, moment_s: float) -> bool:
        """Whether the moment has come. If not, the monitor that asks is evaluated again when it does."""
        if self.now_s >= moment_s:
            return True
        self.wake_at(moment_s)
        return False

    def wake_at(self, moment_s: float) -> None:
        self.wake_s = min(self.wake_s, moment_s)

    def set_output(self, name: str | None, on: bool) -> None:
        if name:
            self.wanted_outputs[name] = on

    def record(self, kind: str, subject: str, /, **data: Any) -> None:
        self.records.append(Record(format_time(self.utc_s), kind, subject, self.position, data))
