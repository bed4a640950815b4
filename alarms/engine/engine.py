"""The engine: readings and commands in; outputs, records and the next deadline out."""

from collections.abc import Collection, Mapping, Sequence
from math import inf
from types import MappingProxyType
from typing import Any

from msgspec import Struct

from ... import __version__
from ..readings import Readings
from ..records import Memory, Now, Record
from ..status import AlertStatus, Status
from .alerts import KeptAlert
from .commands import Command, Verdict, obey, verb_of
from .fitted import Fitted
from .memory import Keeper
from .monitor import KeepingMonitor
from .overview import alerts_of, status_of
from .settings import limits_of, note_settings
from .work import WorkingMonitor

# Well above the time between reading the two clocks, and below what would mislead a reader of the log.
CLOCK_STEP_S = 2.0

_NO_READINGS: Readings = MappingProxyType({})
_PARTICULARS = ("name", "imo", "call_sign", "flag", "length_m", "breadth_m")
_ALERT_KEY = "alert."


class Step(Struct, frozen=True):
    outputs: dict[str, bool]
    """Those that have changed."""
    records: list[Record]
    verdicts: list[Verdict]
    deadline_s: float
    """The monotonic time by which the engine must be stepped again."""
    jobs: dict[str, bytes] = {}
    """By monitor, the requests for its worker."""


class KeptEngine(Struct):
    running: bool
    settings: str
    outputs_on: list[str]
    run_s: float = 0.0
    """The clock of the timers. It is brought up to date only while one of them runs."""


