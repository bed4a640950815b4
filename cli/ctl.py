"""`keelwatch ctl`."""

import os
from pathlib import Path
from typing import Annotated

import typer

from ..alarms.usages import usages, verbs
from ..config.errors import BadInput, Refused
from ..config.text import printable
from .common import HELP_FLAGS, ShipFile, warn

# "cargo slop -5" is for the daemon to refuse and record, and a note may hold any word.
CONTEXT_SETTINGS = {"ignore_unknown_options": True, "allow_interspersed_args": False}

EPILOG = "\n".join(["\b", *usages()])

Words = Annotated[list[str], typer.Argument(metavar="WORD...", help="The command.", show_default=False)]


def ctl(context: typer.Context, ship_file: ShipFile, words: Words) -> None:
    """Give the running daemon an operator command."""
    from ..config.load import load_ship
    from ..daemon.control import give_command
    from ..daemon.workers.direct import with_its_file

    if words[0] in HELP_FLAGS:
        print(context.get_help())
        return
    if not ship_file.exists() and str(ship_file).lower() in verbs():
        raise BadInput(f"SHIP: is missing. Give the ship file first: keelwatch ctl ship.toml {ship_file} ...")
    ship, text = load_ship(ship_file), _text_of(words[1:] if words[0] == "--" else words)
    verdict = give_command(ship, with_its_file(ship, text, Path()))
    if not verdict.accepted:
        raise Refused(f"Refused. {printable(verdict.reason)}")
    print("Accepted.")
    if verdict.reason:
        warn(printable(verdict.reason))


def _text_of(words: list[str]) -> str:
    """What is valid UTF-8 was typed as that, even where the locale says ASCII."""
    text = " ".join(words)
    try:
        return os.fsencode(text).decode()
    except UnicodeError:
        return text
