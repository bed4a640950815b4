"""The four limits of a scrubber, after MEPC.340(77) as ClassNK's rules (NK-MP, annex on EGCS) give it."""

from ....config.systems.scrubbers import (
    PAH_CEILING_SHARE,
    PH_DROP_UNDER_WAY,
    PH_LIMIT,
    RATIO_LIMITS,
    TURBIDITY_CEILING_SHARE,
    TURBIDITY_LIMIT_FNU,
    Scrubber,
)
from ...engine.alerts import Kind
from ...engine.inputs import Input
from ...engine.logic import Maybe, all_of
from ...engine.monitor import Monitor
from ...figures import number
from ...phrases import Facts
from ..emission_waters import EmissionWaters
from ..outlets.meter import Meter
from .window import Window

TRANSIENT_S = 60.0
RECOVERY_S = 60.0
ALLOWANCE_S, ALLOWANCE_SPAN_S = 15 * 60.0, 12 * 3600.0
TURBIDITY_MEAN_S = 15 * 60.0
NEAR_SHARE, NEAR_PH = 0.9, 0.1
# With its engines stopped the analyser breathes air, and a ratio of two zeros means nothing.
LEAST_CO2_PERCENT = 0.5
UNDER_WAY_KN = 1.0

_CLOSE_THE_LOOP = "Go to closed loop or change fuel. Never shut the overboard valve against the pumps."
RATIO = Kind("ratio", "alarm", "Raise the wash water's flow or lower the load. Prepare to change fuel.")
PH = Kind("ph", "alarm", f"Raise the flow or the dosing. If that fails: {_CLOSE_THE_LOOP}")
PAH = Kind("pah", "alarm", _CLOSE_THE_LOOP)
TURBIDITY = Kind("turbidity", "alarm", _CLOSE_THE_LOOP)


class Limit:
    """One quantity against its limit. `read` sets the two, and `judge` then applies the delays."""

    title: str
    unit = ""
    digits = 1
    value: float | None = None
    limit: float

    def __init__(self, owner: Monitor, kind: Kind, outlet: str, other: str | None) -> None:
        self.alert, self._context = owner.alert(kind), owner.context
        self._outlet, self._other = owner.watch(outlet), owner.watch_if_fitted(other)
        self.inputs = [self._outlet, *([self._other] if self._other else [])]
        self.windows: dict[str, Window] = {}
        self._last_out: float | None = None

    @property
    def is_beyond(self) -> Maybe:
        """A meter at the top of its range may be hiding anything."""
        return None if self.value is None else self._outlet.off_scale or round(self.value - self.limit, 6) > 0

    @property
    def is_near(self) -> Maybe:
        return None if self.value is None else self.value >= NEAR_SHARE * self.limit

    def pass_time(self, elapsed_s: float, in_use: Maybe) -> None:
        """Books the time since the last `read`."""

    def read(self) -> None:
        raise NotImplementedError

    def judge(self, in_use: Maybe) -> None:
        self._judge(in_use, self.is_beyond, TRANSIENT_S)

    def in_words(self) -> str:
        value = number(self.value or 0.0, self.digits) + self.unit
        more = " or more" if self._outlet.off_scale else ""
        return f"{self.title} {value}{more}; the limit is {number(self.limit, self.digits)}"

    def facts(self) -> Facts:
        """For the status and the recorder alike."""
        raise NotImplementedError

    def _judge(self, in_use: Maybe, is_out: Maybe, raise_s: float, why: str = "") -> None:
        clear_s = 0.0 if in_use is False else RECOVERY_S
        self.alert.judge(all_of(in_use, is_out), self.in_words() + why if is_out else "", raise_s, clear_s)
        if is_out:
            self._last_out = self.value
        elif self.alert.has_cause and self.value is not None and self._last_out is not None:
            now, before = (number(each, self.digits) for each in (self.value, self._last_out))
            self.alert.detail = (
                f"{self.title} {now}{self.unit}, after {before}; "
                f"it must keep to its limit for {RECOVERY_S:.0f} s"
            )

    def _over_inlet(self) -> float | None:
        outlet, inlet = self._outlet.value, self._other.value if self._other else 0.0
        return None if outlet is None or inlet is None else max(outlet - max(inlet, 0.0), 0.0)


class Ratio(Limit):
    title = "SO2/CO2"

    def __init__(self, owner: Monitor, scrubber: Scrubber, waters: EmissionWaters) -> None:
        super().__init__(owner, RATIO, scrubber.so2, scrubber.co2)
        self._waters, self.limit = waters, max(RATIO_LIMITS.values())

    def read(self) -> None:
        so2_ppm, co2_percent = _of(self._outlet), _of(self._other)
        self.limit, self.value = RATIO_LIMITS[self._waters.sulphur_limit_percent], None
        if so2_ppm is not None and co2_percent is not None:
            self.value = max(so2_ppm, 0.0) / max(co2_percent, LEAST_CO2_PERCENT)

    def facts(self) -> Facts:
        return {
            "ratio": _tidy(self.value),
            "ratio_limit": self.limit,
            "so2_ppm": _tidy(_of(self._outlet)),
            "co2_percent": _tidy(_of(self._other)),
        }


