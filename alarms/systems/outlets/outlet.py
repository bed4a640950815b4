"""The parts that every outlet has, run in the right order.

A monitor's `evaluate` calls `follow`, judges by its own regulation, and hands its objections to `decide`.
"""

from msgspec import Struct, ValidationError

from ....config.errors import Refused
from ....config.systems.outlets import Outlet as Settings
from ...engine.alerts import Kind
from ...engine.logic import Maybe
from ...engine.memory import Keeper
from ...engine.monitor import KeepingMonitor
from ...phrases import Facts
from ..navigation import Navigation
from ..tanks import TankWatch
from .discharge import Discharge
from .discharge_log import DischargeLog
from .doubts import LowFlow, NoFlow, UnseenFlow
from .meter import Meter
from .permit import Permit
from .readiness import Readiness
from .valve import Valve
from .whereabouts import Whereabouts

SMALL_PUMP_ZERO_M3_PER_H = 0.02


class KeptOutlet(Struct):
    discharge: Facts | None = None
    valve_open: bool = False
    last_good: dict[str, float | bool | None] = {}
    unchanged_s: dict[str, float] = {}
    doubted: list[str] = []
    awaits_sample: bool = False
    last_unseen: Discharge | None = None


class Outlet:
    def __init__(
        self,
        owner: KeepingMonitor,
        settings: Settings,
        fault: Kind,
        *,
        stop_s: float | None,
        lag_s: float = 0.0,
        permit_rests_on_flow: bool = False,
        zero_m3_per_h: float = SMALL_PUMP_ZERO_M3_PER_H,
    ) -> None:
        """The valve has `stop_s` to shut; with None, the permit's end is not meant to shut it.

        `lag_s` is how long a sample takes to its meter. If a limit is judged by the flow, the
        `permit_rests_on_flow`. Up to `zero_m3_per_h` is no flow, from a meter with no `range`.
        """
        self.owner, self.navigation = owner, owner.context.one(Navigation)
        self.place = Whereabouts(owner, self.navigation, settings, stop_s)
        self.permit = Permit(owner, settings.permit, settings.resume_s)
        self.valve = valve = Valve(owner, settings.overboard, self.permit, stop_s)
        self.readiness = Readiness(owner, settings.healthy, valve, fault, max(lag_s - settings.resume_s, 0.0))
        self.flow = flow = (
            Meter(owner, settings.flow, "flow_m3_per_h", zero_m3_per_h) if settings.flow else None
        )
        self._meters = [flow] if flow else []
        tank = owner.context.each(TankWatch)[settings.tank] if settings.tank else None
        self.log = DischargeLog(owner, self.permit, valve, flow, tank)
        self.log.witnesses.append(self.place)
        self._no_flow: NoFlow | None = None
        self._unseen: UnseenFlow | None = None
        if flow:
            self._no_flow = NoFlow(owner, flow, permit_rests_on_flow)
            self._unseen = UnseenFlow(owner, self.log, flow, valve, self.permit, settings.recirculates, tank)
            self.log.witnesses.append(self._no_flow)
        self._low_flow = LowFlow(owner, tank) if tank and permit_rests_on_flow else None
        if self._low_flow:
            self.log.witnesses.append(self._low_flow)

    @property
    def lets_out(self) -> Maybe:
        """None only just after a start."""
        return None if self.valve.counts_as_open is None else self.valve.lets_out

    @property
    def may_let_out(self) -> bool:
        """Also during the minute in which a flow behind a shut valve is only suspected."""
        return self.valve.lets_out or bool(self._unseen and self._unseen.is_likely)

    def meter(self, signal: str, field: str) -> Meter:
        """Adds one, which is then followed and kept with the rest."""
        self._meters.append(Meter(self.owner, signal, field))
        return self._meters[-1]

    def follow(self) -> None:
        """Books the time that has passed, and then takes the new readings."""
        self.log.account()
        self.log.note_alerts()
        for meter in self._meters:
            meter.follow()
        self.valve.follow()

    def decide(self, objections: list[str], pumping: Maybe = True) -> None:
        """An open valve with no flow is no surprise while the plant is known not to be `pumping`."""
        could_let_out = self.may_let_out
        doubts = self._no_flow.judge(self.lets_out, pumping) if self._no_flow else []
        self._decide_permit([*objections, *doubts])
        if self._unseen:
            self._unseen.judge()
        if self._low_flow:
            self._low_flow.judge(self.lets_out)
        self.valve.judge_stop()
        self.place.judge_outflow(self.lets_out)
        self.log.follow()
        if self.may_let_out != could_let_out:
            self.owner.touch()

    def withdraw_permit(self, why: str) -> None:
        self.log.account()
        self._decide_permit([why])

    def shut_down(self) -> None:
        self.withdraw_permit("keelwatch stopped")
        self.log.interrupt()

    def _decide_permit(self, objections: list[str]) -> None:
        was_on = self.permit.on
        self.permit.decide(objections)
        if was_on != self.permit.on:
            self.log.note_permit()

    def disown(self, facts: Facts) -> None:
        if self._unseen is None:
            raise Refused(f"{self.owner.label} has no flow meter, so no discharge is inferred from its flow.")
        self._unseen.disown(facts)

    def status_fields(self, *limits: tuple[float, str] | None) -> Facts:
        """Each of `limits` is the seconds until a limit of the system's own will stop it, and its name."""
        self.log.account()
        stops = [each for each in (*limits, self.place.boundary()) if each] if self.permit.on else []
        in_s, because = min(stops, default=(None, None))
        return {
            "flow_m3_per_h": self.flow.input.value if self.flow else None,
            "overboard": self.valve.seen_open,
            "discharging": self.log.discharge is not None,
            **self.permit.status_fields(),
            "stops_in_s": None if in_s is None else round(in_s),
            "stops_because": because,
        }

    def kept(self) -> KeptOutlet:
        discharge, meters = self.log.kept(), self._meters
        # A working meter behind a shut valve is left out, or its every flicker would be written to disk.
        needed = [m for m in meters if self.valve.was_open or discharge or m.unchanged_s or not m.is_read]
        return KeptOutlet(
            discharge=discharge,
            valve_open=self.valve.was_open,
            last_good={meter.field: meter.last_good for meter in needed},
            unchanged_s={meter.field: meter.unchanged_s for meter in meters if meter.unchanged_s},
            doubted=[meter.field for meter in meters if meter.is_doubted],
            awaits_sample=self.readiness.awaits_sample,
            last_unseen=self.log.last_unseen,
        )

    def restore(self, keeper: Keeper, kept: KeptOutlet | None = None) -> None:
        """`kept` is given by a monitor that keeps it among state of its own."""
        kept = kept or keeper.recall(self.owner.memory_key, KeptOutlet) or KeptOutlet()
        self.valve.was_open = kept.valve_open and self.valve.switch is not None
        self.readiness.awaits_sample, self.log.last_unseen = kept.awaits_sample, kept.last_unseen
        for meter in self._meters:
            meter.last_good = kept.last_good.get(meter.field)
            meter.unchanged_s = kept.unchanged_s.get(meter.field, 0.0)
            meter.is_doubted = meter.field in kept.doubted
        if kept.valve_open and (kept.discharge or {}).get("stopped_in_time", True):
            self.permit.ended_s = self.owner.context.now_s  # the valve has its time from the start
        try:
            if kept.discharge:
                self.log.end_cut_off(Discharge.unflattened(kept.discharge))
        except ValidationError:
            keeper.unreadable.append(self.owner.memory_key)
