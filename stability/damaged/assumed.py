"""The damages that the rules assume for each kind of ship."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ..hydrostatics import hydrostatics
from ..model import Model
from ..shapes import shapes_of
from .extents import anywhere, between, between_bulkheads, bottom_floodings, from_the_side, side_floodings
from .layout import HIGHEST_DAMAGE_M, SAME_M, SIDES, Layout, Pieces
from .outcome import Demand

Floodings = Iterable[frozenset[int]]


@dataclass(frozen=True)
class Assumed:
    """All the damages of one rule."""

    rule: str
    demand: Demand
    floodings: Floodings
    permeability: float | None = None  # for all but machinery, where the rule sets one


class Rules:
    def __init__(self, model: Model) -> None:
        self._model, self._ship = model, model.ship
        self._layout = Layout(model, model.ship.summer_draught_m)
        self._pieces = self._layout.pieces
        self._length_m, self._breadth_m = model.ship.length_m, model.ship.breadth_m
        self._long_m = min(self._length_m ** (2 / 3) / 3, 14.5)
        self._inboard_m = min(self._breadth_m / 5, 11.5)
        self._machinery = self._of_kind("machinery")
        self.notes: list[str] = []

    def assumed(self) -> Iterator[Assumed]:
        ship = self._ship
        if ship.kind == "tanker":
            yield from self._tanker()
        if ship.kind == "bulk-carrier":
            yield self._holds()
        if ship.freeboard_type != "B":
            yield from self._load_line()
        if ship.carries_passengers:
            yield from self._passenger_side()
        if ship.carries_passengers or (ship.kind != "tanker" and ship.freeboard_type == "B"):
            yield from self._fore_peak()
        if ship.kind != "tanker":
            yield self._no_double_bottom()

    def _tanker(self) -> Iterator[Assumed]:
        """MARPOL I/24 and 28."""
        breadth_m, ship = self._breadth_m, self._ship
        side = self._side(self._long_m, self._inboard_m, np.inf, within_bulkheads=self._length_m <= 150)
        yield Assumed("MARPOL I/28, side", Demand.TANKER, self._by_tanker_length(side))
        bottom = self._bottom(
            min(self._long_m, 5), min(breadth_m / 15, 6), within_bulkheads=self._length_m <= 150
        )
        yield Assumed("MARPOL I/28, bottom", Demand.TANKER, self._by_tanker_length(bottom))
        summer_t = hydrostatics(self._model, ship.summer_draught_m)[0].displacement_t
        deadweight_t = ship.deadweight_t or summer_t - self._model.lightship.mass_t
        if deadweight_t >= 20_000:
            aft_m = ship.length_bp_m - (0.6 if deadweight_t >= 75_000 else 0.4) * self._length_m
            outer = self._pieces[self._pieces.on_bottom & (self._pieces.low_m[:, 2] < min(breadth_m / 15, 6))]
            ends_m = [aft_m, *self._layout.limits_m[self._layout.limits_m > aft_m]]
            windows = (between(outer, (end_m, np.inf)) for end_m in ends_m)
            yield Assumed("MARPOL I/28, raking", Demand.TANKER, bottom_floodings(windows, breadth_m / 3))

    def _by_tanker_length(self, floodings: Floodings) -> Floodings:
        """28.1: up to 225 m an engine room aft floods alone, and up to 150 m not at all."""
        if self._length_m > 225:
            return floodings
        engines = self._pieces[np.isin(self._pieces.body, list(self._machinery))]
        if self._length_m > 150:
            engines = engines[engines.high_m[:, 0] < self._ship.length_bp_m / 2]
        return self._sparing(engines, floodings, floods_alone=self._length_m > 150)

    def _sparing(self, engines: Pieces, floodings: Floodings, floods_alone: bool) -> Floodings:
        """Less those that flood an engine room, or at least those that pass one of its bulkheads."""
        beside = (
            self._pieces.bodies(np.isin(self._pieces.zone, engines.zone)) if floods_alone else frozenset()
        )
        return (each for each in floodings if not each & engines.bodies() or each <= beside)

    def _holds(self) -> Assumed:
        """SOLAS XII/4."""
        if self._length_m < 150:
            self.notes.append("SOLAS XII/4 binds only from 150 m. Each hold is flooded all the same.")
        holds = [frozenset({body}) for body in sorted(self._of_kind("dry-cargo"))]
        return Assumed("SOLAS XII/4, one hold", Demand.LOAD_LINE, holds)

    def _load_line(self) -> Iterator[Assumed]:
        """ICLL 27(3), (8) and (10)."""
        kind = self._ship.freeboard_type
        if self._length_m <= (least_m := 150 if kind == "A" else 100):
            self.notes.append(
                f"ICLL 27 floods a type {kind} ship only over {least_m} m. It is done all the same."
            )
        side = self._side(self._long_m, self._inboard_m, np.inf, True, adjacent=2 if kind == "B-100" else 1)
        engines = self._pieces[np.isin(self._pieces.body, list(self._machinery))]
        floodings = self._sparing(engines, side, floods_alone=self._length_m > 150)
        yield Assumed(f"ICLL 27, type {kind}", Demand.LOAD_LINE, floodings, permeability=0.95)

    def _passenger_side(self) -> Iterator[Assumed]:
        """SOLAS II-1/8. The extents for 36 and for 400 persons are interpolated after their floors."""
        persons, length_m, breadth_m = self._ship.persons, self._length_m, self._breadth_m
        if persons < 36:
            self.notes.append("SOLAS II-1/8 binds only from 36 persons. Her side is damaged as for 36.")
        long_m = np.interp(persons, (36, 400), (max(3, 0.015 * length_m), max(3, 0.03 * length_m)))
        deep_m = np.interp(persons, (36, 400), (max(0.75, 0.05 * breadth_m), max(0.75, 0.1 * breadth_m)))
        top_m = self._ship.summer_draught_m + HIGHEST_DAMAGE_M
        side = self._side(float(long_m), float(deep_m), top_m, within_bulkheads=persons < 400)
        yield Assumed("SOLAS II-1/8, side", Demand.SIDE, side)
        if persons >= 400:
            bow = between(self._pieces, (self._ship.length_bp_m - 0.08 * length_m, np.inf))
            yield Assumed("SOLAS II-1/8.1, bow", Demand.SURVIVAL, [bow.bodies()])

    def _fore_peak(self) -> Iterator[Assumed]:
        """SOLAS II-1/12.2. The collision bulkhead is taken as the first that is far enough aft."""
        limits_m = self._layout.limits_m[1:-1]
        aft_m = limits_m[limits_m <= self._ship.length_bp_m - min(0.05 * self._length_m, 10) + SAME_M]
        if len(aft_m):
            ahead = between(self._pieces, (aft_m[-1], np.inf)).bodies()
            astern = between(self._pieces, (-np.inf, aft_m[-1])).bodies()
            yield Assumed("SOLAS II-1/12, fore peak", Demand.SURVIVAL, [ahead - astern or ahead])

    def _no_double_bottom(self) -> Assumed:
        """SOLAS II-1/9.8. In a cargo ship, only where it gets past the tanks and voids."""
        floodings = self._bottom(
            self._long_m, min(max(self._breadth_m / 20, 0.76), 2), within_bulkheads=False
        )
        if not self._ship.carries_passengers:
            shell = self._of_kind("tank") | self._of_kind("void")
            floodings = (each for each in floodings if each - shell)
        return Assumed("SOLAS II-1/9.8, bottom", Demand.SURVIVAL, floodings)

    def _side(
        self, long_m: float, inboard_m: float, top_m: float, within_bulkheads: bool, adjacent: int = 1
    ) -> Floodings:
        for side in range(len(SIDES)):
            pieces = from_the_side(self._pieces, side, inboard_m, top_m)
            windows = (
                between_bulkheads(pieces, long_m, adjacent) if within_bulkheads else anywhere(pieces, long_m)
            )
            yield from side_floodings(windows, side)

    def _bottom(self, aft_long_m: float, high_m: float, within_bulkheads: bool) -> Floodings:
        """A damage is longer and wider in the forward 0.3 L."""
        low = self._pieces[self._pieces.low_m[:, 2] < high_m - SAME_M]
        border_m = self._ship.length_bp_m - 0.3 * self._length_m
        for pieces, long_m, widest_m in (
            (low, aft_long_m, 5),
            (between(low, (border_m, np.inf)), self._long_m, 10),
        ):
            windows = between_bulkheads(pieces, long_m) if within_bulkheads else anywhere(pieces, long_m)
            yield from bottom_floodings(windows, min(self._breadth_m / 6, widest_m))

    def _of_kind(self, kind: str) -> frozenset[int]:
        index = shapes_of(self._model).index
        return frozenset(body for name, body in index.items() if self._model.compartments[name].kind == kind)
