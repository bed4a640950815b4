"""A hole in the shell, and the names by which a scenario makes one."""

from collections.abc import Mapping
from typing import Any, Literal, get_args

from msgspec import Struct

from ...values import Reader, number, word

Side = Literal["port", "starboard", "middle"]

HOLE_KEYS: Mapping[str, Reader] = {
    "hole_m2": number(0, 1000),
    "hole_height_m": number(0, 100),
    "hole_side": word(*get_args(Side)),
}
FIELDS = dict(zip(HOLE_KEYS, ("area_m2", "height_m", "side"), strict=True))


class Hole(Struct, frozen=True):
    """It is half way along its compartment."""

    area_m2: float = 0.0
    height_m: float = 0.0
    """Above the compartment's lowest point."""
    side: Side = "starboard"

    def as_values(self, compartment: str) -> dict[str, Any]:
        return {f"{compartment}.{key}": getattr(self, field) for key, field in FIELDS.items()}
