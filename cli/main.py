"""The `keelwatch` command, and the one place where errors become exit statuses."""

import errno
import sys
from pathlib import Path

from ..config.errors import BadInput, Refused
from ..config.text import printable
from .streams import prepare_streams

_INTERRUPTED = 130
_LISTINGS = ("log", "decode", "shore", "demo")


def main() -> None:
    words = sys.argv[1:]
    is_listing = "--watch" in words or any(word in _LISTINGS for word in words[:1])
    prepare_streams("--json" in words, is_listing)
    try:
        try:
            _dispatch(words)
        finally:
            sys.stdout.flush()
    except BadInput as error:
        _exit(2, str(error))
    except Refused as error:
        _exit(1, str(error))
    except OSError as error:
        _exit(2, _explain(error))
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)


def _dispatch(words: list[str]) -> None:
    match words:
        # There is nothing to parse here, and typer with its pydantic would hold 10 MiB for years.
        case ["run", ship_file] if not ship_file.startswith("-"):
            from ..daemon.launch import launch

            launch(Path(ship_file))
        case _:
            from .app import app_for

            app_for(words)(prog_name="keelwatch")


def _explain(error: OSError) -> str:
    if not error.filename:
        return error.strerror or str(error)
    is_full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    mend = "Make room, or use another disk" if is_full else "Check the path and its permissions"
    return printable(f"{error.filename}: {error.strerror}. {mend}.")


def _exit(status: int, message: str) -> None:
    print(message, file=sys.stderr)
    sys.exit(status)
