"""Whether an outlet's instruments are fit for a discharge."""

from collections.abc import Sequence

from ...engine.alerts import Kind
from ...engine.inputs import Input, any_faulty, faults_of
from ...engine.logic import Maybe, all_of, any_of
from ...engine.monitor import Monitor
from ...engine.timers import Stopwatch, Timer
from .valve import Valve

FLUSH_S = 300.0

NOT_READY = Kind("not_ready", "caution", "If nobody is flushing or testing it, find out why.")


class Readiness:
    def __init__(
        self, owner: Monitor, healthy: Sequence[str], valve: Valve, fault: Kind, more_wait_s: float
    ) -> None:
        """After a `healthy` signal was off, the permit waits `more_wait_s` longer than it otherwise does."""
        self._healthy = [owner.watch(name) for name in healthy]
        self._valve, self._more_wait_s = valve, more_wait_s
        self._fault, self._not_ready = owner.alert(fault), owner.alert(NOT_READY)
        self._unhealthy_for = Timer(owner, "unhealthy")
        self._healthy_for = Stopwatch(owner.context)
        self.awaits_sample = False

    @property
    def is_healthy(self) -> Maybe:
        return all_of(*[each.on for each in self._healthy])

    def judge(self, in_use: Maybe, needed: Sequence[Input], failed: Maybe = False) -> list[str]:
        """Returns what is wrong with the `needed` readings and the `healthy` signals.

        That raises `.fault` while the outlet is `in_use`. `failed` raises it at any time.
        """
        off = "; ".join(f"{each.signal.name} is off" for each in self._healthy if each.on is False)
        self._fault.diagnosis = self._not_ready.diagnosis = off
        unhealthy = ["an instrument reports a flush, a test or a failure"] if off else []
        inputs = [*needed, *self._healthy]
        troubles = [*faults_of(inputs), *unhealthy]
        is_unfit = self._judge_health(in_use, unhealthy)
        is_faulty = any_of(all_of(in_use, any_faulty(inputs)), is_unfit, failed)
        self._fault.judge(is_faulty, f"fault: {'; '.join(troubles)}")
        return troubles or (["a fresh sample has yet to reach the meter"] if self.awaits_sample else [])

    def _judge_health(self, in_use: Maybe, unhealthy: list[str]) -> Maybe:
        """A flush behind a shut valve is routine, unless it goes on too long."""
        is_healthy = self.is_healthy
        has_sample = self._healthy_for.held(bool(is_healthy), self._more_wait_s)
        self.awaits_sample = (self.awaits_sample or bool(unhealthy)) and not has_sample
        is_off = all_of(in_use, None if is_healthy is None else not is_healthy)
        if is_off and self._valve.may_be_open and (self._unhealthy_for.elapsed_s or 0.0) < FLUSH_S:
            self._unhealthy_for.resume(FLUSH_S)
        is_unfit = self._unhealthy_for.held(is_off, FLUSH_S)
        self._not_ready.judge(all_of(is_off, not is_unfit), f"not ready: {'; '.join(unhealthy)}")
        return is_unfit or (None if is_off is None else False)
