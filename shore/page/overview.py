"""Which ship needs attention, and why."""

from collections import defaultdict
from typing import Literal, get_args

from msgspec import Struct

from ...alarms.position import Position
from ...alarms.records import parse_time
from ...alarms.status import Voyage
from ...web.mqtt.messages import BriefAlert
from ..source import current_log_id
from ..store.database import Database
from ..store.findings import failing_logbooks
from ..store.records import logbooks_by_ship
from ..store.ships import ShipState, fleet_state

Need = Literal["emergency", "unverified", "silent", "alarm", "away", "warning", "caution", "none"]
"""Most pressing first."""
Contact = Literal["live", "away", "silent"]

NEEDS: tuple[Need, ...] = get_args(Need)
AWAY_AFTER_S = 15 * 60


class LogbookSummary(Struct):
    verifies: bool | None
    """None while there is nothing to verify."""
    records: int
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
    alerts: dict[str, BriefAlert]
    """The worst ones."""
    alert_count: int
    logbook: LogbookSummary


class Overview:
    """The whole fleet, as the store has it at one moment."""

    def __init__(self, database: Database, now_s: float, silent_after_s: float) -> None:
        self._now_s = now_s
        self._silent_after_s = silent_after_s
        self._ships = fleet_state(database)
        self._logbooks = logbooks_by_ship(database)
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
        if contact != "live":
            needs.append(contact)
        if logbook.verifies is False:
            needs.append("unverified")
        return ShipSummary(
            imo=ship.imo,
            name=ship.name,
            need=min(needs, key=NEEDS.index),
            contact=contact,
            last_contact=ship.last_contact,
            quiet_s=round(quiet_s),
            voyage=status.voyage if status else None,
            position=status.position if status else None,
            alerts=dict(alerts[:most_alerts]),
            alert_count=len(alerts),
            logbook=logbook,
        )

    def _contact_of(self, ship: ShipState, quiet_s: float) -> Contact:
        if ship.last_contact is None or quiet_s > self._silent_after_s:
            return "silent"
        return "live" if ship.online and ship.status and quiet_s < AWAY_AFTER_S else "away"

    def _logbook_of(self, ship: ShipState) -> LogbookSummary:
        logbooks, failing = self._logbooks[ship.imo], self._failing[ship.imo]
        current = logbooks.get(current_log_id(ship, logbooks) or "")
        named, on_board = (ship.status.log_id, ship.status.last_seq) if ship.status else (None, 0)
        # A review answers for a finding, but not for the logbook in use while that is held up by it.
        fails = not all(failing.values()) or named in failing
        return LogbookSummary(
            verifies=False if fails else bool(logbooks) or None,
            records=sum(each.last_seq - each.first_seq + 1 for each in logbooks.values()),
            waiting=max(on_board - (logbooks[named].last_seq if named in logbooks else 0), 0),
            logbooks=len(logbooks),
            begun=current.begun if current else None,
        )


def _gravity(alert: BriefAlert) -> tuple[int, bool]:
    return NEEDS.index(alert.priority), alert.state == "rectified"


def _urgency(ship: ShipSummary) -> tuple[object, ...]:
    longest_quiet_first = ship.last_contact or "" if ship.need in ("silent", "away") else ""
    worst = min(map(_gravity, ship.alerts.values()), default=(len(NEEDS), False))
    return NEEDS.index(ship.need), longest_quiet_first, worst, ship.name.casefold(), ship.imo
