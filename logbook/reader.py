"""Reads a logbook, from any thread or process, whether or not the daemon runs."""

import sqlite3
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, Self

import msgspec

from ..alarms.records import Memory
from .chain import Head, Signed
from .connection import Connection, Damaged
from .files import DATABASE
from .query import Period, Query
from .rows import FORMAT, Row, record_of
from .seal import Seal

PAGE_ROWS = 500
_LOWEST_SEQ, _HIGHEST_SEQ = -(2**63), 2**63 - 1


class Ending(msgspec.Struct, frozen=True):
    """Where a logbook stood at one moment. Records are only added, so all up to there can be read later."""

    head: Head | None
    last_seq: int
    """Of the table, which agrees with the head unless someone has been at it."""
    memory: Memory
    seal: Seal | None


class Reader:
    """Each page is a transaction of its own, so however slow its user, the writer is never held up."""

    def __init__(self, path: Path) -> None:
        """`path` is a logbook's folder, or a database file such as a backup. It is opened on first use."""
        self.path = path if path.is_file() else path / DATABASE
        self._connection = Connection(self.path)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._connection.close()

    def records(self, query: Query) -> Iterator[Signed]:
        return map(record_of, self.rows(query))

    def rows(self, query: Query) -> Iterator[Row]:
        """Those that were there at the first call of `next`."""
        return islice(self._pages(query), query.limit)

    def span(self, period: Period) -> tuple[int, int] | None:
        """The lowest and the highest `seq` in the period, or None if it has no record."""
        if period.is_all:
            sql = "SELECT (SELECT min(seq) FROM records), (SELECT max(seq) FROM records)"
            first, last = self.select(sql)[0]
        else:
            terms, values = _terms_of(Query(period=period), on_time="time")
            first, last = self.select(f"SELECT min(seq), max(seq) FROM records WHERE {terms}", *values)[0]
        return None if first is None else (first, last)

    def log_ids(self) -> dict[str, tuple[int, int]]:
        """The first and last `seq` under each `log_id`, oldest first. Each restore adds one."""
        restores = self.records(Query(kinds=("system",), subject="restore"))
        firsts = {each["log_id"]: each["seq"] for each in (*self.records(Query(limit=1)), *restores)}
        lasts = [*(seq - 1 for seq in list(firsts.values())[1:]), self.ending().last_seq]
        return {log_id: (first, last) for (log_id, first), last in zip(firsts.items(), lasts, strict=False)}

    def ending(self) -> Ending:
        last_seq, heads, kept, seals = self._connection.read(_ends_of)
        try:
            memory = {key: msgspec.json.decode(value) for key, value in kept}
        except (msgspec.DecodeError, TypeError, RecursionError):
            raise Damaged(self.path, "what a restart keeps cannot be read") from None
        head = Head(*heads[0]) if _is_one_with_seq(heads) else None
        return Ending(head, last_seq, memory, Seal(*seals[0]) if _is_one_with_seq(seals) else None)

    def is_unsigned(self) -> bool:
        """Whether it is still in format 1."""
        return self._connection.read(lambda _: self._connection.format) < FORMAT

    def has_table(self, name: str) -> bool:
        return self._connection.read(lambda database: _has_table(database, name))

    def select(self, sql: str, *values: object) -> list[Any]:
        return self._connection.read(lambda database: database.execute(sql, values).fetchall())

    def _page(self, rest: str, values: tuple[object, ...], database: sqlite3.Connection) -> list[Row]:
        sql = f"SELECT {self._connection.columns} FROM records WHERE seq BETWEEN ? AND ? {rest}"
        return database.execute(sql, values).fetchall()

    def _pages(self, query: Query) -> Iterator[Row]:
        low, high = self.span(query.period) or (1, 0)
        low = max(low, _LOWEST_SEQ if query.after_seq is None else query.after_seq + 1)
        high = min(high, _HIGHEST_SEQ if query.before_seq is None else query.before_seq - 1)
        # The plus keeps SQLite off the index of times, from which it would have to sort every page.
        terms, values = _terms_of(query, on_time="+time")
        size = min(PAGE_ROWS, query.limit or PAGE_ROWS)
        rest = f"AND {terms} ORDER BY seq {'DESC' if query.newest_first else 'ASC'} LIMIT {size}"
        while low <= high:
            page = self._connection.read(partial(self._page, rest, (low, high, *values)))
            yield from page
            if len(page) < size:
                return
            low, high = (low, page[-1][0] - 1) if query.newest_first else (page[-1][0] + 1, high)


def _terms_of(query: Query, on_time: str) -> tuple[str, list[str]]:
    ends = {f"{on_time} >= ?": query.period.since, f"{on_time} <= ?": query.period.until}
    terms = {term: [time] for term, time in ends.items() if time is not None}
    if (name := query.subject) is not None:
        terms["(subject = ? OR subject > ? AND subject < ?)"] = [name, f"{name}.", f"{name}/"]
    if query.kinds:
        # Likewise: only for one kind does its index give the order of `seq`.
        column = "kind" if len(query.kinds) == 1 else "+kind"
        terms[f"{column} IN ({', '.join('?' * len(query.kinds))})"] = list(query.kinds)
    values = [value.encode(errors="replace").decode() for each in terms.values() for value in each]
    return " AND ".join(terms) or "1", values


def _ends_of(database: sqlite3.Connection) -> tuple[int, list[Row], list[Row], list[Row]]:
    return (
        database.execute("SELECT coalesce(max(seq), 0) FROM records").fetchone()[0],
        _select_from(database, "head", "log_id, seq, link, sig"),
        _select_from(database, "memory", "key, value"),
        _select_from(database, "seal", "log_id, seq, sig"),
    )


def _is_one_with_seq(rows: list[Row]) -> bool:
    return len(rows) == 1 and type(rows[0][1]) is int


def _has_table(database: sqlite3.Connection, name: str) -> bool:
    return bool(database.execute("SELECT 1 FROM sqlite_master WHERE name = ?", (name,)).fetchall())


def _select_from(database: sqlite3.Connection, table: str, columns: str) -> list[Any]:
    if not _has_table(database, table):
        return []
    return database.execute(f"SELECT {columns} FROM {table}").fetchall()
