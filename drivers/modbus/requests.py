"""What is asked of a unit, and what a good reply looks like. pymodbus encodes the requests."""

import struct
from functools import cache

from msgspec import Struct
from pymodbus.pdu import DecodePDU, ModbusPDU
from pymodbus.pdu import bit_message as bits
from pymodbus.pdu import register_message as registers
from pymodbus.pdu.utils import unpack_bitstring

from ...config.wiring import Table
from .values import Words

EXCEPTION_FLAG = 0x80
MAX_COUNT: dict[Table, int] = {
    "coil": bits.ReadCoilsRequest.MAX_COUNT,
    "discrete_input": bits.ReadDiscreteInputsRequest.MAX_COUNT,
    "holding_register": registers.ReadHoldingRegistersRequest.MAX_COUNT,
    "input_register": registers.ReadInputRegistersRequest.MAX_COUNT,
}
WRITE_COIL, WRITE_REGISTER, WRITE_COILS, WRITE_REGISTERS, MASK_REGISTER = 5, 6, 15, 16, 22
PDUS = DecodePDU(is_server=False)
_READ_OF_TABLE: dict[Table, type[ModbusPDU]] = {
    "coil": bits.ReadCoilsRequest,
    "discrete_input": bits.ReadDiscreteInputsRequest,
    "holding_register": registers.ReadHoldingRegistersRequest,
    "input_register": registers.ReadInputRegistersRequest,
}


class Request(Struct, frozen=True):
    unit: int
    pdu: bytes
    reply_head: bytes
    """What the PDU of a good reply starts with."""
    reply_size: int
    acknowledgement: bytes = b""
    """All that the reply to a write must be."""

    @property
    def is_write(self) -> bool:
        return bool(self.acknowledgement)

    def reply_shapes(self) -> tuple[tuple[bytes, int], ...]:
        """The head and size of a good reply's PDU, and of an exception's."""
        return (self.reply_head, self.reply_size), (bytes([self.pdu[0] | EXCEPTION_FLAG]), 2)

    def words_in(self, reply: bytes) -> Words:
        if self.is_write:
            return ()
        if self.pdu[0] <= bits.ReadDiscreteInputsRequest.function_code:
            return unpack_bitstring(reply[2:])
        return struct.unpack_from(f">{reply[1] // 2}H", reply, 2)


def read_request(unit: int, table: Table, start: int, count: int) -> Request:
    pdu = _encoded(_READ_OF_TABLE[table](address=start, count=count))
    size = 2 * count if table.endswith("register") else (count + 7) // 8
    return Request(unit, pdu, bytes([pdu[0], size]), 2 + size)


@cache  # two for each output and function, so that a dropped permit need not wait for its encoding
def coil_request(function: int, unit: int, coil: int, on: bool) -> Request:
    kind = bits.WriteSingleCoilRequest if function == WRITE_COIL else bits.WriteMultipleCoilsRequest
    return _write(unit, kind(address=coil, bits=[on]))


def register_request(function: int, unit: int, address: int, word: int) -> Request:
    is_single = function == WRITE_REGISTER
    kind = registers.WriteSingleRegisterRequest if is_single else registers.WriteMultipleRegistersRequest
    return _write(unit, kind(address=address, registers=[word]))


@cache
def mask_request(unit: int, address: int, bit: int, on: bool) -> Request:
    return _write(unit, registers.MaskWriteRegisterRequest(address, 0xFFFF ^ 1 << bit, on << bit))


def _write(unit: int, message: ModbusPDU) -> Request:
    pdu = _encoded(message)
    acknowledgement = pdu[:5] if pdu[0] in (WRITE_COILS, WRITE_REGISTERS) else pdu
    return Request(unit, pdu, pdu[:3], len(acknowledgement), acknowledgement)


def _encoded(message: ModbusPDU) -> bytes:
    return bytes([message.function_code]) + PDUS.encode(message)
