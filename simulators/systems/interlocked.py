"""What the survey and the voyages ask of any plant that has a permit, but no outlet to the sea."""

from collections.abc import Iterator
from typing import Any

from ...config.systems.interlocked import Interlocked
from ..physics.model import Surroundings
from ..survey.monitor import MonitorTests, Plan
from ..survey.steps import Expected, Procedure, Step, becomes, ordered, raised, settled, trial
from ..survey.stimuli import units_of
from ..voyages.truth import Scene


def is_allowed(around: Surroundings, permit: str | None) -> bool:
    """With no permit output, nothing holds the plant back."""
    return around.coils[permit] if permit else True


def has_failed(scene: Scene, plant: Interlocked) -> bool:
    return scene.lies(*(signal for _, signal in plant.signals()))


class InterlockTests(MonitorTests):
    """Give it `at_work`, the values at which all is permitted, and its own `trials`."""

    clause: str
    suffixes: tuple[str, ...]
    """Of the alerts that its trials may raise."""
    at_work: dict[str, Any]

    def __init__(self, plan: Plan, plant: Interlocked, permits: list[str]) -> None:
        """`permits` are the readings that show them: a coil, or else a field of the status."""
        super().__init__(plan, plant, *(signal for _, signal in plant.signals()))
        self.plant, self.permits, self.recovery_s = plant, permits, plant.resume_s
        self._alerts = [f"{plant.name}.{word}" for word in (*self.suffixes, "fault", "stop_failed")]

    def trials(self) -> Iterator[Step]:
        raise NotImplementedError

    def procedures(self) -> Iterator[Procedure]:
        units, relies_on = units_of(self.ship, self.vital), frozenset(["nav"])
        steps = [*self.working(), *self.trials(), *self._orders(), *self.idle()]
        yield Procedure(self.plant.label, steps, self.vital, units | relies_on)
        yield Procedure(self.plant.label, [*self._failures(), *self.idle()], self.vital | units, relies_on)

    def idle(self) -> list[Step]:
        return settled(self._quiet(), self._alerts)

    def working(self) -> list[Step]:
        permitted = Step(until=[becomes(permit, "on") for permit in self.permits])
        return [*settled(self._quiet() | self.at_work, self._alerts), permitted]

    def trial(self, test: str, stimulus: str, values: dict[str, Any], *expected: Expected) -> Step:
        return trial(f"{self.name}.{test}", self.clause, stimulus, values, *expected)

    def ended(self) -> list[Expected]:
        return [becomes(permit, "off") for permit in self.permits]

    def _quiet(self) -> dict[str, Any]:
        return {signal: self.plan.quiet[signal] for signal in sorted(self.vital)}

    def _orders(self) -> Iterator[Step]:
        if any(self.plant.permits()):
            name, back = self.name, [becomes(permit, "on", self.plant.resume_s) for permit in self.permits]
            yield from self.working()
            yield ordered(f"{name}.order.stop", self.clause, f"stop {name}", *self.ended())
            yield ordered(f"{name}.order.resume", self.clause, f"resume {name}", *back)

    def _failures(self) -> Iterator[Step]:
        fault = raised(f"{self.name}.fault", "alarm")
        for key, signal in self.plant.signals():
            ended = [] if key == "flow" else self.ended()  # which only measures volume
            yield from self.working()
            yield self.trial(f"failed.{signal}", f"{signal} fails", {signal: "fault"}, fault, *ended)
        for signal in self.plant.healthy:
            yield from self.working()
            yield self.trial(
                f"unhealthy.{signal}", f"{signal} goes off", {signal: False}, fault, *self.ended()
            )
