"""Reads `[ship]`, `[hull]`, `[subdivision]` and `[tests]`."""

from collections.abc import Collection
from typing import Any, get_args

from ...config.load import imo_number
from ...config.reading.document import Keys, Section
from ...config.reading.values import (
    Wrong,
    amount,
    figure,
    flag,
    list_of,
    one_of,
    positive,
    shown,
    text,
    whole,
)
from ..hulls.placing import UNITS_M, HullFile
from ..model import FreeboardType, Loading, ShipKind, StoredTest, Subdivision
from ..tolerances import COMPARED
from .spaces import compartment_among
from .values import distance, draught, metres, moment, pairs, point, tonnes

PARTIAL_SHARE = 0.6  # SOLAS II-1/2.12


def read_particulars(section: Section) -> dict[str, Any]:
    """The values as given. Those that default to the hull's are filled in once that is read."""
    people = whole(0, 20_000)
    keys: Keys = {
        "name": text,
        "imo": imo_number,
        "kind": one_of(*get_args(ShipKind)),
        **dict.fromkeys(("length_bp_m", "length_m", "breadth_m", "depth_m", "max_trim_m"), metres),
        **dict.fromkeys(("summer_draught_m", "min_draught_fore_m"), draught),
        "deadweight_t": tonnes,
        "keel_thickness_m": amount(1, "too thick, in metres"),
        "freeboard_type": one_of(*get_args(FreeboardType)),
        "rules": _rules,
        **dict.fromkeys(("persons", "passengers", "lifeboat_persons"), people),
        "service_speed_kn": positive(60),
        **dict.fromkeys(("crowding_moment_tm", "survival_craft_moment_tm"), moment),
    }
    values = section.read(keys, tables=["details"])
    details = section.table("details")
    values["details"] = details.read(dict.fromkeys(details.given, text))
    section.require(
        name="the ship's name",
        kind=f"one of {', '.join(get_args(ShipKind))}",
        length_bp_m="her length between perpendiculars",
        summer_draught_m="her moulded summer draught",
    )
    values.setdefault("persons", values.get("passengers", 0))
    if values.get("kind") in ("passenger", "ro-ro-passenger"):
        values.setdefault("passengers", values["persons"])
    if values.get("passengers", 0) > values["persons"]:
        section.fail("passengers", "is more than persons, which counts passengers and crew. Mend one.")
    if values.get("depth_m", 1e9) <= values.get("summer_draught_m", 0):
        section.fail("depth_m", "is no more than summer_draught_m, so she has no freeboard. Mend one.")
    return values


def read_hull_file(section: Section) -> HullFile | None:
    keys: Keys = {
        "file": section.path,
        "units": one_of(*UNITS_M),
        "scale": positive(1e4),
        "axes": _axes,
        "origin_m": point,
        "mirror": flag,
        "close_flat_holes": flag,
    }
    values = section.read(keys)
    section.require(file="the path of an STL file, an OBJ file or a table of offsets")
    return HullFile(**values) if section.is_sound else None


def read_subdivision(section: Section, summer_draught_m: float) -> Subdivision | None:
    names = ("deepest", "partial", "light")
    values = section.read({"length_m": metres, "aft_terminal_m": distance}, tables=names)
    section.require(length_m="the subdivision length")
    tables = {name: section.table(name) for name in names}
    given = {}
    for name, table in tables.items():
        given[name] = table.read({"draught_m": draught, "kg_m": metres, "trim_m": distance})
        table.require(kg_m="the KG at this draught")
    tables["light"].require(draught_m="the lightest service draught")
    if not all(table.is_sound for table in (section, *tables.values())):
        return None
    deepest_m, light_m = (
        given["deepest"].setdefault("draught_m", summer_draught_m),
        given["light"]["draught_m"],
    )
    partial_m = given["partial"].setdefault("draught_m", light_m + PARTIAL_SHARE * (deepest_m - light_m))
    if not light_m < partial_m < deepest_m:
        section.fail("", "has its draughts out of order. They must deepen from light to partial to deepest.")
    loadings = {name: Loading(**given[name]) for name in names}
    return Subdivision(
        length_m=values["length_m"], aft_terminal_m=values.get("aft_terminal_m", 0.0), **loadings
    )


def read_test(name: str, section: Section, compartments: Collection[str]) -> StoredTest | None:
    keys: Keys = {
        "condition": section.path,
        "flood": list_of(compartment_among(compartments)),
        "gz": pairs("[HEEL, LEVER]", 1),
        **dict.fromkeys(COMPARED, figure),
    }
    values = section.read(keys)
    section.require(condition="the path of its condition file")
    approved = {key: values.pop(key) for key in COMPARED if key in values}
    if not any(key in section for key in (*COMPARED, "gz")):
        section.fail("", "has no approved result. Give some, such as displacement_t, gm_m and gz.")
    return StoredTest(name=name, approved=approved, **values) if section.is_sound else None


def _rules(value: object) -> int:
    if value not in (2009, 2020, "2009", "2020"):
        raise Wrong(f"is {shown(value)}. Give 2020, or 2009 for a ship contracted before 2020.")
    return int(float(str(value)))


def _axes(value: object) -> tuple[str, ...]:
    axes = list_of(one_of("x", "y", "z", "-x", "-y", "-z"))(value)
    if sorted(axis[-1] for axis in axes) != ["x", "y", "z"]:
        raise Wrong('must name each axis once: forward, to port and up, as in ["x", "-z", "y"].')
    return axes
