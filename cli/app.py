"""The list of commands."""

from importlib import import_module
from typing import Annotated

import typer

from .. import __version__
from .common import HELP_FLAGS

# Each is a module here that has a function, or a group of subcommands, of the same name.
COMMANDS = (
    *("demo", "init", "check", "wiring", "run", "status", "ctl", "log"),
    *("probe", "safe", "operator", "where", "decode"),
    *("simulate", "replay", "survey", "voyages"),
    "stability",
    *("verify", "export", "calendar", "backup", "restore", "shore"),
)


def _options(
    version: Annotated[bool, typer.Option("--version", help="Print the version.", is_eager=True)] = False,
) -> None:
    """Watches a ship for flooding, loss of stability and pollution."""
    if version:
        print(f"keelwatch {__version__}")
        raise typer.Exit


def app_for(words: list[str]) -> typer.Typer:
    """Loads only the command that is asked for, so that it starts quickly."""
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": HELP_FLAGS},
    )
    app.callback(invoke_without_command=True)(_options)
    for name in words[:1] if words and words[0] in COMMANDS else COMMANDS:
        module = import_module(f".{name}", __package__)
        command = getattr(module, name)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            settings = getattr(module, "CONTEXT_SETTINGS", None)
            short_help, epilog = command.__doc__.split("\n")[0], getattr(module, "EPILOG", None)
            app.command(name, short_help=short_help, epilog=epilog, context_settings=settings)(command)
    return app
