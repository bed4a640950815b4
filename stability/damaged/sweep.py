"""Every damage that the rules assume, each with its verdict."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from msgspec import Struct
from msgspec.structs import asdict

from ...config.errors import BadInput
from ..flotation import Load, float_at
from ..geometry import Floats
from ..model import Condition, Model
from ..shapes import shapes_of
from .assumed import Assumed, Rules
from .flooding import Flooding
from .layout import unaccounted
from .outcome import Demand, Judge, Outcome
from .residual import Effort
from .single import before_damage
from .spreading import Breaches, Openings, opened
from .standard import Standard, as_flags, subdivision_of
from .survival import DRAUGHTS

MAX_CASES = 20_000
_AT_ONCE = 100
_EFFORT = Effort(step_deg=2.5, tolerance_m=0.05)


class Case(Outcome, frozen=True, kw_only=True):
    rule: str
    condition: str


class CasesResult(Struct, frozen=True, kw_only=True):
    ship: str
    condition: str
    passed: bool
    failed: int
    cases: list[Case]
    """The worst first."""
    notes: tuple[str, ...]


@dataclass(frozen=True)
class _Start:
    name: str
    load: Load
    moment_tm: float
    permeability: Floats


def cases(
    model: Model, condition: Condition | None = None, progress: Callable[[float], None] | None = None
) -> CasesResult:
    """In a condition, or with none at the three draughts of [subdivision]."""
    model.need_hull("Damage stability")
    rules, starts = Rules(model), _starts(model, condition)
    assumed = [(each, _different(model, each)) for each in rules.assumed()]
    total = len(starts) * sum(len(floodings) for _, floodings in assumed)
    if not total:
        raise BadInput(f"{model.path}: no damage that the rules assume reaches any of its compartments.")
    found: list[Case] = []
    for start in starts:
        for rule, floodings in assumed:
            for first in range(0, len(floodings), _AT_ONCE):
                found += _judged(model, start, rule, floodings[first : first + _AT_ONCE])
                if progress:
                    progress(len(found) / total)
    found.sort(key=_merit)
    failed = sum(not each.passed for each in found)
    return CasesResult(
        ship=model.ship.name,
        condition=condition.name if condition else "the three subdivision draughts",
        passed=not failed,
        failed=failed,
        cases=found,
        notes=(*rules.notes, *unaccounted(model)),
    )


def levers_of(
    model: Model, condition: Condition | None, case: Case, heels_deg: Floats
) -> list[tuple[float, float]]:
    """The final GZ curve of one of the cases, at those heels at which she floats."""
    [start] = (each for each in _starts(model, condition) if each.name == case.condition)
    rule = next(each for each in Rules(model).assumed() if each.rule == case.rule)
    shapes = shapes_of(model)
    flooded = as_flags([frozenset(shapes.index[name] for name in case.flooded)], len(start.permeability))
    load = opened(start.load, flooded, _permeability(model, start, rule)[None])
    curve = float_at(shapes.bodies, load[[0] * len(heels_deg)], heels_deg)
    return list(zip(heels_deg[curve.afloat].tolist(), curve.gz_m[curve.afloat].tolist(), strict=True))


def _starts(model: Model, condition: Condition | None) -> list[_Start]:
    if condition is not None:
        return [_Start(condition.name, *before_damage(model, condition))]
    standard = Standard(model, subdivision_of(model, "a run of the cases with no condition"))
    return [
        _Start(name, standard.load[[row]], standard.moment_tm[row], standard.permeability[row])
        for row, name in enumerate(DRAUGHTS)
    ]


def _different(model: Model, rule: Assumed) -> list[frozenset[int]]:
    found: dict[frozenset[int], None] = {}
    for each in filter(None, rule.floodings):
        found[each] = None
        if len(found) > MAX_CASES:
            raise BadInput(f"{model.path}: {rule.rule} makes over {MAX_CASES:,} cases, which is the limit.")
    return list(found)


def _permeability(model: Model, start: _Start, rule: Assumed) -> Floats:
    permeability = start.permeability.copy()
    for name, body in shapes_of(model).index.items():
        space = model.compartments[name]
        if rule.permeability and space.permeability is None and space.kind != "machinery":
            permeability[body] = rule.permeability
    return permeability


def _judged(model: Model, start: _Start, rule: Assumed, floodings: list[frozenset[int]]) -> Iterator[Case]:
    count, permeability = len(floodings), _permeability(model, start, rule)
    breached = as_flags(floodings, len(permeability))
    breaches = Breaches(np.full(count, start.moment_tm), breached, np.tile(permeability, (count, 1)))
    variants = [Openings(model)]
    if rule.demand is Demand.TANKER and variants[0].is_link.any():
        variants.append(Openings(model, with_ducts=False))  # MARPOL I/28.3.4 gives equalising no credit
    with_filling = rule.demand in (Demand.TANKER, Demand.LOAD_LINE)
    judges = [
        Judge(model, Flooding(model, each, start.load[[0] * count], breaches, _EFFORT), with_filling)
        for each in variants
    ]
    for damage in range(count):
        worst = min((judge.outcome(damage, rule.demand) for judge in judges), key=_merit)
        yield Case(**asdict(worst), rule=rule.rule, condition=start.name)


def _merit(outcome: Outcome) -> tuple[bool, bool, float, float]:
    return outcome.passed, outcome.fate == "floats", round(outcome.s, 4), outcome.gz_max_m
