"""Sends the status and the logbook ashore. It listens only to shore's word on what to send."""

import asyncio
import logging
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, NoReturn

import msgspec
from msgspec.structs import replace

from ...alarms.description import describe_systems
from ...alarms.figures import Headline
from ...alarms.readings import UPLINK_HEALTH, Bad
from ...alarms.records import Record
from ...config.beat import next_beat_s
from ...web.mqtt.connection import Connection, HungUp, Lost, together
from ...web.mqtt.credentials import read_credentials
from ...web.mqtt.messages import BriefReadings, Leaf, Receipt, Request, brief_of, topic_of
from ...web.mqtt.retry import Retry
from .headlines import headlines_of
from .health import Health
from .outbox import Batch, Outbox
from .pace import Pace
from .readings import Readings

if TYPE_CHECKING:
    from ..watch import Watch

STATUS_GAP_S = 0.25
"""The least time between two statuses, so that a burst of alerts costs a few."""
READINGS_GAP_S = 5.0
FAREWELL_S = 1.5
MAX_RECEIPT_BYTES = 1000

log = logging.getLogger(__name__)


class Uplink:
    def __init__(self, watch: "Watch") -> None:
        assert watch.ship.uplink is not None
        self._watch = watch
        self._broker = watch.ship.uplink
        self._credentials = read_credentials(self._broker)
        self._outbox = Outbox(watch.recorder, self._broker.receipts)
        self._patience_s = self._broker.keepalive_s / 4
        self._health = Health(self._broker.receipts, self._patience_s)
        self._told: bool | Bad | None = None
        self._retry = Retry(f"uplink: the broker at {self._broker.address}")
        self._pace = Pace()
        self._bytes_under_way = 0
        self._batch_under_way: Batch | None = None
        self._readings = Readings(describe_systems(watch.ship))
        self._headlines: dict[str, Headline] = {}
        self._status_is_due, self._readings_may_be_due = asyncio.Event(), asyncio.Event()
        watch.subscribe(self._notice)
        watch.report("uplink", self._describe)

    async def run(self) -> None:
        try:
            await self._outbox.follow_logbook()
            await self._retry.run(self._session, self._lose)
        finally:
            self._outbox.close()

    def _describe(self) -> dict[str, object]:
        return {
            "connected": self._retry.is_connected,
            "backlog": self._outbox.progress.backlog,
            "last_receipt": msgspec.to_builtins(self._outbox.last_receipt),
            "fault": self._health.fault,
        }

    def _lose(self, why: str) -> None:
        self._health.lose(f"the broker cannot be reached: {why}")
        self._tell()

    def _judge(self) -> None:
        if self._health.judge(self._outbox.progress, self._retry.is_thrown_off, time.monotonic()):
            log.warning("uplink: %s", self._health.fault)
            self._status_is_due.set()  # shore answers one that names records which it lacks
        self._tell()

    def _tell(self) -> None:
        health = Bad(self._health.fault) if self._health.fault else True
        if self._health.is_known and health != self._told:
            self._told = health
            self._watch.deliver({UPLINK_HEALTH: health})

    async def _keep_judging(self) -> NoReturn:
        while True:
            self._judge()
            await asyncio.sleep(self._patience_s / 4)

    def _notice(self, records: Sequence[Record]) -> None:
        is_news = any(record.kind in ("alert", "voyage") for record in records)
        if is_news or headlines_of(self._watch) != self._headlines:
            self._status_is_due.set()

    def _hear(self, _topic: str, payload: bytes, _retained: bool) -> None:
        if len(payload) <= MAX_RECEIPT_BYTES:
            with suppress(msgspec.DecodeError, UnicodeError, RecursionError):
                self._outbox.hear(msgspec.json.decode(payload, type=Receipt))
                self._judge()
            with suppress(msgspec.DecodeError, UnicodeError, RecursionError):
                msgspec.json.decode(payload, type=Request)
                self._readings.is_asked_for = True
                self._readings_may_be_due.set()

    async def _session(self) -> None:
        # Under the same identifier, a new connection ends the last one, whose will cannot then come late.
        name, will = f"keelwatch-{self._watch.ship.imo}", self._topic("online")
        async with Connection(self._broker, self._credentials, name, self._hear, will) as connection:
            self._pace.begin_again()
            try:
                await connection.serve(self._speak(connection))
            except asyncio.CancelledError:
                await self._send_the_last(connection)
                raise
            except HungUp:
                if batch := self._batch_under_way:
                    self._pace.shrink(batch.after_seq, len(batch.payload), time.monotonic())
                raise
            finally:
                self._batch_under_way = None

    async def _speak(self, connection: Connection) -> None:
        await connection.subscribe(self._topic("receipt"))
        self._retry.note_connected()
        await self._publish(connection, "online", b"true")
        await self._send_status(connection)
        await together(
            self._send_statuses(connection),
            self._send_records(connection),
            self._send_readings(connection),
            self._keep_judging(),
        )

    async def _send_statuses(self, connection: Connection) -> NoReturn:
        sent_s = time.monotonic()
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout_at(next_beat_s(sent_s, self._broker.status_s)):
                    await self._status_is_due.wait()
                    await asyncio.sleep(sent_s + STATUS_GAP_S - time.monotonic())
            sent_s = time.monotonic()
            await self._send_status(connection)

    async def _send_status(self, connection: Connection) -> None:
        self._status_is_due.clear()
        await self._publish_status(connection)
        self._readings_may_be_due.set()

    async def _send_readings(self, connection: Connection) -> NoReturn:
        """In a status of their own, so that no alert waits for them, or is lost with them to a size limit."""
        while True:
            await self._readings_may_be_due.wait()
            self._readings_may_be_due.clear()
            if self._readings.are_any and (readings := self._readings.take(self._watch.status())):
                await self._publish_status(connection, readings)
                await asyncio.sleep(READINGS_GAP_S)

    async def _publish_status(self, connection: Connection, readings: BriefReadings | None = None) -> None:
        recorder, status = self._watch.recorder, self._watch.engine_status()
        brief = brief_of(status, recorder.log_id or None, recorder.last_seq, self._broker.status_signals)
        self._headlines = headlines_of(self._watch)
        brief = replace(brief, readings=readings, headlines=self._headlines)
        await self._publish(connection, "status", msgspec.json.encode(brief))

    async def _send_records(self, connection: Connection) -> NoReturn:
        while True:
            last_seq = self._watch.recorder.last_seq
            if not await self._send_batch(connection):
                await self._outbox.wait(last_seq)

    async def _send_batch(self, connection: Connection) -> bool:
        """Whether there was one."""
        if batch := await self._outbox.take(self._pace):
            self._batch_under_way = batch
            await self._publish(connection, "records", batch.payload)
            self._batch_under_way = None
            self._outbox.mark_sent(batch)
            if batch.is_new:
                self._retry.note_progress()
        return batch is not None

    async def _send_the_last(self, connection: Connection) -> None:
        """At a stop, so that shore can tell it from a failure. What does not get through waits on disk."""
        with suppress(Lost, TimeoutError):
            async with asyncio.timeout(FAREWELL_S):
                while await self._send_batch(connection):
                    pass

    async def _publish(self, connection: Connection, leaf: Leaf, payload: bytes) -> None:
        started_s = time.monotonic()
        self._bytes_under_way += len(payload)
        try:
            patience = self._pace.patience_for(self._bytes_under_way)
            await connection.publish(self._topic(leaf), payload, leaf != "records", patience)
        finally:
            self._bytes_under_way -= len(payload)
        self._pace.learn(len(payload), time.monotonic() - started_s)

    def _topic(self, leaf: Leaf) -> str:
        return topic_of(self._watch.ship.imo, leaf)
