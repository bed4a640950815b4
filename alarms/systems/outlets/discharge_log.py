"""Records what goes overboard: discharges and samples."""

from functools import cached_property
from math import inf

from ....config.errors import Refused
from ...engine.alerts import Alert
from ...engine.monitor import Monitor
from ...engine.timers import Stopwatch
from ...phrases import Facts
from ...records import Record, format_time
from ...status import AlertState
from ..tanks import TankWatch
from .discharge import Discharge, Witness, rounded
from .meter import Meter
from .permit import Permit
from .valve import Valve

SAMPLE_S = 60.0


class DischargeLog:
    def __init__(
        self,
        owner: Monitor,
        permit: Permit,
        valve: Valve,
        flow: Meter | None,
        tank: TankWatch | None,
    ) -> None:
        self._owner, self._context = owner, owner.context
        self._permit, self._valve, self._flow = permit, valve, flow
        self._tank = tank
        if tank:
            tank.outlets.append(self.account)
        self.witnesses: list[Witness] = []
        self.discharge: Discharge | None = None
        self.suspected: Discharge | None = None
        self.last_unseen: Discharge | None = None
        """The last discharge, if it was known only by its flow and so may be disowned."""
        self.sample_wanted = False
        self.sample_s = SAMPLE_S
        self._stopping_for = Stopwatch(owner.context)
        self._accounted_s = self._next_sample_s = -inf
        self._sampled_alerts: list[tuple[AlertState, bool]] | None = None

    @property
    def m3_per_s(self) -> float:
        return (self._flow.counted or 0.0) / 3600 if self._flow else 0.0

    def account(self) -> None:
        """Books what has gone overboard since the last call."""
        span_s, self._accounted_s = self._context.now_s - self._accounted_s, self._context.now_s
        if self.discharge and span_s > 0:
            self._book(self.discharge, span_s)
            if self._tank:
                self._tank.metered_m3 += self.m3_per_s * span_s
        if self.suspected and span_s > 0:
            self._book(self.suspected, span_s)

    def note_permit(self) -> None:
        """It has come on or gone off."""
        is_stopping = self.discharge is not None and not self._permit.on
        self._stopping_for.follow(is_stopping)
        if self.discharge:
            self.discharge.stopped_because = "; ".join(self._permit.off_because) or None
            self.sample_wanted = True

    def suspect(self) -> None:
        self.suspected = self._new_discharge(is_suspected=True)

    def confirm(self) -> None:
        discharge, self.suspected = self.suspected, None
        assert discharge
        discharge.is_suspected, discharge.is_unseen = False, True
        for witness in self.witnesses:
            witness.confirm(discharge)
        if self._tank:
            self._tank.transfer(discharge.volume_m3 or 0.0)  # its fall has begun, and was not metered
        self._begin(discharge)

    def disown(self, facts: Facts) -> None:
        self.account()
        discharge = self.discharge or self.last_unseen
        if not (discharge and discharge.is_unseen):
            raise Refused(
                f"Only the last discharge of {self._owner.label} can be disowned, and only if its valve "
                "was never seen open."
            )
        facts |= {"started": discharge.started, "volume_m3": rounded(discharge.volume_m3)}
        discharge.disowned, self.last_unseen = True, None
        for witness in self.witnesses:
            witness.disown(discharge)

    def divide(self) -> None:
        """What goes out from now on is another discharge, though the valve stays open."""
        if self.discharge:
            self.discharge.stopped_because = "another kind of discharge followed at once"
            self._end(self.discharge, interrupted=False)
            self._begin(self._new_discharge())

    def note_alerts(self) -> None:
        """A change in any of the monitor's alerts is worth a sample."""
        alerts = [(alert.state, alert.escalated) for alert in self._alerts]
        self.sample_wanted |= self._sampled_alerts not in (None, alerts)
        self._sampled_alerts = alerts

    def follow(self) -> None:
        is_flowing = self._valve.lets_out
        if is_flowing and not self.discharge:
            self._begin(self._new_discharge())
        if self.suspected:
            self._observe(self.suspected)
        if discharge := self.discharge:
            discharge.is_unseen &= not self._valve.is_seen_to_let_out
            # With no valve signal, the reading that ended the permit is the last word on the outflow.
            if is_flowing or discharge.inferred:
                self._observe(discharge)
            if not is_flowing:
                self._end(discharge, interrupted=False)
        self.note_alerts()
        if self.sample_wanted or (self.discharge and self._context.reached(self._next_sample_s)):
            self._sample()

    def interrupt(self) -> None:
        if self.discharge:
            self._end(self.discharge, interrupted=True)
            self._sample()

    def kept(self) -> Facts | None:
        self.account()
        if discharge := self.discharge:
            discharge.last_time = format_time(self._context.utc_s)
            discharge.last_position = self._context.position
        return discharge.flattened() if discharge else None

    def end_cut_off(self, discharge: Discharge) -> None:
        """Gives its end record to the discharge that a kill or a power cut left open."""
        facts = self._ending(discharge, stop_s=None, interrupted=True)
        self.last_unseen = discharge if discharge.is_unseen else None
        self._context.records.append(
            Record(discharge.last_time, "discharge", self._owner.name, discharge.last_position, facts)
        )

    @cached_property
    def _alerts(self) -> list[Alert]:
        return [alert for alert in self._context.alerts.values() if alert.owner is self._owner]

    def _book(self, discharge: Discharge, span_s: float) -> None:
        discharge.duration_s += span_s
        discharge.unpermitted_s += 0.0 if self._permit.on else span_s
        stop_s = self._valve.stop_s
        if stop_s is not None and round(self._context.now_s - self._permit.ended_s, 6) > stop_s:
            discharge.stopped_in_time = False
        if self._flow:
            discharge.estimated |= self._flow.is_estimated
            if self._flow.counted is not None:
                discharge.volume_m3 = (discharge.volume_m3 or 0.0) + self.m3_per_s * span_s
        for witness in self.witnesses:
            witness.book(discharge, span_s)

    def _observe(self, discharge: Discharge) -> None:
        for witness in self.witnesses:
            witness.observe(discharge)

    def _new_discharge(self, is_suspected: bool = False) -> Discharge:
        discharge = Discharge(
            started=format_time(self._context.utc_s),
            start_position=self._context.position,
            inferred=is_suspected or self._valve.switch is None or self._valve.is_belied,
            stopped_in_time=None if self._valve.stop_s is None else True,
            is_suspected=is_suspected,
        )
        self._book(discharge, 0.0)
        self._observe(discharge)
        return discharge

    def _begin(self, discharge: Discharge) -> None:
        self.discharge, self.last_unseen = discharge, None
        facts = self._facts(discharge) | (discharge.beginning() if discharge.is_unseen else {})
        self._context.record("discharge", self._owner.name, event="start", **facts)
        self._note_tank("discharge start")
        self.sample_wanted = True
        self._owner.touch()

    def _end(self, discharge: Discharge, interrupted: bool) -> None:
        stop_s = None if interrupted or discharge.inferred else rounded(self._stopping_for.elapsed_s)
        self._context.record("discharge", self._owner.name, **self._ending(discharge, stop_s, interrupted))
        self._note_tank("discharge end")
        self.discharge, self.sample_wanted = None, True
        self.last_unseen = discharge if discharge.is_unseen and not discharge.disowned else None
        self._stopping_for.reset()

    def _ending(self, discharge: Discharge, stop_s: float | None, interrupted: bool) -> Facts:
        if interrupted:
            discharge.stopped_because = discharge.stopped_because or "keelwatch stopped"
            if discharge.stopped_in_time and discharge.unpermitted_s:
                discharge.stopped_in_time = None  # nobody saw how the stop ended
        elif discharge.disowned:
            discharge.stopped_because = "it was disowned"
        elif not discharge.stopped_because:
            discharge.stopped_because = "the flow ended" if discharge.is_unseen else "the valve was shut"
        facts = self._facts(discharge) | discharge.summary()
        return {"event": "end", **facts, "stop_s": stop_s, "interrupted": interrupted}

    def _facts(self, discharge: Discharge) -> Facts:
        facts: Facts = {
            "inferred": discharge.inferred,
            "unseen": discharge.is_unseen,
            "permit": self._permit.on,
            "tank": self._tank.name if self._tank else None,
            "tank_volume_m3": self._tank.volume_m3() if self._tank else None,
        }
        for witness in self.witnesses:
            facts |= witness.facts(discharge)
        return facts

    def _note_tank(self, reason: str) -> None:
        if self._tank:
            self._tank.record_volume(reason)

    def _sample(self) -> None:
        self.sample_wanted = False
        self._next_sample_s = self._context.now_s + self.sample_s
        self._context.wake_at(self._next_sample_s)
        facts: Facts = {
            "flow_m3_per_h": rounded(self._flow.input.value) if self._flow else None,
            "permit": self._permit.on,
            "overboard": self._valve.seen_open,
            "alerts": [alert.id for alert in self._alerts if not alert.is_normal],
        }
        for witness in self.witnesses:
            facts |= witness.sample()
        self._context.record("sample", self._owner.name, **facts)
