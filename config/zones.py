"""Reads the ship's own no-discharge zones from GeoJSON, as QGIS or geojson.io saves it."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from .errors import BadInput
from .outlines import polygons_of
from .reading.values import Wrong, shown
from .ship import BANNABLE, Ring, Zone
from .text import read_text

MAX_CORNERS = 200_000

_NAME_KEYS = ("name", "title", "label")
_OTHER_WORDS = {
    "oil": ("oily water", "bilge", "bilge water", "slops"),
    "sewage": ("black water", "blackwater"),
    "nls": ("noxious liquids", "noxious liquid substances", "chemicals"),
    "washwater": ("wash water", "exhaust washwater", "scrubber", "scrubbers", "egcs", "egr"),
    "incineration": ("incinerator", "incinerators"),
}
_KINDS_OF: dict[str, tuple[str, ...]] = {
    "all": tuple(BANNABLE),
    **{word: (kind,) for kind in BANNABLE for word in (kind, *_OTHER_WORDS[kind])},
}
_MAX_WORDS = 20
_DEGREES = re.compile(r"CRS:?84|\b(4326|4979|4258|4269|6668)$")  # WGS 84, and datums within metres of it


def read_zones(path: Path) -> tuple[Zone, ...]:
    """Features of one name, which ban the same, make one zone."""
    polygons: dict[Zone, list[tuple[Ring, ...]]] = {}
    problems = []
    for number, feature in enumerate(_features(path), 1):
        name = _name_of(feature) or f"no. {number}"
        zone = _zone(name, _properties(feature).get("bans"))
        try:
            for rings in _outlines(feature.get("geometry")):
                polygons.setdefault(zone, []).extend(polygons_of(rings))
        except Wrong as error:
            problems.append(f"{path}: zone {shown(name)}: {error}")
    if problems:
        raise BadInput(*problems)
    return tuple(replace(zone, polygons=tuple(parts)) for zone, parts in polygons.items())


def _zone(name: str, bans: object) -> Zone:
    """A word that is not understood lifts no ban: such a zone still bans oil."""
    listed = bans if isinstance(bans, list) else [] if bans is None else [bans]
    text = ",".join(map(str, listed))[:2000].lower().replace("_", " ").replace("-", " ")
    words = [word for part in re.split(r"[,;/|+]|\band\b", text) for word in _words(part)]
    kinds = {kind for word in words for kind in _KINDS_OF.get(word, ("oil",))} or {"oil"}
    return Zone(
        name=name,
        polygons=(),
        bans=tuple(kind for kind in BANNABLE if kind in kinds),
        unknown_bans=tuple(word[:40] for word in words if word not in _KINDS_OF)[:_MAX_WORDS],
    )


def _words(part: str) -> list[str]:
    """A table of attributes holds a list as text, with its brackets and quotes."""
    words = re.findall(r"\w+", part)
    return [" ".join(words)] if " ".join(words) in _KINDS_OF else words


def _features(path: Path) -> list[dict[str, Any]]:
    top = _parse(path)
    if not isinstance(top, dict) or "type" not in top or top["type"] == "Topology":
        raise BadInput(f"{path}: is JSON, but not GeoJSON. Export the layer in the format GeoJSON.")
    _check_projection(path, top.get("crs"))
    if top["type"] != "FeatureCollection":
        return [top if top["type"] == "Feature" else {"geometry": top}]
    features = top.get("features")
    if not isinstance(features, list) or not all(isinstance(feature, dict) for feature in features):
        raise BadInput(f'{path}: "features" is not a list of features. Export the layer again as GeoJSON.')
    if not features:
        raise BadInput(f"{path}: holds no zone. Draw a polygon, or remove zones from the ship file.")
    return features


def _parse(path: Path) -> object:
    text = read_text(path)
    try:
        top = json.loads(text, parse_int=float)
    except RecursionError:
        raise BadInput(f"{path}: is nested too deeply to be GeoJSON. Is it the right file?") from None
    except json.JSONDecodeError as error:
        raise BadInput(
            f"{path}: line {error.lineno}: is not valid JSON ({error.msg}). Export the layer as GeoJSON."
        ) from None
    if text.count("[") > MAX_CORNERS:
        raise BadInput(f"{path}: has over the limit of {MAX_CORNERS:,} corners. Simplify the outlines.")
    return top


def _check_projection(path: Path, crs: object) -> None:
    properties = crs.get("properties") if isinstance(crs, dict) else None
    system = properties.get("name") if isinstance(properties, dict) else None
    if isinstance(system, str) and not _DEGREES.search(system):
        raise BadInput(
            f"{path}: its coordinates are projected, or on another datum: {shown(system)}. "
            "Export the layer with the CRS EPSG:4326 (WGS 84)."
        )


def _properties(feature: dict[str, Any]) -> dict[str, Any]:
    properties = feature.get("properties")
    return {key.lower(): value for key, value in properties.items()} if isinstance(properties, dict) else {}


def _name_of(feature: dict[str, Any]) -> str:
    given = _properties(feature)
    for key in _NAME_KEYS:
        name = f"{given[key]:g}" if isinstance(given.get(key), float) else given.get(key)
        if isinstance(name, str) and name.strip():
            return " ".join("".join(c if c.isprintable() else " " for c in name[:200]).split())
    return ""


def _outlines(geometry: object, may_be_collection: bool = True) -> Iterator[object]:
    """The coordinates of each polygon in a geometry."""
    match geometry:
        case {"type": "Polygon", "coordinates": rings}:
            yield rings
        case {"type": "MultiPolygon", "coordinates": [_, *_] as polygons}:
            yield from polygons
        case {"type": "GeometryCollection", "geometries": [_, *_] as parts} if may_be_collection:
            for part in parts:
                yield from _outlines(part, may_be_collection=False)
        case {"type": "Point" | "MultiPoint" | "LineString" | "MultiLineString" as kind}:
            raise Wrong(f"is a {kind}, which encloses no water. Draw it as a polygon, or remove it.")
        case _:
            raise Wrong("has no polygon with coordinates. Draw its outline, or remove it.")
