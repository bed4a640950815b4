"""The `keelwatch` command, and the one place where errors become exit statuses."""

import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from .. import __version__
from ..config.errors import BadInput, Refused
from .common import warn

# Each is a module here that has a function, or a group of subcommands, of the same name.
COMMANDS = (
    *("demo", "init", "check", "run", "status", "ctl", "log"),
    *("probe", "safe", "operator", "where", "decode"),
    *("simulate", "replay", "survey"),
    *("verify", "export", "backup", "restore", "shore"),
)


def _options(
    version: Annotated[bool, typer.Option("--version", help="Print the version.", is_eager=True)] = False,
) -> None:
    """Watches a ship's water-ingress, oil-discharge and watertight-door signals."""
    if version:
        print(f"keelwatch {__version__}")
        raise typer.Exit


def _app(words: list[str]) -> typer.Typer:
    """Loads only the command that is asked for, which keeps the daemon small and `ctl` quick."""
    app = typer.Typer(
        add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
    )
    app.callback(invoke_without_command=True)(_options)
    for name in words[:1] if words and words[0] in COMMANDS else COMMANDS:
        module = import_module(f".{name}", __package__)
        command = getattr(module, name)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name, context_settings=getattr(module, "CONTEXT_SETTINGS", None))(command)
    return app


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        _app(sys.argv[1:])(prog_name="keelwatch")
    except BadInput as error:
        warn(str(error))
        sys.exit(2)
    except Refused as error:
        warn(str(error))
        sys.exit(1)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        warn(f"{error.filename}: {error.strerror}" if error.filename else str(error))
        sys.exit(2)
