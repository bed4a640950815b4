"""An operator's `stop`, which keeps a monitor's permits off until `resume`."""

from typing import Any

from msgspec import Struct

from ....config.errors import Refused
from ...engine.alerts import Kind
from ...engine.memory import Keeper
from ...engine.monitor import KeepingMonitor, Monitor
from ...engine.orders import Order

STOPPED = Kind("stopped", "caution", "Find out why it was stopped. An operator can then resume it.")


class KeptStopOrder(Struct):
    by: str | None = None


class StopOrder(KeepingMonitor):
    MEMORY_PREFIX = "stop"

    def __init__(self, owner: Monitor) -> None:
        super().__init__(owner.context, owner.name, owner.label)
        self._owner = owner
        self._stopped = owner.alert(STOPPED)
        self.has_output = False
        self.by: str | None = None

    def give(self, by: str) -> None:
        if not self.has_output:
            raise Refused(f"{self.label} has no permit output, so keelwatch cannot stop it. Stop it by hand.")
        self._set(by or "someone")

    def lift(self, by: str) -> None:
        if not by:
            raise Refused("To resume needs a named operator. Log in first.")
        if self.by is None:
            raise Refused(f"{self.label} is not stopped.")
        self._set(None)

    def objections(self) -> list[str]:
        return [] if self.by is None else [f"stopped by {self.by}"]

    def evaluate(self) -> None:
        self._stopped.judge(self.by is not None, "".join(self.objections()))

    def _set(self, by: str | None) -> None:
        self.by = by
        self.touch()
        self._owner.touch()

    def memory(self) -> KeptStopOrder:
        return KeptStopOrder(self.by)

    def restore(self, keeper: Keeper) -> None:
        self.by = (keeper.recall(self.memory_key, KeptStopOrder) or KeptStopOrder()).by


def _of(monitor: Monitor) -> StopOrder:
    return monitor.context.each(StopOrder)[monitor.name]


STOP_AND_RESUME: tuple[Order[Any], ...] = (
    Order[Monitor](
        verb="stop",
        act=lambda monitor, given: _of(monitor).give(given["by"]),
        title="Stop",
        name_key="outlet",
        offered=lambda entry: any(entry.permits()),
        when={"stopped_by": None},
        needs_login=False,
    ),
    Order[Monitor](
        verb="resume",
        act=lambda monitor, given: _of(monitor).lift(given["by"]),
        title="Resume",
        about="The permit comes back once all is well.",
        name_key="outlet",
        offered=lambda entry: any(entry.permits()),
        unless={"stopped_by": None},
    ),
)
"""For any system whose monitors have a `Permit`."""
