"""Asks one thing at a time over a link, and owns its connection."""

import asyncio
import errno
from collections import defaultdict, deque
from time import monotonic

from ...config.wiring import Link, SerialPort
from ..stream import Stream, StreamError, open_stream
from .counters import UnitCounters
from .failures import Mishap, NoAnswer, failure_of
from .frames import Found, Late, framing_of
from .requests import EXCEPTION_FLAG, Request
from .values import Words

_MOST_LATE = 64
_KEPT_BYTES = 1024
"""Of all that arrives for one request: room for an echo and three of the longest replies."""
_SETTLE_S = 0.1
"""How long the line must be still before we believe that no better reply is coming."""
_MIN_CONNECT_S = 1.5
"""Long enough for a lost SYN to be sent again."""
_RECONNECT_PAUSES_S = 0.01, 0.02, 0.04, 0.08


class Client:
    """Whoever calls `ask` waits for `keep_gap` first, and after a NoAnswer also for `quiet_s`."""

    def __init__(self, link: Link) -> None:
        self._link = link
        self._is_rtu = link.protocol != "modbus-tcp"
        """Or ASCII, which differs only in its frames."""
        self._framing = framing_of(link)
        self._character_s = link.endpoint.character_s if isinstance(link.endpoint, SerialPort) else 0.0
        # Frames on a serial line are 3.5 characters apart, and 1.75 ms at least.
        self._gap_s = max(link.gap_s, 3.5 * self._character_s, 0.00175 if self._character_s else 0.0)
        self._stream: Stream | None = None
        self._asked_on_stream = 0
        self._connections = 0
        self._owing: set[int] = set()
        self.quiet_s = link.timeout_s if self._is_rtu else 0.0
        self.ready_s = 0.0
        self.echoes: bool | None = None if self._is_rtu else False
        """Whether the adapter sends each request back. Only a read can show that."""
        self.late: deque[Late] = deque(maxlen=_MOST_LATE)
        """The late replies that have been seen, for the caller to take."""
        self.counters: defaultdict[int, UnitCounters] = defaultdict(UnitCounters)

    @property
    def is_connected(self) -> bool:
        return self._stream is not None

    @property
    def reconnects(self) -> int:
        return max(self._connections - 1, 0)

    def is_owed_by(self, unit: int) -> bool:
        """Whether a reply that has no id may still come from it."""
        return unit in self._owing

    async def keep_gap(self) -> None:
        if (gap_s := self.ready_s - monotonic()) > 0:
            await asyncio.sleep(gap_s)

    async def await_late(self, timeout_s: float) -> bool:
        """Whether anything comes in that time. It is thrown away."""
        data = await (await self.connect()).read(timeout_s)
        self.late += self._framing.late_in(data)
        return bool(data)

    async def connect(self) -> Stream:
        if not self._stream:
            self._stream = await open_stream(self._link.endpoint, max(self._link.timeout_s, _MIN_CONNECT_S))
            self._asked_on_stream = 0
            self._connections += 1
        return self._stream

    def close(self) -> None:
        if self._stream:
            self._stream.close()
            self._stream = None

    async def ask(self, request: Request, timeout_s: float) -> Words:
        """Raises a Failure, or StreamError."""
        counters = self.counters[request.unit]
        counters.requests += 1
        try:
            reply = await self._exchange_or_reconnect(request, timeout_s, counters)
        finally:
            self._asked_on_stream += 1
            self.ready_s = monotonic() + self._gap_s
        if reply[0] & EXCEPTION_FLAG:
            counters.exceptions += 1
            raise failure_of(request.unit, reply[1])
        if request.is_write and reply != request.acknowledgement:
            counters.bad_frames += 1
            raise Mishap(f"unit {request.unit} echoes another value than was written")
        return request.words_in(reply)

    async def _exchange_or_reconnect(
        self, request: Request, timeout_s: float, counters: UnitCounters
    ) -> bytes:
        stream = await self.connect()
        while True:
            try:
                return await self._exchange(stream, request, timeout_s, counters)
            except StreamError:
                self.close()
            # Some devices hang up after each reply. Any other loss may leave a reply on its way.
            if self._asked_on_stream != 1:
                self._owe(request.unit)
            if not self._asked_on_stream:
                counters.timeouts += 1
                raise NoAnswer(request.unit, "hang-up")
            stream = await self._reconnect()

    async def _reconnect(self) -> Stream:
        """A device with one socket needs a moment, after it has hung up, to listen again."""
        for pause_s in _RECONNECT_PAUSES_S:
            try:
                return await self.connect()
            except StreamError as error:
                if error.code != errno.ECONNREFUSED:
                    raise
            await asyncio.sleep(pause_s)
        return await self.connect()

    async def _exchange(
        self, stream: Stream, request: Request, timeout_s: float, counters: UnitCounters
    ) -> bytes:
        if any(stray := stream.read_now()):
            counters.bad_frames += 1
            self.late += self._framing.late_in(stray)
        frame = self._framing.frame(request)
        stream.write(frame)
        sent_s = monotonic()
        characters = len(frame) + self._framing.reply_characters(request)
        deadline_s = sent_s + timeout_s + characters * self._character_s
        found, received, heard_s = await self._listen(stream, request, frame, deadline_s)
        if self._is_rtu and not request.is_write and (found or frame in received):
            self.echoes = frame in received
        if isinstance(found, bytes):
            self.late += self._framing.late_in(received)
            self._owing.discard(request.unit)
            counters.count_reply(heard_s - sent_s)
            return found
        is_garbled = any(received.replace(frame, b"", 1))
        counters.bad_frames += is_garbled
        if found:
            raise Mishap(f"the replies of unit {request.unit} are garbled")
        counters.timeouts += 1
        self._owe(request.unit)
        wrong_header = self._framing.give_up(request, received)
        if wrong_header:
            raise NoAnswer(request.unit, "header", wrong_header)
        self.late += self._framing.late_in(received)
        raise NoAnswer(request.unit, "noise" if is_garbled else "echo" if frame in received else "nothing")

    async def _listen(
        self, stream: Stream, request: Request, frame: bytes, deadline_s: float
    ) -> tuple[Found, bytes, float]:
        """Gives what was found, all that was received, and when the last of it came."""
        # A unit that was stalled sends its old replies just ahead of this one. And the reply to a write
        # is a copy of the request, as an echo is. In both cases the last frame is the one to take.
        may_be_first = request.unit in self._owing or (request.is_write and self.echoes is None)
        found: Found = None
        received, heard_s, until_s = b"", 0.0, deadline_s
        while (left_s := until_s - monotonic()) > 0:
            try:
                data = await stream.read(left_s)
            except StreamError:
                if found:
                    break
                raise
            if data:
                received, heard_s = (received + data)[-_KEPT_BYTES:], monotonic()
                found = self._framing.find(request, self._without_echo(request, frame, received))
                if isinstance(found, bytes) and not may_be_first:
                    break
                until_s = min(heard_s, deadline_s) + _SETTLE_S if found else deadline_s
        return found, received, heard_s

    def _without_echo(self, request: Request, frame: bytes, received: bytes) -> bytes:
        if not self._is_rtu or (request.acknowledgement == request.pdu and not self.echoes):
            return received
        if self.echoes is not False and frame.startswith(received):
            return b""  # the first seven bytes of some requests would pass for a reply
        return received.replace(frame, b"", 1)

    def _owe(self, unit: int) -> None:
        if self._is_rtu:
            self._owing.add(unit)
