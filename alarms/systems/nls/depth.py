"""The depth of water, by the echo sounder or, while that has lost the bottom, by the chart."""

from collections.abc import Callable
from functools import partial
from math import isfinite
from typing import Literal

from msgspec import Struct

from ....config.errors import Refused
from ....config.systems.nls import MIN_DEPTH_M
from ...engine.context import Context
from ...engine.memory import Keeper
from ...engine.monitor import KeepingMonitor, Monitor
from ...engine.timers import Timer
from ...readings import Fix, Value, fix_of
from ..receivers import FIX_LIFE_S

CHARTED_LIFE_S = 4 * 3600.0
DEEPEST_SEA_M = 11_000.0

Source = Literal["sounder", "chart"]


class KeptDepth(Struct):
    charted_m: float | None = None
    entered_utc_s: float = 0.0


class Depth(KeepingMonitor):
    """One serves all of a ship's outlets."""

    MEMORY_PREFIX = "depth"

    def __init__(self, context: Context) -> None:
        super().__init__(context, "nav", "Depth")
        self.followers: list[Monitor] = []
        self.depth_m: float | None = None
        self.source: Source | None = None
        self._kept = KeptDepth()
        self._charted_for = Timer(self, "charted_depth")
        self._soundings: dict[str, tuple[float, float]] = {}
        """By link: when the last was heard, and its depth."""
        talkers = [name for name, link in context.ship.links.items() if not link.is_modbus]
        for fix in map(fix_of, dict.fromkeys([*talkers, *(context.ship.navigation.sources or ["nav"])])):
            context.listeners[fix] = partial(self._hear, fix, context.listeners.get(fix))

    @property
    def charted_left_s(self) -> float | None:
        return None if self.source != "chart" else CHARTED_LIFE_S - (self._charted_for.elapsed_s or 0.0)

    def enter(self, charted_m: float) -> None:
        if charted_m > DEEPEST_SEA_M:
            raise Refused(f"No sea is {charted_m:g} m deep. Give the charted depth in metres.")
        self._kept = KeptDepth(charted_m, self.context.utc_s)
        self._charted_for.resume(0.0)
        self.touch()

    def _hear(self, link: str, pass_on: Callable[[Value], None] | None, fix: Value) -> None:
        if pass_on:
            pass_on(fix)
        if isinstance(fix, Fix) and fix.depth_m is not None and isfinite(fix.depth_m):
            self._soundings[link] = self.context.now_s, fix.depth_m
            if fix.depth_m < MIN_DEPTH_M:
                self._kept = KeptDepth()
            self.touch()

    def evaluate(self) -> None:
        if self._charted_for.held(self._kept.charted_m is not None, CHARTED_LIFE_S):
            self._kept = KeptDepth()
            self._charted_for.reset()
        reached, charted_m = self.context.reached, self._kept.charted_m
        fresh_m = [
            depth_m for heard_s, depth_m in self._soundings.values() if not reached(heard_s + FIX_LIFE_S)
        ]
        before = self.depth_m, self.source
        self.depth_m = min(fresh_m, default=charted_m)
        self.source = "sounder" if fresh_m else None if charted_m is None else "chart"
        if (self.depth_m, self.source) != before:
            for follower in self.followers:
                follower.touch()

    def memory(self) -> KeptDepth:
        return self._kept

    def restore(self, keeper: Keeper) -> None:
        self._kept = keeper.recall(self.memory_key, KeptDepth) or KeptDepth()
        if self._kept.charted_m is not None:
            # Unlike a delay, it ages while keelwatch is stopped, as the ship sails on.
            age_s = self.context.utc_s - self._kept.entered_utc_s
            self._charted_for.resume(max(age_s, self._charted_for.elapsed_s or 0.0))
