"""A scrubber and its recorder: MARPOL VI/4, MEPC.340(77), and MEPC.1/Circ.883 for a malfunction."""

from math import inf

from msgspec import Struct

from ....config.systems.scrubbers import WASH_WATER, Scrubber
from ...engine.alerts import Kind
from ...engine.context import Context
from ...engine.inputs import any_faulty
from ...engine.logic import Maybe, all_of, any_of
from ...engine.memory import Keeper
from ...engine.monitor import KeepingMonitor, Monitor
from ...engine.timers import Stopwatch, Timer
from ...geo.bans import zone_bans
from ...geo.chart import Place
from ...phrases import Facts
from ..emission_waters import EmissionWaters
from ..outlets.declared import OutletStatus
from ..outlets.discharge import Discharge, Witness
from ..outlets.discharge_log import SAMPLE_S
from ..outlets.outlet import KeptOutlet, Outlet
from ..outlets.running import Running
from .limits import RECOVERY_S, TRANSIENT_S, Acidity, Limit, Pah, Ratio, Turbidity
from .window import Window

MALFUNCTION_S = 3600.0
FROZEN_S = 3600.0
# So large a meter's zero wanders by cubic metres an hour. This is 0.5 % of an open loop's usual flow.
NO_FLOW_T_PER_MWH = 0.225
# A reading that crosses its limit is recorded at once, but one that hovers there no more often than this.
CROSSING_SAMPLE_S = 15.0
# A rolling mean moves though no reading does.
TICK_S = 5.0
# It discharges for weeks on end, so its running account is stored this often and not twice a second.
KEEPING_S = 10.0

FAULT = Kind("fault", "alarm", "Check the analyser and its sample line. Log the other readings by hand.")
NEAR_LIMIT = Kind("near_limit", "warning", "Raise the wash water's flow, or lower the load.")
CHANGE_FUEL = Kind(
    "change_fuel", "alarm", "Change over to compliant fuel. Tell the flag State and the next port."
)
BANNED = Kind("banned", "alarm", "Go to closed loop, or change fuel and stop the scrubber.")
FROZEN = Kind("frozen", "caution", "See that the sample reaches the analyser, and that it has not hung.")


class ScrubberStatus(OutletStatus, frozen=True, kw_only=True):
    running: bool | None
    ratio: float | None
    ratio_limit: float
    so2_ppm: float | None
    co2_percent: float | None
    ph: float | None
    ph_limit: float
    ph_inlet: float | None
    pah_ug_per_l: float | None
    pah_limit_ug_per_l: float
    pah_inlet_ug_per_l: float | None
    turbidity_fnu: float | None
    turbidity_limit_fnu: float
    turbidity_outlet_fnu: float | None
    turbidity_inlet_fnu: float | None
    pah_above_s: float
    turbidity_above_s: float
    """Within the last 12 hours."""
    change_fuel_in_s: float | None


class KeptScrubber(Struct):
    outlet: KeptOutlet
    windows: dict[str, dict[str, Window]] = {}


