"""Delays, on the monotonic clock. Each wakes its monitor when it falls due.

A restart must not put an alert off, so a `Timer` or a `Debounce` goes on from where the last run left it,
with no help from its monitor. A `Stopwatch` starts afresh, as the wait for a permit must.
"""

from math import inf
from typing import Protocol

from msgspec import Struct

from .logic import Maybe
from .memory import Keeper

# To spare the disk, a delay longer than the first figure has its progress stored only as often as the second.
_STORED_EACH_S = (3600.0, 60.0), (600.0, 5.0)

_KEY = "timer."


class Clock(Protocol):
    now_s: float
    run_offset_s: float
    timers: "Timers"

    def reached(self, moment_s: float) -> bool: ...


class Owner(Protocol):
    name: str

    @property
    def context(self) -> Clock: ...


class KeptTimer(Struct):
    began_s: float
    note: str = ""


class Stopwatch:
    """Times how long something has held without a break."""

    __slots__ = ("_context", "_since_s")

    def __init__(self, context: Clock) -> None:
        self._context = context
        self._since_s: float | None = None

    @property
    def elapsed_s(self) -> float | None:
        return None if self._since_s is None else self._context.now_s - self._since_s

    def held(self, holds: Maybe, duration_s: float) -> bool:
        """Whether it has held for that long. The unknown neither starts the timer nor stops it."""
        self.follow(holds)
        return self._since_s is not None and self._context.reached(self._since_s + duration_s)

    def follow(self, holds: Maybe) -> None:
        if holds is False:
            self.reset()
        elif holds and self._since_s is None:
            self._begin(self._context.now_s)

    def reset(self) -> None:
        if self._since_s is not None:
            self._begin(None)

    def resume(self, elapsed_s: float) -> None:
        """Runs as if it had held for that long."""
        self._begin(self._context.now_s - elapsed_s)

    @property
    def began_s(self) -> float | None:
        """On the clock that leaves out downtime. Unlike `elapsed_s`, it need be stored only once."""
        return None if self._since_s is None else self._since_s + self._context.run_offset_s

    @began_s.setter
    def began_s(self, began_s: float | None) -> None:
        self._since_s = None if began_s is None else began_s - self._context.run_offset_s

    def _begin(self, since_s: float | None) -> None:
        self._since_s = since_s


class Timer(Stopwatch):
    """A stopwatch that is kept across a restart, under its monitor's name and its own."""

    __slots__ = ("_is_inherited", "id", "note")

    def __init__(self, owner: Owner, name: str) -> None:
        super().__init__(owner.context)
        self.id = f"{owner.name}.{name}"
        self.note = ""
        """Kept with it."""
        self._is_inherited = False
        owner.context.timers.add(self)

    def held(self, holds: Maybe, duration_s: float) -> bool:
        is_due = super().held(holds, duration_s)
        if self._since_s is None:
            return False
        timers = self._context.timers
        timers.note_progress(self, None if is_due else duration_s)
        self._is_inherited &= not holds
        # What it times may have ended while nobody watched, so the first readings have their say.
        return is_due and (not self._is_inherited or self._context.reached(timers.first_readings_s))

    def memory(self) -> KeptTimer | None:
        began_s = self.began_s
        return None if began_s is None else KeptTimer(began_s, self.note)

    def restore(self, kept: KeptTimer) -> None:
        self.began_s, self.note, self._is_inherited = kept.began_s, kept.note, True

    def _begin(self, since_s: float | None) -> None:
        self._since_s, self._is_inherited = since_s, False
        self._context.timers.note_change(self)


class Debounce(Timer):
    """Follows a condition after a delay each way.

    While the condition is unknown, a raise delay goes on running and a clear delay starts over.
    """

    __slots__ = ("on",)

    def __init__(self, owner: Owner, name: str) -> None:
        super().__init__(owner, name)
        self.on = False

    def update(self, condition: Maybe, raise_s: float = 0.0, clear_s: float = 0.0) -> bool:
        if condition is self.on:
            if self._since_s is not None:
                self.reset()
            return self.on
        turning, delay_s = (condition is False, clear_s) if self.on else (condition, raise_s)
        if self.held(turning, delay_s):
            self.on = not self.on
            self.reset()
        return self.on

    def memory(self) -> KeptTimer | None:
        return None if self.on else super().memory()


class Timers:
    """Keeps every `Timer` of one engine. Each is stored when it starts; after that only the clock is."""

    def __init__(self) -> None:
        self._by_id: dict[str, Timer] = {}
        self._changed: set[Timer] = set()
        self._running: dict[Timer, float] = {}
        """The length of each delay that has yet to fall due."""
        self._stored_run_s = 0.0
        self.first_readings_s = -inf
        """By when, after a start, every reading has either come or gone bad."""

    def add(self, timer: Timer) -> None:
        assert timer.id not in self._by_id, f"two timers are called {timer.id}"
        self._by_id[timer.id] = timer

    def note_change(self, timer: Timer) -> None:
        self._changed.add(timer)
        self._running.pop(timer, None)

    def note_progress(self, timer: Timer, duration_s: float | None) -> None:
        if duration_s is not None:
            self._running[timer] = duration_s
        elif timer in self._running:
            self.note_change(timer)

    def restore(self, keeper: Keeper, run_s: float, first_readings_s: float) -> None:
        self._stored_run_s, self.first_readings_s = run_s, first_readings_s
        for key in keeper.keys_under(_KEY):
            timer, kept = self._by_id.get(key.removeprefix(_KEY)), keeper.recall(key, KeptTimer)
            if timer and kept:
                timer.restore(kept)
            else:
                keeper.keep(key, None)

    def remember(self, keeper: Keeper, run_s: float, exactly: bool) -> float:
        """Keeps the timers that have changed, and returns the time of the clock to keep with them."""
        for timer in self._changed:
            kept = timer.memory()
            keeper.keep(_KEY + timer.id, kept)
            exactly |= kept is not None
        self._changed.clear()
        if self._running:
            shortest_s = min(self._running.values())
            step_s = next((step_s for long_s, step_s in _STORED_EACH_S if shortest_s > long_s), 0.0)
            exactly |= run_s - self._stored_run_s >= step_s
        if exactly:
            self._stored_run_s = run_s
        return self._stored_run_s
