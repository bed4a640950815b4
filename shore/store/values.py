"""Values as both databases take them."""

import time

import msgspec

from ...alarms.records import format_time


def json_text(value: object) -> str:
    return msgspec.json.encode(value).decode()


def plain(text: str) -> str:
    """PostgreSQL takes no NUL in a text column, and neither database half of a surrogate pair."""
    return text.encode(errors="replace").decode().replace("\0", "\ufffd")


def time_in(seconds: float = 0.0) -> str:
    """The time now, or so much later."""
    return format_time(time.time() + seconds)
