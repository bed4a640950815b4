"""The real engine on a simulated ship, in virtual time and with no I/O."""

import json
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import msgspec

from ..alarms.engine.commands import Command, Verdict
from ..alarms.engine.engine import Step
from ..alarms.fitting import engine_for
from ..alarms.readings import Fix, Readings
from ..alarms.records import Memory, Now, parse_time
from ..config.ship import Ship
from ..daemon.workers.direct import answers_to
from .physics.vessel import Vessel
from .player import Player
from .scenario import MAX_TIME_S
from .wires import Wires

START_UTC_S = parse_time("2026-01-01T00:00:00Z")
OPERATOR = "scenario"
LONGEST_STEP_S = 1.0
_SHORTEST_STEP_S = 0.001


class Replay(Player):
    """Nothing happens between calls: time passes only in `run_until`, `run_for` and `play`."""

    def __init__(
        self,
        ship: Ship,
        *,
        start_utc_s: float = START_UTC_S,
        on_record: Callable[[dict[str, Any]], None] | None = None,
        fixes: Iterator[tuple[float, Fix]] | None = None,
    ) -> None:
        """Records gather in `records`, unless `on_record` takes them.

        `fixes`, each with its time, stand in for the simulated receivers.
        """
        super().__init__(ship)
        self.vessel = Vessel(ship)
        self.records: list[dict[str, Any]] = []
        self.on_step: Callable[[], None] | None = None
        """Called after each step of the engine, once the coils have followed."""
        self._on_record = on_record or self.records.append
        self._wires = Wires(self.vessel, start_utc_s, fixes)
        self._clock_offset_s = start_utc_s
        self._seq = 0
        self._stored: Memory = {}
        self._deadline_s = 0.0
        self.engine = engine_for(ship, {})
        self._take(self.engine.start(self.now))
        self._step(self._wires.readings(everything=True))

    @property
    def time_s(self) -> float:
        return self.vessel.time_s

    @property
    def now(self) -> Now:
        return Now(self.time_s, self._clock_offset_s + self.time_s)

    def command(self, text: str, by: str = OPERATOR) -> Verdict:
        step = self.engine.step(self.now, {}, [Command(text, by)])
        self._take(step)
        [self._last_verdict] = step.verdicts
        return step.verdicts[0]

    def run_until(self, time_s: float) -> None:
        vessel, wires = self.vessel, self._wires
        while vessel.time_s < time_s:
            due_s = min(self._deadline_s, vessel.due_s, wires.due_s, vessel.time_s + LONGEST_STEP_S)
            # What is due already must not hold time still.
            vessel.advance(min(due_s if due_s > vessel.time_s else vessel.time_s + _SHORTEST_STEP_S, time_s))
            self._step(wires.readings(everything=vessel.time_s == time_s))

    def restart(self, kill: bool = False, down_s: float = 0.0) -> None:
        """A new engine takes over from what the old one stored. A kill leaves the coils as they were."""
        if not kill:
            self._take(self.engine.stop(self.now))
        self._store()
        self.vessel.advance(self.time_s + down_s)
        self.engine = engine_for(self.ship, json.loads(json.dumps(self._stored, allow_nan=False)))
        self._take(self.engine.start(self.now))
        self._step(self._wires.readings(everything=True))

    def run_through_fixes(self) -> None:
        """Runs on to the last of the `fixes`."""
        while self._wires.next_fix_s <= MAX_TIME_S:
            self.run_until(max(self._wires.next_fix_s, self.time_s + _SHORTEST_STEP_S))

    def _is_on(self, output: str) -> bool:
        return self.engine.outputs[output]

    def _alert_state(self, alert: str) -> str:
        found = self.engine.alerts().get(alert)
        return found.state if found else "normal"

    def _apply(self, values: Mapping[str, Any]) -> None:
        for name, value in values.items():
            if name == "clock.step_s":
                self._clock_offset_s += value
            else:
                self.vessel.set(name, value)
        self.vessel.advance(self.time_s)
        # All was refreshed a moment ago, so only a fault can change more than the values given.
        may_be_fault = any("." in name and not name.startswith("nav.") for name in values)
        if may_be_fault:
            self._wires.write(self.engine.outputs)
        self._step(self._wires.readings(everything=may_be_fault))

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
        if step.jobs:
            self._step(answers_to(self.ship, step.jobs))

    def _store(self) -> None:
        for key, value in msgspec.json.decode(msgspec.json.encode(self.engine.remember())).items():
            if value is None:
                self._stored.pop(key, None)
            else:
                self._stored[key] = value
