"""What is worth a notification. The same event has the same id, however and whenever it is heard of."""

from collections.abc import Iterator, Sequence
from hashlib import sha256
from typing import Any

import msgspec

from ..logbook.chain import Signed
from ..logbook.query import Query
from .store.findings import Finding
from .store.notices import Event, Notice
from .store.records import Appender, Logbook
from .store.ships import ShipState


def events_in_status(ship: ShipState) -> Iterator[Notice]:
    """The status goes ahead of any backlog, so this is how an emergency is first heard of."""
    if ship.status:
        position = msgspec.to_builtins(ship.status.position)
        for alert_id, alert in ship.status.alerts.items():
            if alert.priority == "emergency":
                yield _emergency(ship, alert_id, alert.raised, alert.text, position)


def events_in_records(
    store: Appender, ship: ShipState, logbook: Logbook, records: Sequence[Signed]
) -> Iterator[Notice]:
    """The records have been appended already."""
    for record in records:
        kind, data, time = record["kind"], record["data"], record["time"]
        if kind == "alert" and data.get("priority") == "emergency" and _raises(store, logbook, record):
            yield _emergency(ship, record["subject"], time, str(data.get("text")), record["position"])
        elif kind == "discharge" and data.get("exceedance") is True:
            text = f"A discharge through {record['subject']} went over its limit."
            key = logbook.log_id, record["seq"]
            yield _notice(ship, "exceedance", key, time, text, {"record": record})


def failed_verification(ship: ShipState, finding: Finding) -> Notice:
    key = finding.log_id, finding.seq, finding.digest
    text = f"The logbook does not verify. Record {finding.seq} {finding.reason}."
    details = {"log_id": finding.log_id, "seq": finding.seq, "problem": finding.problem}
    return _notice(ship, "verification_failed", key, finding.received, text, details)


def silence(ship: ShipState, time: str) -> Notice:
    text = f"Silent since {ship.last_contact}." if ship.last_contact else "Silent: it has never been heard."
    return _notice(ship, "silent", (ship.quiet_since,), time, text, {"last_contact": ship.last_contact})


def _raises(store: Appender, logbook: Logbook, record: Signed) -> bool:
    """An alert is also `active` again after a silence, which is no new emergency."""
    if record["data"].get("state") != "active":
        return False
    last = Query(
        kinds=("alert",), subject=record["subject"], before_seq=record["seq"], newest_first=True, limit=1
    )
    return all(each["data"].get("state") in ("normal", "rectified") for each in store.read(logbook, last))


def _emergency(ship: ShipState, alert_id: str, raised: str, text: str, position: object) -> Notice:
    details = {"alert": alert_id, "position": position}
    return _notice(ship, "emergency", (alert_id, raised), raised, f"EMERGENCY. {text}", details)


def _notice(
    ship: ShipState, event: Event, key: tuple[object, ...], time: str, text: str, details: dict[str, Any]
) -> Notice:
    notice_id = sha256(msgspec.json.encode([ship.imo, event, *key])).hexdigest()[:32]
    text = f"{ship.name} (IMO {ship.imo}): {text}"
    return Notice(
        id=notice_id, event=event, imo=ship.imo, ship=ship.name, time=time, text=text, details=details
    )
