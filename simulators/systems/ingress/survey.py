"""The tests of a space: each level, the override and a failed sensor."""

from collections.abc import Iterator
from typing import Any

from ....config.ship import Ship
from ....config.systems.ingress import Space
from ...survey.monitor import MonitorTests, Plan
from ...survey.regulations import ALERT_CLAUSE, SILENCE_S
from ...survey.steps import (
    ALONE,
    EVERYTHING,
    Procedure,
    Step,
    becomes,
    cleared,
    ordered,
    raised,
    settled,
    stays,
    trial,
)
from ...survey.stimuli import at_least, just_below, units_of
from .regulations import LONGEST_ROLL_S, alarm_levels_m, switches_of, takes_ballast

PRIORITIES = {"pre_alarm": "alarm", "main_alarm": "emergency"}
CLAUSES = {"general-hold": "SOLAS II-1/25, 25-1", "dry-space": "The level of SOLAS XII/12"}
OVERRIDE_CLAUSE = "SSR guidance 115.1(b)(8)"
FAULT_CLAUSE = "SSR guidance 115.1(b)"


class SpaceTests(MonitorTests):
    fault_delay_s = 2.0

    def __init__(self, plan: Plan, space: Space) -> None:
        super().__init__(plan, space, space.level, space.pre_switch, space.main_switch)
        self.space, self.recovery_s = space, max(3 * space.delay_s, LONGEST_ROLL_S)
        self.levels_m = alarm_levels_m(space)
        self.alerts = [f"{space.name}.{word}" for word in self.levels_m]
        self.clause = CLAUSES.get(space.kind, "SOLAS XII/12")

    def procedures(self) -> Iterator[Procedure]:
        units = units_of(self.ship, self.vital)
        steps = [*self.dried(), *self._levels(), *self.dried(), *self._override(), *self.dried()]
        yield Procedure(self.space.label, steps, self.vital, units)
        yield Procedure(self.space.label, list(self._failures()), self.vital | units)

    def water(self, level_m: float) -> dict[str, Any]:
        wet = {switch: level_m >= self.levels_m[word] for word, switch in switches_of(self.space).items()}
        level = self.space.level
        return {level: at_least(self.ship.signals[level], level_m), **wet} if level else wet

    def dried(self) -> list[Step]:
        name = self.space.name
        commands = [f"override {name} off"] if takes_ballast(self.space) else []
        return settled(self.water(0), [*self.alerts, f"{name}.fault"], commands)

    def _levels(self) -> Iterator[Step]:
        space, clause = self.space, self.clause
        for word, level_m in self.levels_m.items():
            alert, values = f"{space.name}.{word}", self.water(level_m)
            stimulus = f"The switch for {level_m:g} m wet"
            if space.level:
                below_m = just_below(self.ship.signals[space.level], level_m, 0.01)
                below = f"Water at {below_m:.4g} m, just below {level_m:g} m"
                quiet = stays(alert, "normal", space.delay_s + 2)
                yield trial(f"{alert}.below", clause, below, {space.level: below_m}, quiet)
                stimulus = f"Water at {values[space.level]:.4g} m, for the level of {level_m:g} m"
            yield trial(
                f"{alert}.at", clause, stimulus, values, raised(alert, PRIORITIES[word], space.delay_s)
            )
        # Another space's tests on the same sensor look like water that swings.
        is_shared = sum(use.signal in self.vital for use in self.ship.uses()) > len(self.vital)
        most_s = self.recovery_s if is_shared else space.delay_s
        gone = [cleared(alert, most_s, most_s - space.delay_s) for alert in self.alerts]
        yield trial(f"{space.name}.dry", clause, "The water pumped out", self.water(0), *gone)

    def _override(self) -> Iterator[Step]:
        name, delay_s, clause = self.space.name, self.space.delay_s, OVERRIDE_CLAUSE
        command, overridden = f"override {name} on", f"{name}.overridden"
        if not takes_ballast(self.space):
            yield ordered(f"{name}.override.refused", clause, command, becomes("command", "refused"))
            return
        yield ordered(f"{name}.override.on", clause, command, raised(overridden, "caution"))
        quiet = [stays(alert, "normal", delay_s + 2) for alert in self.alerts]
        full = self.water(max(self.levels_m.values()))
        yield trial(f"{name}.override.ballast", clause, "Ballast up to the main alarm's level", full, *quiet)
        # It may have risen twice within a minute, like water that swings.
        ended = cleared(overridden, self.recovery_s, self.recovery_s - delay_s)
        yield trial(f"{name}.override.ends", clause, "The ballast pumped out", self.water(0), ended)

    def _failures(self) -> Iterator[Step]:
        name = self.space.name
        yield from self.dried()
        for sensor in sorted(self.vital):
            fault = raised(f"{name}.fault", "alarm", self.fault_delay_s)
            yield trial(f"{name}.failed.{sensor}", FAULT_CLAUSE, f"{sensor} fails", {sensor: "fault"}, fault)
            yield from self.dried()

    def drowning(self) -> Procedure:
        """Slow, and the same for any space, so only one is put through it."""
        word, level_m = next(iter(self.levels_m.items()))
        alert, priority, delay_s = f"{self.name}.{word}", PRIORITIES[word], self.space.delay_s
        comes = raised(alert, priority, delay_s, delay_s)
        lasts = stays(alert, f"active ({priority})", self.recovery_s + 2)
        drowned, stimulus = dict.fromkeys(self.vital, "fault"), "The sensors fail just as water reaches them"
        steps = [
            *self.dried(),
            Step(self.water(level_m)),
            trial(f"{self.name}.drowned", FAULT_CLAUSE, stimulus, drowned, comes),
            Step(self.water(level_m), until=[cleared(f"{self.name}.fault")]),
            trial(f"{self.name}.drowned.lasts", FAULT_CLAUSE, "They fail again, under water", drowned, lasts),
            *self.dried(),
        ]
        return Procedure(self.space.label, steps, self.vital | units_of(self.ship, self.vital))


