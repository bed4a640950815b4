"""The special areas of MARPOL Annex I and Arctic waters, as the package holds them."""

from datetime import date
from functools import cache
from pathlib import Path

import msgspec
from msgspec import Struct

from ...config.ship import Ring

DATA = Path(__file__).with_name("data")
AREAS_FILE = DATA / "areas.geojson"
EMISSION_FILE = DATA / "emission-areas.geojson"
REEF_FILE = DATA / "reef.geojson"


class Area(Struct, frozen=True):
    name: str
    title: str
    """Reads after "in": "the Mediterranean Sea"."""
    is_polar: bool = False
    is_zone: bool = False
    """One of the ship's own no-discharge zones."""
    bans: tuple[str, ...] = ("oil",)
    """What it keeps out of the sea, if it is a zone."""
    in_effect: date | None = None


class _MultiPolygon(Struct, frozen=True):
    coordinates: tuple[tuple[Ring, ...], ...]


class Feature(Struct, frozen=True):
    properties: Area
    geometry: _MultiPolygon


class _Collection(Struct, frozen=True):
    features: tuple[Feature, ...]


@cache
def read_features(path: Path) -> tuple[Feature, ...]:
    return msgspec.json.decode(path.read_bytes(), type=_Collection).features
