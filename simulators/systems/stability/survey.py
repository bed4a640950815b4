"""The survey of the stability computer: each of its alerts, from the command or the sensor that raises it."""

from collections.abc import Iterator
from contextlib import suppress

from ....config.errors import BadInput
from ....config.systems.stability.table import Stability
from ...survey.monitor import MonitorTests, Plan
from ...survey.steps import (
    ALONE,
    Expected,
    Procedure,
    Step,
    Test,
    becomes,
    cleared,
    ordered,
    raised,
    settled,
    trial,
)
from ...survey.stimuli import fitted

ANSWER_S = 30.0
CRITERIA_S = 60.0
DISAGREE_S = 600.0
FAULT_S = 2.0
WRONG_M = 1.0
_WEIGHT = "survey_weight"


class StabilityTests(MonitorTests):
    fault_priority = "warning"
    fault_delay_s = FAULT_S

    def __init__(self, plan: Plan, entry: Stability) -> None:
        super().__init__(plan, entry, *(signal for _, signal in entry.signals()))
        self._entry = entry

    def procedures(self) -> Iterator[Procedure]:
        yield Procedure(self._entry.label, list(self._steps()), ALONE)

    def _steps(self) -> Iterator[Step]:
        name = self.name
        has_result = Expected(
            f"{name}/{name}/gm_m", "given", lambda gm_m: gm_m is not None, ANSWER_S, ANSWER_S
        )
        yield trial(f"{name}.result", "SOLAS II-1/5-1", "Her model and her condition", {}, has_result)
        with suppress(BadInput):  # a model that cannot be read fails that test, and a booklet has no damage
            yield from self._loading()
            yield from self._breach()
        yield from self._draughts()

    def _loading(self) -> Iterator[Step]:
        from .loaded import loaded

        name, intact = self.name, loaded(self._entry, self._entry.condition, {}).intact
        mark = f"season {intact.draught_mid_m / 2:.2f}"
        yield ordered(f"{name}.overloaded", "ICLL article 12", mark, self._soon("overloaded", "warning"))
        yield from settled({}, [f"{name}.overloaded"], ["season summer"])
        # Enough, high above her, to leave no GM.
        mass_t = intact.displacement_t / 5
        top_weight = f"load {_WEIGHT} {mass_t:.0f} {intact.lcg_m:.1f} 0 {intact.kg_m + 7 * intact.gm_m:.1f}"
        yield ordered(
            f"{name}.criteria", "IS Code A 2.2", top_weight, self._soon("criteria", "warning", CRITERIA_S)
        )
        yield from settled({}, [f"{name}.criteria", f"{name}.overloaded"], [f"load {_WEIGHT} 0"])

    def _breach(self) -> Iterator[Step]:
        """It is a drill, so that nobody ashore takes it for a flood."""
        from .loaded import loaded

        name, clause = self.name, "SOLAS II-1/8-1"
        breaches = [f"breach {each} on" for each in loaded(self._entry, self._entry.condition, {}).fatal]
        if breaches:
            is_marked = becomes(f"records/{name}/forecast/drill", "on", ANSWER_S, ANSWER_S)
            test = Test(
                f"{name}.danger",
                clause,
                f"A drill: {', '.join(breaches)}",
                [self._soon("danger", "alarm"), is_marked],
            )
            yield Step(tests=[test], commands=["drill on", *breaches])
            yield from settled({}, [f"{name}.danger"], ["drill off"])

    def _draughts(self) -> Iterator[Step]:
        entry, alert, quiet = self._entry, f"{self.name}.disagree", self.plan.quiet
        gauges = fitted(entry.draught_aft, entry.draught_mid, entry.draught_fore)
        if gauges and self.plan.is_virtual:
            deeper = {signal: quiet[signal] + WRONG_M for signal in sorted(gauges)}
            told = raised(alert, "caution", DISAGREE_S + 4 * ANSWER_S, 4 * ANSWER_S)
            yield trial(alert, "SOLAS II-1/20", f"Each draught gauge {WRONG_M:g} m deeper", deeper, told)
            yield Step({signal: quiet[signal] for signal in deeper}, until=[cleared(alert, 4 * ANSWER_S)])

    def _soon(self, alert: str, priority: str, delay_s: float = 0.0) -> Expected:
        return raised(f"{self.name}.{alert}", priority, delay_s + ANSWER_S, ANSWER_S)
