"""One logbook as it is kept ashore. A genuine record finds its place on it, whatever is missing before it."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from operator import attrgetter

from msgspec.structs import replace

from ..logbook.chain import Signed, is_first, link_of
from ..logbook.query import Query
from .store.gaps import Gap, replace_gap
from .store.records import Appender, Logbook

MAX_GAPS = 1000
"""With so many, records that would open another wait on board."""


class Shelf:
    def __init__(self, store: Appender, imo: int, logbook: Logbook | None, gaps: list[Gap]) -> None:
        """`logbook` is None while nothing of it is stored. `gaps` is kept up to date."""
        self.logbook, self.gaps = logbook, gaps
        self._store, self._imo = store, imo

    @property
    def last_seq(self) -> int:
        return self.logbook.last_seq if self.logbook else 0

    def lacks(self, seq: int) -> bool:
        return seq > self.last_seq or self._gap_at(seq) is not None

    def read(self, first_seq: int, last_seq: int) -> Iterator[Signed]:
        query = Query(after_seq=first_seq - 1, before_seq=last_seq + 1)
        return self._store.read(self.logbook, query) if self.logbook else iter(())

    def has_room_for(self, run: Sequence[Signed]) -> bool:
        gap = self._gap_at(run[0]["seq"])
        return len(self.gaps) < MAX_GAPS or run[0]["seq"] == (gap.after_seq if gap else self.last_seq) + 1

    def add(self, run: Sequence[Signed]) -> list[Signed]:
        """Takes a chain of records that it lacks. Gives any record that does not follow on at its ends."""
        first, last = run[0], run[-1]
        logbook = self.logbook or Logbook.begun_by(self._imo, first)
        gap = self._gap_at(first["seq"])
        after_seq = gap.after_seq if gap else logbook.last_seq
        if gap and is_first(first) and after_seq < logbook.first_seq:  # its beginning has come at last
            begun = Logbook.begun_by(self._imo, first)
            after_seq, link = begun.last_seq, begun.link
            logbook = replace(begun, last_seq=logbook.last_seq, link=logbook.link)
        elif gap:
            link = next(map(link_of, self.read(after_seq, after_seq)), "")
        else:
            link = logbook.link

        left, strays = [], []
        joints = [(Gap(after_seq, first["seq"]), link, first)]
        if gap:
            following = next(self.read(gap.before_seq, gap.before_seq), {})
            joints.append((Gap(last["seq"], gap.before_seq), link_of(last), following))
        for joint, link, record in joints:
            if joint.lacking or record.get("prev") != link:
                left.append(joint)
                strays += [record] if record and not joint.lacking else []

        self.logbook = self._store.append(logbook, run)
        if gap or left:
            replace_gap(self._store.database, self._imo, logbook.log_id, gap, left)
            self.gaps[:] = sorted([*(each for each in self.gaps if each != gap), *left])
        return strays

    def _gap_at(self, seq: int) -> Gap | None:
        place = bisect_left(self.gaps, seq, key=attrgetter("after_seq"))
        return self.gaps[place - 1] if place and self.gaps[place - 1].holds(seq) else None
