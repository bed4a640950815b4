"""Listens to one receiver over a serial line, TCP or UDP. It never sends."""

import asyncio
import logging
import time
from contextlib import closing

from msgspec.structs import replace

from ...alarms.readings import Bad, Deliver, fix_of, health_of
from ...config.wiring import Address, Link
from ..stream import Stream, StreamError, open_stream
from .codec import Decoder, Sentence
from .datagrams import Datagrams
from .dates import shortest_s
from .receiver import Receiver
from .reports import report_of

logger = logging.getLogger(__name__)

_RETRY_S = 0.5
_LEAST_PATIENCE_S = 3.0  # some receivers speak only every other second
_SLICE_BYTES = 1024


class NmeaLink:
    def __init__(self, link: Link, deliver: Deliver) -> None:
        self._link = link
        self._deliver = deliver
        self._decoder = Decoder()
        self._receiver = Receiver()
        self._opens = 0
        self._is_open = False
        self._fault: str | None = None

    def counters(self) -> dict[str, object]:
        return {
            "connected": self._is_open,
            "reconnects": max(self._opens - 1, 0),
            "sentences": self._decoder.sentences,
            "dropped": self._decoder.dropped,
            "fixes": self._receiver.fixes,
            "void": self._receiver.void,
            "frozen": self._receiver.frozen,
            "fault": self._fault,
        }

    async def run(self) -> None:
        while True:
            try:
                with closing(await self._open()) as source:
                    self._opens += 1
                    self._is_open = True
                    await self._listen(source)
            except StreamError as error:
                self._is_open = False
                self._fail(str(error))
                await asyncio.sleep(_RETRY_S)

    async def _open(self) -> Stream | Datagrams:
        if self._link.protocol == "nmea-udp":
            assert isinstance(self._link.endpoint, Address)
            return await Datagrams.open(self._link.endpoint, listen=True)
        return await open_stream(self._link.endpoint)

    async def _listen(self, source: Stream | Datagrams) -> None:
        """Returns after a silence, as a serial server may forget a connection without closing it."""
        patience_s = max(self._link.stale_s, _LEAST_PATIENCE_S)
        heard_s, is_noisy = time.monotonic(), False
        while (left_s := heard_s + patience_s - time.monotonic()) > 0:
            data = await source.read(left_s)
            if await self._take(data):
                heard_s, is_noisy = time.monotonic(), False
            elif data:
                is_noisy = True
        cause = "only noise arrives; check the baud rate and wiring" if is_noisy else "nothing arrives"
        self._fail(f"{self._link.endpoint}: {cause}")

    async def _take(self, data: bytes) -> bool:
        """Whether it held a sentence, sound or not. A backlog goes bit by bit, so that it delays no coil."""
        heard_before = self._decoder.sentences + self._decoder.dropped
        for start in range(0, len(data), _SLICE_BYTES):
            for sentence in self._decoder.feed(data[start : start + _SLICE_BYTES]):
                self._hear(sentence)
                await asyncio.sleep(0)
            await asyncio.sleep(0)
        if self._decoder.sentences + self._decoder.dropped == heard_before:
            return False
        if self._fault:
            logger.info("%s: sentences arrive again", self._link.name)
            self._fault = None
        self._deliver({health_of(self._link.name): True})
        return True

    def _hear(self, sentence: Sentence) -> None:
        report, clock_s = report_of(sentence), time.time()
        if not report or not (fix := self._receiver.hear(report, time.monotonic(), clock_s)):
            return
        if fix.utc_s is None and report.time_of_day_s is not None:
            # With no date to go by, the computer's time of day can still be checked.
            fix = replace(fix, utc_s=clock_s + shortest_s(report.time_of_day_s - clock_s))
        self._deliver({fix_of(self._link.name): fix})

    def _fail(self, reason: str) -> None:
        if not self._fault:
            logger.warning("%s: %s", self._link.name, reason)
        self._fault = reason
        self._deliver({health_of(self._link.name): Bad(reason)})
