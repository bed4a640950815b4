"""One export, made by a child process that a thread waits for. The server's loop does none of the work."""

import secrets
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Literal

import msgspec

from ..logbook.query import Period

LONGEST_EXPORT_S = 3600


class _News(msgspec.Struct, frozen=True):
    """A line of the child's output."""

    progress: float = 0.0
    verified: bool | None = None
    verification: str | None = None
    warnings: tuple[str, ...] = ()
    error: str | None = None


class Job:
    def __init__(self, child: Sequence[str], report: str, period: Period, name: str) -> None:
        self.id = secrets.token_urlsafe(12)
        self.name = name
        self.state: Literal["running", "done", "failed"] = "running"
        self.path: Path | None = None
        self._news = _News()
        self._process: subprocess.Popen[bytes] | None = None
        self._is_discarded = threading.Event()
        self._thread = threading.Thread(target=self._live, args=(child, report, period), daemon=True)
        self._thread.start()

    def describe(self) -> dict[str, object]:
        state, news = self.state, self._news
        return {
            "id": self.id,
            "name": self.name,
            "state": state,
            "progress": news.progress if news.verified is None else 1.0,
            "verified": news.verified,
            "verification": news.verification,
            "warnings": news.warnings,
            "reason": news.error,
        }

    def discard(self) -> None:
        """Stops the child, and has the file deleted."""
        self._is_discarded.set()
        if self._process:
            self._process.kill()

    def wait_until_gone(self, timeout_s: float) -> None:
        self._thread.join(timeout_s)

    def _live(self, child: Sequence[str], report: str, period: Period) -> None:
        try:
            self.path = Path(tempfile.mkdtemp(prefix="keelwatch-export-")) / self.name
            succeeded = self._run([*child, report, str(self.path), period.since or "", period.until or ""])
        except OSError as error:
            succeeded, self._news = False, _News(error=f"The export could not be started: {error}")
        if not (succeeded or self._news.error):
            self._news = _News(error="The export was stopped before its end. Try a shorter period.")
        self.state = "done" if succeeded else "failed"
        if succeeded:
            self._is_discarded.wait()
        if self.path:
            shutil.rmtree(self.path.parent, ignore_errors=True)

    def _run(self, words: list[str]) -> bool:
        command = [sys.executable, "-P", "-m", *words]
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as process:
            assert process.stdout
            self._process = process
            if self._is_discarded.is_set():
                process.kill()
            time_limit = threading.Timer(LONGEST_EXPORT_S, process.kill)
            time_limit.start()
            for line in process.stdout:
                with suppress(msgspec.DecodeError):  # a library's own chatter
                    self._news = msgspec.json.decode(line, type=_News)
            time_limit.cancel()
        return process.returncode == 0
