"""The sulphur of the fuel at the engine, and the changeover: MARPOL VI/14."""

from math import ceil, inf

from msgspec import Struct

from ....config.errors import Refused
from ....config.systems.emissions import AREA_SULPHUR_PERCENT, WORLD_SULPHUR_PERCENT
from ....config.systems.fuel import MOST_SULPHUR_PERCENT, Fuel
from ...engine.alerts import Kind
from ...engine.context import Context
from ...engine.inputs import any_faulty, faults_of
from ...engine.logic import Maybe, all_of
from ...engine.memory import Keeper
from ...engine.monitor import KeepingMonitor
from ...engine.timers import Timer
from ...figures import number
from ...phrases import Facts
from ..emission_waters import EmissionWaters
from ..outlets.meter import Meter
from .lookout import Lookout
from .mixing import is_above, mixed_percent, volumes_to_cross

FAULT_S = 5.0
UNSEEN_VALVE_S = 60.0
MIXING_STEP_S = 10.0
# A yaw or a dip in the flow must not end the warning, only to sound it again.
TURNED_AWAY_S = 60.0
WARNED_SHARE = 1.1
# For a changeover that cannot be timed, or that would never end.
UNTIMED_S = 24 * 3600.0
LONGEST_CHANGEOVER_S = 72 * 3600.0
NO_FLOW_M3_PER_H = 0.001

SULPHUR = Kind("sulphur", "alarm", "Change over to low-sulphur fuel now. Log the time and the reason.")
CHANGE_NOW = Kind("change_now", "warning", "Begin the changeover to low-sulphur fuel, or slow down.")
FAULT = Kind("fault", "warning", "Time and log the changeover by hand, and have the signal checked.")


class FuelStatus(Struct, frozen=True, kw_only=True):
    sulphur_percent: float | None
    limit_percent: float
    inside: list[str]
    """The titles of the areas that limit the sulphur here and now."""
    is_scrubbed: bool
    low_sulphur: bool | None
    flow_m3_per_h: float | None
    changeover_h: float | None
    """What is left of it, or what it would take from now, rounded up."""
    next_area: str | None
    boundary_in_s: float | None
    boundary_in_h: float | None
    """The same, rounded down, to hold against `changeover_h`."""
    high_percent: float
    low_percent: float


class Note(Struct):
    """A bunker delivery note that an operator entered."""

    percent: float
    in_ship_file: float
    """It gives way once the ship file has another figure."""


class KeptFuel(Struct):
    sulphur_percent: float | None = None
    is_over: bool | None = None
    """The valve, as last seen."""
    is_complete: bool = False
    burning_m3_per_h: float | None = None
    notes: dict[str, Note] = {}
    rising_utc_s: float | None = None
    """When the sulphur had this figure, if it was rising."""


