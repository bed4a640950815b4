"""Whether an outlet's instruments are fit for a discharge."""

from collections.abc import Sequence

from ...engine.alerts import Kind
from ...engine.inputs import Input, any_faulty, faults_of
from ...engine.logic import Maybe, all_of, any_of
from ...engine.monitor import Monitor


class Readiness:
    def __init__(self, owner: Monitor, healthy: Sequence[str], fault: Kind) -> None:
        self._healthy = [owner.watch(name) for name in healthy]
        self._fault = owner.alert(fault)

    @property
    def is_healthy(self) -> Maybe:
        return all_of(*(each.on for each in self._healthy))

    def judge(self, in_use: Maybe, needed: Sequence[Input], failed: Maybe = False) -> list[str]:
        """Returns what is wrong with the `needed` readings and the `healthy` signals.

        That raises `.fault` while the outlet is `in_use`. `failed` raises it at any time.
        """
        unhealthy = [f"{each.signal.name} is off" for each in self._healthy if each.on is False]
        inputs = [*needed, *self._healthy]
        troubles = [*faults_of(inputs), *unhealthy]
        is_troubled = any_of(any_faulty(inputs), bool(unhealthy))
        self._fault.judge(any_of(all_of(in_use, is_troubled), failed), f"fault: {'; '.join(troubles)}")
        return troubles
