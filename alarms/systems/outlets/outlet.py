"""What a separator and an ODME share: a permit, and the watch on its valve."""

from abc import abstractmethod
from collections.abc import Callable
from typing import Any

from msgspec import Struct

from ....config.monitors import Outlet
from ...engine.alerts import Kind
from ...engine.context import Context
from ...engine.inputs import Input, any_faulty, faults_of
from ...engine.logic import Maybe, all_of, any_of
from ...engine.timers import Timer
from ...geo.chart import Place
from ..health import LogbookHealth
from ..navigation import Navigation
from ..tanks import TankWatch
from .discharge_log import DischargeLog

NOT_PERMITTED = Kind(
    "not_permitted", "caution", "Keep it on board until position and speed allow a discharge."
)
STOP_FAILED = Kind("stop_failed", "alarm", "Stop the pump and shut the overboard valve by hand, now.")


class Surroundings(Struct, frozen=True):
    """The other monitors on which an outlet depends."""

    navigation: Navigation
    logbook: LogbookHealth
    tanks: dict[str, TankWatch]


class OutletWatch(DischargeLog):
    def __init__(self, context: Context, outlet: Outlet, surroundings: Surroundings, stop_s: float) -> None:
        tank = surroundings.tanks[outlet.tank] if outlet.tank else None
        super().__init__(context, outlet, surroundings.navigation, tank)
        self._stop_s, self._logbook = stop_s, surroundings.logbook
        self._navigation.followers.append(self)
        self._logbook.followers.append(self)
        self._healthy = [self.watch(name) for name in outlet.healthy]
        self._not_permitted = self.alert(NOT_PERMITTED)
        self._stop_failed = self.alert(STOP_FAILED)
        self._permit_off_because: list[str] = []
        self._allowed_for = Timer(context)

    @abstractmethod
    def _apply_rules(self) -> list[str]:
        """Judges the monitor's own alerts, and returns what now forbids a permit."""

    def evaluate(self) -> None:
        self.account()
        self._follow_meters()
        self._follow_valve()
        self._decide_permit(self._apply_rules())
        self._judge_stop()
        self._follow_discharge()

    def stop(self) -> None:
        self.account()
        self._withdraw_permit()
        if self._discharge:
            self._end_discharge(self._discharge, interrupted=True)
            self._sample()

    def _troubles(self, inputs: list[Input]) -> tuple[Maybe, list[str]]:
        """Whether any of these readings is bad or any `healthy` signal off, and which."""
        unhealthy = [f"{each.signal.name} is off" for each in self._healthy if each.on is False]
        inputs = [*inputs, *self._healthy]
        return any_of(any_faulty(inputs), bool(unhealthy)), [*faults_of(inputs), *unhealthy]

    def _judge_place(self, is_wanted: Maybe, bans_at: Callable[[Place], list[str]]) -> list[str]:
        bans = self._navigation.bans(bans_at)
        is_banned = None if self._navigation.awaited else bool(bans)
        self._not_permitted.judge(all_of(is_wanted, is_banned), f"no discharge: {'; '.join(bans)}")
        return bans

    def _decide_permit(self, objections: list[str]) -> None:
        if self._logbook.is_failing:
            objections = [*objections, "the logbook cannot record a discharge"]
        was_on = self._permit
        self._permit = self._allowed_for.held(not objections, self._outlet.resume_s)
        self.context.set_output(self._outlet.permit, self._permit)
        if was_on != self._permit:
            self._stopping_for.follow(was_on and self._discharge is not None)
        waiting = [] if self._permit else [f"all must be well for {self._outlet.resume_s:g} s"]
        self._permit_off_because = objections or waiting

    def _withdraw_permit(self) -> None:
        self._decide_permit(["withdrawn"])

    def _judge_stop(self) -> None:
        unseen = self._overboard is not None and self._overboard.value is None
        self._stop_failed.judge(
            all_of(self._outlet.permit is not None, self._valve_counts_as_open, not self._permit),
            f"the overboard valve is {'not known to be shut' if unseen else 'open'} with no permit",
            self._stop_s,
        )

    def _oil_in_words(self) -> str:
        if self._oil.off_scale:
            return f"the top of its scale, {self._oil.top:g} or more"
        return f"{round(self._oil.value or 0.0, 2):g} ppm"

    def _status_fields(self) -> dict[str, Any]:
        self.account()
        return {
            "oil_ppm": self._oil.on_scale,
            "oil_off_scale": self._oil.off_scale,
            "flow_m3_per_h": self._flow.value if self._flow else None,
            "overboard": self._overboard.on if self._overboard else None,
            "discharging": self._discharge is not None,
            "permit": self._permit,
            "permit_off_because": self._permit_off_because,
        }
