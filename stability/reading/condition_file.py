"""Loads a loading condition."""

from os import PathLike
from pathlib import Path
from typing import get_args

from ...config.errors import BadInput
from ...config.reading.document import Document, Keys, Section
from ...config.reading.values import Wrong, flag, one_of, shown, text
from ..model import Condition, Fill, FreeSurface, Model, Weight
from .bounds import misplaced, unspread
from .fills import FIGURES, fill_of
from .loading_sheet import MAX_WEIGHTS, read_loading_sheet
from .values import draught, moment, point, sea_density, span, tonnes


def load_condition(path: str | PathLike[str], model: Model) -> Condition:
    """From TOML, or from the mate's spreadsheet. Raises `BadInput`, which lists each problem's place."""
    path = Path(path)
    if path.suffix.lower() != ".toml":
        return read_loading_sheet(path, model)
    document = Document(path)
    root = document.root
    if not root.given:
        raise BadInput(f"{path}: is empty. For the lightship alone, give it a name and nothing else.")
    if "ship" in root:
        raise BadInput(
            f"{path}: is a model or a ship file. Give a loading condition, with [weights] and [fills]."
        )
    if len(root.table("weights").given) > MAX_WEIGHTS:
        raise BadInput(f"{path}: weights: is over the limit of {MAX_WEIGHTS:,}. Join some.")
    keys: Keys = {
        "name": text,
        "sea_density": sea_density,
        "in_port": flag,
        "free_surface": one_of(*get_args(FreeSurface)),
        "mark_draught_m": draught,
    }
    values = {"name": path.stem, **root.read(keys, tables=["weights", "fills"])}
    if model.mesh is None and values.get("free_surface") in ("shift", "coefficient"):
        root.fail("free_surface", 'needs the tanks\' shapes, and so a [hull]. Give "inertia" or "greatest".')
    weights, moments_tm = _read_weights(root.table("weights"), model)
    fills = {
        name: fill for name, each in root.table("fills").tables() if (fill := _read_fill(name, each, model))
    }
    # A fill that is held still becomes a weight under its compartment's name.
    names = {name: f"{name} (weight)" if name in fills else name for name in weights}
    document.finish()
    return Condition(
        **values,
        weights={names[name]: weight for name, weight in weights.items()},
        fills=fills,
        free_surface_tm={names[name]: moment_tm for name, moment_tm in moments_tm.items()},
    )


def _read_weights(table: Section, model: Model) -> tuple[dict[str, Weight], dict[str, float]]:
    keys: Keys = {
        "mass_t": tonnes,
        "centre_m": point,
        "x_m": span,
        "free_surface_tm": moment,
        "outboard": flag,
    }
    weights, moments_tm, is_outboard = {}, {}, {}
    for name, section in table.tables():
        values = section.read(keys)
        section.require(mass_t="its mass", centre_m="its centre, as [X, Y, Z]")
        if section.is_sound:
            is_outboard[name] = values.pop("outboard", False)
            if "free_surface_tm" in values:
                moments_tm[name] = values.pop("free_surface_tm")
            weights[name] = Weight(**values)
            if cause := unspread(model, weights[name]):
                section.fail("x_m", cause)
    for outboard in (False, True):
        names = [name for name in weights if is_outboard[name] == outboard]
        causes = misplaced(model, [weights[name].centre_m for name in names], roughly=outboard)
        for name, cause in zip(names, causes, strict=True):
            if cause:
                table.table(name).fail("centre_m", cause)
    return weights, moments_tm


def _read_fill(name: str, section: Section, model: Model) -> Fill | None:
    values = section.read({**FIGURES, "solid": flag})
    if name not in model.compartments:
        guess = section.document.suggest(name, model.compartments)
        mend = f"Did you mean {shown(guess)}?" if guess else "Mend the name."
        section.fail("", f"is no compartment of {model.path.name}. {mend}")
    if section.is_sound:
        try:
            solid = values.pop("solid", False)
            return fill_of(model, name, values, solid)
        except Wrong as error:
            section.fail("", str(error))
    return None
