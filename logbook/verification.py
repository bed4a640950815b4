"""Checks a whole logbook, and says what was found."""

import itertools
from collections.abc import Callable, Iterable

import msgspec

from .chain import Broken, Chain, Signed, is_first
from .connection import Damaged
from .files import BACKUP_TABLE
from .kept_head import kept_head
from .keys import Keys
from .notes import Notes
from .query import Query
from .reader import Reader
from .rows import as_stored, decoded
from .setbacks import ALTERED_STATE, NO_KEPT_HEAD, is_state_sound, misses_kept_head, setback_of

Progress = Callable[[float], None]
"""Is told what share of the work is done, from 0 to 1."""

PROGRESS_RECORDS = 2000


def no_progress(_share: float) -> None:
    """For work that nobody is watching."""


class Verification(msgspec.Struct, frozen=True, kw_only=True):
    ok: bool
    seq: int | None = None
    """Of the first bad record, if the fault lies in one."""
    reason: str | None = None
    log_id: str | None = None
    first_seq: int = 1
    last_seq: int = 0
    """The records from `first_seq` to here are sound."""
    notes: tuple[str, ...] = ()
    """What else a reader of these records should know."""
    key: str | None = None
    """The fingerprint of the key that signed record `last_seq`."""
    head_hash: str | None = None
    """The `hash` of that record, which vouches for all before it."""

    def with_notes(self, *notes: str) -> "Verification":
        return msgspec.structs.replace(self, notes=(*notes, *self.notes))

    @property
    def summary(self) -> str:
        if not self.ok:
            return f"FAILED: {'' if self.seq is None else f'record {self.seq} '}{self.reason}."
        if self.last_seq < self.first_seq:
            return "Verified: there are no records."
        return f"Verified: records {self.first_seq} to {self.last_seq} are as the ship signed them."


class Unchecked(Verification, frozen=True, kw_only=True):
    @property
    def summary(self) -> str:
        return "NOT VERIFIED: the ship's public key was not given. Give it with --key ship.pub."


def verify_logbook(reader: Reader, keys: Keys, progress: Progress = no_progress) -> Verification:
    chain = Chain(keys)
    try:
        kept = None if reader.has_table(BACKUP_TABLE) else kept_head(reader.path, keys)
        ending = reader.ending()
        if reader.is_unsigned():
            return failed(Broken(1, "is unsigned: the logbook has format 1, or its signatures were removed"))
        rows = reader.rows(Query(before_seq=ending.last_seq + 1))
        total = max(ending.last_seq, 1)
        found = verify_records(
            map(as_stored, rows), chain, lambda: chain.end_at(ending.head), total, progress
        )
        if not (found.ok and ending.head):
            return found
        if setback := setback_of(reader, ending.head, kept):
            return failed(setback)
        if not is_state_sound(reader, ending, kept, keys):
            return msgspec.structs.replace(found, ok=False, reason=ALTERED_STATE)
        is_missed = misses_kept_head(reader, kept) and not reader.has_table(BACKUP_TABLE)
        return found.with_notes(f"{NO_KEPT_HEAD}.") if is_missed else found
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
    notes = Notes()
    try:
        for done, record in enumerate(records):
            chain.add(record)
            log_id = record.get("log_id")
            if record.get("late"):
                late_seq = chain.seq
            if record.get("kind") == "system":
                notes.add({**record, "data": decoded(record.get("data"))})
            if done % PROGRESS_RECORDS == 0:
                progress(min(done / total, 1.0))
        finish()
    except Broken as fault:
        return failed(fault, first_seq)
    late = [f"Records up to {late_seq} were signed after the fact, and are proven only from then on."]
    return Verification(
        ok=True,
        log_id=log_id,
        first_seq=first_seq,
        last_seq=chain.seq,
        notes=(*(late if late_seq else ()), *notes.lines()),
        key=chain.fingerprint,
        head_hash=chain.head_hash,
    )


def failed(fault: Broken, first_seq: int = 1) -> Verification:
    last_seq = max(fault.seq, first_seq) - 1
    return Verification(ok=False, seq=fault.seq, reason=fault.reason, first_seq=first_seq, last_seq=last_seq)
