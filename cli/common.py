"""What the commands share: their usual arguments, and printing."""

import sys
from pathlib import Path
from typing import Annotated

import msgspec
import typer

HELP_FLAGS = ("-h", "--help")

ShipFile = Annotated[Path, typer.Argument(metavar="SHIP", help="The ship file.", show_default=False)]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")]
Since = Annotated[str | None, typer.Option(metavar="TIME", help="From this UTC date or time on.")]
Until = Annotated[str | None, typer.Option(metavar="TIME", help="Up to this UTC time, or this date's end.")]


def print_json(value: object) -> None:
    print(msgspec.json.encode(value).decode())


def warn(message: str) -> None:
    print(message, file=sys.stderr)
