"""Carries procedures out on a stand, as many at a time as cannot disturb each other."""

from collections.abc import Callable, Generator, Iterator, Sequence
from typing import Any

from .observation import Observation
from .plan import plan_of, procedures_of
from .stand import Stand, VirtualStand
from .steps import EVERYTHING, Expected, Procedure, Result, Step, Test

Work = Generator[float, None, None]
"""It yields the longest that it may be left waiting."""
OnResult = Callable[[Result, float], None]
"""Also gets the share of the tests that are done."""

_RECOVERY_S = 60.0


def run_survey(stand: Stand, on_result: OnResult = lambda result, share: None) -> list[Result]:
    """The results are in the order of the plan, though `on_result` gets them as they come."""
    return _Runner(stand, on_result).run()


class _Runner:
    def __init__(self, stand: Stand, on_result: OnResult) -> None:
        self._stand, self._on_result = stand, on_result
        plan = plan_of(stand.player.ship, stand.slack_s, isinstance(stand, VirtualStand))
        self._procedures = procedures_of(plan)
        self._names = [test.name for each in self._procedures for step in each.steps for test in step.tests]
        self._patience_s = (
            _RECOVERY_S + max((each.recovery_s for each in plan.tests), default=0) + stand.slack_s
        )
        self._results: dict[str, Result] = {}
        self._values: dict[str, Any] = {}

    def run(self) -> list[Result]:
        stand, waiting = self._stand, self._procedures
        running: dict[Work, Procedure] = {}
        has_room = True
        while waiting or running:
            if has_room:
                starting, waiting = _startable(waiting, list(running.values()))
                running |= {self._carry_out(procedure): procedure for procedure in starting}
            pauses_s = {work: next(work, None) for work in running}
            running = {work: each for work, each in running.items() if pauses_s[work] is not None}
            has_room = len(running) < len(pauses_s)
            if self._values:
                stand.set(self._values)
                self._values = {}
            elif pause_s := min(each or 0.0 for each in pauses_s.values()):
                stand.run_until(stand.player.time_s + min(pause_s, stand.longest_wait_s))
        return [self._results[name] for name in self._names]

    def _carry_out(self, procedure: Procedure) -> Work:
        unmet: list[str] = []
        for step in procedure.steps:
            began_s, verdict = yield from self._stimulate(step)
            trials = [(test, self._observations(test.expected)) for test in step.tests]
            needs = self._observations(step.until, self._patience_s)
            yield from self._observe(
                [*needs, *(each for _, some in trials for each in some)], began_s, verdict
            )
            for test, observations in trials:
                self._report(procedure, test, observations, unmet)
            unmet = [] if trials else unmet
            unmet += [f"Not set up: {need.measured}" for need in needs if not need.passed]

    def _stimulate(self, step: Step) -> Generator[float, None, tuple[float, str]]:
        """Gives the time of the stimulus, and the verdict on the last command."""
        stand, clock = self._stand, self._stand.player
        began_s, verdict = clock.time_s, ""
        if step.values:
            self._values |= step.values  # those of all the procedures are set in one go
            yield 0.0
            began_s = stand.set_s
        if step.values and not step.tests and (step.commands or not step.until):
            while (left_s := began_s + stand.lag_s - clock.time_s) > 0:
                yield left_s
        for alert in list(self._unanswered(step.acks)):
            stand.command(f"ack {alert}")
        for command in step.commands:
            began_s = clock.time_s
            verdict = "accepted" if stand.command(command) else "refused"
        return began_s, verdict

    def _unanswered(self, alerts: Sequence[str]) -> Iterator[str]:
        raised = self._stand.status["alerts"] if alerts else {}
        for alert in raised if EVERYTHING in alerts else filter(raised.__contains__, alerts):
            if raised[alert]["state"] != "acknowledged" and raised[alert]["priority"] != "caution":
                yield alert

    def _observations(self, expected: Sequence[Expected], patience_s: float = 0.0) -> list[Observation]:
        return [Observation(each, self._stand.slack_s, self._stand.lag_s, patience_s) for each in expected]

    def _observe(self, observations: list[Observation], began_s: float, verdict: str) -> Work:
        stand = self._stand
        while observations:
            for each in observations:
                found = verdict if each.expected.reading == "command" else stand.read(each.expected.reading)
                each.see(found, stand.player.time_s - began_s)
            if observations := [each for each in observations if each.passed is None]:
                yield min(each.pause_s(stand.player.time_s - began_s) for each in observations)

    def _report(self, procedure: Procedure, test: Test, seen: list[Observation], unmet: list[str]) -> None:
        result = self._results[test.name] = Result(
            test=test.name,
            passed=not unmet and all(each.passed for each in seen),
            subject=procedure.title,
            clause=test.clause,
            stimulus=test.stimulus,
            expected=[str(each) for each in test.expected],
            measured=[*(each.measured for each in seen), *unmet],
        )
        self._on_result(result, len(self._results) / len(self._names))


def _startable(waiting: list[Procedure], running: list[Procedure]) -> tuple[list[Procedure], list[Procedure]]:
    """Those that can start now, and the rest. Nothing overtakes one that needs the ship to itself."""
    moved = {name for each in running for name in each.moves}
    relied_on = {name for each in running for name in each.relies_on}
    starting: list[Procedure] = []
    rest: list[Procedure] = []
    for index, each in enumerate(waiting):
        if EVERYTHING in moved or (EVERYTHING in each.moves and (moved or rest)):
            return starting, rest + waiting[index:]
        if moved.isdisjoint(each.moves | each.relies_on) and relied_on.isdisjoint(each.moves):
            starting.append(each)
            moved |= each.moves
            relied_on |= each.relies_on
        else:
            rest.append(each)
    return starting, rest
