"""`keelwatch stability check`, `hydrostatics` and `booklet`: the ship, however she is loaded."""

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

from ..config.errors import BadInput
from ..config.text import printable
from ..reports.stability.words import HYDROSTATICS, comparison_rows, figure
from .common import AsJson, print_json, warn
from .progress import progress_of
from .stability_common import ModelFile, print_notice, print_table, print_written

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
Output = Annotated[
    Path, typer.Option("--output", "-o", metavar="PATH", help="A .pdf, or a folder.", show_default=False)
]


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
            print_table(comparison_rows(test), "<>>><")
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
    names, units, _ = zip(*HYDROSTATICS.values(), strict=True)
    figures = ([figure(row[key], decimals) for key, (_, _, decimals) in HYDROSTATICS.items()] for row in rows)
    print_table([names, units, *figures], ">" * len(names))


def booklet(
    model_file: ModelFile,
    output: Output,
    condition_files: Conditions = None,
    trims: Trims = None,
    as_json: AsJson = False,
) -> None:
    """Write a stability booklet as a PDF, or its tables as CSV with a model that uses them."""
    from ..stability import booklet_files, booklet_tables, load_condition, load_model

    is_pdf = output.suffix.lower() == ".pdf"
    if not is_pdf and (output.suffix.lower() in (".svg", ".csv", ".toml") or output.is_file()):
        raise BadInput(
            printable(f"{output}: is no folder. Give a folder for the tables, or a name that ends in .pdf.")
        )
    model = load_model(model_file)
    conditions = [load_condition(path, model) for path in condition_files or ()]
    if not is_pdf:
        _check_free(output, ["model.toml"])
    with progress_of("Working out the tables") as progress:
        tables = booklet_tables(model, trims or (), progress)
    if is_pdf:
        from ..reports.stability.booklet import write_booklet

        print_written(output, write_booklet(model, tables, conditions, output))
        if as_json:
            print_json({"files": [str(output)]})
        return
    files = booklet_files(model, tables, conditions)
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
