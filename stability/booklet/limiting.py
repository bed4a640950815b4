"""The limiting KG curve: at each draught, the highest fluid KG at which she meets every criterion."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

import numpy as np
from msgspec import Struct

from ..intact.criteria import code_criteria, lacking
from ..intact.limits import given_kg_limit
from ..intact.stance import Stance
from ..model import Model
from .lookup import Beyond

_TRIES = 16
_CLOSE_M = 0.001


class KgLimit(Struct, frozen=True, kw_only=True):
    draught_m: float
    trim_m: float
    displacement_t: float
    kg_m: float
    """0 where no KG will do."""
    gm_m: float
    governed_by: str
    """The name of the criterion that fails first. `limiting_kg` is a limit that she was given."""
    not_assessed: tuple[str, ...]


def kg_limits(model: Model, stances: Iterable[Stance]) -> Iterator[KgLimit]:
    """The curve ends where a limit that she was given ends. Beyond that, no KG is known to be safe."""
    for stance in stances:
        with suppress(Beyond):
            yield kg_limit(model, stance)


def kg_limit(model: Model, stance: Stance) -> KgLimit:
    """Of an upright ship with no free surface. Raising G takes only KG sin(heel) from each lever."""
    kg_m, cause = _by_the_code(model, stance)
    if (given := given_kg_limit(model, stance)) and given.limit < kg_m:
        kg_m, cause = max(given.limit, 0.0), "limiting_kg"
    return KgLimit(
        draught_m=stance.draught_m,
        trim_m=stance.trim_m,
        displacement_t=stance.displacement_t,
        kg_m=kg_m,
        gm_m=stance.kmt_m - kg_m,
        governed_by=cause,
        not_assessed=tuple(lacking(model, stance)),
    )


def _by_the_code(model: Model, stance: Stance) -> tuple[float, str]:
    def failure(kg_m: float) -> str | None:
        criteria = code_criteria(model, stance.with_kg(kg_m))
        return next((name for name, each in criteria.items() if not each.passed), None)

    # From the top down, as a very stiff ship may fail too.
    failing_m, cause = stance.kmt_m, "gm"
    for passing_m in np.linspace(stance.kmt_m, 0, _TRIES)[1:].tolist():
        if not (found := failure(passing_m)):
            break
        failing_m, cause = passing_m, found
    while failing_m - passing_m > _CLOSE_M:
        middle_m = (failing_m + passing_m) / 2
        if found := failure(middle_m):
            failing_m, cause = middle_m, found
        else:
            passing_m = middle_m
    return passing_m, cause
