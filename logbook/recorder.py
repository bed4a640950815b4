"""The event loop's side of the logbook. Only its constructor waits for the disk."""

import asyncio
import logging
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

from ..alarms.readings import LOGBOOK_DAMAGE, LOGBOOK_HEALTH, LOGBOOK_SPACE, Bad, Deliver, Value
from ..alarms.records import Memory, Record
from ..config.errors import Refused
from ..config.ship import Ship
from .backlog import Backlog, clear_unstored, earlier_losses, mark_unstored
from .space import space_of
from .store import STORAGE_ERRORS, Store

RETRY_S = 1.0
ROUND_S = 5.0
STALL_S = 10.0
CLOSE_S = 5.0

log = logging.getLogger(__name__)


class Recorder:
    """A disk that fails stops no watch: the recorder says so, holds the records, and keeps trying."""

    def __init__(self, ship: Ship, claim: Callable[[], None] = lambda: None) -> None:
        """`claim` takes the daemon's lock, or raises OSError. A logbook of a newer format raises BadInput."""
        self.directory = ship.logbook_directory
        self._store = Store(self.directory, claim)
        self._thread = ThreadPoolExecutor(1, "logbook")
        self._backlog = Backlog()
        self._writing: asyncio.Task[None] | None = None
        self._deliver: Deliver | None = None
        self._news = asyncio.Event()
        self._submitted = self._committed = 0
        self._fault: Bad | None = None
        self._is_closing = False
        self.on_recall: Callable[[Memory, Memory], None] = lambda stored, present: None
        """Is given what the last run left, if that could not be read at first, and what this run keeps."""
        try:
            self._store.open()
        except STORAGE_ERRORS as error:
            self._set_fault(_cause_of(error))
        self.memory: Memory = dict(self._store.memory)
        """What the last run left."""
        self._is_blind = bool(self._fault) and not self.memory
        self.log_id = self._store.head.log_id
        """It changes if a damaged logbook is replaced, and is empty until one could be opened."""
        self.last_seq = self._store.head.seq
        self._backlog.add(earlier_losses(self.directory), {})
        self._is_marked = bool(self._backlog)

    def submit(self, records: Sequence[Record], memory: Memory) -> None:
        if records or memory:
            self._backlog.add(records, memory)
            self._submitted += 1
            self._start_writing()

    async def stored(self) -> None:
        """Returns once all that was submitted is on the disk."""
        submitted = self._submitted
        self._start_writing()
        while self._committed < submitted:
            if self._fault:
                raise Refused(f"The logbook cannot store records: {self._fault.reason}.")
            await self._news.wait()

    async def wait_past(self, seq: int) -> None:
        """Returns once a later record is stored, or a new logbook has been started."""
        log_id = self.log_id
        while self.last_seq <= seq and self.log_id == log_id:
            await self._news.wait()

    async def go_on_anew(self, log_id: str, ashore_seq: int) -> None:
        """For a receipt beyond the logbook's end. Does nothing if `log_id` is no longer the one in use."""
        if not await self._attempt(self._store.go_on_anew, log_id, ashore_seq):
            raise Refused("The logbook cannot store records.")
        self._publish()

    async def run(self, deliver: Deliver) -> None:
        """Tells the engine how the logbook is, and makes a round of the disk every few seconds."""
        self._deliver = deliver
        deliver({LOGBOOK_HEALTH: self._fault or True})
        self._start_writing()
        space: Value = True
        while not self._is_closing:
            if not self._fault:
                self._publish()
            with suppress(*STORAGE_ERRORS):
                was_low = space is not True
                space = await asyncio.get_running_loop().run_in_executor(
                    self._thread, space_of, self.directory, was_low
                )
                if space is not True and not was_low:
                    log.warning("logbook: the disk is nearly full")
                deliver({LOGBOOK_SPACE: space})
            await asyncio.sleep(ROUND_S)
            if not self._is_closing and await self._attempt(self._store.look_over):
                self._start_writing()

    async def close(self) -> None:
        """Stores what waits, if the disk will take it."""
        if self._is_closing:
            return
        self._is_closing, self._deliver = True, None
        self._start_writing()
        if self._writing:
            await asyncio.wait([self._writing], timeout=CLOSE_S)
        if self._backlog:
            log.error("logbook: %d records could not be stored before the stop", len(self._backlog.records))
        with suppress(TimeoutError, *STORAGE_ERRORS):
            await asyncio.wait_for(asyncio.wrap_future(self._thread.submit(self._store.close)), CLOSE_S)
        self._thread.shutdown(wait=False)

    def _start_writing(self) -> None:
        if (self._backlog or self._fault) and (self._writing is None or self._writing.done()):
            self._writing = asyncio.get_running_loop().create_task(self._write())

    async def _write(self) -> None:
        while self._backlog or self._fault:
            is_last_try = self._is_closing
            if not await (self._recall() if self._is_blind else self._write_batch()):
                if is_last_try:
                    return
                await asyncio.sleep(RETRY_S)

    async def _write_batch(self) -> bool:
        submitted = self._submitted
        records, memory = self._backlog.batch()
        is_all = len(records) == len(self._backlog.records)
        if not await self._attempt(self._append, records, memory, is_all):
            return False
        self._backlog.remove(records, memory)
        if is_all:
            self._committed = submitted
            self._set_fault(None)
        self._publish()
        return True

    async def _recall(self) -> bool:
        """An engine that began with no state must not write over the oil total that the logbook has."""
        if not await self._attempt(self._open, self._backlog.records[:1]):
            return False
        self._is_blind = False
        if self._store.memory:
            present, self._backlog.memory = self._backlog.memory, {}
            self.on_recall(dict(self._store.memory), present)
        return True

    def _open(self, waiting: Sequence[Record]) -> None:
        """Runs on the logbook's thread."""
        with self._marking(waiting):
            self._store.open()

    def _append(self, records: Sequence[Record], memory: Memory, is_all: bool) -> None:
        """Runs on the logbook's thread."""
        with self._marking(records):
            self._store.append(records, memory)
        if is_all and self._is_marked:
            clear_unstored(self.directory)
            self._is_marked = False

    @contextmanager
    def _marking(self, waiting: Sequence[Record]) -> Iterator[None]:
        try:
            yield
        except STORAGE_ERRORS:
            if waiting:
                mark_unstored(self.directory, waiting[0].time)
                self._is_marked = True
            raise

    async def _attempt(self, work: Callable[..., None], *arguments: object) -> bool:
        loop = asyncio.get_running_loop()
        stall = loop.call_later(STALL_S, self._set_fault, "the disk does not answer")
        try:
            await loop.run_in_executor(self._thread, work, *arguments)
        except Exception as error:  # whatever it was, a discharge may not go on unrecorded
            self._set_fault(_cause_of(error))
            self._start_writing()
            return False
        finally:
            stall.cancel()
        return True

    def _set_fault(self, cause: str | None) -> None:
        if (cause is None) == (self._fault is None):
            return
        self._fault = None if cause is None else Bad(cause)
        if cause:
            log.error("logbook: records cannot be stored: %s", cause)
        else:
            log.info("logbook: records are stored again")
        self._wake()
        if self._deliver:
            self._deliver({LOGBOOK_HEALTH: self._fault or True})

    def _publish(self) -> None:
        head = self._store.head
        self.log_id, self.last_seq = head.log_id, head.seq
        self._wake()
        if self._deliver and self._store.findings:
            finding = self._store.findings.pop()
            log.error("logbook: %s", finding)
            self._deliver({LOGBOOK_DAMAGE: Bad(finding)})

    def _wake(self) -> None:
        self._news.set()
        self._news = asyncio.Event()


def _cause_of(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error) or type(error).__name__
