"""Bounds how many requests may wait for one piece of slow work."""

from collections.abc import Iterator
from contextlib import contextmanager

from .messages import Denied


class Crowd:
    def __init__(self, most: int, status: int, reason: str) -> None:
        self._places = most
        self._status = status
        self._reason = reason

    @contextmanager
    def joined(self) -> Iterator[None]:
        if not self._places:
            raise Denied(self._status, f"{self._reason} Try again in a moment.", retry_after_s=1)
        self._places -= 1
        try:
            yield
        finally:
            self._places += 1
