"""Requests as bytes, and the search for their replies among whatever a line delivers.

This is the only module of the driver that imports pymodbus, which encodes the requests and checks the
CRC. Its own decoder takes any sound frame from the right unit, of any length, and throws away a good
frame that follows noise. So we look for the one reply that we expect instead.
"""

import struct
from typing import Literal

from msgspec import Struct
from pymodbus.framer import FramerRTU, FramerSocket
from pymodbus.pdu import DecodePDU, ModbusPDU
from pymodbus.pdu.bit_message import ReadCoilsRequest, ReadDiscreteInputsRequest, WriteSingleCoilRequest
from pymodbus.pdu.register_message import ReadHoldingRegistersRequest, ReadInputRegistersRequest
from pymodbus.pdu.utils import unpack_bitstring

from ...config.wiring import Table
from .values import Words

EXCEPTION_FLAG = 0x80
MAX_COUNT: dict[Table, int] = {
    "coil": ReadCoilsRequest.MAX_COUNT,
    "discrete_input": ReadDiscreteInputsRequest.MAX_COUNT,
    "holding_register": ReadHoldingRegistersRequest.MAX_COUNT,
    "input_register": ReadInputRegistersRequest.MAX_COUNT,
}
_READ_OF_TABLE: dict[Table, type[ModbusPDU]] = {
    "coil": ReadCoilsRequest,
    "discrete_input": ReadDiscreteInputsRequest,
    "holding_register": ReadHoldingRegistersRequest,
    "input_register": ReadInputRegistersRequest,
}
_PDUS = DecodePDU(is_server=False)

Found = bytes | Literal["spoiled"] | None
"""The reply's PDU; or word that it came but cannot be trusted; or nothing yet."""


class Request(Struct, frozen=True):
    unit: int
    pdu: bytes
    reply_head: bytes
    """What the PDU of a good reply starts with."""
    reply_size: int

    @property
    def is_write(self) -> bool:
        return self.pdu[0] == WriteSingleCoilRequest.function_code

    def reply_shapes(self) -> tuple[tuple[bytes, int], ...]:
        """The head and size of a good reply's PDU, and of an exception's."""
        return (self.reply_head, self.reply_size), (bytes([self.pdu[0] | EXCEPTION_FLAG]), 2)

    def words_in(self, reply: bytes) -> Words:
        if self.is_write:
            return ()
        if self.pdu[0] <= ReadDiscreteInputsRequest.function_code:
            return unpack_bitstring(reply[2:])
        return struct.unpack_from(f">{reply[1] // 2}H", reply, 2)


def read_request(unit: int, table: Table, start: int, count: int) -> Request:
    pdu = _encoded(_READ_OF_TABLE[table](address=start, count=count))
    size = 2 * count if table.endswith("register") else (count + 7) // 8
    return Request(unit, pdu, bytes([pdu[0], size]), 2 + size)


def write_request(unit: int, coil: int, on: bool) -> Request:
    pdu = _encoded(WriteSingleCoilRequest(address=coil, bits=[on]))
    return Request(unit, pdu, pdu[:3], len(pdu))


def _encoded(message: ModbusPDU) -> bytes:
    return bytes([message.function_code]) + _PDUS.encode(message)


class TcpFraming:
    """A reply carries the transaction id of its request, so a late one is simply passed over."""

    def __init__(self) -> None:
        self._framer = FramerSocket(_PDUS)
        self._transaction = 0

    def frame(self, request: Request) -> bytes:
        self._transaction = self._framer.next_transaction_id(self._transaction)
        return self._framer.encode(request.pdu, request.unit, self._transaction)

    def find(self, request: Request, received: bytes) -> Found:
        for head, size in request.reply_shapes():
            header = struct.pack(">HHHB", self._transaction, 0, size + 1, request.unit)
            start = received.rfind(header + head)  # the last one: half a frame may have come before it
            end = start + len(header) + size
            if start >= 0 and end <= len(received):
                # There is no CRC, so only what follows can show that noise has filled up half a frame.
                after = received[end:].lstrip(b"\0")
                is_whole = not after or b"\0\0\0" in after[:5]
                return received[end - size : end] if is_whole else "spoiled"
        return None


class RtuFraming:
    """A reply is known only by its unit, function, length and CRC."""

    def __init__(self) -> None:
        self._framer = FramerRTU(_PDUS)

    def frame(self, request: Request) -> bytes:
        return self._framer.encode(request.pdu, request.unit, 0)

    def find(self, request: Request, received: bytes) -> Found:
        for head, size in request.reply_shapes():
            opening = bytes([request.unit]) + head
            start = received.rfind(opening)
            while start >= 0:
                frame = received[start : start + size + 3]
                if len(frame) == size + 3 and FramerRTU.check_CRC(frame[:-2], int.from_bytes(frame[-2:])):
                    return frame[1:-2]
                start = received.rfind(opening, 0, start + len(opening) - 1)
        return "spoiled" if self._is_one_reply(request, received.lstrip(b"\0")) else None

    @staticmethod
    def _is_one_reply(request: Request, received: bytes) -> bool:
        size = request.reply_size + 3
        starts_right = received.startswith(bytes([request.unit]) + request.reply_head)
        return starts_right and len(received) >= size and not any(received[size:])
