"""Bytes to sentences and back, with no I/O.

A sentence runs from its `$` or `!` to its checksum. Whatever lies between sentences is passed over, so
line ends, TAG blocks, a logger's timestamps and binary noise need no rules of their own.
"""

import re
from collections.abc import Iterable
from functools import reduce
from operator import xor

from msgspec import Struct

MAX_BODY_BYTES = 1000
"""The standard allows 82 for a whole sentence, but precise receivers send more."""

_CANDIDATE = re.compile(rb"[$!]([^$!*\x00-\x1f\x7f-\xff]{0,%d})(?:\*([0-9A-Fa-f]{0,2}))?" % MAX_BODY_BYTES)
_ADDRESS = re.compile(rb"([A-Z][A-Z0-9]{3,9}|[0-9A-Za-z]{2}[A-Z]{3})(,|$)")
_RESERVED = "$!*,\\^~"


class Sentence(Struct, frozen=True):
    address: str
    """The talker and the kind, as in GPRMC."""
    fields: tuple[str, ...]

    @property
    def kind(self) -> str:
        """Such as RMC. A maker's own sentence has none, although Garmin's PGRMC ends like one."""
        return "" if self.address.startswith("P") else self.address[2:]

    def __getitem__(self, index: int) -> str:
        """A field, which is empty if an older talker leaves it off the end."""
        return self.fields[index].strip() if index < len(self.fields) else ""


class Decoder:
    """Gives the same sentences, and the same counts, however the bytes are split."""

    def __init__(self, require_checksum: bool = True) -> None:
        self._require_checksum = require_checksum
        self.sentences = 0
        self.dropped = 0
        """Sentences that were cut off or too long, or whose checksum was wrong or missing."""
        self.unchecked = 0
        """Whole lines with no checksum, whether they were taken or dropped."""
        self._unfinished = b""

    def feed(self, data: bytes) -> list[Sentence]:
        data, self._unfinished = self._unfinished + data, b""
        sentences = []
        for match in _CANDIDATE.finditer(data):
            body, stated = match[1], match[2] or b""
            if len(stated) < 2 and match.end() == len(data):
                self._unfinished = match[0]
                continue
            if not _ADDRESS.match(body):
                continue
            is_unchecked = match[2] is None and data[match.end()] in b"\r\n"
            self.unchecked += is_unchecked
            if stated.upper() == _checksum(body) or (is_unchecked and not self._require_checksum):
                address, *fields = body.decode("ascii").split(",")
                sentences.append(Sentence(address, tuple(fields)))
            else:
                self.dropped += 1
        self.sentences += len(sentences)
        return sentences


def encode(address: str, fields: Iterable[object]) -> bytes:
    """A whole sentence. A field that holds users' text has been through `escape`."""
    body = ",".join([address, *map(str, fields)]).encode("ascii")
    return b"$%s*%s\r\n" % (body, _checksum(body))


def tag_block(tags: dict[str, object]) -> bytes:
    body = ",".join(f"{code}:{value}" for code, value in tags.items()).encode("ascii")
    return b"\\%s*%s\\" % (body, _checksum(body))


def escape(text: str, room: int) -> str:
    """Writes delimiters and ISO 8859-1 as ^hh, and the rest as "?". Cuts to `room`, never inside a code."""
    field = ""
    for code in text.encode("latin-1", "replace"):
        letter = chr(code) if chr(code).isprintable() else " "
        written = letter if letter.isascii() and letter not in _RESERVED else f"^{code:02X}"
        if len(field) + len(written) > room:
            break
        field += written
    return field.rstrip()


def _checksum(body: bytes) -> bytes:
    return b"%02X" % reduce(xor, body, 0)
