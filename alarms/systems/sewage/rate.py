"""The rate of untreated sewage: MEPC.157(55).

So much may go for each mile sailed. That is judged over the discharge so far, or its last day, and with a
fifth more over any hour. The hour takes in earlier discharges, so stopping and starting gains nothing.
"""

from msgspec import Struct, field

from ....config.systems.sewage import m3_per_nm
from ...engine.alerts import Kind
from ...engine.logic import all_of
from ...phrases import Facts
from ..outlets.discharge import Discharge, Witness, rounded
from ..outlets.meter import Meter
from ..outlets.outlet import Outlet

HOUR_S, DAY_S = 3600.0, 86400.0
HOURLY_SHARE = 1.2  # 3.2
# A pump's first seconds say nothing of its mean.
SHORTEST_DISCHARGE_S = 600.0
SLOTS = 30
LOOK_S = 1.0

RATE = Kind("rate", "alarm", "Throttle the pump or sail faster, then acknowledge to go on.", latched=True)


class Tally(Struct, array_like=True):
    span_s: float = 0.0
    volume_m3: float = 0.0
    timed_s: float = 0.0
    """Of the span, how much had both a discharge and a known speed."""
    sailed_nm: float = 0.0

    @property
    def mean_kn(self) -> float | None:
        return self.sailed_nm * HOUR_S / self.timed_s if self.timed_s else None

    def add(self, other: "Tally", times: float = 1.0) -> None:
        self.span_s += other.span_s * times
        self.volume_m3 += other.volume_m3 * times
        self.timed_s += other.timed_s * times
        self.sailed_nm += other.sailed_nm * times


class Window(Struct):
    """The last `length_s`, in slots, of which the oldest counts in part."""

    length_s: float
    slots: list[Tally] = []

    def extend(self, second: Tally, span_s: float) -> None:
        """Adds `span_s` in which each second was like that one."""
        slots, slot_s, left_s = self.slots, self.length_s / SLOTS, min(span_s, self.length_s)
        while left_s > 1e-6:
            if not slots or slots[-1].span_s >= slot_s - 1e-6:
                slots.append(Tally())
            step_s = min(left_s, slot_s - slots[-1].span_s)
            slots[-1].add(second, step_s)
            left_s -= step_s
        excess_s = sum(slot.span_s for slot in slots) - self.length_s
        while slots and excess_s >= slots[0].span_s:
            excess_s -= slots.pop(0).span_s
        if excess_s > 0:
            slots[0].add(slots[0], -excess_s / slots[0].span_s)

    def total(self) -> Tally:
        total = Tally()
        for slot in self.slots:
            total.add(slot)
        return total


class KeptRate(Struct):
    discharge: Window = field(default_factory=lambda: Window(DAY_S))
    hour: Window = field(default_factory=lambda: Window(HOUR_S))


class SewageRate(Witness):
    def __init__(self, outlet: Outlet, flow: Meter) -> None:
        self._outlet, self._flow, self._context = outlet, flow, outlet.owner.context
        outlet.log.witnesses.append(self)
        self.alert = outlet.owner.alert(RATE)
        self.kept = KeptRate()
        self._m3_per_nm = m3_per_nm(self._context.ship)
        self._second: Tally | None = None
        """What each second has brought since the last look. None while nothing goes out."""
        self._looked_s: float | None = None

    @property
    def allowed_m3_per_h(self) -> float | None:
        """At the present speed."""
        speed_kn = self._outlet.navigation.speed_kn
        return None if speed_kn is None else rounded(self._m3_per_nm * speed_kn)

    def judge(self) -> None:
        self._catch_up()
        outlet, kept = self._outlet, self.kept
        is_going = outlet.may_let_out or outlet.lets_out
        self._second = self._this_second() if is_going else None
        if is_going:
            self._context.wake_at(self._context.now_s + LOOK_S)
        elif is_going is False:
            kept.discharge.slots.clear()
        so_far, hour = kept.discharge.total(), kept.hour.total()
        excess = (
            self._excess(so_far, max(so_far.span_s, SHORTEST_DISCHARGE_S), "in this discharge")
            or self._excess(hour, HOUR_S * HOURLY_SHARE, "within an hour")
            or ("the flow meter is at the top of its range" if self._flow.input.off_scale else "")
        )
        # It stands until the valve is shut, even if the mean comes down as the flow dies away.
        has_cause = self.alert.has_cause
        detail = self.alert.detail if has_cause else f"rate too high: {excess}"
        self.alert.judge(all_of(is_going, has_cause or bool(excess)), detail)

    def _catch_up(self) -> None:
        now_s, kept = self._context.now_s, self.kept
        span_s, self._looked_s = 0.0 if self._looked_s is None else now_s - self._looked_s, now_s
        if self._second:
            kept.discharge.extend(self._second, span_s)
        kept.hour.extend(self._second or Tally(span_s=1.0), span_s)
        while kept.hour.slots and not (kept.hour.slots[0].volume_m3 or kept.hour.slots[0].timed_s):
            del kept.hour.slots[0]

    def _this_second(self) -> Tally:
        speed_kn, volume_m3 = self._outlet.navigation.speed_kn, self._outlet.log.m3_per_s
        return Tally(1.0, volume_m3) if speed_kn is None else Tally(1.0, volume_m3, 1.0, speed_kn / HOUR_S)

    def _excess(self, tally: Tally, counted_s: float, when: str) -> str:
        if tally.mean_kn is None:
            return ""
        allowed_m3 = self._m3_per_nm * tally.mean_kn * counted_s / HOUR_S
        if round(tally.volume_m3 - allowed_m3, 6) <= 0:
            return ""
        return f"more has gone {when} than the {allowed_m3:.1f} m3 that {tally.mean_kn:.1f} kn allows"

    def countdown(self) -> tuple[float, str] | None:
        """Until the discharge has used up its allowance, at this flow and its mean speed."""
        so_far, m3_per_s = self.kept.discharge.total(), self._outlet.log.m3_per_s
        allowed_m3_per_s = self._m3_per_nm * (so_far.mean_kn or 0.0) / HOUR_S
        if not 0 < allowed_m3_per_s < m3_per_s:
            return None
        at_first_s = (allowed_m3_per_s * SHORTEST_DISCHARGE_S - so_far.volume_m3) / m3_per_s
        later_s = (allowed_m3_per_s * so_far.span_s - so_far.volume_m3) / (m3_per_s - allowed_m3_per_s)
        return max(at_first_s, later_s, 0.0), "the rate will be too high"

    def observe(self, discharge: Discharge) -> None:
        if mean_kn := self.kept.discharge.total().mean_kn:
            allowed_m3_per_h = round(self._m3_per_nm * mean_kn, 2)
            discharge.figures |= {"mean_speed_kn": round(mean_kn, 2), "allowed_m3_per_h": allowed_m3_per_h}
        if self.alert.has_cause:
            discharge.exceed("rate", self.alert.detail)

    def sample(self) -> Facts:
        return {"allowed_m3_per_h": self.allowed_m3_per_h}
