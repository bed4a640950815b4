"""The latest value of each signal, and whether it can be trusted."""

from collections.abc import Iterable
from math import inf

from ...config.ship import Ship
from ...config.wiring import Signal
from ..readings import SMALLEST_NORMAL, ZERO_DRIFT, Bad, Readings, Value
from .logic import Maybe, any_of

# No float32 reaches this. The product of two larger readings could make the oil total infinite.
TOO_LARGE = 2.0**128
# A meter that is hard against its top may read this share of its span low: 0.04 mA of a 4-20 mA loop.
TOP_SHARE = 0.0025

_STALE = Bad("no longer answers")
_NEVER_HEARD = Bad("has never answered")


class Input:
    __slots__ = (
        *("signal", "key", "stale_s", "top", "never_negative", "zero_drift", "is_digital", "watchers"),
        *("value", "reason", "sent", "fresh_until_s", "calm_from", "calm_to", "is_calm", "full_scale"),
    )  # fmt: skip

    def __init__(self, signal: Signal, stale_s: float) -> None:
        self.signal = signal
        self.key = "signal"
        """By which a monitor's table names it, such as "oil"."""
        self.stale_s = stale_s
        self.top = max(signal.range) if signal.range else inf
        self.full_scale = self.top - TOP_SHARE * (self.top - min(signal.range)) if signal.range else inf
        """From here up, the true value may be anything above `top`."""
        self.never_negative = False
        self.zero_drift = ZERO_DRIFT
        """How far below 0 such a reading may wander, and count as 0."""
        self.is_digital = signal.is_digital
        self.watchers: tuple[int, ...] = ()
        self.value: float | None = None
        """None while the reading is bad."""
        self.reason = "not read yet"
        self.sent: Value | None = None
        self.fresh_until_s = inf
        self.calm_from, self.calm_to = -TOO_LARGE, TOO_LARGE
        """While the value moves strictly between these, no watcher need hear of it."""
        self.is_calm = False

    @property
    def on(self) -> Maybe:
        return None if self.value is None else bool(self.value)

    @property
    def awaited(self) -> bool:
        """Just after a start and not yet read: bad, but no cause for an alert."""
        return self.sent is None

    @property
    def never_heard(self) -> bool:
        """It was awaited in vain, so it has been bad since the start."""
        return self.sent is _NEVER_HEARD

    @property
    def faulty(self) -> Maybe:
        return None if self.awaited else self.value is None

    @property
    def off_scale(self) -> bool:
        return self.value is not None and self.value >= self.full_scale

    @property
    def on_scale(self) -> float | None:
        """The value, but no more than the top of the range, past which a meter's figure means nothing."""
        return None if self.value is None else min(self.value, self.top)

    def take(self, sent: Value) -> None:
        self.sent, self.value = sent, None
        if not isinstance(sent, float | int):
            self.reason = sent.reason if isinstance(sent, Bad) else "not a number"
        elif sent and not SMALLEST_NORMAL <= abs(sent) < TOO_LARGE:
            self.reason = "not a usable number"
        elif self.is_digital:
            self.value = bool(sent)
        elif not self.never_negative:
            self.value = sent
        elif sent < -self.zero_drift:
            self.reason = "below zero"
        else:
            self.value = max(sent, 0.0)
        is_number = self.value is not None and not self.is_digital
        self.is_calm = is_number and self.calm_from < (self.value or 0.0) < self.calm_to


class Inputs:
    def __init__(self, ship: Ship) -> None:
        self.by_name = {
            name: Input(signal, ship.links[signal.link].stale_s) for name, signal in ship.signals.items()
        }
        for monitor in reversed(ship.monitors.values()):
            for key, name in monitor.signals():
                self.by_name[name].key = key
        if ship.navigation.berthed:
            self.by_name[ship.navigation.berthed].key = "berthed"
        self._shortest_stale_s = min((each.stale_s for each in self.by_name.values()), default=inf)
        self.next_expiry_s = inf

    def start(self, now_s: float) -> None:
        for each in self.by_name.values():
            each.fresh_until_s = now_s + each.stale_s
        self.next_expiry_s = now_s + self._shortest_stale_s

    def take(self, readings: Readings, now_s: float, touched: set[int]) -> list[str]:
        """Adds to `touched` the watchers of what has changed, and returns the names that are no signals."""
        others, by_name = [], self.by_name
        for name, value in readings.items():
            each = by_name.get(name)
            if each is None:
                others.append(name)
                continue
            each.fresh_until_s = now_s + each.stale_s
            # A ship may have thousands of limit alarms, and nearly every reading of theirs ends here.
            if (
                each.is_calm
                and type(value) is float
                and each.calm_from < value < each.calm_to
                and not -SMALLEST_NORMAL < value < SMALLEST_NORMAL
            ):
                each.value = each.sent = value
            elif value != each.sent:
                each.take(value)
                touched.update(each.watchers)
        return others

    def expire(self, now_s: float) -> list[Input]:
        """Makes bad the inputs that have gone stale, and returns them."""
        # Whatever arrives from now on lasts for the shortest `stale_s`, so a refresh need not come here.
        stale, soonest_s = [], now_s + self._shortest_stale_s
        for each in self.by_name.values():
            if each.fresh_until_s <= now_s:
                each.take(_NEVER_HEARD if each.awaited else _STALE)
                each.fresh_until_s = inf
                stale.append(each)
            elif each.fresh_until_s < soonest_s:
                soonest_s = each.fresh_until_s
        self.next_expiry_s = soonest_s
        return stale


def any_faulty(inputs: Iterable[Input]) -> Maybe:
    return any_of(*[each.faulty for each in inputs])


def faults_of(inputs: Iterable[Input]) -> list[str]:
    """In the watch's words. The signals' names and reasons are in the record and on the Links page."""
    bad = [each for each in inputs if each.value is None]
    readings = [
        " ".join(filter(None, ["no", _role_of(each), "reading"])) for each in bad if not each.is_digital
    ]
    switches = [_role_of(each) for each in bad if each.is_digital]
    if len(switches) > 1:
        readings.append("no signal from its switches")
    elif switches:
        readings.append(f'no signal from its "{switches[0]}" switch' if switches[0] else "no signal")
    return list(dict.fromkeys(readings))


def _role_of(each: Input) -> str:
    return "" if each.key == "signal" else each.key.removesuffix("_switch").replace("_", " ")
