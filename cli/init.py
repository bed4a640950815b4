"""`keelwatch init`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from ..config.errors import BadInput
from ..config.examples import KINDS, write_example
from ..config.text import printable
from .common import warn

Words = Annotated[
    list[str],
    typer.Argument(metavar="[TYPE] DIR", help=f"One of {', '.join(KINDS)}, and the folder to write to."),
]
FromList = Annotated[
    Path | None, typer.Option("--from", metavar="LIST", help="A wiring list, in place of TYPE: CSV or .xlsx.")
]


def init(words: Words, wiring_list: FromList = None) -> None:
    """Write a ship file, from an example or from a wiring list. Nothing is overwritten."""
    if len(words) != (1 if wiring_list else 2):
        raise BadInput(
            f"Write it as: init TYPE DIR, or init --from LIST DIR. The types are {', '.join(KINDS)}."
        )
    if wiring_list:
        from ..config.wiring_list.starting import write_from_list

        path, remarks = write_from_list(wiring_list, Path(words[0]))
    else:
        path, remarks = write_example(words[0].lower(), Path(words[1])), []
    print(f"Wrote {path}, and beside it the files that it names.")
    step = "Read the limits that follow from it" if wiring_list else "Change it to match your ship, then run"
    print(f"{step}: keelwatch check {shlex.quote(str(path))}", flush=True)
    for remark in remarks:
        warn(printable(f"Warning: {remark}"))
