"""The status as JSON, encoded once however many ask for it."""

import time
from collections.abc import Sequence

import msgspec

from ...alarms.records import Record
from ..watch import Watch

FRESH_S = 0.05


class Snapshot:
    def __init__(self, watch: Watch) -> None:
        self._watch = watch
        self._encoded = b""
        self._fresh_until_s = 0.0
        watch.subscribe(self._expire)

    def encoded(self) -> bytes | None:
        """None while the engine is not stepping, as its last status would pass for the present."""
        if not self._watch.is_stepping:
            return None
        if time.monotonic() >= self._fresh_until_s:
            self._encoded = msgspec.json.encode(self._watch.status())
            self._fresh_until_s = time.monotonic() + FRESH_S
        return self._encoded

    def _expire(self, _records: Sequence[Record]) -> None:
        self._fresh_until_s = 0.0
