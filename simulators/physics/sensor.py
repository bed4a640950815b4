"""How a sensor strays from the truth, while its reading still looks good."""

from collections.abc import Mapping
from math import inf
from random import Random
from typing import Any
from zlib import crc32

from ...alarms.readings import Bad
from ...config.ship import Ship
from ...config.wiring import Signal, Span
from ..values import Reader, Unreadable, any_number, either, number, switch, word

SENSOR_KEYS = "stuck_at", "drift_per_h", "noise", "flicker", "wired_to", "tops_out_at", "drowns_at"
FLICKER_S = 20.0

_RANDOM = Random(0)
_DRAWS = [_RANDOM.uniform(-1, 1) for _ in range(4093)]
_DROWNED = Bad("simulated fault")
_BEYOND = Bad("outside its valid range")


def sensor_readers(ship: Ship, signal: Signal) -> dict[str, Reader]:
    """What a scenario may set, as SIGNAL.KEY."""

    def read_other(text: str) -> str:
        if text == "auto" or (text in ship.signals and ship.signals[text].is_digital == signal.is_digital):
            return text
        raise Unreadable("auto, or the name of another signal of its kind")

    if signal.is_digital:
        return {"stuck_at": either(switch, word("auto")), "noise": number(0, 1), "wired_to": read_other}
    amounts = dict.fromkeys(("noise", "flicker"), number(0, 1e6))
    return {
        "stuck_at": either(any_number, word("auto")),
        **dict.fromkeys(("tops_out_at", "drowns_at"), either(number(), word("auto"))),
        "drift_per_h": number(),
        "wired_to": read_other,
        **amounts,
    }


class Sensor:
    """Its noise depends on its name and the time alone, so that a scenario always plays the same."""

    def __init__(self, ship: Ship, name: str) -> None:
        self._signals, self._signal = ship.signals, ship.signals[name]
        self._first_draw = crc32(name.encode())
        self._least, self._most = _limits(self._signal)
        self._drifting_from_s = 0.0
        self.stuck_at: float | bool | None = None
        self.wired_to: str | None = None
        self.tops_out_at: float | None = None
        self.drowns_at: float | None = None
        self._has_drowned = False
        self.drift_per_h = self.noise = self.flicker = 0.0

    @property
    def is_restless(self) -> bool:
        """Its reading may change at any moment, though the truth does not."""
        return bool(self.noise or self.drift_per_h or self.wired_to)

    def set(self, key: str, value: Any, now_s: float) -> None:
        setattr(self, key, None if value == "auto" else value)
        self._has_drowned &= key != "drowns_at"
        if key == "drift_per_h":
            self._drifting_from_s = now_s

    def reading(self, truth: Mapping[str, float | bool], now_s: float) -> float | bool | Bad:
        if self.stuck_at is not None:
            return self.stuck_at
        value = truth[self._signal.name]
        if self.wired_to and self.wired_to in truth:
            value = _crossed(truth[self.wired_to], self._signals[self.wired_to], self._signal)
        if isinstance(value, bool):
            return value != (abs(self._draw(now_s)) < self.noise)
        self._has_drowned |= self.drowns_at is not None and value > self.drowns_at
        if self._has_drowned:
            return _DROWNED
        if self.flicker:
            value += self.flicker * self._draw(now_s / FLICKER_S)
        if self.noise or self.drift_per_h:
            value += (
                self.noise * self._draw(now_s) + self.drift_per_h * (now_s - self._drifting_from_s) / 3600
            )
        if self.tops_out_at is not None:
            value = min(value, self.tops_out_at)
        if self._least <= value <= self._most:
            return value
        return (
            _BEYOND if self._signal.raw and self._signal.valid else min(max(value, self._least), self._most)
        )

    def _draw(self, turn: float) -> float:
        return _DRAWS[(self._first_draw + int(turn)) % len(_DRAWS)]


def span_of(signal: Signal) -> Span:
    """What a sound sensor can show."""
    if signal.range:
        return min(signal.range), max(signal.range)
    return _limits(signal) if signal.valid else (-inf, inf)


def _line(signal: Signal) -> tuple[float, float]:
    """What one count of its register is worth, and what a count of zero stands for."""
    if signal.raw and signal.range:
        slope = (signal.range[1] - signal.range[0]) / (signal.raw[1] - signal.raw[0])
        return slope, signal.range[0] - slope * signal.raw[0]
    return signal.scale, signal.offset


def _limits(signal: Signal) -> Span:
    """Of what its register can say."""
    slope, zero = _line(signal)
    counts = signal.valid or (0 if signal.type.startswith("u") else -inf, inf)
    ends = [zero + slope * count for count in counts]
    return min(ends), max(ends)


def _crossed(value: float | bool, sender: Signal, reader: Signal) -> float | bool:
    """What `reader` makes of the current or the contact that was meant for `sender`."""
    if isinstance(value, bool):
        return value != (sender.invert != reader.invert)
    (sent_slope, sent_zero), (slope, zero) = _line(sender), _line(reader)
    return zero + slope * (value - sent_zero) / sent_slope
