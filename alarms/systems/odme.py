"""Oil discharge monitoring on a tanker: MARPOL I/31 and 34; MEPC.108(49); NK-MP part 3, 3.3.1-6."""

from typing import Any

from msgspec import Struct, field

from ...config.errors import Refused
from ...config.monitors import OIL_LIMIT_PPM, RATE_LIMIT_L_PER_NM, Odme
from ..engine.alerts import Kind
from ..engine.averages import MovingAverage
from ..engine.context import Context
from ..engine.inputs import faults_of
from ..engine.logic import Maybe, all_of, any_of
from ..engine.memory import Keeper
from ..engine.timers import Timer
from ..geo.bans import cargo_bans
from ..status import Mode, OdmeStatus
from .outlets.discharge import Discharge, Outflow, larger, rounded
from .outlets.discharge_log import KeptOutlet
from .outlets.outlet import OutletWatch, Surroundings

SAMPLE_RATE_STEP_L_PER_NM = 10.0  # MEPC.108(49)
AVERAGE_CHECK_S = 0.1

RATE = Kind(
    "rate", "alarm", "Lower the flow or let the slops settle, then acknowledge to go on.", latched=True
)
TOTAL = Kind("total", "alarm", "This cargo's allowance is used up. Keep the rest on board.")
HIGH_OIL = Kind("high_oil", "alarm", "This ballast is not clean. Send it to the slop tank.", latched=True)
FAULT = Kind(
    "fault", "alarm", "See that the discharge has stopped. Enter the failure in the Oil Record Book."
)
MANUAL = Kind("manual", "caution", "Watch the effluent, and stop at any sheen on the water.")


class KeptOdme(Struct):
    cargo_m3: float | None = None
    total_l: float = 0.0
    outlet: KeptOutlet = field(default_factory=KeptOutlet)


