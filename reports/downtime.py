"""The times of which the logbook can say nothing, as keelwatch was not running or could not store."""

from collections.abc import Iterator

from msgspec import Struct

from ..logbook.chain import Signed
from ..logbook.query import Period, Query
from .source import Source

# The logbook writes these while it opens, ahead of the start that they belong to.
_OF_OPENING = ("altered", "damage", "loss", "migration", "restore")


class Downtime(Struct, frozen=True):
    since: str | None
    until: str | None
    cause: str


def downtimes(source: Source, period: Period) -> list[Downtime]:
    return [each for each in _downtimes(source, period) if period.meets(each.since, each.until)]


def _downtimes(source: Source, period: Period) -> Iterator[Downtime]:
    stop: Signed | None = None
    for record in source.records(Query(kinds=("system",))):
        subject, data = record["subject"], record["data"]
        if subject == "stop":
            stop = record
        elif subject == "start":
            yield from _before(record, stop, source, period)
            stop = None
        elif subject == "restore":
            stop = None  # what happened after the backup is not known, so the stop in it bounds nothing
        elif subject == "loss":
            cause = f"{data.get('count') or 'Some'} records were lost, as they could not be stored"
            yield Downtime(str(data.get("since")), str(data.get("until") or record["time"]), cause)
        elif subject == "damage":
            yield Downtime(None, record["time"], "The logbook before this one was found damaged or gone")
    if stop:
        yield Downtime(stop["time"], None, "Stopped, and not started again")


def _before(start: Signed, stop: Signed | None, source: Source, period: Period) -> Iterator[Downtime]:
    if stop:
        yield Downtime(stop["time"], start["time"], "Stopped")
        return
    cause = "Killed or without power; counted from the last record before"
    for last in source.records(Query(before_seq=start["seq"], newest_first=True, limit=20)):
        if last["kind"] != "system" or last["subject"] not in _OF_OPENING:
            yield Downtime(last["time"], start["time"], cause)
            return
        if last["subject"] == "restore":
            cause = "Restored from a backup: what was recorded after it was made is not here"
    if period.since is not None:
        yield Downtime(None, start["time"], "This logbook had not begun")
