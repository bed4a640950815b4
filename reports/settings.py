"""The labels and limits that were in force at each record, as the daemon recorded them at its starts."""

from bisect import bisect_right
from typing import Any

from ..logbook.chain import Signed
from ..logbook.query import Query
from .source import Source

Monitors = dict[str, dict[str, Any]]

_GROUPS = ("separators", "odme", "doors", "tanks")


class Settings:
    def __init__(self, source: Source) -> None:
        self._seqs: list[int] = []
        self._monitors: list[Monitors] = []
        for record in source.records(Query(kinds=("system",))):
            monitors = _monitors_in(record["data"].get("limits"))
            if monitors and [monitors] != self._monitors[-1:]:
                self._seqs.append(record["seq"])
                self._monitors.append(monitors)

    def of(self, name: object, record: Signed) -> dict[str, Any]:
        """A monitor's settings when the record was made. They always have its `label` and `group`."""
        index = max(bisect_right(self._seqs, record["seq"]) - 1, 0)
        # The end of a discharge that a kill cut short is recorded after a start, which may lack its monitor.
        for monitors in reversed(self._monitors[: index + 1]):
            if str(name) in monitors:
                return monitors[str(name)]
        return {"label": str(name), "group": None}

    def label(self, record: Signed) -> str:
        return str(self.of(record["subject"], record)["label"])


def _monitors_in(limits: object) -> Monitors:
    groups = limits if isinstance(limits, dict) else {}
    return {
        name: {"label": name, **settings, "group": group}
        for group in _GROUPS
        if isinstance(groups.get(group), dict)
        for name, settings in groups[group].items()
        if isinstance(settings, dict)
    }
