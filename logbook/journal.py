"""The daemon's log lines. A thread writes them, as a stalled terminal or journal must not delay a coil."""

import logging
import os
import queue
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from ..alarms.records import Record
from ..alarms.wording import describe
from ..config.text import printable

MAX_WAITING_LINES = 2000
MAX_RECORD_LINES = 50
FLUSH_PATIENCE_S = 1.0

_SYSLOG_LEVEL = {logging.CRITICAL: 2, logging.ERROR: 3, logging.WARNING: 4}
_LOGGED_KINDS = ("alert", "command", "discharge", "output", "voyage")

log = logging.getLogger(__name__)


class _QueuedLines(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.lines: queue.Queue[str | None] = queue.Queue(MAX_WAITING_LINES)
        self._is_journal = _stderr_is_journal()

    def emit(self, record: logging.LogRecord) -> None:
        if self._is_journal:
            prefix = f"<{_SYSLOG_LEVEL.get(record.levelno, 6)}>"
        else:
            prefix = time.strftime("%Y-%m-%d %H:%M:%SZ ", time.gmtime(record.created))
        lines = [printable(record.getMessage())]
        if record.exc_info:
            lines += logging.Formatter().formatException(record.exc_info).splitlines()
        with suppress(queue.Full):
            self.lines.put_nowait("".join(f"{prefix}{line}\n" for line in lines))

    def write_out(self) -> None:
        while (line := self.lines.get()) is not None:
            with suppress(OSError):
                os.write(sys.stderr.fileno(), line.encode(errors="replace"))


@contextmanager
def logging_to_stderr() -> Iterator[None]:
    handler = _QueuedLines()
    logging.basicConfig(level=logging.WARNING, handlers=[handler])
    logging.getLogger(__name__.partition(".")[0]).setLevel(logging.INFO)
    writer = threading.Thread(target=handler.write_out, name="journal", daemon=True)
    writer.start()
    try:
        yield
    finally:
        with suppress(queue.Full):
            handler.lines.put(None, timeout=FLUSH_PATIENCE_S)
        writer.join(FLUSH_PATIENCE_S)


def log_records(records: Sequence[Record]) -> None:
    logged = [record for record in records if record.kind in _LOGGED_KINDS]
    for record in logged[:MAX_RECORD_LINES]:
        level = logging.WARNING if record.data.get("state") == "active" else logging.INFO
        log.log(level, "%s: %s", record.subject, describe(record.kind, record.data))
    if len(logged) > MAX_RECORD_LINES:
        log.warning("%d more records of this moment are in the logbook", len(logged) - MAX_RECORD_LINES)


def _stderr_is_journal() -> bool:
    """As systemd.exec(5) has it: the variable is inherited, so it must also name this very stream."""
    stream = os.fstat(sys.stderr.fileno())
    return os.environ.get("JOURNAL_STREAM") == f"{stream.st_dev}:{stream.st_ino}"
