"""Checks and stores what ships have sent, and says which receipts follow. It runs on the store's thread."""

import logging
from collections.abc import Sequence
from itertools import groupby
from operator import itemgetter
from typing import Any

import msgspec
from msgspec import Struct

from ..logbook.chain import Signed
from ..web.mqtt.messages import BriefStatus, Receipt
from .asking import Halt
from .checking import check
from .events import events_in_records, events_in_status, failed_verification
from .fleet import Fleet
from .inbox import Mail, Message
from .payloads import Malformed, records_in
from .store.database import Database, Unavailable
from .store.findings import (
    MAX_OPEN,
    Finding,
    add_finding,
    open_problems,
    ships_with_findings,
    withdraw_findings,
)
from .store.notices import Notice, add_notice
from .store.records import Appender, logbooks_by_ship
from .store.ships import lock_ships, save_ships
from .store.values import time_in

MAX_LOG_IDS = 8
"""In one ship's turn. An honest one has one, or a few after a restore."""

log = logging.getLogger(__name__)


class Outcome(Struct):
    imo: int
    receipts: list[Receipt]
    malformed: int


class Intake:
    def __init__(self, fleet: Fleet) -> None:
        self._fleet = fleet
        self._halts: dict[int, dict[str, Halt]] = {imo: {} for imo in fleet.ships}

    def take(self, database: Database, mails: Sequence[Mail]) -> list[Outcome]:
        """All is committed when this returns."""
        try:
            with database.transaction():
                desk = _Desk(database, self._fleet, [mail.imo for mail in mails])
                outcomes = [_Turn(desk, mail, self._halts[mail.imo]).take() for mail in mails]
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
        self.doubted = ships_with_findings(database, imos)
        self.records = Appender(database)


class _Turn:
    """One ship's part of a transaction."""

    def __init__(self, desk: _Desk, mail: Mail, halts: dict[str, Halt]) -> None:
        self._desk, self._mail, self._halts = desk, mail, halts
        self._database, self._fleet = desk.database, desk.fleet
        self._ship, self._logbooks = desk.ships[mail.imo], desk.logbooks[mail.imo]
        self._is_owed_receipt = mail.is_owed_receipt
        self._heard_log_ids: set[str] = set()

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
            self._halts.clear()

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
        self._ship.status = _with_times_raised(status, last)
        self._notify(*events_in_status(self._ship))
        if status.log_id and (message.is_retained or status.last_seq > self._stored(status.log_id).seq):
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

    def _store(self, log_id: str, records: list[Signed]) -> None:
        store, ship = self._desk.records, self._ship
        checked = check(store, self._fleet.ships[ship.imo], self._logbooks.get(log_id), records)
        if checked.logbook and checked.sound:
            if self._logbooks and log_id not in self._logbooks:
                log.info("IMO %d has begun a new logbook, %s", ship.imo, log_id)
            self._logbooks[log_id] = logbook = store.append(checked.logbook, checked.sound)
            self._is_owed_receipt |= checked.sound[0]["seq"] == logbook.first_seq > 1  # for its former
            if ship.imo in self._desk.doubted:
                withdraw_findings(self._database, ship.imo, checked.sound)
            self._notify(*events_in_records(store, ship, logbook, checked.sound))
        if checked.is_refused:
            self._halt_of(log_id).refusals += 1
        if checked.beyond_gap and self._halt_of(log_id).sees_lasting_gap(checked.beyond_gap):
            reason = f"is missing on board too: the ship goes on at record {checked.beyond_gap}"
            seq = self._stored(log_id).seq + 1
            checked.findings.append(Finding(ship.imo, log_id, seq, "", "missing", reason, None, time_in()))
        if checked.findings:
            self._raise(checked.findings)

    def _raise(self, findings: Sequence[Finding]) -> None:
        """One notification stands for all findings of its kind, until they have been reviewed."""
        self._desk.doubted.add(self._ship.imo)
        already = open_problems(self._database, self._ship.imo)
        for finding in findings:
            if already.get(finding.problem, 0) < MAX_OPEN and add_finding(self._database, finding):
                if finding.problem not in already:
                    log.warning("IMO %d: record %d %s", finding.imo, finding.seq, finding.reason)
                    self._notify(failed_verification(self._ship, finding))
                already[finding.problem] = already.get(finding.problem, 0) + 1

    def _receipts(self) -> list[Receipt]:
        log_ids = self._heard_log_ids | (self._unfinished_log_ids() if self._is_owed_receipt else set())
        receipts = [self._stored(log_id) for log_id in sorted(log_ids)]
        halts = {halt.at: halt for halt in self._halts.values()}
        return [receipt for receipt in receipts if receipt not in halts or halts[receipt].may_ask()]

    def _unfinished_log_ids(self) -> set[str]:
        """The logbook in use, and any that a restored one goes on from and that is not yet whole here."""
        status = self._ship.status
        log_ids = {status.log_id} if status and status.log_id else set(list(self._logbooks)[-1:])
        for each in self._logbooks.values():
            if each.former_log_id and self._stored(each.former_log_id).seq < each.first_seq - 1:
                log_ids.add(each.former_log_id)
        return log_ids

    def _stored(self, log_id: str) -> Receipt:
        return Receipt(log_id, self._logbooks[log_id].last_seq if log_id in self._logbooks else 0)

    def _halt_of(self, log_id: str) -> Halt:
        halt, stored = self._halts.pop(log_id, None), self._stored(log_id)
        if len(self._halts) >= MAX_LOG_IDS:
            del self._halts[next(iter(self._halts))]
        self._halts[log_id] = halt if halt and halt.at == stored else Halt(stored)
        return self._halts[log_id]

    def _note_contact(self, message: Message[Any]) -> None:
        if not message.is_retained:
            self._ship.last_contact = time_in()

    def _notify(self, *notices: Notice) -> None:
        for notice in notices if self._fleet.webhook else ():
            add_notice(self._database, notice)


def _with_times_raised(status: BriefStatus, last: BriefStatus | None) -> BriefStatus:
    """An alert that does not say when it was raised dates from when shore first saw it."""
    for alert_id, alert in status.alerts.items():
        if not alert.raised:
            earlier = last.alerts.get(alert_id) if last else None
            status.alerts[alert_id] = msgspec.structs.replace(
                alert, raised=earlier.raised if earlier else status.time
            )
    return status
