"""Turns a unit's words into a signal's value, and back."""

import math
import struct
import sys
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction

from ...alarms.readings import SMALLEST_NORMAL, Bad
from ...config.wiring import Signal, Span

Words = Sequence[int]
"""Registers, or one 0 or 1 for each coil or discrete input."""
Decoder = Callable[[Words], float | bool | Bad]

NO_VALUE = Bad("the device has no value")
BROKEN_LOOP = Bad("broken loop")
BELOW_VALID = Bad("below its valid range")
ABOVE_VALID = Bad("above its valid range")
NOT_A_NUMBER = Bad("not a number")
SUBNORMAL = Bad("not a credible number; the words may be swapped")

_FLOAT32 = struct.Struct(">f")
_LARGEST_FLOAT32 = 3.4028234663852886e38
_FORMAT_OF_TYPE = {"uint32": ">I", "int32": ">i", "float32": ">f"}
# A 4-20 mA loop is broken at 3.6 mA, which is this share of its span below its zero.
_LIVE_ZERO_MARGIN = 0.025


def decoder_of(signal: Signal, start: int) -> Decoder:
    """Works out once all that it can, for words that begin at the address `start`."""
    index = signal.address - start
    if signal.is_digital:
        mask, invert = 1 << (signal.bit or 0), signal.invert
        return lambda words: bool(words[index] & mask) != invert
    decode = _float_decoder(signal, index) if signal.type == "float32" else _integer_decoder(signal, index)
    if signal.fault_bits:
        return lambda words: status_fault(signal, words[index] & signal.fault_bits) or decode(words)
    return decode


def batch_decoder_of(signal: Signal) -> Callable[[Words], Iterable[float | bool | Bad]]:
    """For the words of many signals like this one, end to end. Most are sound, and need only be scaled."""
    decode, width = decoder_of(signal, signal.address), signal.width

    def decode_each(words: Words) -> Iterable[float | bool | Bad]:
        return map(decode, zip(*[iter(words)] * width, strict=True))

    if signal.is_digital or signal.type != "uint16" or signal.status_bits:
        return decode_each
    codes, (low, high), (floor, _) = _no_value_codes(signal), valid_span(signal), _floor(signal)
    times, plus, over = _whole_line(signal)
    is_bounded = (low, high, floor) != (-math.inf, math.inf, -math.inf)

    def scale(words: Words) -> Iterable[float | bool | Bad]:
        if is_bounded and not (max(low, floor) < min(words) and max(words) <= high):
            return decode_each(words)
        if codes and not codes.isdisjoint(words):
            return decode_each(words)
        return [(word * times + plus) / over for word in words]

    return scale


def status_fault(signal: Signal, status: int) -> Bad | None:
    """What the signal's fault bits, or its status register, hold against it."""
    if not status:
        return None
    return Bad(signal.status_meanings.get(status, f"the module reports status {status}"))


def number_reader(signal: Signal, index: int = 0) -> Callable[[Words], float]:
    """Reads the raw number at `index`, before any check or scaling."""
    if signal.width == 1:
        mask, sign = ~signal.status_bits, 0x8000 if signal.type == "int16" else 0
        return lambda words: (words[index] & mask ^ sign) - sign
    unpack = struct.Struct(_FORMAT_OF_TYPE[signal.type]).unpack
    pack = _word_struct(signal).pack
    high, low = (index + 1, index) if _has_low_word_first(signal) else (index, index + 1)
    return lambda words: unpack(pack(words[high], words[low]))[0]


def valid_span(signal: Signal) -> Span:
    """The raw numbers that can be trusted. With no `valid`, a live zero still shows a broken loop."""
    if signal.valid:
        return signal.valid
    if signal.raw:
        low, high = sorted(signal.raw)
        return math.nextafter(low - (high - low) * _LIVE_ZERO_MARGIN, math.inf), math.inf
    return -math.inf, math.inf


def scaled(signal: Signal, number: float) -> float:
    """What a raw number comes to, whether it can be trusted or not."""
    slope, intercept = _line(signal)
    return number * float(slope) + float(intercept)


def words_of(signal: Signal, value: float) -> list[int]:
    """The words of an analogue value. Like a real transmitter, it saturates short of a fault."""
    slope, intercept = _line(signal)
    low, high = valid_span(signal)
    least, most = number_span(signal)
    number = (value - float(intercept)) / float(slope)
    if signal.type == "float32":
        return words_of_number(signal, min(max(number, low, least), high, most))
    step = (signal.status_bits + 1) & ~signal.status_bits
    first, last = math.ceil(max(low, least) / step), math.floor(min(high, most) / step)
    steps = round(min(max(number / step, first), last))
    if steps == last and steps * step in _no_value_codes(signal):
        steps -= 1
    return words_of_number(signal, steps * step)


