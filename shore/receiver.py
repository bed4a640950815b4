"""Hears the fleet through the broker, has it stored, and sends the receipts."""

import asyncio
import logging
import socket
import time
from hashlib import sha256
from typing import NoReturn

import msgspec

from ..config.errors import Refused
from ..web.mqtt.connection import Connection, together
from ..web.mqtt.credentials import read_credentials
from ..web.mqtt.messages import LONGEST_WAIT_S, Receipt, Request, topic_of
from ..web.mqtt.retry import Retry
from .fleet import Fleet
from .inbox import MAX_MESSAGE_BYTES, Inbox, Mail, Message
from .intake import Intake, Outcome
from .payloads import Malformed, keeping_readings, online_in, status_in
from .rounds import Rounds
from .store.database import Database
from .store.ships import enrol
from .store.worker import Worker
from .upgrade import open_to_receive

STORE_RETRY_S = 1.0
RECEIPTS_AT_ONCE = 100

log = logging.getLogger(__name__)


class Receiver:
    def __init__(self, fleet: Fleet) -> None:
        self.name = f"{socket.gethostname()}:{fleet.path.resolve()}"
        self.store = Worker(self._open_store)
        self.store_fault: str | None = None
        self._fleet = fleet
        self._credentials = read_credentials(fleet.broker)
        self._retry = Retry(f"the broker at {fleet.broker.address}")
        self._imo_of = {str(imo): imo for imo in fleet.ships}
        self._inbox = Inbox()
        self._intake = Intake(fleet)
        self._rounds = Rounds(fleet, self.name)
        self._last_receipts: dict[int, Receipt] = {}
        self._unsent: dict[tuple[int, str], Receipt | Request] = {}
        self._held_s: dict[int, float] = {}
        """When each ship that is pausing was last asked to."""
        self._has_mail, self._has_receipts, self._must_greet = (asyncio.Event() for _ in range(3))
        self._loop = asyncio.get_running_loop()

    @property
    def is_connected(self) -> bool:
        return self._retry.is_connected

    async def run(self) -> None:
        await together(self._retry.run(self._session), self._store_mail())

    def ask_for_readings(self, imo: int) -> None:
        if self.is_connected:
            self._unsent[imo, ""] = Request("readings")
            self._has_receipts.set()

    def _open_store(self) -> Database:
        """Whatever kept it shut, it may now hold less than the ships have been told."""
        database = open_to_receive(self._fleet.store)
        enrol(database, self.name, self._fleet.ships.values())
        self._loop.call_soon_threadsafe(self._must_greet.set)
        return database

    async def _session(self) -> None:
        identifier = f"keelwatch-shore-{sha256(self.name.encode()).hexdigest()[:7]}"
        async with Connection(self._fleet.broker, self._credentials, identifier, self._hear) as connection:
            self._unsent.clear()
            self._must_greet.set()
            await connection.serve(together(self._greet(connection), self._send_receipts(connection)))

    async def _greet(self, connection: Connection) -> NoReturn:
        """Subscribing brings each ship's retained status, which names the logbook to ask for."""
        while True:
            await self._must_greet.wait()
            self._must_greet.clear()
            for leaf in ("records", "status", "online"):
                await connection.subscribe(topic_of("+", leaf))
            if not self.is_connected:
                self._retry.note_connected()
            for imo in self._fleet.ships:
                self._inbox.news_of(imo).is_owed_receipt = True
            self._has_mail.set()

    def _hear(self, topic: str, payload: bytes, is_retained: bool) -> None:
        _, number, leaf = topic.split("/")
        imo = self._imo_of.get(number)
        if imo is None:
            if number not in self._rounds.others:
                self._rounds.count_dropped("unknown ship", topic)
        elif len(payload) > MAX_MESSAGE_BYTES:
            self._rounds.count_dropped("oversized", topic)
        elif leaf == "records":
            self._hear_records(imo, topic, Message(payload, is_retained))
        else:
            try:
                if leaf == "status":
                    status, mail = status_in(payload), self._inbox.news_of(imo)
                    last = mail.status.content if mail.status else None
                    mail.status = Message(keeping_readings(status, last), is_retained)
                else:
                    self._inbox.news_of(imo).online = Message(online_in(payload), is_retained)
            except Malformed:
                self._rounds.count_dropped("malformed", topic)
        self._has_mail.set()

    def _hear_records(self, imo: int, topic: str, message: Message[bytes]) -> None:
        if not self._inbox.add_batch(imo, message):
            self._rounds.count_dropped("overload", topic)
            self._inbox.news_of(imo).is_owed_receipt = True
        is_held = time.monotonic() - self._held_s.get(imo, -LONGEST_WAIT_S) < LONGEST_WAIT_S / 2
        if self._inbox.is_behind and not is_held and imo in self._last_receipts:
            self._post(imo, self._last_receipts[imo])

    async def _store_mail(self) -> NoReturn:
        mails: list[Mail] = []
        while True:
            self._has_mail.clear()
            mails = mails or self._inbox.take()
            try:
                if mails:
                    self._answer(await self.store.call(self._intake.take, mails))
                    mails = []
                await self._rounds.make_if_due(self.store)
            except Refused as fault:
                self._set_store_fault(str(fault))
                await asyncio.sleep(STORE_RETRY_S)
                continue
            self._set_store_fault(None)
            if not self._inbox:
                await self._rounds.wait_until_due(self._has_mail)

    def _answer(self, outcomes: list[Outcome]) -> None:
        for outcome in outcomes:
            imo, receipts = outcome.imo, outcome.receipts
            if outcome.malformed:
                self._rounds.count_dropped("malformed", topic_of(imo, "records"), outcome.malformed)
            for receipt in receipts:
                self._post(imo, receipt)

    def _post(self, imo: int, receipt: Receipt) -> None:
        """Asks for a pause while the ship's records are piling up here, lest it send them again."""
        self._last_receipts[imo] = receipt
        self._held_s.pop(imo, None)
        if self._inbox.has_batches_of(imo) and self._inbox.is_behind:
            receipt = msgspec.structs.replace(receipt, wait_s=LONGEST_WAIT_S)
            self._held_s[imo] = time.monotonic()
        if self.is_connected:
            self._unsent[imo, receipt.log_id] = receipt
            self._has_receipts.set()

    async def _send_receipts(self, connection: Connection) -> NoReturn:
        while True:
            await self._has_receipts.wait()
            self._has_receipts.clear()
            while keys := list(self._unsent)[:RECEIPTS_AT_ONCE]:
                payloads = [
                    (imo, msgspec.json.encode(self._unsent.pop((imo, log_id)))) for imo, log_id in keys
                ]
                await together(
                    *(connection.publish(topic_of(imo, "receipt"), each) for imo, each in payloads)
                )

    def _set_store_fault(self, fault: str | None) -> None:
        if fault and not self.store_fault:
            log.error("nothing can be stored: %s", fault)
        elif self.store_fault and not fault:
            log.info("the store works again")
        self.store_fault = fault
