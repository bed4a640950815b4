"""The logbook as a queue: what has yet to be sent, in batches."""

import asyncio
import time
from contextlib import suppress
from math import inf
from typing import NamedTuple

import msgspec

from ...config.errors import BadInput, Refused
from ...logbook.query import Query
from ...logbook.reader import Reader
from ...logbook.recorder import Recorder
from ...web.mqtt.messages import Receipt
from .cursor import Cursor

MEMORY_KEY = "uplink"
KEEP_S = 1.0
UNREADABLE_RETRY_S = 2.0
SMALLEST_RECORD_BYTES = 300


class Batch(NamedTuple):
    cursor: Cursor
    last_seq: int
    payload: bytes


class Outbox:
    """Has a cursor for each `log_id`, as a logbook that was restored holds records of several."""

    def __init__(self, recorder: Recorder) -> None:
        self._recorder = recorder
        self._reader = Reader(recorder.directory)
        self._kept: dict[str, int] = recorder.memory.get(MEMORY_KEY, {})
        self._cursors: dict[str, Cursor] = {}
        self._former_ends: dict[str, int] = {}
        self._receipt_came = asyncio.Event()
        self._keeping: asyncio.TimerHandle | None = None

    @property
    def backlog(self) -> int:
        """How many records wait."""
        if self._recorder.log_id not in self._cursors:  # a new logbook, of which nothing has been sent
            return self._recorder.last_seq
        return sum(max(self._end_of(cursor) - cursor.sent, 0) for cursor in self._cursors.values())

    def hear(self, receipt: Receipt) -> None:
        if cursor := self._cursors.get(receipt.log_id):
            cursor.hear(receipt, time.monotonic())
            self._receipt_came.set()

    async def follow_logbook(self) -> None:
        """Makes the cursors at first, and again when a damaged logbook has been replaced."""
        if not self._recorder.log_id or self._recorder.log_id in self._cursors:
            return
        with suppress(BadInput, Refused):
            spans = await asyncio.to_thread(self._reader.log_ids)
            self._former_ends = {log_id: last_seq for log_id, (_, last_seq) in list(spans.items())[:-1]}
            self._cursors = {
                log_id: Cursor(log_id, first_seq, min(self._kept.get(log_id, 0), last_seq))
                for log_id, (first_seq, last_seq) in spans.items()
            }

    async def take(self, max_bytes: int) -> Batch | None:
        """The oldest records that wait. It has one at least, however large."""
        await self.follow_logbook()
        for cursor in self._cursors.values():
            after_seq, end_seq = cursor.resume_after(time.monotonic()), self._end_of(cursor)
            if after_seq is not None and after_seq < end_seq:
                # The recorder raises the alarm for a logbook that cannot be read.
                with suppress(BadInput, Refused):
                    last_seq, payload = await asyncio.to_thread(self._read, after_seq, end_seq, max_bytes)
                    cursor.offer(last_seq)
                    return Batch(cursor, last_seq, payload)
        return None

    def mark_sent(self, batch: Batch) -> None:
        more_waits = batch.last_seq < self._end_of(batch.cursor)
        batch.cursor.advance(batch.last_seq, more_waits, time.monotonic())
        self._keeping = self._keeping or asyncio.get_running_loop().call_later(KEEP_S, self._keep)

    async def wait(self, last_seq: int) -> None:
        """Returns when `take` may have something new. `last_seq` is the recorder's from before that call."""
        now_s = time.monotonic()
        due_s = min((cursor.next_change_s(now_s) for cursor in self._cursors.values()), default=inf)
        if self.backlog or self._recorder.log_id not in self._cursors:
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

    def _keep(self) -> None:
        self._keeping = None
        self._kept = {log_id: cursor.sent for log_id, cursor in self._cursors.items()}
        self._recorder.submit([], {MEMORY_KEY: self._kept})
