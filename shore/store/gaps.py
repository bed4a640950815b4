"""The table `gaps`: where the chain of a logbook's stored records is broken."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ...logbook.chain import Signed
from .database import Database, marks_for


class Gap(NamedTuple):
    """Lies between two stored records. If they are neighbours, the second does not follow on."""

    after_seq: int
    before_seq: int

    @property
    def lacking(self) -> int:
        return self.before_seq - self.after_seq - 1

    def holds(self, seq: int) -> bool:
        return self.after_seq < seq < self.before_seq


Gaps = dict[tuple[int, str], list[Gap]]
"""By `imo` and `log_id`, in order."""


def gaps_of(database: Database, imos: Sequence[int] = ()) -> Gaps:
    """Of these ships, or else of all."""
    gaps: Gaps = defaultdict(list)
    if database.format > 1:
        where = f"WHERE imo IN ({marks_for(imos)})" if imos else ""
        for imo, log_id, *ends in database.run(f"SELECT * FROM gaps {where} ORDER BY after_seq", *imos):
            gaps[imo, log_id].append(Gap(*ends))
    return gaps


def replace_gap(database: Database, imo: int, log_id: str, old: Gap | None, new: Sequence[Gap]) -> None:
    if old:
        sql = "DELETE FROM gaps WHERE imo = ? AND log_id = ? AND after_seq = ?"
        database.run(sql, imo, log_id, old.after_seq)
    if new:
        database.insert("gaps", [(imo, log_id, *gap) for gap in new])


def marked(records: Iterable[Signed], gaps: Gaps, imo: int) -> Iterator[Signed]:
    """With `after_gap` on those that bear the ship's signature, but that no whole chain leads up to."""
    for record in records:
        own = gaps[imo, record["log_id"]]
        yield {**record, "after_gap": True} if own and record["seq"] > own[0].after_seq else record
