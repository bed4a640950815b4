"""Checks a model, and whether its stored test conditions still give their approved results (IACS UR L5)."""

from collections.abc import Iterator

from msgspec import Struct, structs

from ..config.errors import BadInput
from .damaged.single import damage
from .doubts import doubts_about
from .intact.verdict import judge_intact
from .model import NOT_APPROVED, OUT_OF_SCOPE, Model, StoredTest
from .reading.condition_file import load_condition
from .tolerances import COMPARED, LEVER, Tolerance


class Comparison(Struct, frozen=True, kw_only=True):
    quantity: str
    approved: float
    value: float | None
    tolerance: float
    passed: bool


class Retest(Struct, frozen=True, kw_only=True):
    passed: bool
    comparisons: list[Comparison]


class ModelCheck(Struct, frozen=True, kw_only=True):
    ship: str
    passed: bool
    """Whether each stored test holds. Doubts do not count against it."""
    triangles: int | None
    compartments: int
    openings: int
    doubts: list[str]
    tests: dict[str, Retest]
    notice: str = f"{NOT_APPROVED} {OUT_OF_SCOPE}"


def check_model(model: Model) -> ModelCheck:
    tests = {}
    for name, test in model.tests.items():
        try:
            comparisons = list(_compare(model, test))
        except BadInput as error:
            raise BadInput(*(f"{model.path}: tests.{name}: {each}" for each in error.problems)) from None
        tests[name] = Retest(passed=all(each.passed for each in comparisons), comparisons=comparisons)
    return ModelCheck(
        ship=model.ship.name,
        passed=all(test.passed for test in tests.values()),
        triangles=None if model.mesh is None else len(model.mesh),
        compartments=len(model.compartments),
        openings=len(model.openings),
        doubts=doubts_about(model),
        tests=tests,
    )


def _compare(model: Model, test: StoredTest) -> Iterator[Comparison]:
    condition, heels_deg = load_condition(test.condition, model), [heel for heel, _ in test.gz] or [0.0]
    if test.flood:
        figures = structs.asdict(damage(model, condition, test.flood, heels_deg=heels_deg))
    else:
        found = judge_intact(model, condition, heels_deg)
        criteria = found.criteria | found.before_sailing
        figures = {name: each.value for name, each in criteria.items()} | structs.asdict(found)
    if unknown := [key for key in test.approved if key not in figures]:
        raise BadInput(
            f"{unknown[0]} is no result of {'a damage' if test.flood else 'an intact ship'}. Remove it."
        )

    def compared(quantity: str, approved: float, value: float | None, tolerance: Tolerance) -> Comparison:
        allowed = tolerance.around(approved, model.ship.breadth_m)
        passed = value is not None and abs(value - approved) <= allowed
        return Comparison(quantity=quantity, approved=approved, value=value, tolerance=allowed, passed=passed)

    for key, approved in test.approved.items():
        yield compared(key, approved, figures[key], COMPARED[key])
    for heel_deg, approved in test.gz:
        yield compared(f"gz at {heel_deg:g}°", approved, dict(figures["gz"]).get(heel_deg), LEVER)