class FuelWatch(KeepingMonitor):
    MEMORY_PREFIX = "fuel"

    def __init__(self, context: Context, fuel: Fuel) -> None:
        super().__init__(context, fuel.name, fuel.label, fuel.horn)
        self._fuel = fuel
        self._in_ship_file = {"high": fuel.high_percent, "low": fuel.low_percent}
        self._waters = EmissionWaters.followed_by(self)
        self._lookout = Lookout(self._waters)
        self._valve = self.watch(fuel.low_sulphur)
        self._flow = Meter(self, fuel.flow, "flow_m3_per_h", NO_FLOW_M3_PER_H)
        self._scrubber = None
        if fuel.scrubber:
            from ..scrubbers.watch import ScrubberWatch  # a ship with no scrubber need not load its rules

            self._scrubber = context.each(ScrubberWatch)[fuel.scrubber]
            self._scrubber.followers.append(self)
        self._too_high, self._change_now = self.alert(SULPHUR), self.alert(CHANGE_NOW)
        self._fault = self.alert(FAULT)
        self._unseen_for = Timer(self, "unseen_valve")
        self._kept = KeptFuel()
        self._was_down = False
        self._is_over: Maybe = None
        """What the mixing takes the valve to be."""
        self._feed_percent = self._volumes_per_s = self._mixed_s = 0.0

    def evaluate(self) -> None:
        self._mix()
        self._flow.follow()
        self._follow_valve()
        self._set_feed()
        inputs = [self._valve, self._flow.input]
        self._fault.judge(any_faulty(inputs), f"fault: {'; '.join(faults_of(inputs))}", FAULT_S)
        sulphur_percent = self._kept.sulphur_percent
        if sulphur_percent is None:
            return
        is_low = not is_above(sulphur_percent, AREA_SULPHUR_PERCENT)
        if self._valve.on and is_low and not self._kept.is_complete:
            self._record("complete")
        self._kept.is_complete = is_low and (self._kept.is_complete or bool(self._valve.on))
        self._judge_sulphur(sulphur_percent)
        self._judge_approach()

    def bunker(self, given: Facts) -> None:
        grade, percent = given["fuel"], given["percent"]
        if not 0 <= percent <= MOST_SULPHUR_PERCENT:
            raise Refused(f"Give the sulphur in percent by mass, from 0 to {MOST_SULPHUR_PERCENT:g}: 0.08.")
        given["previous_percent"] = self._percent(grade)
        self._kept.notes[grade] = Note(percent, self._in_ship_file[grade])
        self.touch()

    def _percent(self, grade: str) -> float:
        note = self._kept.notes.get(grade)
        return note.percent if note else self._in_ship_file[grade]

    def _mix(self) -> None:
        span_s, self._mixed_s = self.context.now_s - self._mixed_s, self.context.now_s
        if self._kept.sulphur_percent is not None and not self._was_down:
            is_rising = self._volumes_per_s and self._feed_percent - self._kept.sulphur_percent > 0.001
            self._kept.rising_utc_s = self.context.utc_s if is_rising else None
        if self._kept.sulphur_percent is not None and self._volumes_per_s:
            volumes = self._volumes_per_s * span_s
            self._kept.sulphur_percent = mixed_percent(
                self._kept.sulphur_percent, self._feed_percent, volumes
            )

    def _follow_valve(self) -> None:
        """One that has been out of sight for a minute may be letting in either fuel."""
        kept, seen = self._kept, self._valve.on
        is_lost = self._unseen_for.held(self._valve.faulty, UNSEEN_VALVE_S)
        self._is_over = seen if seen is not None else False if is_lost else kept.is_over
        if seen is None:
            return
        if kept.sulphur_percent is None:
            kept.sulphur_percent, kept.is_complete = self._percent("low" if seen else "high"), seen
        elif kept.is_over and not seen:
            self._record("begin")
            kept.is_complete = False
            if self._was_down:  # nobody saw how long ago it was moved
                kept.sulphur_percent = max(kept.sulphur_percent, self._percent("high"))
        elif self._was_down and not seen and kept.rising_utc_s:
            down_h = max(self.context.utc_s - kept.rising_utc_s, 0.0) / 3600
            volumes = (kept.burning_m3_per_h or 0.0) * down_h / self._fuel.system_m3
            kept.sulphur_percent = mixed_percent(kept.sulphur_percent, self._percent("high"), volumes)
        kept.is_over, self._was_down = seen, False

    def _set_feed(self) -> None:
        """With the flow unknown, the sulphur may rise as before, but it is never taken to fall."""
        kept, flow = self._kept, self._flow.input.value
        if self._flow.shows_nothing is False:
            kept.burning_m3_per_h = flow
        self._feed_percent = self._percent("low" if self._is_over else "high")
        if kept.sulphur_percent is None or abs(self._feed_percent - kept.sulphur_percent) < 1e-6:
            self._volumes_per_s = 0.0
            return
        if flow is None and self._feed_percent > kept.sulphur_percent:
            flow = kept.burning_m3_per_h
        self._volumes_per_s = (flow or 0.0) / self._fuel.system_m3 / 3600
        if self._volumes_per_s:
            limits = AREA_SULPHUR_PERCENT, WORLD_SULPHUR_PERCENT
            volumes = min(volumes_to_cross(kept.sulphur_percent, self._feed_percent, each) for each in limits)
            self.context.wake_at(
                self.context.now_s + min(volumes / self._volumes_per_s + 0.01, MIXING_STEP_S)
            )

    @property
    def _is_unscrubbed(self) -> Maybe:
        works = self._scrubber.works if self._scrubber else False
        return None if works is None else not works

    def _judge_sulphur(self, sulphur_percent: float) -> None:
        areas, limit_percent = self._waters.sulphur_areas, self._waters.sulphur_limit_percent
        is_high: Maybe = is_above(sulphur_percent, limit_percent)
        if self._waters.is_awaited and not is_above(sulphur_percent, WORLD_SULPHUR_PERCENT):
            is_high = None if is_above(sulphur_percent, AREA_SULPHUR_PERCENT) else False
        about = "up to " if self._fault.has_cause else ""
        detail = (
            f"{about}{number(sulphur_percent, 2)} % sulphur at the engine; "
            f"the limit is {limit_percent:.2f} %{f' in {areas[0].title}' if areas else ''}"
            f"{', and the scrubber is not working' if self._scrubber else ''}"
        )
        self._too_high.judge(all_of(is_high, self._is_unscrubbed), detail)

    def _changeover_s(self) -> float:
        """At the last rate at which fuel was burnt. It is infinity if it cannot be timed."""
        sulphur_percent, flow = self._kept.sulphur_percent, self._kept.burning_m3_per_h
        if sulphur_percent is not None and not is_above(sulphur_percent, AREA_SULPHUR_PERCENT):
            return 0.0
        if sulphur_percent is None or not flow:
            return inf
        volumes = volumes_to_cross(sulphur_percent, self._percent("low"), AREA_SULPHUR_PERCENT)
        return volumes * self._fuel.system_m3 / flow * 3600

    def _judge_approach(self) -> None:
        lookout, changeover_s = self._lookout, self._changeover_s()
        is_high_in_use = not self._is_over and is_above(self._percent("high"), AREA_SULPHUR_PERCENT)
        is_unready = all_of(is_high_in_use, self._is_unscrubbed)
        if self._waters.sulphur_areas or not (is_high_in_use or changeover_s) or self._is_unscrubbed is False:
            lookout.rest()
            self._change_now.clear()
            return
        needed_s = UNTIMED_S if changeover_s == inf else min(changeover_s, LONGEST_CHANGEOVER_S)
        needed_s += self._fuel.margin_h * 3600
        lookout.look(needed_s * WARNED_SHARE)
        in_s = lookout.boundary_in_s
        is_near: Maybe = in_s is not None and (in_s < needed_s or self._change_now.has_cause)
        if not is_near and self._waters.navigation.position_in(0.0) is None:
            is_near = None
        takes = "cannot be timed" if changeover_s == inf else f"takes {_tenths_h(changeover_s):.1f} h"
        ahead = f"{lookout.title} is {_whole_tenths_h(in_s or 0.0):.1f} h ahead"
        detail = f"change over now: {ahead}, and the changeover {takes}"
        clear_s = TURNED_AWAY_S if is_high_in_use else 0.0
        self._change_now.judge(all_of(is_unready, is_near), detail, clear_s=clear_s)

    def _record(self, event: str) -> None:
        """MARPOL VI/14.6."""
        self.context.record(
            "changeover",
            self.name,
            event=event,
            sulphur_percent=round(self._kept.sulphur_percent or 0.0, 3),
            areas=[area.title for area in self._waters.sulphur_areas],
            tanks_m3=self._fuel_in_tanks_m3(),
        )

    def _fuel_in_tanks_m3(self) -> dict[str, float | None]:
        from ....config.systems.tanks import Tank
        from ..tanks import TankWatch

        names = [name for name, tank in self.context.ship.of(Tank).items() if tank.kind == "fuel"]
        return {name: self.context.each(TankWatch)[name].volume_m3() for name in names}

    def status(self) -> FuelStatus:
        self._mix()
        sulphur_percent, changeover_s = self._kept.sulphur_percent, self._changeover_s()
        in_s = self._lookout.boundary_in_s
        return FuelStatus(
            sulphur_percent=None if sulphur_percent is None else float(number(sulphur_percent, 2)),
            limit_percent=self._waters.sulphur_limit_percent,
            inside=[area.title for area in self._waters.sulphur_areas],
            is_scrubbed=self._is_unscrubbed is False,
            low_sulphur=self._valve.on,
            flow_m3_per_h=self._flow.input.value,
            changeover_h=None if changeover_s == inf else _tenths_h(changeover_s),
            next_area=self._lookout.title,
            boundary_in_s=None if in_s is None else round(in_s),
            boundary_in_h=None if in_s is None else _whole_tenths_h(in_s),
            high_percent=self._percent("high"),
            low_percent=self._percent("low"),
        )

    def stop(self) -> None:
        self._mix()

    def memory(self) -> KeptFuel:
        """Rounded, so that a meter's every flicker is not written to disk."""
        kept = self._kept
        sulphur_percent = kept.sulphur_percent and round(kept.sulphur_percent, 4)
        flow = kept.burning_m3_per_h and float(f"{kept.burning_m3_per_h:.1e}")
        return KeptFuel(sulphur_percent, kept.is_over, kept.is_complete, flow, kept.notes, kept.rising_utc_s)

    def restore(self, keeper: Keeper) -> None:
        self._kept = kept = keeper.recall(self.memory_key, KeptFuel) or KeptFuel()
        in_file = self._in_ship_file
        kept.notes = {
            grade: note for grade, note in kept.notes.items() if note.in_ship_file == in_file.get(grade)
        }
        self._was_down = True


def _tenths_h(time_s: float) -> float:
    return ceil(time_s / 360) / 10


def _whole_tenths_h(time_s: float) -> float:
    return time_s // 360 / 10
