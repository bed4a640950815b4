"""The oil that one cargo's residue may put into the sea: MARPOL I/34.1.5."""

from math import inf

from ....config.systems.odme import Odme
from ....config.systems.outlets import OIL_LIMIT_PPM
from ...engine.alerts import Kind
from ...figures import number
from ...phrases import Facts
from ..outlets.discharge import Discharge, Witness, rounded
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
        is_clean = self._modes.is_clean and (self._oil.meter.counted or 0.0) <= OIL_LIMIT_PPM
        return 0.0 if is_clean else self._oil.l_per_s

    def enter_cargo(self, cargo_m3: float, keep_total: bool) -> None:
        self.cargo_m3 = cargo_m3
        if not keep_total:
            self.total_l, self._outlet.log.last_unseen = 0.0, None
        self.alert.clear()

    def judge(self) -> None:
        """Only the next `cargo`, or a discharge that is disowned, takes this cause away."""
        context, left_s = self._outlet.owner.context, self._left_s()
        if left_s <= 0 and not self.alert.has_cause:
            total, limit = (number(each or 0.0, 1, coarse=True) for each in (self.total_l, self.limit_l))
            self.alert.judge(True, f"oil total at its limit: {total} of {limit} L")
        elif left_s > 0:
            context.wake_at(context.now_s + max(left_s, 0.001))

    def countdown(self) -> tuple[float, str] | None:
        self._outlet.log.account()
        left_s = self._left_s()
        return None if left_s == inf else (max(left_s, 0.0), "the oil total will be at its limit")

    def _left_s(self) -> float:
        """Until it must stop, at the present rate."""
        limit_l, outlet = self.limit_l, self._outlet
        if limit_l is None or not self._modes.is_dirty:
            return inf
        l_per_s = self._counted_l_per_s if outlet.may_let_out else 0.0
        suspected_l = _counted_l(outlet.log.suspected) if l_per_s and outlet.log.suspected else 0.0
        spare_l = round(limit_l - self.total_l - suspected_l - l_per_s * self._odme.lookahead_s, 9)
        return 0.0 if spare_l <= 0 else spare_l / l_per_s if l_per_s else inf

    def book(self, discharge: Discharge, span_s: float) -> None:
        counted_l = self._counted_l_per_s * span_s
        discharge.add_to("counted_l", counted_l)
        if not discharge.is_suspected:
            self._count(discharge, counted_l)

    def confirm(self, discharge: Discharge) -> None:
        self._count(discharge, _counted_l(discharge))

    def disown(self, discharge: Discharge) -> None:
        self.total_l = max(self.total_l - _counted_l(discharge), 0.0)
        self.alert.clear()

    def _count(self, discharge: Discharge, oil_l: float) -> None:
        self.total_l += oil_l
        if oil_l > 0 and self.limit_l is not None and round(self.total_l - self.limit_l, 6) > 0:
            discharge.exceed("total", f"the cargo's total passed its limit of {self.limit_l:.1f} L")

    def facts(self, discharge: Discharge) -> Facts:
        return self.sample()

    def sample(self) -> Facts:
        return {"total_l": rounded(self.total_l)}


def _counted_l(discharge: Discharge) -> float:
    return float(discharge.figures.get("counted_l", 0.0))
