"""A ship that takes water: the truth by which the forecast is judged, so it shares only flotation with it.

The water is an added weight with a free surface. Two things take turns: it runs for a while with the ship
held still, and then she is floated anew. The turns are kept short enough that neither moves far in one.
"""

from collections.abc import Mapping
from math import inf, isnan, radians, tan

import numpy as np

from ....stability.bodies import VOLUME
from ....stability.damaged.survival import permeability_of
from ....stability.flotation import float_at, settle
from ....stability.geometry import Floats, outline
from ....stability.model import Opening
from .holes import Hole
from .loaded import Loaded
from .loss import Loss, Vents
from .network import SEA, Orifice, Store, levels_after

FLOW_FACTOR = 0.6
CAPSIZED_DEG = 60.0
SETTLED_M = 0.01
LONGEST_S = 30 * 86_400.0

# How far things may move in one turn. While sensors are being read, a turn is a share of that.
_RISE_M, _SINKAGE_M, _HEAD_SHARE = 0.3, 0.12, 0.12
_WATCHED_SHARE = 0.25
_FIRST_TURN_S = 1.0
_FLOATED_WITHIN_M = 0.01
_STILL_M = 2e-4
_TRACE_M3 = 1e-3
_NEAR_M = np.array([-1, -0.3, -0.1, 0, 0.03, 0.1, 0.3, 1])
_SPREAD = np.linspace(0, 1, 6)
_SWING_SHARE = 0.1
"""Of a compartment's breadth: the arm on which the water swings at a gauge in its very middle."""


