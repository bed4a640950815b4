"""A logbook's records as JSON lines that verify elsewhere. See docs/signatures.md.

After a header comes an unbroken run of the chain. A record that is there only to keep it unbroken, or
to show that the period does not go on, is wrapped as {"outside": record}.
"""

from collections.abc import Iterator
from itertools import chain as joined
from itertools import islice
from pathlib import Path
from typing import Any

import msgspec

from ..config.errors import BadInput
from ..config.text import encoding_of
from .chain import Broken, Chain, Head, Signed, hash_of, is_first
from .files import start_of
from .keys import Keys
from .query import Period
from .resaved import GARBLED, Garbled, Lines
from .rows import FORMAT
from .verification import Progress, Verification, failed, no_progress, verify_records


class Header(msgspec.Struct, frozen=True, kw_only=True):
    format: int = FORMAT
    since: str | None
    until: str | None
    first_seq: int
    last_seq: int
    head: Head | None
    """None in an extract made ashore."""
    about: dict[str, Any]
    """For people. Nothing in it is signed."""
    earlier: list[Signed] = []
    """Records from before the run that say what was in force during it. Each has its own signature."""


def header_line(header: Header) -> bytes:
    fields = {"export": msgspec.json.decode(msgspec.json.encode(header))}
    return msgspec.json.encode({**fields, "hash": hash_of(fields)}) + b"\n"


def record_line(record: Signed, period: Period) -> bytes:
    return msgspec.json.encode(record if period.holds(record["time"]) else {"outside": record}) + b"\n"


def is_extract(path: Path) -> bool:
    """By its name or, as mail and memory sticks change names, by its first character."""
    start = start_of(path)
    text = start.decode(encoding_of(start), errors="replace")
    return path.suffix.lower() == ".jsonl" or text.lstrip("\ufeff \r\n").startswith("{")


def opened_extract(path: Path) -> tuple[Header | None, Iterator[dict[str, Any]]]:
    """For reading, whether or not it verifies."""
    lines = iter(Lines(path))
    opening = _opening_of(lines, path)
    return _header_of(opening[0], path), joined(opening, lines)


def verify_extract(path: Path, keys: Keys, progress: Progress = no_progress) -> Verification:
    file = Lines(path)
    lines = iter(file)
    opening = _opening_of(lines, path)
    if not isinstance(opening[0], Garbled) and (header := _header_of(opening[0], path)):
        result = _Extract(header, keys).verify(joined(opening[1:], lines), progress)
        return result.with_notes(*file.notes()) if result.ok else result
    records = (line.get("outside", line) for line in opening)
    seq = next(
        (each["seq"] for each in records if isinstance(each, dict) and type(each.get("seq")) is int), 1
    )
    reason = "cannot be vouched for: the export's first line is missing or altered"
    return failed(Broken(seq, GARBLED if isinstance(opening[0], Garbled) else reason), seq)


def _opening_of(lines: Iterator[dict[str, Any]], path: Path) -> list[dict[str, Any]]:
    opening = list(islice(lines, 2))
    if not any(line.keys() & {"export", "outside", "sig"} for line in opening):
        raise BadInput(f"{path}: is no export of records. Make one with `keelwatch export SHIP records`.")
    return opening


class _Extract:
    def __init__(self, header: Header, keys: Keys) -> None:
        self._header = header
        self._keys = keys
        self._period = Period(header.since, header.until)
        self._chain = Chain(keys, header.first_seq - 1, "" if header.first_seq == 1 else None)
        self._ends_outside = False

    def verify(self, lines: Iterator[dict[str, Any]], progress: Progress) -> Verification:
        total = max(self._header.last_seq - self._header.first_seq, 1)
        result = verify_records(self._records(lines), self._chain, self._finish, total, progress)
        return result.with_notes(*self._notes()) if result.ok else result

    def _records(self, lines: Iterator[dict[str, Any]]) -> Iterator[Signed]:
        for line in lines:
            if isinstance(line, Garbled):
                self._fail(self._chain.seq + 1, GARBLED)
            self._ends_outside = line.keys() == {"outside"} and isinstance(line["outside"], dict)
            record = line["outside"] if self._ends_outside else line
            yield record
            # The chain has taken the record by now, so what is left to check is its place in the export.
            seq = self._chain.seq
            if self._ends_outside == self._period.holds(str(record.get("time"))):
                self._fail(seq, "is on the wrong side of the export's period")
            if seq > self._header.last_seq:
                self._fail(seq, "was added after the export's last record")
            if seq == self._header.first_seq and not (self._ends_outside or self._may_begin(record)):
                self._fail(seq - 1, "is missing: the start of the export was cut off")

    def _may_begin(self, record: Signed) -> bool:
        return record["seq"] == 1 if self._header.head else is_first(record)

    def _finish(self) -> None:
        self._chain.settle()
        head, seq = self._header.head, self._chain.seq
        if seq < self._header.last_seq:
            raise Broken(seq + 1, f"is missing: the tail was cut off, up to record {self._header.last_seq}")
        if head and not (self._ends_outside and seq < head.seq and head.is_signed_by(self._keys)):
            self._chain.end_at(head)

    def _fail(self, seq: int, reason: str) -> None:
        self._chain.settle()
        raise Broken(seq, reason)

    def _notes(self) -> Iterator[str]:
        if not self._period.is_all:
            yield f"This export covers only the period {self._period}."
        if self._header.head is None:
            yield "It has no signed head, as when made ashore, so the ship may have later records."
        if self._header.about.get("verified") is False:
            yield "The logbook as a whole did NOT verify when this export was made."


def _header_of(line: dict[str, Any], path: Path) -> Header | None:
    try:
        if line.get("hash") != hash_of(line):
            return None
        if line["export"]["format"] > FORMAT:
            raise BadInput(f"{path}: was written by a newer keelwatch. Upgrade keelwatch to verify it.")
        return msgspec.convert(line["export"], Header, strict=False)
    except (KeyError, TypeError, ValueError, RecursionError, msgspec.ValidationError):
        return None
