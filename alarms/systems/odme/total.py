"""The oil that one cargo's residue may put into the sea: MARPOL I/34.1.5."""

from ....config.systems.odme import Odme
from ....config.systems.outlets import OIL_LIMIT_PPM
from ...engine.alerts import Kind
from ..outlets.discharge import Discharge, Facts, Witness, rounded
from ..outlets.oil import OilMeter
from ..outlets.outlet import Outlet
from .modes import Modes

TOTAL = Kind("total", "alarm", "This cargo's allowance is used up. Keep the rest on board.")


class OilTotal(Witness):
    def __init__(self, outlet: Outlet, oil: OilMeter, modes: Modes, odme: Odme) -> None:
        self._outlet, self._oil, self._modes, self._odme = outlet, oil, modes, odme
        outlet.log.witnesses.append(self)
        self.alert = outlet.owner.alert(TOTAL)
        self.cargo_m3: float | None = None
        self.total_l = 0.0

    @property
    def limit_l(self) -> float | None:
        return None if self.cargo_m3 is None else self.cargo_m3 * 1000 / self._odme.total_ratio

    @property
    def _counted_l_per_s(self) -> float:
        is_clean = self._modes.mode == "clean" and (self._oil.meter.counted or 0.0) <= OIL_LIMIT_PPM
        return 0.0 if is_clean else self._oil.l_per_s

    def enter_cargo(self, cargo_m3: float, keep_total: bool, facts: Facts) -> None:
        self.cargo_m3 = cargo_m3
        self.total_l = self.total_l if keep_total else 0.0
        facts["limit_l"] = rounded(self.limit_l)
        self.alert.clear()

    def judge(self) -> None:
        """Only the next `cargo` takes this cause away."""
        limit_l, context = self.limit_l, self._outlet.owner.context
        if limit_l is None or not self._modes.is_dirty:
            return
        l_per_s = self._counted_l_per_s if self._outlet.valve.lets_out else 0.0
        spare_l = round(limit_l - self.total_l - l_per_s * self._odme.lookahead_s, 9)
        if spare_l <= 0 and not self.alert.has_cause:
            self.alert.judge(True, f"oil total at its limit: {self.total_l:.1f} of {limit_l:.1f} L")
        elif spare_l > 0 and l_per_s:
            context.wake_at(context.now_s + max(spare_l / l_per_s, 0.001))

    def book(self, discharge: Discharge, span_s: float) -> None:
        counted_l = self._counted_l_per_s * span_s
        self.total_l += counted_l
        is_over = self.limit_l is not None and round(self.total_l - self.limit_l, 6) > 0
        discharge.exceedance |= counted_l > 0 and is_over

    def facts(self, discharge: Discharge) -> Facts:
        return self.sample()

    def sample(self) -> Facts:
        return {"total_l": rounded(self.total_l)}
