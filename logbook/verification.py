"""Checks a whole logbook, and says what was found."""

import itertools
from collections.abc import Callable, Iterable

import msgspec

from .chain import Broken, Chain, Signed, is_first
from .connection import Damaged
from .keys import Keys
from .query import Query
from .reader import Reader
from .rows import as_stored

Progress = Callable[[float], None]
"""Is told what share of the work is done, from 0 to 1."""

PROGRESS_RECORDS = 2000
MAX_NOTES = 20


def no_progress(_share: float) -> None:
    """For work that nobody is watching."""


class Verification(msgspec.Struct, frozen=True, kw_only=True):
    ok: bool
    seq: int | None = None
    """Of the first bad record."""
    reason: str | None = None
    log_id: str | None = None
    first_seq: int = 1
    last_seq: int = 0
    """The records from `first_seq` to here are sound."""
    notes: tuple[str, ...] = ()
    """What else a reader of these records should know."""

    @property
    def summary(self) -> str:
        if not self.ok:
            return f"FAILED: record {self.seq} {self.reason}."
        if self.last_seq < self.first_seq:
            return "Verified: there are no records."
        return f"Verified: records {self.first_seq} to {self.last_seq} are as the ship signed them."


def verify_logbook(reader: Reader, keys: Keys, progress: Progress = no_progress) -> Verification:
    chain = Chain(keys)
    try:
        ending = reader.ending()
        if reader.is_unsigned():
            return failed(Broken(1, "is unsigned: the logbook has format 1, or its signatures were removed"))
        rows = reader.rows(Query(before_seq=ending.last_seq + 1))
        total = max(ending.last_seq, 1)
        return verify_records(map(as_stored, rows), chain, lambda: chain.end_at(ending.head), total, progress)
    except Damaged as damage:
        return failed(Broken(chain.seq + 1, f"or one soon after it cannot be read: {damage.cause}"))


def verify_run(records: Iterable[Signed], keys: Keys, total: int, progress: Progress) -> Verification:
    """For the records of one `log_id` as they are kept ashore, where there is no signed head."""
    rest = iter(records)
    first = list(itertools.islice(rest, 1))
    chain = Chain(keys, first[0]["seq"] - 1, None) if first and is_first(first[0]) else Chain(keys)
    return verify_records(itertools.chain(first, rest), chain, chain.settle, max(total, 1), progress)


def verify_records(
    records: Iterable[Signed], chain: Chain, finish: Callable[[], None], total: int, progress: Progress
) -> Verification:
    """Adds about `total` records to the chain. `finish` settles it, and checks where it ends."""
    first_seq, late_seq, log_id = chain.seq + 1, 0, None
    notes: list[str] = []
    try:
        for done, record in enumerate(records):
            chain.add(record)
            log_id = record.get("log_id")
            if record.get("late"):
                late_seq = chain.seq
            if record.get("kind") == "system" and len(notes) < MAX_NOTES:
                notes += _notes_on(record)
            if done % PROGRESS_RECORDS == 0:
                progress(min(done / total, 1.0))
        finish()
    except Broken as fault:
        return failed(fault, first_seq)
    if late_seq:
        notes.insert(
            0, f"Records up to {late_seq} were signed after the fact, and are proven only from then on."
        )
    return Verification(ok=True, log_id=log_id, first_seq=first_seq, last_seq=chain.seq, notes=tuple(notes))


def failed(fault: Broken, first_seq: int = 1) -> Verification:
    last_seq = max(fault.seq, first_seq) - 1
    return Verification(ok=False, seq=fault.seq, reason=fault.reason, first_seq=first_seq, last_seq=last_seq)


def _notes_on(record: Signed) -> list[str]:
    note = {
        "damage": "the logbook before this one was found damaged or gone",
        "altered": "the daemon found that earlier records had been altered",
        "restore": "the logbook was restored from a backup, and lacks what was recorded after that was made",
        "loss": "some records were lost, as they could not be stored",
    }.get(str(record.get("subject")))
    return [f"Record {record['seq']}, of {record.get('time')}: {note}."] if note else []
