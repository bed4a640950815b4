"""The table `notices`: what the webhook is to be told, or has been. A row stays, so none is repeated."""

from typing import Any, Literal, NamedTuple

from msgspec import Struct

from .database import Database
from .values import json_text, time_in

Event = Literal["emergency", "exceedance", "verification_failed", "finding", "silent"]


class Notice(Struct, frozen=True, kw_only=True):
    """The webhook's body."""

    id: str
    event: Event
    imo: int
    ship: str
    time: str
    text: str
    details: dict[str, Any]


class DueNotice(NamedTuple):
    id: str
    body: str
    attempts: int


def add_notice(database: Database, notice: Notice) -> None:
    database.run(
        "INSERT INTO notices VALUES (?, ?, ?, ?, ?, 0, ?, NULL) ON CONFLICT DO NOTHING",
        *(notice.id, notice.imo, notice.event, json_text(notice), time_in(), time_in()),
    )


def due_notices(database: Database, receiver: str, limit: int) -> list[DueNotice]:
    rows = database.run(
        "SELECT id, body, attempts FROM notices JOIN ships USING (imo) WHERE due <= ? AND receiver = ? "
        "ORDER BY event <> 'emergency', due LIMIT ?",
        *(time_in(), receiver, limit),
    )
    return [DueNotice(*row) for row in rows]


def note_attempt(database: Database, notice_id: str, retry_in_s: float | None) -> None:
    """`retry_in_s` is None for one that was delivered."""
    due, delivered = (None, time_in()) if retry_in_s is None else (time_in(retry_in_s), None)
    sql = "UPDATE notices SET attempts = attempts + 1, due = ?, delivered = ? WHERE id = ?"
    database.run(sql, due, delivered, notice_id)
