"""How a flooding ends, held against the criteria of SOLAS, MARPOL or the Load Line Convention."""

from __future__ import annotations

from enum import Enum
from functools import cached_property
from typing import Literal

import numpy as np
from msgspec import Struct

from ..criterion import Criterion, at_least, at_most
from ..deck import deck_edge_m
from ..flotation import Floating
from ..geometry import Floats
from ..model import Model, Particulars
from ..shapes import shapes_of
from .flooding import Flooding, Phase
from .residual import NO_OPENING, WINDOW_DEG
from .spreading import EQUALISED_S

Fate = Literal["floats", "sinks", "capsizes"]


class Demand(Enum):
    """What she must have left."""

    SURVIVAL = "SOLAS II-1/7-2"
    SIDE = "SOLAS II-1/8.2"
    TANKER = "MARPOL I/28.3"
    LOAD_LINE = "ICLL 27(13)"


class Stage(Struct, frozen=True, kw_only=True):
    """A state on the way. Its s is by the formula for intermediate stages."""

    name: str
    heel_deg: float | None
    range_deg: float
    gz_max_m: float
    s: float


class Outcome(Struct, frozen=True, kw_only=True):
    """The figures of her flotation are None if she is lost."""

    breached: tuple[str, ...]
    flooded: tuple[str, ...]
    """With what floods through ducts and open doors."""
    fate: Fate
    because: str
    draught_aft_m: float | None
    draught_fore_m: float | None
    heel_deg: float | None
    gm_m: float | None
    """The slope of GZ upright."""
    side: Literal["starboard", "port"]
    """To which the range is measured."""
    range_deg: float
    gz_max_m: float
    range_ended_by: str | None
    s: float
    cross_flooding_s: float
    stages: list[Stage]
    criteria: dict[str, Criterion]
    passed: bool


def demand_on(ship: Particulars) -> Demand:
    """What her kind of ship must have left after damage."""
    if ship.kind == "tanker":
        return Demand.TANKER
    return Demand.LOAD_LINE if ship.kind == "bulk-carrier" or ship.freeboard_type != "B" else Demand.SURVIVAL


