"""The table `findings`: what stays in view until someone ashore has reviewed it."""

from collections import defaultdict
from collections.abc import Sequence
from hashlib import sha256

from msgspec import Struct

from ...logbook.canonical import canonical
from ...logbook.chain import Signed, is_first
from ...web.mqtt.messages import Seq
from .database import Database, marks_for
from .values import json_text, plain, time_in

Problem = str
"""One of FAILURES, "emergency", "exceedance", or what else a genuine record tells of, such as "restore"."""
FAILURES = ("conflict", "unverified", "missing")
"""Of a record's check."""
_IS_FAILURE = f"problem IN {FAILURES}"

MAX_OPEN = 1000
"""For one ship and problem, so that whoever has its login cannot fill the disk."""
MAX_RECORD_BYTES = 1_000_000


class Finding(Struct, frozen=True):
    imo: int
    log_id: str
    seq: int
    digest: str
    """Tells different claims to one `seq` apart."""
    problem: Problem
    reason: str
    """That of a failure reads after "Record 41". Any other is a sentence."""
    record: str | None
    received: str
    reviewed: str | None = None
    reviewed_by: str | None = None

    @classmethod
    def of(cls, imo: int, record: Signed, problem: Problem, reason: str) -> "Finding":
        text = json_text(record)
        kept = text if len(text) <= MAX_RECORD_BYTES else None
        digest = digest_of(record) if problem in FAILURES else f"{problem}:{digest_of(record)}"
        return cls(imo, record["log_id"], record["seq"], digest, problem, plain(reason), kept, time_in())


class FindingKey(Struct, frozen=True):
    log_id: str
    seq: Seq
    digest: str


def digest_of(record: Signed) -> str:
    return sha256(canonical(record)).hexdigest()[:32]


def open_problems(database: Database, imo: int) -> dict[Problem, int]:
    """How many findings of each kind nobody has reviewed."""
    sql = "SELECT problem, count(*) FROM findings WHERE imo = ? AND reviewed IS NULL GROUP BY problem"
    return dict(database.run(sql, imo))


def open_problems_by_ship(database: Database) -> dict[int, dict[Problem, int]]:
    counts: dict[int, dict[Problem, int]] = defaultdict(dict)
    sql = "SELECT imo, problem, count(*) FROM findings WHERE reviewed IS NULL GROUP BY imo, problem"
    for imo, problem, count in database.run(sql):
        counts[imo][problem] = count
    return counts


def came_unverified(database: Database, imo: int, log_id: str, seq: int) -> bool:
    sql = "SELECT 1 FROM findings WHERE imo = ? AND log_id = ? AND seq = ? AND problem = 'unverified'"
    return bool(database.run(sql, imo, log_id, seq))


def ships_with_failures(database: Database, imos: Sequence[int]) -> set[int]:
    sql = f"SELECT DISTINCT imo FROM findings WHERE imo IN ({marks_for(imos)}) AND {_IS_FAILURE}"
    return {imo for (imo,) in database.run(sql, *imos)}


def add_finding(database: Database, finding: Finding) -> bool:
    """Whether it is new."""
    sql = "INSERT INTO findings VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING RETURNING seq"
    return bool(database.run(sql, *(getattr(finding, name) for name in Finding.__struct_fields__)))


def withdraw_findings(database: Database, imo: int, stored: Sequence[Signed]) -> None:
    """Those that these records prove wrong: one has come after all, or its ship's key was added since."""
    log_id, first_seq = stored[0]["log_id"], stored[0]["seq"]
    where = "FROM findings WHERE imo = ? AND log_id = ? AND seq"
    if is_first(stored[0]):  # a restored logbook, which was taken to begin at 1
        database.run(f"DELETE {where} < ? AND problem = 'missing'", imo, log_id, first_seq)
    sql = f"SELECT seq, digest, problem {where} BETWEEN ? AND ?"
    for seq, digest, problem in database.run(sql, imo, log_id, first_seq, stored[-1]["seq"]):
        if problem == "missing" or digest == digest_of(stored[seq - first_seq]):
            database.run(f"DELETE {where} = ? AND digest = ?", imo, log_id, seq, digest)


def findings_of(database: Database, imo: int, limit: int) -> list[Finding]:
    """Those not reviewed first, with the gravest on top. Then the ones last reviewed."""
    order = (
        "ORDER BY reviewed IS NOT NULL, reviewed DESC, problem <> 'emergency', problem <> 'exceedance', "
        "problem = 'conflict', received DESC, log_id, seq"
    )
    rows = database.run(f"SELECT * FROM findings WHERE imo = ? {order} LIMIT ?", imo, limit)
    return [Finding(*row) for row in rows]


def failing_logbooks(database: Database) -> list[tuple[int, str, bool]]:
    """Each `imo` and `log_id` that a finding is against or holds up, and whether all are reviewed."""
    rows = database.run(
        "SELECT imo, log_id, count(*) = count(reviewed) "
        "FROM findings LEFT JOIN logbooks USING (imo, log_id) "
        f"WHERE {_IS_FAILURE} AND (reviewed IS NULL OR seq = coalesce(last_seq + 1, seq)) "
        "GROUP BY imo, log_id"
    )
    return [(imo, log_id, bool(is_reviewed)) for imo, log_id, is_reviewed in rows]


def review_findings(
    database: Database, imo: int, by: str, received_until: str, only: FindingKey | None = None
) -> None:
    sql = "UPDATE findings SET reviewed = ?, reviewed_by = ? "
    sql += "WHERE imo = ? AND reviewed IS NULL AND received <= ?"
    values: list[object] = [time_in(), plain(by), imo, plain(received_until)]
    if only:
        sql += " AND log_id = ? AND seq = ? AND digest = ?"
        values += plain(only.log_id), only.seq, plain(only.digest)
    database.run(sql, *values)
