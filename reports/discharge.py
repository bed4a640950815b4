"""One discharge, put together from its start, its samples and its end."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from ..logbook.chain import Signed
from ..logbook.incidents import only_tripped
from ..logbook.query import Query
from .scope import Scope
from .words import number_of

# A discharge's first and last samples may stand just outside its own two records.
_SLACK_RECORDS = 50
# What it allowed from dirty effluent to the stop, where it recorded no `stop_s` among the limits.
_FIRST_RELEASE_STOP_S = 20.0

_MARKS = {
    "off_scale": "a reading was off the meter's scale, so the true figures may be higher",
    "estimated": "oil or flow was estimated for part of the time",
    "no_flow": "the flow meter showed nothing through the open valve, so the true figures may be higher",
    "frozen": "the oil reading was frozen for 30 min or more, so the meter may not have seen the effluent",
    "interrupted": "keelwatch stopped during it, so it ends at the last stored moment",
}
_BY_PERMIT = "inferred from the permit, as there is no signal from the valve"
_BY_FLOW = "inferred from the flow, as the valve was not seen open"

_Disownings = dict[tuple[str, str], Signed]
"""The accepted `disown` commands, by the outlet and the start of its discharge."""


class Discharge:
    """It lacks an end while it goes on, and a start if that was in an earlier logbook."""

    def __init__(
        self, scope: Scope, start: Signed | None, end: Signed | None, disownings: _Disownings
    ) -> None:
        first = start or end
        assert first
        self._scope = scope
        self.first, self.end = first, end
        self.name: str = first["subject"]
        self.begun: dict[str, Any] = start["data"] if start else {}
        self.ended: dict[str, Any] = end["data"] if end else {}
        # One that is known only by its flow began a minute or more before its start record.
        self.start_time = str(first["data"].get("started") or first["time"])
        self.end_time: str | None = end["time"] if end else None
        self.start_position = first["data"].get("start_position", first["position"] if start else None)
        self.disowning = disownings.get((self.name, self.start_time))
        self.end_position = end["position"] if end else None
        self.outlet = scope.settings.of(self.name, first)
        # It is filed by how it began if that was in clean, or if it was ended by going to standby.
        first_mode, last_mode = first["data"].get("mode"), (end or first)["data"].get("mode")
        self.mode = first_mode if first_mode == "clean" or last_mode == "standby" else last_mode
        self.has_permit = "permit" in self.outlet
        """If not, the equipment's own stop decides, and ours says nothing of what was allowed."""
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
            if (sample["seq"] > first_seq or sample["time"] in (self.start_time, self.first["time"]))
            and (last_seq is None or sample["seq"] < last_seq or sample["time"] == self.end_time)
        ]

    def barred_spans(self) -> list[tuple[str, str | None]]:
        """When the permit was off. None is the discharge's end."""
        if not self.has_permit:
            return []
        last_seq = self.end["seq"] if self.end else None
        query = Query(
            kinds=("output",),
            subject=str(self.outlet["permit"]),
            after_seq=self.first["seq"],
            before_seq=last_seq,
        )
        spans: list[tuple[str, str | None]] = []
        since = self.first["time"] if self.begun.get("permit") is False else None
        for change in self._scope.source.records(query):
            if not change["data"].get("on"):
                since = since or change["time"]
            elif since:
                spans.append((since, change["time"]))
                since = None
        is_during = since is not None and (self.end_time is None or since < self.end_time)
        return [*spans, (since, None)] if since and is_during else spans

    @property
    def stopped_late(self) -> bool:
        return self.has_permit and self._stopped_in_time is False

    @property
    def is_proper_trip(self) -> bool:
        """A limit was passed, and the equipment then stopped the discharge as it is meant to."""
        return bool(self.ended.get("exceedance") and self._stopped_in_time and only_tripped(self.ended))

    @property
    def excesses(self) -> list[str]:
        """What was exceeded, other than in a proper trip."""
        if not self.ended.get("exceedance") or self.is_proper_trip:
            return []
        reasons = self.ended.get("exceeded_because")
        return (
            list(map(str, reasons)) if reasons and isinstance(reasons, list) else ["the limit was exceeded"]
        )

    @property
    def _stopped_in_time(self) -> bool | None:
        if "stopped_in_time" in self.ended:
            return self.ended["stopped_in_time"] if isinstance(self.ended["stopped_in_time"], bool) else None
        # The first release did not say, so it is worked out.
        lag_s = number_of(self.outlet.get("lag_s")) or 0
        allowed_s = number_of(self.outlet.get("stop_s")) or _FIRST_RELEASE_STOP_S - lag_s
        if (number_of(self.ended.get("unpermitted_s")) or 0) > allowed_s:
            return False
        was_timed = self.has_permit and self.begun.get("permit") and self.ended.get("stop_s") is not None
        return True if was_timed else None

    def remarks(self) -> list[str]:
        """What the figures should be read with."""
        found = self.excesses
        if self.is_proper_trip:
            found.append("it tripped at its limit, and stopped in time")
        if self.stopped_late:
            found.append("the valve was open without a permit for longer than a stop may take")
        found += [text for key, text in _MARKS.items() if self.ended.get(key) or self.begun.get(key)]
        if (data := self.ended or self.begun).get("inferred"):
            found.append(_BY_FLOW if data.get("unseen") else _BY_PERMIT)
        if self.disowning:
            by, remark = (self.disowning["data"].get(key) for key in ("by", "remark"))
            found.append(f"disowned by {by}, who says that nothing went overboard: “{remark}”")
        return found if self.end else [*found, "its end is not recorded yet"]


def discharges(scope: Scope) -> Iterator[Discharge]:
    """Those that touch the period, in the order of their ends."""
    disownings = {
        (str(record["data"].get("outlet")), str(record["data"].get("started"))): record
        for record in scope.source.records(Query(kinds=("command",), subject="disown"))
        if record["data"].get("accepted")
    }
    for start, end in _pairs(scope):
        discharge = Discharge(scope, start, end, disownings)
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
