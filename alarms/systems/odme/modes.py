"""An ODME's mode, and manual operation on the operator's estimates: NK-MP part 3, 3.3.1-6(6)."""

from typing import Literal

from ....config.errors import Refused
from ...engine.alerts import Kind
from ...engine.timers import Stopwatch
from ...phrases import Facts
from ..outlets.discharge import Discharge, Witness, larger, rounded
from ..outlets.meter import Meter
from ..outlets.outlet import Outlet

Mode = Literal["standby", "dirty", "clean", "manual"]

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
    def is_clean(self) -> bool:
        """A discharge that began as clean ballast stays so until it ends."""
        discharge = self._outlet.log.discharge
        return discharge.figures["mode"] == "clean" if discharge else self.mode == "clean"

    @property
    def is_estimating(self) -> bool:
        return self._oil.is_estimated or self._flow.is_estimated

    def select(self, mode: Mode) -> None:
        self._outlet.withdraw_permit(f"the mode was set to {mode}")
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
        return is_unhealthy or self._oil.input.value is None or self._flow_has_failed

    @property
    def _flow_has_failed(self) -> bool:
        return self._flow.input.value is None or self._flow.is_doubted

    def _estimate(self) -> None:
        """A reading that exists counts if it is higher than the estimate."""
        oil_ppm = self._oil.input.value
        is_trusted = oil_ppm is not None and self._outlet.readiness.is_healthy
        self._oil.estimate(oil_ppm if is_trusted else larger(oil_ppm, self._oil_estimate_ppm))
        if self._flow_has_failed:
            self._flow.estimate(larger(self._flow.input.value, self._flow_estimate_m3_per_h))

    def divide_discharge(self) -> None:
        """Clean ballast and slops are two discharges, even if the valve stood open between their permits."""
        if self._outlet.permit.on and self.is_clean != (self.mode == "clean"):
            self._outlet.log.divide()

    def observe(self, discharge: Discharge) -> None:
        filed = discharge.figures.setdefault("mode", self.mode)
        if filed == "standby" or (filed != "clean" and self.is_dirty):
            discharge.figures["mode"] = self.mode

    def facts(self, discharge: Discharge) -> Facts:
        return {"mode": discharge.figures.get("mode")}

    def sample(self) -> Facts:
        return {"mode": self.mode, "estimated": self.is_estimating}
