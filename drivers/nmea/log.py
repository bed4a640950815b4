"""Reads a receiver's log, of any size, through the code that the daemon listens with."""

import time
from collections.abc import Iterator
from pathlib import Path

from ...alarms.readings import Fix
from ...config.errors import BadInput
from ...config.text import encoding_of
from .codec import Decoder, Sentence
from .depths import Sounder
from .elapsed import LogClock
from .receiver import Receiver
from .reports import Report, report_of

_CHUNK_BYTES = 65536


class Log:
    def __init__(self, path: Path, require_checksum: bool = True) -> None:
        self.path = path
        self.decoder = Decoder(require_checksum)
        self.receiver = Receiver()

    def fixes(self) -> Iterator[tuple[float, Fix]]:
        """What a link would deliver, each with the seconds since the log began."""
        sounder = Sounder()
        for elapsed_s, sentence, _, heard in self._sentences():
            if fix := heard or sounder.hear(sentence, elapsed_s):
                yield elapsed_s, fix

    def reports(self) -> Iterator[tuple[float, Report, Fix | None]]:
        return ((elapsed_s, report, fix) for elapsed_s, _, report, fix in self._sentences() if report)

    def _sentences(self) -> Iterator[tuple[float, Sentence, Report | None, Fix | None]]:
        clock, today_s, elapsed_s = LogClock(), time.time(), 0.0
        for chunk in self._chunks():
            for sentence in self.decoder.feed(chunk):
                if report := report_of(sentence):
                    elapsed_s = clock.tick(report)
                fix = self.receiver.hear(report, elapsed_s, today_s) if report else None
                yield elapsed_s, sentence, report, fix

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
