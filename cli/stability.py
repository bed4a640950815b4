"""`keelwatch stability`: the stability computer. numpy is imported only once a command runs."""

import typer

from .stability_damage import cases, damage, index
from .stability_intact import intact
from .stability_model import booklet, check, hydrostatics

stability = typer.Typer(
    help="Work out a ship's stability. It is not an approved loading instrument.",
    no_args_is_help=True,
    rich_markup_mode=None,
)
for command in (check, hydrostatics, intact, damage, cases, index, booklet):
    stability.command()(command)
