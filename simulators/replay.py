"""The real engine on a simulated ship, in virtual time and with no I/O."""

import json
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from operator import attrgetter
from typing import Any

import msgspec

from ..alarms.commands import Command, Verdict
from ..alarms.engine import Engine, Step
from ..alarms.readings import Fix, Readings
from ..alarms.records import Memory, Now, parse_time
from ..config.ship import Ship
from .names import Names
from .physics.vessel import Vessel
from .quiet import quiet_values
from .scenario import Row
from .wires import Wires

START = "2026-01-01T00:00:00Z"
OPERATOR = "scenario"


class Replay:
    """Nothing happens between calls: time passes only in `run_until`, `run_for` and `play`."""

    def __init__(
        self,
        ship: Ship,
        *,
        start_utc_s: float = parse_time(START),
        on_record: Callable[[dict[str, Any]], None] | None = None,
        fixes: Iterator[tuple[float, Fix]] | None = None,
    ) -> None:
        """Records gather in `records`, unless `on_record` takes them.

        `fixes`, each with its time, stand in for the simulated receivers.
        """
        self.ship = ship
        self.vessel = Vessel(ship)
        self.records: list[dict[str, Any]] = []
        self.on_step: Callable[[], None] | None = None
        """Called after each step of the engine, once the coils have followed."""
        self._on_record = on_record or self.records.append
        self._names = Names(ship)
        self._wires = Wires(self.vessel, start_utc_s, fixes)
        self._clock_offset_s = start_utc_s
        self._seq = 0
        self._stored: Memory = {}
        self._last_verdict: Verdict | None = None
        self._deadline_s = 0.0
        self.engine = Engine(ship, {})
        self._take(self.engine.start(self.now))
        self._step(self._wires.readings(everything=True))

    @property
    def time_s(self) -> float:
        return self.vessel.time_s

    @property
    def now(self) -> Now:
        return Now(self.time_s, self._clock_offset_s + self.time_s)

    def set(self, values: dict[str, Any] | None = None, /, **signals: Any) -> None:
        """Values that take effect together, by their names in a scenario."""
        given = {**(values or {}), **signals}
        self._apply({name: self._names.checked(name, value) for name, value in given.items()})

    def quiet(self) -> None:
        """Gives every signal the value that it has on a sound ship at sea."""
        self._apply(quiet_values(self.ship))

    def command(self, text: str, by: str = OPERATOR) -> Verdict:
        step = self.engine.step(self.now, {}, [Command(text, by)])
        self._take(step)
        [self._last_verdict] = step.verdicts
        return step.verdicts[0]

    def run_for(self, duration_s: float) -> None:
        self.run_until(self.time_s + duration_s)

    def run_until(self, time_s: float) -> None:
        vessel, wires = self.vessel, self._wires
        while vessel.time_s < time_s:
            # A deadline that has been met must not hold time still.
            deadline_s = self._deadline_s if self._deadline_s > vessel.time_s else vessel.time_s + 0.001
            vessel.advance(min(deadline_s, vessel.due_s, wires.due_s, time_s))
            self._step(wires.readings(everything=vessel.time_s == time_s))

    def restart(self, kill: bool = False, down_s: float = 0.0) -> None:
        """A new engine takes over from what the old one stored. A kill leaves the coils as they were."""
        if not kill:
            self._take(self.engine.stop(self.now))
        self._store()
        self.vessel.advance(self.time_s + down_s)
        self.engine = Engine(self.ship, json.loads(json.dumps(self._stored, allow_nan=False)))
        self._take(self.engine.start(self.now))
        self._step(self._wires.readings(everything=True))

    def state(self, name: str) -> str:
        """What `expect NAME` would find."""
        if name == "command":
            verdict = self._last_verdict
            return "not given" if verdict is None else "accepted" if verdict.accepted else "refused"
        if name in self.ship.outputs:
            return "on" if self.engine.outputs.get(name) else "off"
        self._names.check_expectable(name)
        alert = self.engine.alerts().get(name)
        return alert.state if alert else "normal"

    def play(self, rows: Iterable[Row]) -> list[str]:
        """Plays rows whose times count from the start. Returns a line for each `expect` that failed."""
        failures = []
        for time_s, moment in groupby(rows, attrgetter("time_s")):
            self.run_until(time_s)
            together = list(moment)
            self._apply({row.name: row.value for row in together if row.kind == "value"})
            for row in together:
                if row.kind == "command":
                    self.command(row.value)
                elif row.kind == "restart":
                    self.restart(kill=row.value == "kill")
            for row in together:
                if row.kind == "expect" and (found := self.state(row.name)) != row.value:
                    failures.append(row.failure(found))
        return failures

    def _apply(self, values: dict[str, Any]) -> None:
        if not values:
            return
        for name, value in values.items():
            if name == "clock.step_s":
                self._clock_offset_s += value
            else:
                self.vessel.set(name, value)
        self.vessel.advance(self.time_s)
        self._wires.write(self.engine.outputs)
        self._step(self._wires.readings(everything=True))

    def _step(self, readings: Readings) -> None:
        self._take(self.engine.step(self.now, readings))

    def _take(self, step: Step) -> None:
        self._deadline_s = step.deadline_s
        if step.outputs:
            self._wires.write(step.outputs)
        if step.records:
            self._store()
        for record in step.records:
            self._seq += 1
            self._on_record({"seq": self._seq, **msgspec.to_builtins(record)})
        if self.on_step:
            self.on_step()

    def _store(self) -> None:
        for key, value in msgspec.json.decode(msgspec.json.encode(self.engine.remember())).items():
            if value is None:
                self._stored.pop(key, None)
            else:
                self._stored[key] = value
