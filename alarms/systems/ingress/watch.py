"""The level alarms of one space, and the faults of its sensors."""

from typing import Any

from msgspec import Struct

from ....config.errors import Refused
from ....config.systems.ingress import Space
from ...engine.alerts import Kind
from ...engine.context import Context
from ...engine.inputs import Input, any_faulty, faults_of
from ...engine.logic import Maybe, all_of, any_of
from ...engine.memory import Keeper
from ...engine.monitor import KeepingMonitor, Monitor
from ...figures import number
from ..waterline import KeptWaterline, Waterline
from .gauge import Gauge, KeptGauge
from .override import Override
from .switches import CrossCheck

FAULT_S = 2.0
LEVEL_DIGITS = 2
SLOWEST_RISE_M_PER_MIN = 0.002

PRE_ALARM = Kind(
    "pre_alarm", "alarm", "Call the master. Sound the space, and start the bilge pumps.", grave=True
)
MAIN_ALARM = Kind(
    "main_alarm",
    "emergency",
    "Call the master now. Shut the watertight doors, and follow the flooding plan.",
    grave=True,
)
FAULT = Kind(
    "fault", "alarm", "Water here may go unseen. Sound the space by hand until the sensor is mended."
)


class SpaceStatus(Struct, frozen=True, kw_only=True):
    level_m: float | None
    mean_level_m: float | None
    """With the ship's motion taken out."""
    rise_m_per_min: float | None
    next_alarm_in_s: float | None
    """If it goes on rising as it does."""
    depth_m: float | None
    last_level_m: float | None
    """Only while the gauge is lost, as is the age."""
    last_level_age_s: float | None
    pre_wet: bool | None
    """Whether the water is at the pre-alarm level just now, by sensor or switch."""
    main_wet: bool | None
    overridden: bool
    override_by: str | None
    override_ends_in_s: float | None
    """None once the space has filled, as the override then ends when it is emptied."""


class KeptSpace(Struct):
    at_pre_level: bool = False
    at_main_level: bool = False
    switches_disagree: bool = False
    overridden: bool = False
    override_age_s: float | None = None
    """Only from the first release, whose timers did not keep themselves."""
    override_filled: bool = False
    override_hid_alarm: bool = False
    override_by: str = ""
    override_reminders: int = 0
    waterlines: dict[str, KeptWaterline] = {}
    gauge: KeptGauge | None = None


def _height(level_m: float) -> str:
    return f"{float(number(level_m, LEVEL_DIGITS)):g} m"


