"""A unit's side of Modbus. This is the only module of the simulators that imports pymodbus."""

from collections import deque
from functools import partial
from math import inf
from typing import NamedTuple

from pymodbus.constants import ExcCodes
from pymodbus.exceptions import ModbusIOException
from pymodbus.framer import FramerAscii, FramerRTU, FramerSocket
from pymodbus.pdu import DecodePDU, ExceptionResponse, ModbusPDU
from pymodbus.pdu import bit_message as bits
from pymodbus.pdu import register_message as registers

from ...config.wiring import Link, Table
from ...drivers.modbus.requests import MASK_REGISTER, MAX_COUNT, WRITE_COIL, WRITE_REGISTER
from .bank import Bank, Cell
from .faults import SHORT_READ, Faults

_PDUS = DecodePDU(is_server=True)
_MAX_PENDING_BYTES = 1024
_MOST_PUT_OFF = 64
_READS: dict[int, tuple[Table, type[ModbusPDU]]] = {
    1: ("coil", bits.ReadCoilsResponse),
    2: ("discrete_input", bits.ReadDiscreteInputsResponse),
    3: ("holding_register", registers.ReadHoldingRegistersResponse),
    4: ("input_register", registers.ReadInputRegistersResponse),
}
_WRITES: dict[int, tuple[Table, type[ModbusPDU]]] = {
    5: ("coil", bits.WriteSingleCoilResponse),
    6: ("holding_register", registers.WriteSingleRegisterResponse),
    15: ("coil", bits.WriteMultipleCoilsResponse),
    16: ("holding_register", registers.WriteMultipleRegistersResponse),
    22: ("holding_register", registers.MaskWriteRegisterResponse),
}
_LACKED_WITH = {
    "no_single_write": (WRITE_COIL, WRITE_REGISTER, MASK_REGISTER),
    "no_mask_write": (MASK_REGISTER,),
}


class Question(NamedTuple):
    unit: int
    transaction: int
    pdu: bytes


class Conversation:
    """The questions and replies of one connection."""

    def __init__(self, bank: Bank, link: Link, faults: Faults) -> None:
        self._bank, self._faults = bank, faults
        framer = (
            FramerSocket if link.protocol == "modbus-tcp" else FramerAscii if link.is_ascii else FramerRTU
        )
        self._framer = framer(_PDUS)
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

    def reply(self, question: Question, is_reached: bool = True) -> bytes:
        has_failed = self._faults.has("exception", question.unit)
        if question.unit not in self._bank.units or not is_reached:
            outcome: ModbusPDU | ExcCodes = ExcCodes.GATEWAY_NO_RESPONSE
        else:
            outcome = ExcCodes.DEVICE_FAILURE if has_failed else self._carry_out(question)
        message = ExceptionResponse(question.pdu[0], outcome) if isinstance(outcome, ExcCodes) else outcome
        message.dev_id, message.transaction_id = question.unit, question.transaction
        return self._framer.buildFrame(message)

    def _carry_out(self, question: Question) -> ModbusPDU | ExcCodes:
        function, has = question.pdu[0], partial(self._faults.has, unit=question.unit)
        is_lacked = any(has(fault) and function in lacked for fault, lacked in _LACKED_WITH.items())
        if is_lacked or (function not in _READS and function not in _WRITES):
            return ExcCodes.ILLEGAL_FUNCTION
        try:
            request = _PDUS.decode(question.pdu)
        except ModbusIOException:
            return ExcCodes.ILLEGAL_VALUE
        table, response = _READS.get(function) or _WRITES[function]
        written = self._written(request, question.unit)
        count = len(written) if function in _WRITES else request.count
        if not 1 <= count <= (SHORT_READ if has("short_reads") else MAX_COUNT[table]):
            return ExcCodes.ILLEGAL_VALUE
        cells: list[Cell] = [(question.unit, table, request.address + offset) for offset in range(count)]
        if cells[-1][2] > 0xFFFF or (has("unmapped") and not all(cell in self._bank.cells for cell in cells)):
            return ExcCodes.ILLEGAL_ADDRESS
        if function in _WRITES:
            for cell, word in zip(cells, written, strict=True):
                self._bank.write(cell, word)
            return _acknowledgement(request, response, count, has("wrong_echo"))
        if not set(self._bank.refused).isdisjoint(cells):
            return ExcCodes.DEVICE_FAILURE
        words = [self._bank.cells.get(cell, 0) for cell in cells]
        return response(registers=words) if table.endswith("register") else response(bits=[*map(bool, words)])

    def _written(self, request: ModbusPDU, unit: int) -> list[int]:
        if isinstance(request, registers.MaskWriteRegisterRequest):
            before = self._bank.cells.get((unit, "holding_register", request.address), 0)
            return [before & request.and_mask | request.or_mask & ~request.and_mask]
        return [*request.bits, *request.registers]


def _acknowledgement(request: ModbusPDU, response: type[ModbusPDU], count: int, is_wrong: bool) -> ModbusPDU:
    if isinstance(request, registers.MaskWriteRegisterRequest):
        return registers.MaskWriteRegisterResponse(
            request.address, request.and_mask, request.or_mask ^ is_wrong
        )
    states, words = [on != is_wrong for on in request.bits], [word ^ is_wrong for word in request.registers]
    return response(address=request.address, count=count + is_wrong, bits=states, registers=words)
