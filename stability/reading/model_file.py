"""Loads a model file."""

from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from ...config.errors import BadInput
from ...config.reading.document import Document, Section
from ..geometry import clip, volume_and_centre
from ..hulls.placing import load_hull
from ..model import MAX_COMPARTMENTS, SEA_DENSITY, Array, Model, Particulars
from ..shapes import shapes_of
from .booklet import read_booklet
from .bounds import misplaced
from .capacity import read_capacity
from .conventions import Conventions, read_conventions
from .girder import read_lightship, read_strength
from .particulars import read_hull_file, read_particulars, read_subdivision, read_test
from .spaces import read_compartment, read_opening, read_windage

MOST = {"compartments": MAX_COMPARTMENTS, "openings": 2000, "tests": 100}

_TABLES = ("ship", "hull", "booklet", "lightship", "windage", "subdivision", "strength", *MOST)


def load_model(path: str | PathLike[str]) -> Model:
    """Raises `BadInput`, which lists every problem with its place."""
    document = Document(Path(path))
    root = document.root
    _check_outline(root)
    ship = read_particulars(root.table("ship"))
    notes: list[str] = []
    parts: dict[str, Any] = {"lightship": read_lightship(root.table("lightship"))}
    source = read_hull_file(root.table("hull")) if "hull" in root else None
    if "length_bp_m" not in ship or "summer_draught_m" not in ship:
        document.finish()
    if source:
        try:
            parts["mesh"], notes = load_hull(source, ship["length_bp_m"], ship["summer_draught_m"])
        except BadInput as error:
            document.problems += error.problems
    conventions = read_conventions(root.table("booklet"), ship)
    parts["booklet"] = read_booklet(root.table("booklet"), conventions, "hull" in root, notes)
    parts |= _read_spaces(root, conventions, notes)
    if "subdivision" in root:
        parts["subdivision"] = read_subdivision(root.table("subdivision"), ship["summer_draught_m"])
    if "strength" in root:
        parts["strength"] = read_strength(root.table("strength"))
    document.finish()
    ship.setdefault("length_m", ship["length_bp_m"])
    if "breadth_m" not in ship:
        ship["breadth_m"] = _breadth_m(parts.get("mesh"), ship["summer_draught_m"])
    model = Model(path=document.path, ship=Particulars(**ship), notes=tuple(notes), **parts)
    _check_fit(root, model)
    document.finish()
    return model


def _check_outline(root: Section) -> None:
    path = root.document.path
    if "logbook" in root:
        raise BadInput(f"{path}: is a ship file. Give the stability model, which is a file of its own.")
    if "ship" not in root and ("weights" in root or "fills" in root):
        raise BadInput(f"{path}: is a loading condition. Give the model first, and then the condition.")
    for key, most in MOST.items():
        if len(root.table(key).given) > most:
            raise BadInput(f"{path}: {key}: is over the limit of {most}. Join some, or leave some out.")
    root.read({}, tables=_TABLES)
    if "hull" not in root and not root.table("booklet").given:
        root.fail("hull", "is missing. Give [hull] with a hull file, or [booklet] with her booklet's tables.")


def _read_spaces(root: Section, conventions: Conventions, notes: list[str]) -> dict[str, Any]:
    names = root.table("compartments").given
    capacity = partial(read_capacity, conventions=conventions, notes=notes)
    needs_profile = "windage" not in root.table("booklet")
    return {
        "compartments": {
            name: read_compartment(name, section, capacity, "booklet" not in root or "hull" in root)
            for name, section in root.table("compartments").tables()
        },
        "openings": {name: read_opening(name, each, names) for name, each in root.table("openings").tables()},
        "tests": {name: read_test(name, each, names) for name, each in root.table("tests").tables()},
        "windage": read_windage(root.table("windage"), needs_profile) if "windage" in root else None,
    }


def _breadth_m(mesh: Array | None, draught_m: float) -> float:
    """Without a hull it is not known, which is given as 0."""
    return 0.0 if mesh is None else float(np.ptp(clip(mesh, np.array([0.0, 0.0, 1.0]), draught_m)[:, :, 1]))


def _check_fit(root: Section, model: Model) -> None:
    """What can be judged only once the hull is known."""
    lightship, section = model.lightship, root.table("lightship")
    [cause] = misplaced(model, [lightship.centre_m])
    if not cause and not 0.2 < lightship.centre_m[0] / model.ship.length_bp_m < 0.8:
        cause = "is far from midships. Give x from the aft perpendicular."
    if cause:
        section.fail("centre_m", cause)
    places = [opening.at_m for opening in model.openings.values()]
    for name, cause in zip(model.openings, misplaced(model, places, roughly=True), strict=True):
        if cause:
            root.table("openings").table(name).fail("at_m", cause)
    if model.strength and not lightship.distribution:
        section.fail("distribution", "is missing, and [strength] needs it. Give the lightship's blocks.")
    tabled = {name: each.table.centre_m[-1] for name, each in model.compartments.items() if each.table}
    for name, cause in zip(tabled, misplaced(model, [*map(tuple, tabled.values())]), strict=True):
        if cause:
            root.table("compartments").table(name).fail("", f"has its centre where it cannot be: {cause}")
    if model.mesh is None:
        return
    if lightship.mass_t >= (most_t := SEA_DENSITY * volume_and_centre(model.mesh)[0]):
        section.fail("mass_t", f"is more than the whole hull can float, which is {most_t:,.0f} t. Mend it.")
    shapes_of(model)  # refuses a compartment that lies outside the hull
    if model.subdivision and model.subdivision.deepest.draught_m >= model.mesh[:, :, 2].max():
        root.table("subdivision").table("deepest").fail("draught_m", "is above the deck. Mend it.")
