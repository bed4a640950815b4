"""Parts for plant that has a `Permit`, but no outlet to the sea."""

from collections.abc import Callable, Sequence
from math import inf

from msgspec import Struct

from ...config.systems.interlocked import Interlocked
from ..engine.alerts import Kind
from ..engine.inputs import Input, any_faulty, faults_of
from ..engine.logic import Maybe, all_of, any_of
from ..engine.monitor import Monitor
from ..engine.timers import Stopwatch
from ..figures import duration
from ..phrases import Facts
from ..records import format_time

FROZEN_S = 3600.0
TICK_S = 10.0
"""At most this much of a spell is lost in a power cut."""

FROZEN = Kind("frozen", "caution", "Compare it with a local instrument, and have the sensor checked.")


class Instruments:
    """`.fault` for a reading that is lost, and `.frozen` for one that is too steady to be true."""

    def __init__(
        self, owner: Monitor, plant: Interlocked, fault: Kind, lively: Sequence[Input | None]
    ) -> None:
        """The `lively` readings never rest while the plant works."""
        self._healthy = [owner.watch(name) for name in plant.healthy]
        self.fault, self._frozen = owner.alert(fault), owner.alert(FROZEN)
        self._still_for = {each: Stopwatch(owner.context) for each in lively if each}
        self._last: dict[Input, float] = {}

    def objections(self, needed: Sequence[Input]) -> list[str]:
        is_unfit = any(each.on is False for each in self._healthy)
        return [*faults_of([*needed, *self._healthy]), *["its instruments are not ready"] * is_unfit]

    def judge(self, is_watched: Maybe, inputs: Sequence[Input]) -> None:
        is_unfit = any_of(
            any_faulty([*inputs, *self._healthy]), *[each.on is False for each in self._healthy]
        )
        self.fault.judge(all_of(is_watched, is_unfit), f"fault: {'; '.join(self.objections(inputs))}")

    def judge_frozen(self, is_working: Maybe) -> None:
        hung = []
        for each, still_for in self._still_for.items():
            if each.value is not None and self._last.get(each) != each.value:
                self._last[each] = each.value
                still_for.reset()
            if still_for.held(is_working, FROZEN_S):
                hung.append(each.key.replace("_", " "))
        self._frozen.judge(bool(hung), f"its {' and '.join(hung)} reading has not changed for an hour")


class Sampler:
    def __init__(self, owner: Monitor, every_s: float) -> None:
        self._owner, self._every_s, self._next_s = owner, every_s, -inf

    def follow(self, is_wanted: Maybe, readings: Callable[[], Facts]) -> None:
        context = self._owner.context
        if is_wanted and context.reached(self._next_s):
            self._next_s = context.now_s + self._every_s
            context.wake_at(self._next_s)
            context.record("sample", self._owner.name, **readings())


class KeptSpell(Struct):
    started: str
    ended: str
    """When it was last seen to go on."""
    duration_s: float = 0.0
    figures: dict[str, float | None] = {}
    exceeded_because: dict[str, str] = {}
    estimated: bool = False
    interrupted: bool = False


class Spell:
    """One operation, from its `start` record to its `end`. It outlasts a restart and a short pause."""

    def __init__(self, owner: Monitor, kind: str, pause_s: float, facts: Callable[[], Facts]) -> None:
        """Both records get the `facts` of their moment."""
        self._owner, self._kind, self._pause_s, self._facts = owner, kind, pause_s, facts
        self.kept: KeptSpell | None = None
        self._on_since_s: float | None = None
        self._paused_for = Stopwatch(owner.context)

    def follow(self, on: Maybe, is_over: bool = False) -> KeptSpell | None:
        """Gives the account while it goes on, to add to. One that `is_over` waits for no pause."""
        context, kept = self._owner.context, self.kept
        now = format_time(context.utc_s) if on or self._on_since_s is not None else ""
        if kept and self._on_since_s is not None:
            kept.duration_s, kept.ended = kept.duration_s + context.now_s - self._on_since_s, now
            kept.estimated |= on is None
        if on and not kept:
            self.kept = kept = KeptSpell(now, now)
            context.record(self._kind, self._owner.name, event="start", **self._facts())
        if on is not None or self._on_since_s is not None:
            self._on_since_s = None if on is False else context.now_s
        if kept and self._paused_for.held(on is False, 0.0 if is_over else self._pause_s):
            self._end(kept)
        if self._on_since_s is None:
            return None
        context.wake_at((context.now_s // TICK_S + 1) * TICK_S)
        return kept

    def _end(self, kept: KeptSpell) -> None:
        self.kept = None
        self._paused_for.reset()
        self._owner.context.record(
            self._kind,
            self._owner.name,
            event="end",
            started=kept.started,
            ended=kept.ended,
            duration_s=round(kept.duration_s, 1),
            **self._facts(),
            **{key: None if value is None else round(value, 4) for key, value in kept.figures.items()},
            estimated=kept.estimated or kept.interrupted,
            interrupted=kept.interrupted,
            exceedance=bool(kept.exceeded_because),
            exceeded_because=list(kept.exceeded_because.values()),
        )

    def restore(self, kept: KeptSpell | None) -> None:
        self.kept = kept
        if kept:
            kept.interrupted = True


def extreme(kept: KeptSpell, key: str, value: float | None, pick: Callable[[list[float]], float]) -> None:
    """Keeps the `min` or the `max` of a reading."""
    known = [each for each in (kept.figures.get(key), value) if each is not None]
    kept.figures[key] = pick(known) if known else None


def spell_in_words(data: Facts, what: str, figures: Sequence[str]) -> str:
    if data["event"] == "start":
        return ", ".join([f"{what} began", *figures])
    flags = filter(data.get, ("estimated", "interrupted", "exceedance"))
    told = ", ".join([f"{what} ended after {duration(data['duration_s'])}", *figures, *flags])
    return ": ".join(filter(None, [told, "; ".join(data["exceeded_because"])]))
