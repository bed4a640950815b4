"""Drives the engine in real time, and hands on what it decides: coils first, all else afterwards."""

import asyncio
import time
from collections.abc import Callable, Sequence
from math import inf
from typing import Any

from .. import __version__
from ..alarms.engine.commands import Command, Verdict
from ..alarms.engine.engine import Step
from ..alarms.engine.handover import joined
from ..alarms.fitting import engine_for, workers_of
from ..alarms.readings import LOGBOOK_HEALTH, UPLINK_HEALTH, Bad, Readings
from ..alarms.records import Memory, Now, Record, format_time
from ..alarms.status import AlertStatus, Status
from ..config.errors import Refused
from ..config.ship import Ship
from ..logbook.recorder import Recorder
from .beat import until_beat
from .clock import ClockWitness
from .workers.process import WorkerProcess

# Lets a link write its coil before the logbook's thread competes for the interpreter.
RECORD_DELAY_S = 0.01
# Half of the second that the oil total may be behind after a kill.
REMEMBER_S = 0.5
# The engine steps at least once a second.
STALLED_S = 2.5
STORE_PATIENCE_S = 10.0

SetOutput = Callable[[str, bool, float], None]
Listener = Callable[[Sequence[Record]], None]


class Watch:
    def __init__(self, ship: Ship, recorder: Recorder) -> None:
        self.ship = ship
        self.recorder = recorder
        self._engine = engine_for(ship, recorder.memory)
        self._loop = asyncio.get_running_loop()
        self._set_output: dict[str, SetOutput] = {}
        self.workers = {
            name: WorkerProcess(name, each.answer, self.deliver) for name, each in workers_of(ship).items()
        }
        self._listeners: list[Listener] = []
        self._reports: dict[str, Callable[[], object]] = {}
        self._records: list[Record] = []
        self._timer: asyncio.TimerHandle | None = None
        self._deadline_s = inf
        self._stepped_s = -inf
        self._is_on = False
        self._failure: Exception | None = None
        self._clock = ClockWitness(self._record_clock)
        self._uplink_health: Readings = {}
        recorder.on_recall = self._start_again

    def connect(self, output: str, set_output: SetOutput) -> None:
        self._set_output[output] = set_output

    def subscribe(self, listener: Listener) -> None:
        self._listeners.append(listener)

    def report(self, key: str, describe: Callable[[], object]) -> None:
        """Adds a key to `status`."""
        self._reports[key] = describe

    def start(self) -> None:
        self._is_on = True
        now = _now()
        self._hand_on(self._engine.start(now), now)

    async def run(self) -> None:
        """Keeps what a restart needs. Raises if the engine has failed, as nothing may go on without it."""
        while self._failure is None:
            await until_beat(REMEMBER_S)
            self.deliver({})
            self._publish()
        raise self._failure

    def stop(self) -> None:
        if self._is_on:
            self._is_on = False
            now = _now()
            self._hand_on(self._engine.stop(now), now)
            self._publish()

    def deliver(self, readings: Readings) -> None:
        if UPLINK_HEALTH in readings:  # it comes only when it changes, and a new engine will need it
            self._uplink_health = {UPLINK_HEALTH: readings[UPLINK_HEALTH]}
        self._step(readings, ())

    def deliver_fixes(self, readings: Readings) -> None:
        self._step(readings, ())
        if self._is_on:
            self._clock.hear(readings, _now())

    async def command(self, text: str, by: str) -> Verdict:
        """Returns once the command's record is stored, or it is clear that it cannot be."""
        verdicts = self._step({}, [Command(text, by)])
        if not verdicts:
            return Verdict(False, "keelwatch is stopping. Give the command again when it is back.")
        [verdict] = verdicts
        self._publish()
        try:
            await asyncio.wait_for(self.recorder.stored(), STORE_PATIENCE_S)
        except (Refused, TimeoutError):
            return Verdict(
                verdict.accepted, f"{verdict.reason or 'Done.'} The logbook has not stored this yet."
            )
        return verdict

    @property
    def is_stepping(self) -> bool:
        return self._is_on and time.monotonic() - self._stepped_s < STALLED_S

    def needs_login(self, command: str) -> bool:
        return self._engine.needs_login(command)

    def engine_status(self) -> Status:
        return self._engine.status()

    def alerts(self) -> dict[str, AlertStatus]:
        return self._engine.alerts()

    def value_of(self, signal: str) -> float | None:
        return self._engine.value_of(signal)

    def status_of(self, monitor: str) -> Any:
        return self._engine.status_of(monitor)

    def detail_of(self, monitor: str) -> Any:
        """The whole of its worker's present answer, or None."""
        return self._engine.working(monitor).detail()

    async def consult(self, monitor: str, asked: dict[str, Any]) -> bytes:
        """Has its worker try something out, of which nothing is recorded. Raises `Refused`."""
        return await self.workers[monitor].consult(self._engine.working(monitor).question(asked))

    def status(self) -> dict[str, Any]:
        return {
            "ship": {"name": self.ship.name, "imo": self.ship.imo},
            "version": __version__,
            **self._engine.status().flattened(),
            "logbook": {"log_id": self.recorder.log_id, "last_seq": self.recorder.last_seq},
            **{key: describe() for key, describe in self._reports.items()},
        }

    def _record_clock(self, ahead_s: float) -> None:
        self._queue([Record(format_time(time.time()), "system", "gnss", None, {"ahead_s": ahead_s})])

    def _start_again(self, stored: Memory, present: Memory) -> None:
        """With the state that could not be read at the start, joined with that of this run."""
        if not self._is_on:
            return
        now = _now()
        try:
            self._queue(self._engine.stop(now).records)
            alarmed = {alert.partition(".")[0] for alert in self._engine.alerts()}
            memory = joined(self.ship, stored, present | self._engine.remember(), alarmed)
            self.recorder.submit([], dict.fromkeys(stored) | memory)
            self._engine = engine_for(self.ship, memory)
            self._clock = ClockWitness(self._record_clock)
            self._hand_on(self._engine.start(now), now)
        except Exception as error:
            self._fail(error)
        self._step({**self._uplink_health, LOGBOOK_HEALTH: Bad("it is being opened")}, ())
        self._publish()

    def _queue(self, records: Sequence[Record]) -> None:
        if records and not self._records:
            self._loop.call_later(RECORD_DELAY_S, self._publish)
        self._records += records

    def _step(self, readings: Readings, commands: Sequence[Command]) -> list[Verdict]:
        if not self._is_on:
            return []
        now = _now()
        try:
            step = self._engine.step(now, readings, commands)
        except Exception as error:
            self._fail(error)
            return []
        self._hand_on(step, now)
        return step.verdicts

    def _fail(self, error: Exception) -> None:
        """The engine's state can no longer be trusted, so it is neither stepped nor remembered again."""
        self._is_on, self._failure = False, error
        for permit in self.ship.permits:
            self._set_output[permit](permit, False, time.monotonic())

    def _hand_on(self, step: Step, now: Now) -> None:
        for name, on in step.outputs.items():
            self._set_output[name](name, on, now.monotonic_s)
        self._stepped_s = now.monotonic_s
        for name, request in step.jobs.items():
            self.workers[name].give(request)
        if step.records:
            self._queue(step.records)
        if step.deadline_s < self._deadline_s:
            if self._timer:
                self._timer.cancel()
            self._deadline_s = step.deadline_s
            self._timer = self._loop.call_at(step.deadline_s, self._on_deadline)

    def _on_deadline(self) -> None:
        self._timer, self._deadline_s = None, inf
        self.deliver({})

    def _publish(self) -> None:
        records, self._records = self._records, []
        memory = {}
        try:
            memory = {} if self._failure else self._engine.remember()
        except Exception as error:
            self._fail(error)
        if records or memory:
            self.recorder.submit(records, memory)
        for listener in self._listeners if records else ():
            self._loop.call_soon(listener, records)


def _now() -> Now:
    return Now(time.monotonic(), time.time())
