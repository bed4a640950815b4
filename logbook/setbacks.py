"""What can be done to a logbook and leave its chain whole: setting it back, or changing its kept state."""

from .chain import Broken, Head, Signed, is_genuine, link_of
from .keys import Keys
from .query import Query
from .reader import Ending, Reader
from .seal import MARK, OPENINGS

ALTERED_STATE = "the kept state, which holds the oil total, was altered or has lost its signature"
NO_KEPT_HEAD = "logbook.head is gone, and there is no clean stop, so the last records may have been removed"


def setback_of(reader: Reader, head: Head, kept: Head | None) -> Broken | None:
    """Holds the logbook's own head against the one that was kept apart."""
    if kept is None or kept.seq == 0:
        return None
    if kept.seq > head.seq:
        return Broken(head.seq + 1, f"is missing: the logbook was set back from record {kept.seq}")
    named = reader.records(Query(after_seq=kept.seq - 1, before_seq=kept.seq + 1))
    if any(link_of(record) != kept.link for record in named):
        return Broken(kept.seq, "is not the one that logbook.head names: the logbook was replaced")
    return None


def misses_kept_head(reader: Reader, kept: Head | None) -> bool:
    """After a clean stop all is in logbook.db, which may then be copied by itself."""
    last = None if kept else _newest(reader, ("start", "stop", "restore"))
    return last is not None and last["subject"] == "start" and MARK in last["data"]


def is_state_sound(reader: Reader, ending: Ending, kept: Head | None, keys: Keys) -> bool:
    """Unsigned state passes only if the run that left it was of the first release, which signed none."""
    seal, head = ending.seal, ending.head
    if seal and seal.vouches_for(ending.memory, keys) and (head is None or seal.seq >= head.seq):
        return True
    opening = _newest(reader, OPENINGS, before_seq=ending.last_seq + 1)
    if opening and (MARK in opening["data"] or not is_genuine(opening, keys)):
        return False
    return not any(each and each.seq >= (opening["seq"] if opening else 0) for each in (seal, kept))


def _newest(reader: Reader, subjects: tuple[str, ...], before_seq: int | None = None) -> Signed | None:
    records = reader.records(Query(kinds=("system",), newest_first=True, before_seq=before_seq))
    return next((record for record in records if record["subject"] in subjects), None)
