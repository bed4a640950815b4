"""The tests of a scrubber: each limit, and the permit that follows the wash water alone."""

from collections.abc import Iterator
from typing import Any

from ....config.systems.scrubbers import Scrubber
from ....config.wiring import Link
from ...survey.monitor import MonitorTests, Plan
from ...survey.steps import Expected, Procedure, Step, becomes, cleared, raised, settled, stays, trial
from ...survey.stimuli import at_most, fitted, just_above, just_below, top_of
from ..emission_waters import JUMP_S, OFF_NEW_YORK, back_at_sea
from ..outlets.survey import OutletTests
from .physics import CO2_PERCENT, SEA_PAH_UG_PER_L, SEA_PH, usual_m3_per_h

# MEPC.340(77)
WORLD_RATIO, AREA_RATIO = 21.7, 4.3
PH_LIMIT, PH_DROP = 6.5, 2.0
PAH_AT_1_T_PER_MWH, TURBIDITY_FNU = 2250.0, 25.0
DELAY_S = 60.0


def pah_limit(scrubber: Scrubber, flow_m3_per_h: float) -> float:
    return PAH_AT_1_T_PER_MWH / max(1.0, flow_m3_per_h / scrubber.rated_mw)


def lowest_ph(scrubber: Scrubber) -> float:
    """Under way."""
    return scrubber.ph_limit or (SEA_PH - PH_DROP if scrubber.ph_inlet else PH_LIMIT)


class ScrubberTests(OutletTests):
    clause = waters_clause = "MARPOL VI/4; MEPC.340(77)"
    forbidden = ()
    banned_as = "washwater"
    recovery_s = DELAY_S

    def __init__(self, plan: Plan, scrubber: Scrubber) -> None:
        super().__init__(plan, scrubber, "scrubbers")
        self._scrubber = scrubber
        words = "ratio", "ph", "pah", "turbidity", "near_limit", "fault", "no_flow"
        self._alerts = [f"{self.name}.{word}" for word in words]
        meter = self.ship.signals[scrubber.flow]
        self._flow_m3_per_h = at_most(meter, min(usual_m3_per_h(scrubber), 0.9 * top_of(meter)))

    def procedures(self) -> Iterator[Procedure]:
        scrubber = self._scrubber
        if not self.sea:
            return
        yield self.procedure(self._water())
        yield self.procedure(self._gas(), sails=True)
        yield self.procedure(self.failures(frozenset()), fails=True)
        if self.switch or scrubber.permit:
            yield self.procedure(self.doubts())
        for signal in fitted(*scrubber.healthy):
            unhealthy = self._trial(
                f"unhealthy.{signal}", f"{signal} goes off", {signal: False}, self.stopped()
            )
            yield self.procedure(iter([*self.working(), unhealthy]))

    def losing(self, link: Link) -> list[Expected]:
        """Its permit needs no position."""
        return super().losing(link) if MonitorTests.losing(self, link) else []

    def idle(self) -> list[Step]:
        return settled(self.at_rest(), self._alerts)

    def working(self) -> list[Step]:
        """In closed loop, if it has one."""
        values = self.at_rest() | ({self._scrubber.running: True} if self.switch else self._discharging())
        return [*settled(values, self._alerts), Step(until=[becomes(self.permit, "on")] if self.sea else [])]

    def _discharging(self) -> dict[str, Any]:
        scrubber = self._scrubber
        switches = dict.fromkeys(fitted(scrubber.running, scrubber.overboard), True)
        return switches | {scrubber.flow: self._flow_m3_per_h}

    def _water(self) -> Iterator[Step]:
        scrubber, signals = self._scrubber, self.ship.signals
        ph, pah = f"{self.name}.ph", f"{self.name}.pah"
        permit = becomes(self.permit, "on", DELAY_S + scrubber.resume_s)
        yield Step(self._discharging(), until=[becomes(self.permit, "on")])

        sour = just_below(signals[scrubber.ph], lowest_ph(scrubber), 0.05)
        stopped = becomes(self.permit, "off", DELAY_S)
        yield self._trial("ph", f"pH {sour:.3g}", {scrubber.ph: sour}, raised(ph, "alarm", DELAY_S), stopped)
        good = {scrubber.ph: self.plan.quiet[scrubber.ph]}
        yield self._trial("ph.back", "The pH is good again", good, cleared(ph, DELAY_S), permit)

        ceiling = 2 * pah_limit(scrubber, self._flow_m3_per_h) + SEA_PAH_UG_PER_L
        foul = just_above(signals[scrubber.pah], ceiling, ceiling / 50)
        stimulus = f"PAH {foul:.4g} µg/L at {self._flow_m3_per_h:.4g} m³/h, over twice the limit"
        yield self._trial("pah", stimulus, {scrubber.pah: foul}, raised(pah, "alarm"), self.stopped())

    def _gas(self) -> Iterator[Step]:
        so2, alert = self.ship.signals[self._scrubber.so2], f"{self.name}.ratio"
        yield from self.working()
        for ratio, where in ((WORLD_RATIO, "at sea"), (AREA_RATIO, f"off New York, at {OFF_NEW_YORK}")):
            ppm = just_above(so2, ratio * CO2_PERCENT, ratio / 10)
            alarm, stimulus = raised(alert, "alarm", DELAY_S), f"SO2/CO2 just over {ratio:g}, {where}"
            yield self._trial(f"ratio.{ratio:g}", stimulus, {so2.name: ppm}, alarm)
            yield from self.working()
            if ratio == WORLD_RATIO:
                yield Step({"nav.position": OFF_NEW_YORK}, until=[stays(alert, "normal", JUMP_S)])
        yield back_at_sea(self.plan, alert)
        stimulus = "The ship stops, which forbids no wash water"
        slow, speed_kn = {"nav.speed_kn": 0}, self.plan.quiet["nav.speed_kn"]
        yield trial(f"{self.name}.stopped_ship", self.clause, stimulus, slow, stays(self.permit, "on", 5))
        yield Step({"nav.speed_kn": max(speed_kn, self.ship.navigation.en_route_kn)})
