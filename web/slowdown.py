"""Makes guessing passwords slow, without ever locking an operator out for long."""

from collections.abc import Hashable

LONGEST_WAIT_S = 30.0
FORGET_S = 900.0
MAX_GUESSERS = 2000


class Slowdown:
    """After `free_tries` in a row, each further one must wait twice as long as the last, from 1 s."""

    def __init__(self, free_tries: int) -> None:
        self._free_tries = free_tries
        self._tries: dict[Hashable, tuple[int, float]] = {}
        """How many, and when the last was. The least recent comes first."""

    def wait_s(self, guesser: Hashable, now_s: float) -> float:
        count, last_s = self._tries.get(guesser, (0, now_s))
        if count < self._free_tries:
            return 0.0
        pause_s = min(2.0 ** min(count - self._free_tries, 16), LONGEST_WAIT_S)
        return max(last_s + pause_s - now_s, 0.0)

    def count(self, guesser: Hashable, now_s: float) -> None:
        count, last_s = self._tries.pop(guesser, (0, now_s))
        self._tries[guesser] = (count + 1 if now_s - last_s < FORGET_S else 1, now_s)
        if len(self._tries) > MAX_GUESSERS:
            del self._tries[next(iter(self._tries))]

    def wait_from(self, guesser: Hashable, now_s: float) -> None:
        """The last try has only now turned out wrong. The time that it took is no part of the wait."""
        if guesser in self._tries:
            self._tries[guesser] = self._tries[guesser][0], now_s

    def forgive(self, guesser: Hashable) -> None:
        self._tries.pop(guesser, None)
