"""What the models of all systems have in common."""

from collections.abc import Iterable, Mapping
from math import inf, sin, tau
from typing import Any

from .track import Track

Shown = dict[str | None, float | bool]
"""What sound sensors would show, by signal. The key of a sensor that is not fitted is None."""

SEAS = {
    "regular": ((1.0, 1.0),),
    "grouped": ((0.7, 1.0), (0.3, 1.13)),
    "irregular": ((0.36, 1.0), (0.24, 0.83), (0.2, 1.19), (0.12, 0.61), (0.08, 1.47)),
}
"""The swells that roll the ship: each one's share of the swing, and its period as a multiple of hers."""


def clamp(value: float, low: float, high: float) -> float:
    return low if value < low else high if value > high else value


class Surroundings:
    """What a model may know of the rest of the ship."""

    def __init__(self) -> None:
        self.time_s = 0.0
        self.sea = "grouped"
        self.roll_period_s = 12.0
        self.roll = 0.0
        """From -1 to 1."""
        self.track = Track()
        self.models: dict[str, Model] = {}
        self.coils: dict[str, bool] = {}
        self.held: dict[str, float | bool] = {}
        """The last value that each signal was given, or that a model showed on it."""

    def advance(self, to_s: float) -> None:
        self.track.advance(to_s - self.time_s)
        self.time_s, self.roll = to_s, 0.0
        for share, multiple in SEAS[self.sea]:
            self.roll += share * sin(tau * to_s / self.roll_period_s / multiple)


class Model:
    """Its public attributes are the truth. A scenario sets those that `drives` names."""

    is_at_rest = False
    """It is then left alone until something on board is set."""
    due_s = inf
    """When something will next happen of a sudden, such as a valve reaching its seat."""

    def __init__(self, around: Surroundings, drives: Mapping[str, Iterable[str | None]]) -> None:
        self._around = around
        self.drives = {key: [signal for signal in signals if signal] for key, signals in drives.items()}
        """For each setting, the signals that follow the model once that is set."""
        self.needs: Iterable[Model] = ()
        """The models that must run when this one does."""

    def set(self, key: str, value: Any) -> None:
        setattr(self, key, value)

    def adopt(self, signal: str, value: float | bool) -> None:
        """Takes a plain value of one of its signals as the truth."""

    def advance(self, elapsed_s: float) -> None:
        """Catches up with the surroundings' time, then answers to what has changed in them."""
        raise NotImplementedError

    def shown(self) -> Shown:
        raise NotImplementedError
