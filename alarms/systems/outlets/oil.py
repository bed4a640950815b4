"""An oil content meter, and the oil that it sees go overboard."""

from ...engine.logic import Maybe
from .discharge import Discharge, Facts, Witness, rounded
from .outlet import Outlet


class OilMeter(Witness):
    def __init__(self, outlet: Outlet, signal: str) -> None:
        self._outlet = outlet
        self.meter = outlet.meter(signal, "oil_ppm")
        self.input = self.meter.input
        outlet.log.witnesses.append(self)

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
        return f"oil at {round(self.input.value or 0.0, 2):g} ppm"

    def book(self, discharge: Discharge, span_s: float) -> None:
        flow = self._outlet.flow
        discharge.estimated |= self.meter.is_estimated
        discharge.figures.setdefault("oil_l", None)
        if self.meter.counted is not None and flow and flow.counted is not None:
            discharge.add_to("oil_l", self.l_per_s * span_s)

    def observe(self, discharge: Discharge) -> None:
        discharge.note_highest("max_ppm", self.input.on_scale)
        discharge.mark("off_scale", self.input.off_scale)

    def sample(self) -> Facts:
        return {"oil_ppm": rounded(self.input.on_scale), "off_scale": self.input.off_scale}

    def status_fields(self) -> Facts:
        return {"oil_ppm": self.input.on_scale, "oil_off_scale": self.input.off_scale}
