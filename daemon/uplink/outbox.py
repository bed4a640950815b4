"""The logbook as a queue: what has yet to be sent, in batches."""

import asyncio
import time
from contextlib import suppress
from math import inf
from typing import NamedTuple

import msgspec

from ...alarms.records import format_time
from ...config.errors import BadInput, Refused
from ...logbook.query import Query
from ...logbook.reader import Reader
from ...logbook.recorder import Recorder
from ...web.mqtt.messages import Receipt
from .cursor import Cursor
from .health import Progress
from .pace import Pace

SENT_KEY = "uplink"
RECEIPT_KEY = "uplink.receipt"
KEEP_S = 1.0
UNREADABLE_RETRY_S = 2.0
SMALLEST_RECORD_BYTES = 300


class Batch(NamedTuple):
    cursor: Cursor
    after_seq: int
    last_seq: int
    payload: bytes
    is_new: bool
    """The broker has never taken its last record."""


class LastReceipt(msgspec.Struct, frozen=True):
    time: str
    log_id: str
    seq: int


class Outbox:
    """Has a cursor for each `log_id`, as a logbook that was restored holds records of several."""

    def __init__(self, recorder: Recorder, expects_receipts: bool) -> None:
        self.last_receipt: LastReceipt | None = None
        with suppress(msgspec.ValidationError):
            self.last_receipt = msgspec.convert(recorder.memory.get(RECEIPT_KEY), LastReceipt)
        self._recorder = recorder
        self._expects_receipts = expects_receipts
        self._reader = Reader(recorder.directory)
        self._kept: dict[str, int] = recorder.memory.get(SENT_KEY, {})
        self._cursors: dict[str, Cursor] = {}
        self._former_ends: dict[str, int] = {}
        self._heard_s = -inf
        self._receipt_came = asyncio.Event()
        self._keeping: asyncio.TimerHandle | None = None
        self._found_log_id = recorder.log_id
        self._overtaking: Receipt | None = None

    @property
    def progress(self) -> Progress:
        """Shore is silent about an earlier `log_id` that it has whole, so there the broker's word counts."""
        if self._recorder.log_id not in self._cursors:  # a new logbook, of which nothing has been sent
            return Progress(self._recorder.last_seq, 0, self._heard_s)
        backlog = arrived = 0
        for cursor in self._cursors.values():
            awaits_receipts = self._expects_receipts and cursor.log_id == self._recorder.log_id
            backlog += max(self._end_of(cursor) - (cursor.receipted if awaits_receipts else cursor.sent), 0)
            arrived += cursor.receipted if self._expects_receipts else cursor.sent
        return Progress(backlog, arrived, self._heard_s)

    def hear(self, receipt: Receipt) -> None:
        if not (cursor := self._cursors.get(receipt.log_id)):
            return
        self._heard_s = time.monotonic()
        # An old logbook can only have been put back before the start. So however many receipts are stale
        # or forged, they begin one new `log_id` in a run, which loses nothing.
        is_as_found = receipt.log_id == self._found_log_id == self._recorder.log_id
        if is_as_found and (receipt.differs or receipt.seq > self._recorder.last_seq):
            self._overtaking = receipt
        elif receipt.log_id == self._recorder.log_id and receipt.seq <= self._recorder.last_seq:
            self.last_receipt = LastReceipt(format_time(time.time()), receipt.log_id, receipt.seq)
            self._keep_soon()
        cursor.hear(receipt, self._heard_s)
        self._receipt_came.set()

    async def follow_logbook(self) -> None:
        """Makes the cursors at first, and again when the logbook goes on under a new `log_id`."""
        with suppress(BadInput, Refused):
            if receipt := self._overtaking:
                await self._recorder.go_on_anew(receipt.log_id, receipt.seq)
                self._overtaking = None
        if not self._recorder.log_id or self._recorder.log_id in self._cursors:
            return
        self._found_log_id = self._found_log_id or self._recorder.log_id
        with suppress(BadInput, Refused):
            spans = await asyncio.to_thread(self._reader.log_ids)
            self._former_ends = {log_id: last_seq for log_id, (_, last_seq) in list(spans.items())[:-1]}
            self._cursors = {
                log_id: self._cursors.get(log_id) or self._kept_cursor(log_id, *span)
                for log_id, span in spans.items()
            }

    async def take(self, pace: Pace) -> Batch | None:
        """The oldest records that wait. It has one at least, however large."""
        await self.follow_logbook()
        for cursor in self._cursors.values():
            now_s = time.monotonic()
            after_seq, end_seq = cursor.resume_after(now_s), self._end_of(cursor)
            if loss := cursor.take_loss():
                pace.shrink(*loss, now_s)
            if after_seq is not None and after_seq < end_seq:
                # The recorder raises the alarm for a logbook that cannot be read.
                with suppress(BadInput, Refused):
                    max_bytes = pace.batch_bytes(now_s)
                    last_seq, payload = await asyncio.to_thread(self._read, after_seq, end_seq, max_bytes)
                    return Batch(cursor, after_seq, last_seq, payload, cursor.offer(last_seq, len(payload)))
        return None

    def mark_sent(self, batch: Batch) -> None:
        more_waits = batch.last_seq < self._end_of(batch.cursor)
        batch.cursor.advance(batch.last_seq, more_waits, time.monotonic())
        self._keep_soon()

    async def wait(self, last_seq: int) -> None:
        """Returns when `take` may have something new. `last_seq` is the recorder's from before that call."""
        now_s = time.monotonic()
        due_s = min((cursor.next_change_s(now_s) for cursor in self._cursors.values()), default=inf)
        is_unsent = any(cursor.sent < self._end_of(cursor) for cursor in self._cursors.values())
        if is_unsent or self._overtaking or self._recorder.log_id not in self._cursors:
            due_s = min(due_s, now_s + UNREADABLE_RETRY_S)
        news = [*map(asyncio.create_task, (self._recorder.wait_past(last_seq), self._receipt_came.wait()))]
        try:
            await asyncio.wait(news, timeout=min(due_s - now_s, 60), return_when=asyncio.FIRST_COMPLETED)
        finally:
            self._receipt_came.clear()
            for each in news:
                each.cancel()

    def close(self) -> None:
        if self._keeping:
            self._keeping.cancel()
            self._keep()
        self._reader.close()

    def _kept_cursor(self, log_id: str, first_seq: int, last_seq: int) -> Cursor:
        receipted = self.last_receipt.seq if self.last_receipt and self.last_receipt.log_id == log_id else 0
        return Cursor(log_id, first_seq, min(self._kept.get(log_id, 0), last_seq), receipted)

    def _end_of(self, cursor: Cursor) -> int:
        if cursor.log_id == self._recorder.log_id:
            return self._recorder.last_seq
        return self._former_ends.get(cursor.log_id, 0)

    def _read(self, after_seq: int, end_seq: int, max_bytes: int) -> tuple[int, bytes]:
        limit = max_bytes // SMALLEST_RECORD_BYTES + 1
        texts: list[bytes] = []
        size_bytes, last_seq = 1, end_seq
        for record in self._reader.records(Query(after_seq=after_seq, before_seq=end_seq + 1, limit=limit)):
            text = msgspec.json.encode(record)
            size_bytes += len(text) + 1
            if texts and size_bytes > max_bytes:
                break
            texts.append(text)
            last_seq = record["seq"]
        return last_seq, b"[%b]" % b",".join(texts)

    def _keep_soon(self) -> None:
        self._keeping = self._keeping or asyncio.get_running_loop().call_later(KEEP_S, self._keep)

    def _keep(self) -> None:
        self._keeping = None
        self._kept = {log_id: cursor.sent for log_id, cursor in self._cursors.items()}
        self._recorder.submit([], {SENT_KEY: self._kept, RECEIPT_KEY: msgspec.to_builtins(self.last_receipt)})
