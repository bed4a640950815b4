"""One voyage: its stories are played side by side, checked, and kept as the rows of a scenario."""

import heapq
from collections import Counter
from collections.abc import Iterator, Mapping
from random import Random
from typing import Any

from msgspec import Struct

from ...alarms.engine.engine import Step
from ...alarms.readings import Readings
from ...config.ship import Ship
from ..names import Names
from ..replay import Replay
from ..scenario import Row
from .checker import Checker
from .checks.check import Breach
from .checks.truth import Floods, SoundShip
from .deck import Deck, Story
from .mishaps import mishaps
from .routine import routine

VOYAGE_S = 3600.0
SOUND_EVERY = 5
"""A seed that this divides is a sound ship in a heavy sea."""
_MOMENT_S = 0.001


class Outcome(Struct, frozen=True):
    seed: int
    sailed_s: float
    seen: Counter[str]
    rows: list[Row]
    """Played by `keelwatch replay`, they give the same voyage."""
    breach: str | None


def sail(ship: Ship, seed: int, duration_s: float = VOYAGE_S) -> Outcome:
    voyage = _Voyage(ship, seed)
    try:
        voyage.sail(duration_s)
    except Breach as breach:
        return voyage.outcome(breach)
    return voyage.outcome(None)


class _CheckedReplay(Replay):
    def __init__(self, ship: Ship, checker: Checker) -> None:
        self._checker = checker
        self._readings: Readings = {}
        super().__init__(ship, on_record=checker.take_record)

    def _step(self, readings: Readings) -> None:
        self._readings = readings
        super()._step(readings)

    def _take(self, step: Step) -> None:
        super()._take(step)
        readings, self._readings = self._readings, {}
        self._checker.step(self.time_s, readings, self.engine.outputs)


class _Voyage(Deck):
    def __init__(self, ship: Ship, seed: int) -> None:
        self._seed = seed
        self._checker = Checker(ship)
        self._names = Names(ship)
        self._rows: list[Row] = []
        self._due_s = 0.0
        super().__init__(self._checker.scene, Random(seed))

    def sail(self, duration_s: float) -> None:
        self._replay = replay = _CheckedReplay(self.ship, self._checker)
        self._checker.add(Floods(self.scene, replay.vessel, self.lying))
        is_sound = self._seed % SOUND_EVERY == 0
        if is_sound:
            self._checker.add(SoundShip(self.scene, replay.vessel))
        self.set(self.quiet)
        self._tell(routine(self) if is_sound else mishaps(self), duration_s)
        replay.run_until(duration_s)

    def outcome(self, breach: Breach | None) -> Outcome:
        rows = self._rows
        if breach:
            rows = [row for row in rows if row.time_s <= breach.time_s]
            rows.append(self._last_row(breach))
        return Outcome(
            self._seed, self.scene.now_s, self._checker.seen, rows, str(breach) if breach else None
        )

    def set(self, values: Mapping[str, Any]) -> None:
        time_s = self._next_moment_s()
        self._play(
            [Row(time_s, "value", name, self._names.checked(name, each)) for name, each in values.items()]
        )

    def command(self, text: str) -> None:
        self._play([Row(self._next_moment_s(), "command", "", text)])

    def restart(self, kill: bool, down_s: float) -> None:
        self._play([Row(self._next_moment_s(), "restart", "", f"{'kill' * kill} {down_s:g}".strip())])

    def _tell(self, stories: Iterator[Story], duration_s: float) -> None:
        waiting = [(0.0, number, story) for number, story in enumerate(stories)]
        while waiting and waiting[0][0] < duration_s:
            self._due_s, number, story = heapq.heappop(waiting)
            if (pause_s := next(story, None)) is not None:
                heapq.heappush(waiting, (max(self._due_s, self.scene.now_s) + pause_s, number, story))

    def _next_moment_s(self) -> float:
        """Each action has a moment of its own, so that a replay takes them in the same order."""
        return round(max(self._due_s, self.scene.now_s + _MOMENT_S if self._rows else 0.0), 3)

    def _play(self, rows: list[Row]) -> None:
        self._rows += rows
        self._replay.play(rows, from_s=0.0)

    def _last_row(self, breach: Breach) -> Row:
        name, state = breach.expected or ("", "")
        if not state:
            return Row(breach.time_s, "command", "", f"note {breach}")
        return Row(breach.time_s, "expect", name, state)
