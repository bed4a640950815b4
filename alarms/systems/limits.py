"""An alarm on one signal: a pressure, a level, a supply."""

from collections.abc import Iterator
from math import floor, inf, log10

from ...config.ship import Ship
from ...config.systems.limits import Limit
from ..engine.alerts import Kind
from ..engine.context import Context
from ..engine.inputs import faults_of
from ..engine.monitor import Monitor
from ..engine.system import System
from ..figures import Figure, given, number, switch

FAULT = Kind(
    "fault", "warning", "This alarm cannot work. Check the value locally, and have the sensor mended."
)
USUAL_ADVICE = "Find the cause, or call the duty engineer."
MOST_DIGITS = 6


class LimitWatch(Monitor):
    __slots__ = ("_above", "_below", "_clear", "_fault", "_input", "_limit", "_limit_alert")

    def __init__(self, context: Context, limit: Limit) -> None:
        super().__init__(context, limit.name, limit.label, limit.horn)
        self._limit = limit
        # A switch reads as 0 or 1, so `when` is a limit halfway between.
        self._above = 0.5 if limit.when is True else inf if limit.above is None else limit.above
        self._below = 0.5 if limit.when is False else -inf if limit.below is None else limit.below
        hysteresis = limit.hysteresis if limit.when is None else 0.0
        self._clear = self._below, self._above
        """Where the value must be for the cause to go."""
        if hysteresis:
            self._clear = round(self._below + hysteresis, 9), round(self._above - hysteresis, 9)
        self._input = self.watch(limit.signal, *self._clear)
        self._limit_alert = self.alert(Kind("limit", limit.priority, limit.advice or USUAL_ADVICE))
        self._fault = self.alert(FAULT)

    def evaluate(self) -> None:
        value = self._input.value
        low, high = self._clear if self._limit_alert.has_cause else (self._below, self._above)
        beyond = None if value is None else not low <= value <= high
        self._limit_alert.judge(beyond, self._describe(value) if beyond else "", self._limit.delay_s)
        self._fault.judge(self._input.faulty, f"sensor fault: {''.join(faults_of([self._input]))}")

    def _describe(self, value: float | None) -> str:
        assert value is not None
        if self._limit.when is not None:
            return "its alarm contact has tripped"
        shown = f"{number(value, _digits(self._limit))} {self._input.signal.measured_in}".rstrip()
        if self._below <= value <= self._above:
            return f"{shown}, not yet clear of its limit"
        if value > self._above:
            return f"{shown} is above the limit of {self._above:g}"
        return f"{shown} is below the limit of {self._below:g}"


def _digits(limit: Limit) -> int:
    """Three figures of the limit are as many as anyone acts on, unless it was itself given with more."""
    bounds = [abs(each) for each in (limit.above, limit.below) if each is not None]
    least = min(max(2 - floor(log10(max(bounds) or 1)), 0), MOST_DIGITS)
    exact = (n for n in range(least, MOST_DIGITS) if all(round(each, n) == each for each in bounds))
    return next(exact, MOST_DIGITS)


def _figures(ship: Ship, limit: Limit) -> Iterator[Figure]:
    signal = ship.signals[limit.signal]
    if signal.is_digital:
        yield Figure(
            "", "Alarm", words=switch("yes", "no") if limit.when else switch("no", "yes"), signal=signal.name
        )
    else:
        limits = given({"High": limit.above, "Low": limit.below})
        yield Figure(
            "", "Reading", signal.measured_in, _digits(limit), signal=signal.name, limits=limits, trend=True
        )


SYSTEM = System[Limit, LimitWatch](
    title="Other alarms",
    noun="alarm",
    watch=LimitWatch,
    alerts={
        "limit": (10601, "LIMIT PASSED"),
        "fault": (10602, "SENSOR BAD"),
    },
    figures=_figures,
    in_status=False,
)