class Engine:
    def __init__(self, fitted: Fitted, memory: Memory) -> None:
        self._fitted, self._context = fitted, fitted.context
        self._ship = ship = fitted.context.ship
        self._reporting = {name: each for table in fitted.reporting.values() for name, each in table.items()}
        self._keeping = [each for each in self._context.monitors if isinstance(each, KeepingMonitor)]
        self._keeper = Keeper(memory)
        self._digest = ""
        self._outputs = dict.fromkeys(ship.outputs, False)
        self._running = False
        self._wakes_s: dict[int, float] = {}
        self._next_wake_s = inf

    @property
    def outputs(self) -> Mapping[str, bool]:
        return self._outputs

    @property
    def alert_ids(self) -> Collection[str]:
        """Of every alert that this ship can have."""
        return self._context.alerts.keys()

    def needs_login(self, command: str) -> bool:
        orders = [offer.order for offer in self._fitted.offers if offer.order.verb == verb_of(command)]
        return not orders or any(order.needs_login for order in orders)

    def start(self, now: Now) -> Step:
        """Takes up what the last run left. Its `outputs` are all of them."""
        context = self._context
        context.now_s, context.utc_s = now.monotonic_s, now.utc_s
        context.inputs.start(now.monotonic_s)
        last_run = self._keeper.recall("engine", KeptEngine)
        run_s = last_run.run_s if last_run else 0.0
        context.run_offset_s = run_s - now.monotonic_s
        stale_s = max((link.stale_s for link in self._ship.links.values()), default=0.0)
        context.timers.restore(self._keeper, run_s, first_readings_s=now.monotonic_s + stale_s)
        for keeping in self._keeping:
            keeping.restore(self._keeper)
        self._record_start(last_run)
        self._restore_alerts()
        if self._keeper.unreadable:
            context.record("system", "memory", unreadable=self._keeper.unreadable)
        # What a kill left on is turned off like any other change, so that the logbook says so.
        self._outputs |= (
            {name: True for name in last_run.outputs_on if name in self._outputs} if last_run else {}
        )
        context.wanted_outputs = dict.fromkeys(self._outputs, False)
        for monitor in context.monitors:
            monitor.start()
        self._running = True
        self._settle()
        step = self._finish([])
        return Step(dict(self._outputs), step.records, [], step.deadline_s, step.jobs)

    def step(self, now: Now, readings: Readings = _NO_READINGS, commands: Sequence[Command] = ()) -> Step:
        self._set_time(now)
        self._take(readings)
        self._touch_what_is_due()
        self._settle()
        verdicts = []
        for command in commands:
            verdicts.append(obey(self._context, self._fitted.offers, command))
            self._settle()
        return self._finish(verdicts)

    def stop(self, now: Now) -> Step:
        """Permits go off, and so do the horns, which nobody could silence. The lamp stays as it is."""
        self._set_time(now)
        for monitor in self._context.monitors:
            monitor.stop()
        for horn in self._fitted.annunciator.horns:
            self._context.set_output(horn, False)
        self._running = False
        outputs = self._change_outputs()
        self._context.record("system", "stop")
        return Step(outputs, self._finish([]).records, [], inf)

    def remember(self) -> Memory:
        """What a restart must keep, as far as it has changed since the last call."""
        context, keeper = self._context, self._keeper
        heartbeat = self._ship.annunciator.heartbeat
        outputs_on = [name for name, on in self._outputs.items() if on and name != heartbeat]
        exactly = bool(self._fitted.annunciator.timed) or not self._running
        run_s = context.timers.remember(keeper, context.now_s + context.run_offset_s, exactly)
        keeper.keep("engine", KeptEngine(self._running, self._digest, outputs_on, run_s))
        for monitor in self._keeping:
            keeper.keep(monitor.memory_key, monitor.memory())
        for alert in context.changed_alerts.values():
            keeper.keep(_ALERT_KEY + alert.id, alert.memory())
        context.changed_alerts.clear()
        return keeper.take_changes()

    def alerts(self) -> dict[str, AlertStatus]:
        return alerts_of(self._context)

    def status(self) -> Status:
        return status_of(self._fitted, self._outputs)

    def value_of(self, signal: str) -> float | None:
        return self._context.inputs.by_name[signal].value

    def status_of(self, monitor: str) -> Any:
        """One part of `status`, for those who ask often."""
        return self._reporting[monitor].status()

    def working(self, monitor: str) -> WorkingMonitor:
        """One that has a worker, for its `question` and its `detail`."""
        found = self._reporting[monitor]
        assert isinstance(found, WorkingMonitor)
        return found

    def _record_start(self, last_run: KeptEngine | None) -> None:
        limits, *more_limits = limits_of(self._ship)
        self._digest, changes = note_settings(
            self._ship, self._keeper, last_run.settings if last_run else None
        )
        self._context.record(
            "system",
            "start",
            version=__version__,
            last_stop_clean=None if last_run is None else not last_run.running,
            ship={key: value for key in _PARTICULARS if (value := getattr(self._ship, key))},
            voyage=self._fitted.situation().voyage,
            settings=self._digest,
            limits=limits,
        )
        for part in more_limits:
            self._context.record("system", "limits", limits=part)
        for part in changes:
            self._context.record("system", "config", **part)

    def _restore_alerts(self) -> None:
        context = self._context
        for key in self._keeper.keys_under(_ALERT_KEY):
            alert_id, kept = key.removeprefix(_ALERT_KEY), self._keeper.recall(key, KeptAlert)
            if kept and (alert := context.alerts.get(alert_id)):
                alert.restore(kept)
                continue
            self._keeper.keep(key, None)
            if kept:
                text = f"{alert_id} is no longer in the ship file"
                context.record("alert", alert_id, state="normal", priority=kept.priority, text=text, place="")

    def _set_time(self, now: Now) -> None:
        context = self._context
        step_s = (now.utc_s - context.utc_s) - (now.monotonic_s - context.now_s)
        context.now_s, context.utc_s = now.monotonic_s, now.utc_s
        if abs(step_s) > CLOCK_STEP_S:
            context.record("system", "clock", step_s=round(step_s, 3))

    def _take(self, readings: Readings) -> None:
        context = self._context
        for name in context.inputs.take(readings, context.now_s, context.touched):
            if listener := context.listeners.get(name):
                listener(readings[name])

    def _touch_what_is_due(self) -> None:
        context = self._context
        if context.now_s >= context.inputs.next_expiry_s:
            for stale in context.inputs.expire(context.now_s):
                context.touched.update(stale.watchers)
        if context.now_s >= self._next_wake_s:
            context.touched.update(rank for rank, wake_s in self._wakes_s.items() if wake_s <= context.now_s)
            self._wakes_s = {rank: wake_s for rank, wake_s in self._wakes_s.items() if wake_s > context.now_s}
            self._next_wake_s = min(self._wakes_s.values(), default=inf)

    def _settle(self) -> None:
        """Evaluates the monitors concerned, and those that they touch in turn."""
        context = self._context
        monitors, touched = context.monitors, context.touched
        while touched:
            for rank in sorted(touched):
                touched.discard(rank)
                context.wake_s = inf
                monitors[rank].evaluate()
                if context.wake_s < inf:
                    self._wakes_s[rank] = context.wake_s
                    self._next_wake_s = min(self._next_wake_s, context.wake_s)

    def _change_outputs(self) -> dict[str, bool]:
        context = self._context
        changes = {name: on for name, on in context.wanted_outputs.items() if on != self._outputs[name]}
        context.wanted_outputs.clear()
        self._outputs |= changes
        for name, on in changes.items():
            if name != self._ship.annunciator.heartbeat:
                context.record("output", name, on=on)
        return changes

    def _finish(self, verdicts: list[Verdict]) -> Step:
        context = self._context
        outputs = self._change_outputs()
        records, context.records = context.records, []
        jobs, context.jobs = context.jobs, {}
        return Step(outputs, records, verdicts, min(self._next_wake_s, context.inputs.next_expiry_s), jobs)
