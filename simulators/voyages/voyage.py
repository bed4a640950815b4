"""One voyage: its stories are played side by side, judged, and kept as the rows of a scenario."""

import heapq
from collections import Counter
from collections.abc import Iterable, Mapping
from random import Random
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from ...config.ship import Ship
from ..names import Names
from ..quiet import quiet_values
from ..replay import Replay
from ..scenario import Row
from ..systems import SYSTEMS
from .checker import Checker
from .deck import Deck, Story
from .failures import breakdowns, failures_of, gauges_of
from .stories import mishaps, routine
from .truth import Breach

VOYAGE_S = 3600.0
FLICKER_SHARE = 0.003
"""The noise of a sound gauge, as a share of its telling value."""
WHOLE_SHIP_SEEDS = 90, 91
"""Of each hundred, the voyages that have the dear systems too: a sound ship, and one with mishaps."""
_MOMENT_S = 0.001
_STALE_S = 20.0


class Outcome(Struct, frozen=True):
    seed: int
    sailed_s: float
    failure: str | None
    seen: Counter[str]
    excused: Counter[str]
    """From how many monitors each blind spot hid something."""
    rows: list[Row]
    """Played by `keelwatch replay`, they give the same voyage."""
    breach: str | None


def sail(ship: Ship, seed: int, duration_s: float = VOYAGE_S, is_sound: bool = False) -> Outcome:
    """Of ten seeds, the first is a sound ship, the next has outages, and the rest take failures in turn."""
    if seed % 100 not in WHOLE_SHIP_SEEDS:
        ship = replace(
            ship, tables={name: each for name, each in ship.tables.items() if not SYSTEMS[name].is_dear}
        )
    voyage = Voyage(ship, seed)
    if is_sound or seed % 10 == 0:
        voyage.scene.is_sound = True
        return voyage.tell(routine(voyage), duration_s)
    failures = failures_of(ship)
    failure = failures[(seed - 2 * (seed // 10 + 1)) % len(failures)] if failures and seed % 10 > 1 else None
    return voyage.tell([*mishaps(voyage), breakdowns(voyage, failure)], duration_s)


class Voyage(Deck):
    def __init__(self, ship: Ship, seed: int = 0) -> None:
        self._seed = seed
        self._replay = replay = Replay(ship)
        self._checker = Checker(replay.vessel, replay.records)
        replay.on_step = self._checker.step
        self._names = Names(ship)
        self._rows: list[Row] = []
        self._due_s = 0.0
        super().__init__(self._checker.scene, Random(seed), quiet_values(ship))

    def tell(self, stories: Iterable[Story], duration_s: float) -> Outcome:
        """It ends in a restart, which makes the engine close the record of whatever is still going on."""
        flicker = {f"{name}.flicker": FLICKER_SHARE * size for name, size in gauges_of(self.ship).items()}
        waiting = [(0.0, number, story) for number, story in enumerate(stories)]
        try:
            self.set({**self.quiet, **flicker})
            while waiting and waiting[0][0] < duration_s:
                self._due_s, number, story = heapq.heappop(waiting)
                self._catch_up()
                if (pause_s := next(story, None)) is not None:
                    heapq.heappush(waiting, (max(self._due_s, self._replay.time_s) + pause_s, number, story))
            self._due_s = duration_s
            self.restart(kill=False, down_s=0)
        except Breach as breach:
            return self._outcome(breach)
        return self._outcome(None)

    def set(self, values: Mapping[str, Any]) -> None:
        time_s = self._next_moment_s()
        self._play(
            [Row(time_s, "value", name, self._names.checked(name, each)) for name, each in values.items()]
        )

    def command(self, text: str) -> None:
        self._play([Row(self._next_moment_s(), "command", "", text)])

    def restart(self, kill: bool, down_s: float) -> None:
        self._play([Row(self._next_moment_s(), "restart", "", f"{'kill' * kill} {down_s:g}".strip())])

    def _catch_up(self) -> None:
        """A story may look about before it acts. The row changes nothing, but stops a replay here too."""
        if self._due_s > self._replay.time_s + _STALE_S:
            self.set({"nav.sea": self.scene.around.sea})

    def _next_moment_s(self) -> float:
        """Each action has a moment of its own, so that a replay takes them in the same order."""
        return round(max(self._due_s, self._replay.time_s + _MOMENT_S if self._rows else 0.0), 3)

    def _play(self, rows: list[Row]) -> None:
        self._rows += rows
        self._replay.play(rows, from_s=0.0)

    def _outcome(self, breach: Breach | None) -> Outcome:
        rows, failure = self._rows, self.scene.failure
        if breach:
            rows = [row for row in rows if row.time_s <= breach.time_s]
            rows.append(
                Row(breach.time_s, "expect", *breach.expected)
                if breach.expected
                else Row(breach.time_s, "command", "", f"note {breach}")
            )
        return Outcome(
            seed=self._seed,
            sailed_s=self._replay.time_s,
            failure=str(failure) if failure else None,
            seen=+self._checker.seen,
            excused=Counter(blind_spot for blind_spot, _ in sorted(self.scene.excused)),
            rows=rows,
            breach=str(breach) if breach else None,
        )
