"""Stands in for the drivers in a replay: makes the vessel's values into readings, and outputs into coils."""

from collections.abc import Iterator, Mapping
from math import inf

from ..alarms.readings import LOGBOOK_HEALTH, UPLINK_HEALTH, Bad, Fix, Readings, Value, fix_of, health_of
from ..config.wiring import Link
from .faults import NMEA_FAULTS_WITHOUT_FIX, silent_units
from .physics.vessel import Vessel

_NO_ANSWER = Bad("no answer")
_HEALTH_OF_FAULT = {"logbook": (LOGBOOK_HEALTH, "the disk is full"), "uplink": (UPLINK_HEALTH, "no broker")}


class Wires:
    """A change is passed on at once. What has not changed is sent just often enough to stay fresh."""

    def __init__(self, vessel: Vessel, start_utc_s: float, fixes: Iterator[tuple[float, Fix]] | None) -> None:
        ship = vessel.ship
        self._vessel = vessel
        self._start_utc_s = start_utc_s
        self._sources = ship.navigation.sources or ("nav",)
        self._signals_on = {name: ship.signals_on(name) for name in ship.links}
        self._outputs_on = {name: ship.outputs_on(name) for name in ship.links}
        self._wanted = dict(vessel.coils)
        self._sent_s = dict.fromkeys(ship.links, 0.0)
        self._fresh_until_s = inf
        self._fixes = fixes
        self._next_fix = next(fixes, None) if fixes else None

    @property
    def due_s(self) -> float:
        return min(self._fresh_until_s, self._next_fix[0]) if self._next_fix else self._fresh_until_s

    def write(self, outputs: Mapping[str, bool]) -> None:
        """A coil that cannot be reached stays as it was."""
        vessel = self._vessel
        self._wanted.update(outputs)
        moved = False
        for name, on in outputs.items():
            output = vessel.ship.outputs[name]
            if self._answers(output.link, output.unit) and not vessel.faults[name]:
                moved |= vessel.coils[name] != on and name != vessel.ship.annunciator.heartbeat
                vessel.coils[name] = on
        if moved:
            vessel.advance(vessel.time_s)

    def readings(self, everything: bool) -> Readings:
        vessel = self._vessel
        readings: dict[str, Value] = {}
        for name, value in vessel.take_changes().items():
            signal = vessel.ship.signals[name]
            if self._answers(signal.link, signal.unit):
                readings[name] = value
        self._fresh_until_s = inf
        for name, link in vessel.ship.links.items():
            if everything or vessel.time_s - self._sent_s[name] >= link.stale_s / 2:
                self._sent_s[name] = vessel.time_s
                self._poll(link, readings)
            self._fresh_until_s = min(self._fresh_until_s, self._sent_s[name] + 0.9 * link.stale_s)
        self._add_fixes(readings)
        if everything:
            for part, (health, reason) in _HEALTH_OF_FAULT.items():
                readings[health] = Bad(reason) if vessel.faults[part] else True
        return readings

    def _answers(self, link: str, unit: int) -> bool:
        faults = self._vessel.faults[link]
        return not faults or unit not in silent_units(faults)

    def _poll(self, link: Link, readings: dict[str, Value]) -> None:
        vessel = self._vessel
        silent = silent_units(vessel.faults[link.name])
        signals, outputs = self._signals_on[link.name], self._outputs_on[link.name]
        values = vessel.values
        readings.update(
            {s.name: values[s.name] for s in signals if s.name in values and s.unit not in silent}
        )
        for output in outputs:
            is_right = output.unit not in silent and vessel.coils[output.name] == self._wanted[output.name]
            readings[health_of(output.name)] = True if is_right else _NO_ANSWER
        is_down = silent and {point.unit for point in signals} | {point.unit for point in outputs} <= silent
        readings[health_of(link.name)] = _NO_ANSWER if is_down else True

    def _add_fixes(self, readings: dict[str, Value]) -> None:
        vessel = self._vessel
        if self._fixes is None:
            for source in self._sources:
                if NMEA_FAULTS_WITHOUT_FIX.isdisjoint(vessel.faults.get(source, ())) and (
                    fix := vessel.fix(source, self._start_utc_s + vessel.time_s)
                ):
                    readings[fix_of(source)] = fix
        elif self._next_fix and self._next_fix[0] <= vessel.time_s:
            readings[fix_of(self._sources[0])] = self._next_fix[1]
            self._next_fix = next(self._fixes, None)
