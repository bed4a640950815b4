"""A power-operated door, which takes its time and obeys the bridge's order to close."""

from math import inf
from typing import Literal

from ....config.systems.doors import Door
from ...physics.model import Model, Shown, Surroundings

TRAVEL_S = 25.0
_AT_ITS_STOP = 1e-9


class DoorModel(Model):
    def __init__(self, door: Door, around: Surroundings) -> None:
        super().__init__(around, dict.fromkeys(("move", "travel_s"), (door.closed, door.open, door.locked)))
        self._door = door
        self.move: Literal["open", "close", "jam"] = "close"
        self.travel_s = TRAVEL_S
        self.opening = 0.0
        """From 0, which is closed, to 1."""
        self._speed_per_s = 0.0

    @property
    def is_shut(self) -> bool:
        return self.opening == 0 and self.move != "open"

    def adopt(self, signal: str, value: float | bool) -> None:
        if signal == self._door.closed:
            self.opening, self.move = (0.0, "close") if value else (1.0, "open")

    def advance(self, elapsed_s: float) -> None:
        if self._speed_per_s:
            end = float(self._speed_per_s > 0)
            self.opening += self._speed_per_s * elapsed_s
            if (end - self.opening) / self._speed_per_s < _AT_ITS_STOP * max(self._around.time_s, 1):
                self.opening = end
        if self.move == "open" and self._around.held.get(self._door.close_order or ""):
            self.move = "close"
        goal = self.opening if self.move == "jam" else float(self.move == "open")
        self._speed_per_s = ((goal > self.opening) - (goal < self.opening)) / self.travel_s
        self.is_at_rest = not self._speed_per_s
        self.due_s = (
            inf if self.is_at_rest else self._around.time_s + abs(goal - self.opening) * self.travel_s
        )

    def shown(self) -> Shown:
        door = self._door
        is_open = self.opening == 1 and self.move != "close"
        return {door.closed: self.is_shut, door.open: is_open, door.locked: self.is_shut}
