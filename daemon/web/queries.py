"""Reads from a request which records are wanted."""

from datetime import UTC, datetime, timedelta

from aiohttp import web

from ..logbook.query import Period, Query
from .messages import Denied

USUAL_PAGE_RECORDS = 100
MAX_PAGE_RECORDS = 500


def query_of(request: web.Request) -> Query:
    """One page: the records that follow `after`, or else the newest. Answer with them oldest first."""
    kind, after_seq = request.query.get("kind"), _whole_number(request, "after")
    return Query(
        period=period_from(request.query.get("since"), request.query.get("until")),
        kinds=(kind,) if kind else (),
        subject=request.query.get("subject") or None,
        after_seq=after_seq,
        before_seq=_whole_number(request, "before"),
        newest_first=after_seq is None,
        limit=min(_whole_number(request, "limit") or USUAL_PAGE_RECORDS, MAX_PAGE_RECORDS),
    )


def period_from(since: str | None, until: str | None) -> Period:
    def utc_s(text: str | None, key: str) -> float | None:
        if not text:
            return None
        try:
            moment = datetime.fromisoformat(text)
            if key == "until" and len(text) <= len("2026-01-31"):
                moment += timedelta(days=1, milliseconds=-1)
            return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()
        except (ValueError, OverflowError):
            raise Denied(400, f"{key}: is no date or time. Write it as 2026-01-31.") from None

    return Period.of(utc_s(since, "since"), utc_s(until, "until"))


def _whole_number(request: web.Request, key: str) -> int | None:
    text = request.query.get(key, "")
    if not text:
        return None
    if not (text.isascii() and text.isdigit() and len(text) <= 18):
        raise Denied(400, f"{key}: must be a whole number of at most 18 digits, with no sign.")
    return int(text)
