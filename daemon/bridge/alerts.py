"""The alerts as one port has announced them, each with its revision."""

from collections.abc import Mapping

from msgspec import Struct
from msgspec.structs import replace

from ...alarms.status import AlertStatus


class Announced(Struct, frozen=True):
    alert: AlertStatus
    revision: int = 1
    escalations: int = 0

    def revised(self, alert: AlertStatus) -> "Announced":
        is_escalated = (self.alert.priority, alert.priority) == ("warning", "alarm")
        return Announced(alert, self.revision % 99 + 1, self.escalations + is_escalated)


class AlertList:
    def __init__(self) -> None:
        self.raised: dict[str, Announced] = {}
        """Worst first."""

    def update(self, alerts: Mapping[str, AlertStatus], time: str) -> dict[str, Announced]:
        """Takes the alerts that are not normal now, and gives what has changed."""
        before, self.raised = self.raised, {}
        changes = {}
        for alert_id, alert in alerts.items():
            known = before.pop(alert_id, None)
            if known is None or _differs(known.alert, alert):
                known = changes[alert_id] = known.revised(alert) if known else Announced(alert)
            self.raised[alert_id] = known
        for alert_id, ended in before.items():
            changes[alert_id] = ended.revised(replace(ended.alert, state="normal", changed=time))
        return changes


def _differs(old: AlertStatus, new: AlertStatus) -> bool:
    """The text is left out: it may quote a reading, which would make a revision every second."""
    return (old.state, old.priority, old.changed) != (new.state, new.priority, new.changed)
