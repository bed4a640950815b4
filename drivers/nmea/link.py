"""Listens to one receiver or echo sounder over a serial line, TCP or UDP. It never sends."""

import asyncio
import logging
import time
from contextlib import closing

from msgspec.structs import replace

from ...alarms.readings import Bad, Deliver, Fix, fix_of, health_of
from ...config.wiring import Address, Link, SerialPort
from ..serial_port import other_holders
from ..stream import Stream, StreamError, open_stream
from .codec import Decoder, Sentence
from .datagrams import Datagrams
from .dates import shortest_s
from .depths import Sounder
from .receiver import Receiver
from .reports import report_of

logger = logging.getLogger(__name__)

_RETRY_S = 0.5
_LEAST_PATIENCE_S = 3.0  # some receivers speak only every other second
_SLICE_BYTES = 1024
_SPEED_DENIED = "its speed is not believed, as the last 10 min of its track deny it"
_NO_CHECKSUMS = (
    "its sentences have no checksum; switch that on in the device, or set require_checksum = false"
)


class NmeaLink:
    def __init__(self, link: Link, deliver: Deliver) -> None:
        self._link = link
        self._deliver = deliver
        self._decoder = Decoder(link.require_checksum)
        self._receiver = Receiver()
        self._sounder = Sounder()
        self._opens = 0
        self._is_open = False
        self._fault: str | None = None
        self._holders: list[str] = []

    def counters(self) -> dict[str, object]:
        return {
            "connected": self._is_open,
            "reconnects": max(self._opens - 1, 0),
            "sentences": self._decoder.sentences,
            "dropped": self._decoder.dropped,
            "fixes": self._receiver.fixes,
            "void": self._receiver.void,
            "frozen": self._receiver.frozen,
            "fault": self._fault or (_SPEED_DENIED if self._receiver.made_good.denies_speed else None),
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
        """Leaves a socket after a silence, as a serial server may forget a connection without closing it."""
        endpoint, decoder = self._link.endpoint, self._decoder
        while True:
            dropped, unchecked = decoder.dropped, decoder.unchecked
            received = await self._await_sentence(source)
            if received is None:
                continue
            if decoder.dropped > dropped:
                cause = _NO_CHECKSUMS if decoder.unchecked > unchecked else "its sentences are all damaged"
            else:
                cause = (
                    "only noise arrives; check the baud rate and wiring" if received else "nothing arrives"
                )
            if isinstance(endpoint, SerialPort) and (self._holders or not self._fault):
                self._holders = await asyncio.to_thread(other_holders, endpoint)
            shared = f"; the port is also held by {', '.join(self._holders)}" if self._holders else ""
            self._fail(f"{endpoint}: {cause}{shared}")
            if not isinstance(endpoint, SerialPort) and decoder.dropped == dropped:
                return

    async def _await_sentence(self, source: Stream | Datagrams) -> int | None:
        """None once a sound one has come. Otherwise, the number of bytes that came instead."""
        give_up_s, received = time.monotonic() + max(self._link.stale_s, _LEAST_PATIENCE_S), 0
        while (left_s := give_up_s - time.monotonic()) > 0:
            data = await source.read(left_s)
            if await self._take(data):
                return None
            received += len(data)
        return received

    async def _take(self, data: bytes) -> bool:
        """Whether it held a sound sentence. A backlog goes bit by bit, so that it delays no coil."""
        heard_before = self._decoder.sentences
        for start in range(0, len(data), _SLICE_BYTES):
            for sentence in self._decoder.feed(data[start : start + _SLICE_BYTES]):
                if fix := self._fix_in(sentence):
                    self._deliver({fix_of(self._link.name): fix})
                await asyncio.sleep(0)
            await asyncio.sleep(0)
        if self._decoder.sentences == heard_before:
            return False
        if self._fault:
            logger.info("%s: sentences arrive again", self._link.name)
            self._fault = None
        self._deliver({health_of(self._link.name): True})
        return True

    def _fix_in(self, sentence: Sentence) -> Fix | None:
        if not (report := report_of(sentence)):
            return self._sounder.hear(sentence, time.monotonic())
        clock_s, was_denied = time.time(), self._receiver.made_good.denies_speed
        fix = self._receiver.hear(report, time.monotonic(), clock_s)
        if self._receiver.made_good.denies_speed and not was_denied:
            logger.warning("%s: %s", self._link.name, _SPEED_DENIED)
        if fix and fix.utc_s is None and report.time_of_day_s is not None:
            # With no date to go by, the computer's time of day can still be checked.
            return replace(fix, utc_s=clock_s + shortest_s(report.time_of_day_s - clock_s))
        return fix

    def _fail(self, reason: str) -> None:
        if not self._fault:
            logger.warning("%s: %s", self._link.name, reason)
        self._fault = reason
        self._deliver({health_of(self._link.name): Bad(reason)})
