"""What the monitors of one engine share: the time, the inputs, and all that a step gives out."""

from collections.abc import Callable
from math import inf
from typing import TYPE_CHECKING, Any

from ...config.ship import Ship
from ..position import Position
from ..readings import Value
from ..records import Record, format_time
from .inputs import Inputs
from .timers import Timers

if TYPE_CHECKING:
    from .alerts import Alert
    from .monitor import Monitor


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

        self.monitors: list[Monitor] = []
        """In the order of evaluation. A monitor's place here is its rank."""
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
