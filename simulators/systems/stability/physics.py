"""What the sensors read as she floods. Until a scenario touches it, it reads no model and does no work."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace

from ....config.systems.stability.table import Stability
from ...physics.model import Model, Shown, Surroundings
from ..closures import ClosureModel
from ..ingress.physics import SpaceModel
from ..tanks import TankModel
from .holes import FIELDS, Hole

if TYPE_CHECKING:
    from .flood import Flood
    from .loaded import Loaded

HEAVE_M_PER_DEG = 0.04
"""How far the sea swings at a draught sensor, for each degree that she rolls."""


class StabilityModel(Model):
    def __init__(self, entry: Stability, around: Surroundings) -> None:
        models = {name: each for name, each in around.models.items() if name in entry.compartments}
        self.spaces = {name: each for name, each in models.items() if isinstance(each, SpaceModel)}
        self._tanks = {name: each for name, each in models.items() if isinstance(each, TankModel)}
        self.doors = {name: each for name, each in around.models.items() if isinstance(each, ClosureModel)}
        others = {signal for each in models.values() for driven in each.drives.values() for signal in driven}
        self.own = own = [signal for _, signal in entry.signals() if signal not in others]
        wetted = [*own, *(signal for each in self.spaces.values() for signal in each.drives["water_m"])]
        drives = {"loading": own, "roll_deg": own}
        for name in entry.compartments:
            gauge = self._tanks[name].drives["volume_m3"] if name in self._tanks else []
            drives |= {f"{name}.{key}": wetted + gauge for key in FIELDS}
        super().__init__(around, drives)
        self._entry = entry
        self.loading: Path = entry.condition
        self.roll_deg: float | None = None
        self.holes: dict[str, Hole] = {}
        self._opened: tuple[Mapping[str, Hole], Mapping[str, float]] = {}, {}
        self._written_m: dict[str, float] = {}

    @cached_property
    def ship(self) -> Loaded:
        from .loaded import loaded

        contents_m3 = {name: each.volume_m3 for name, each in self._tanks.items()}
        return loaded(self._entry, self.loading, contents_m3, self.spaces)

    @cached_property
    def flood(self) -> Flood:
        from .flood import Flood

        return Flood(self.ship, self._around.time_s)

    @property
    def ajar(self) -> dict[str, float]:
        return {name: each.opening for name, each in self.doors.items()}

    def set(self, key: str, value: Any) -> None:
        name, _, field = key.rpartition(".")
        if name:
            self.holes = self.holes | {name: replace(self.holes.get(name, Hole()), **{FIELDS[field]: value})}
        elif key == "loading":
            self.loading = self._entry.model.parent / value
        else:
            self.roll_deg = value
        # A new loading is a new start. Before the first hole, her tanks may have changed.
        if key == "loading" or (name and not self._opened[0]):
            self._opened = {}, {}
            for kept in ("ship", "flood"):
                vars(self).pop(kept, None)

    def advance(self, elapsed_s: float) -> None:
        self.is_at_rest = not (self.holes or (self.roll_deg and self.own))
        if not self.holes:
            return
        flood = self.flood
        flood.run(self._around.time_s)
        if self._opened != (self.holes, self.ajar):
            self._opened = self.holes, self.ajar
            flood.open(*self._opened)
        flooded = {name: space for name, space in self.spaces.items() if name in flood.water_m3}
        flood.pumped_m3_per_h = {name: space.pumped_m3_per_h for name, space in flooded.items()}
        for name, space in flooded.items():
            if space.water_m != self._written_m.get(name, 0.0):
                flood.fill(name, space.water_m)
            space.is_floated, space.is_at_rest = True, False
            space.water_m = self._written_m[name] = flood.gauge_m(name)
            if self.roll_deg is not None:
                space.slosh_m = flood.swing_m(name, self.roll_deg)

    def shown(self) -> Shown:
        shown: Shown = dict(self.measures().items())
        if self.holes:
            for name in self._tanks.keys() & self.flood.water_m3.keys():
                shown[self._tanks[name].drives["volume_m3"][0]] = self._level_m(self.flood, name)
            for space in self.spaces.values():
                shown |= space.shown()
        return shown

    def measures(self) -> dict[str, float]:
        """What the sensors show that no other table has."""
        if not self.own:
            return {}
        ship = self.ship if self.ship.model.mesh is None else self.flood
        aft_m, fore_m, heel_deg = ship.waterline
        roll_deg = (self.roll_deg or 0.0) * self._around.roll
        heave_m = HEAVE_M_PER_DEG * roll_deg
        figures = {
            "heel": heel_deg + roll_deg,
            "trim": aft_m - fore_m - 2 * heave_m,
            "draught_aft": aft_m - heave_m,
            "draught_mid": (aft_m + fore_m + heave_m) / 2,
            "draught_fore": fore_m + heave_m,
        }
        shown = {signal: round(figures[key], 3) for key, signal in self._entry.signals() if key in figures}
        for name, signal in self._entry.gauges.items():
            if signal in self.own and name in self._entry.compartments:
                shown[signal] = self._level_m(ship, name)
        return shown

    def _level_m(self, ship: Flood | Loaded, name: str) -> float:
        swing_m = ship.swing_m(name, self.roll_deg) * self._around.roll if self.roll_deg else 0.0
        return round(ship.gauge_m(name) + swing_m, 4)
