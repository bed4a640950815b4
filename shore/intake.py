"""Checks and stores what ships have sent, and says which receipts follow. It runs on the store's thread."""

import logging
import time
from collections.abc import Iterable, Sequence
from itertools import groupby
from operator import itemgetter
from typing import Any

import msgspec
from msgspec import Struct

from ..logbook.chain import Signed
from ..web.mqtt.messages import BriefStatus, Receipt
from .asking import Asking
from .checking import check
from .events import Told, first_of_its_kind, told_by_records, told_by_status
from .fleet import Fleet
from .inbox import Mail, Message
from .payloads import Malformed, keeping_readings, records_in
from .shelf import Shelf
from .store.database import Database, Unavailable
from .store.findings import (
    MAX_OPEN,
    Finding,
    add_finding,
    came_unverified,
    open_problems,
    ships_with_failures,
    withdraw_findings,
)
from .store.gaps import Gap, gaps_of
from .store.notices import add_notice
from .store.records import Appender, logbooks_by_ship
from .store.ships import lock_ships, save_ships
from .store.values import time_in

MAX_LOG_IDS = 8
"""In one ship's turn. An honest one has one, or a few after a restore."""

_STRAY = "bears the ship's signature, but does not follow on from the record stored before it"
_MISSING = (
    "has not arrived{more}, though later ones have and the ship was asked again. "
    "The cause may be on the way, such as the broker's size limit, or on board"
)

log = logging.getLogger(__name__)


class Outcome(Struct):
    imo: int
    receipts: list[Receipt]
    malformed: int


class Intake:
    def __init__(self, fleet: Fleet) -> None:
        self._fleet = fleet
        self._askings: dict[int, dict[str, Asking]] = {imo: {} for imo in fleet.ships}

    def take(self, database: Database, mails: Sequence[Mail]) -> list[Outcome]:
        """All is committed when this returns."""
        try:
            with database.transaction():
                desk = _Desk(database, self._fleet, [mail.imo for mail in mails])
                outcomes = [_Turn(desk, mail, self._askings[mail.imo]).take() for mail in mails]
                desk.records.flush()
                save_ships(database, desk.ships.values())
                return outcomes
        except Unavailable:
            raise
        except Exception:
            # Whatever one ship has found to trip us with, the others' records are stored.
            if len(mails) > 1:
                return [outcome for mail in mails for outcome in self.take(database, [mail])]
            log.exception("IMO %d: what it sent could not be stored", mails[0].imo)
            return [Outcome(mails[0].imo, [], 1)]


class _Desk:
    """What a transaction works on. It is read afresh each time, as the store may have been lost."""

    def __init__(self, database: Database, fleet: Fleet, imos: Sequence[int]) -> None:
        self.database, self.fleet = database, fleet
        self.ships = lock_ships(database, imos)
        self.logbooks = logbooks_by_ship(database, imos)
        self.doubted = ships_with_failures(database, imos)
        self.gaps = gaps_of(database, imos)
        self.records = Appender(database)


