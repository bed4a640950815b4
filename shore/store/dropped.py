"""The table `dropped`: how many messages each receiver has thrown away, and why."""

from typing import Literal

from msgspec import Struct

from .database import Database
from .values import plain, time_in

Reason = Literal["unknown ship", "oversized", "malformed", "overload"]


class Dropped(Struct):
    reason: Reason
    messages: int
    last_topic: str
    last_time: str = ""


def add_dropped(database: Database, receiver: str, dropped: Dropped) -> None:
    database.run(
        "INSERT INTO dropped VALUES (?, ?, ?, ?, ?) ON CONFLICT (receiver, reason) DO UPDATE SET "
        "messages = dropped.messages + excluded.messages, "
        "last_topic = excluded.last_topic, last_time = excluded.last_time",
        *(receiver, dropped.reason, dropped.messages, plain(dropped.last_topic[:100]), time_in()),
    )


def all_dropped(database: Database) -> list[Dropped]:
    """By reason, for all receivers together."""
    totals: dict[Reason, Dropped] = {}
    sql = "SELECT reason, messages, last_topic, last_time FROM dropped ORDER BY last_time"
    for reason, messages, topic, time in database.run(sql):
        earlier = totals[reason].messages if reason in totals else 0
        totals[reason] = Dropped(reason, earlier + messages, topic, time)
    return list(totals.values())
