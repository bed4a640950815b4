"""The tests of a gas main: each alarm and each end of the permit from both sides, and `gas-free`."""

from collections.abc import Iterator

from ....config.systems.inert_gas import InertGas
from ...survey.monitor import Plan
from ...survey.steps import Step, cleared, ordered, raised, stays
from ...survey.stimuli import at_least, at_most, fitted, just_above, just_below
from ..interlocked import InterlockTests

DELAY_S = 5.0
WASHING_PERCENT, WASHING_KPA = 8.0, 0.5  # A.446(XI) 6.6; FSS Code ch. 15


class GasTests(InterlockTests):
    clause = "SOLAS II-2/4.5.5, MARPOL I/33"
    suffixes = "oxygen", "low_pressure", "high_pressure"

    def __init__(self, plan: Plan, main: InertGas) -> None:
        permit = main.permit or f"inert_gas/{main.name}/permit"
        super().__init__(plan, main, [permit] if main.serves_washing else [])
        self._main, self._gauge = main, self.ship.signals[main.pressure]
        self.at_work = dict.fromkeys(fitted(main.running), True)

    def trials(self) -> Iterator[Step]:
        for steps in (self._oxygen(), self._low_pressure(), self._high_pressure(), self._gas_free()):
            yield from steps
            yield from self.working()

    def _from_both_sides(
        self, suffix: str, signal: str, unit: str, within: float, beyond: float
    ) -> Iterator[Step]:
        alert = f"{self.name}.{suffix}"
        quiet = stays(alert, "normal", DELAY_S + 2)
        yield self.trial(f"{suffix}.within", f"{signal} at {within:.3g} {unit}", {signal: within}, quiet)
        yield self.trial(
            suffix, f"{signal} at {beyond:.3g} {unit}", {signal: beyond}, raised(alert, "alarm", DELAY_S)
        )

    def _permit_ends(self, signal: str, unit: str, within: float, beyond: float) -> Iterator[Step]:
        for permit in self.permits:
            test = f"washing.{signal}"
            yield self.trial(
                f"{test}.within", f"{signal} at {within:.3g} {unit}", {signal: within}, stays(permit, "on", 3)
            )
            yield self.trial(test, f"{signal} at {beyond:.3g} {unit}", {signal: beyond}, *self.ended())

    def _oxygen(self) -> Iterator[Step]:
        main = self._main
        if not main.oxygen:
            return
        analyser, limit = self.ship.signals[main.oxygen], main.oxygen_alarm_percent
        yield Step(dict.fromkeys(fitted(main.washing), True))
        yield from self._from_both_sides(
            "oxygen", main.oxygen, "%", at_most(analyser, limit), just_above(analyser, limit, 0.1)
        )
        yield from self.working()
        sides = at_most(analyser, WASHING_PERCENT), just_above(analyser, WASHING_PERCENT, 0.1)
        yield from self._permit_ends(main.oxygen, "%", *sides)
        if main.washing:
            failed = raised(f"{self.name}.stop_failed", "alarm", main.stop_s)
            yield self.trial("stop_failed", "Washing goes on all the same", {main.washing: True}, failed)

    def _low_pressure(self) -> Iterator[Step]:
        gauge, low_kpa = self._gauge, self._main.low_kpa
        sides = just_above(gauge, low_kpa, 0.02), just_below(gauge, low_kpa, 0.02)
        yield from self._from_both_sides("low_pressure", gauge.name, "kPa", *sides)
        yield from self._permit_ends(
            gauge.name, "kPa", just_above(gauge, WASHING_KPA, 0.02), at_most(gauge, WASHING_KPA)
        )

    def _high_pressure(self) -> Iterator[Step]:
        gauge, high_kpa = self._gauge, round(0.9 * self._main.relief_kpa, 6)
        sides = just_below(gauge, high_kpa, 0.1), at_least(gauge, high_kpa)
        yield from self._from_both_sides("high_pressure", gauge.name, "kPa", *sides)

    def _gas_free(self) -> Iterator[Step]:
        name, low = self.name, f"{self.name}.low_pressure"
        caution = raised(f"{name}.gas_free", "caution")
        yield ordered(f"{name}.gas_free", self.clause, f"gas-free {name} on", caution, *self.ended())
        opened = {self._gauge.name: just_below(self._gauge, self._main.low_kpa, 0.5)}
        yield self.trial("gas_free.quiet", "The pressure falls", opened, stays(low, "normal", DELAY_S + 2))
        back = cleared(f"{name}.gas_free"), raised(low, "alarm", DELAY_S)
        yield ordered(f"{name}.gas_free.off", self.clause, f"gas-free {name} off", *back)
