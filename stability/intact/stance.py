"""How she floats in one condition: all that the criteria ask, whether it came from a hull or from tables."""

from dataclasses import dataclass, replace

import numpy as np

from .levers import Levers

SIDES = (1, -1)


@dataclass(frozen=True, kw_only=True)
class Stance:
    displacement_t: float
    sea_density: float
    lcg_m: float
    tcg_m: float
    kg_m: float
    """Solid."""
    free_surface_m: float
    gm_m: float
    """Fluid."""
    draught_m: float
    """Amidships, upright."""
    trim_m: float
    waterline_length_m: float
    levers: Levers
    downflooding: dict[int, tuple[float, str | None]]
    """By side, where anything dips: the angle, and the opening if that is known."""
    deck_edge_deg: dict[int, float]
    wind: tuple[float, float] | None
    """The area above water, and its centre's height over half the draught."""
    notes: tuple[str, ...] = ()

    @property
    def kmt_m(self) -> float:
        return self.kg_m + self.free_surface_m + self.gm_m

    def flooding_deg(self, side: int) -> float:
        return self.downflooding[side][0] if side in self.downflooding else np.inf

    def with_kg(self, kg_m: float) -> "Stance":
        rise_m = kg_m - self.kg_m
        levers = self.levers.less(rise_m * np.sin(np.radians(self.levers.heel_deg)))
        return replace(self, kg_m=kg_m, gm_m=self.gm_m - rise_m, levers=levers)
