"""Gathers what the ship's gauges, switches, doors and pumps say, for the stability computer."""

from collections.abc import Collection, Iterator
from math import inf
from typing import Any

from msgspec.structs import replace

from ....config.ship import Ship
from ....config.systems.ingress import Space
from ....config.systems.stability.request import DRY_M, Level, Measured, Pump
from ....config.systems.stability.table import MEASURES, Stability
from ...engine.inputs import Input
from ...engine.monitor import Monitor
from ..doors import DoorWatch
from ..ingress import Ingress
from ..voyage import Voyage
from .series import Series

SWITCH_SLACK_M = 0.3
"""A gauge that reads this far under a wet switch is wrong."""


class Compartment:
    """The sensors of one."""

    def __init__(self, owner: Monitor, name: str, signal: str | None) -> None:
        self._context = context = owner.context
        self._space, self._watch = context.ship.of(Space).get(name), context.each(Ingress).get(name)
        self.gauge = Series(owner.watch(signal, -inf, inf)) if signal else None
        self._switches: list[tuple[float, Input]] = []
        if space := self._space:
            fitted = (space.pre_alarm_m, space.pre_switch), (space.main_alarm_m, space.main_switch)
            self._switches = [(at_m, context.inputs.by_name[each]) for at_m, each in fitted if at_m and each]
        self._wet_since_s: dict[float, float] = {}
        self._seen_dry: set[float] = set()
        self.last_level_m: float | None = None

    @property
    def is_overridden(self) -> bool:
        return bool(self._watch and self._watch.is_overridden)

    @property
    def alarm_m(self) -> float | None:
        """The height of the level alert that has its cause. In port, where holds are washed, a pre-alarm
        does not count."""
        space, watch = self._space, self._watch
        if not (space and watch):
            return None
        if watch.main_alarm.has_cause:
            return space.main_alarm_m
        return space.pre_alarm_m if watch.pre_alarm.has_cause and self._context.one(Voyage).at_sea else None

    def sample(self) -> None:
        if self.gauge is not None:
            self.gauge.sample()
        for at_m, switch in self._switches:
            if switch.on and at_m in self._seen_dry:
                self._wet_since_s.setdefault(at_m, self._context.now_s)
            elif switch.on is False and (self.alarm_m or 0) < at_m:
                self._seen_dry.add(at_m)
                self._wet_since_s.pop(at_m, None)

    def level(self, with_rise: bool) -> Level:
        gauge, alarm_m = self.gauge, self.alarm_m
        level = Level(
            by="lost",
            level_m=self.last_level_m or 0.0,
            alarmed=alarm_m is not None,
            ballast=self.is_overridden,
        )
        climb_m_per_s = None if gauge is None else gauge.last_climb_per_s
        if gauge is not None and len(gauge):
            self.last_level_m = level_m = round(max(gauge.value(), 0.0), 3)
            wet_m = max(
                (at_m for at_m, switch in self._switches if switch.on and at_m <= (alarm_m or 0)), default=0
            )
            is_low = level_m < wet_m - min(SWITCH_SLACK_M, wet_m / 2)
            if is_low or gauge.is_frozen or gauge.has_topped_out or self._is_hung:
                return replace(level, by="stuck", level_m=max(level_m, wet_m), rise_m_per_s=climb_m_per_s)
            level = replace(level, by="gauge", level_m=level_m)
            if level_m < DRY_M:
                return replace(level, rise_m_per_s=0.0)
            if with_rise and (rise := gauge.rise()):
                return replace(
                    level,
                    rise_m_per_s=rise.per_s,
                    rise_error_m_per_s=rise.error_per_s,
                    fitted_s=rise.fitted_s,
                )
            return level
        level = replace(
            level,
            level_m=max(level.level_m, alarm_m or 0.0),
            was_read=self.last_level_m is not None,
            rise_m_per_s=self._rise_between_switches() or climb_m_per_s,
        )
        if all(switch.on is None for _, switch in self._switches):
            return level
        dry_m = [at_m for at_m, switch in self._switches if switch.on is False and at_m > level.level_m]
        return replace(level, by="switch", most_m=min(dry_m, default=None))

    @property
    def _is_hung(self) -> bool:
        alert = self._watch and self._context.alerts.get(f"{self._watch.name}.frozen")
        return bool(alert and alert.has_cause)

    def _rise_between_switches(self) -> float | None:
        if len(self._wet_since_s) < 2:
            return None
        (low_m, low_s), (high_m, high_s) = sorted(self._wet_since_s.items())
        return (high_m - low_m) / (high_s - low_s) if high_s > low_s else None


