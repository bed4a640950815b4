"""`keelwatch operator`: who may log in to the panel."""

import sys
from enum import StrEnum
from getpass import getpass
from pathlib import Path
from typing import Annotated

import typer

from ..config.errors import BadInput
from ..config.text import decode_text, printable
from .common import ShipFile, warn

ADVISED_PASSWORD_CHARACTERS = 8
MAX_INPUT_BYTES = 64_000


class Action(StrEnum):
    add = "add"
    remove = "remove"
    list = "list"


ActionWord = Annotated[Action, typer.Argument(metavar="add|remove|list", case_sensitive=False)]
OperatorName = Annotated[str | None, typer.Argument(metavar="NAME", help="As the records will show it.")]


def operator(ship_file: ShipFile, action: ActionWord, name: OperatorName = None) -> None:
    """Add, remove or list the panel's logins. Adding a known name changes its password.

    The password comes from a prompt, or from standard input if that is no terminal.
    A running daemon heeds the change at once.
    """
    from ..config.load import load_ship

    manage_operators(load_ship(ship_file).logbook_directory, action, name)


def manage_operators(directory: Path, action: Action, name: str | None) -> None:
    from ..web.operators import Operators, check_name

    operators = Operators(directory)
    if action is Action.list:
        for known in sorted(operators.read()):
            print(printable(known))
    elif name is None:
        raise BadInput(f"NAME: is missing. Say whom to {action}.")
    elif action is Action.remove:
        operators.remove(name)
        print(f"Removed {printable(name)}.")
    else:
        check_name(name)
        password = _typed_password(name) if sys.stdin.isatty() else piped_password()
        is_new = operators.add(name, password)
        if len(password) < ADVISED_PASSWORD_CHARACTERS:
            warn(f"Warning: a password of under {ADVISED_PASSWORD_CHARACTERS} characters is easy to guess.")
        print(f"Added {name}." if is_new else f"Changed the password of {name}.")


def _typed_password(name: str) -> str:
    password = getpass(f"Password for {name}: ")
    if getpass("The same again: ") != password:
        raise BadInput("The two passwords differ. Nothing was changed.")
    return password


def piped_password() -> str:
    return decode_text(sys.stdin.buffer.read(MAX_INPUT_BYTES), Path("standard input")).split("\n")[0]
