"""The parts that every outlet has, run in the right order.

A monitor's `evaluate` calls `follow`, judges by its own regulation, and hands its objections to `decide`.
"""

from collections.abc import Callable

from msgspec import Struct, ValidationError

from ...engine.alerts import Kind
from ...engine.logic import Maybe, all_of
from ...engine.memory import Keeper
from ...engine.monitor import KeepingMonitor
from ...geo.chart import Place
from .discharge import Discharge, Facts
from .discharge_log import DischargeLog
from .meter import Meter
from .permit import Permit
from .readiness import Readiness
from .surroundings import OutletSettings, Surroundings
from .valve import Valve

NOT_PERMITTED = Kind(
    "not_permitted", "caution", "Keep it on board until position and speed allow a discharge."
)


class KeptOutlet(Struct):
    discharge: Facts | None = None
    valve_open: bool = False
    last_good: dict[str, float | bool | None] = {}


class Outlet:
    def __init__(
        self,
        owner: KeepingMonitor,
        settings: OutletSettings,
        around: Surroundings,
        fault: Kind,
        *,
        permit_shuts_valve: bool = True,
    ) -> None:
        self.owner, self.navigation = owner, around.navigation
        self.navigation.followers.append(owner)
        self._not_permitted = owner.alert(NOT_PERMITTED)
        self._meters: list[Meter] = []
        self.flow = self.meter(settings.flow, "flow_m3_per_h") if settings.flow else None
        self.permit = Permit(owner, settings.permit, settings.resume_s, around.logbook)
        stop_s = settings.stop_s if permit_shuts_valve else None
        self.valve = Valve(owner, settings.overboard, self.permit, stop_s)
        self.readiness = Readiness(owner, settings.healthy, fault)
        tank = around.tanks[settings.tank] if settings.tank else None
        self.log = DischargeLog(owner, self.permit, self.valve, self.flow, self.navigation, tank)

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

    def judge_place(self, is_wanted: Maybe, bans_at: Callable[[Place], list[str]]) -> list[str]:
        """Returns why position or speed forbids a discharge. That is a caution while one `is_wanted`."""
        bans = self.navigation.bans(bans_at)
        is_banned = None if self.navigation.awaited else bool(bans)
        self._not_permitted.judge(all_of(is_wanted, is_banned), f"no discharge: {'; '.join(bans)}")
        return bans

    def decide(self, objections: list[str]) -> None:
        self._decide_permit(objections)
        self.valve.judge_stop()
        self.log.follow()

    def withdraw_permit(self) -> None:
        self.log.account()
        self._decide_permit(["withdrawn"])

    def shut_down(self) -> None:
        self.withdraw_permit()
        self.log.interrupt()

    def _decide_permit(self, objections: list[str]) -> None:
        was_on = self.permit.on
        self.permit.decide(objections)
        if was_on != self.permit.on:
            self.log.stopping_for.follow(was_on and self.log.discharge is not None)

    def status_fields(self) -> Facts:
        self.log.account()
        return {
            "flow_m3_per_h": self.flow.input.value if self.flow else None,
            "overboard": self.valve.seen_open,
            "discharging": self.log.discharge is not None,
            "permit": self.permit.on,
            "permit_off_because": self.permit.off_because,
        }

    def kept(self) -> KeptOutlet:
        # A working meter behind a shut valve is left out, or its every flicker would be written to disk.
        needed = [each for each in self._meters if self.valve.was_open or each.input.value is None]
        return KeptOutlet(self.log.kept(), self.valve.was_open, {m.field: m.last_good for m in needed})

    def restore(self, keeper: Keeper, kept: KeptOutlet | None = None) -> None:
        """`kept` is given by a monitor that keeps it among state of its own."""
        kept = kept or keeper.recall(self.owner.memory_key, KeptOutlet) or KeptOutlet()
        self.valve.was_open = kept.valve_open and self.valve.switch is not None
        for meter in self._meters:
            meter.last_good = kept.last_good.get(meter.field)
        try:
            if kept.discharge:
                self.log.end_cut_off(Discharge.unflattened(kept.discharge))
        except ValidationError:
            keeper.unreadable.append(self.owner.memory_key)
