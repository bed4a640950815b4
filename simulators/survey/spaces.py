"""The tests of a space: each level, the override and a failed sensor."""

from collections.abc import Iterator
from typing import Any

from ...config.ship import Ship
from ...config.systems.ingress import Space
from .regulations import alarm_levels_m, switches_of, takes_ballast
from .steps import Procedure, Step, becomes, cleared, ordered, raised, settled, stays, trial
from .stimuli import at_least, fitted, just_below, units_of

PRIORITIES = {"pre_alarm": "alarm", "main_alarm": "emergency"}
CLAUSES = {"general-hold": "SOLAS II-1/25, 25-1", "dry-space": "The level of SOLAS XII/12"}
OVERRIDE_CLAUSE = "SSR guidance 115.1(b)(8)"
FAULT_CLAUSE = "SSR guidance 115.1(b)"


class SpaceTests:
    def __init__(self, ship: Ship, space: Space) -> None:
        self._ship, self.space = ship, space
        self.levels_m = alarm_levels_m(space)
        self.sensors = fitted(space.level, space.pre_switch, space.main_switch)
        self.alerts = [f"{space.name}.{word}" for word in self.levels_m]
        self.clause = CLAUSES.get(space.kind, "SOLAS XII/12")

    def procedures(self) -> Iterator[Procedure]:
        units = units_of(self._ship, self.sensors)
        steps = [*self.dried(), *self._levels(), *self.dried(), *self._override(), *self.dried()]
        yield Procedure(self.space.label, steps, self.sensors, units)
        yield Procedure(self.space.label, list(self._failures()), self.sensors | units)

    def water(self, level_m: float) -> dict[str, Any]:
        if level := self.space.level:
            return {level: at_least(self._ship.signals[level], level_m)}
        return {switch: level_m >= self.levels_m[word] for word, switch in switches_of(self.space).items()}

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
                below_m = just_below(self._ship.signals[space.level], level_m, 0.01)
                below = f"Water at {below_m:.4g} m, just below {level_m:g} m"
                quiet = stays(alert, "normal", space.delay_s + 2)
                yield trial(f"{alert}.below", clause, below, {space.level: below_m}, quiet)
                stimulus = f"Water at {values[space.level]:.4g} m, for the level of {level_m:g} m"
            yield trial(
                f"{alert}.at", clause, stimulus, values, raised(alert, PRIORITIES[word], space.delay_s)
            )
        gone = [cleared(alert, space.delay_s) for alert in self.alerts]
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
        ended = cleared(overridden, delay_s)
        yield trial(f"{name}.override.ends", clause, "The ballast pumped out", self.water(0), ended)

    def _failures(self) -> Iterator[Step]:
        name = self.space.name
        yield from self.dried()
        for sensor in sorted(self.sensors):
            fault = raised(f"{name}.fault", "alarm")
            yield trial(f"{name}.failed.{sensor}", FAULT_CLAUSE, f"{sensor} fails", {sensor: "fault"}, fault)
            yield from self.dried()
