"""An oil content meter, and the oil that it sees go overboard."""

from ...engine.alerts import Kind
from ...engine.logic import Maybe, all_of
from ...figures import number
from ...phrases import Facts
from .discharge import Discharge, Witness, rounded
from .outlet import Outlet

FROZEN_S = 1800.0

FROZEN = Kind("frozen", "caution", "See that the meter's sample comes from the effluent, and is flowing.")


class OilMeter(Witness):
    def __init__(self, outlet: Outlet, signal: str) -> None:
        self._outlet = outlet
        self.meter = outlet.meter(signal, "oil_ppm")
        self.input = self.meter.input
        outlet.log.witnesses.append(self)
        self._frozen = outlet.owner.alert(FROZEN)

    @property
    def l_per_s(self) -> float:
        return (self.meter.counted or 0.0) * self._outlet.log.m3_per_s / 1000

    def reaches(self, limit_ppm: float) -> Maybe:
        """A meter at the top of its range may be at any limit."""
        return None if self.input.value is None else self.input.value >= limit_ppm or self.input.off_scale

    def passes(self, limit_ppm: float) -> Maybe:
        return None if self.input.value is None else self.input.value > limit_ppm or self.input.off_scale

    def in_words(self) -> str:
        if self.input.off_scale:
            return f"oil at the top of its scale, {self.input.top:g} or more"
        return f"oil at {number(self.input.value or 0.0, 1, coarse=True)} ppm"

    def note_excess(self, discharge: Discharge, limit_ppm: float) -> None:
        if (self.input.value or 0.0) > limit_ppm:
            discharge.exceed("oil", f"the oil was above {limit_ppm:g} ppm")

    def judge_frozen(self) -> None:
        """Real effluent is never the same for long. The time adds up from one discharge to the next."""
        context, meter = self._outlet.owner.context, self.meter
        is_reading = None if self.input.value is None else True
        is_watched = all_of(self._outlet.lets_out, is_reading)
        is_frozen = is_watched and context.reached(context.now_s + round(FROZEN_S - meter.unchanged_s, 6))
        detail = (
            f"the oil reading has stood at {number(meter.last_good or 0.0, 1, coarse=True)} ppm for "
            f"{FROZEN_S / 60:g} min"
        )
        self._frozen.judge(is_frozen, detail)

    def book(self, discharge: Discharge, span_s: float) -> None:
        flow = self._outlet.flow
        self.meter.unchanged_s += span_s if self.meter.is_read and not discharge.is_suspected else 0.0
        discharge.estimated |= self.meter.is_estimated
        discharge.figures.setdefault("oil_l", None)
        if self.meter.counted is not None and flow and flow.counted is not None:
            discharge.add_to("oil_l", self.l_per_s * span_s)

    def observe(self, discharge: Discharge) -> None:
        discharge.note_highest("max_ppm", self.input.on_scale)
        discharge.mark("off_scale", self.input.off_scale)
        discharge.mark("frozen", self._frozen.has_cause)

    def sample(self) -> Facts:
        return {"oil_ppm": rounded(self.input.on_scale), "off_scale": self.input.off_scale}

    def status_fields(self) -> Facts:
        return {"oil_ppm": self.input.on_scale, "oil_off_scale": self.input.off_scale}
