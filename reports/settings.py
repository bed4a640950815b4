"""The labels and limits that were in force at each record, as the daemon recorded them at its starts."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import Any

from ..logbook.chain import Signed
from ..logbook.query import Query
from .source import Source

Limits = dict[str, Any]


class Settings:
    def __init__(self, source: Source) -> None:
        self._history: dict[str, list[tuple[int, Limits]]] = {}
        for record in source.records(Query(kinds=("system",))):
            for name, limits in monitors_in(record):
                history = self._history.setdefault(name, [])
                if not history or history[-1][1] != limits:
                    history.append((record["seq"], limits))

    def of(self, name: object, record: Signed) -> Limits:
        """A monitor's settings when the record was made. They always have its `label` and `group`.

        The end of a discharge that a kill cut short is recorded after a start, which may lack its monitor.
        """
        if history := self._history.get(str(name)):
            return history[max(bisect_right(history, record["seq"], key=lambda each: each[0]) - 1, 0)][1]
        return {"label": str(name), "group": None}

    def names(self) -> list[str]:
        return list(self._history)

    def label(self, record: Signed) -> str:
        return str(self.of(record["subject"], record)["label"])


def monitors_in(record: Signed) -> Iterator[tuple[str, Limits]]:
    """Those whose limits a `system` record gives. The `group` of each is its table in the ship file."""
    groups = record["data"].get("limits")
    for group, monitors in groups.items() if isinstance(groups, dict) else ():
        for name, limits in monitors.items() if isinstance(monitors, dict) else ():
            if isinstance(limits, dict):
                yield name, {"label": name, **limits, "group": group}
