"""Puts a request in a frame, and searches for its reply among whatever a line delivers.

pymodbus makes the serial frames and checks them. Its own decoder takes any sound frame from the right unit,
of any length, and throws away a good frame that follows noise. So we look for the one reply that we expect.
"""

import re
import struct
from abc import ABC, abstractmethod
from typing import Literal, NamedTuple

from pymodbus.framer import FramerAscii, FramerRTU, FramerSocket

from ...config.wiring import Link
from .failures import FROM_GATEWAY
from .requests import EXCEPTION_FLAG, PDUS, Request

Found = bytes | Literal["spoiled"] | None
"""The reply's PDU; or word that it came but cannot be trusted; or nothing yet."""

_HEADER = struct.Struct(">HHHB")
"""Transaction, protocol, length and unit."""
_NOBODY = 0, 255
"""What a device that makes no use of the unit number may put in its place."""
_LENGTH_ERRORS = -1, 0, 1, 2
"""Devices forget to count the unit, or count a byte too many, or the CRC that TCP does not have."""
_MOST_UNANSWERED = 64
_ASCII_FRAME = re.compile(rb":((?:[0-9A-Fa-f]{2}){4,})\r?\n")


class Late(NamedTuple):
    """A reply after its time is never a reading, but it tells who is alive."""

    unit: int
    is_alive: bool


class Framing(ABC):
    @abstractmethod
    def frame(self, request: Request) -> bytes: ...

    @abstractmethod
    def find(self, request: Request, received: bytes) -> Found: ...

    def reply_characters(self, request: Request) -> int:
        """On a serial line."""
        return request.reply_size + 3

    def give_up(self, request: Request, received: bytes) -> str | None:
        """The last request has gone unanswered. Says what is wrong with the header, if that is why."""
        return None

    def late_in(self, received: bytes) -> list[Late]:
        return []


class TcpFraming(Framing):
    """A reply carries the transaction id of its request, so a late one is simply passed over."""

    def __init__(self) -> None:
        self._framer = FramerSocket(PDUS)
        self._transaction = 0
        self._unanswered: dict[int, int] = {}
        """The unit of each such transaction."""

    def frame(self, request: Request) -> bytes:
        self._transaction = self._framer.next_transaction_id(self._transaction)
        return _HEADER.pack(self._transaction, 0, len(request.pdu) + 1, request.unit) + request.pdu

    def find(self, request: Request, received: bytes) -> Found:
        usual = _HEADER.pack(self._transaction, 0, request.reply_size + 1, request.unit) + request.reply_head
        if len(received) == _HEADER.size + request.reply_size and received.startswith(usual):
            return received[_HEADER.size :]
        opening, before = _opening(self._transaction), len(received)
        # From the back, as half a frame may have come before the whole one.
        while (start := received.rfind(opening, 0, before)) >= 0:
            before, pdu_at = start + len(opening) - 1, start + _HEADER.size
            for head, size in request.reply_shapes():
                if received.startswith(head, pdu_at) and pdu_at + size <= len(received):
                    _, _, length, unit = _HEADER.unpack_from(received, start)
                    surplus = length - 1 - size
                    if surplus in _LENGTH_ERRORS and (unit == request.unit or unit in _NOBODY):
                        is_whole = _ends_a_frame(received[pdu_at + size :], surplus)
                        return received[pdu_at : pdu_at + size] if is_whole else "spoiled"
        return None

    def give_up(self, request: Request, received: bytes) -> str | None:
        earlier = dict(list(self._unanswered.items())[-_MOST_UNANSWERED:])
        self._unanswered = {**earlier, self._transaction: request.unit}
        for head, size in request.reply_shapes():
            if received.startswith(head, _HEADER.size) and len(received) >= _HEADER.size + size:
                transaction, protocol, length, unit = _HEADER.unpack_from(received)
                if transaction in earlier:
                    return None
                fields = (
                    ("transaction id", transaction, self._transaction),
                    ("protocol id", protocol, 0),
                    ("length", length, size + 1),
                    ("unit", unit, request.unit),
                )
                wrong = [f"{name} {given}" for name, given, right in fields if given != right]
                return " and ".join(wrong) or None
        return None

    def late_in(self, received: bytes) -> list[Late]:
        late = []
        while self._unanswered and len(received) > _HEADER.size + 1:
            transaction, _, length, _ = _HEADER.unpack_from(received)
            if (unit := self._unanswered.pop(transaction, None)) is not None:
                function, code = received[_HEADER.size : _HEADER.size + 2]
                late.append(Late(unit, not (function & EXCEPTION_FLAG and code in FROM_GATEWAY)))
            received = received[_HEADER.size - 1 + length :]
        return late


def _opening(transaction: int) -> bytes:
    return transaction.to_bytes(2) + b"\0\0"


def _ends_a_frame(after: bytes, surplus: int) -> bool:
    """There is no CRC, so only what follows can show that noise has filled up half a frame."""
    rest = after.lstrip(b"\0")
    return not rest or len(after) <= surplus or b"\0\0\0" in rest[: 5 + max(surplus, 0)]


class RtuFraming(Framing):
    """A reply is known only by its unit, function, length and CRC."""

    def __init__(self) -> None:
        self._framer = FramerRTU(PDUS)

    def frame(self, request: Request) -> bytes:
        return self._framer.encode(request.pdu, request.unit, 0)

    def find(self, request: Request, received: bytes) -> Found:
        sound = []
        for head, size in request.reply_shapes():
            opening = bytes([request.unit]) + head
            start = received.rfind(opening)
            while start >= 0:
                frame = received[start : start + size + 3]
                if len(frame) == size + 3 and FramerRTU.check_CRC(frame[:-2], int.from_bytes(frame[-2:])):
                    sound.append((start + size, frame[1:-2]))
                    break
                start = received.rfind(opening, 0, start + len(opening) - 1)
        if sound:
            return max(sound)[1]  # the last, as an echo or an old reply comes first
        return "spoiled" if self._is_one_reply(request, received.lstrip(b"\0")) else None

    @staticmethod
    def _is_one_reply(request: Request, received: bytes) -> bool:
        size = request.reply_size + 3
        starts_right = received.startswith(bytes([request.unit]) + request.reply_head)
        return starts_right and len(received) >= size and not any(received[size:])


class AsciiFraming(Framing):
    """As RTU, but in hexadecimal from a colon to the end of the line, and with an LRC."""

    def __init__(self) -> None:
        self._framer = FramerAscii(PDUS)

    def frame(self, request: Request) -> bytes:
        return self._framer.encode(request.pdu, request.unit, 0)

    def find(self, request: Request, received: bytes) -> Found:
        found: Found = None
        for digits in _ASCII_FRAME.findall(received):
            frame = bytes.fromhex(digits.decode())
            for head, size in request.reply_shapes():
                if len(frame) == size + 2 and frame.startswith(bytes([request.unit]) + head):
                    found = frame[1:-1] if FramerAscii.check_LRC(frame[:-1], frame[-1]) else "spoiled"
        return found

    def reply_characters(self, request: Request) -> int:
        return 2 * (request.reply_size + 2) + 3


def framing_of(link: Link) -> Framing:
    if link.protocol == "modbus-tcp":
        return TcpFraming()
    return AsciiFraming() if link.is_ascii else RtuFraming()
