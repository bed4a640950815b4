"""How a ship is lost, and the watch on the openings through which she could flood on."""

from collections.abc import Collection, Mapping
from typing import Literal

from msgspec import Struct

from ....stability.flotation import Floating
from ....stability.model import Model

WEATHERTIGHT_M = 2.0
"""The head that a weathertight opening bears for a while. None bears any for ever."""


class Loss(Struct, frozen=True):
    time_s: float
    how: Literal["sinks", "capsizes", "floods on"]
    through: str | None = None

    def __str__(self) -> str:
        return f"she {self.how}" + (f" through {self.through}" if self.through else "")


class Vents:
    """The openings to the air. One into a compartment that is holed already lets in nothing new."""

    def __init__(self, model: Model, floating: Floating, time_s: float) -> None:
        self._vents = [
            each for each in model.openings.values() if each.kind in ("unprotected", "weathertight")
        ]
        self._heights_m, self._looked_s = self._heights_in(floating), time_s
        self._dipped_s: dict[str, float] = {}

    def look(
        self, floating: Floating, time_s: float, holed: Collection[str], ajar: Mapping[str, float]
    ) -> Loss | None:
        heights_m, dipped_s, gives_way = self._heights_in(floating), {}, False
        for vent, then_m, now_m in zip(self._vents, self._heights_m, heights_m, strict=True):
            if now_m < 0 and vent.into not in holed:
                ago_s = (time_s - self._looked_s) * (now_m / (now_m - then_m) if then_m > 0 else 0)
                dipped_s[vent.name] = self._dipped_s.get(vent.name, time_s - ago_s)
                gives_way |= (
                    vent.kind == "unprotected" or bool(ajar.get(vent.name)) or now_m < -WEATHERTIGHT_M
                )
        self._heights_m, self._looked_s, self._dipped_s = heights_m, time_s, dipped_s
        return self.in_the_end() if gives_way else None

    def in_the_end(self) -> Loss | None:
        """She has been lost since the first of those that are now under water dipped."""
        first = min(self._dipped_s, key=self._dipped_s.__getitem__, default=None)
        return None if first is None else Loss(self._dipped_s[first], "floods on", first)

    def _heights_in(self, floating: Floating) -> list[float]:
        heights_m: list[float] = floating.height_m([each.at_m for each in self._vents])[0].tolist()
        return heights_m
