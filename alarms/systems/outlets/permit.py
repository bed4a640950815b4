"""A permit: on once nothing has spoken against it for a while, and off the moment that anything does."""

from math import inf

from ...engine.alerts import Alert
from ...engine.monitor import Monitor
from ...engine.timers import Stopwatch
from ...phrases import Facts
from ..health import LogbookHealth
from .stop_order import StopOrder


class Permit:
    """A monitor may have several. `stop` and `resume` then take them all."""

    def __init__(self, owner: Monitor, output: str | None, resume_s: float) -> None:
        context = self._context = owner.context
        self._resume_s, self._logbook = resume_s, context.one(LogbookHealth)
        self._logbook.followers.append(owner)
        self._stop_order = context.each(StopOrder).get(owner.name) or StopOrder(owner)
        self._stop_order.has_output |= output is not None
        self.output = output
        self.on = False
        self.off_because: list[str] = []
        self.ended_s = -inf
        """When it last ceased to allow anything, or infinity while it allows."""
        self._allowed_for = Stopwatch(owner.context)

    def decide(self, objections: list[str]) -> None:
        objections = [*self._stop_order.objections(), *objections]
        if self._logbook.is_failing:
            objections.append("the logbook cannot keep its record")
        self.on = self._allowed_for.held(not objections, self._resume_s)
        self._context.set_output(self.output, self.on)
        self.off_because = objections or ([] if self.on else [f"all must be well for {self._resume_s:g} s"])
        # Plant that is wired to no coil cannot know of the wait, so only an objection forbids it.
        allows = self.on if self.output else not objections
        self.ended_s = inf if allows else min(self.ended_s, self._context.now_s)

    def status_fields(self) -> Facts:
        return {"permit": self.on, "permit_off_because": self.off_because, "stopped_by": self._stop_order.by}


def objections_of(*alerts: Alert) -> list[str]:
    """For alerts that keep a permit off until they are `normal` again."""
    return [
        alert.detail if alert.has_cause else f"{alert.id} is still to be acknowledged"
        for alert in alerts
        if not alert.is_normal
    ]