class Judge:
    def __init__(self, model: Model, flooding: Flooding, with_filling: bool = True) -> None:
        self._model, self._flooding = model, flooding
        self._names = np.array(["", *shapes_of(model).index])
        self._s = flooding.s()
        self._filling = flooding.filling(np.full(len(self._s), with_filling))
        self._equalising = flooding.equalising(np.full(len(self._s), True))

    def outcome(self, damage: int, demand: Demand) -> Outcome:
        flooding, final = self._flooding, self._flooding.final
        rows = final.rows_of(damage)
        row, curves = int(rows[0]), final.curves
        rest = final.rest[[row]]
        fate: Fate = "floats" if rest.afloat[0] else "sinks" if curves.sinks[row] else "capsizes"
        stages = _stages(self._filling, damage, "{:.0%} filled")
        stages += _stages(self._equalising, damage, "cross-flooding, after {:.0f} s")
        criteria = self._criteria(damage, demand, stages)
        ended_by = int(curves.ended_by[row])
        return Outcome(
            breached=tuple(self._names[flooding.breached[damage]].tolist()),
            flooded=tuple(self._names[flooding.flooded[damage]].tolist()),
            fate=fate,
            because=self._because(damage, row, fate, criteria),
            draught_aft_m=_number(rest.draught_m(0)),
            draught_fore_m=_number(rest.draught_m(self._model.ship.length_bp_m)),
            heel_deg=_heel_deg(rest),
            gm_m=_number(curves.upright_gm_m[[row]]),
            side="starboard" if curves.side[row] > 0 else "port",
            range_deg=float(curves.range_deg[row]),
            gz_max_m=float(curves.gz_max_m[row]),
            range_ended_by=None if ended_by == NO_OPENING else flooding.openings.names[ended_by],
            s=float(self._s[damage]),
            cross_flooding_s=float(flooding.cross_flooding_s[damage]),
            stages=stages,
            criteria=criteria,
            passed=all(each.passed for each in criteria.values()),
        )

    @cached_property
    def _deck_edge_m(self) -> Floats:
        return deck_edge_m(self._model)

    def _criteria(self, damage: int, demand: Demand, stages: list[Stage]) -> dict[str, Criterion]:
        clause = demand.value
        if demand in (Demand.SURVIVAL, Demand.SIDE):
            least = 0.9 if demand is Demand.SIDE else 1.0
            criteria = {"s": at_least("Survival factor s", float(self._s[damage]), least, "", clause)}
        else:
            criteria = self._residual(damage, demand)
            if stages:
                worst = min(each.s for each in stages)
                criteria["stages"] = at_least("s of the worst stage on the way", worst, 1.0, "", clause)
        return criteria

    def _residual(self, damage: int, demand: Demand) -> dict[str, Criterion]:
        final, openings, clause = self._flooding.final, self._flooding.openings, demand.value
        rows = final.rows_of(damage)
        curves, rest = final.curves[rows], final.rest[rows]
        heel_deg = _number(np.where(rest.afloat, np.abs(rest.heel_deg), np.nan).max(keepdims=True))
        wet_deg, dry_deg = (25.0, 30.0) if demand is Demand.TANKER else (15.0, 17.0)
        is_dry = (rest.height_m(self._deck_edge_m) > 0).all()
        gz_m, area = float(curves.window_gz_m.min()), float(curves.window_area_m_rad.min())
        criteria = {
            "heel": at_most("Heel", heel_deg, dry_deg if is_dry else wet_deg, "deg", clause),
            "range": at_least("Range", float(curves.range_deg.min()), WINDOW_DEG, "deg", clause),
            "gz_max": at_least("Greatest GZ within 20°", gz_m, 0.1, "m", clause),
            "area": at_least("Area within 20°", area, 0.0175, "m rad", clause),
        }
        if demand is Demand.LOAD_LINE:
            criteria["gm"] = at_least(
                "GM at rest", _number(rest.slope_m.min(keepdims=True)), 0.0, "m", clause
            )
        if (threats := openings.threats(self._flooding.flooded[[damage]])[0]).any():
            lowest_m = _number(rest.height_m(openings.points_m[threats]).min(keepdims=True))
            criteria["openings"] = at_least("Lowest opening above the sea", lowest_m, 0.0, "m", clause)
        return criteria

    def _because(self, damage: int, row: int, fate: Fate, criteria: dict[str, Criterion]) -> str:
        flooding = self._flooding
        if fate == "sinks":
            too_heavy = flooding.load[[damage]].sinks(shapes_of(self._model).bodies)[0]
            return "She sinks: " + (
                "too little buoyancy is left." if too_heavy else "she goes down by one end."
            )
        if fate == "capsizes":
            return "She capsizes."
        if (covered := int(flooding.final.covered[row])) != NO_OPENING:
            return f"She floods on through {flooding.openings.names[covered]}, which is under water."
        failed = "; ".join(each.label for each in criteria.values() if not each.passed)
        verdict = f"She floats, but fails: {failed}." if failed else "She floats, and meets the criteria."
        if flooding.cross_flooding_s[damage] > EQUALISED_S:
            verdict += " The water takes over 10 minutes to level out."
        return verdict


def _stages(phase: Phase, damage: int, name: str) -> list[Stage]:
    worst: dict[float, int] = {}
    for row in phase.rows_of(damage).tolist():
        worst.setdefault(float(phase.mark[row]), row)
    return [
        Stage(
            name=name.format(mark),
            heel_deg=_heel_deg(phase.rest[[row]]),
            range_deg=float(phase.curves.range_deg[row]),
            gz_max_m=float(phase.curves.gz_max_m[row]),
            s=float(phase.s[row]),
        )
        for mark, row in sorted(worst.items())
    ]


def _heel_deg(rest: Floating) -> float | None:
    return float(rest.heel_deg[0]) if rest.afloat[0] else None


def _number(one: Floats) -> float | None:
    return None if np.isnan(one).all() else float(one.item())