class Flood:
    def __init__(self, ship: Loaded, time_s: float = 0.0) -> None:
        self.ship, self.time_s = ship, time_s
        intact, self.floating = ship.at_rest
        """Once she has sunk or capsized, it is how she last floated."""
        self.pumped_m3_per_h: Mapping[str, float] = {}
        self.loss: Loss | None = None
        self.settled_s = time_s
        """When the sea last had a head over a hole."""
        self.water_m3: dict[str, float] = {}
        """In each compartment that the sea can reach, or has reached."""
        self._load = intact[[0]]
        self._holes: dict[str, tuple[Floats, float]] = {}
        self._ajar: Mapping[str, float] = {}
        self._links: list[tuple[Opening, float]] = []
        self._permeability: dict[str, float] = {}
        self._levels_m: dict[str, float] = {}
        self._vents = Vents(ship.model, self.floating, time_s)
        self._stores: list[Store] = []
        self._orifices: list[Orifice] = []
        self._has_foundered = False
        self._turn_s, self._floated_s, self._moved_m = _FIRST_TURN_S, time_s, inf
        self._before: list[float] = []
        self._take_bearings()

    def open(self, holes: Mapping[str, Hole], ajar: Mapping[str, float]) -> None:
        """`ajar` is how far each door stands open, from 0 to 1. Those that it leaves out are shut."""
        self._holes = {
            name: (self._place_of(name, hole), hole.area_m2) for name, hole in holes.items() if hole.area_m2
        }
        self._ajar = ajar
        self._links = [
            (each, each.flow_factor * (each.area_m2 or 0) * share)
            for each in self.ship.model.openings.values()
            if each.joins and all(name in self.ship.shapes.index for name in each.joins)
            if (share := 1.0 if each.kind == "duct" else ajar.get(each.name, 0.0))
        ]
        reached = [*self.water_m3, *self._holes]
        for name in reached:
            if name not in self.water_m3:
                self._admit(name)
            ends = [each.joins or () for each, _ in self._links]
            reached += {other: 0 for pair in ends if name in pair for other in pair if other not in reached}
        self._turn_s = min(self._turn_s, 4 * _FIRST_TURN_S)
        self._take_bearings()

    def fill(self, name: str, level_m: float) -> None:
        """Puts water in a compartment that the sea can reach, as its gauge would show it upright."""
        volume_m3 = self.ship.shapes.sounding(name, level_m=level_m).volume_m3 if level_m else 0.0
        self._hold(name, volume_m3 * self._permeability[name])
        self._float()

    def run(self, to_s: float) -> None:
        while self.time_s < to_s:
            turn_ends_s = self._floated_s + self._turn_s * _WATCHED_SHARE
            self._pour(min(to_s, turn_ends_s))
            if self.time_s >= turn_ends_s:
                self._end_turn()

    def run_to_the_end(self) -> None:
        """In long turns, with nothing changed. A weathertight opening that is then under water gives way."""
        give_up_s = self.time_s + LONGEST_S
        while not self.loss and self.time_s < give_up_s:
            self._pour(max(self._floated_s + self._turn_s, self.time_s + _FIRST_TURN_S / 10))
            self._end_turn()
            if self._moved_m < _STILL_M and self._turn_s > 3600:
                break
        self.loss = self.loss or self._vents.in_the_end()

    def gauge_m(self, name: str) -> float:
        """The liquid's height over the foot of the gauge, along the ship's z."""
        if name not in self.ship.shapes.index:
            return self.ship.gauge_m(name)
        body, foot_m = self.ship.shapes.index[name], self.ship.feet_m[name]
        if self._load.liquid_m3[0, body] < _TRACE_M3:
            return 0.0
        surface_m = self._levels_m.get(name) or float(self.floating.pivots_m[0, body] @ self._up)
        level_m = (surface_m - foot_m @ self._up) / self._up[2]
        level_m = inf if isnan(level_m) else level_m  # a full tank has no surface
        return float(min(max(level_m, 0.0), self.ship.spans_m[name][1][2] - foot_m[2]))

    def swing_m(self, name: str, roll_deg: float) -> float:
        """How far the roll moves the liquid at that gauge. A trace hardly moves, nor does a full tank."""
        if name not in self.ship.shapes.index:
            return 0.0
        (low, high), foot_m, level_m = self.ship.spans_m[name], self.ship.feet_m[name], self.gauge_m(name)
        arm_m = abs(foot_m[1] - (low[1] + high[1]) / 2) + _SWING_SHARE * (high[1] - low[1])
        return float(min(arm_m * tan(radians(roll_deg)), level_m, high[2] - foot_m[2] - level_m))

    def _place_of(self, name: str, hole: Hole) -> Floats:
        low, high = self.ship.spans_m[name]
        z_m = min(low[2] + hole.height_m, high[2])
        inside_m = np.clip(z_m, low[2] + 1e-3, high[2] - 1e-3)
        across_m = outline(self.ship.shapes.mesh(name), np.array([0.0, 0, 1]), inside_m)[..., 1]
        port_m, starboard_m = (across_m.max(), across_m.min()) if across_m.size else (high[1], low[1])
        y_m = {"port": port_m, "starboard": starboard_m}.get(hole.side, (port_m + starboard_m) / 2)
        return np.array([(low[0] + high[0]) / 2, y_m, z_m])

    def _admit(self, name: str) -> None:
        fill = self.ship.condition.fills.get(name)
        has_cargo = fill is not None and fill.solid and fill.volume_m3 > 0
        self._permeability[name] = share = permeability_of(self.ship.model.compartments[name], has_cargo)
        self.water_m3[name] = float(self._load.liquid_m3[0, self.ship.shapes.index[name]]) * share

    def _hold(self, name: str, water_m3: float) -> None:
        """Sea water mixes with a tank's own liquid, and the mixture runs out."""
        body, load, had_m3 = self.ship.shapes.index[name], self._load, self.water_m3[name]
        if water_m3 >= had_m3:
            load.liquid_t[0, body] += (water_m3 - had_m3) * self.ship.condition.sea_density
        else:
            load.liquid_t[0, body] *= water_m3 / had_m3
        self.water_m3[name] = water_m3
        load.liquid_m3[0, body] = water_m3 / self._permeability[name] if water_m3 else 0.0

    def _pour(self, to_s: float) -> None:
        step_s, self.time_s = to_s - self.time_s, to_s
        left_m3 = [
            water_m3 - self.pumped_m3_per_h.get(name, 0.0) * step_s / 3600
            for name, water_m3 in self.water_m3.items()
        ]
        levels_m = levels_after(self._stores, self._orifices, left_m3, self._all_levels_m(), step_s)
        for name, store, level_m in zip(self.water_m3, self._stores, levels_m, strict=False):
            self._levels_m[name] = max(level_m, store.levels_m[0])
            water_m3 = min(store.at(level_m)[0], store.water_m3[-1])
            self._hold(name, water_m3 if water_m3 > _TRACE_M3 / 1000 else 0.0)

    def _end_turn(self) -> None:
        """Floats her, and fits the next turn to how far things have moved in this one."""
        before, marks_m, turn_s = self._before, self._marks_m, self.time_s - self._floated_s
        rise_m = max(
            (abs(now - then) for now, then in zip(self._surfaces_m(), before, strict=True)), default=0
        )
        heads_m = self._heads_m
        if rise_m > _STILL_M / 100:
            self._float()
        self._floated_s = self.time_s
        sinkage_m = float(np.abs(self._marks_m - marks_m).max())
        strain = max(rise_m / _RISE_M, sinkage_m / _SINKAGE_M, 1e-9)
        for then_m, now_m in zip(heads_m, self._heads_m, strict=True):
            # The pressure in a full compartment may jump, with no water moving.
            change_m = min(abs(now_m - then_m), rise_m + sinkage_m)
            strain = max(strain, change_m / (_HEAD_SHARE * (abs(now_m) + 3 * SETTLED_M)))
            if abs(now_m) > SETTLED_M and rise_m > _STILL_M:
                self.settled_s = self.time_s
        self._moved_m = max(rise_m, sinkage_m)
        self._turn_s = max(min(2 * self._turn_s, turn_s / strain, LONGEST_S), _FIRST_TURN_S / 4)

    def _float(self) -> None:
        bodies, last = self.ship.shapes.bodies, self.floating
        if not self._has_foundered:
            held = float_at(bodies, self._load, last.heel_deg, last, _FLOATED_WITHIN_M)
            at_rest = held
            if held.afloat[0]:
                at_rest = settle(bodies, self._load, held, CAPSIZED_DEG, _FLOATED_WITHIN_M / 2)
            if at_rest.afloat[0]:
                self.floating = at_rest
            else:
                self._has_foundered = True
                foundering = Loss(self.time_s, "capsizes" if held.afloat[0] else "sinks")
                self.loss = self.loss or self._vents.in_the_end() or foundering
        self._take_bearings()
        self.loss = self.loss or self._vents.look(self.floating, self.time_s, self._holes, self._ajar)

    def _take_bearings(self) -> None:
        """All that pouring needs of how she floats."""
        ship, floating = self.ship, self.floating
        self._up = floating.up[0]
        self._sea_m = float(floating.level_m[0])
        aft_m, fore_m = (float(floating.draught_m(x_m)[0]) for x_m in (0, ship.model.ship.length_bp_m))
        self.waterline = aft_m, fore_m, float(floating.heel_deg[0])
        hull = ship.shapes.bodies
        self._marks_m = floating.height_m([hull.low_m[0], hull.high_m[0], hull.low_m[0] * [1, -1, 1]])
        self._stores = self._stores_now()
        places = {name: place for place, name in enumerate(self.water_m3)}
        for name, store in zip(places, self._stores, strict=True):
            level_m = float(np.interp(self.water_m3[name], store.water_m3, store.levels_m))
            is_full = self.water_m3[name] >= store.water_m3[-1] - _TRACE_M3
            self._levels_m[name] = max(level_m, self._levels_m.get(name, level_m)) if is_full else level_m

        def orifice(source: int, sink: int, at_m: Floats, flow_m2: float) -> Orifice:
            floors_m = [self._stores[end].levels_m[0] for end in (source, sink) if end != SEA]
            return Orifice(source, sink, max(float(at_m @ self._up), *floors_m), flow_m2)

        self._orifices = [
            orifice(SEA, places[name], at_m, FLOW_FACTOR * area_m2)
            for name, (at_m, area_m2) in self._holes.items()
        ]
        self._heads_m = [each.head_m(self._all_levels_m()) for each in self._orifices]
        self._orifices += [
            orifice(places[each.joins[0]], places[each.joins[1]], np.array(each.at_m), flow_m2)
            for each, flow_m2 in self._links
            if each.joins and each.joins[0] in places
        ]
        self._before, self._floated_s = self._surfaces_m(), self.time_s

    def _stores_now(self) -> list[Store]:
        """Each is finest about the level that it has."""
        shapes, knots = self.ship.shapes, []
        for name in self.water_m3:
            heights_m = self.ship.corners_m[name] @ self._up
            low_m, high_m = heights_m.min(), heights_m.max()
            surface_m = self.floating.pivots_m[0, shapes.index[name]] @ self._up
            near_m = (surface_m if self.water_m3[name] and np.isfinite(surface_m) else low_m) + _NEAR_M
            near_m = near_m[(near_m > low_m + 1e-3) & (near_m < high_m - 1e-3)]
            knots.append(np.unique(np.append(low_m + _SPREAD * (high_m - low_m), near_m)))
        if not knots:
            return []
        counts = [len(each) for each in knots]
        bodies = np.repeat([shapes.index[name] for name in self.water_m3], counts)
        cut = shapes.bodies.below(bodies, self.floating.axes.repeat(len(bodies), 0), np.concatenate(knots))
        volumes_m3 = np.split(cut[:, VOLUME].clip(0), np.cumsum(counts)[:-1])
        return [
            Store(levels_m.tolist(), (volume_m3 * self._permeability[name]).tolist())
            for name, levels_m, volume_m3 in zip(self.water_m3, knots, volumes_m3, strict=True)
        ]

    def _all_levels_m(self) -> list[float]:
        return [*(self._levels_m[name] for name in self.water_m3), self._sea_m]

    def _surfaces_m(self) -> list[float]:
        """With no regard to the pressure in a full compartment."""
        return [
            min(level_m, each.levels_m[-1])
            for level_m, each in zip(self._all_levels_m(), self._stores, strict=False)
        ]
