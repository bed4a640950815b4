"""`keelwatch stability`: the stability computer. numpy is imported only once a command runs."""

from typing import Annotated

import typer

from ..config.text import printable
from .common import AsJson, print_json, warn
from .stability_common import ModelFile, figure, print_table
from .stability_damage import cases, damage, index
from .stability_intact import intact

Draughts = Annotated[
    list[float] | None,
    typer.Option("--draught", "--draft", metavar="M", help="Moulded, amidships. Repeat it for more rows."),
]
Trim = Annotated[float, typer.Option(metavar="M", help="Positive by the stern.")]
Density = Annotated[float, typer.Option(metavar="T/M3", help="Of the water.")]

_COLUMNS = {
    "draught_m": ("Draught", "m", 3),
    "volume_m3": ("Volume", "m3", 1),
    "displacement_t": ("Displ.", "t", 1),
    "lcb_m": ("LCB", "m", 3),
    "kb_m": ("KB", "m", 3),
    "waterplane_m2": ("WPA", "m2", 1),
    "lcf_m": ("LCF", "m", 3),
    "kmt_m": ("KMt", "m", 3),
    "kml_m": ("KMl", "m", 1),
    "tpc_t_per_cm": ("TPC", "t/cm", 2),
    "mtc_tm_per_cm": ("MTC", "tm/cm", 2),
    "block_coefficient": ("Cb", "", 3),
}

stability = typer.Typer(
    help="Work out a ship's stability. It is not an approved loading instrument.",
    no_args_is_help=True,
    rich_markup_mode=None,
)


def hydrostatics(
    model_file: ModelFile,
    draughts: Draughts = None,
    trim: Trim = 0.0,
    density: Density = 1.025,
    as_json: AsJson = False,
) -> None:
    """Print the hydrostatics at each draught, or at the summer draught."""
    from ..stability import hydrostatic_table, load_model

    model = load_model(model_file)
    rows = hydrostatic_table(model, draughts or [model.ship.summer_draught_m], trim, density)
    for note in model.notes:
        warn(printable(f"{model_file}: warning: {note}"))
    if as_json:
        for row in rows:
            print_json(row)
        return
    names, units, _ = zip(*_COLUMNS.values(), strict=True)
    figures = ([figure(row[key], decimals) for key, (_, _, decimals) in _COLUMNS.items()] for row in rows)
    print_table([names, units, *figures], ">" * len(names))


for command in (hydrostatics, intact, damage, cases, index):
    stability.command()(command)
