"""`[alarms.NAME]`: a limit on any signal."""

from collections.abc import Iterable, Iterator
from math import inf
from typing import ClassVar

from ..doubts.doubt import Doubt
from ..doubts.readings import span_of
from ..monitors import Priority, Sensor, Sensors, Watched
from ..reading.document import Keys, Section
from ..reading.monitors import read_monitor
from ..reading.names import Names
from ..reading.values import (
    Wrong,
    amount,
    figure,
    flag,
    one_of,
    seconds,
    text,
)
from ..ship import Ship
from .table import Table


class Limit(Watched, frozen=True, kw_only=True):
    signal: str
    above: float | None = None
    below: float | None = None
    when: bool | None = None
    delay_s: float = 0.0
    hysteresis: float = 0.0
    priority: Priority = "alarm"
    advice: str = ""

    SENSORS: ClassVar[Sensors] = {"signal": Sensor(shared=True, slowest_s=inf)}


def _read(name: str, section: Section, names: Names) -> Limit | None:
    has_bound = "above" in section or "below" in section
    of_right_kind = names.analogue if has_bound else names.digital
    keys: Keys = {
        "signal": of_right_kind if has_bound != ("when" in section) else names.signal,
        "above": figure,
        "below": figure,
        "when": lambda value: value == "on" if value in ("on", "off") else flag(value),
        "delay_s": seconds,
        "hysteresis": amount(),
        "priority": _limit_priority,
        "advice": text,
    }
    values = read_monitor(name, section, names, Limit, keys)
    section.require(signal="the name of the signal to watch")
    if has_bound:
        section.forbid(["when"], "cannot be combined with above or below")
    elif "when" not in section:
        section.fail("", "has no limit. Give above or below, or for a digital signal when = true or false.")
    if values.get("above", inf) - values.get("below", -inf) < values.get("hysteresis", 0):
        section.fail("above", "leaves no normal band over below. Move them apart, or lessen hysteresis.")
    return Limit(**values) if section.is_sound else None


def _limit_priority(value: object) -> str:
    if value == "emergency":
        raise Wrong('"emergency" is kept for water ingress, which must sound unlike the rest. Use "alarm".')
    return one_of("alarm", "warning", "caution")(value)


def _limits(ship: Ship, limit: Limit) -> Iterator[str]:
    unit = ship.signals[limit.signal].measured_in
    bounds = {"above": limit.above, "below": limit.below}
    causes = [f"{side} {bound:g} {unit}".strip() for side, bound in bounds.items() if bound is not None]
    cause = " or ".join(causes) or ("on" if limit.when else "off")
    delay = f" for {limit.delay_s:g} s" if limit.delay_s else ""
    back = f"; clears once it is back by {limit.hysteresis:g} {unit}" if causes and limit.hysteresis else ""
    yield f"{limit.priority} when {limit.signal} is {cause}{delay}{back}".strip()


def _doubts(ship: Ship, limit: Limit) -> Iterator[Doubt]:
    lowest, highest = span_of(ship.signals[limit.signal])
    if limit.above is not None and limit.above >= highest:
        text = f"can never be passed, as {limit.signal} ends at {highest:g}. Mend the limit or the scale."
        yield Doubt("above", "out-of-reach", text, blinds=True)
    if limit.below is not None and limit.below <= lowest:
        text = f"can never be passed, as {limit.signal} begins at {lowest:g}. Mend the limit or the scale."
        yield Doubt("below", "out-of-reach", text, blinds=True)


def _twins(limits: Iterable[Limit]) -> Iterator[tuple[str, Doubt]]:
    """Two limits may share a signal. With the same bounds and delay too, one was copied and not finished."""
    first: dict[object, str] = {}
    for each in limits:
        twin = first.setdefault((each.signal, each.above, each.below, each.when, each.delay_s), each.name)
        if twin != each.name:
            text = f"watches {each.signal} just as {twin} does. Name its own signal."
            yield each.name, Doubt("signal", "shared", text, blinds=True)


TABLE = Table(
    title="Limit alarms", shape=Limit, read=_read, limits=_limits, doubts=_doubts, joint_doubts=_twins
)
