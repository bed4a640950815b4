"""What the models of spaces, outlets, doors and tanks have in common."""

from collections.abc import Iterable, Mapping
from math import inf, sin, tau
from typing import Any

Shown = dict[str | None, float | bool]
"""What sound sensors would show, by signal. The key of a sensor that is not fitted is None."""


def clamp(value: float, low: float, high: float) -> float:
    return low if value < low else high if value > high else value


class Surroundings:
    """What a model may know of the rest of the ship."""

    def __init__(self) -> None:
        self.time_s = 0.0
        self.roll_period_s = 12.0
        self.coils: dict[str, bool] = {}
        self.held: dict[str, float | bool] = {}
        """The last value that each signal was given, or that a model showed on it."""

    @property
    def roll(self) -> float:
        """From -1 to 1. Two swells beat, so that heavy rolls come in groups, as they do at sea."""
        phase = tau * self.time_s / self.roll_period_s
        return 0.7 * sin(phase) + 0.3 * sin(phase / 1.13)


class Model:
    """Its public attributes are the truth. A scenario sets those that `drives` names."""

    def __init__(self, around: Surroundings, drives: Mapping[str, Iterable[str | None]]) -> None:
        self._around = around
        self.drives = {key: [signal for signal in signals if signal] for key, signals in drives.items()}
        """For each setting, the signals that follow the model once that is set."""

    def set(self, key: str, value: Any) -> None:
        setattr(self, key, value)

    def adopt(self, signal: str, value: float | bool) -> None:
        """Takes a plain value of one of its signals as the truth."""
        raise NotImplementedError

    def advance(self, elapsed_s: float) -> None:
        """Catches up with the surroundings' time, then answers to what has changed in them."""
        raise NotImplementedError

    def shown(self) -> Shown:
        raise NotImplementedError

    @property
    def due_s(self) -> float:
        """When something will next happen of a sudden, such as a valve reaching its seat."""
        return inf
