"""Why words that did arrive make no good value."""

from math import isfinite
from typing import get_args

from msgspec.structs import replace

from ...alarms.readings import ZERO_DRIFT, Bad
from ...config.ship import Ship
from ...config.wiring import Signal, WordOrder
from ..modbus.blocks import value_run
from ..modbus.values import BROKEN_LOOP, NO_VALUE, Words, decoder_of, number_reader, scaled
from .line import Line

_CREDIBLE_FLOATS = 1e-6, 1e7
"""Nothing on board is measured in such units as to lie outside these, but most swapped floats do."""
_CHECK_LOOP = "Check the wires, the fuse and the transmitter's supply."


class Judge:
    """Knows what the engine would reject beyond what the driver does, and which addresses are spoken for."""

    def __init__(self, ship: Ship) -> None:
        self._never_negative = {use.signal for use in ship.uses() if use.sensor.unit in ("ppm", "m3/h")}
        self.declared = {(signal.link, value_run(signal)) for signal in ship.signals.values()}

    def value_of(self, signal: Signal, words: Words) -> float | bool | Bad:
        value = decoder_of(signal, signal.address)(words)
        if signal.name in self._never_negative and not isinstance(value, Bad) and value < 0:
            return Bad("below zero") if value < -ZERO_DRIFT else 0.0
        return value

    def is_credible(self, signal: Signal, words: Words) -> bool:
        if isinstance(self.value_of(signal, words), Bad):
            return False
        size = abs(number_reader(signal)(words))
        return signal.type != "float32" or not size or _CREDIBLE_FLOATS[0] < size < _CREDIBLE_FLOATS[1]


def values_by_order(signal: Signal, words: Words) -> dict[str, float | None] | None:
    """Scaled, but not checked, so that a wrong order shows as the nonsense that it gives."""
    if signal.width == 1:
        return None
    values: dict[str, float | None] = {}
    for order in get_args(WordOrder):
        trial = replace(signal, order=order)
        value = decoder_of(trial, signal.address)(words)
        value = scaled(trial, number_reader(trial)(words)) if isinstance(value, Bad) else value
        values[order] = value if isfinite(value) else None
    return values


async def cause_of_value(
    signal: Signal, words: Words, fault: Bad, is_from_module: bool, judge: Judge, line: Line
) -> str:
    if is_from_module:
        return f"The module itself reports this channel's fault, such as a broken loop. {_CHECK_LOOP}"
    if fault != NO_VALUE and (swap := _swap(signal, words, judge)):
        return swap
    number = number_reader(signal)(words)
    if fault == BROKEN_LOOP:
        cause = f"A broken loop: raw {number:g} is below the live zero. {_CHECK_LOOP}"
    elif fault == NO_VALUE:
        cause = f"Raw {number:g} is the device's code for no value. Its sensor may have failed or be cut off."
    elif signal.raw and number > signal.raw[1]:
        cause = f"Raw {number:g} is beyond the top of the scale: a shorted loop or a failed transmitter."
    else:
        cause = f"Raw {number:g} is no valid reading. Check the sensor, and the signal's type."
    return cause + await _neighbour(signal, judge, line) + _listed_orders(signal, words)


def remark_on_value(signal: Signal, words: Words, value: float, judge: Judge) -> str | None:
    if signal.is_digital:
        return None
    if not judge.is_credible(signal, words):
        return _swap(signal, words, judge)
    if signal.range and value >= max(signal.range):
        return f"It is at the top of its scale, so the true value is {max(signal.range):g} or more."
    return None


def _swap(signal: Signal, words: Words, judge: Judge) -> str | None:
    orders = get_args(WordOrder) if signal.width == 2 else ()
    if better := [f'"{order}"' for order in orders if judge.is_credible(replace(signal, order=order), words)]:
        return (
            f"The words may be swapped: try order = {' or '.join(better)}. Or the address is off by one."
            + _listed_orders(signal, words)
        )
    return None


def _listed_orders(signal: Signal, words: Words) -> str:
    values = values_by_order(signal, words)
    if not values:
        return ""
    shown = (f"{order} {'no number' if value is None else f'{value:g}'}" for order, value in values.items())
    return f" Under each order it reads: {', '.join(shown)}."


async def _neighbour(signal: Signal, judge: Judge, line: Line) -> str:
    """A credible value at the next address, which no other signal claims."""
    for step in (-1, 1):
        run = value_run(signal).shifted(step)
        if run.start < 0 or run.end > 0x10000 or (signal.link, run) in judge.declared:
            continue
        words = await line.read(run)
        if not isinstance(words, Exception) and any(words) and judge.is_credible(signal, words):
            value = judge.value_of(signal, words)
            return f" Or the address is off by one: {signal.table} {run.start} reads {value:g}."
    return ""