class Acidity(Limit):
    title, digits = "pH", 2

    def __init__(self, owner: Monitor, scrubber: Scrubber, waters: EmissionWaters) -> None:
        super().__init__(owner, PH, scrubber.ph, scrubber.ph_inlet)
        self._navigation, self._own_limit = waters.navigation, scrubber.ph_limit
        self.limit = scrubber.ph_limit or PH_LIMIT

    @property
    def is_beyond(self) -> Maybe:
        return None if self.value is None else round(self.limit - self.value, 5) > 0

    @property
    def is_near(self) -> Maybe:
        return None if self.value is None else round(self.value - self.limit, 5) < NEAR_PH

    def read(self) -> None:
        self.value, self.limit, inlet = self._outlet.value, self._own_limit or PH_LIMIT, _of(self._other)
        is_under_way = (self._navigation.speed_kn or 0.0) >= UNDER_WAY_KN
        if is_under_way and inlet is not None and not self._own_limit:
            self.limit = min(PH_LIMIT, inlet - PH_DROP_UNDER_WAY)

    def facts(self) -> Facts:
        return {"ph": _tidy(self.value), "ph_limit": _tidy(self.limit), "ph_inlet": _tidy(_of(self._other))}


class AllowedLimit(Limit):
    """It may be passed, as far as its ceiling, for 15 minutes in any 12 hours."""

    ceiling_share: float

    def __init__(self, owner: Monitor, kind: Kind, outlet: str, inlet: str | None) -> None:
        super().__init__(owner, kind, outlet, inlet)
        self.windows["above"] = Window(ALLOWANCE_SPAN_S, slot_s=300.0)
        self.is_spending = False

    @property
    def left_s(self) -> float:
        return max(ALLOWANCE_S - self.windows["above"].total, 0.0)

    def pass_time(self, elapsed_s: float, in_use: Maybe) -> None:
        self.windows["above"].add(1.0 if self.is_spending else None, elapsed_s)

    def judge(self, in_use: Maybe) -> None:
        self.is_spending = bool(in_use and self.is_beyond)
        if not self.is_spending:
            self._judge(in_use, self.is_beyond, 0.0)
        elif self._outlet.off_scale or round((self.value or 0.0) - self.limit * self.ceiling_share, 6) > 0:
            self._judge(in_use, True, 0.0)
        elif not self.left_s:
            self._judge(in_use, True, 0.0, ", and it has been above that for 15 min in 12 h")
        else:
            self._judge(in_use, self.alert.has_cause, 0.0)
            self._context.wake_at(self._context.now_s + self.left_s + 0.001)


class Pah(AllowedLimit):
    title, unit, digits, ceiling_share = "PAH", " µg/L", 0, PAH_CEILING_SHARE

    def __init__(self, owner: Monitor, scrubber: Scrubber, flow: Meter) -> None:
        super().__init__(owner, PAH, scrubber.pah, scrubber.pah_inlet)
        self._scrubber, self._flow = scrubber, flow
        self.limit = scrubber.pah_limit_ug_per_l(0.0)

    def read(self) -> None:
        flow = self._flow.counted
        self.limit = self._scrubber.pah_limit_ug_per_l(flow or 0.0)
        self.value = None if flow is None else self._over_inlet()

    def facts(self) -> Facts:
        return {
            "pah_ug_per_l": _tidy(self.value),
            "pah_limit_ug_per_l": _tidy(self.limit),
            "pah_inlet_ug_per_l": _tidy(_of(self._other)),
        }


class Turbidity(AllowedLimit):
    """Bubbles make it jump, so its limit is for a rolling mean."""

    title, unit, ceiling_share, limit = "turbidity", " FNU", TURBIDITY_CEILING_SHARE, TURBIDITY_LIMIT_FNU

    def __init__(self, owner: Monitor, scrubber: Scrubber) -> None:
        super().__init__(owner, TURBIDITY, scrubber.turbidity, scrubber.turbidity_inlet)
        self.windows["mean"] = Window(TURBIDITY_MEAN_S, slot_s=15.0)
        self._now_fnu: float | None = None

    def pass_time(self, elapsed_s: float, in_use: Maybe) -> None:
        super().pass_time(elapsed_s, in_use)
        self.windows["mean"].add(self._now_fnu if in_use else None, elapsed_s)

    def read(self) -> None:
        self._now_fnu, mean_fnu = self._over_inlet(), self.windows["mean"].mean
        self.value = self._now_fnu if self._now_fnu is None or mean_fnu is None else mean_fnu

    def facts(self) -> Facts:
        return {
            "turbidity_fnu": _tidy(self.value),
            "turbidity_limit_fnu": self.limit,
            "turbidity_outlet_fnu": _tidy(_of(self._outlet)),
            "turbidity_inlet_fnu": _tidy(_of(self._other)),
        }


def _of(signal: Input | None) -> float | None:
    return signal.value if signal else None


def _tidy(value: float | None) -> float | None:
    return None if value is None else round(float(value), 2)
