"""Which ship needs attention, and why."""

from collections import defaultdict
from itertools import islice
from typing import Literal, get_args

from msgspec import Struct

from ...alarms.figures import Headline
from ...alarms.position import Position
from ...alarms.records import parse_time
from ...alarms.status import Voyage
from ...web.mqtt.messages import BriefAlert
from ..source import current_log_id
from ..store.database import Database
from ..store.findings import Problem, failing_logbooks, open_problems_by_ship
from ..store.gaps import gaps_of
from ..store.records import logbooks_by_ship
from ..store.ships import ShipState, fleet_state

Need = Literal[
    "emergency",
    "past_emergency",
    "unverified",
    "silent",
    "alarm",
    "exceedance",
    "finding",
    "away",
    "warning",
    "caution",
    "none",
]
"""Most pressing first."""
Contact = Literal["live", "away", "silent"]

NEEDS: tuple[Need, ...] = get_args(Need)
AWAY_AFTER_S = 15 * 60
MAX_HEADLINES = 3
_NEED_OF_PROBLEM: dict[Problem, Need] = {"emergency": "past_emergency", "exceedance": "exceedance"}


class LogbookSummary(Struct):
    verifies: bool | None
    """None while there is nothing to verify."""
    records: int
    gaps: int
    """In the logbook in use. With any, it does not verify, but needs nobody once it has been reviewed."""
    lacking: int
    """The records in those gaps."""
    waiting: int
    """On board, as of the ship's last status."""
    logbooks: int
    begun: str | None


class ShipSummary(Struct):
    imo: int
    name: str
    need: Need
    contact: Contact
    last_contact: str | None
    quiet_s: float
    voyage: Voyage | None
    position: Position | None
    headlines: dict[str, Headline]
    status_time: str | None
    """By her own clock."""
    alerts: dict[str, BriefAlert]
    """The worst ones, and those that are over after all that are not."""
    alert_count: int
    to_review: dict[Problem, int]
    logbook: LogbookSummary


class Overview:
    """The whole fleet, as the store has it at one moment."""

    def __init__(self, database: Database, now_s: float, silent_after_s: float) -> None:
        self._now_s = now_s
        self._silent_after_s = silent_after_s
        self._ships = fleet_state(database)
        self._logbooks = logbooks_by_ship(database)
        self._gaps = gaps_of(database)
        self._to_review = open_problems_by_ship(database)
        self._failing: dict[int, dict[str, bool]] = defaultdict(dict)
        for imo, log_id, is_reviewed in failing_logbooks(database):
            self._failing[imo][log_id] = is_reviewed

    def by_need(self, most_alerts: int) -> list[ShipSummary]:
        return sorted((self.summary_of(ship, most_alerts) for ship in self._ships), key=_urgency)

    def summary_of(self, ship: ShipState, most_alerts: int) -> ShipSummary:
        status, quiet_s = ship.status, max(self._now_s - parse_time(ship.quiet_since), 0)
        alerts = sorted(status.alerts.items() if status else (), key=lambda item: _gravity(item[1]))
        contact, logbook = self._contact_of(ship, quiet_s), self._logbook_of(ship)
        needs: list[Need] = [alerts[0][1].priority if alerts else "none"]
        if status and _is_dire(status.headlines):
            needs.append("emergency")
        if contact != "live":
            needs.append(contact)
        if self._fails(ship):
            needs.append("unverified")
        needs += (_NEED_OF_PROBLEM.get(problem, "finding") for problem in self._to_review[ship.imo])
        return ShipSummary(
            imo=ship.imo,
            name=ship.name,
            need=min(needs, key=NEEDS.index),
            contact=contact,
            last_contact=ship.last_contact,
            quiet_s=round(quiet_s),
            voyage=status.voyage if status else None,
            position=status.position if status else None,
            headlines=dict(islice(status.headlines.items(), MAX_HEADLINES)) if status else {},
            status_time=status.time if status else None,
            alerts=dict(sorted(alerts, key=lambda item: item[1].state == "rectified")[:most_alerts]),
            alert_count=len(alerts),
            to_review=self._to_review[ship.imo],
            logbook=logbook,
        )

    def _contact_of(self, ship: ShipState, quiet_s: float) -> Contact:
        if ship.last_contact is None or quiet_s > self._silent_after_s:
            return "silent"
        return "live" if ship.online and ship.status and quiet_s < AWAY_AFTER_S else "away"

    def _fails(self, ship: ShipState) -> bool:
        """A review answers for a finding, but not for the logbook in use while that is held up by it."""
        failing = self._failing[ship.imo]
        return not all(failing.values()) or bool(ship.status and ship.status.log_id in failing)

    def _logbook_of(self, ship: ShipState) -> LogbookSummary:
        logbooks = self._logbooks[ship.imo]
        current = logbooks.get(current_log_id(ship, logbooks) or "")
        named, on_board = (ship.status.log_id, ship.status.last_seq) if ship.status else (None, 0)
        gaps = self._gaps[ship.imo, current.log_id] if current else []
        lacking = sum(gap.lacking for log_id in logbooks for gap in self._gaps[ship.imo, log_id])
        return LogbookSummary(
            verifies=False if gaps or self._fails(ship) else bool(logbooks) or None,
            records=sum(each.last_seq - each.first_seq + 1 for each in logbooks.values()) - lacking,
            gaps=len(gaps),
            lacking=sum(gap.lacking for gap in gaps),
            waiting=max(on_board - (logbooks[named].last_seq if named in logbooks else 0), 0),
            logbooks=len(logbooks),
            begun=current.begun if current else None,
        )


def _is_dire(headlines: dict[str, Headline]) -> bool:
    """A ship may be foretold lost long before her water reaches the main alarm."""
    return any(each.tone == "bad" and not each.drill for each in headlines.values())


def _gravity(alert: BriefAlert) -> tuple[int, bool]:
    return NEEDS.index(alert.priority), alert.state == "rectified"


def _urgency(ship: ShipSummary) -> tuple[object, ...]:
    longest_quiet_first = ship.last_contact or "" if ship.need in ("silent", "away") else ""
    worst = min(map(_gravity, ship.alerts.values()), default=(len(NEEDS), False))
    dire_first = not _is_dire(ship.headlines)
    return NEEDS.index(ship.need), dire_first, longest_quiet_first, worst, ship.name.casefold(), ship.imo
