"""One discharge, put together from its start, its samples and its end."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from ..config.systems.separator import SEPARATOR_STOP_S
from ..logbook.chain import Signed
from ..logbook.query import Query
from .scope import Scope
from .words import number_of

# A discharge's first and last samples may stand just outside its own two records.
_SLACK_RECORDS = 50


class Discharge:
    """It lacks an end while it goes on, and a start if that was in an earlier logbook."""

    def __init__(self, scope: Scope, start: Signed | None, end: Signed | None) -> None:
        first = start or end
        assert first
        self._scope = scope
        self.first, self.end = first, end
        self.name: str = first["subject"]
        self.begun: dict[str, Any] = start["data"] if start else {}
        self.ended: dict[str, Any] = end["data"] if end else {}
        self.start_time = str(start["time"] if start else self.ended.get("started") or first["time"])
        self.end_time: str | None = end["time"] if end else None
        self.start_position = start["position"] if start else self.ended.get("start_position")
        self.end_position = end["position"] if end else None
        self.outlet = scope.settings.of(self.name, first)
        self.mode = (end or first)["data"].get("mode")
        self.has_permit = "permit" in self.outlet
        """If not, the equipment's own stop decides, and ours says nothing of what was allowed."""
        self.is_odme = self.outlet["group"] == "odme" or self.mode is not None
        tank = first["data"].get("tank")
        self.tank = scope.settings.of(tank, first) if tank else None

    @cached_property
    def samples(self) -> list[Signed]:
        first_seq, last_seq = self.first["seq"], self.end["seq"] if self.end else None
        query = Query(
            kinds=("sample",),
            subject=self.name,
            after_seq=first_seq - _SLACK_RECORDS,
            before_seq=last_seq and last_seq + _SLACK_RECORDS,
        )
        return [
            sample
            for sample in self._scope.source.records(query)
            if (sample["seq"] > first_seq or sample["time"] == self.start_time)
            and (last_seq is None or sample["seq"] < last_seq or sample["time"] == self.end_time)
        ]

    @property
    def stopped_late(self) -> bool:
        lag_s = number_of(self.outlet.get("lag_s")) or 0
        allowed_s = number_of(self.outlet.get("stop_s")) or SEPARATOR_STOP_S - lag_s
        return self.has_permit and (number_of(self.ended.get("unpermitted_s")) or 0) > allowed_s

    def remarks(self) -> list[str]:
        """What the figures should be read with."""
        marks = {
            "exceedance": "the limit was exceeded",
            "off_scale": "a reading was off the meter's scale, so the true figures may be higher",
            "estimated": "oil or flow was estimated for part of the time",
            "inferred": "inferred from the permit, as there is no signal from the valve",
            "interrupted": "keelwatch stopped during it, so it ends at the last stored moment",
        }
        found = [text for key, text in marks.items() if self.ended.get(key) or self.begun.get(key)]
        if self.stopped_late:
            found.append("the valve was open without a permit for longer than a stop may take")
        return found if self.end else [*found, "its end is not recorded yet"]


def discharges(scope: Scope) -> Iterator[Discharge]:
    """Those that touch the period, in the order of their ends."""
    for start, end in _pairs(scope):
        discharge = Discharge(scope, start, end)
        if scope.period.meets(discharge.start_time, discharge.end_time):
            yield discharge


def _pairs(scope: Scope) -> Iterator[tuple[Signed | None, Signed | None]]:
    going_on: dict[str, Signed] = {}
    for record in scope.source.records(Query(kinds=("discharge",))):
        start = going_on.pop(record["subject"], None)
        if record["data"].get("event") == "end":
            yield start, record
            continue
        if start:
            yield start, None
        going_on[record["subject"]] = record
    yield from ((start, None) for start in going_on.values())
