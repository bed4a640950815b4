"""Entries for `transfer`. The command gives the time of the telling, not of the pumping, and free words."""

import re
from collections.abc import Iterator

from ...logbook.chain import Signed
from ...logbook.query import Query
from ..scope import Scope
from ..settings import Limits
from .entry import BLANK, Entry, amount, clock

_RETAINED = f"{amount(None)} retained"


def transfer_entries(scope: Scope) -> Iterator[Entry]:
    for record in scope.source.records(Query(period=scope.period, kinds=("command",), subject="transfer")):
        if record["data"].get("accepted"):
            source, target = scope.settings.of(record["data"].get("tank"), record), _target(scope, record)
            yield from _out_of(record, source, target)
            if target and target.get("kind") != source.get("kind"):
                yield from _into(record, source, target)


def _target(scope: Scope, record: Signed) -> Limits | None:
    """The tank of the ship's that the words begin with, as in "to the sludge tank"."""
    words = " ".join(str(record["data"].get("remark")).casefold().split())
    found = []
    for name in scope.settings.names():
        tank = scope.settings.of(name, record)
        for called in (name, str(tank["label"]).casefold()) if tank["group"] == "tanks" else ():
            if re.match(rf"(?:in)?to (?:the )?{re.escape(called)}(?!\w)(?! (?:barge|truck|ashore))", words):
                found.append((len(called), name))
    return scope.settings.of(max(found)[1], record) if found else None


def _out_of(record: Signed, source: Limits, target: Limits | None) -> Iterator[Entry]:
    data, time, seq = record["data"], record["time"], record["seq"]
    moved, label = amount(data.get("volume_m3")), source["label"]
    told = f"(entered by {data.get('by')} at {clock(time, time)}: “{data.get('remark')}”)"

    def method(item: str, to_a_tank: str) -> tuple[str, str]:
        if target:
            return f"{item}.{to_a_tank}", f"{moved} to {target['label']}, {_RETAINED} there {told}"
        return f"{item}._", f"Method: {BLANK} {told}"

    match source.get("kind"):
        case "slop":
            yield Entry(
                "II", time, "J", [("55", str(label)), ("56", f"{moved}, {_RETAINED}"), method("57", "3")], seq
            )
        case "sludge":
            yield Entry(
                "I",
                time,
                "C",
                [("12", f"{moved} of sludge from {label}, {_RETAINED}"), method("12", "2")],
                seq,
            )
        case "bilge" | None:
            held = (
                f"{moved} of bilge water from {label}, capacity {amount(source.get('capacity_m3'))}, "
                f"{_RETAINED}"
            )
            yield Entry(
                "I",
                time,
                "D",
                [("13", held), ("14", f"Start: {BLANK}, stop: {BLANK}"), method("15", "3")],
                seq,
            )


def _into(record: Signed, source: Limits, target: Limits) -> Iterator[Entry]:
    """MEPC.1/Circ.736: the tank that takes it has an entry too."""
    time, seq, moved = record["time"], record["seq"], amount(record["data"].get("volume_m3"))
    if target.get("kind") == "sludge" and source.get("kind") == "bilge":
        items = [
            ("11.1", str(target["label"])),
            ("11.2", f"Capacity {amount(target.get('capacity_m3'))}"),
            ("11.3", _RETAINED),
            ("11.4", f"{moved} collected by hand, from {source['label']}"),
        ]
        yield Entry("I", time, "C", items, seq)
    elif target.get("kind") == "slop" and source.get("kind") in ("bilge", "sludge"):
        came = f"{moved} from {source['label']}, in the machinery spaces"
        yield Entry(
            "II",
            time,
            "J",
            [("55", str(target["label"])), ("56", f"{moved}, {_RETAINED}"), ("57.3", came)],
            seq,
        )
