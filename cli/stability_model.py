"""`keelwatch stability check`, `hydrostatics` and `booklet`: the ship, however she is loaded."""

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

from ..config.errors import BadInput
from ..config.text import printable
from .common import AsJson, print_json, warn
from .progress import progress_of
from .stability_common import ModelFile, figure, print_notice, print_table

Draughts = Annotated[
    list[float] | None,
    typer.Option("--draught", "--draft", metavar="M", help="Moulded, amidships. Repeat it for more rows."),
]
Trim = Annotated[float, typer.Option(metavar="M", help="Positive by the stern.")]
Trims = Annotated[
    list[float] | None,
    typer.Option("--trim", metavar="M", help="Positive by the stern. Repeat it. [default: -2 to 3 % of L]"),
]
Density = Annotated[float, typer.Option(metavar="T/M3", help="Of the water.")]
Conditions = Annotated[
    list[Path] | None,
    typer.Argument(metavar="[CONDITION]...", help="Loadings to include.", show_default=False),
]
Output = Annotated[Path, typer.Option("--output", "-o", metavar="PATH", help="A folder.", show_default=False)]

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


def check(model_file: ModelFile, as_json: AsJson = False) -> None:
    """Validate a model, and run its stored test conditions."""
    from ..stability import check_model, load_model

    found = check_model(load_model(model_file))
    if as_json:
        print_json(found)
    else:
        source = f"a hull of {found.triangles:,} triangles" if found.triangles else "her booklet's tables"
        print(
            printable(f"{found.ship}: {source}, {found.compartments} compartments, {found.openings} openings")
        )
        for name, test in found.tests.items():
            print(f"\nTest {printable(name)}: {'holds' if test.passed else 'DIFFERS'}")
            rows = [["", "Approved", "Now", "Within", ""]]
            for each in test.comparisons:
                figures = (figure(value, 4) for value in (each.approved, each.value, each.tolerance))
                rows.append([each.quantity, *figures, "ok" if each.passed else "DIFFERS"])
            print_table(rows, "<>>><")
        verdict = "is valid" if found.passed else "no longer gives its approved results. Do not rely on it"
        print("\n" + printable(f"{model_file} {verdict}."))
        print_notice()
        _warn_of(model_file, found.doubts)
    if not found.passed:
        raise typer.Exit(1)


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
    _warn_of(model_file, model.notes)
    if as_json:
        for row in rows:
            print_json(row)
        return
    names, units, _ = zip(*_COLUMNS.values(), strict=True)
    figures = ([figure(row[key], decimals) for key, (_, _, decimals) in _COLUMNS.items()] for row in rows)
    print_table([names, units, *figures], ">" * len(names))


def booklet(
    model_file: ModelFile,
    output: Output,
    condition_files: Conditions = None,
    trims: Trims = None,
    as_json: AsJson = False,
) -> None:
    """Write a booklet's tables as CSV, with a model that uses them."""
    from ..stability import booklet_files, booklet_tables, load_condition, load_model

    if output.suffix.lower() in (".pdf", ".svg", ".csv", ".toml") or output.is_file():
        raise BadInput(printable(f"{output}: is no folder. The tables are several files, so give a folder."))
    model = load_model(model_file)
    conditions = [load_condition(path, model) for path in condition_files or ()]
    _check_free(output, ["model.toml"])
    with progress_of("Working out the tables") as progress:
        files = booklet_files(model, booklet_tables(model, trims or (), progress), conditions)
    _check_free(output, files)
    for name, text in files.items():
        (output / name).parent.mkdir(parents=True, exist_ok=True)
        (output / name).write_text(text, encoding="utf-8")
    _warn_of(model_file, model.notes)
    if as_json:
        print_json({"model": str(output / "model.toml"), "files": list(files)})
    else:
        print(printable(f"Wrote {len(files)} files. {output / 'model.toml'} is a model that needs no hull."))


def _check_free(folder: Path, names: Iterable[str]) -> None:
    if taken := [name for name in names if (folder / name).exists()]:
        raise BadInput(
            printable(f"{folder / taken[0]}: is there already, and would be lost. Give a new folder.")
        )


def _warn_of(model_file: Path, doubts: Iterable[str]) -> None:
    sys.stdout.flush()
    for doubt in doubts:
        warn(printable(f"{model_file}: warning: {doubt}"))
