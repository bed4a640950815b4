"""Doubts about what a signal can show: its scale, its unit and a broken wire."""

from collections.abc import Iterator
from math import inf

from ..ship import Ship
from ..wiring import Signal, Span
from .doubt import Doubt

_RAW_SPANS: dict[str, Span] = {
    "uint16": (0, 2**16 - 1),
    "int16": (-(2**15), 2**15 - 1),
    "uint32": (0, 2**32 - 1),
    "int32": (-(2**31), 2**31 - 1),
    "float32": (-inf, inf),
}
_LOOP_SPANS = ((4, 20), (4000, 20000), (0.004, 0.02))


def span_of(signal: Signal) -> Span:
    """The lowest and the highest reading that the signal can give."""
    scale, offset = signal.scale, signal.offset
    if signal.raw and signal.range:
        scale = (signal.range[1] - signal.range[0]) / (signal.raw[1] - signal.raw[0])
        offset = signal.range[0] - scale * signal.raw[0]
    lowest, highest = sorted(raw * scale + offset for raw in signal.valid or _RAW_SPANS[signal.type])
    return lowest, highest


def out_of_reach(
    ship: Ship, key: str, name: str | None, unit: str, alarm: float | None, lower_alarm: float | None = None
) -> Iterator[Doubt]:
    """For a quantity that is 0 when all is quiet, and must be seen to rise as far as `alarm`."""
    if name is None:
        return
    signal = ship.signals[name]
    lowest, highest = span_of(signal)
    if signal.range:
        lowest, highest = max(lowest, min(signal.range)), min(highest, max(signal.range))
    first_alarm = lower_alarm or alarm
    if highest <= 0:
        text = f"{name} can never be above 0, as its scale is negative. Mend it, or give an offset."
    elif alarm and highest < alarm:
        text = f"the range of {name} ends below the alarm at {alarm:g} {unit}. Widen it."
    elif first_alarm and lowest >= first_alarm and signal.range not in _LOOP_SPANS:
        text = (
            f"the range of {name} begins at {lowest:g}, not below the alarm at {first_alarm:g} {unit}. "
            "Mend it."
        )
    else:
        return
    yield Doubt(key, "out-of-reach", text, blinds=True)


def wrong_units(ship: Ship) -> Iterator[Doubt]:
    for use in ship.uses():
        signal, unit = ship.signals[use.signal], use.sensor.unit
        if unit and _plain(signal.measured_in) not in ("", _plain(unit)):
            text = f"is taken as {unit}, but {signal.name} is in {signal.measured_in}. Scale it to {unit}."
            yield Doubt(use.key, "unit", text, blinds=True, at=use.at)


def _plain(unit: str) -> str:
    return unit.lower().replace("³", "3").replace("°", "").replace(" ", "")


def loop_doubts(signal: Signal) -> Iterator[Doubt]:
    at = f"signals.{signal.name}"
    if signal.range in _LOOP_SPANS and _plain(signal.measured_in) not in ("ma", "ua", "µa", "a"):
        text = "is the loop's current, not what the sensor measures. Give the readings at 4 and at 20 mA."
        yield Doubt("range", "current", text, blinds=True, at=at)
    if not signal.raw or signal.fault_bits or signal.status_register is not None:
        return
    zero = signal.raw[0]
    if 0 in signal.no_value or (signal.valid and signal.valid[0] > 0):
        return
    if zero > 0:
        margin = (signal.raw[1] - zero) / 16  # 1 mA, if this is a 4-20 mA loop
        text = (
            "has no valid range that shows both a broken wire and a short. For a "
            f"4-20 mA loop, give valid = [{zero - 0.35 * margin:g}, {signal.raw[1] + 0.9 * margin:g}]."
        )
        yield Doubt("", "broken-wire", text, at=at)
    elif not signal.no_value and not (signal.valid and zero < 0):
        text = (
            "cannot show a broken wire, which reads as raw 0 and so as a good value. "
            "Use a 4-20 mA loop with valid, or the module's no_value code or profile."
        )
        yield Doubt("", "broken-wire", text, at=at)
