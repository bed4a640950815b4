"""An ODME's mode, and manual operation on the operator's estimates: NK-MP part 3, 3.3.1-6(6)."""

from ....config.errors import Refused
from ...engine.alerts import Kind
from ...engine.timers import Stopwatch
from ...status import Mode
from ..outlets.discharge import Discharge, Facts, Witness, larger, rounded
from ..outlets.meter import Meter
from ..outlets.outlet import Outlet

MANUAL = Kind("manual", "caution", "Watch the effluent, and stop at any sheen on the water.")


class Modes(Witness):
    def __init__(self, outlet: Outlet, oil: Meter, flow: Meter, manual_h: float) -> None:
        self._outlet, self._oil, self._flow, self._manual_h = outlet, oil, flow, manual_h
        outlet.log.witnesses.append(self)
        self._manual = outlet.owner.alert(MANUAL)
        self._manual_for = Stopwatch(outlet.owner.context)
        self._oil_estimate_ppm = self._flow_estimate_m3_per_h = 0.0
        self.mode: Mode = "standby"

    @property
    def is_dirty(self) -> bool:
        return self.mode in ("dirty", "manual")

    @property
    def is_estimating(self) -> bool:
        return self._oil.is_estimated or self._flow.is_estimated

    def select(self, mode: Mode) -> None:
        self._outlet.withdraw_permit()
        self.mode = mode
        self._manual_for.reset()
        self._outlet.owner.touch()

    def check_manual(self, facts: Facts) -> None:
        facts["last_good_oil_ppm"] = rounded(self._oil.last_good)
        facts["last_good_flow_m3_per_h"] = rounded(self._flow.last_good)
        if not self._has_failed:
            label = self._outlet.owner.label
            raise Refused(f"Manual operation is only for a failed meter, and those of {label} work.")

    def take_estimates(self, oil_ppm: float, flow_m3_per_h: float) -> None:
        self._oil_estimate_ppm, self._flow_estimate_m3_per_h = oil_ppm, flow_m3_per_h

    def follow(self) -> None:
        expired = self._manual_for.held(self.mode == "manual", self._manual_h * 3600)
        if self.mode == "manual" and (expired or not self._has_failed):
            self.mode, owner = "standby", self._outlet.owner
            cause = f"{self._manual_h:g} h have passed" if expired else "the meters work again"
            owner.context.record("mode", owner.name, mode="standby", cause=cause)
        if self.mode == "manual":
            self._estimate()
        self._manual.judge(self.mode == "manual", "manual operation, on the operator's estimates")

    @property
    def _has_failed(self) -> bool:
        is_unhealthy = self._outlet.readiness.is_healthy is False
        return is_unhealthy or self._oil.input.value is None or self._flow.input.value is None

    def _estimate(self) -> None:
        is_healthy, oil_ppm = self._outlet.readiness.is_healthy, self._oil.input.value
        if is_healthy is False or oil_ppm is None:
            self._oil.estimate(self._oil_estimate_ppm)
        else:
            self._oil.estimate(oil_ppm if is_healthy else larger(oil_ppm, self._oil_estimate_ppm))
        if self._flow.input.value is None:
            self._flow.estimate(self._flow_estimate_m3_per_h)

    def observe(self, discharge: Discharge) -> None:
        if self.mode != "standby" or "mode" not in discharge.figures:
            discharge.figures["mode"] = self.mode

    def facts(self, discharge: Discharge) -> Facts:
        return {"mode": discharge.figures.get("mode")}

    def sample(self) -> Facts:
        return {"mode": self.mode, "estimated": self.is_estimating}
