"""What the page shows of one ship: its logbooks, its findings, its readings, and its way across the map."""

from typing import Any

import msgspec

from ...alarms.wording import describe
from ...logbook.chain import Signed
from ...logbook.query import Query
from ...reports.words import seconds_between
from ..source import ShoreSource, current_log_id
from ..store.database import Database
from ..store.findings import FAILURES, Finding, findings_of, open_problems
from ..store.records import Logbook, logbooks_of, read
from ..store.ships import ShipState

MAX_FINDINGS = 20
TRACK_HOURS = 30 * 24
LATEST_RECORDS = 100
"""Their positions carry the track on from the last hourly one."""
MAX_DISCHARGES = 100


def logbooks_and_findings(database: Database, ship: ShipState) -> dict[str, object]:
    logbooks = logbooks_of(database, ship.imo)
    findings = findings_of(database, ship.imo, MAX_FINDINGS)
    return {
        "log_id": current_log_id(ship, logbooks),
        "logbooks": list(logbooks.values()),
        "findings": [_beside_stored(database, each, logbooks.get(each.log_id)) for each in findings],
        "open_findings": sum(open_problems(database, ship.imo).values()),
    }


def readings_of(ship: ShipState, quiet_s: float) -> dict[str, object]:
    """Their age is by the ship's clock up to her last status, and by shore's from then on."""
    if not (ship.status and (readings := ship.status.readings)):
        return {"readings": None, "readings_age_s": None}
    age_s = abs(seconds_between(readings.time, ship.status.time) or 0) + quiet_s
    return {"readings": readings, "readings_age_s": round(age_s)}


def track_of(database: Database, ship: ShipState) -> dict[str, object]:
    source = ShoreSource(database, ship)

    def latest(limit: int, *kinds: str) -> list[Signed]:
        found = source.records(Query(kinds=kinds, newest_first=True, limit=limit))
        return [record for record in found if record["position"]]

    discharges = latest(2 * MAX_DISCHARGES, "discharge")
    fixes = {
        each["seq"]: each["position"] for each in latest(TRACK_HOURS, "position") + latest(LATEST_RECORDS)
    }
    return {
        "imo": ship.imo,
        "track": [(round(at["lat"], 4), round(at["lon"], 4)) for _, at in sorted(fixes.items())],
        "discharges": [_discharge_of(each) for each in discharges if each["data"].get("event") == "end"],
    }


def _discharge_of(end: Signed) -> dict[str, object]:
    figures = {name: end["data"].get(name) for name in ("volume_m3", "max_ppm", "exceedance")}
    return {"time": end["time"], "subject": end["subject"], "position": end["position"], **figures}


def _beside_stored(database: Database, finding: Finding, logbook: Logbook | None) -> dict[str, Any]:
    query = Query(after_seq=finding.seq - 1, before_seq=finding.seq + 1)
    is_failure = finding.problem in FAILURES
    return {
        **msgspec.structs.asdict(finding),
        "record": msgspec.Raw(finding.record or "null"),
        "stored": next(read(database, logbook, query), None) if logbook and is_failure else None,
        "is_failure": is_failure,
        "words": None if is_failure else _figures_in(finding.record),
    }


def _figures_in(text: str | None) -> str | None:
    """What a genuine record says beyond its finding's reason. A `system` record's words are that reason."""
    record = msgspec.json.decode(text or "null")
    return describe(record["kind"], record["data"]) if record and record["kind"] != "system" else None
