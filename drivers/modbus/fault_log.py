"""One log line when a fault starts and one when it ends, however often it is met."""

import logging
from math import inf
from time import monotonic

_FLAPPING_S = 60.0
"""A fault that is back within this time comes and goes, and has ended only after as long without it."""

_log = logging.getLogger(__name__)


class FaultLog:
    def __init__(self, link: str) -> None:
        self._link = link
        self._seen_s: dict[str, float] = {}
        """The faults that are present, and when each was last met."""
        self._ended_s: dict[str, float] = {}
        self._flapping: set[str] = set()

    def start(self, subject: str, cause: str) -> None:
        now_s = monotonic()
        if subject not in self._seen_s:
            if now_s - self._ended_s.get(subject, -inf) < _FLAPPING_S:
                self._flapping.add(subject)
                cause += f" (again: its end is logged after {_FLAPPING_S:g} s without it)"
            _log.warning("%s: %s", self._link, cause if cause.startswith(subject) else f"{subject}: {cause}")
        self._seen_s[subject] = now_s

    def end(self, subject: str) -> None:
        if subject not in self._seen_s:
            return
        now_s = monotonic()
        if subject not in self._flapping or now_s - self._seen_s[subject] >= _FLAPPING_S:
            del self._seen_s[subject]
            self._flapping.discard(subject)
            self._ended_s[subject] = now_s
            _log.info("%s: %s: working again", self._link, subject)
