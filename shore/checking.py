"""Sorts one logbook's arriving records into those to store, repeats, and those that fail."""

from collections.abc import Iterator, Sequence
from itertools import islice

from msgspec import Struct

from ..logbook.chain import Broken, Chain, Signed, is_first, is_genuine
from ..logbook.keys import Keys
from ..logbook.query import Query
from .fleet import FleetShip
from .store.findings import MAX_OPEN, Finding
from .store.records import Appender, Logbook

_UNSIGNED = "does not bear the ship's signature: it was altered, or the key is another's"


class Checked(Struct):
    logbook: Logbook | None
    """What `sound` follows on from. None if nothing of it is stored, and its first record has not come."""
    sound: Sequence[Signed]
    findings: list[Finding]
    is_refused: bool = False
    """The record that is due has come, and has failed."""
    beyond_gap: int | None = None
    """The `seq` of the first genuine record that is not yet due."""


def check(store: Appender, ship: FleetShip, logbook: Logbook | None, records: Sequence[Signed]) -> Checked:
    """`records` share a `log_id`, and are in the order of `seq`."""
    if logbook is None and is_first(records[0]):
        logbook = Logbook.begun_by(ship.imo, records[0])
    checked = Checked(logbook, [], [])
    last_seq = logbook.last_seq if logbook else 0
    repeats = [record for record in records if record["seq"] <= last_seq]
    rest = records[len(repeats) :]
    if logbook:
        checked.findings += islice(_conflicts(store, ship, logbook, repeats), MAX_OPEN)
        count = next((i for i, each in enumerate(rest) if each["seq"] != last_seq + 1 + i), len(rest))
        checked.sound, rest = rest[:count], rest[count:]
        if broken := _first_broken(logbook, checked.sound, ship.keys):
            place = broken.seq - last_seq - 1
            checked.findings.append(Finding.of(ship.imo, checked.sound[place], "unverified", broken.reason))
            checked.sound, checked.is_refused = checked.sound[:place], True
            return checked
    if rest and is_genuine(rest[0], ship.keys):
        checked.beyond_gap = rest[0]["seq"]
    elif rest:
        checked.findings.append(Finding.of(ship.imo, rest[0], "unverified", _UNSIGNED))
    return checked


def _first_broken(logbook: Logbook, records: Sequence[Signed], keys: Keys) -> Broken | None:
    chain = Chain(keys, logbook.last_seq, logbook.link)
    try:
        for record in records:
            chain.add(record)
        chain.settle()
    except Broken as broken:
        return broken
    return None


def _conflicts(
    store: Appender, ship: FleetShip, logbook: Logbook, repeats: Sequence[Signed]
) -> Iterator[Finding]:
    for run in _runs(repeats):
        query = Query(after_seq=run[0]["seq"] - 1, before_seq=run[-1]["seq"] + 1)
        stored = {record["seq"]: record for record in store.read(logbook, query)}
        for record in run:
            if record != stored.get(record["seq"]):
                signer = (
                    "the ship signed both" if is_genuine(record, ship.keys) else "the ship did not sign it"
                )
                yield Finding.of(ship.imo, record, "conflict", f"conflicts with the one stored, and {signer}")


def _runs(records: Sequence[Signed]) -> Iterator[Sequence[Signed]]:
    """Stretches with no gap, so that two stray records do not have a whole logbook read."""
    start = 0
    for end in range(1, len(records) + 1):
        if end == len(records) or records[end]["seq"] > records[end - 1]["seq"] + 1:
            yield records[start:end]
            start = end