class ScrubberWatch(KeepingMonitor, Witness):
    MEMORY_PREFIX = "scrubber"

    def __init__(self, context: Context, scrubber: Scrubber) -> None:
        super().__init__(context, scrubber.name, scrubber.label, scrubber.horn)
        self._waters = waters = EmissionWaters.followed_by(self)
        zero_m3_per_h = NO_FLOW_T_PER_MWH * scrubber.rated_mw
        self.outlet = outlet = Outlet(
            self, scrubber, FAULT, stop_s=None, permit_rests_on_flow=True, zero_m3_per_h=zero_m3_per_h
        )
        outlet.log.witnesses.append(self)
        assert outlet.flow
        outlet.flow.input.zero_drift = max(outlet.flow.input.zero_drift, zero_m3_per_h)
        self._running = Running(outlet, scrubber.running, "the scrubber")
        self._ratio, self._ph = Ratio(self, scrubber, waters), Acidity(self, scrubber, waters)
        self._pah, self._turbidity = Pah(self, scrubber, outlet.flow), Turbidity(self, scrubber)
        self._water: list[Limit] = [self._ph, self._pah, self._turbidity]
        self._limits = [self._ratio, *self._water]
        self._analysers = {
            "gas": self._ratio.inputs,
            "water": [each for limit in self._water for each in limit.inputs],
        }
        self._needed = [*self._analysers["gas"], *self._analysers["water"], outlet.flow.input]
        self._has_zones = scrubber.needs_position(context.ship)
        self._near_limit, self._change_fuel = self.alert(NEAR_LIMIT), self.alert(CHANGE_FUEL)
        self._banned, self._frozen = self.alert(BANNED), self.alert(FROZEN)
        self._out_for, self._unproven_for = Timer(self, "out_of_limits"), Timer(self, "unproven")
        self._unchanged_for = {name: Stopwatch(context) for name in self._analysers}
        self._last_readings: dict[str, list[float | None]] = {}
        self._in_use: Maybe = None
        self._evaluated_s: float | None = None
        self._sampled_s = self._kept_s = -inf
        self._sampled_sides: list[Maybe] = []
        self._kept = KeptScrubber(KeptOutlet())
        self._kept_gist: object = None
        self.works: Maybe = None
        """Whether it stands in for compliant fuel just now."""
        self.followers: list[Monitor] = []

    def evaluate(self) -> None:
        outlet, now_s = self.outlet, self.context.now_s
        self._pass_time()
        self._in_use = in_use = self._running.in_use
        outlet.follow()
        for limit in self._limits:
            limit.read()
            limit.judge(in_use)
        objections = [
            *self._running.objections(),
            *outlet.readiness.judge(in_use, [*self._needed, *dict.fromkeys(self._running.switches)]),
            *(limit.alert.detail for limit in self._water if limit.alert.has_cause),
            *self._judge_place(in_use),
        ]
        self._judge_nearness(in_use)
        self._judge_malfunction(in_use)
        self._judge_frozen(in_use)
        self._judge_working()
        if in_use:
            self.context.wake_at((now_s // TICK_S + 1) * TICK_S)
            # The gas is recorded in closed loop too.
            rest_s = SAMPLE_S if self._sides() == self._sampled_sides else CROSSING_SAMPLE_S
            outlet.log.sample_wanted |= self.context.reached(self._sampled_s + rest_s)
        outlet.decide(objections, pumping=self._running.on)

    def _sides(self) -> list[Maybe]:
        return [limit.is_beyond for limit in self._limits]

    def _pass_time(self) -> None:
        now_s = self.context.now_s
        elapsed_s = 0.0 if self._evaluated_s is None else now_s - self._evaluated_s
        self._evaluated_s = now_s
        for limit in self._limits:
            limit.pass_time(elapsed_s, self._in_use)

    def _judge_place(self, in_use: Maybe) -> list[str]:
        navigation = self.outlet.navigation
        bans = self.outlet.place.judge(in_use and self._has_zones, wash_water_bans, needed_kn=0.0)
        here = [ban for place in navigation.places for ban in wash_water_bans(place)]
        is_here = bool(here) if navigation.places or not self._has_zones else None
        detail = f"wash water is going overboard {'; '.join(dict.fromkeys(here))}"
        self._banned.judge(all_of(self.outlet.lets_out, is_here), detail, TRANSIENT_S)
        return bans

    def _judge_nearness(self, in_use: Maybe) -> None:
        limits = [limit for limit in self._limits if not limit.alert.has_cause]
        is_near = all_of(in_use, any_of(*[limit.is_near for limit in limits]))
        detail = ". ".join(limit.in_words() for limit in limits if limit.is_near)
        self._near_limit.judge(is_near, detail, TRANSIENT_S, 0.0 if in_use is False else RECOVERY_S)

    def _judge_malfunction(self, in_use: Maybe) -> None:
        """Water that stays on board breaks no limit. The hour runs on through a dip that clears no alarm."""
        limits = self._limits if self.outlet.lets_out is not False else [self._ratio]
        waiting = [limit for limit in limits if limit not in (self._pah, self._turbidity)]
        out = [limit for limit in limits if limit.alert.has_cause]
        is_out = all_of(in_use, any_of(bool(out), *[limit.is_beyond for limit in waiting]))
        if is_out is None and not any(each.awaited for each in (*self._needed, *self._running.switches)):
            is_out = False
        is_due = self._out_for.held(is_out, MALFUNCTION_S)
        persists = self._change_fuel.has_cause or any(limit.is_beyond is not False for limit in out)
        detail = f"out of its limits for an hour: {', '.join(limit.title for limit in out)}"
        self._change_fuel.judge(None if is_out is None else is_due and persists, detail)

    def _judge_frozen(self, in_use: Maybe) -> None:
        """One probe may rest on a figure, but not all of an analyser's for an hour."""
        hung = []
        for name, inputs in self._analysers.items():
            readings = [each.value for each in inputs]
            if readings != self._last_readings.get(name):
                self._unchanged_for[name].reset()
            self._last_readings[name] = readings
            if self._unchanged_for[name].held(bool(in_use) and None not in readings, FROZEN_S):
                hung.append(name)
        self._frozen.judge(bool(hung), f"the {' and '.join(hung)} readings have not changed for an hour")

    def _judge_working(self) -> None:
        """A lost reading is ridden out for as long as a transient, and after that proves nothing."""
        running, is_unread = self._running.on, any_faulty([*self._ratio.inputs, self._running.switches[0]])
        is_unproven = self._unproven_for.held(is_unread, TRANSIENT_S)
        has_failed = is_unproven or self._ratio.alert.has_cause or self._change_fuel.has_cause
        works = False if has_failed else running
        if works != self.works:
            self.works = works
            for follower in self.followers:
                follower.touch()

    def observe(self, discharge: Discharge) -> None:
        for limit in self._water:
            if limit.alert.has_cause:
                discharge.exceed(limit.alert.kind.suffix, limit.alert.detail)
        if self._banned.has_cause:
            discharge.exceed("place", self._banned.detail)
        known = [ph for ph in (discharge.figures.get("min_ph"), self._ph.value) if ph is not None]
        discharge.figures["min_ph"] = min(known, default=None)
        discharge.note_highest("max_pah_ug_per_l", self._pah.value)
        discharge.note_highest("max_turbidity_fnu", self._turbidity.value)

    def sample(self) -> Facts:
        self._sampled_s, self._sampled_sides = self.context.now_s, self._sides()
        return {
            **self._readings(),
            "running": self._running.on,
            "emission_areas": [area.name for area in self._waters.sulphur_areas],
            "out_of_limits": [limit.alert.kind.suffix for limit in self._limits if limit.alert.has_cause],
        }

    def _readings(self) -> Facts:
        return {key: value for limit in self._limits for key, value in limit.facts().items()}

    def status(self) -> ScrubberStatus:
        out_s = self._out_for.elapsed_s
        return ScrubberStatus(
            **self.outlet.status_fields(),
            **self._readings(),
            running=self._running.on,
            pah_above_s=round(self._pah.windows["above"].total),
            turbidity_above_s=round(self._turbidity.windows["above"].total),
            change_fuel_in_s=None if out_s is None else round(max(MALFUNCTION_S - out_s, 0.0)),
        )

    def stop(self) -> None:
        self._pass_time()
        self.outlet.shut_down()
        self._kept_s = -inf

    def memory(self) -> KeptScrubber:
        discharge, is_spending = (
            self.outlet.log.discharge,
            self._pah.is_spending or self._turbidity.is_spending,
        )
        gist = (
            is_spending,
            discharge and (discharge.started, len(discharge.exceeded)),
            self.outlet.valve.was_open,
        )
        if is_spending or gist != self._kept_gist or self.context.now_s >= self._kept_s + KEEPING_S:
            self._kept_gist = gist
            windows = {
                limit.alert.kind.suffix: {name: each.copy() for name, each in limit.windows.items()}
                for limit in (self._pah, self._turbidity)
            }
            self._kept, self._kept_s = KeptScrubber(self.outlet.kept(), windows), self.context.now_s
        return self._kept

    def restore(self, keeper: Keeper) -> None:
        kept = keeper.recall(self.memory_key, KeptScrubber) or KeptScrubber(KeptOutlet())
        self.outlet.restore(keeper, kept.outlet)
        for limit in self._limits:
            limit.windows |= kept.windows.get(limit.alert.kind.suffix, {})


def wash_water_bans(place: Place) -> list[str]:
    return zone_bans(place, WASH_WATER)
