"""What is shown of her stability, and what is recorded."""

from typing import Literal

from msgspec import Struct, to_builtins

from ....config.systems.stability.answer import Answer, Forecast, Verdict
from ....config.systems.stability.loading import Entries
from ...phrases import Facts, figures_in
from .flood import marked
from .rules import failed


class StabilityStatus(Struct, kw_only=True):
    """What is calculated is None while there is no present result."""

    drill: bool
    flooding: bool
    """A forecast is due, even if it has yet to come."""
    breaches: list[str]
    fault: str
    """Why there is no result."""
    revision: int
    """It changes with the answer, so that a drawing is fetched only then."""
    verdict: Verdict | None = None
    forecast: str | None = None
    lost_in_s: float | None = None
    settles_in_s: float | None = None
    shut: list[str] = []
    condition: str | None = None
    criteria: Literal["passed", "failed", "incomplete"] | None = None
    failed: list[str] = []
    gm_m: float | None = None
    least_gm_m: float | None = None
    displacement_t: float | None = None
    sea_density: float | None = None
    load_line_m: float | None = None
    draught_mid_m: float | None = None
    draught_aft_m: float | None = None
    draught_fore_m: float | None = None
    heel_deg: float | None = None
    measured_heel_deg: float | None
    measured_trim_m: float | None
    measured_draught_aft_m: float | None
    measured_draught_mid_m: float | None
    measured_draught_fore_m: float | None


def filled_in(
    status: StabilityStatus, answer: Answer | None, forecast: Forecast | None, age_s: float
) -> StabilityStatus:
    if forecast:
        status.verdict, status.forecast, status.shut = forecast.verdict, forecast.text, forecast.shut
        status.lost_in_s, status.settles_in_s = (
            None if time_s is None else max(round(time_s - age_s), 0)
            for time_s in (forecast.lost_in_s, forecast.settles_in_s)
        )
    if answer and answer.loading and (result := answer.result):
        status.condition, status.failed = (
            answer.loading.name,
            [each.label for each in failed(result).values()],
        )
        status.criteria = "failed" if status.failed else "incomplete" if result.not_assessed else "passed"
        status.displacement_t, status.sea_density = result.displacement_t, result.sea_density
        status.gm_m, status.least_gm_m = result.gm_m, result.criteria["gm"].limit
        status.load_line_m = result.criteria["load_line"].limit
    if answer and answer.now:
        now = answer.now.waterline
        status.draught_aft_m, status.draught_fore_m = now.draught_aft_m, now.draught_fore_m
        status.draught_mid_m = round((now.draught_aft_m + now.draught_fore_m) / 2, 3)
        status.heel_deg, status.gm_m = now.heel_deg, now.gm_m
    return status


def condition_facts(answer: Answer | None, entries: Entries, trouble: str) -> Facts:
    """`loading` has the keys of a condition file. With no result, what was entered is all that is known."""
    if not (answer and answer.result):
        return {"loading": None, "result": None, "fault": trouble, "entries": to_builtins(entries)}
    result = to_builtins(answer.result)
    del result["gz"], result["notes"]
    result["criteria"] = {
        name: {key: each[key] for key in ("value", "limit", "passed")}
        for name, each in result["criteria"].items()
    }
    result["failed"] = list(failed(answer.result))
    return {"loading": to_builtins(answer.loading), "result": result}


def in_words(data: Facts) -> str:
    if "text" in data:
        return str(data["text"])
    lead = marked(data["reason"], data["drill"])
    if not (result := data["result"]):
        return f"{lead}: {data['fault']}"
    figures = figures_in(
        result, displacement_t="t", draught_aft_m="m aft", draught_fore_m="m forward", gm_m="m of GM"
    )
    verdicts = [
        f"{words} {', '.join(result[key])}"
        for key, words in (("failed", "fails"), ("not_assessed", "not assessed:"))
        if result.get(key)
    ]
    verdict = "; ".join(verdicts) or "meets the criteria"
    return f"{lead}: {data['loading']['name']}, {', '.join(figures)}; {verdict}"
