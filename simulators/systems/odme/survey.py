"""The tests of an ODME: clean ballast, the rate, the total and failed signals."""

from collections.abc import Iterator

from ....config.systems.odme import Odme
from ...survey.monitor import Plan
from ...survey.steps import Procedure, Step, becomes, ordered, raised, settled, stays, trial, within
from ...survey.stimuli import at_most, cruising_kn, fitted, just_above, just_below, top_of
from ...survey.waters import MEDITERRANEAN, OFF_FINISTERRE
from ..outlets.oil import CLEAN_PPM
from ..outlets.survey import OutletTests
from .interface import soundings
from .regulations import MOST_L_PER_NM, OFFSHORE_NM, oil_l_per_s, rate_l_per_nm

USUAL_FLOW_M3_PER_H = 1200.0
PUMPING_S = 15.0
"""For how long the cargo of the total's test lets oil go overboard."""
NO_FLOW_S = 120.0
RATE_CLAUSE = "MARPOL I/34.1.4"
TOTAL_CLAUSE = "MARPOL I/34.1.5"


class OdmeTests(OutletTests):
    clause = "MARPOL I/31; MEPC.108(49)"
    waters_clause = "MARPOL I/34.1"
    forbidden = MEDITERRANEAN, OFF_FINISTERRE
    lag_s = 40.0  # MEPC.108(49)

    def __init__(self, plan: Plan, odme: Odme) -> None:
        super().__init__(plan, odme, "odme")
        ship, self._odme, self.offing_nm = plan.ship, odme, OFFSHORE_NM + odme.margin_nm
        self._oil, flow_meter = ship.signals[odme.oil], ship.signals[odme.flow]
        self._alerts = [
            f"{self.name}.{word}" for word in ("rate", "high_oil", "fault", "stop_failed", "no_flow")
        ]
        self._speed_kn = cruising_kn(ship)
        if not plan.ship.navigation.sources:
            self.vital -= fitted(odme.interface)  # only clean ballast can be tried, and that does without it
        most_l_per_h, top_ppm = MOST_L_PER_NM * self._speed_kn, 0.9 * top_of(self._oil)
        flow = max(USUAL_FLOW_M3_PER_H, 1100 * most_l_per_h / top_ppm)
        self._flow_m3_per_h = at_most(flow_meter, min(flow, 0.9 * top_of(flow_meter)))
        self._limit_ppm = min(1000 * most_l_per_h / self._flow_m3_per_h, top_ppm)
        self._can_pass_limit = self._limit_ppm < top_ppm

    def procedures(self) -> Iterator[Procedure]:
        yield self.procedure(self._modes())
        yield self.procedure(self.failures(fitted(*self._odme.healthy)), fails=True)
        if self.sea:
            yield self.procedure(self.doubts())
            yield self.procedure(self._no_flow())
            if self._odme.watches_interface:
                yield self.procedure(self._interface())
            yield self.procedure(self.whereabouts(), sails=True)
        yield from self.unrecorded()

    def idle(self) -> list[Step]:
        return settled(self.at_rest(), self._alerts, [f"mode {self.name} standby"])

    def working(self) -> list[Step]:
        return self._selecting("dirty" if self.sea else "clean")

    def _selecting(self, mode: str, limit_l: float = 1000.0) -> list[Step]:
        cargo = Step(commands=[f"cargo {self.name} {limit_l * self._odme.total_ratio / 1000:.4f}"])
        permit = [becomes(self.permit, "on")] if self.sea or mode == "clean" else []
        return [
            *self.idle(),
            cargo,
            Step(commands=soundings(self.ship, self._odme)),
            Step(acks=[f"{self.name}.total"], commands=[f"mode {self.name} {mode}"], until=permit),
        ]

    def _modes(self) -> Iterator[Step]:
        odme = self._odme
        yield from self._clean_ballast()
        if odme.overboard and odme.permit:
            yield from self.idle()
            failed = raised(f"{self.name}.stop_failed", "alarm", odme.stop_s)
            stimulus = "The overboard valve open with no permit"
            yield trial(f"{self.name}.stop_failed", self.clause, stimulus, {odme.overboard: True}, failed)
        yield from self._selecting("dirty")
        if self.sea:
            yield from self._rate()
            yield from self._total()
        else:
            yield self.nowhere()

    def _interface(self) -> Iterator[Step]:
        odme, alert, clause = self._odme, f"{self.name}.interface", "MARPOL I/32"
        expected, least_m = (raised(alert, "warning"), self.stopped()), odme.least_interface_m
        yield from self.working()
        if odme.interface:
            low_m = just_below(self.ship.signals[odme.interface], least_m, 0.01)
            yield trial(alert, clause, f"The interface at {low_m:.3f} m", {odme.interface: low_m}, *expected)
        else:
            yield ordered(alert, clause, f"interface {self.name} {least_m * 0.98:.3f}", *expected)
        yield from settled({}, [alert], [f"mode {self.name} standby"])

    def _no_flow(self) -> Iterator[Step]:
        odme, alert = self._odme, f"{self.name}.no_flow"
        yield from self.working()
        # With no switch, the valve has counted as open since the permit came.
        sooner_s = 0.0 if odme.overboard else odme.resume_s
        expected = (
            raised(alert, "alarm", NO_FLOW_S, sooner_s),
            becomes(self.permit, "off", NO_FLOW_S, sooner_s),
        )
        values = dict.fromkeys(fitted(odme.overboard), True)
        yield trial(alert, self.clause, "The valve open, and the flow meter at zero", values, *expected)

    def _clean_ballast(self) -> Iterator[Step]:
        name, clause = self.name, "MARPOL I/1.17"
        at_ppm, above_ppm = at_most(self._oil, CLEAN_PPM), just_above(self._oil, CLEAN_PPM, 0.1)
        yield Step({self._odme.oil: at_ppm})
        permit, quiet = (
            becomes(self.permit, "on", self._odme.resume_s),
            stays(f"{name}.high_oil", "normal", self._odme.resume_s + 2),
        )
        yield ordered(
            f"{name}.clean.at", clause, f"mode {name} clean", permit, quiet, when=f", at {at_ppm:.4g} ppm"
        )
        expected = raised(f"{name}.high_oil", "alarm"), self.stopped()
        yield trial(
            f"{name}.clean.above",
            clause,
            f"Oil at {above_ppm:.4g} ppm",
            {self._odme.oil: above_ppm},
            *expected,
        )

    def _rate(self) -> Iterator[Step]:
        odme, alert = self._odme, f"{self.name}.rate"
        complies = stays(alert, "normal", odme.average_s + 3), stays(self.permit, "on", odme.average_s + 3)
        yield trial(
            f"{alert}.at", RATE_CLAUSE, *self._pumping(at_most(self._oil, self._limit_ppm)), *complies
        )
        if self._can_pass_limit:
            stimulus, values = self._pumping(just_above(self._oil, self._limit_ppm, self._limit_ppm / 100))
        elif self._oil.range:
            stimulus, values = "Oil at the top of the meter's range", {odme.oil: top_of(self._oil)}
        else:
            return
        expected = raised(alert, "alarm", odme.average_s, odme.average_s), self.stopped(odme.average_s)
        yield trial(f"{alert}.above", RATE_CLAUSE, stimulus, values, *expected)
        waiting_s = odme.average_s + odme.resume_s + 2
        latched = stays(alert, "active (alarm)", waiting_s), stays(self.permit, "off", waiting_s)
        yield trial(
            f"{alert}.latched",
            self.clause,
            "The oil gone, with no acknowledgement",
            {odme.oil: 0.0},
            *latched,
        )

    def _total(self) -> Iterator[Step]:
        odme, alert = self._odme, f"{self.name}.total"
        oil_ppm = at_most(self._oil, self._limit_ppm / 2)
        l_per_s = oil_l_per_s(oil_ppm, self._flow_m3_per_h)
        limit_l = l_per_s * (PUMPING_S + odme.lookahead_s)
        yield from self._selecting("dirty", limit_l)
        pumping, values = self._pumping(oil_ppm)
        stimulus = (
            f"A cargo that allows {limit_l:.4g} L, with a look-ahead of {odme.lookahead_s:g} s. {pumping}"
        )
        expected = raised(alert, "alarm", PUMPING_S), becomes(self.permit, "off", PUMPING_S)
        yield trial(
            alert,
            TOTAL_CLAUSE,
            stimulus,
            {**values, **dict.fromkeys(fitted(odme.overboard), True)},
            *expected,
        )
        most_l = max(limit_l, 2 * l_per_s * PUMPING_S)
        counted = within(f"{self.status}/total_l", 0.99 * l_per_s * PUMPING_S, most_l)
        yield trial(f"{alert}.litres", TOTAL_CLAUSE, "The discharge stopped", self.at_rest(), counted)
        yield from self._selecting("standby")[:-1]
        yield Step(acks=[alert], until=[becomes(alert, "normal")])

    def _pumping(self, oil_ppm: float) -> tuple[str, dict[str, float]]:
        flow, speed_kn = self._flow_m3_per_h, self._speed_kn
        rate = rate_l_per_nm(oil_ppm, flow, speed_kn)
        words = f"{oil_ppm:.5g} ppm in {flow:.5g} m³/h at {speed_kn:g} kn: {rate:.2f} L/nm"
        return words, {self._odme.oil: oil_ppm, self._odme.flow: flow}
