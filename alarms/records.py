"""What the engine has to say for the logbook, and how its times are written."""

from datetime import UTC, datetime, timedelta
from typing import Any

from msgspec import Struct

from .position import Position

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


class Now(Struct, frozen=True):
    monotonic_s: float
    """Every delay runs on this."""
    utc_s: float
    """Seconds since 1970, for records alone."""


class Record(Struct, frozen=True):
    """A record before the logbook has given it its `seq`."""

    time: str
    kind: str
    subject: str
    position: Position | None
    data: dict[str, Any]


Memory = dict[str, Any]
"""What a restart keeps: plain JSON values by key. In an update, None removes the key."""


def format_time(utc_s: float) -> str:
    """Such as 2026-01-01T00:00:30.000Z. These sort as text in the order of time."""
    moment = _EPOCH + timedelta(milliseconds=round(utc_s * 1000))
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")


def parse_time(text: str) -> float:
    """The reverse of `format_time`."""
    return datetime.fromisoformat(text).timestamp()