class Ingress(KeepingMonitor):
    MEMORY_PREFIX = "space"

    def __init__(self, context: Context, space: Space) -> None:
        super().__init__(context, space.name, space.label, space.horn)
        self._space = space
        self._gauge = Gauge(self, space.level, space.depth_m) if space.level else None
        self._level = self._gauge.input if self._gauge else None
        self._pre_switch = self.watch_if_fitted(space.pre_switch)
        self._main_switch = self.watch_if_fitted(space.main_switch)
        self._inputs = [each for each in (self._level, self._pre_switch, self._main_switch) if each]
        self._waterlines = {
            name: Waterline(self, name, space.delay_s) for name in ("pre", "main", "upturned")
        }
        self._pre, self._main, self._upturned = self._waterlines.values()
        switches = (self._pre_switch, space.pre_alarm_m), (self._main_switch, space.main_alarm_m)
        self._cross_checks = [
            CrossCheck(self, switch, height_m, self._gauge)
            for switch, height_m in switches
            if switch and height_m and self._gauge
        ]
        self.pre_alarm = self.alert(PRE_ALARM)
        self.main_alarm = self.alert(MAIN_ALARM)
        self.pre_alarm.follows = self.main_alarm
        self._fault = self.alert(FAULT)
        self._override = Override(self, space.override_h)
        self.followers: list[Monitor] = []
        """Touched when one of its alerts changes."""

    @property
    def mean_level_m(self) -> float | None:
        """With the ship's motion taken out. None with no gauge, or a bad one."""
        return self._gauge.mean_m if self._gauge else None

    @property
    def rise_m_per_min(self) -> float | None:
        """Below 0 while it falls. None also until the gauge has been seen for long enough."""
        return self._gauge.rise_m_per_min if self._gauge else None

    @property
    def swing_m(self) -> float:
        """From trough to crest, within the last roll."""
        return self._gauge.swing_m if self._gauge else 0.0

    @property
    def is_overridden(self) -> bool:
        return self._override.on

    def override(self, on: bool, facts: dict[str, Any]) -> None:
        facts["level_m"] = self._level.value if self._level else None
        if not self._space.may_be_overridden:
            raise Refused(f"{self.label} carries no ballast, so its alarms cannot be overridden.")
        if on and (self.pre_alarm.is_unanswered or self.main_alarm.is_unanswered):
            raise Refused(f"{self.label} has a level alarm. Find its cause and acknowledge it first.")
        self._override.give(on, facts["by"], hides_alarm=self._is_flooded)

    def evaluate(self) -> None:
        space = self._space
        if self._gauge:
            self._gauge.follow()
        at_pre, at_main = self._pre.update(self._pre_wet()), self._main.update(self._main_wet())
        self._override.follow(at_lowest_level=at_pre or at_main)
        watching = not self._override.on
        self.pre_alarm.judge(at_pre and watching, f"water ingress, {_height(space.pre_alarm_m or 0)} or more")
        self.main_alarm.judge(
            at_main and watching, f"flooding, water at {_height(space.main_alarm_m)} or more"
        )
        self._override.judge()
        self._judge_fault()
        if self._gauge:
            self._gauge.record(self._is_flooded)

    def on_alert_change(self) -> None:
        for follower in self.followers:
            follower.touch()

    @property
    def _is_flooded(self) -> bool:
        return self.pre_alarm.has_cause or self.main_alarm.has_cause

    def _pre_wet(self) -> Maybe:
        level_m = self._space.pre_alarm_m
        return False if level_m is None else self._wet(level_m, self._pre_switch)

    def _main_wet(self) -> Maybe:
        return self._wet(self._space.main_alarm_m, self._main_switch)

    def _wet(self, level_m: float, switch: Input | None) -> Maybe:
        by_level: Maybe = False
        if self._level:
            by_level = None if self._level.value is None else self._level.value >= level_m
        return any_of(by_level, switch.on) if switch else by_level

    def _judge_fault(self) -> None:
        disagreements = [found for check in self._cross_checks if (found := check.disagreement())]
        if self._gauge and self._gauge.is_below_floor():
            disagreements.append("the gauge reads below the floor, so it will show less water than there is")
        if self._pre_switch and self._main_switch:
            pre_dry = None if self._pre_switch.on is None else not self._pre_switch.on
            if self._upturned.update(all_of(self._main_switch.on, pre_dry)):
                disagreements.append("the upper switch is wet but the lower one is dry")
        details = [*faults_of(self._inputs), *disagreements]
        if not details:
            self._fault.clear()
            return
        has_waited = disagreements or any(each.never_heard for each in self._inputs)
        self._fault.judge(
            any_of(any_faulty(self._inputs), bool(disagreements)),
            f"sensor fault: {'; '.join(details)}",
            raise_s=0.0 if has_waited else FAULT_S,
        )

    def _next_alarm_in_s(self, level_m: float | None, rise_m_per_min: float | None) -> int | None:
        if (
            level_m is None
            or not rise_m_per_min
            or rise_m_per_min < SLOWEST_RISE_M_PER_MIN
            or self.is_overridden
        ):
            return None
        for waterline, height_m in (
            (self._pre, self._space.pre_alarm_m),
            (self._main, self._space.main_alarm_m),
        ):
            if height_m is not None and not waterline.reached:
                return round(
                    max(height_m - level_m, 0.0) / rise_m_per_min * 60 + max(waterline.due_in_s, 0.0)
                )
        return None

    def status(self) -> SpaceStatus:
        mean_m, rise_m_per_min, override = self.mean_level_m, self.rise_m_per_min, self._override
        lost = self._gauge.kept.lost if self._gauge else None
        return SpaceStatus(
            level_m=self._level.value if self._level else None,
            mean_level_m=mean_m,
            rise_m_per_min=rise_m_per_min,
            next_alarm_in_s=self._next_alarm_in_s(mean_m, rise_m_per_min),
            depth_m=self._space.depth_m,
            last_level_m=lost[0] if lost else None,
            last_level_age_s=max(round(self.context.utc_s - lost[1]), 0) if lost else None,
            pre_wet=self._pre_wet(),
            main_wet=self._main_wet(),
            overridden=override.on,
            override_by=override.by if override.on and override.by else None,
            override_ends_in_s=override.ends_in_s,
        )

    def memory(self) -> KeptSpace:
        override = self._override
        return KeptSpace(
            at_pre_level=self._pre.reached,
            at_main_level=self._main.reached,
            switches_disagree=self._upturned.reached,
            overridden=override.on,
            override_filled=override.filled,
            override_hid_alarm=override.hid_alarm,
            override_by=override.by,
            override_reminders=override.reminders,
            waterlines={name: kept for name, each in self._waterlines.items() if (kept := each.kept())},
            gauge=self._gauge.kept if self._gauge else None,
        )

    def restore(self, keeper: Keeper) -> None:
        kept, override = keeper.recall(self.memory_key, KeptSpace) or KeptSpace(), self._override
        has_both = bool(self._pre_switch and self._main_switch)
        reached = kept.at_pre_level, kept.at_main_level, kept.switches_disagree and has_both
        for (name, waterline), is_reached in zip(self._waterlines.items(), reached, strict=True):
            waterline.restore(is_reached, kept.waterlines.get(name))
        override.on = kept.overridden and self._space.may_be_overridden
        override.filled, override.hid_alarm = kept.override_filled, kept.override_hid_alarm
        override.by, override.reminders = kept.override_by, kept.override_reminders
        if kept.override_age_s is not None:
            override.unfilled_for.resume(kept.override_age_s)
        if self._gauge and kept.gauge:
            self._gauge.kept = kept.gauge
