"""Notes the last flood or exceedance, so that the page can offer the draft of its report."""

from collections.abc import Sequence

from ...alarms.records import Record
from ...logbook.incidents import Incidents
from ..watch import Watch


class LastIncident:
    def __init__(self, watch: Watch) -> None:
        self._time: str | None = None
        self._incidents = Incidents()
        watch.subscribe(self._hear)
        watch.report("last_incident", lambda: self._time)

    def _hear(self, records: Sequence[Record]) -> None:
        for each in records:
            if self._incidents.includes(each.kind, each.subject, each.data):
                self._time = each.time
