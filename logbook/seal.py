"""The ship's signature on what a restart keeps, such as the oil total. See docs/signatures.md."""

from base64 import b64encode
from hashlib import sha256

import msgspec

from ..alarms.records import Memory
from .canonical import canonical
from .chain import Head
from .keys import Keys, ShipKey, is_signed

OPENINGS = ("start", "damage", "restore")
MARK = "state_signed"
"""In the data of each of the OPENINGS. As it is in the chain, a seal cannot be stripped unseen."""

Digests = dict[str, str]


class Seal(msgspec.Struct, frozen=True):
    """It names the head, so that an earlier state cannot be put back with its own seal."""

    log_id: str
    seq: int
    sig: str

    @classmethod
    def signed(cls, head: Head, digests: Digests, key: ShipKey) -> "Seal":
        return cls(head.log_id, head.seq, key.sign(_message(head.log_id, head.seq, digests)))

    def vouches_for(self, memory: Memory, keys: Keys) -> bool:
        return is_signed(_message(self.log_id, self.seq, digests_of(memory)), self.sig, keys)


def digests_of(memory: Memory) -> Digests:
    """For values as they are read back from JSON."""
    return {str(key): _digest(value) for key, value in memory.items()}


def _digest(value: object) -> str:
    return b64encode(sha256(canonical(value)).digest()).decode()


def _message(log_id: str, seq: int, digests: Digests) -> str:
    return f"keelwatch state {log_id} {seq} {_digest(digests)}"
