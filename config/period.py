"""Dates and times as users type them."""

from datetime import UTC, datetime, timedelta

from .errors import BadInput


def utc_s_of(text: str, option: str, end_of_day: bool = False) -> float:
    """Reads an ISO date or time, which is UTC unless it says otherwise."""
    text = text.strip()
    try:
        moment = datetime.fromisoformat(text.upper())
        if end_of_day and len(text) <= len("2026-01-31"):
            moment += timedelta(days=1, milliseconds=-1)
        return (moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()
    except (ValueError, OverflowError):
        raise BadInput(
            f"{option}: {text!r} is no date or time. Write it as 2026-01-31 or 2026-01-31T14:30:00Z."
        ) from None


def period_of(since: str | None, until: str | None, prefix: str = "--") -> tuple[float | None, float | None]:
    """The first and last moment that `since` and `until` include. Errors put `prefix` before those names."""
    since_s = None if since is None else utc_s_of(since, f"{prefix}since")
    until_s = None if until is None else utc_s_of(until, f"{prefix}until", end_of_day=True)
    if since_s is not None and until_s is not None and since_s > until_s:
        raise BadInput(f"{prefix}since is later than {prefix}until. Swap them.")
    return since_s, until_s
