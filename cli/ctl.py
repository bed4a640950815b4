from typing import Annotated

import typer

from ..config.errors import Refused
from .common import ShipFile, printable, warn

# "cargo slop -5" is for the daemon to refuse and record, and a note may hold any word.
CONTEXT_SETTINGS = {"ignore_unknown_options": True, "allow_interspersed_args": False}


def ctl(ship_file: ShipFile, words: Annotated[list[str], typer.Argument(metavar="WORD...")]) -> None:
    """Give the running daemon an operator command.

    \b
    ack ALERT | silence | test | note TEXT
    override SPACE on|off
    voyage sea|port
    cargo ODME M3 [correct]
    mode ODME standby|dirty|clean
    mode ODME manual PPM M3_PER_H
    transfer TANK M3 TEXT
    """
    from ..config.load import load_ship
    from ..daemon.control import give_command

    verdict = give_command(load_ship(ship_file), " ".join(words[1:] if words[0] == "--" else words))
    if not verdict.accepted:
        raise Refused(f"Refused. {printable(verdict.reason)}")
    print("Accepted.")
    if verdict.reason:
        warn(printable(verdict.reason))
