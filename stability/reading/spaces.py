"""Reads `[compartments]`, `[openings]` and `[windage]`."""

from collections.abc import Callable, Collection
from typing import Any, get_args

import shapely

from ...config.errors import BadInput
from ...config.reading.document import Keys, Section
from ...config.reading.values import (
    Misnamed,
    Reader,
    Wrong,
    amount,
    list_of,
    one_of,
    positive,
    shown,
    text,
)
from ..model import (
    Capacity,
    Compartment,
    CompartmentKind,
    Opening,
    OpeningKind,
    Outline,
    Part,
    TankUse,
    Windage,
)
from .capacity import summary_capacity
from .values import pairs, point, span

MAX_PARTS = 20
MAX_SECTION_CORNERS = 24


def read_compartment(
    name: str, section: Section, read_capacity: Callable[..., Capacity], has_hull: bool
) -> Compartment | None:
    keys: Keys = {
        "kind": one_of(*get_args(CompartmentKind)),
        "label": text,
        "use": one_of(*get_args(TankUse)),
        "table": section.path,
        "capacity_m3": positive(1e6),
        "centre_m": point,
        "inertia_m4": amount(1e8),
        "permeability": amount(1, "more than the whole space"),
        "gauge_m": point,
        **_PART_KEYS,
    }
    values = section.read(keys, tables=["parts"])
    section.require(kind=f"one of {', '.join(get_args(CompartmentKind))}")
    whole = {key: values.pop(key) for key in _PART_KEYS if key in values}
    parts: list[Part] = []
    if "table" in section or "capacity_m3" in section:
        values["table"] = _capacity(section, values, read_capacity)
        section.forbid(["parts", "y_m", "z_m", "section_m"], "has no use beside a capacity table")
        values["x_m"] = whole.get("x_m")
    elif not has_hull:
        section.fail("table", "is missing. With no [hull] to give it a shape, give it or capacity_m3.")
    elif "parts" in section:
        pieces = entries(section, "parts", MAX_PARTS)
        parts = [Part(**whole | piece.read(_PART_KEYS)) for piece in pieces]
    elif not any(key in section for key in _PART_KEYS):
        section.fail("x_m", "is missing. Give its ends, as [AFT, FORE].")
    else:
        parts = [Part(**whole)]
    if parts:
        section.forbid(["centre_m", "inertia_m4"], "comes from its shape")
    if "," in name or not name.strip() or not name.isprintable():
        section.fail("", "is no name for a compartment. Use printable characters, and no comma.")
    return (
        Compartment(name=name, parts=tuple(parts), **{"label": name, **values}) if section.is_sound else None
    )


def read_opening(name: str, section: Section, compartments: Collection[str]) -> Opening | None:
    keys: Keys = {
        "kind": one_of(*get_args(OpeningKind)),
        "at_m": point,
        "into": compartment_among(compartments),
        "joins": list_of(compartment_among(compartments)),
        "area_m2": positive(1000, "too large, in square metres"),
        "flow_factor": positive(1),
    }
    values = section.read(keys)
    section.require(kind=f"one of {', '.join(get_args(OpeningKind))}", at_m="its lowest point, as [X, Y, Z]")
    if values.get("kind") in ("door", "duct"):
        section.require(joins='the two compartments, as ["A", "B"]', area_m2="its clear area")
        section.forbid(["into"], "is not for a door or a duct, which has joins")
        if "joins" in values and not len(values["joins"]) == len(set(values["joins"])) == 2:
            section.fail("joins", 'must name two compartments. Write it as ["A", "B"].')
    elif "kind" in values:
        section.forbid(["joins"], "is only for a door or a duct")
    return Opening(name=name, **values) if section.is_sound else None


def read_windage(section: Section, needs_profile: bool) -> Windage:
    keys: Keys = {"profile_m": _profile, "bilge": one_of("round", "sharp"), "keel_area_m2": amount(5000)}
    if needs_profile:
        section.require(profile_m="the ship's outline from the side, as [[X, Z], ...]")
    return Windage(**section.read(keys))


def compartment_among(names: Collection[str]) -> Reader[str]:
    def read(value: object) -> str:
        if (name := text(value)) not in names:
            raise Misnamed(f"{shown(name)} is not in [compartments].", name, names, "Mend the name.")
        return name

    return read


def entries(section: Section, key: str, most: int) -> list[Section]:
    """The tables in a list, each in a place of its own such as `parts[2]`."""
    given = section.given.get(key)
    if not isinstance(given, list) or not 0 < len(given) <= most or {*map(type, given)} != {dict}:
        section.fail(key, f"is {shown(given)}. Give a list of 1 to {most} tables, as [{{ ... }}, {{ ... }}].")
        return []
    place, keys = section.place_of(key), (*section.keys, key)
    return [Section(section.document, f"{place}[{at}]", each, keys) for at, each in enumerate(given, 1)]


def _capacity(section: Section, values: dict[str, Any], read: Callable[..., Capacity]) -> Capacity | None:
    """Takes its own keys out of the values."""
    path, volume_m3 = values.pop("table", None), values.pop("capacity_m3", None)
    centre_m, inertia_m4 = values.pop("centre_m", None), values.pop("inertia_m4", None)
    if "table" not in section:
        section.require(centre_m="its centre when full, as [X, Y, Z]")
        return summary_capacity(volume_m3, centre_m, inertia_m4) if section.is_sound else None
    section.forbid(["capacity_m3"], "comes from its table")
    try:
        return read(path, centre_m=centre_m, inertia_m4=inertia_m4) if path else None
    except BadInput as error:
        for problem in error.problems:
            section.fail("table", problem)
        return None


def _polygon(corners: Outline) -> shapely.Polygon:
    polygon = shapely.Polygon(corners)
    if not polygon.is_valid or polygon.area < 1e-6:
        raise Wrong("crosses itself, or has no area. Give its points in order round the outline.")
    return polygon


def _profile(value: object) -> Outline:
    corners = pairs("[X, Z]", 3)(value)
    _polygon(corners)
    return corners


def _section(value: object) -> Outline:
    polygon = _polygon(pairs("[Y, Z]", 3)(value))
    convex = shapely.orient_polygons(polygon.convex_hull)
    if convex.area - polygon.area > 1e-6 * convex.area:
        raise Wrong("is not convex. Split it into convex pieces, and list those in parts.")
    corners = shapely.get_coordinates(convex)[:-1].tolist()
    if len(corners) > MAX_SECTION_CORNERS:
        raise Wrong(
            f"is over the limit of {MAX_SECTION_CORNERS} corners. The hull itself bounds a curved side."
        )
    return tuple((y, z) for y, z in corners)


_PART_KEYS: Keys = {"x_m": span, "y_m": span, "z_m": span, "section_m": _section}
