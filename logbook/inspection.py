"""What the daemon checks of its own logbook. None of it takes longer as the logbook grows."""

from .chain import Broken, Chain, Head
from .connection import Damaged
from .keys import Keys
from .query import Query
from .reader import Ending, Reader
from .rows import as_stored

WHOLE_CHECK_BYTES = 8 * 2**20
TAIL_RECORDS = 1000
PATROL_RECORDS = 1000
_MAX_SEQ = 2**53  # what any JSON reader can hold
_PATROL = """
    SELECT max(next.seq), max(next.sig), count(by_time.seq), count(by_kind.seq)
    FROM (SELECT seq, time, kind, sig FROM records WHERE seq > ? ORDER BY seq LIMIT ?) AS next
    LEFT JOIN records AS by_time INDEXED BY idx_records_time USING (time, seq)
    LEFT JOIN records AS by_kind INDEXED BY idx_records_kind
        ON by_kind.kind = next.kind AND by_kind.seq = next.seq
"""


def trusted_head(reader: Reader, ending: Ending, keys: Keys) -> Head:
    """Raises Damaged if the logbook cannot be carried on."""
    if reader.path.stat().st_size <= WHOLE_CHECK_BYTES and reader.select("PRAGMA quick_check(1)") != [
        ("ok",)
    ]:
        raise Damaged(reader.path, "SQLite finds its pages in disorder")
    if ending.head is None or not ending.head.is_signed_by(keys):
        raise Damaged(reader.path, "its head is not signed by this computer's key")
    if ending.last_seq >= _MAX_SEQ:
        raise Damaged(reader.path, f"it has a record numbered {ending.last_seq}")
    return ending.head


def altered_tail(reader: Reader, head: Head, keys: Keys) -> Broken | None:
    """The first fault in the newest records, leaving out those that have been reported before."""
    after_seq = max(head.seq - TAIL_RECORDS, 0)
    for report in reader.records(Query(kinds=("system",), subject="altered", after_seq=after_seq)):
        after_seq = min(report["seq"], head.seq) - 1
    chain = Chain(keys, after_seq, None if after_seq else "")
    try:
        for row in reader.rows(Query(after_seq=after_seq)):
            chain.add(as_stored(row))
        chain.end_at(head)
    except Broken as fault:
        return fault
    return None


def patrol(reader: Reader, after_seq: int) -> int:
    """Has SQLite read the next few records and their indexes, or raise Damaged. Gives where to go on."""
    last_seq, *_ = reader.select(_PATROL, after_seq, PATROL_RECORDS)[0]
    return last_seq or 0
