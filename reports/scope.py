"""What every report is made from, and what each says about itself."""

import time
from collections.abc import Iterator

from .. import __version__
from ..alarms.records import format_time
from ..alarms.system_wording import setting
from ..logbook.chain import Signed
from ..logbook.notes import dated_note_on, note_on
from ..logbook.query import Period, Query
from ..logbook.verification import Progress
from .downtime import downtimes
from .settings import Settings
from .source import Source
from .words import moment

_VERIFYING_SHARE = 0.4


class Scope:
    """Making one verifies the whole logbook: a record cut from the period need leave no trace inside it."""

    def __init__(self, source: Source, period: Period, progress: Progress) -> None:
        self.source = source
        self.period = period
        self.verification = source.verify(lambda share: progress(share * _VERIFYING_SHARE))
        self.settings = Settings(source)
        self.downtimes = downtimes(source, period)
        self.ship = f"{source.ship_name}, IMO {source.imo}"
        self._span = source.span(period) or (0, 0)
        self._progress = progress
        self._reached_seq = self._span[0]
        self.changes: list[tuple[int, str, str, str, str]] = []
        """The seq, time, key, old and new value of each. One made long before may still be in force."""
        self.clock_events: list[tuple[int, str, str]] = []
        self._tabled_notes: set[str | None] = set()
        for record in source.records(Query(kinds=("system",))):
            self._table(record)

    def records(self, *kinds: str) -> Iterator[Signed]:
        """Those in the period."""
        for record in self.source.records(Query(period=self.period, kinds=kinds)):
            self.reach(record["seq"])
            yield record

    def reach(self, seq: int) -> None:
        """Tells how far the work has got."""
        first, last = self._span
        if seq - self._reached_seq > (last - first) / 200 and seq < last:
            self._reached_seq = seq
            self._progress(_VERIFYING_SHARE + (1 - _VERIFYING_SHARE) * (seq - first) / (last - first))

    def facts(self) -> list[tuple[str, str]]:
        first, last = (self._time_at(newest_first) for newest_first in (False, True))
        since = moment(self.period.since) if self.period.since else f"{first} (the first record)"
        until = moment(self.period.until) if self.period.until else f"{last} (the last record)"
        log_id = f"{self.verification.log_id}; " if self.verification.log_id else ""
        return [
            ("Ship", self.ship),
            ("Period, UTC", f"{since} to {until}"),
            ("Verification", self.verification.summary),
            *(("Note", note) for note in self.verification.notes if note not in self._tabled_notes),
            ("Key, SHA-256", self.verification.key or "not known, as the records were not verified"),
            ("Head hash", self._head_hash()),
            ("Logbook", f"{log_id}its last record is of {last}"),
            ("Made", f"{moment(format_time(time.time()))} UTC, by keelwatch {__version__}"),
        ]

    def _table(self, record: Signed) -> None:
        """Takes what a report gives in a table, and so not among its notes."""
        seq, time, subject = record["seq"], record["time"], record["subject"]
        if subject == "config":
            self.changes += [(seq, time, *change) for change in _changes_in(record)]
        elif subject in ("clock", "gnss") and (note := note_on(record)):
            first, last = self._span
            # By its place too, as the time that it bears is the very thing in doubt.
            if not (first - 1 <= seq <= last + 1 or self.period.holds(time)):
                return
            self.clock_events.append((seq, time, note[0].upper() + note[1:]))
        elif subject != "start":
            return
        self._tabled_notes.add(dated_note_on(record))

    def _head_hash(self) -> str:
        if self.verification.ok and self.verification.head_hash:
            return f"{self.verification.head_hash} (record {self.verification.last_seq})"
        last = self.source.records(Query(newest_first=True, limit=1))
        return next((f"{each['hash']} (record {each['seq']}, not verified)" for each in last), "none")

    def _time_at(self, newest_first: bool) -> str:
        records = self.source.records(Query(newest_first=newest_first, limit=1))
        return moment(next((record["time"] for record in records), None))


def _changes_in(record: Signed) -> list[tuple[str, str, str]]:
    changes = record["data"].get("changes")
    if not isinstance(changes, list) or not all(isinstance(each, dict) for each in changes):
        return [("not recorded by the version that ran before", "", "")]
    return [(str(each.get("key")), setting(each.get("old")), setting(each.get("new"))) for each in changes]
