"""Follows a meter and a valve, and records what goes overboard: discharges and samples."""

from abc import abstractmethod
from math import inf
from typing import Any

from msgspec import Struct

from ....config.monitors import Outlet
from ...engine.alerts import Alert, Kind
from ...engine.context import Context
from ...engine.logic import Maybe
from ...engine.monitor import KeepingMonitor
from ...engine.timers import Timer
from ...records import Record, format_time
from ..navigation import Navigation
from ..tanks import TankWatch
from .discharge import Discharge, Outflow, larger, rounded

SAMPLE_S = 60.0


class KeptOutlet(Struct):
    discharge: Discharge | None = None
    valve_open: bool = False
    last_good: Outflow = Outflow()


class DischargeLog(KeepingMonitor):
    """The half of an outlet that bears witness. `OutletWatch` adds the half that decides."""

    def __init__(
        self, context: Context, outlet: Outlet, navigation: Navigation, tank: TankWatch | None
    ) -> None:
        super().__init__(context, outlet.name, outlet.label, outlet.horn)
        self._outlet, self._navigation, self._tank = outlet, navigation, tank
        if tank:
            tank.outlets.append(self.account)
        self._oil = self.watch(outlet.oil)
        self._flow = self.watch_if_fitted(outlet.flow)
        for meter in filter(None, (self._oil, self._flow)):
            meter.never_negative = True
        self._overboard = self.watch_if_fitted(outlet.overboard)
        self._alerts: list[Alert] = []

        self._permit = False
        self._stopping_for = Timer(context)
        self._valve_open = False
        self._last_good = self._outflow = Outflow()
        self._discharge: Discharge | None = None
        self._accounted_s = self._next_sample_s = -inf
        self._sample_wanted = False

    @abstractmethod
    def _exceeds_limit(self) -> bool: ...

    def alert(self, kind: Kind) -> Alert:
        self._alerts.append(super().alert(kind))
        return self._alerts[-1]

    def on_alert_change(self) -> None:
        super().on_alert_change()
        self._sample_wanted = True

    def account(self) -> None:
        """Books what has gone overboard since the last call."""
        span_s, self._accounted_s = self.context.now_s - self._accounted_s, self.context.now_s
        if self._discharge and span_s > 0:
            self._book(self._discharge, span_s)

    def _book(self, discharge: Discharge, span_s: float) -> None:
        discharge.add(self._outflow, span_s, self._permit)
        if self._tank:
            self._tank.metered_m3 += self._outflow.m3_per_s * span_s

    def _follow_meters(self) -> None:
        oil_ppm, flow = self._oil.value, self._flow.value if self._flow else None
        self._last_good = Outflow(
            self._last_good.oil_ppm if oil_ppm is None else oil_ppm,
            self._last_good.flow_m3_per_h if flow is None else flow,
        )
        is_blind = oil_ppm is None or (self._flow is not None and flow is None)
        self._outflow = Outflow(self._last_good.oil_ppm, self._last_good.flow_m3_per_h, is_blind)

    def _follow_valve(self) -> None:
        """A valve that cannot be seen counts as open if it was last open, or was allowed to be."""
        if self._overboard:
            seen = self._overboard.on
            self._valve_open = (self._valve_open or self._permit) if seen is None else seen

    @property
    def _valve_counts_as_open(self) -> Maybe:
        if self._overboard is None:
            return False
        return None if self._overboard.awaited else self._valve_open

    @property
    def _is_flowing(self) -> bool:
        return bool(self._valve_counts_as_open) if self._overboard else self._permit

    def _follow_discharge(self) -> None:
        is_flowing = self._is_flowing
        if is_flowing and not self._discharge:
            self._begin_discharge()
            self.touch()
        if discharge := self._discharge:
            # With no valve signal, the reading that ended the permit is the last word on the outflow.
            if is_flowing or discharge.inferred:
                self._observe(discharge)
            if not is_flowing:
                self._end_discharge(discharge, interrupted=False)
        if self._sample_wanted or (self._discharge and self.context.reached(self._next_sample_s)):
            self._sample()

    def _observe(self, discharge: Discharge) -> None:
        discharge.max_ppm = larger(discharge.max_ppm, self._oil.on_scale)
        discharge.off_scale |= self._oil.off_scale
        discharge.exceedance |= self._exceeds_limit()

    def _begin_discharge(self) -> None:
        context = self.context
        self._discharge = Discharge(
            started=format_time(context.utc_s),
            start_position=context.position,
            inferred=self._overboard is None,
        )
        self._discharge.add(self._outflow, 0.0, self._permit)
        self._observe(self._discharge)
        context.record("discharge", self.name, event="start", **self._discharge_facts(self._discharge))
        self._note_tank("discharge start")
        self._sample_wanted = True

    def _end_discharge(self, discharge: Discharge, interrupted: bool) -> None:
        stop_s = None if interrupted or discharge.inferred else rounded(self._stopping_for.elapsed_s)
        self.context.record("discharge", self.name, **self._ending(discharge, stop_s, interrupted))
        self._note_tank("discharge end")
        self._discharge, self._sample_wanted = None, True
        self._stopping_for.reset()

    def _ending(self, discharge: Discharge, stop_s: float | None, interrupted: bool) -> dict[str, Any]:
        facts = self._discharge_facts(discharge) | discharge.summary()
        return {"event": "end", **facts, "stop_s": stop_s, "interrupted": interrupted}

    def _discharge_facts(self, discharge: Discharge) -> dict[str, Any]:
        return {
            "inferred": discharge.inferred,
            "permit": self._permit,
            "speed_kn": self._navigation.speed_kn,
            "tank": self._outlet.tank,
            "tank_volume_m3": self._tank.volume_m3() if self._tank else None,
        }

    def _note_tank(self, reason: str) -> None:
        if self._tank:
            self._tank.record_volume(reason)

    def _sample(self) -> None:
        self._sample_wanted = False
        self._next_sample_s = self.context.now_s + SAMPLE_S
        self.context.wake_at(self._next_sample_s)
        self.context.record("sample", self.name, **self._sample_facts())

    def _sample_facts(self) -> dict[str, Any]:
        return {
            "oil_ppm": rounded(self._oil.on_scale),
            "off_scale": self._oil.off_scale,
            "flow_m3_per_h": rounded(self._flow.value) if self._flow else None,
            "speed_kn": self._navigation.speed_kn,
            "permit": self._permit,
            "overboard": self._overboard.on if self._overboard else None,
            "alerts": [alert.id for alert in self._alerts if not alert.is_normal],
        }

    def _kept_outlet(self) -> KeptOutlet:
        self.account()
        if discharge := self._discharge:
            discharge.last_time, discharge.last_position = (
                format_time(self.context.utc_s),
                self.context.position,
            )
        return KeptOutlet(discharge, self._valve_open, self._last_good_to_keep())

    def _last_good_to_keep(self) -> Outflow:
        """A working meter behind a shut valve is left out, or its every flicker would be written to disk."""
        if self._valve_open:
            return self._last_good
        return Outflow(
            self._last_good.oil_ppm if self._oil.value is None else None,
            self._last_good.flow_m3_per_h if self._flow and self._flow.value is None else None,
        )

    def _restore_outlet(self, kept: KeptOutlet) -> None:
        self._valve_open = kept.valve_open and self._overboard is not None
        self._last_good = kept.last_good if self._flow else Outflow(kept.last_good.oil_ppm)
        if cut_off := kept.discharge:
            facts = self._ending(cut_off, stop_s=None, interrupted=True)
            self.context.records.append(
                Record(cut_off.last_time, "discharge", self.name, cut_off.last_position, facts)
            )
