"""Which records may call for a report to the coastal State: MARPOL Protocol I, article II."""

from collections.abc import Mapping
from typing import Any

# A trip comes only once these limits are passed, so passing them for the length of a stop is no offence.
TRIPPING_LIMITS = ("oil", "rate")
# The report is due without delay, and so cannot wait for the end of a discharge that will not stop.
UNSTOPPED_ALERTS = ("stop_failed", "forbidden")


class Incidents:
    """It must be shown each record of an alert or a discharge, in their order."""

    def __init__(self) -> None:
        self._discharging: set[str] = set()

    def includes(self, kind: str, subject: str, data: Mapping[str, Any]) -> bool:
        """A flood, a discharge that will not stop, or one that exceeded a limit but in a proper trip."""
        if kind == "alert":
            name, _, suffix = subject.partition(".")
            is_unstopped = name in self._discharging and suffix in UNSTOPPED_ALERTS
            return data.get("state") == "active" and (is_unstopped or data.get("priority") == "emergency")
        if kind != "discharge":
            return False
        if data.get("event") != "end":
            self._discharging.add(subject)
            return False
        self._discharging.discard(subject)
        return bool(data.get("exceedance")) and not (data.get("stopped_in_time") and only_tripped(data))


def only_tripped(ended: Mapping[str, Any]) -> bool:
    limits = ended.get("exceeded")
    return not isinstance(limits, list) or all(limit in TRIPPING_LIMITS for limit in limits)
