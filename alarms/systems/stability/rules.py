"""The alerts that follow from the stability computer's answer."""

from ....config.systems.stability.answer import SAFE, Answer, Criterion, Forecast, Result
from ...engine.alerts import Kind
from ...engine.logic import Maybe
from ...engine.monitor import Monitor
from ...figures import number

CRITERIA_S = 60.0
DISAGREE_S = 600.0
HELD_S = 30.0
"""A level must stay held for this long to end the alarm."""
FAULT_S = 2.0
MARK_SLACK_M, SENSOR_SLACK_M = 0.005, 0.05

CRITERIA = Kind(
    "criteria", "warning", "Call the master. Check the loading, press up slack tanks and lower G."
)
NOT_READY = Kind("not_ready", "caution", "Mend the loading before she sails.")
OVERLOADED = Kind("overloaded", "warning", "Read the draught marks, and lighten her before she sails.")
DISAGREE = Kind(
    "disagree", "caution", "Check the entered weights and the draught marks, and sound the voids."
)
DANGER = Kind(
    "danger",
    "alarm",
    "Call the master now. Shut the watertight doors, and follow the flooding plan.",
    grave=True,
)
FAULT = Kind("fault", "warning", "Work her stability from the booklet, and sound by hand what has no gauge.")


def failed(result: Result) -> dict[str, Criterion]:
    return {name: each for name, each in result.criteria.items() if not each.passed}


class Rules:
    def __init__(self, owner: Monitor) -> None:
        self._criteria, self._not_ready = owner.alert(CRITERIA), owner.alert(NOT_READY)
        self._overloaded, self._disagree = owner.alert(OVERLOADED), owner.alert(DISAGREE)
        self._danger, self._fault = owner.alert(DANGER), owner.alert(FAULT)
        self.has_said_lost = False

    def judge_condition(self, answer: Answer | None, at_sea: bool, measured_m: float | None) -> None:
        """With no answer, no alert is raised and none is cleared."""
        if not (answer and answer.result):
            for alert in (self._criteria, self._not_ready, self._overloaded, self._disagree):
                alert.judge(None, "")
            return
        failures = failed(answer.result)
        failures.pop("load_line", None)
        # IS Code A 2.2 binds her at sea. In port GM alone does, as by MARPOL I/27.1.1.
        binding = [each for name, each in failures.items() if at_sea or name == "gm"]
        waiting = [each for each in failures.values() if each not in binding]
        self._criteria.judge(bool(binding), f"she fails {_in_words(binding)}", CRITERIA_S)
        self._not_ready.judge(
            bool(waiting), f"not fit to sail, as she fails {_in_words(waiting)}", CRITERIA_S
        )
        # Under way she squats, so the sensors count only in port.
        self._judge_load_line(answer.result.criteria["load_line"], None if at_sea else measured_m)
        self._disagree.judge(bool(answer.disagreement), f"by the sensors {answer.disagreement}", DISAGREE_S)

    def judge_forecast(self, forecast: Forecast | None, is_flooding: Maybe) -> None:
        if forecast is None:
            self._danger.judge(None if is_flooding else is_flooding, "")
            self.has_said_lost &= is_flooding is not False
            return
        if forecast.verdict == "lost" and not self.has_said_lost:
            self.sound_anew()
            self.has_said_lost = True
        clear_s = HELD_S if forecast.verdict == "held" else 0.0
        self._danger.judge(forecast.verdict not in SAFE, forecast.text, clear_s=clear_s)

    def sound_anew(self) -> None:
        """That a lesser danger, or a drill, was acknowledged must not keep the next one quiet."""
        self._danger.clear()
        self.has_said_lost = False

    def judge_fault(self, trouble: str, bad_gauges: list[str], is_starting: bool) -> None:
        details = [trouble] if trouble else []
        details += [f"no reading of {', '.join(bad_gauges)}"] if bad_gauges else []
        is_faulty = True if details else None if is_starting else False
        self._fault.judge(is_faulty, "; ".join(details), 0.0 if trouble else FAULT_S)

    def _judge_load_line(self, mark: Criterion, measured_m: float | None) -> None:
        """ICLL article 12. The limit has the allowance for dock water in it."""
        share = 0.0 if self._overloaded.has_cause else 1.0
        over_m = 0.0 if mark.passed else (mark.value or 0.0) - mark.limit
        measured_over_m = 0.0 if measured_m is None else measured_m - mark.limit
        by_weights = over_m > MARK_SLACK_M * share
        by_sensors = measured_over_m > SENSOR_SLACK_M * (1 + share) / 2
        over_m, source = (over_m, "her weights") if by_weights else (measured_over_m, "the sensors")
        detail = f"by {source} she is {number(over_m, 2)} m deeper than the {number(mark.limit, 2)} m allowed"
        self._overloaded.judge(by_weights or by_sensors, detail, 0.0 if by_weights else CRITERIA_S)


def _in_words(criteria: list[Criterion]) -> str:
    def one(each: Criterion) -> str:
        value = "none" if each.value is None else f"{each.value:.3g}"
        return (
            f"{each.label} ({value}, and at {each.bound} {f'{each.limit:.3g} {each.unit}'.strip()} is needed)"
        )

    more = f" and {len(criteria) - 2} more" if len(criteria) > 2 else ""
    return ", ".join(map(one, criteria[:2])) + more