class OdmeWatch(OutletWatch):
    MEMORY_PREFIX = "odme"

    def __init__(self, context: Context, odme: Odme, surroundings: Surroundings) -> None:
        super().__init__(context, odme, surroundings, odme.stop_s)
        self._odme = odme
        self._flow_meter = context.inputs.by_name[odme.flow]
        self._valve = [self._overboard] if self._overboard else []
        self._rate = self.alert(RATE)
        self._total = self.alert(TOTAL)
        self._high_oil = self.alert(HIGH_OIL)
        self._fault = self.alert(FAULT)
        self._manual = self.alert(MANUAL)
        self._mode: Mode = "standby"
        self._estimates = Outflow()
        self._manual_for = Timer(context)
        self._cargo_m3: float | None = None
        self._total_l = 0.0
        self._average = MovingAverage(odme.average_s)
        self._rate_l_per_nm: float | None = None
        self._sampled_rate_l_per_nm = 0.0
        self._rate_off_scale = False

    # Commands

    def enter_cargo(self, cargo_m3: float, keep_total: bool, facts: dict[str, Any]) -> None:
        self.account()
        facts["previous_total_l"] = rounded(self._total_l)
        if self._mode != "standby" or self._discharge or self._valve_open:
            raise Refused(f"Put {self.label} in standby, with its valve shut, before entering a cargo.")
        self._cargo_m3 = cargo_m3
        self._total_l = self._total_l if keep_total else 0.0
        facts["limit_l"] = rounded(self._limit_l)
        self._total.clear()

    def select(self, mode: Mode) -> None:
        if mode in ("dirty", "manual") and self._cargo_m3 is None:
            raise Refused(f"Enter the cargo that the residue came from first: cargo {self.name} M3.")
        self.account()
        self._mode = mode
        self._manual_for.reset()
        self._withdraw_permit()
        self.touch()

    def select_manual(self, estimates: Outflow, facts: dict[str, Any]) -> None:
        facts["last_good_oil_ppm"] = rounded(self._last_good.oil_ppm)
        facts["last_good_flow_m3_per_h"] = rounded(self._last_good.flow_m3_per_h)
        if not self._has_failed:
            raise Refused(f"Manual operation is only for a failed meter, and those of {self.label} work.")
        self.select("manual")
        self._estimates = estimates

    # Rules

    @property
    def _limit_l(self) -> float | None:
        return None if self._cargo_m3 is None else self._cargo_m3 * 1000 / self._odme.total_ratio

    @property
    def _has_failed(self) -> bool:
        """NK-MP part 3, 3.3.1-6(6): only then may the operator's estimates be used."""
        is_unhealthy = any(each.on is False for each in self._healthy)
        return is_unhealthy or self._oil.value is None or self._flow_meter.value is None

    @property
    def _is_dirty(self) -> bool:
        return self._mode in ("dirty", "manual")

    @property
    def _counted_l_per_s(self) -> float:
        is_clean = self._mode == "clean" and (self._outflow.oil_ppm or 0.0) <= OIL_LIMIT_PPM
        return 0.0 if is_clean else self._outflow.oil_l_per_s

    def _apply_rules(self) -> list[str]:
        self._follow_manual()
        self._judge_rate()
        self._judge_total()
        is_oily = None if self._oil.value is None else self._oil.value > OIL_LIMIT_PPM or self._oil.off_scale
        oily = f"oil at {self._oil_in_words()}; clean ballast may have {OIL_LIMIT_PPM:g} ppm"
        self._high_oil.judge(all_of(self._mode == "clean", is_oily), oily)
        troubles = self._judge_fault()
        bans = self._judge_place(self._is_dirty, lambda place: cargo_bans(place, self._odme.margin_nm))

        if self._mode == "standby":
            return ["in standby"]
        stoppers = [self._rate, self._total] if self._is_dirty else [self._high_oil]
        objections = [
            alert.detail if alert.has_cause else f"{alert.id} is still to be acknowledged"
            for alert in stoppers
            if not alert.is_normal
        ]
        objections += faults_of(self._valve) if self._mode == "manual" else troubles
        return [*objections, *bans] if self._is_dirty else objections

    def _follow_manual(self) -> None:
        expired = self._manual_for.held(self._mode == "manual", self._odme.manual_h * 3600)
        if self._mode == "manual" and (expired or not self._has_failed):
            self._mode = "standby"
            cause = f"{self._odme.manual_h:g} h have passed" if expired else "the meters work again"
            self.context.record("mode", self.name, mode="standby", cause=cause)
        if self._mode == "manual":
            self._outflow = Outflow(self._manual_oil_ppm(), self._manual_flow_m3_per_h(), estimated=True)
        self._manual.judge(self._mode == "manual", "manual operation, on the operator's estimates")

    def _manual_oil_ppm(self) -> float | None:
        health = all_of(*(each.on for each in self._healthy))
        if health is False or self._oil.value is None:
            return self._estimates.oil_ppm
        return self._oil.value if health else larger(self._oil.value, self._estimates.oil_ppm)

    def _manual_flow_m3_per_h(self) -> float | None:
        measured = self._flow_meter.value
        return self._estimates.flow_m3_per_h if measured is None else measured

    def _judge_rate(self) -> None:
        navigation, outflow = self._navigation, self._outflow
        rate = None
        if navigation.speed_kn and (self._mode == "manual" or not outflow.estimated):
            rate = outflow.oil_l_per_s * 3600 / navigation.speed_kn
        averaged = self._average.update(self.context.now_s, rate if navigation.en_route else None)
        if self._average.is_moving:
            self.context.wake_at(self.context.now_s + AVERAGE_CHECK_S)
        self._rate_l_per_nm = rate = rounded(rate if averaged is None else averaged)

        oil_off_scale = self._oil.off_scale and outflow.oil_ppm == self._oil.value
        self._rate_off_scale = oil_off_scale or self._flow_meter.off_scale
        detail = "a meter is at the top of its range" if self._rate_off_scale else f"{rate or 0:.1f} L/nm"
        self._rate.judge(
            all_of(self._is_dirty, navigation.en_route, self._is_rate_too_high()),
            f"oil rate too high: {detail}; the limit is {RATE_LIMIT_L_PER_NM:g} L/nm",
        )
        if self._discharge and rate is not None:
            self._sample_wanted |= abs(rate - self._sampled_rate_l_per_nm) >= SAMPLE_RATE_STEP_L_PER_NM

    def _is_rate_too_high(self) -> Maybe:
        rate = self._rate_l_per_nm
        return any_of(self._rate_off_scale, None if rate is None else rate > RATE_LIMIT_L_PER_NM)

    def _judge_total(self) -> None:
        """Only the next `cargo` takes this cause away."""
        limit_l = self._limit_l
        if limit_l is None or not self._is_dirty:
            return
        l_per_s = self._counted_l_per_s if self._is_flowing else 0.0
        spare_l = round(limit_l - self._total_l - l_per_s * self._odme.lookahead_s, 9)
        if spare_l <= 0 and not self._total.has_cause:
            self._total.judge(True, f"oil total at its limit: {self._total_l:.1f} of {limit_l:.1f} L")
        elif spare_l > 0 and l_per_s:
            self.context.wake_at(self.context.now_s + max(spare_l / l_per_s, 0.001))

    def _judge_fault(self) -> list[str]:
        is_troubled, troubles = self._troubles([self._oil, self._flow_meter, *self._valve])
        in_use = any_of(self._mode != "standby", self._valve_counts_as_open)
        valve_is_bad = self._overboard.faulty if self._overboard else False
        self._fault.judge(any_of(all_of(in_use, is_troubled), valve_is_bad), f"fault: {'; '.join(troubles)}")
        return troubles

    # The record

    def _book(self, discharge: Discharge, span_s: float) -> None:
        super()._book(discharge, span_s)
        self._total_l += self._counted_l_per_s * span_s
        discharge.exceedance |= self._counted_l_per_s > 0 and self._is_over_total()

    def _is_over_total(self) -> bool:
        return self._limit_l is not None and round(self._total_l - self._limit_l, 6) > 0

    def _observe(self, discharge: Discharge) -> None:
        if self._mode != "standby" or discharge.mode is None:
            discharge.mode = self._mode
        discharge.max_rate_l_per_nm = larger(discharge.max_rate_l_per_nm, self._rate_l_per_nm)
        super()._observe(discharge)

    def _exceeds_limit(self) -> bool:
        if self._discharge and self._discharge.mode == "clean":
            return (self._oil.value or 0.0) > OIL_LIMIT_PPM
        return bool(self._is_rate_too_high())

    def _discharge_facts(self, discharge: Discharge) -> dict[str, Any]:
        return super()._discharge_facts(discharge) | {
            "mode": discharge.mode,
            "total_l": rounded(self._total_l),
            "max_rate_l_per_nm": discharge.max_rate_l_per_nm,
        }

    def _sample_facts(self) -> dict[str, Any]:
        self._sampled_rate_l_per_nm = self._rate_l_per_nm or 0.0
        return super()._sample_facts() | {
            "rate_l_per_nm": self._rate_l_per_nm,
            "total_l": rounded(self._total_l),
            "mode": self._mode,
            "estimated": self._outflow.estimated,
        }

    def status(self) -> OdmeStatus:
        return OdmeStatus(
            **self._status_fields(),
            mode=self._mode,
            rate_l_per_nm=self._rate_l_per_nm,
            total_l=round(self._total_l, 6),
            limit_l=self._limit_l,
            cargo_m3=self._cargo_m3,
        )

    def memory(self) -> KeptOdme:
        outlet = self._kept_outlet()
        return KeptOdme(self._cargo_m3, self._total_l, outlet)

    def restore(self, keeper: Keeper) -> None:
        kept = keeper.recall(self.memory_key, KeptOdme) or KeptOdme()
        self._cargo_m3, self._total_l = kept.cargo_m3, kept.total_l
        self._restore_outlet(kept.outlet)
