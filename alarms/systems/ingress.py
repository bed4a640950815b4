"""Water ingress: SOLAS XII/12, II-1/25 and 25-1; Ship Subdivision Regulations (SSR) art. 115."""

from typing import Any

from msgspec import Struct

from ...config.errors import Refused
from ...config.systems.ingress import Space
from ..engine.alerts import Kind
from ..engine.context import Context
from ..engine.inputs import Input, any_faulty, faults_of
from ..engine.logic import Maybe, all_of, any_of
from ..engine.memory import Keeper
from ..engine.monitor import KeepingMonitor, Monitor
from ..engine.timers import Debounce, Timer
from ..status import SpaceStatus

PRE_ALARM = Kind("pre_alarm", "alarm", "Call the master. Sound the space, and start the bilge pumps.")
MAIN_ALARM = Kind(
    "main_alarm", "emergency", "Call the master now. Shut the watertight doors, and follow the flooding plan."
)
FAULT = Kind(
    "fault", "alarm", "Water here may go unseen. Sound the space by hand until the sensor is mended."
)
OVERRIDDEN = Kind(
    "overridden", "caution", "Water here raises no alarm. End the override if it is not ballast."
)


class KeptSpace(Struct):
    at_pre_level: bool = False
    at_main_level: bool = False
    switches_disagree: bool = False
    overridden: bool = False
    override_age_s: float | None = None
    """Counted only until the water has got there."""
    override_filled: bool = False
    override_hid_alarm: bool = False


class Ingress(KeepingMonitor):
    MEMORY_PREFIX = "space"

    def __init__(self, context: Context, space: Space) -> None:
        super().__init__(context, space.name, space.label, space.horn)
        self._space = space
        self._level = self.watch_if_fitted(space.level)
        self._pre_switch = self.watch_if_fitted(space.pre_switch)
        self._main_switch = self.watch_if_fitted(space.main_switch)
        self._inputs = [each for each in (self._level, self._pre_switch, self._main_switch) if each]
        self._at_pre_level = Debounce(context)
        self._at_main_level = Debounce(context)
        self._switches_disagree = Debounce(context)
        self._overridden = self._override_filled = self._override_hid_alarm = False
        self._override_unfilled = Timer(context)
        self.pre_alarm = self.alert(PRE_ALARM)
        self.main_alarm = self.alert(MAIN_ALARM)
        self._fault = self.alert(FAULT)
        self._overridden_alert = self.alert(OVERRIDDEN)
        self.followers: list[Monitor] = []

    def override(self, on: bool, facts: dict[str, Any]) -> None:
        facts["level_m"] = self._level.value if self._level else None
        if not self._space.may_be_overridden:
            raise Refused(f"{self.label} carries no ballast, so its alarms cannot be overridden.")
        if on and (self.pre_alarm.is_unanswered or self.main_alarm.is_unanswered):
            raise Refused(f"{self.label} has a level alarm. Find its cause and acknowledge it first.")
        if on != self._overridden:
            self._overridden, self._override_filled = on, False
            self._override_hid_alarm = self.pre_alarm.has_cause or self.main_alarm.has_cause
            self._override_unfilled.reset()
            self.touch()

    def evaluate(self) -> None:
        space = self._space
        at_pre = self._at_pre_level.update(self._pre_wet(), space.delay_s, space.delay_s)
        at_main = self._at_main_level.update(self._main_wet(), space.delay_s, space.delay_s)
        if self._overridden:
            self._overridden = not self._override_is_spent(at_main if space.pre_alarm_m is None else at_pre)
        watching = not self._overridden
        self.pre_alarm.judge(at_pre and watching, f"water ingress, {space.pre_alarm_m or 0:g} m or more")
        self.main_alarm.judge(at_main and watching, f"flooding, water at {space.main_alarm_m:g} m or more")
        hidden = " while water was already at an alarm level" if self._override_hid_alarm else ""
        self._overridden_alert.judge(self._overridden, f"level alarms overridden{hidden}")
        self._judge_fault()

    def on_alert_change(self) -> None:
        for follower in self.followers:
            follower.touch()

    def _pre_wet(self) -> Maybe:
        level_m = self._space.pre_alarm_m
        return False if level_m is None else self._wet(level_m, self._pre_switch)

    def _main_wet(self) -> Maybe:
        return self._wet(self._space.main_alarm_m, self._main_switch)

    def _wet(self, level_m: float, switch: Input | None) -> Maybe:
        by_level: Maybe = False
        if self._level:
            by_level = None if self._level.value is None else self._level.value >= level_m
        return any_of(by_level, switch.on if switch else False)

    def _override_is_spent(self, at_lowest_level: bool) -> bool:
        """SSR guidance 115.1(b)(8): the alarms come back by themselves once the ballast is out."""
        self._override_filled |= at_lowest_level
        forgotten = self._override_unfilled.held(not self._override_filled, self._space.override_h * 3600)
        return forgotten or (self._override_filled and not at_lowest_level)

    def _judge_fault(self) -> None:
        details = faults_of(self._inputs)
        if self._pre_switch and self._main_switch:
            pre_dry = None if self._pre_switch.on is None else not self._pre_switch.on
            if self._switches_disagree.update(all_of(self._main_switch.on, pre_dry), self._space.delay_s):
                details.append("the upper switch is wet but the lower one is dry")
        self._fault.judge(
            any_of(any_faulty(self._inputs), self._switches_disagree.on),
            f"sensor fault: {'; '.join(details)}",
        )

    def status(self) -> SpaceStatus:
        return SpaceStatus(
            level_m=self._level.value if self._level else None,
            pre_wet=self._pre_wet(),
            main_wet=self._main_wet(),
            overridden=self._overridden,
        )

    def memory(self) -> KeptSpace:
        return KeptSpace(
            at_pre_level=self._at_pre_level.on,
            at_main_level=self._at_main_level.on,
            switches_disagree=self._switches_disagree.on,
            overridden=self._overridden,
            override_age_s=self._override_unfilled.elapsed_s if self._overridden else None,
            override_filled=self._override_filled,
            override_hid_alarm=self._override_hid_alarm,
        )

    def restore(self, keeper: Keeper) -> None:
        kept = keeper.recall(self.memory_key, KeptSpace) or KeptSpace()
        self._at_pre_level.on, self._at_main_level.on = kept.at_pre_level, kept.at_main_level
        self._switches_disagree.on = kept.switches_disagree and bool(self._pre_switch and self._main_switch)
        self._overridden = kept.overridden and self._space.may_be_overridden
        self._override_unfilled.resume(kept.override_age_s)
        self._override_filled, self._override_hid_alarm = kept.override_filled, kept.override_hid_alarm
