"""The report `alerts`: each change of each alert."""

from collections.abc import Iterator, Sequence

from ..logbook.chain import Signed
from .pdf.document import Cell, Column, Document
from .pdf.pen import ALARMING, BOLD, PLAIN
from .scope import Scope
from .words import lat_lon, moment, place

TITLE = "Alerts"
IS_LANDSCAPE = True
HEADER = ("seq", "time", "alert", "place", "priority", "state", "text", "lat", "lon", "by")

_COLUMNS = (
    *(Column("No.", 5), Column("Time, UTC", 10), Column("Alert", 13), Column("Priority", 6.5)),
    *(Column("State", 10), Column("Text", 24), Column("Position", 12)),
)


def rows(scope: Scope) -> Iterator[Sequence[object]]:
    for record in _changes(scope):
        told = (record["data"].get(key) for key in ("place", "priority", "state"))
        by = record["data"].get("by")
        yield (
            record["seq"],
            record["time"],
            record["subject"],
            *told,
            _text(record),
            *lat_lon(record["position"]),
            by,
        )


def draw(document: Document, scope: Scope) -> None:
    document.heading("Changes of alerts")
    document.table(_COLUMNS, map(_line, _changes(scope)), if_empty="There were none in the period.")


def _text(record: Signed) -> object:
    text, diagnosis = record["data"].get("text"), record["data"].get("diagnosis")
    return f"{text}. {diagnosis}" if diagnosis else text


def _changes(scope: Scope) -> Iterator[Signed]:
    """The first release named who acknowledged only in the command, which comes just before its effects."""
    ack: Signed | None = None
    for record in scope.records("alert", "command"):
        data = record["data"]
        if record["kind"] == "command":
            ack = record if record["subject"] == "ack" and data.get("accepted") else None
        elif ack and ack["time"] == record["time"] and _is_answered_by(record, ack):
            yield record | {"data": {"by": ack["data"].get("by"), **data}}
        else:
            yield record


def _is_answered_by(alert: Signed, ack: Signed) -> bool:
    is_named = str(ack["data"].get("text")).lower().split()[-1:] == [alert["subject"]]
    return alert["data"].get("state") == "acknowledged" or (
        is_named and alert["data"].get("state") == "normal"
    )


def _line(record: Signed) -> list[Cell]:
    where, priority, state = (str(record["data"].get(key, "")) for key in HEADER[3:6])
    text = str(_text(record) or "")
    style = PLAIN if state != "active" else ALARMING if priority in ("emergency", "alarm") else BOLD
    if by := record["data"].get("by"):
        state = f"acknowledged by {by}" + ("" if state == "acknowledged" else f"; {state}")
    return [
        *(str(record["seq"]), moment(record["time"]), record["subject"], (priority, style), (state, style)),
        *(text if where in text else f"{where}: {text}", place(record["position"])),
    ]
