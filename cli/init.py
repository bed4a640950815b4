"""`keelwatch init`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from ..config.examples import KINDS, write_example


def init(
    kind: Annotated[str, typer.Argument(metavar="TYPE", help=f"One of {', '.join(KINDS)}.")],
    directory: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to write to.")],
) -> None:
    """Write a commented ship file to start from. Nothing is overwritten."""
    path = write_example(kind.lower(), directory)
    print(f"Wrote {path}, and beside it the files that it names.")
    print(f"Change it to match your ship, then run: keelwatch check {shlex.quote(str(path))}")
