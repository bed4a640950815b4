"""The `keelwatch` command, and the one place where errors become exit statuses."""

import os
import sys
from pathlib import Path

from ..config.errors import BadInput, Refused


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        _dispatch(sys.argv[1:])
    except BadInput as error:
        _exit(2, str(error))
    except Refused as error:
        _exit(1, str(error))
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        _exit(2, f"{error.filename}: {error.strerror}" if error.filename else str(error))


def _dispatch(words: list[str]) -> None:
    match words:
        # There is nothing to parse here, and typer with its pydantic would hold 10 MiB for years.
        case ["run", ship_file] if not ship_file.startswith("-"):
            from ..daemon.launch import launch

            launch(Path(ship_file))
        case _:
            from .app import app_for

            app_for(words)(prog_name="keelwatch")


def _exit(status: int, message: str) -> None:
    print(message, file=sys.stderr)
    sys.exit(status)