def level_signals(ship: Ship, entry: Stability) -> dict[str, str | None]:
    """By name. A space with only switches has None."""
    gauged: dict[str, Any] = {**ship.tables.get("tanks", {}), **ship.tables.get("spaces", {})}
    return {name: each.level for name, each in gauged.items()} | entry.gauges


class Sensors:
    def __init__(self, owner: Monitor, entry: Stability) -> None:
        context, self._entry = owner.context, entry
        tables = context.ship.tables
        self.compartments = {
            name: Compartment(owner, name, signal)
            for name, signal in level_signals(context.ship, entry).items()
            if name in entry.compartments
        }
        self._measures = {
            figure: Series(owner.watch(signal, -inf, inf))
            for key, figure in MEASURES.items()
            if (signal := getattr(entry, key))
        }
        self._doors = {name: each for name, each in context.each(DoorWatch).items() if name in entry.doors}
        self._pumps: list[Any] = [each for each in context.monitors if each.name in tables.get("pumps", ())]
        self._pump_entries: dict[str, Any] = tables.get("pumps", {})
        named = (*self.compartments, *self._doors)
        self.labels = {name: each.label for name, each in context.ship.monitors.items() if name in named}
        watched = [each for each in context.monitors if isinstance(each, Monitor) and each.name in named]
        self._inputs = [*owner.inputs, *(each for monitor in watched for each in monitor.inputs)]
        self.awaited = True
        """Until a sample has been taken with every signal heard, or given up."""

    def sample(self) -> None:
        self.awaited = self.awaited and any(each.awaited for each in self._inputs)
        for compartment in self.compartments.values():
            compartment.sample()
        for series in self._measures.values():
            series.sample()

    def levels(self, with_rise: bool) -> dict[str, Level]:
        return {name: each.level(with_rise) for name, each in self.compartments.items()}

    def alarmed(self) -> list[str]:
        return [name for name, each in self.compartments.items() if each.alarm_m is not None]

    def measured(self) -> Measured:
        known = {figure: each for figure, each in self._measures.items() if len(each) and each.is_settled}
        return Measured(**{figure: round(each.value(), 3) for figure, each in known.items()})

    def doors(self) -> dict[str, bool | None]:
        return {name: door.shut for name, door in self._doors.items()}

    def pumps(self) -> dict[str, Pump]:
        """Those that run. One with no rating counts for nothing."""
        entries = [self._pump_entries[each.name] for each in self._pumps if each.is_pumping]
        return {each.name: Pump(each.spaces, each.rated_m3_per_h or 0.0) for each in entries}

    def fit_anew(self, compartments: Collection[str]) -> None:
        for name in compartments:
            if (each := self.compartments.get(name)) and each.gauge is not None:
                each.gauge.fit_anew()

    def needed(self, flooding: Collection[str]) -> Iterator[tuple[str, Input]]:
        """Each signal that the result rests on, with what it measures. A dry space's has its own alert."""
        for name, each in self.compartments.items():
            if each.gauge is not None and (
                name in self._entry.gauges or name in flooding or each.is_overridden
            ):
                yield f"the level in {self.labels.get(name, name)}", each.gauge.source
        for figure, series in self._measures.items():
            yield f"the {figure.rpartition('_')[0].replace('_', ' ')}", series.source
