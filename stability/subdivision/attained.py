"""The attained index A: every side damage of SOLAS II-1/7, its chance, and her chance of surviving it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise

from ...config.errors import BadInput
from ..criterion import at_least
from ..damaged import survival
from ..damaged.flooding import Flooding
from ..damaged.layout import (
    HIGHEST_DAMAGE_M,
    SAME_M,
    SIDES,
    Layout,
    Pieces,
    distinct,
    reaching_down,
    unaccounted,
)
from ..damaged.residual import Effort
from ..damaged.spreading import Breaches, Openings
from ..damaged.standard import Standard, as_flags, subdivision_of
from ..model import Model
from ..shapes import shapes_of
from .probability import Chances, required_index, v
from .result import IndexCase, IndexResult, ZoneGroup
from .symmetry import is_symmetrical

WEIGHTS = {"deepest": 0.4, "partial": 0.4, "light": 0.2}
MAX_ZONES = 100
_AT_ONCE = 400
_NO_CHANCE = 1e-12

Progress = Callable[[float], None]
_Trial = tuple[int, frozenset[int]]  # the draught, and what floods


@dataclass(frozen=True)
class _Extent:
    draught: int
    side: int
    zones: tuple[int, int]  # the numbers of its limits
    inboard_m: float
    height_m: float
    p: float
    r: float
    v: float
    floodings: list[frozenset[int]]  # the whole extent, then the lesser ones


def index(model: Model, progress: Progress | None = None) -> IndexResult:
    """The subdivision index. `progress` is told the share of the work that is done."""
    model.need_hull("The subdivision index")
    ship, subdivision = model.ship, subdivision_of(model, "the index")
    if ship.carries_passengers and not ship.persons:
        raise BadInput(f"{model.path}: a passenger ship's required index needs ship.persons.")
    ends_m = subdivision.aft_terminal_m, subdivision.aft_terminal_m + subdivision.length_m
    layout, standard = Layout(model, subdivision.deepest.draught_m, ends_m), Standard(model, subdivision)
    if len(layout.limits_m) > MAX_ZONES + 1:
        raise BadInput(
            f"{model.path}: the compartments' ends make {len(layout.limits_m) - 1} zones, "
            f"and the index takes {MAX_ZONES} at most."
        )
    sides = SIDES[:1] if is_symmetrical(model) else SIDES
    chances = Chances(subdivision.length_m, ship.breadth_m)
    extents = [each for side in range(len(sides)) for each in _extents(layout, chances, standard, side)]
    worst = _Survival(model, standard, both_sides=len(sides) > 1).of(extents, progress or (lambda _: None))
    names = ["", *shapes_of(model).index]
    cases = [
        _case(extent, *found, names, layout, len(sides)) for extent, found in zip(extents, worst, strict=True)
    ]
    partial = {
        draught: sum(each.p * each.r * each.v * each.s for each in cases if each.draught == draught)
        / len(sides)
        for draught in WEIGHTS
    }
    attained = sum(weight * partial[draught] for draught, weight in WEIGHTS.items())
    required = required_index(ship, subdivision.length_m)
    least = required * (0.9 if ship.carries_passengers else 0.5)
    criteria = {"attained": at_least("Attained index A", attained, required, "", "SOLAS II-1/6.1")}
    for draught, value in partial.items():
        criteria[draught] = at_least(f"Partial index, {draught} draught", value, least, "", "SOLAS II-1/6.1")
    return IndexResult(
        ship=ship.name,
        rules=ship.rules,
        required=required,
        attained=attained,
        partial=partial,
        passed=all(each.passed for each in criteria.values()),
        criteria=criteria,
        zone_limits_m=layout.limits_m.tolist(),
        longest_damage_m=chances.jm * subdivision.length_m,
        sides=sides,
        groups=_groups(cases),
        cases=cases,
        notes=(*_outside_the_rule(model), *unaccounted(model)),
    )


def _extents(layout: Layout, chances: Chances, standard: Standard, side: int) -> Iterator[_Extent]:
    limits_m = (layout.limits_m - layout.limits_m[0]).tolist()
    half_m = chances.breadth_m / 2
    for aft, fore in combinations(range(len(limits_m)), 2):
        group_m = limits_m[aft : fore + 1]
        if (p := chances.of_group(group_m)) < _NO_CHANCE:
            continue
        pieces = layout.pieces[(layout.pieces.zone >= aft) & (layout.pieces.zone < fore)]
        inboard_m = pieces.mean_inboard_m[:, side]
        bulkheads_m = distinct(inboard_m[(inboard_m > SAME_M) & (inboard_m < half_m - SAME_M)])
        for outer_m, inner_m in pairwise([0.0, *bulkheads_m, half_m]):
            r = (chances.of_group(group_m, inner_m) - chances.of_group(group_m, outer_m)) / p
            reached = pieces[inboard_m < inner_m - SAME_M]
            for draught, loading in enumerate(standard.loadings):
                for height_m, share in _decks(reached, loading.draught_m):
                    floodings = reaching_down(reached, height_m) or [frozenset()]
                    yield _Extent(draught, side, (aft, fore), inner_m, height_m, p, r, share, floodings)


def _decks(pieces: Pieces, draught_m: float) -> Iterator[tuple[float, float]]:
    """The height of each deck that may stop a damage, and the chance that it is the one that does."""
    floors_m, top_m = pieces.low_m[:, 2], draught_m + HIGHEST_DAMAGE_M
    decks_m = distinct(floors_m[(floors_m > draught_m + SAME_M) & (floors_m < top_m - SAME_M)])
    for lower_m, upper_m in pairwise([draught_m, *decks_m, top_m]):
        yield upper_m, v(upper_m, draught_m) - v(lower_m, draught_m)


class _Survival:
    """Works out s for each different flooding once."""

    def __init__(self, model: Model, standard: Standard, both_sides: bool) -> None:
        self._model, self._standard, self._openings = model, standard, Openings(model)
        ro_ro = model.ship.kind == "ro-ro-passenger" and model.ship.rules >= 2020
        self._effort = Effort(
            step_deg=4.0,
            tolerance_m=0.1,
            steepest_deg=survival.heel_limits_deg(model.ship)[1],
            enough_range_deg=survival.RO_RO_RANGE_DEG if ro_ro else survival.FINAL_RANGE_DEG,
            both_sides=both_sides,
        )
        self._s: dict[_Trial, float] = {}

    def of(self, extents: list[_Extent], progress: Progress) -> list[tuple[float, frozenset[int]]]:
        """The least s of each, and what floods then. Once one trial is fatal, no more are needed."""
        trials = [self._trials(each) for each in extents]
        live = trials
        for turn in range(max(map(len, trials))):
            live = [some for some in live if turn < len(some) and (not turn or self._s[some[turn - 1]] > 0)]
            total = len(self._s.keys() | {trial for some in live for trial in some})
            wanted = list(dict.fromkeys(some[turn] for some in live if some[turn] not in self._s))
            for start in range(0, len(wanted), _AT_ONCE):
                self._work(wanted[start : start + _AT_ONCE])
                progress(len(self._s) / total)
        progress(1.0)
        worst = (min(some, key=lambda trial: self._s.get(trial, 1.0)) for some in trials)
        return [(self._s[trial], trial[1]) for trial in worst]

    def _trials(self, extent: _Extent) -> list[_Trial]:
        with_full_tanks = [each - self._standard.may_be_full for each in extent.floodings]
        return [(extent.draught, each) for each in dict.fromkeys(extent.floodings + with_full_tanks)]

    def _work(self, trials: list[_Trial]) -> None:
        standard, draughts = self._standard, [draught for draught, _ in trials]
        breached = as_flags((bodies for _, bodies in trials), standard.permeability.shape[1])
        breaches = Breaches(standard.moment_tm[draughts], breached, standard.permeability[draughts])
        flooding = Flooding(self._model, self._openings, standard.load[draughts], breaches, self._effort)
        self._s.update(zip(trials, flooding.s().tolist(), strict=True))


def _case(
    extent: _Extent, s: float, worst: frozenset[int], names: list[str], layout: Layout, side_count: int
) -> IndexCase:
    draught, (aft, fore) = survival.DRAUGHTS[extent.draught], extent.zones
    return IndexCase(
        draught=draught,
        side=SIDES[extent.side],
        zones=(aft + 1, fore),
        x_m=(float(layout.limits_m[aft]), float(layout.limits_m[fore])),
        inboard_m=extent.inboard_m,
        height_m=extent.height_m,
        p=extent.p,
        r=extent.r,
        v=extent.v,
        s=s,
        compartments=tuple(names[body] for body in sorted(extent.floodings[0])),
        worst=tuple(names[body] for body in sorted(worst)),
        lost=WEIGHTS[draught] * extent.p * extent.r * extent.v * (1 - s) / side_count,
    )


def _groups(cases: list[IndexCase]) -> list[ZoneGroup]:
    by_zones: dict[tuple[int, int], list[IndexCase]] = {}
    for case in cases:
        by_zones.setdefault(case.zones, []).append(case)
    groups = []
    for zones, (first, *others) in by_zones.items():
        lost = first.lost + sum(each.lost for each in others)
        s = min(max(1 - lost / first.p, 0.0), 1.0)
        groups.append(ZoneGroup(zones=zones, x_m=first.x_m, p=first.p, s=s, lost=lost))
    return groups


def _outside_the_rule(model: Model) -> tuple[str, ...]:
    if model.ship.carries_passengers or model.ship.length_m >= 80:
        return ()
    return ("SOLAS asks no index of a cargo ship under 80 m. R is the formula's value all the same.",)