class _Turn:
    """One ship's part of a transaction."""

    def __init__(self, desk: _Desk, mail: Mail, askings: dict[str, Asking]) -> None:
        self._desk, self._mail, self._askings = desk, mail, askings
        self._database, self._fleet = desk.database, desk.fleet
        self._ship, self._logbooks = desk.ships[mail.imo], desk.logbooks[mail.imo]
        self._is_owed_receipt = mail.is_owed_receipt
        self._heard_log_ids: set[str] = set()
        self._differing_log_ids: set[str] = set()
        self._now_s = time.monotonic()

    def take(self) -> Outcome:
        if self._mail.online:
            self._take_online(self._mail.online)
        if self._mail.status:
            self._take_status(self._mail.status)
        malformed = 0
        for batch in self._mail.batches:
            try:
                self._take_records(batch)
            except Malformed:
                malformed += 1
        return Outcome(self._ship.imo, self._receipts(), malformed)

    def _take_online(self, message: Message[bool]) -> None:
        self._ship.online = message.content
        if self._ship.online:
            self._note_contact(message)
            self._is_owed_receipt = True
            self._askings.clear()

    def _take_status(self, message: Message[BriefStatus]) -> None:
        status, last = message.content, self._ship.status
        if not message.is_retained:
            self._note_contact(message)
            self._ship.online |= self._mail.online is None
        elif last is None or status.time > last.time:
            # It was sent while this receiver was away, and only the ship's clock says when.
            self._ship.last_contact = max(self._ship.last_contact or "", min(status.time, time_in()))
        else:
            status = last
        self._ship.status = _with_times_raised(keeping_readings(status, last), last)
        self._raise(told_by_status(self._ship))
        if status.log_id and (message.is_retained or status.last_seq > self._receipt_seq(status.log_id)):
            self._is_owed_receipt = True

    def _take_records(self, message: Message[bytes]) -> None:
        records = sorted(records_in(message.content), key=itemgetter("log_id", "seq"))
        if len(self._heard_log_ids | {record["log_id"] for record in records}) > MAX_LOG_IDS:
            raise Malformed
        self._note_contact(message)
        for log_id, group in groupby(records, itemgetter("log_id")):
            self._heard_log_ids.add(log_id)
            # Where two claim one `seq`, the second is held against the first once that is stored.
            claims = [list(same) for _, same in groupby(group, itemgetter("seq"))]
            self._store(log_id, [same[0] for same in claims])
            if seconds := [same[-1] for same in claims if len(same) > 1]:
                self._store(log_id, seconds)
            self._asking_of(log_id).hear(claims[0][0]["seq"], claims[-1][0]["seq"], self._receipt_seq(log_id))

    def _store(self, log_id: str, records: list[Signed]) -> None:
        ship, shelf = self._ship, self._shelf_of(log_id)
        checked = check(shelf, self._fleet.ships[ship.imo], records)
        for run in filter(shelf.has_room_for, checked.runs):
            strays = shelf.add(run)
            assert shelf.logbook
            if self._logbooks and log_id not in self._logbooks:
                log.info("IMO %d has begun a new logbook, %s", ship.imo, log_id)
            self._logbooks[log_id] = shelf.logbook
            self._is_owed_receipt |= run[0]["seq"] == shelf.logbook.first_seq > 1  # for its former
            if ship.imo in self._desk.doubted:
                withdraw_findings(self._database, ship.imo, run)
            self._raise(told_by_records(self._desk.records, ship, shelf.logbook, run))
            checked.findings += (Finding.of(ship.imo, each, "unverified", _STRAY) for each in strays)
            self._differing_log_ids |= {log_id} if strays else set()
        if shelf.logbook and checked.retold:
            self._raise(told_by_records(self._desk.records, ship, shelf.logbook, checked.retold))
            self._differing_log_ids.add(log_id)
        self._raise_failures(checked.findings)

    def _raise_failures(self, findings: Sequence[Finding]) -> None:
        if findings:
            self._desk.doubted.add(self._ship.imo)
            self._raise((finding, None) for finding in findings)

    def _raise(self, told: Iterable[Told]) -> None:
        already = None
        for finding, notice in told:
            already = already or open_problems(self._database, self._ship.imo)
            if already.get(finding.problem, 0) < MAX_OPEN and add_finding(self._database, finding):
                if finding.problem not in already:
                    log.warning("IMO %d has a finding (%s): %r", finding.imo, finding.problem, finding.reason)
                    notice = notice or first_of_its_kind(self._ship, finding)
                already[finding.problem] = already.get(finding.problem, 0) + 1
            if notice and self._fleet.webhook:
                add_notice(self._database, notice)

    def _receipts(self) -> list[Receipt]:
        log_ids = self._heard_log_ids | (self._unfinished_log_ids() if self._is_owed_receipt else set())
        receipts = []
        for log_id in sorted(log_ids):
            shelf, asking = self._shelf_of(log_id), self._asking_of(log_id)
            self._raise_lasting(log_id, asking.give_up(shelf.gaps, self._now_s))
            seq = self._receipt_seq(log_id)
            if asking.may_ask(shelf.last_seq, self._now_s):
                receipts.append(Receipt(log_id, seq, differs=log_id in self._differing_log_ids))
        return receipts

    def _raise_lasting(self, log_id: str, gaps: Sequence[Gap]) -> None:
        """Shore cannot tell where they were lost, and so blames nobody."""
        imo = self._ship.imo
        for gap in gaps:
            if gap.lacking > 1 or not came_unverified(self._database, imo, log_id, gap.after_seq + 1):
                more = f", nor any up to {gap.before_seq - 1}" * (gap.lacking > 1)
                reason = _MISSING.format(more=more)
                self._raise_failures(
                    [Finding(imo, log_id, gap.after_seq + 1, "", "missing", reason, None, time_in())]
                )

    def _unfinished_log_ids(self) -> set[str]:
        """The logbook in use, and any other that is known not to be whole here."""
        status = self._ship.status
        log_ids = {status.log_id} if status and status.log_id else set(list(self._logbooks)[-1:])
        for each in self._logbooks.values():
            if any(gap.lacking for gap in self._shelf_of(each.log_id).gaps):
                log_ids.add(each.log_id)
            if each.former_log_id and self._shelf_of(each.former_log_id).last_seq < each.first_seq - 1:
                log_ids.add(each.former_log_id)
        return log_ids

    def _receipt_seq(self, log_id: str) -> int:
        shelf = self._shelf_of(log_id)
        return self._asking_of(log_id).receipt_seq(shelf.gaps, shelf.last_seq, self._now_s)

    def _shelf_of(self, log_id: str) -> Shelf:
        imo = self._ship.imo
        return Shelf(self._desk.records, imo, self._logbooks.get(log_id), self._desk.gaps[imo, log_id])

    def _asking_of(self, log_id: str) -> Asking:
        asking = self._askings.pop(log_id, None) or Asking()
        if len(self._askings) >= MAX_LOG_IDS:
            del self._askings[next(iter(self._askings))]
        self._askings[log_id] = asking
        return asking

    def _note_contact(self, message: Message[Any]) -> None:
        if not message.is_retained:
            self._ship.last_contact = time_in()


def _with_times_raised(status: BriefStatus, last: BriefStatus | None) -> BriefStatus:
    """An alert that does not say when it was raised dates from when shore first saw it."""
    for alert_id, alert in status.alerts.items():
        if not alert.raised:
            earlier = last.alerts.get(alert_id) if last else None
            status.alerts[alert_id] = msgspec.structs.replace(
                alert, raised=earlier.raised if earlier else status.time
            )
    return status
