"""The memory of the units on one link."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from math import isfinite

from ...alarms.readings import Bad
from ...config.wiring import Output, Signal, Table
from ...drivers.modbus.values import Words, decoder_of, number_span, valid_span, words_of, words_of_number

Cell = tuple[int, Table, int]
"""Unit, table and address."""
OnCoil = Callable[[str, bool], None]

_BROKEN_LOOP_NUMBER = 0


class Bank:
    """Every signal starts at 0 or off, and every coil off."""

    def __init__(self, signals: Iterable[Signal], outputs: Iterable[Output], on_coil: OnCoil) -> None:
        self.signals = {signal.name: signal for signal in signals}
        self.cells: dict[Cell, int] = {}
        self.stuck: set[str] = set()
        """The outputs whose coils accept a write and stay as they are."""
        self._on_coil = on_coil
        self._coil_of: dict[str, Cell] = {}
        self._masks_at: defaultdict[Cell, dict[str, int]] = defaultdict(dict)
        for output in outputs:
            self._coil_of[output.name] = cell = output.unit, output.table, output.address
            self._masks_at[cell][output.name] = 1 << output.bit
        self._values: dict[str, float | bool | Bad] = {}
        self._faults: dict[str, set[str]] = {name: set() for name in self.signals}
        self._refused: dict[str, Cell] = {}
        self.cells.update(dict.fromkeys(self._masks_at, 0))
        for name in self.signals:
            self.set_signal(name, 0.0)
        self.units = {unit for unit, _, _ in self.cells}

    @property
    def refused(self) -> Collection[Cell]:
        return self._refused.values()

    def set_signal(self, name: str, value: float | bool | Bad) -> None:
        signal, faults = self.signals[name], self._faults[name]
        self._values[name] = value
        is_bad = isinstance(value, Bad) or not (isfinite(value) or signal.type == "float32")
        words = _faulty_words(signal, faults, is_bad) if faults or is_bad else None
        if signal.status_register is not None:
            has_fault = is_bad or "broken_loop" in faults
            self.cells[signal.unit, signal.table, signal.status_register] = int(has_fault)
        if "refused" in faults or (is_bad and words is None and signal.status_register is None):
            self._refused[name] = signal.unit, signal.table, signal.address
        else:
            self._refused.pop(name, None)
        if words is None:
            words = self._sound_words(signal, 0.0 if is_bad or isinstance(value, Bad) else value)
        for offset, word in enumerate(reversed(words) if "swapped" in faults else words):
            self.cells[signal.unit, signal.table, signal.address + offset] = word

    def set_signal_fault(self, name: str, fault: str, on: bool) -> None:
        (self._faults[name].add if on else self._faults[name].discard)(fault)
        self.set_signal(name, self._values[name])

    def coil(self, output: str) -> bool:
        cell = self._coil_of[output]
        return bool(self.cells[cell] & self._masks_at[cell][output])

    def set_coil(self, output: str, on: bool) -> None:
        if on != self.coil(output):
            cell = self._coil_of[output]
            self.cells[cell] ^= self._masks_at[cell][output]
            self._on_coil(output, on)

    def write(self, cell: Cell, word: int) -> None:
        masks = self._masks_at.get(cell, {})
        outputs = sum(masks.values())
        self.cells[cell] = self.cells.get(cell, 0) & outputs | word & ~outputs
        for output, mask in masks.items():
            if output not in self.stuck:
                self.set_coil(output, bool(word & mask))

    def forget_coils(self, units: Collection[int]) -> None:
        for output, (unit, _, _) in self._coil_of.items():
            if unit in units:
                self.set_coil(output, False)

    def _sound_words(self, signal: Signal, value: float) -> Words:
        if not signal.is_digital:
            return words_of(signal, value) if isfinite(value) else words_of_number(signal, value)
        mask = 1 << (signal.bit or 0)
        others = self.cells.get((signal.unit, signal.table, signal.address), 0) & ~mask
        return [others | mask if bool(value) != signal.invert else others]


def _faulty_words(signal: Signal, faults: set[str], is_bad: bool) -> Words | None:
    if signal.is_digital:
        return None
    if "no_value" in faults and signal.no_value:
        return words_of_number(signal, signal.no_value[0])
    if "broken_loop" in faults:
        return [signal.fault_bits] if signal.fault_bits else words_of_number(signal, _BROKEN_LOOP_NUMBER)
    return _bad_words(signal) if is_bad else None


def _bad_words(signal: Signal) -> Words | None:
    """The way in which this signal's device shows a failed sensor, if it has one."""
    least, most = number_span(signal)
    low, high = valid_span(signal)
    numbers = [*signal.no_value, _BROKEN_LOOP_NUMBER, *(n for n in (low - 1, high + 1) if least <= n <= most)]
    if signal.type == "float32":
        numbers.append(float("nan"))
    candidates = [[signal.fault_bits]] if signal.fault_bits else []
    candidates += [words_of_number(signal, number) for number in numbers]
    decode = decoder_of(signal, signal.address)
    return next((words for words in candidates if isinstance(decode(words), Bad)), None)
