"""The tables `logbooks` and `records`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

import msgspec
from msgspec import Struct

from ...logbook.chain import Signed, is_first, link_of
from ...logbook.query import Period, Query
from .database import Database, Row, marks_for
from .values import json_text, plain, time_in

PAGE_ROWS = 500
_COLUMNS = frozenset(("log_id", "seq", "time", "kind", "subject", "position", "data"))


class Logbook(Struct, frozen=True):
    """The records of one `log_id` that are stored. Each bears the ship's signature. See also `Gap`."""

    imo: int
    log_id: str
    begun: str
    former_log_id: str | None
    """Of the logbook from whose backup this one was restored."""
    first_seq: int
    last_seq: int
    link: str
    """The `prev` that the next record must have."""

    @classmethod
    def begun_by(cls, imo: int, first: Signed) -> "Logbook":
        """Still empty. A restored logbook's first record is taken at its word on what it follows.

        Until the true first record has come, a logbook is taken to begin at 1.
        """
        is_restored = first["seq"] > 1 and is_first(first)
        first_seq = first["seq"] if is_restored else 1
        former = plain(str(first["data"].get("former_log_id"))) if is_restored else None
        link = str(first.get("prev")) if is_restored else ""
        return cls(imo, first["log_id"], plain(first["time"]), former, first_seq, first_seq - 1, link)


def logbooks_of(database: Database, imo: int) -> dict[str, Logbook]:
    """By `log_id`, oldest first."""
    return logbooks_by_ship(database, [imo])[imo]


def logbooks_by_ship(database: Database, imos: Sequence[int] = ()) -> dict[int, dict[str, Logbook]]:
    """Of these ships, or else of all."""
    where = f"WHERE imo IN ({marks_for(imos)})" if imos else ""
    logbooks: dict[int, dict[str, Logbook]] = defaultdict(dict)
    for row in database.run(f"SELECT * FROM logbooks {where} ORDER BY begun, first_seq, log_id", *imos):
        logbooks[row[0]][row[1]] = Logbook(*row)
    return logbooks


class Appender:
    """Gathers a transaction's records, so that a hundred ships cost no more statements than one."""

    def __init__(self, database: Database) -> None:
        self.database = database
        self._received = time_in()
        self._rows: list[Row] = []
        self._logbooks: dict[tuple[int, str], Logbook] = {}

    def append(self, logbook: Logbook, records: Sequence[Signed]) -> Logbook:
        self._rows += [(logbook.imo, *_row_of(record), self._received) for record in records]
        if records[-1]["seq"] > logbook.last_seq:
            logbook = msgspec.structs.replace(logbook, last_seq=records[-1]["seq"], link=link_of(records[-1]))
        self._logbooks[logbook.imo, logbook.log_id] = logbook
        return logbook

    def read(self, logbook: Logbook, query: Query) -> Iterator[Signed]:
        """With those that have just been appended."""
        self.flush()
        return read(self.database, logbook, query)

    def flush(self) -> None:
        if self._rows:
            self.database.insert("records", self._rows)
            self.database.run_for_each(
                "INSERT INTO logbooks VALUES (?, ?, ?, ?, ?, ?, ?) "
                "ON CONFLICT (imo, log_id) DO UPDATE SET begun = excluded.begun, "
                "former_log_id = excluded.former_log_id, first_seq = excluded.first_seq, "
                "last_seq = excluded.last_seq, link = excluded.link",
                [msgspec.structs.astuple(logbook) for logbook in self._logbooks.values()],
            )
            self._rows, self._logbooks = [], {}


def read(database: Database, logbook: Logbook, query: Query) -> Iterator[Signed]:
    """The records just as the ship sent them, a page at a time."""
    return islice(map(_record_of, _rows(database, logbook, query)), query.limit)


def span(database: Database, logbook: Logbook, period: Period) -> tuple[int, int] | None:
    """The lowest and the highest `seq` in the period."""
    if period.is_all:
        return logbook.first_seq, logbook.last_seq
    terms, values = _terms_of(logbook, Query(period=period))
    # The sums keep the database on the index of times, where it would walk the whole logbook by `seq`.
    sql = f"SELECT min(seq + 0), max(seq + 0) FROM records WHERE {terms} AND seq + 0 <= ?"
    [(low, high)] = database.run(sql, *values, logbook.last_seq)
    return None if low is None else (low, high)


def _rows(database: Database, logbook: Logbook, query: Query) -> Iterator[Row]:
    low, high = span(database, logbook, query.period) or (1, 0)
    low = max(low, (query.after_seq or 0) + 1)
    high = min(high, logbook.last_seq if query.before_seq is None else query.before_seq - 1)
    terms, values = _terms_of(logbook, query)
    size = min(PAGE_ROWS, query.limit or PAGE_ROWS)
    sql = (
        f"SELECT seq, time, kind, subject, lat, lon, data, log_id, seal FROM records WHERE {terms} "
        f"AND seq BETWEEN ? AND ? ORDER BY seq {'DESC' if query.newest_first else 'ASC'} LIMIT {size}"
    )
    while low <= high:
        page = database.run(sql, *values, low, high)
        yield from page
        if len(page) < size:
            return
        low, high = (low, page[-1][0] - 1) if query.newest_first else (page[-1][0] + 1, high)


def _terms_of(logbook: Logbook, query: Query) -> tuple[str, list[object]]:
    wanted = {
        "log_id = ?": logbook.log_id,
        "time >= ?": query.period.since,
        "time <= ?": query.period.until,
    }
    given = {term: [value] for term, value in wanted.items() if value is not None}
    if query.subject is not None:
        family = f"{plain(query.subject)}."
        given[f"(subject = ? OR substr(subject, 1, {len(family)}) = ?)"] = [query.subject, family]
    if query.kinds:
        given[f"kind IN ({marks_for(query.kinds)})"] = list(query.kinds)
    values = [plain(value) for each in given.values() for value in each]
    return " AND ".join(["imo = ?", *given]), [logbook.imo, *values]


def _row_of(record: Signed) -> Row:
    """Whatever no column holds exactly goes into `seal`, so that the record can be verified again."""
    seal = {name: value for name, value in record.items() if name not in _COLUMNS}
    texts = []
    for name in ("time", "kind", "subject"):
        texts.append(plain(record[name]))
        if texts[-1] != record[name]:
            seal[name] = record[name]
    lat, lon = (record["position"]["lat"], record["position"]["lon"]) if record["position"] else (None, None)
    return record["log_id"], record["seq"], *texts, lat, lon, json_text(record["data"]), json_text(seal)


def _record_of(row: Row) -> Signed:
    seq, time, kind, subject, lat, lon, data, log_id, seal = row
    position = None if lat is None else {"lat": lat, "lon": lon}
    fields = {"seq": seq, "time": time, "kind": kind, "subject": subject, "position": position}
    return {**fields, "data": _object_in(data), "log_id": log_id, **_object_in(seal)}


def _object_in(text: str) -> Signed:
    """A row that someone has spoiled by hand is still shown, and then fails its verification."""
    try:
        return msgspec.json.decode(text, type=dict)
    except (msgspec.DecodeError, RecursionError):
        return {"unreadable": str(text)}
