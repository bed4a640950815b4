"""What opens and shuts under power, and takes its time over it."""

from math import inf
from typing import Literal

from ...config.systems.closures import Closure
from ..physics.model import Model, Shown, Surroundings
from ..values import number, word
from ..voyages.truth import NOTICE_S, Scene, Truth

SETTINGS = {"move": word("open", "close", "jam"), "travel_s": number(0.1, 3600)}
TRAVEL_S = 25.0
UNDER_WAY_KN = 5.0
_AT_ITS_STOP = 1e-9


class ClosureModel(Model):
    def __init__(
        self,
        closure: Closure,
        around: Surroundings,
        locked: str | None = None,
        close_order: str | None = None,
    ) -> None:
        super().__init__(around, dict.fromkeys(SETTINGS, (closure.closed, closure.open, locked)))
        self.closure, self.locked, self._close_order = closure, locked, close_order
        self.move: Literal["open", "close", "jam"] = "close"
        self.travel_s = TRAVEL_S
        self.opening = 0.0
        """From 0, which is closed, to 1."""
        self._speed_per_s = 0.0

    @property
    def is_shut(self) -> bool:
        return self.opening == 0 and self.move != "open"

    def adopt(self, signal: str, value: float | bool) -> None:
        if signal == self.closure.closed:
            self.opening, self.move = (0.0, "close") if value else (1.0, "open")

    def advance(self, elapsed_s: float) -> None:
        if self._speed_per_s:
            end = float(self._speed_per_s > 0)
            self.opening += self._speed_per_s * elapsed_s
            if (end - self.opening) / self._speed_per_s < _AT_ITS_STOP * max(self._around.time_s, 1):
                self.opening = end
        if self.move == "open" and self._around.held.get(self._close_order or ""):
            self.move = "close"
        goal = self.opening if self.move == "jam" else float(self.move == "open")
        self._speed_per_s = ((goal > self.opening) - (goal < self.opening)) / self.travel_s
        self.is_at_rest = not self._speed_per_s
        self.due_s = (
            inf if self.is_at_rest else self._around.time_s + abs(goal - self.opening) * self.travel_s
        )

    def shown(self) -> Shown:
        is_open = self.opening == 1 and self.move != "close"
        return {self.closure.closed: self.is_shut, self.closure.open: is_open, self.locked: self.is_shut}


class OpenAtSea(Truth):
    """What stays open under way for more than `max_open_s` is told."""

    def __init__(self, scene: Scene, name: str, max_open_s: float, blind_spot: str) -> None:
        super().__init__(scene, name)
        self._model, self._max_open_s = scene.model(name, ClosureModel), max_open_s
        self._blind_spot, self._was_shut = blind_spot, True

    def look(self) -> None:
        scene, model, closure = self.scene, self._model, self._model.closure
        if model.is_shut and self._was_shut:
            return
        self._was_shut = model.is_shut
        seems_shut = all(scene.reading(each) for each in (closure.closed, model.locked) if each)
        is_hidden = (
            seems_shut and not scene.reading(closure.open) and scene.lies(closure.closed, model.locked)
        )
        self.judge(
            not model.is_shut and not scene.sounds_for(self.name), self._blind_spot if is_hidden else None
        )

    def judge(self, is_untold: bool, blind_spot: str | None) -> None:
        scene = self.scene
        is_under_way = (scene.around.track.speed_kn or 0) >= UNDER_WAY_KN and scene.ship.navigation.sources
        is_open_at_sea = is_untold and is_under_way and not scene.sounds_for("nav")
        if self.is_overdue("at sea", is_open_at_sea, self._max_open_s + NOTICE_S, blind_spot):
            raise self.breach(
                f"{self.name} stands open at sea, untold", (f"{self.name}.open_at_sea", "active")
            )