def joint_tests(plan: Plan) -> Iterator[Procedure]:
    yield from (first.drowning() for first in plan.of_kind(SpaceTests)[:1])
    first_of_each_horn = {tests.space.horn: tests for tests in reversed(plan.of_kind(SpaceTests))}
    for tests in reversed(first_of_each_horn.values()):
        yield Procedure(
            "Horns", [plan.hushed, *_sounding(plan.ship, tests), *tests.dried(), plan.hushed], ALONE
        )


def _sounding(ship: Ship, tests: SpaceTests) -> Iterator[Step]:
    space, common = tests.space, ship.annunciator
    for word, level_m in tests.levels_m.items():
        alert = f"{space.name}.{word}"
        horn = common.emergency_horn if word == "main_alarm" else space.horn or common.horn
        if not horn:
            continue
        sounds = (
            raised(alert, PRIORITIES[word], space.delay_s),
            becomes(horn, "on", space.delay_s, space.delay_s),
        )
        yield trial(
            f"{alert}.horn",
            tests.clause,
            f"{level_m:g} m of water in {space.label}",
            tests.water(level_m),
            *sounds,
        )
        yield ordered(f"{alert}.silence", ALERT_CLAUSE, "silence", becomes(horn, "off"))
        if word == "main_alarm":
            again = ordered(
                f"{alert}.silence.ends",
                ALERT_CLAUSE,
                "silence",
                becomes(horn, "on", SILENCE_S),
                when=" again",
            )
            yield again
        acknowledged = becomes(alert, f"acknowledged ({PRIORITIES[word]})")
        yield ordered(f"{alert}.ack", ALERT_CLAUSE, f"ack {alert}", acknowledged)
        yield Step(acks=[EVERYTHING], until=[becomes(horn, "off")])