def words_of_number(signal: Signal, number: float) -> list[int]:
    """The words of a raw number. An integer wraps around, so that 0x8000 suits an int16."""
    if signal.type == "float32":
        data = _FLOAT32.pack(number)
    else:
        data = (int(number) % (1 << 16 * signal.width)).to_bytes(2 * signal.width)
    words = list(_word_struct(signal).unpack(data))
    return words[::-1] if _has_low_word_first(signal) else words


def number_span(signal: Signal) -> Span:
    """The raw numbers that the signal's type can hold."""
    if signal.type == "float32":
        return -_LARGEST_FLOAT32, _LARGEST_FLOAT32
    count = 1 << 16 * signal.width
    return (0, count - 1) if signal.type.startswith("u") else (-count // 2, count // 2 - 1)


def _has_low_word_first(signal: Signal) -> bool:
    return signal.order in ("CDAB", "DCBA")


def _word_struct(signal: Signal) -> struct.Struct:
    has_swapped_bytes = signal.order in ("BADC", "DCBA") and signal.width == 2
    return struct.Struct(f"{'<' if has_swapped_bytes else '>'}{signal.width}H")


def _line(signal: Signal) -> tuple[Fraction, Fraction]:
    """Slope and intercept, from the decimal figures that the ship's file was written with."""
    if not (signal.raw and signal.range):
        return Fraction(str(signal.scale)), Fraction(str(signal.offset))
    raw_low, raw_high, low, high = (Fraction(str(end)) for end in (*signal.raw, *signal.range))
    slope = (high - low) / (raw_high - raw_low)
    return slope, low - raw_low * slope


def _whole_line(signal: Signal) -> tuple[int, int, int]:
    """(times, plus, over): dividing whole numbers rounds only once, so a value at a limit is exactly it."""
    slope, intercept = _line(signal)
    over = math.lcm(slope.denominator, intercept.denominator)
    return int(slope * over), int(intercept * over), over


def _no_value_codes(signal: Signal) -> frozenset[float]:
    """As the signal's type reads them: manuals write 0x8000 for an int16's -32768."""
    least, most = number_span(signal)
    if signal.type != "float32":
        least, most = -sys.maxsize, sys.maxsize
    read = number_reader(signal)
    return frozenset(read(words_of_number(signal, min(max(code, least), most))) for code in signal.no_value)


def _too_low(signal: Signal) -> Bad:
    return BROKEN_LOOP if signal.raw and min(signal.raw) > 0 else BELOW_VALID


def _floor(signal: Signal) -> tuple[float, float]:
    """The raw number below which the value no longer moves, and that value."""
    if signal.raw and signal.range:
        raw, value = min(zip(signal.raw, signal.range, strict=True))
        return raw, float(value)
    return -math.inf, -math.inf


def _integer_decoder(signal: Signal, index: int) -> Decoder:
    codes, (low, high), too_low = _no_value_codes(signal), valid_span(signal), _too_low(signal)
    times, plus, over = _whole_line(signal)
    floor, floor_value = _floor(signal)
    read = None if signal.type == "uint16" and not signal.status_bits else number_reader(signal, index)

    def decode(words: Words) -> float | Bad:
        number = read(words) if read else words[index]
        if number in codes:
            return NO_VALUE
        if low <= number <= high:
            return (number * times + plus) / over if number > floor else floor_value
        return too_low if number < low else ABOVE_VALID

    return decode


def _float_decoder(signal: Signal, index: int) -> Decoder:
    codes, (low, high), too_low = _no_value_codes(signal), valid_span(signal), _too_low(signal)
    times, plus, over = _whole_line(signal)
    floor, floor_value = _floor(signal)
    read = number_reader(signal, index)

    def decode(words: Words) -> float | Bad:
        number = read(words)
        if number in codes:
            return NO_VALUE
        if not math.isfinite(number):
            return NOT_A_NUMBER
        if 0 < abs(number) < SMALLEST_NORMAL:
            return SUBNORMAL
        number = _shortest_decimal(number) + 0.0  # adding 0 turns -0 into 0
        if not low <= number <= high:
            return too_low if number < low else ABOVE_VALID
        if number <= floor:
            return floor_value
        if times == over and not plus:
            return number
        numerator, denominator = Decimal(repr(number)).as_integer_ratio()
        return (numerator * times + plus * denominator) / (over * denominator)

    return decode


def _shortest_decimal(number: float) -> float:
    """What the device meant by a float32: 1.8, which it can only hold as 1.79999995."""
    held = _FLOAT32.pack(number)
    for digits in ("%.6g", "%.7g", "%.8g"):
        if _FLOAT32.pack(meant := float(digits % number)) == held:
            return meant
    return float(f"{number:.9g}")
