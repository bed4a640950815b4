"""Limit alarms. They have no physics: the value that a signal is given is the truth."""

from collections.abc import Iterator
from math import inf

from ...config.ship import Ship
from ...config.systems.limits import Limit
from ..physics.sensor import span_of
from ..survey.monitor import MonitorTests, Plan
from ..survey.steps import Procedure, raised, settled, trial
from ..survey.stimuli import just_above, just_below, units_of
from ..voyages.deck import Deck, Story
from ..voyages.truth import NOTICE_S, Scene, Truth
from .system import Quiet, System

CLAUSE = "The ship's file"
SOLE_SENSOR = "limit sensor"


def _within(ship: Ship, limit: Limit, so_far: Quiet) -> Quiet:
    """Of all the limits on its signal."""
    limits = [each for each in ship.of(Limit).values() if each.signal == limit.signal]
    signal = ship.signals[limit.signal]
    if signal.is_digital:
        return {signal.name: not limits[0].when}
    floor = max((each.below for each in limits if each.below is not None), default=-inf)
    ceiling = min((each.above for each in limits if each.above is not None), default=inf)
    if floor <= so_far[signal.name] <= ceiling:
        return {}
    low, high = span_of(signal)
    low, high = max(low, floor), min(high, ceiling)
    if high == inf:
        return {signal.name: low + max(abs(low) / 2, 1.0)}
    return {signal.name: high - max(abs(high) / 2, 1.0) if low == -inf else (low + high) / 2}


class LimitTests(MonitorTests):
    fault_priority = "warning"

    def __init__(self, plan: Plan, limit: Limit) -> None:
        super().__init__(plan, limit, limit.signal)
        self._limit = limit

    def procedures(self) -> Iterator[Procedure]:
        limit, alert, signal = self._limit, f"{self.name}.limit", self._limit.signal
        at_rest = settled({signal: self.plan.quiet[signal]}, [alert])
        steps, expected = list(at_rest), raised(alert, limit.priority, limit.delay_s)
        for word, stimulus, value in self._breaches():
            steps += [trial(f"{alert}.{word}", CLAUSE, stimulus, {signal: value}, expected), *at_rest]
        yield Procedure(limit.label, steps, self.vital, units_of(self.ship, self.vital))

    def _breaches(self) -> Iterator[tuple[str, str, float | bool]]:
        limit, signal = self._limit, self.ship.signals[self._limit.signal]
        if limit.when is not None:
            yield "when", f"{signal.name} goes {'on' if limit.when else 'off'}", limit.when
        for word, bound, beyond in (("above", limit.above, just_above), ("below", limit.below, just_below)):
            if bound is not None:
                value = beyond(signal, bound, abs(bound) / 1000 or 0.001)
                yield word, f"{signal.name} at {value:.6g}, {word} {bound:g}", value


def _size(limit: Limit) -> float:
    return abs(limit.above or limit.below or 1.0)


def _straying(deck: Deck, limit: Limit) -> Story:
    """A signal that a model drives is left to it."""
    bounds = [bound for bound in (limit.above, limit.below) if bound is not None]
    models = deck.scene.around.models.values()
    while not any(limit.signal in signals for model in models for signals in model.drives.values()):
        yield deck.some(200, 3000)
        value = (
            deck.random.choice(bounds) + _size(limit) * deck.random.uniform(-0.2, 0.2)
            if bounds
            else limit.when
        )
        yield from deck.spell(
            limit.signal, value, deck.quiet[limit.signal], deck.some(5, 2 * limit.delay_s + 300)
        )


class Excursions(Truth):
    def __init__(self, scene: Scene, limit: Limit) -> None:
        super().__init__(scene, limit.name)
        self._limit, self._alert = limit, f"{limit.name}.limit"
        margin = _size(limit) / 100
        self._low = -inf if limit.below is None else limit.below - margin
        self._high = inf if limit.above is None else limit.above + margin

    def look(self) -> None:
        scene, limit = self.scene, self._limit
        is_beyond = self._is_beyond(scene.around.held.get(limit.signal))
        is_untold = is_beyond and not scene.stands(self._alert, f"{self.name}.fault")
        has_failed = is_untold and scene.failure and limit.signal in scene.failure.parts
        blind_spot = SOLE_SENSOR if has_failed and not self._is_beyond(scene.reading(limit.signal)) else None
        if self.is_overdue("limit", is_untold, limit.delay_s + NOTICE_S, blind_spot):
            raise self.breach(f"{limit.signal} is beyond its limit, untold", (self._alert, "active"))

    def _is_beyond(self, value: float | None) -> bool:
        if value is None:
            return False
        return not self._low <= value <= self._high if self._limit.when is None else value == self._limit.when


SYSTEM = System[Limit](
    quiet=_within,
    tests=LimitTests,
    mishaps=[_straying],
    gauges=lambda limit: {limit.signal: _size(limit)} if limit.when is None else {},
    truth=Excursions,
    blind_spots=[SOLE_SENSOR],
)
