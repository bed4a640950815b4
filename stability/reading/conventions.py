"""What `[booklet]` says of how its tables measure. Booklets differ in each of these."""

from typing import Any, NamedTuple

from ...config.reading.document import Keys, Section
from ...config.reading.values import amount, one_of
from ..model import SEA_DENSITY
from .columns import Axes
from .values import sea_density

TABLES = ("hydrostatics", "cross_curves", "downflooding", "windage", "limiting_kg")

_ORIGINS = {"aft-perpendicular": 0.0, "midships": 0.5, "fore-perpendicular": 1.0}


class Conventions(NamedTuple):
    length_bp_m: float
    summer_draught_m: float
    axes: Axes
    density: float
    keel_m: float
    """What its draughts have over moulded ones."""
    trim_sign: float
    assumed_kg_m: float | None


def read_conventions(section: Section, ship: dict[str, Any]) -> Conventions:
    keys: Keys = {
        "density": sea_density,
        "assumed_kg_m": amount(100),
        "draughts": one_of("moulded", "extreme"),
        "x_from": one_of(*_ORIGINS),
        "x_positive": one_of("forward", "aft"),
        "y_positive": one_of("port", "starboard"),
        "trim_positive": one_of("stern", "head"),
    }
    values = section.read(keys, tables=TABLES)
    share = _ORIGINS[values.get("x_from", "aft-perpendicular")]
    if share:
        section.require(x_positive='"forward" or "aft", as booklets differ in which way they count')
    is_extreme = values.get("draughts") == "extreme"
    if is_extreme and "keel_thickness_m" not in ship:
        section.fail(
            "draughts", 'is "extreme", from the underside of the keel. Give keel_thickness_m in [ship].'
        )

    def sign(key: str, reversed_by: str) -> float:
        return -1.0 if values.get(key) == reversed_by else 1.0

    return Conventions(
        length_bp_m=ship["length_bp_m"],
        summer_draught_m=ship["summer_draught_m"],
        axes=Axes(share * ship["length_bp_m"], sign("x_positive", "aft"), sign("y_positive", "starboard")),
        density=values.get("density", SEA_DENSITY),
        keel_m=ship.get("keel_thickness_m", 0.0) if is_extreme else 0.0,
        trim_sign=sign("trim_positive", "head"),
        assumed_kg_m=values.get("assumed_kg_m"),
    )
