"""A unit's side of Modbus. This is the only module of the simulators that imports pymodbus."""

from collections import deque
from math import inf
from typing import NamedTuple

from pymodbus.constants import ExcCodes
from pymodbus.exceptions import ModbusIOException
from pymodbus.framer import FramerRTU, FramerSocket
from pymodbus.pdu import DecodePDU, ExceptionResponse, ModbusPDU
from pymodbus.pdu import bit_message as bits
from pymodbus.pdu import register_message as registers

from ...config.wiring import Table
from ...drivers.modbus.frames import MAX_COUNT
from .bank import Bank, Cell

_PDUS = DecodePDU(is_server=True)
_MAX_PENDING_BYTES = 1024
_MOST_PUT_OFF = 64
_READS: dict[int, tuple[Table, type[ModbusPDU]]] = {
    1: ("coil", bits.ReadCoilsResponse),
    2: ("discrete_input", bits.ReadDiscreteInputsResponse),
    3: ("holding_register", registers.ReadHoldingRegistersResponse),
    4: ("input_register", registers.ReadInputRegistersResponse),
}
_WRITES: dict[int, type[ModbusPDU]] = {5: bits.WriteSingleCoilResponse, 15: bits.WriteMultipleCoilsResponse}


class Question(NamedTuple):
    unit: int
    transaction: int
    pdu: bytes


class Conversation:
    """The questions and replies of one connection."""

    def __init__(self, bank: Bank, is_rtu: bool) -> None:
        self._bank = bank
        self._framer = FramerRTU(_PDUS) if is_rtu else FramerSocket(_PDUS)
        self._pending = b""
        self._put_off: deque[tuple[float, bytes]] = deque(maxlen=_MOST_PUT_OFF)

    @property
    def next_due_s(self) -> float:
        return self._put_off[0][0] if self._put_off else inf

    def put_off(self, reply: bytes, due_s: float) -> None:
        self._put_off.append((due_s, reply))

    def take_due(self, now_s: float) -> bytes:
        return self._put_off.popleft()[1] if self.next_due_s <= now_s else b""

    def forget(self) -> None:
        self._pending = b""

    def questions_in(self, data: bytes) -> list[Question]:
        self._pending = (self._pending + data)[-_MAX_PENDING_BYTES:]
        questions: list[Question] = []
        while True:
            used, unit, transaction, pdu = self._framer.decode(self._pending)
            if not used:
                return questions
            self._pending = self._pending[used:]
            if pdu:
                questions.append(Question(unit, transaction, pdu))

    def reply(self, question: Question, is_strict: bool, has_failed: bool) -> bytes:
        """A strict unit refuses every address that the ship's file does not declare."""
        if question.unit not in self._bank.units:
            outcome: ModbusPDU | ExcCodes = ExcCodes.GATEWAY_NO_RESPONSE
        else:
            outcome = ExcCodes.DEVICE_FAILURE if has_failed else self._carry_out(question, is_strict)
        message = ExceptionResponse(question.pdu[0], outcome) if isinstance(outcome, ExcCodes) else outcome
        message.dev_id, message.transaction_id = question.unit, question.transaction
        return self._framer.buildFrame(message)

    def _carry_out(self, question: Question, is_strict: bool) -> ModbusPDU | ExcCodes:
        function = question.pdu[0]
        if function not in _READS and function not in _WRITES:
            return ExcCodes.ILLEGAL_FUNCTION
        try:
            request = _PDUS.decode(question.pdu)
        except ModbusIOException:
            return ExcCodes.ILLEGAL_VALUE
        table, response = _READS.get(function) or ("coil", _WRITES[function])
        count = len(request.bits) if function in _WRITES else request.count
        if not 1 <= count <= MAX_COUNT[table]:
            return ExcCodes.ILLEGAL_VALUE
        cells: list[Cell] = [(question.unit, table, request.address + offset) for offset in range(count)]
        if cells[-1][2] > 0xFFFF or (is_strict and not all(cell in self._bank.cells for cell in cells)):
            return ExcCodes.ILLEGAL_ADDRESS
        if function in _WRITES:
            for (unit, _, coil), on in zip(cells, request.bits, strict=True):
                self._bank.write(unit, coil, on)
            return response(address=request.address, count=count, bits=request.bits)
        if not set(self._bank.refused).isdisjoint(cells):
            return ExcCodes.DEVICE_FAILURE
        words = [self._bank.cells.get(cell, 0) for cell in cells]
        return response(registers=words) if table.endswith("register") else response(bits=[*map(bool, words)])
