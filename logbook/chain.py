"""How records are hashed, linked and signed, and how that is checked. See docs/signatures.md.

A record's hash covers its `prev`, and `prev` covers the hash and the signature of the record before.
So one good signature vouches for every record that leads up to it, and checking a long chain takes
little more than hashing it.
"""

from base64 import b64encode
from hashlib import sha256
from typing import Any

from msgspec import Struct

from .canonical import canonical
from .keys import Keys, ShipKey, fingerprint_of, is_signed, signer_of

Signed = dict[str, Any]
"""A record as it leaves the ship: seq, time, kind, subject, position, data, log_id, prev, hash, sig."""

LINK_BYTES = 18
RECORDS_PER_SIGNATURE = 1000


class Head(Struct, frozen=True):
    """The ship's signed word on where its logbook ends."""

    log_id: str
    seq: int
    link: str
    sig: str

    @classmethod
    def signed(cls, log_id: str, seq: int, link: str, key: ShipKey) -> "Head":
        return cls(log_id, seq, link, key.sign(_head_message(log_id, seq, link)))

    def is_signed_by(self, keys: Keys) -> bool:
        return is_signed(_head_message(self.log_id, self.seq, self.link), self.sig, keys)


class Broken(Exception):
    """Names the first record that is not as the ship signed it."""

    def __init__(self, seq: int, reason: str) -> None:
        super().__init__(f"record {seq} {reason}")
        self.seq = seq
        self.reason = reason


def hash_of(record: Signed) -> str:
    fields = record.copy()
    fields.pop("hash", None)
    fields.pop("sig", None)
    return b64encode(sha256(canonical(fields)).digest()).decode()


def link_of(record: Signed) -> str:
    """The `prev` of the record that follows."""
    return b64encode(sha256(f"{record['hash']}{record['sig']}".encode()).digest()[:LINK_BYTES]).decode()


def seal(fields: dict[str, Any], key: ShipKey) -> Signed:
    digest = hash_of(fields)
    return {**fields, "hash": digest, "sig": key.sign(_record_message(digest))}


def is_first(record: Signed) -> bool:
    """Whether no earlier record has its `log_id`. After a restore, `seq` goes on under a new one."""
    return record["seq"] == 1 or (record.get("kind"), record.get("subject")) == ("system", "restore")


def is_genuine(record: Signed, keys: Keys) -> bool:
    """Whether the ship signed this very record, wherever in the chain it may belong."""
    return has_right_hash(record) and is_signed(_record_message(record["hash"]), record.get("sig"), keys)


class Chain:
    """Checks records one by one, in flat memory. None counts as sound until `settle` has returned."""

    def __init__(self, keys: Keys, seq: int = 0, link: str | None = "") -> None:
        """Starts after the record `seq`. If its `link` is None, the next record's word is taken for it."""
        self.seq = seq
        self._link = link
        self._keys = keys
        self._log_id: object = None
        self._unsettled: list[tuple[int, str, str]] = []
        self.head_hash: str | None = None
        """Of the last record that is settled."""
        self.fingerprint: str | None = None
        """Of the key that signed that record."""

    def add(self, record: Signed) -> None:
        fault = self._fault_of(record)
        # A new log_id may come with a new key, which does not vouch for what another key signed.
        if fault or record.get("log_id") != self._log_id or len(self._unsettled) == RECORDS_PER_SIGNATURE:
            self.settle()
        if fault:
            raise fault
        self.seq, self._link, self._log_id = record["seq"], link_of(record), record.get("log_id")
        self._unsettled.append((self.seq, record["hash"], record["sig"]))

    def settle(self) -> None:
        """Checks the newest signature and, only if that fails, those before it."""
        block, self._unsettled = self._unsettled, []
        if not block:
            return
        _, last_hash, last_sig = block[-1]
        if signer := signer_of(_record_message(last_hash), last_sig, self._keys):
            self.head_hash, self.fingerprint = last_hash, fingerprint_of(signer)
        else:
            seq = next(seq for seq, digest, sig in block if not self._is_signed(digest, sig))
            raise Broken(seq, "does not bear the ship's signature: it was altered, or the key is another's")

    def end_at(self, head: Head | None) -> None:
        """Checks that the chain ends just where the ship said it does."""
        self.settle()
        if head is None or not head.is_signed_by(self._keys):
            raise Broken(self.seq + 1, "and more may have been cut off: the signed head is gone or altered")
        if head.seq > self.seq:
            raise Broken(self.seq + 1, f"is missing: the tail was cut off, up to record {head.seq}")
        if head.seq < self.seq:
            raise Broken(head.seq + 1, "lies beyond the signed head")
        if head.link != self._link:
            raise Broken(self.seq, "is not the one that the signed head names")

    def _fault_of(self, record: Signed) -> Broken | None:
        due, seq = self.seq + 1, record.get("seq")
        if type(seq) is not int:
            return Broken(due, "is missing: what stands in its place is no record")
        if seq > due:
            return Broken(due, f"is missing or was moved: record {seq} stands in its place")
        if seq < due:
            return Broken(seq, f"was inserted or moved: it stands where record {due} should")
        if not has_right_hash(record):
            return Broken(seq, "was edited, inserted or moved: it does not match its hash")
        if self._link is not None and record.get("prev") != self._link:
            return Broken(seq, "does not follow on from the record before it")
        return None

    def _is_signed(self, digest: str, sig: str) -> bool:
        return is_signed(_record_message(digest), sig, self._keys)


def has_right_hash(record: Signed) -> bool:
    sig = record.get("sig")
    try:
        return isinstance(sig, str) and sig.isascii() and record.get("hash") == hash_of(record)
    except (UnicodeError, RecursionError):
        return False


def _record_message(digest: str) -> str:
    return f"keelwatch record {digest}"


def _head_message(log_id: str, seq: int, link: str) -> str:
    return f"keelwatch head {log_id} {seq} {link}"
