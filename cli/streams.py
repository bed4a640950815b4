"""The standard streams as users leave them: closed, in a legacy encoding, or piped to `head`."""

import io
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer


class _Pipe(io.FileIO):
    """Standard output, whose reader may leave early."""

    ends_command = False

    def write(self, content: "ReadableBuffer", /) -> int:
        try:
            return super().write(content)
        except OSError as error:
            os.dup2(os.open(os.devnull, os.O_WRONLY), self.fileno())
            if not isinstance(error, BrokenPipeError):
                raise OSError(error.errno, error.strerror, "standard output") from None
            if self.ends_command:
                sys.exit(0)
            return super().write(content)


def prepare_streams(is_json: bool, is_listing: bool) -> None:
    """A listing ends with its reader. Any other command finishes, so its files and exit status are true."""
    sys.stdin = sys.stdin or Path(os.devnull).open()  # noqa: SIM115
    if isinstance(sys.stderr, io.TextIOWrapper):
        sys.stderr.reconfigure(errors="backslashreplace")
    usual = sys.stdout = sys.stdout or Path(os.devnull).open("w")  # noqa: SIM115
    pipe = _Pipe(os.dup(usual.fileno()), "w")
    pipe.ends_command = is_listing
    sys.stdout = io.TextIOWrapper(
        io.BufferedWriter(pipe),
        encoding="utf-8" if is_json else usual.encoding,
        errors="backslashreplace",
        line_buffering=usual.isatty() or bool(os.environ.get("PYTHONUNBUFFERED")),
    )
