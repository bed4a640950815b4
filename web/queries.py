"""Reads from a request which records are wanted, and writes the answer."""

from collections.abc import Iterable

import msgspec
from aiohttp import web

from ..alarms.wording import describe
from ..config.period import period_of
from ..logbook.chain import Signed
from ..logbook.query import Period, Query
from .messages import Denied

USUAL_PAGE_RECORDS = 100
MAX_PAGE_RECORDS = 500


def query_of(request: web.Request) -> Query:
    """One page: the records that follow `after`, or else the newest."""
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


def page_of(request: web.Request, query: Query, records: Iterable[Signed]) -> bytes:
    """As JSON, oldest first. With `words` in the request, each has that key beside its signed ones."""
    page = list(records)
    if request.query.get("words"):
        page = [
            {**record, "words": describe(record["kind"], record["data"], record["subject"])}
            for record in page
        ]
    return msgspec.json.encode(page[::-1] if query.newest_first else page)


def period_from(since: str | None, until: str | None) -> Period:
    return Period.of(*period_of(since or None, until or None, prefix=""))


def _whole_number(request: web.Request, key: str) -> int | None:
    text = request.query.get(key, "")
    if not text:
        return None
    if not (text.isascii() and text.isdigit() and len(text) <= 18):
        raise Denied(400, f"{key}: must be a whole number of at most 18 digits, with no sign.")
    return int(text)
