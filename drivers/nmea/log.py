"""Reads a receiver's log, of any size, through the code that the daemon listens with."""

import time
from collections.abc import Iterator
from pathlib import Path

from ...alarms.readings import Fix
from ...config.errors import BadInput
from ...config.text import encoding_of
from .codec import Decoder
from .elapsed import LogClock
from .receiver import Receiver
from .reports import Report, report_of

_CHUNK_BYTES = 65536


class Log:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.decoder = Decoder()
        self.receiver = Receiver()

    def fixes(self) -> Iterator[tuple[float, Fix]]:
        """What a link would deliver, each with the seconds since the log began."""
        return ((elapsed_s, fix) for elapsed_s, _, fix in self.reports() if fix)

    def reports(self) -> Iterator[tuple[float, Report, Fix | None]]:
        clock, today_s = LogClock(), time.time()
        for chunk in self._chunks():
            for sentence in self.decoder.feed(chunk):
                if report := report_of(sentence):
                    elapsed_s = clock.tick(report)
                    yield elapsed_s, report, self.receiver.hear(report, elapsed_s, today_s)

    def _chunks(self) -> Iterator[bytes]:
        try:
            with self.path.open("rb") as file:
                chunk = file.read(_CHUNK_BYTES)
                # Sentences are ASCII, so this reads UTF-16, and does no harm if noise only looked like it.
                padding = b"" if encoding_of(chunk) == "utf-8" else b"\0"
                while chunk:
                    yield chunk.translate(None, padding)
                    chunk = file.read(_CHUNK_BYTES)
        except OSError as error:
            raise BadInput(
                f"{self.path}: cannot be read: {error.strerror}. Check the path and its permissions."
            ) from None
        yield b"\n"  # so that a last sentence that is cut off is counted
