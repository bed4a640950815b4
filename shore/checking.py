"""Sorts one logbook's arriving records into those to store, repeats, and those that fail."""

from collections.abc import Callable, Iterator, Sequence

from msgspec import Struct

from ..logbook.chain import Broken, Chain, Signed, is_genuine, link_of
from ..logbook.keys import Keys
from .fleet import FleetShip
from .shelf import Shelf
from .store.findings import MAX_OPEN, Finding

_UNSIGNED = "does not bear the ship's signature: it was altered, or the key is another's"


class Checked(Struct):
    runs: list[Sequence[Signed]] = []
    """Chains of genuine records that the shelf lacks."""
    retold: list[Signed] = []
    """Genuine too, but the shelf has others under their numbers."""
    findings: list[Finding] = []


def check(shelf: Shelf, ship: FleetShip, records: Sequence[Signed]) -> Checked:
    """`records` share a `log_id`, and are in the order of `seq`."""
    checked = Checked()
    for repeats in _split([each for each in records if not shelf.lacks(each["seq"])], _is_next):
        stored = {each["seq"]: each for each in shelf.read(repeats[0]["seq"], repeats[-1]["seq"])}
        for record in [each for each in repeats if each != stored.get(each["seq"])][:MAX_OPEN]:
            is_retold = is_genuine(record, ship.keys)
            checked.retold += [record] * is_retold
            signer = "the ship signed both" if is_retold else "the ship did not sign it"
            reason = f"conflicts with the one stored, and {signer}"
            checked.findings.append(Finding.of(ship.imo, record, "conflict", reason))
    for fresh in _split([each for each in records if shelf.lacks(each["seq"])], _is_next):
        if _is_one_chain(fresh, ship.keys):
            checked.runs.append(fresh)
            continue
        verdicts = [is_genuine(record, ship.keys) for record in fresh]
        genuine = [record for record, is_good in zip(fresh, verdicts, strict=True) if is_good]
        bad = [record for record, is_good in zip(fresh, verdicts, strict=True) if not is_good]
        checked.runs += _split(genuine, _follows_on)
        # The first of a stretch stands for the rest, which under a wrong key is the whole logbook.
        checked.findings += (
            Finding.of(ship.imo, run[0], "unverified", _UNSIGNED) for run in _split(bad, _is_next)
        )
    return checked


def _is_one_chain(records: Sequence[Signed], keys: Keys) -> bool:
    """The quick way, which checks few signatures."""
    chain = Chain(keys, records[0]["seq"] - 1, None)
    try:
        for record in records:
            chain.add(record)
        chain.settle()
    except Broken:
        return False
    return True


def _is_next(before: Signed, record: Signed) -> bool:
    return bool(record["seq"] == before["seq"] + 1)


def _follows_on(before: Signed, record: Signed) -> bool:
    return _is_next(before, record) and record.get("prev") == link_of(before)


def _split(
    records: Sequence[Signed], goes_on: Callable[[Signed, Signed], bool]
) -> Iterator[Sequence[Signed]]:
    start = 0
    for end in range(1, len(records) + 1):
        if end == len(records) or not goes_on(records[end - 1], records[end]):
            yield records[start:end]
            start = end
