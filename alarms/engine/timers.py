"""Delays, on the monotonic clock. Each wakes its monitor when it falls due."""

from .context import Context
from .logic import Maybe


class Timer:
    """Times how long something has held without a break."""

    __slots__ = ("_context", "_since_s")

    def __init__(self, context: Context) -> None:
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
            self._since_s = None
        elif holds and self._since_s is None:
            self._since_s = self._context.now_s

    def reset(self) -> None:
        self._since_s = None

    def resume(self, elapsed_s: float | None) -> None:
        """Goes on from where a restart left it, so that downtime does not count."""
        self._since_s = None if elapsed_s is None else self._context.now_s - elapsed_s

    @property
    def began_s(self) -> float | None:
        """On the clock that leaves out downtime. Unlike `elapsed_s`, it need be stored only once."""
        return None if self._since_s is None else self._since_s + self._context.run_offset_s

    @began_s.setter
    def began_s(self, began_s: float | None) -> None:
        self._since_s = None if began_s is None else began_s - self._context.run_offset_s


class Debounce(Timer):
    """Follows a condition after a delay each way.

    While the condition is unknown, a raise delay goes on running and a clear delay starts over.
    """

    __slots__ = ("on",)

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.on = False

    def update(self, condition: Maybe, raise_s: float = 0.0, clear_s: float = 0.0) -> bool:
        if condition is self.on:
            self._since_s = None
            return self.on
        turning, delay_s = (condition is False, clear_s) if self.on else (condition, raise_s)
        if self.held(turning, delay_s):
            self.on = not self.on
            self.reset()
        return self.on
