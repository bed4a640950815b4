"""One pump. In an unmanned engine room, one that starts by itself can hide a leak: SOLAS II-1/48."""

from math import inf

from msgspec import Struct

from ....config.systems.pumps import LOSING_AFTER_S, MOST_STARTS_PER_H, Pump
from ...engine.alerts import Kind
from ...engine.context import Context
from ...engine.inputs import any_faulty, faults_of
from ...engine.logic import Maybe, all_of, any_of
from ...engine.memory import Keeper
from ...engine.monitor import KeepingMonitor, Monitor
from ...engine.timers import Timer
from ...figures import duration
from ..ingress import Ingress
from .race import LOOK_S, KeptRace, Race

FAULT_S = 2.0
HOUR_S = 3600.0

LOSING = Kind("losing", "alarm", "Call the master. Start another pump, and check this one's suction.")
LONG_RUN = Kind("long_run", "warning", "Look for a leak, or for a choked suction.")
FREQUENT = Kind("frequent", "warning", "Look for a leak, or for a valve that lets the water run back.")
FAULT = Kind("fault", "alarm", "Check the pump and its starter, and have another pump ready.")


class PumpStatus(Struct, frozen=True, kw_only=True):
    running: bool | None
    running_for_s: int | None
    starts_last_h: int
    losing_in: list[str]
    """The labels of the spaces in which the water gains."""


class KeptPump(Struct):
    starts_s: list[float] = []
    """Those of the last hour, oldest first, on the clock that leaves out downtime."""
    races: dict[str, KeptRace] = {}


class PumpWatch(KeepingMonitor):
    MEMORY_PREFIX = "pump"

    def __init__(self, context: Context, pump: Pump) -> None:
        super().__init__(context, pump.name, pump.label, pump.horn)
        self.pump = pump
        self._running = self.watch(pump.running)
        self._healthy = [self.watch(name) for name in pump.healthy]
        self._races = {name: Race(self, context.each(Ingress)[name]) for name in pump.spaces}
        self._running_for, self._counting_starts = Timer(self, "run"), Timer(self, "starts")
        self._starts_s: list[float] = []
        self._next_look_s = -inf
        self._was_pumping: Maybe = None
        self._losing, self._long_run, self._frequent, self._fault = map(
            self.alert, (LOSING, LONG_RUN, FREQUENT, FAULT)
        )
        self.followers: list[Monitor] = []
        """Touched when `is_pumping` changes."""

    @property
    def is_pumping(self) -> Maybe:
        """None only just after a start. Nothing counts on a pump that is not seen to run, or has tripped."""
        if self._running.awaited:
            return None
        return bool(self._running.on) and not any(each.on is False for each in self._healthy)

    def evaluate(self) -> None:
        running, is_bilge = self._running.on, self.pump.kind == "bilge"
        self._follow(running)
        self._judge_losing(running)
        detail = f"has run for over {duration(self.pump.max_run_s)} without a stop"
        self._long_run.judge(all_of(is_bilge, running), detail, self.pump.max_run_s)
        self._judge_starts(is_bilge)
        self._judge_fault()
        if self.is_pumping != self._was_pumping:
            self._was_pumping = self.is_pumping
            for follower in self.followers:
                follower.touch()

    def _follow(self, running: Maybe) -> None:
        context, run_s = self.context, self._running_for.elapsed_s
        if running and run_s is None:
            self._starts_s = [*self._starts_s[-2 * MOST_STARTS_PER_H :], context.now_s + context.run_offset_s]
            self._next_look_s = context.now_s
            context.record("pump", self.name, event="start")
        elif running is False and run_s is not None:
            context.record("pump", self.name, event="stop", duration_s=round(run_s, 1))
            for race in self._races.values():
                race.reset()
        self._running_for.held(running, inf)  # a timer that is yet to fall due keeps the clock stored

    def _judge_losing(self, running: Maybe) -> None:
        context, run_s = self.context, self._running_for.elapsed_s
        if run_s is None:
            self._losing.judge(running, "")
            return
        if context.now_s >= self._next_look_s:
            self._next_look_s = context.now_s + LOOK_S
            for race in self._races.values():
                race.look()
        context.wake_at(self._next_look_s)
        losing_in = self._losing_in()
        self._losing.judge(bool(losing_in), f"the water gains on the pump in {', '.join(losing_in)}")

    def _losing_in(self) -> list[str]:
        has_had_time = round(self._running_for.elapsed_s or 0.0, 6) >= LOSING_AFTER_S
        return [race.space.label for race in self._races.values() if race.is_lost and has_had_time]

    def _judge_starts(self, is_bilge: bool) -> None:
        context, starts_s = self.context, self._starts_s
        while starts_s and context.reached(starts_s[0] - context.run_offset_s + HOUR_S):
            del starts_s[0]
        self._counting_starts.held(bool(starts_s), inf)
        is_frequent = is_bilge and len(starts_s) > self.pump.max_starts_per_h
        self._frequent.judge(is_frequent, f"has started {len(starts_s)} times within an hour")

    def _judge_fault(self) -> None:
        inputs = [self._running, *self._healthy]
        has_tripped = any(each.on is False for each in self._healthy)
        details = ["its starter reports a fault"] * has_tripped + faults_of(inputs)
        self._fault.judge(
            any_of(has_tripped, any_faulty(inputs)),
            "; ".join(details),
            raise_s=0.0 if has_tripped or any(each.never_heard for each in inputs) else FAULT_S,
        )

    def status(self) -> PumpStatus:
        run_s = self._running_for.elapsed_s
        return PumpStatus(
            running=self._running.on,
            running_for_s=None if run_s is None else round(run_s),
            starts_last_h=len(self._starts_s),
            losing_in=self._losing_in(),
        )

    def memory(self) -> KeptPump:
        return KeptPump(self._starts_s, {name: race.kept() for name, race in self._races.items()})

    def restore(self, keeper: Keeper) -> None:
        kept = keeper.recall(self.memory_key, KeptPump) or KeptPump()
        self._starts_s = kept.starts_s
        for name, race in self._races.items():
            race.restore(kept.races.get(name, KeptRace()))
