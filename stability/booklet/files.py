"""A booklet's tables as CSV, with a model that uses them."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import msgspec
import numpy as np
import tomli_w
from msgspec.structs import replace

from ..intact.verdict import judge_intact
from ..model import NOT_APPROVED, Array, Capacity, Condition, Model, Table
from .making import WIDE_TANK_HEELS_DEG, WIDE_TANK_PERCENTS, BookletTables

HEADINGS = {
    "draught_m": "Draught (m)",
    "displacement_t": "Displacement (t)",
    "volume_m3": "Volume (m3)",
    "tpc_t_per_cm": "TPC (t/cm)",
    "mtc_tm_per_cm": "MTC (tm/cm)",
    "lcb_m": "LCB (m)",
    "lcf_m": "LCF (m)",
    "kb_m": "KB (m)",
    "kmt_m": "KMt (m)",
    "kml_m": "KMl (m)",
    "waterplane_m2": "Waterplane area (m2)",
    "waterline_length_m": "Lwl (m)",
    "block_coefficient": "Cb",
    "downflooding_deg": "Downflooding angle (deg)",
    "deck_edge_deg": "Deck edge (deg)",
    "area_m2": "Wind area (m2)",
    "lever_m": "Lever (m)",
    "centre_m": "Centre above baseline (m)",
    "kg_m": "Maximum KG (m)",
    "gm_m": "Minimum GM (m)",
}
STORED = ("displacement_t", "draught_aft_m", "draught_fore_m", "heel_deg", "kg_m", "gm_m", "downflooding_deg")

_TRIM = "Trim (m)"
_PREAMBLE = f"""# The tables of a stability booklet, written by `keelwatch stability booklet`.
# {NOT_APPROVED}
# Lengths are from the aft perpendicular, y is to port, and trim is positive by the stern.
# Shear and bending need her hull, so this model has no limits for them.

"""


def booklet_files(model: Model, made: BookletTables, conditions: Sequence[Condition] = ()) -> dict[str, str]:
    """Each file's text, by its path in the folder. The conditions become stored tests."""
    booklet, keel_m = made.booklet, model.ship.keel_thickness_m
    settings: dict[str, Any] = {"density": booklet.density, "draughts": "extreme" if keel_m else "moulded"}
    files = {}
    for kind in ("hydrostatics", "downflooding", "windage", "limiting_kg"):
        if tables := getattr(booklet, kind):
            settings[kind] = f"{kind.replace('_', '-')}.csv"
            files[settings[kind]] = _tables_csv(tables, keel_m)
    settings["cross_curves"] = []
    for curves in booklet.cross_curves:
        name = f"cross-curves/trim{curves.trim_m:+g}.csv"
        settings["cross_curves"].append({"file": name, "trim_m": curves.trim_m})
        headings = [HEADINGS["displacement_t"], *(f"KN {heel:g}" for heel in curves.heel_deg[1:])]
        files[name] = _csv(headings, np.column_stack([curves.displacement_t, curves.kn_m[:, 1:]]))
    document = _description(model) | {"booklet": settings, "compartments": {}, "tests": {}}
    for (name, capacity), stem in zip(made.capacities.items(), _stems(made.capacities), strict=True):
        given = model.compartments[name]
        files[f"capacities/{stem}.csv"] = _capacity_csv(capacity)
        keys = {key: getattr(given, key) for key in ("label", "kind", "use", "permeability")}
        document["compartments"][name] = keys | {"table": f"capacities/{stem}.csv"}
        if name in made.wide_tanks:
            headings = [
                "Percent full",
                *(f"Shifting moment at {heel:g} deg (m4)" for heel in WIDE_TANK_HEELS_DEG),
            ]
            files[f"wide-tanks/{stem}.csv"] = _csv(
                headings, np.column_stack([WIDE_TANK_PERCENTS, made.wide_tanks[name]])
            )
    for condition, stem in zip(conditions, _stems(each.name for each in conditions), strict=True):
        # Tables cannot show liquids shifting, so the hull's results are stored by the tables' own method.
        still = (
            condition if condition.free_surface == "greatest" else replace(condition, free_surface="inertia")
        )
        files[f"conditions/{stem}.toml"] = _toml(_condition(still))
        document["tests"][stem] = {"condition": f"conditions/{stem}.toml", **_results(model, still)}
    return files | {"model.toml": _PREAMBLE + _toml(document)}


