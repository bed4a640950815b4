"""The standard streams as users leave them: closed, in a legacy encoding, or piped to `head`."""

import io
import os
import sys
from pathlib import Path


class _Output(io.TextIOWrapper):
    """Standard output, whose reader may leave early."""

    ends_command = False

    def write(self, text: str, /) -> int:
        try:
            return super().write(text)
        except OSError as error:
            self._give_up(error)
            return len(text)

    def flush(self) -> None:
        try:
            super().flush()
        except OSError as error:
            self._give_up(error)

    def _give_up(self, error: OSError) -> None:
        os.dup2(os.open(os.devnull, os.O_WRONLY), self.fileno())
        if not isinstance(error, BrokenPipeError):
            raise OSError(error.errno, error.strerror, "standard output") from None
        if self.ends_command:
            sys.exit(0)


def prepare_streams(is_json: bool, is_listing: bool) -> None:
    """A listing ends with its reader. Any other command finishes, so its files and exit status are true."""
    sys.stdin = sys.stdin or Path(os.devnull).open()  # noqa: SIM115
    sys.stdout = sys.stdout or Path(os.devnull).open("w")  # noqa: SIM115
    if isinstance(usual := sys.stdout, io.TextIOWrapper):
        encoding = "utf-8" if is_json else usual.encoding
        is_prompt = usual.line_buffering or usual.write_through
        sys.stdout = output = _Output(usual.detach(), encoding, "backslashreplace", line_buffering=is_prompt)
        output.ends_command = is_listing
