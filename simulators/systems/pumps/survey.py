"""The tests of a pump: its indication, a rising level, a long run, many starts and its faults."""

from collections.abc import Iterator

from ....config.systems.ingress import Space
from ....config.systems.pumps import Pump
from ...survey.monitor import MonitorTests, Plan
from ...survey.steps import Expected, Procedure, Step, becomes, raised, settled, stays, trial
from ...survey.stimuli import at_least, units_of

CLAUSE = "SOLAS II-1/48"
LOSING_AFTER_S = 120.0
RISE_M = 0.06
RISE_NOTICE_S = 30.0
LONGEST_TRIED_RUN_S = 900.0


class PumpTests(MonitorTests):
    fault_delay_s = 2.0

    def __init__(self, plan: Plan, pump: Pump) -> None:
        super().__init__(plan, pump, pump.running, *pump.healthy)
        self._pump, self._shown = pump, f"pumps/{pump.name}/running"
        alerts = [f"{pump.name}.{word}" for word in ("losing", "long_run", "fault")]
        self._stopped = settled({signal: plan.quiet[signal] for signal in sorted(self.vital)}, alerts)

    def procedures(self) -> Iterator[Procedure]:
        pump, spaces, units = self._pump, self.ship.of(Space), units_of(self.ship, self.vital)
        for gauge in [gauge for name in pump.spaces if (gauge := spaces[name].level)][:1]:
            steps = [*self._stopped, *self._losing(gauge), *self._stopped]
            yield Procedure(pump.label, steps, self.vital | {gauge}, units | units_of(self.ship, [gauge]))
        yield Procedure(pump.label, list(self._failures()), self.vital | units)
        if pump.kind == "bilge":
            yield Procedure(pump.label, [*self._long_run(), *self._frequent()], self.vital, units)

    def _losing(self, gauge: str) -> Iterator[Step]:
        alert, signal = f"{self.name}.losing", self.ship.signals[gauge]
        dry, risen = {gauge: at_least(signal, 0)}, {gauge: at_least(signal, RISE_M)}
        steady = becomes(self._shown, "on"), stays(alert, "normal", LOSING_AFTER_S + 5)
        yield trial(
            f"{alert}.steady",
            CLAUSE,
            "It runs, at a steady level",
            {self._pump.running: True, **dry},
            *steady,
        )
        sounds = raised(alert, "alarm", RISE_NOTICE_S, RISE_NOTICE_S)
        yield trial(alert, CLAUSE, f"{gauge} rises by {RISE_M:g} m", risen, sounds)
        yield Step(dry)

    def _failures(self) -> Iterator[Step]:
        alert, running = f"{self.name}.fault", self._pump.running
        yield from self._stopped
        failed = raised(alert, "alarm", self.fault_delay_s)
        yield trial(f"{self.name}.failed", CLAUSE, f"{running} fails", {running: "fault"}, failed)
        yield from self._stopped
        for signal in self._pump.healthy:
            yield trial(
                f"{alert}.{signal}", CLAUSE, f"{signal} goes off", {signal: False}, raised(alert, "alarm")
            )
            yield from self._stopped

    def _long_run(self) -> Iterator[Step]:
        pump, alert = self._pump, f"{self.name}.long_run"
        yield from self._stopped
        if pump.max_run_s <= LONGEST_TRIED_RUN_S:
            yield trial(
                alert, CLAUSE, "It runs on", {pump.running: True}, raised(alert, "warning", pump.max_run_s)
            )

    def _frequent(self) -> Iterator[Step]:
        """Its alert stands for an hour, so it comes last. The earlier tests' starts count too."""
        pump, alert = self._pump, f"{self.name}.frequent"
        for _ in range(pump.max_starts_per_h + 1):
            yield Step({pump.running: False}, until=[becomes(self._shown, "off")])
            yield Step({pump.running: True}, until=[becomes(self._shown, "on")])
        stimulus = f"{pump.max_starts_per_h + 1} starts within an hour"
        yield trial(alert, CLAUSE, stimulus, {}, _stands(alert))
        yield Step(acks=[alert])
        yield from self._stopped


def _stands(alert: str) -> Expected:
    return Expected(alert, "raised", lambda found: not found.startswith(("normal", "rectified")))
