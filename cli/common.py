"""What the commands share: their usual arguments, and printing."""

import sys
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Annotated

import msgspec
import typer

from ..config.errors import BadInput

ShipFile = Annotated[Path, typer.Argument(metavar="SHIP", help="The ship file.", show_default=False)]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")]
Since = Annotated[str | None, typer.Option(metavar="TIME", help="From this UTC date or time on.")]
Until = Annotated[str | None, typer.Option(metavar="TIME", help="Up to this UTC time, or this date's end.")]

_ESCAPES = {code: repr(chr(code))[1:-1] for code in (*range(0x20), *range(0x7F, 0xA0), 0x2028, 0x2029)}


def print_json(value: object) -> None:
    print(msgspec.json.encode(value).decode())


def warn(message: str) -> None:
    print(message, file=sys.stderr)


def printable(text: str) -> str:
    """Users' text on one line, with nothing in it that a terminal would obey."""
    return text.translate(_ESCAPES)


def utc_s_of(text: str, option: str, end_of_day: bool = False) -> float:
    """Reads an ISO date or time, which is UTC unless it says otherwise."""
    text = text.strip().upper()
    try:
        moment = datetime.fromisoformat(text)
        if end_of_day and len(text) <= len("2026-01-31"):
            moment += timedelta(days=1, milliseconds=-1)
        return (moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()
    except (ValueError, OverflowError):
        raise BadInput(
            f"{option}: {text!r} is no date or time. Write it as 2026-01-31 or 2026-01-31T14:30:00Z."
        ) from None


def period_of(since: str | None, until: str | None) -> tuple[float | None, float | None]:
    """The first and last moment that `--since` and `--until` include."""
    since_s = None if since is None else utc_s_of(since, "--since")
    until_s = None if until is None else utc_s_of(until, "--until", end_of_day=True)
    if since_s is not None and until_s is not None and since_s > until_s:
        raise BadInput("--since is later than --until. Swap them.")
    return since_s, until_s
