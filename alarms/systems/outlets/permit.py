"""A permit: on once nothing has spoken against it for a while, and off the moment that anything does."""

from ...engine.alerts import Alert
from ...engine.monitor import Monitor
from ...engine.timers import Stopwatch
from ..health import LogbookHealth


class Permit:
    def __init__(self, owner: Monitor, output: str | None, resume_s: float, logbook: LogbookHealth) -> None:
        self._context, self._resume_s, self._logbook = owner.context, resume_s, logbook
        logbook.followers.append(owner)
        self.output = output
        self.on = False
        self.off_because: list[str] = []
        self._allowed_for = Stopwatch(owner.context)

    def decide(self, objections: list[str]) -> None:
        if self._logbook.is_failing:
            objections = [*objections, "the logbook cannot record a discharge"]
        self.on = self._allowed_for.held(not objections, self._resume_s)
        self._context.set_output(self.output, self.on)
        self.off_because = objections or ([] if self.on else [f"all must be well for {self._resume_s:g} s"])


def objections_of(*alerts: Alert) -> list[str]:
    """For alerts that keep a permit off until they are `normal` again."""
    return [
        alert.detail if alert.has_cause else f"{alert.id} is still to be acknowledged"
        for alert in alerts
        if not alert.is_normal
    ]
