"""The times of which the logbook can say nothing, as keelwatch was not running or could not store."""

from collections.abc import Iterator

from msgspec import Struct

from ..logbook.chain import Signed
from ..logbook.query import Period, Query
from .clock import Run, by_gnss
from .source import Source

# The logbook writes these while it opens, ahead of the start that they belong to.
_OF_OPENING = ("altered", "damage", "loss", "migration", "restore")


class Downtime(Struct, frozen=True):
    since: str | None
    until: str | None
    cause: str
    reckoned_by: str = "the computer's clock"


def downtimes(source: Source, period: Period) -> list[Downtime]:
    """Those that touch the period by either clock, so that setting one hides none."""
    found = []
    for as_recorded, *aheads_s in _downtimes(source, period):
        ends = list(zip((as_recorded.since, as_recorded.until), aheads_s, strict=True))
        since, until = (time and by_gnss(time, ahead_s) for time, ahead_s in ends)
        known = [ahead_s is not None for time, ahead_s in ends if time]
        clock = (
            "GNSS time" if all(known) else "GNSS time at one end" if any(known) else as_recorded.reckoned_by
        )
        if period.meets(since, until) or period.meets(as_recorded.since, as_recorded.until):
            found.append(Downtime(since, until, as_recorded.cause, clock))
    return found


def _downtimes(source: Source, period: Period) -> Iterator[tuple[Downtime, float | None, float | None]]:
    """Each by the computer's clock, with how far that was ahead at its two ends."""
    runs = _runs(source)
    run = runs[None]
    stop: Signed | None = None
    for record in source.records(Query(kinds=("system",))):
        subject, data = record["subject"], record["data"]
        if subject == "stop":
            stop = record
        elif subject == "start":
            last_run, run = run, runs.get(record["seq"], Run())
            for downtime in _before(record, stop, source, period):
                yield downtime, last_run.at_end_s, run.at_start_s
            stop = None
        elif subject == "restore":
            stop = None  # what happened after the backup is not known, so the stop in it bounds nothing
        elif subject == "loss":
            cause = f"{data.get('count') or 'Some'} records were lost, as they could not be stored"
            yield (
                Downtime(str(data.get("since")), str(data.get("until") or record["time"]), cause),
                None,
                None,
            )
        elif subject == "damage":
            cause = "The logbook before this one was found damaged or gone"
            yield Downtime(None, record["time"], cause), None, None
    if stop:
        yield Downtime(stop["time"], None, "Stopped, and not started again"), run.at_end_s, None


def _runs(source: Source) -> dict[int | None, Run]:
    """By the `seq` of their starts. The first of these records may belong to a run that began before them."""
    runs: dict[int | None, Run] = {None: (run := Run())}
    for record in source.records(Query(kinds=("system",))):
        if record["subject"] == "start":
            runs[record["seq"]] = run = Run()
        run.take(record)
    return runs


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
            cause = "Restored or set back: what was recorded after that copy was made is not here"
    if period.since is not None:
        yield Downtime(None, start["time"], "This logbook had not begun")
