"""The tests of an incinerator: each temperature from both sides, and its oxygen."""

from collections.abc import Iterator

from ....config.systems.incinerators import Incinerator
from ...survey.monitor import Plan
from ...survey.steps import Step, becomes, raised, stays
from ...survey.stimuli import at_least, at_most, fitted, just_above, just_below
from ..interlocked import InterlockTests

# MARPOL VI/16.9 and appendix IV; NK-MP guidance part 8, 2.4-4
FEED_C, SLUDGE_C, HOTTEST_C = 850.0, 650.0, 1200.0
BATCH_C, BATCH_S = 600.0, 300.0
TOO_COLD_S, OXYGEN_S = 20.0, 60.0


class IncineratorTests(InterlockTests):
    clause = "MARPOL VI/16"
    suffixes = "too_cold", "too_hot", "slow_start", "oxygen"

    def __init__(self, plan: Plan, incinerator: Incinerator) -> None:
        status = f"incinerators/{incinerator.name}"
        self._waste = incinerator.permit or f"{status}/permit" if incinerator.feed == "continuous" else None
        self._sludge = incinerator.sludge_permit
        super().__init__(plan, incinerator, sorted(fitted(self._waste, self._sludge)))
        self._incinerator = incinerator
        self._temperatures = sorted(fitted(incinerator.outlet_temperature, incinerator.chamber_temperature))
        self.at_work = {
            incinerator.running: True,
            **dict.fromkeys(self._temperatures, 950.0),
            **dict.fromkeys(fitted(incinerator.oxygen), 9.0),
        }

    def trials(self) -> Iterator[Step]:
        for steps in (self._feed(), self._sludge_heat(), self._too_hot(), self._oxygen(), self._slow_start()):
            yield from steps
            yield from self.working()

    def _feed(self) -> Iterator[Step]:
        if not self._waste:
            return
        outlet, feeding = self.ship.signals[self._incinerator.outlet_temperature], self._incinerator.feeding
        at_c, below_c = at_least(outlet, FEED_C), just_below(outlet, FEED_C, 1)
        yield self.trial(
            "feed.at", f"The outlet at {at_c:.0f} °C", {outlet.name: at_c}, stays(self._waste, "on", 3)
        )
        stimulus, ended = f"The outlet at {below_c:.0f} °C", becomes(self._waste, "off")
        yield self.trial("feed.below", stimulus, {outlet.name: below_c}, ended)
        if feeding:
            too_cold = raised(f"{self.name}.too_cold", "alarm", TOO_COLD_S)
            yield self.trial("too_cold", "Waste is fed all the same", {feeding: True}, too_cold)

    def _sludge_heat(self) -> Iterator[Step]:
        incinerator = self._incinerator
        if not (self._sludge and incinerator.chamber_temperature):
            return
        chamber = self.ship.signals[incinerator.chamber_temperature]
        for word, value_c, expected in (
            ("above", just_above(chamber, SLUDGE_C, 1), stays(self._sludge, "on", 3)),
            ("at", at_most(chamber, SLUDGE_C), becomes(self._sludge, "off")),
        ):
            yield self.trial(
                f"sludge.{word}", f"The chamber at {value_c:.0f} °C", {chamber.name: value_c}, expected
            )
        fed = (
            {incinerator.sludge_feeding: True}
            if incinerator.sludge_feeding
            else dict.fromkeys(fitted(incinerator.flow), 0.05)
        )
        if fed:
            failed = raised(f"{self.name}.stop_failed", "alarm", incinerator.stop_s)
            yield self.trial("stop_failed", "Sludge is fed all the same", fed, failed)

    def _too_hot(self) -> Iterator[Step]:
        for signal in self._temperatures:
            hot_c, alarm = (
                just_above(self.ship.signals[signal], HOTTEST_C, 1),
                raised(f"{self.name}.too_hot", "alarm"),
            )
            yield self.trial(
                f"too_hot.{signal}", f"{signal} at {hot_c:.0f} °C", {signal: hot_c}, alarm, *self.ended()
            )
            yield from self.working()

    def _oxygen(self) -> Iterator[Step]:
        if not self._incinerator.oxygen:
            return
        oxygen, fed = self.ship.signals[self._incinerator.oxygen], fitted(self._incinerator.feeding)
        for word, percent in (("low", just_below(oxygen, 6, 0.1)), ("high", just_above(oxygen, 12, 0.1))):
            values, warning = (
                {oxygen.name: percent, **dict.fromkeys(fed, True)},
                raised(f"{self.name}.oxygen", "warning", OXYGEN_S),
            )
            yield self.trial(f"oxygen.{word}", f"Burning waste at {percent:.1f} % of oxygen", values, warning)
            yield from self.working()

    def _slow_start(self) -> Iterator[Step]:
        incinerator = self._incinerator
        if incinerator.feed == "batch" and incinerator.chamber_temperature:
            cool_c = just_below(self.ship.signals[incinerator.chamber_temperature], BATCH_C, 1)
            yield Step(
                {incinerator.running: False}, until=[becomes(f"incinerators/{self.name}/running", "off")]
            )
            values = {incinerator.running: True, incinerator.chamber_temperature: cool_c}
            alarm = raised(f"{self.name}.slow_start", "alarm", BATCH_S)
            yield self.trial("slow_start", f"It starts, and reaches only {cool_c:.0f} °C", values, alarm)