def _description(model: Model) -> dict[str, Any]:
    """All of the model that needs no hull."""
    ship, lightship = msgspec.to_builtins(model.ship), model.lightship
    return {
        "ship": ship | {"breadth_m": round(model.ship.breadth_m, 3) or None},
        "lightship": {"mass_t": lightship.mass_t, "centre_m": lightship.centre_m},
        "windage": msgspec.to_builtins(model.windage),
        "openings": {
            name: msgspec.to_builtins(each) | {"name": None} for name, each in model.openings.items()
        },
    }


def _condition(condition: Condition) -> dict[str, Any]:
    document: dict[str, Any] = msgspec.to_builtins(condition)
    for name, moment_tm in document.pop("free_surface_tm").items():
        document["weights"][name]["free_surface_tm"] = moment_tm
    return document


def _results(model: Model, condition: Condition) -> dict[str, Any]:
    found = judge_intact(model, condition)
    results = {key: round(value, 3) + 0.0 for key in STORED if (value := getattr(found, key)) is not None}
    return results | {"gz": [[heel, round(gz, 3) + 0.0] for heel, gz in found.gz if gz is not None]}


def _tables_csv(tables: Sequence[Table], keel_m: float) -> str:
    names = [name for name in HEADINGS if all(name in table.columns for table in tables)]
    over_m = [keel_m if name == "draught_m" else 0 for name in names]
    rows = (
        [table.trim_m, *row]
        for table in tables
        for row in np.column_stack([table.columns[name] for name in names]) + over_m
    )
    return _csv([_TRIM, *(HEADINGS[name] for name in names)], rows)


def _capacity_csv(capacity: Capacity) -> str:
    columns = {
        "Level (m)": None if np.isnan(capacity.level_m).any() else capacity.level_m,
        "Volume (m3)": capacity.volume_m3,
        **dict(zip(("LCG (m)", "TCG (m)", "VCG (m)"), capacity.centre_m.T, strict=True)),
        "Inertia (m4)": capacity.inertia_m4,
    }
    known = {heading: column for heading, column in columns.items() if column is not None}
    return _csv(list(known), np.column_stack(list(known.values())))


def _csv(headings: list[str], rows: Iterable[Sequence[float] | Array]) -> str:
    """Four decimals, as a spreadsheet may take three for a thousands group."""
    lines = (",".join(f"{round(figure, 4) + 0.0:.4f}" for figure in row) for row in rows)
    return "\n".join([",".join(headings), *lines, ""])


def _stems(names: Iterable[str]) -> list[str]:
    """A file's name for each, that is safe and its own on any disk."""
    stems: list[str] = []
    for number, name in enumerate(names, 1):
        stem = re.sub(r"[^a-z0-9_]+", "-", name.lower())[:60].strip("-")
        stems.append(stem if stem and stem not in stems else f"{stem}--{number}".lstrip("-"))
    return stems


def _toml(document: dict[str, Any]) -> str:
    # The writer gives each figure of a list a line of its own.
    return re.sub(r"\[\n((?: +-?[0-9][0-9.e+-]*,\n)+) *\]", _on_one_line, tomli_w.dumps(_pruned(document)))


def _on_one_line(found: re.Match[str]) -> str:
    return f"[{' '.join(found[1].split()).rstrip(',')}]"


def _pruned(value: Any) -> Any:
    """Without what is None or empty, which TOML says by leaving it out."""
    if isinstance(value, dict):
        pruned = {key: _pruned(each) for key, each in value.items()}
        return {key: each for key, each in pruned.items() if each not in (None, [], {})}
    return list(map(_pruned, value)) if isinstance(value, list | tuple) else value
