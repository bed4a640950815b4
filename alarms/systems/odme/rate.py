"""The oil per mile: MARPOL I/34.1.4."""

from ....config.systems.odme import RATE_LIMIT_L_PER_NM
from ....config.systems.outlets import OIL_LIMIT_PPM
from ...engine.alerts import Kind
from ...engine.averages import MovingAverage
from ...engine.logic import Maybe, all_of, any_of
from ...figures import number
from ...phrases import Facts
from ..outlets.discharge import Discharge, Witness, rounded
from ..outlets.meter import Meter
from ..outlets.oil import OilMeter
from ..outlets.outlet import Outlet
from .modes import Modes

SAMPLE_STEP_L_PER_NM = 10.0  # MEPC.108(49)
AVERAGE_CHECK_S = 0.1

RATE = Kind(
    "rate", "alarm", "Lower the flow or let the slops settle, then acknowledge to go on.", latched=True
)


class OilRate(Witness):
    def __init__(self, outlet: Outlet, oil: OilMeter, flow: Meter, modes: Modes, average_s: float) -> None:
        self._outlet, self._oil, self._flow, self._modes = outlet, oil, flow, modes
        outlet.log.witnesses.append(self)
        self.alert = outlet.owner.alert(RATE)
        self._average = MovingAverage(average_s)
        self.l_per_nm: float | None = None
        self._sampled_l_per_nm = 0.0
        self._is_off_scale = False

    @property
    def _is_too_high(self) -> Maybe:
        rate = self.l_per_nm
        return any_of(self._is_off_scale, None if rate is None else rate > RATE_LIMIT_L_PER_NM)

    def judge(self) -> None:
        oil, log = self._oil, self._outlet.log
        self.l_per_nm = rate = self._measure()
        oil_off_scale = oil.input.off_scale and oil.meter.counted == oil.input.value
        self._is_off_scale = oil_off_scale or self._flow.input.off_scale
        self.alert.judge(
            all_of(self._modes.is_dirty, self._outlet.navigation.en_route, self._is_too_high),
            self._in_words(),
        )
        if log.discharge and rate is not None:
            log.sample_wanted |= abs(rate - self._sampled_l_per_nm) >= SAMPLE_STEP_L_PER_NM

    def _measure(self) -> float | None:
        navigation, context = self._outlet.navigation, self._outlet.owner.context
        rate = None
        if navigation.speed_kn and (self._modes.mode == "manual" or not self._modes.is_estimating):
            rate = self._oil.l_per_s * 3600 / navigation.speed_kn
        averaged = self._average.update(context.now_s, rate if navigation.en_route else None)
        if self._average.is_moving:
            context.wake_at(context.now_s + AVERAGE_CHECK_S)
        return rounded(rate if averaged is None else averaged)

    def _in_words(self) -> str:
        rate = f"{number(self.l_per_nm or 0.0, 1, coarse=True)} L/nm"
        how = "a meter is at the top of its range" if self._is_off_scale else rate
        return f"oil rate too high: {how}; the limit is {RATE_LIMIT_L_PER_NM:g} L/nm"

    def observe(self, discharge: Discharge) -> None:
        discharge.note_highest("max_rate_l_per_nm", self.l_per_nm)
        if discharge.figures["mode"] == "clean":
            self._oil.note_excess(discharge, OIL_LIMIT_PPM)
        elif self._is_too_high:
            discharge.exceed("rate", f"the rate was above {RATE_LIMIT_L_PER_NM:g} L/nm")

    def facts(self, discharge: Discharge) -> Facts:
        return {"max_rate_l_per_nm": discharge.figures.get("max_rate_l_per_nm")}

    def sample(self) -> Facts:
        self._sampled_l_per_nm = self.l_per_nm or 0.0
        return {"rate_l_per_nm": self.l_per_nm}
