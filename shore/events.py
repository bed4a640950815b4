"""What is worth a finding or a notification. The same event has the same id, however it is heard of."""

from collections.abc import Iterable, Iterator, Mapping
from hashlib import sha256
from typing import Any

import msgspec

from ..logbook.chain import Signed
from ..logbook.notes import note_on
from ..logbook.query import Query
from ..reports.words import moment
from .store.findings import FAILURES, Finding
from .store.notices import Event, Notice
from .store.records import Appender, Logbook
from .store.ships import ShipState
from .store.values import plain, time_in

MAX_TEXT = 1000
_PROBLEM_OF_SUBJECT = {"start": "kill", "gnss": "clock"}
"""Any other `system` record's subject names its problem."""

Told = tuple[Finding, Notice | None]
"""A finding, with its notification if it has one of its own."""


def told_by_status(ship: ShipState) -> Iterator[Told]:
    """The status goes ahead of any backlog, so this is how an emergency is first heard of."""
    if ship.status:
        position = msgspec.to_builtins(ship.status.position)
        for alert_id, alert in ship.status.alerts.items():
            if alert.priority == "emergency":
                yield _emergency(ship, alert_id, alert.raised, alert.text, position)


def told_by_records(
    store: Appender, ship: ShipState, logbook: Logbook, records: Iterable[Signed]
) -> Iterator[Told]:
    """The records are genuine, and have been appended already."""
    for record in records:
        kind, subject, data, time = record["kind"], record["subject"], record["data"], record["time"]
        if kind == "alert" and data.get("priority") == "emergency" and _raises(store, logbook, record):
            yield _emergency(ship, subject, time, str(data.get("text")), record["position"])
        elif data.get("exceedance") is True:
            label = _label_of(ship, subject)
            what = "A discharge through" if kind == "discharge" else f"The {plain(kind)} at"
            text = f"{what} {label} went over its limit{_why_and_how_it_ended(data)}"
            notice = _notice(
                ship, "exceedance", (logbook.log_id, record["seq"]), time, text, {"record": record}
            )
            yield Finding.of(ship.imo, record, "exceedance", text), notice
        elif kind == "discharge" and data.get("stopped_in_time") is False:
            text = f"A discharge through {_label_of(ship, subject)} went on without its permit."
            yield Finding.of(ship.imo, record, "late_stop", text), None
        elif (kind, subject) == ("command", "disown") and data.get("accepted") is True:
            yield Finding.of(ship.imo, record, "disown", "An operator disowned a discharge."), None
        elif data.get("no_port_call") is True:
            text = "More cargo was declared with no port call, which allows more oil overboard."
            yield Finding.of(ship.imo, record, "cargo", text), None
        elif kind == "system" and (note := note_on(record)):
            problem = _PROBLEM_OF_SUBJECT.get(subject) or plain(subject)
            yield Finding.of(ship.imo, record, problem, _sentence(note)), None


def first_of_its_kind(ship: ShipState, finding: Finding) -> Notice:
    """It stands for all findings of the kind, until they have been reviewed."""
    key = finding.log_id, finding.seq, finding.digest
    details = {"log_id": finding.log_id, "seq": finding.seq, "problem": finding.problem}
    if finding.problem not in FAILURES:
        return _notice(ship, "finding", key, finding.received, finding.reason, details)
    text = f"The logbook ashore does not verify. Record {finding.seq} {finding.reason}."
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


def _emergency(ship: ShipState, alert_id: str, raised: str, text: str, position: object) -> Told:
    """Its finding is against no record, as the status may tell of it long before one does."""
    details = {"alert": alert_id, "position": position}
    notice = _notice(ship, "emergency", (alert_id, raised), raised, f"EMERGENCY. {text}", details)
    reason = plain(f"{text[:MAX_TEXT]}. Raised {moment(raised)} UTC.")
    return Finding(ship.imo, "", 0, notice.id, "emergency", reason, None, time_in()), notice


def _why_and_how_it_ended(end: Mapping[str, Any]) -> str:
    reasons, in_time = end.get("exceeded_because"), end.get("stopped_in_time")
    why = f": {'; '.join(map(str, reasons))[:MAX_TEXT]}" if reasons and isinstance(reasons, list) else ""
    return f"{why}." + (
        "" if in_time is None else f" Its valve {'shut' if in_time else 'did not shut'} in time."
    )


def _label_of(ship: ShipState, monitor: str) -> str:
    systems = ship.status.readings.systems if ship.status and ship.status.readings else []
    rows = (system.monitors.get(monitor) for system in systems)
    return next((str(row[0])[:MAX_TEXT] for row in rows if row), monitor)


def _sentence(words: str) -> str:
    return f"{words[0].upper()}{words[1:].rstrip('.')}."


def _notice(
    ship: ShipState, event: Event, key: tuple[object, ...], time: str, text: str, details: dict[str, Any]
) -> Notice:
    notice_id = sha256(msgspec.json.encode([ship.imo, event, *key])).hexdigest()[:32]
    text = f"{ship.name} (IMO {ship.imo}): {text}"
    return Notice(
        id=notice_id, event=event, imo=ship.imo, ship=ship.name, time=time, text=text, details=details
    )
