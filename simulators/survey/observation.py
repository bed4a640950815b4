"""Watches one reading from a stimulus on, until it can say whether that was as expected."""

from typing import Any

from .steps import Expected, name_of

TICK_S = 0.05


class Observation:
    def __init__(self, expected: Expected, slack_s: float, lag_s: float, patience_s: float = 0.0) -> None:
        """With `patience_s`, it waits that long for the reading and minds no time."""
        self.expected = expected
        self._earliest_s = (
            0.0 if patience_s else expected.after_s - expected.sooner_s - max(lag_s / 4, TICK_S / 2)
        )
        self._latest_s = patience_s or expected.after_s + slack_s
        self._end_s = None if expected.for_s is None else expected.for_s + lag_s
        self.passed: bool | None = None
        self.measured = ""

    def see(self, found: Any, elapsed_s: float) -> None:
        holds = self.expected.holds(found)
        if self._end_s is None:
            if holds or elapsed_s > self._latest_s:
                self._settle(
                    holds and self._earliest_s <= elapsed_s <= self._latest_s, found, "after", elapsed_s
                )
        elif not holds or elapsed_s >= self._end_s:
            self._settle(holds, found, "for" if holds else "after", elapsed_s)

    def pause_s(self, elapsed_s: float) -> float:
        """Looks grow closer as the moment draws near."""
        due_s = self._earliest_s if self._end_s is None else self._end_s
        return max((due_s - elapsed_s) / 2, TICK_S)

    def _settle(self, passed: bool, found: Any, word: str, elapsed_s: float) -> None:
        shown = "unknown" if found is None else f"{found:.4g}" if isinstance(found, float) else found
        still = "" if self.expected.holds(found) or self._end_s is not None else "still "
        self.passed = passed
        self.measured = f"{name_of(self.expected.reading)} {still}{shown} {word} {elapsed_s:.2f} s"
